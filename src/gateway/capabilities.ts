import type { Content } from "../sip/compose.js";
import type { Message } from "../sip/message.js";
import type { CompiledProfile } from "./compiled-profile.js";

export const ALLOW = "Allow: INVITE, ACK, CANCEL, BYE, OPTIONS, PRACK, UPDATE, INFO, REFER, NOTIFY\r\n";

/** With those of `methods` that it lacks. */
export function allowWith(methods: readonly string[]): string {
  const further = [...new Set(methods)].filter((method) => !ALLOW.includes(method));
  return further.length === 0 ? ALLOW : `${ALLOW.trimEnd()}, ${further.join(", ")}\r\n`;
}

export const supportedLine = (offersPrack: boolean): string =>
  `Supported: timer, replaces${offersPrack ? ", 100rel" : ""}\r\n`;

/** The content of a 420, if the request requires an extension that we lack (RFC 3261 §8.2.2.3). */
export function unsupportedBy(request: Message, { settings }: CompiledProfile): Content | undefined {
  const lacking = request
    .all("require")
    .filter((tag) => !/^(timer|replaces)$/i.test(tag) && (tag.toLowerCase() !== "100rel" || settings.prack === "off"));
  return lacking.length > 0 ? { headers: `Unsupported: ${lacking.join(", ")}\r\n` } : undefined;
}
