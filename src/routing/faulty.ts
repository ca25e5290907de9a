import { LOOK_UPS } from "../../schemas/look-up-kinds.js";
import { textOf } from "../util/json.js";
import { didYouMean, quote } from "../util/words.js";
import type { Decision, RoutingRequest } from "./types.js";

export function faulty(request: Pick<RoutingRequest, "params">, fault: string): Decision {
  return { reason: "temporary_failure", attempts: [], params: request.params, explanation: [fault], output: [], fault };
}

/** The fault of a look-up that nothing answers. As a timeout, a mistyped kind could let every call through. */
export function noServiceFor(kind: unknown): string {
  const name = textOf(kind);
  const others = LOOK_UPS.map((declared) => declared.kind).filter((other) => other !== name);
  return `no service answers the look-up ${quote(name)}${didYouMean(name, others)}`;
}
