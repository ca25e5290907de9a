/** The Reason header, in which causes cross SIP (RFC 3326). */
import { cause, findCause, type Cause } from "../routing/causes.js";
import type { Message } from "../sip/message.js";
import { parameter } from "../sip/syntax.js";

export const NORMAL = cause("normal");

/** A cause of the gateway's own. `detail` ends the trace's sentence on why it ended the leg. */
export const causeWith = (name: string | number, detail: string): Cause => ({ ...cause(name), detail });

/** Ends a leg that rang together with the one that decided the call. It is told from a peer's cause 26 by identity. */
export const NOT_SELECTED: Cause = { ...cause("non_selected_user_clearing") };

/** Such a leg has not failed, so it says nothing of its NAP. */
export const hasLost = ({ ending }: { readonly ending: { readonly cause: Cause } | undefined }): boolean =>
  ending?.cause === NOT_SELECTED;

export const statusReasonLine = (status: number): string => `Reason: SIP;cause=${status}\r\n`;

/** A phone that is told this lists no missed call (RFC 3326 §3.1). */
export const COMPLETED_ELSEWHERE = 'Reason: SIP;cause=200;text="Call completed elsewhere"\r\n';

/** The Q.850 cause in a Reason header (RFC 3326, RFC 6432). */
export function reasonIn(message: Message | undefined): Cause | undefined {
  const reason = message?.all("reason").find((value) => /^Q\.850\s*;/i.test(value));
  const code = Number(parameter(reason ?? "", "cause"));
  return code <= 127 ? findCause(code) : undefined;
}

export const reasonLine = (why: Cause): string => `Reason: Q.850;cause=${why.q850}\r\n`;
