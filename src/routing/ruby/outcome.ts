/** From what a script says to a decision. */
import { isLookUpKind } from "../../../schemas/look-up-kinds.js";
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { isList, listOf, objectOf, textOf, type Json } from "../../util/json.js";
import { didYouMean, quote, shorten } from "../../util/words.js";
import { CAUSES, findCause } from "../causes.js";
import { faulty, noServiceFor } from "../faulty.js";
import type { RoutingNap } from "../types.js";
import { callOf, drawnOf, unzip } from "./flat-routes.js";
import type { Job, ScriptDecision, ScriptOutcome } from "./protocol.js";

const UNMAPPED =
  "nap is never remapped, so no call can go out; add route_remap :call_field_name => :nap, :route_field_name => :remapped_nap";

export function failure(job: Job, problem: string): ScriptDecision {
  return { ...faulty(job, `The routing script failed: ${shorten(problem, 500)}`), attempts: [] };
}

type Names = ReadonlyMap<string, RoutingNap>;

function acceptance([given, incoming, params, unmapped]: readonly Json[], job: Job, names: Names) {
  const attempts = listOf(given)
    .map(listOf)
    .map(([call, route], index) => ({ ...drawnOf(unzip(route), index), call: callOf(unzip(call)) }));
  for (const { call } of attempts) {
    if (call.nap === REGISTERED_USERS || unmapped === true) continue;
    const nap = names.get(call.nap);
    if (!nap) return failure(job, `it sends the call to ${quote(call.nap)}, which is not in naps`);
    call.nap = nap.name;
  }
  const call = callOf(unzip(incoming));
  const decision = { reason: "ok", attempts, call, params: objectOf(params), explanation: [], output: [] };
  if (unmapped !== true) return decision;
  return job.isThorough ? { ...decision, fault: UNMAPPED } : failure(job, UNMAPPED);
}

/** Reads what Trunkline::Call gives. `names` has each NAP under its own name and in upper case. */
export function outcomeOf(said: Json, job: Job, names: Names): ScriptOutcome {
  if (isList(said)) return acceptance(said, job, names);
  const result = objectOf(said);
  if (result.error !== undefined) return failure(job, textOf(result.error));
  const { kind, query } = objectOf(result.look_up);
  if (isLookUpKind(kind)) return { lookUp: { kind, query: objectOf(query) } };
  if (result.look_up !== undefined) return failure(job, noServiceFor(kind));
  const given = textOf(result.reason);
  const reason = findCause(given)?.name;
  if (reason) return { reason, attempts: [], params: objectOf(result.params), explanation: [], output: [] };
  const known = CAUSES.map(({ name }) => name);
  return failure(job, `${quote(given)} is not a cause${didYouMean(given, known)}`);
}
