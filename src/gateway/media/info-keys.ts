/** Keys in SIP INFO, as application/dtmf-relay or application/dtmf. */
import { keyOf, KEYS, type Key } from "../../media/digits.js";
import type { Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";

const USUAL_MILLISECONDS = 160;

/** Undefined for any other request, and for a signal that is no key, such as a hook flash. */
export function keyIn(request: Message): Key | undefined {
  if (request.method !== "INFO" || !/^application\/dtmf/i.test(request.get("content-type") ?? "")) return undefined;
  const signal = /^[ \t]*(?:Signal[ \t]*=[ \t]*)?(1[0-5]|[\d*#A-D])[ \t]*$/im.exec(request.body)?.[1];
  if (signal === undefined) return undefined;
  const duration = /^[ \t]*Duration[ \t]*=[ \t]*(\d+)/im.exec(request.body)?.[1];
  // Keys past 9 may be named by their event codes.
  return keyOf(KEYS[Number(signal)] ?? signal.toUpperCase(), Number(duration ?? USUAL_MILLISECONDS));
}

export function infoFor({ digit, milliseconds }: Key): Content {
  return { type: "application/dtmf-relay", body: `Signal=${digit}\r\nDuration=${milliseconds}\r\n` };
}
