/** verstat: what a network found when it verified the calling number (3GPP TS 24.229 §7.2A.20). */
import type { CallParams } from "../../routing/types.js";
import { parameter } from "../../sip/syntax.js";
import { objectOf, textOf, type Json } from "../../util/json.js";

const SHORTEST_NUMBER = 7;

/** In a call parameter such as calling_parameters. */
export function verstatIn(parameters: Json | undefined): string | undefined {
  if (parameters === undefined) return undefined;
  const { user_param: user, uri_param: uri, header_param: header } = objectOf(parameters);
  return parameter(`${textOf(user)};${textOf(uri)};${textOf(header)}`, "verstat");
}

/** One number may have a country code or a trunk prefix that the other lacks. */
function isSameNumber(one: string, other: string): boolean {
  const [short = "", long = ""] = [one, other]
    .map((number) => number.replace(/^\+?0*/, ""))
    .sort((a, b) => a.length - b.length);
  return short === long || (short.length >= SHORTEST_NUMBER && long.endsWith(short));
}

function verifiedNumber(original: CallParams): string {
  const isOnlyInFrom = verstatIn(original.calling_parameters) && !verstatIn(original.private_address_parameters);
  return isOnlyInFrom ? original.calling : textOf(original.private_address) || original.calling;
}

/** The verstat to send with `number`. That of the incoming call vouches for no other number than its own. */
export function verstatFor(number: string, call: CallParams, original: CallParams | undefined): string {
  const verstat = textOf(call.verstat);
  if (verstat === "" || !original || verstat !== original.verstat) return verstat;
  return isSameNumber(number, verifiedNumber(original)) ? verstat : "";
}
