/** What a failed outgoing leg means for the rest of the call. */
import { cause, type Cause } from "../../routing/causes.js";
import type { Message } from "../../sip/message.js";
import type { Ending, Leg } from "../model.js";
import { reasonIn } from "../reasons.js";

export interface Failed {
  /** What to tell whoever asked for the call. */
  readonly cause: Cause;
  /** The response behind it, unless a mapping replaced its cause. */
  readonly response?: Message;
}

const RETRIED = [403, 408, 488];
/** These speak of the outgoing leg's own request, and would mislead the caller about its own. */
const NOT_RELAYED = new Map([
  [401, 403],
  [407, 403],
  ...[405, 420, 421, 422, 423, 481, 491, 494].map((status) => [status, 502] as const),
]);

export function judge(leg: Leg, { cause: ended, message }: Ending): Failed & { readonly retries: boolean } {
  const { causes } = leg.profile;
  const mapping =
    causes.get(reasonIn(message)?.code ?? 0) ??
    causes.get(ended.code) ??
    causes.get(ended.q850) ??
    causes.get(ended.sip);
  const status = NOT_RELAYED.get(ended.sip) ?? ended.sip;
  const isRedirection = status < 400;
  const retries = mapping?.retry ?? (isRedirection || RETRIED.includes(status) || (status >= 500 && status < 600));
  if (mapping?.sendAs) return { retries, cause: mapping.sendAs };
  if (isRedirection) return { retries, response: message, cause: cause("redirection") };
  return { retries, response: message, cause: status === ended.sip ? ended : cause(status) };
}

/** They tell the caller how to try again (RFC 3261 §16.7, step 6). */
const INSTRUCTIVE = [401, 407, 415, 420, 484];

/** Of branches that rang together, the caller gets the failure with the lowest rank (RFC 3261 §16.7, step 6). */
export function rankOf({ cause: why }: Failed): number {
  const status = why.sip;
  // A redirection that is not relayed says nothing of the called party.
  if (why.name === "redirection") return 9;
  if (status >= 600) return 0;
  if (status < 400) return 1;
  if (INSTRUCTIVE.includes(status)) return 2;
  // Within a class the choice is ours: what a phone says of its user, before what a network says of itself.
  if (status === 486) return 3;
  if (status === 480) return 4;
  if (status < 500) return status === 408 ? 6 : 5;
  return status === 503 ? 8 : 7;
}
