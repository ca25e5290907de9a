/** The Reason header, in which causes cross SIP (RFC 3326). */
import { cause, findCause, type Cause } from "../routing/causes.js";
import type { Message } from "../sip/message.js";
import { parameter } from "../sip/syntax.js";

export const NORMAL = cause("normal");

/** The Q.850 cause in a Reason header (RFC 3326, RFC 6432). */
export function reasonIn(message: Message | undefined): Cause | undefined {
  const reason = message?.all("reason").find((value) => /^Q\.850\s*;/i.test(value));
  const code = Number(parameter(reason ?? "", "cause"));
  return code <= 127 ? findCause(code) : undefined;
}

export const reasonLine = (why: Cause): string => `Reason: Q.850;cause=${why.q850}\r\n`;
