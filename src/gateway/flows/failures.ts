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
