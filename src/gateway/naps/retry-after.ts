import type { Message } from "../../sip/message.js";

/** The milliseconds that a response asks us to wait (RFC 3261 §20.33), up to `most`. */
export function retryAfter(response: Message | undefined, most: number): number | undefined {
  const seconds = parseInt(response?.get("retry-after") ?? "");
  return seconds >= 0 ? Math.min(1000 * seconds, most) : undefined;
}
