/** The authentication service (RFC 8224 §6.1). It works on the text of an INVITE, so it signs what is really sent. */
import { createPrivateKey, X509Certificate, type KeyObject } from "node:crypto";
import type { Message } from "../sip/message.js";
import { line } from "../sip/syntax.js";
import { partiesOf } from "./parties.js";
import { typeOf, writeIdentity, type Signing } from "./passport.js";
import { isValidAt, validityOf, type Validity } from "./pem.js";

/** Our own messages, whose headers always end in this way. */
export function withLines(text: string, lines: string): string {
  const end = text.indexOf("\r\n\r\n") + 2;
  return text.slice(0, end) + lines + text.slice(end);
}

/** A call has one SHAKEN PASSporT, that of the provider where it began. */
export const isSigned = (invite: Message): boolean =>
  invite.all("identity").some((identity) => typeOf(identity) === "shaken");

/** §6.1, step 3. A Date that another Identity may cover is left alone. */
function withDate(invite: Message, time: number): string {
  const date = line("Date", new Date(time).toUTCString());
  if (invite.get("date") === undefined) return withLines(invite.text, date);
  if (invite.get("identity") !== undefined) return invite.text;
  return invite.text.replace(/(?<=\r\n)date[ \t]*:.*\r\n/i, date);
}

export class Signer {
  private readonly key: KeyObject;
  private readonly validity: Validity;

  constructor(
    certificate: string,
    key: string,
    private readonly url: string,
    private readonly countryCode: string,
  ) {
    this.key = createPrivateKey(key);
    this.validity = validityOf([new X509Certificate(certificate)]);
  }

  isValidAt(time: number): boolean {
    return isValidAt(this.validity, time);
  }

  /** The INVITE with an Identity. Undefined if it shows no calling number, which a signature would then give away. */
  sign(invite: Message, signing: Omit<Signing, "key" | "url">): string | undefined {
    const parties = partiesOf(invite, this.countryCode);
    if (parties.calling === "") return undefined;
    const identity = writeIdentity(parties, { ...signing, key: this.key, url: this.url });
    return withLines(withDate(invite, signing.time), line("Identity", identity));
  }
}
