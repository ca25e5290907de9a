/** Reads from an INVITE what a PASSporT covers. Signing and verifying read it alike. */
import type { Message } from "../sip/message.js";
import { sdpOf } from "../sip/sdp.js";
import { parseAddress, unescapeUser, uriOf } from "../sip/uri.js";
import type { JsonObject } from "../util/json.js";
import { canonicalNumber } from "./numbers.js";
import type { Parties } from "./passport.js";

/** RFC 8225 §5.2.2. */
function mediaKeysOf(invite: Message): JsonObject[] | undefined {
  if (!invite.body.includes("a=fingerprint:")) return undefined;
  const keys = Array.from(sdpOf(invite).matchAll(/^a=fingerprint:(\S+) +(\S+)/gm), ([, alg = "", digest = ""]) => ({
    alg,
    dig: digest.replaceAll(":", ""),
  }));
  const distinct = new Map(keys.map((key) => [key.alg + key.dig, key]));
  return [...distinct.keys()].sort().flatMap((name) => distinct.get(name) ?? []);
}

/** The caller is the asserted identity, or else From. An untrusted assertion counts only where From has no number. */
export function partiesOf(invite: Message, countryCode: string, isAssertionTrusted = true): Parties {
  const numberIn = (address: string) => canonicalNumber(unescapeUser(uriOf(address)?.user ?? ""), countryCode);
  const asserted = invite.all("p-asserted-identity");
  const callers = isAssertionTrusted ? [...asserted, invite.from] : [invite.from, ...asserted];
  return {
    calling: callers.map(numberIn).find((number) => number !== "") ?? "",
    called: numberIn(invite.to),
    calledUri: normalUri(parseAddress(invite.to).uri),
    mediaKeys: mediaKeysOf(invite),
  };
}

/** RFC 8224 §8.5. */
function normalUri(text: string): string {
  const uri = uriOf(`<${text}>`);
  if (!uri || uri.host === "") return text;
  const user = uri.user === "" ? "" : `${uri.user}@`;
  return `${uri.scheme}:${user}${uri.host}`.toLowerCase();
}
