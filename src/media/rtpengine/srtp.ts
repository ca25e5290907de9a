/** Which a=crypto lines (RFC 4568) a party may use. */
import { isSecure, type Stream } from "../description.js";
import type { Party } from "../engine.js";

/** The suites that encrypt, and the bytes of key and salt that each takes (RFC 4568 §6.2, RFC 6188, RFC 7714). */
const KEY_BYTES = new Map([
  ["AES_CM_128_HMAC_SHA1_80", 30],
  ["AES_CM_128_HMAC_SHA1_32", 30],
  ["F8_128_HMAC_SHA1_80", 30],
  ["F8_128_HMAC_SHA1_32", 30],
  ["AES_192_CM_HMAC_SHA1_80", 38],
  ["AES_192_CM_HMAC_SHA1_32", 38],
  ["AES_256_CM_HMAC_SHA1_80", 46],
  ["AES_256_CM_HMAC_SHA1_32", 46],
  ["AEAD_AES_128_GCM", 28],
  ["AEAD_AES_256_GCM", 44],
]);

/** rtpengine offers these unless it is told not to. They encrypt nothing, and version 10.5 crashes on them. */
export const WITHOUT_NULL_SUITES = ["no-NULL_HMAC_SHA1_80", "no-NULL_HMAC_SHA1_32"];

// RFC 4568 §6.3.2, §6.3.3.
const UNPROTECTED = /UNENCRYPTED_SRTC?P|UNAUTHENTICATED_SRTP/i;

function isAllowed(line: string, { srtp }: Party): boolean {
  const [, suite = "", key = ""] = /^a=crypto:\d+\s+(\w+)\s+inline:([\w+/=]+)/i.exec(line) ?? [];
  if (KEY_BYTES.get(suite.toUpperCase()) !== Buffer.from(key, "base64").length) return false;
  return srtp !== "required" || !UNPROTECTED.test(line);
}

/** Keys beside RTP/AVP go too: rtpengine would encrypt with them, though its answer says plain RTP. */
export function withAllowedKeys(stream: Stream, party: Party): Stream {
  return { ...stream, keys: isSecure(stream) ? stream.keys.filter((line) => isAllowed(line, party)) : [] };
}

export function suitsSrtp(stream: Stream, { srtp }: Party): boolean {
  if (!stream.protocol.includes("RTP/")) return true;
  return isSecure(stream) ? srtp !== "off" && stream.keys.length > 0 : srtp !== "required";
}
