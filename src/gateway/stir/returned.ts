/** A signing service answers an INVITE with a 302 that has the Identity. The call's later attempts carry it. */
import { parseMessage, type Message } from "../../sip/message.js";
import { line, nameAndValue } from "../../sip/syntax.js";
import { unescapeUser, uriOf } from "../../sip/uri.js";
import { withLines } from "../../stir/signer.js";
import type { Json } from "../../util/json.js";
import type { Call, CallEvent, InviteCompleter, Leg } from "../model.js";
import type { Service } from "../service.js";

const MOST_IDENTITIES = 4;

interface Returned {
  readonly identities: readonly string[];
  readonly transfer: Json | undefined;
}

/** Each transfer is another call, which no earlier signature covers. */
const latestTransfer = ({ notes }: Call) => notes.transfer_conference_id;

/** As headers of a contact's URI (RFC 3261 §19.1.5). Only the first contact counts, as each could have its own. */
function embeddedIn(response: Message): string[] {
  const headers = uriOf(response.all("contact")[0] ?? "")?.headers.split("&") ?? [];
  return headers.map(nameAndValue).flatMap(([name, value]) => (name === "identity" ? [unescapeUser(value)] : []));
}

function identitiesIn(response: Message): readonly string[] {
  const places = [response.all("identity"), response.all("x-identity"), embeddedIn(response)];
  return places.find((identities) => identities.length > 0)?.slice(0, MOST_IDENTITIES) ?? [];
}

export class ReturnedIdentities implements Service, InviteCompleter {
  readonly name = "returned_identity";
  readonly behaviours = [this];
  private readonly byCall = new WeakMap<Call, Returned>();

  completeInvite(leg: Leg, text: string): string {
    const returned = this.byCall.get(leg.call);
    if (!returned || returned.transfer !== latestTransfer(leg.call)) return text;
    if (leg.profile.headers.listOf("identity") === "strip") return text;
    // A service may repeat the Identity that it was sent.
    const present = parseMessage(text)?.all("identity") ?? [];
    const added = returned.identities.filter((identity) => !present.includes(identity));
    return withLines(text, added.map((identity) => line("Identity", identity)).join(""));
  }

  on(event: CallEvent, call: Call): void {
    if (event.type === "answered") this.byCall.delete(call);
    const response = event.type === "ended" ? event.leg.ending?.message : undefined;
    if (!response || response.status < 300 || response.status >= 400) return;
    const identities = identitiesIn(response);
    if (identities.length > 0) this.byCall.set(call, { identities, transfer: latestTransfer(call) });
  }
}
