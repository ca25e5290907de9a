import type { Decision, RoutingRequest } from "./types.js";

export function faulty(request: Pick<RoutingRequest, "params">, fault: string): Decision {
  return { reason: "temporary_failure", attempts: [], params: request.params, explanation: [fault], output: [], fault };
}
