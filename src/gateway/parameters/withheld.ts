/** Finds a withheld number in what would go to a peer outside the trust domain (RFC 3323 §5, RFC 3325 §7). */
import { numberOf, unescapeUser, uriOf } from "../../sip/uri.js";
import { isList, textOf } from "../../util/json.js";
import type { Invitation, Leg } from "../model.js";
import { legNote, setLegNote } from "./leg-notes.js";

/** A number is known by this many last digits, whatever prefix it is written with. */
const TELLING_DIGITS = 7;

const ASSERTED_KEYS = ["private_address", "supp_private_address", "calling_subscriber"];
const CALLING_KEYS = ["calling", ...ASSERTED_KEYS];
/** Also from a caller whose word is not taken for it, these have the number that From leaves out. */
const CALLING_HEADERS = ["p-preferred-identity", "p-asserted-identity", "remote-party-id"];
const DIVERTING_KEYS = ["redirecting_number", "original_called_number"];
const RESTRICTED = ["restricted", "addr_restricted", "1"];

export const isRestricted = (presentation: unknown): boolean => RESTRICTED.includes(textOf(presentation));

/** Notes what `leg` must not be told, as it came in and as routing has left it. The call's notes outlast a restart. */
export function noteWithheld(leg: Leg, { original, invite }: Invitation): void {
  const { params } = leg;
  const keys = DIVERTING_KEYS.filter((key) => isRestricted(params[`${key}_presentation`]));
  const isCallerPrivate = isRestricted(params.calling_presentation);
  if (isCallerPrivate) keys.push(...CALLING_KEYS);
  else if (isRestricted(params.calling_subscriber_presentation)) keys.push(...ASSERTED_KEYS);
  if (keys.length === 0) return;
  const numbers = new Set(keys.flatMap((key) => [textOf(params[key]), textOf(original?.[key])]));
  if (isCallerPrivate && invite)
    for (const key of CALLING_HEADERS)
      for (const value of invite.all(key).slice(0, 2)) numbers.add(numberOf(uriOf(value)));
  const withheld = [...numbers].filter((number) => !/^(anonymous)?$/i.test(number));
  setLegNote(leg, "withheld", withheld);
}

/** Undefined if nothing is withheld from the leg. The list is empty if the caller gave no number that we can read. */
export function withheldFrom(leg: Leg): string[] | undefined {
  const numbers = legNote(leg, "withheld");
  return isList(numbers) ? numbers.map(textOf) : undefined;
}

/** The characters that stand for `text` wherever it starts within a longer base64 value. */
function base64Forms(text: string): string[] {
  return [0, 1, 2].map((offset) => {
    const encoded = Buffer.from(" ".repeat(offset) + text).toString("base64");
    return encoded.slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + text.length) * 4) / 3));
  });
}

const swapPairs = (text: string) => text.replace(/(.)(.)/gs, "$2$1");

function hasDigits(text: string, digits: string): boolean {
  if (text.replace(/[ ().-]/g, "").includes(digits)) return true;
  // User-to-User and its like hold text or ISUP's packed digits, in hex or base64.
  const hex = text.match(/(?:[\da-f]{2}){4,}/gi) ?? [];
  const isInHex = (run: string) => Buffer.from(run, "hex").includes(digits) || swapPairs(run).includes(digits);
  return hex.some(isInHex) || base64Forms(digits).some((form) => text.includes(form));
}

/** An extension or a user name counts only as a whole word. */
function hasWord(text: string, word: string): boolean {
  const literal = word.replace(/[^\p{L}\p{N}]/gu, (mark) => `\\u{${(mark.codePointAt(0) ?? 0).toString(16)}}`);
  return new RegExp(`(?<![\\p{L}\\p{N}])${literal}(?![\\p{L}\\p{N}])`, "iu").test(text);
}

export function reveals(wire: string, numbers: readonly string[]): boolean {
  const text = unescapeUser(wire);
  return numbers.some((number) => {
    const digits = number.replace(/[+ ().-]/g, "");
    const isLong = /^\d+$/.test(digits) && digits.length >= TELLING_DIGITS;
    return isLong ? hasDigits(text, digits.slice(-TELLING_DIGITS)) : hasWord(text, number.slice(0, 128));
  });
}

/** These make the media work, and a short number may be in one by chance. */
const MEDIA_LINE =
  /^(?:[vcbtrzkm]=|a=(?:rtpmap|fmtp|crypto|(?:max)?ptime|rtcp|candidate|ice-|fingerprint|mid|group|t38))/i;

/** Phones put their number in o= and s=, and sometimes in an attribute. */
export function anonymousSdp(sdp: string, numbers: readonly string[]): string {
  const hide = (field: string, substitute: string) => (reveals(field, numbers) ? substitute : field);
  return sdp.replace(/^.+\r?\n?/gm, (row) => {
    if (MEDIA_LINE.test(row) || !reveals(row, numbers)) return row;
    if (row.startsWith("s=")) return "s=-\r\n";
    if (!row.startsWith("o=")) return "";
    return row.replace(/^o=(\S+) (\S+)/, (_all, user: string, id: string) => `o=${hide(user, "-")} ${hide(id, "0")}`);
  });
}
