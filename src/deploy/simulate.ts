/** Routes a call that is only described. No packet is sent: a look-up without a given answer times out. */
import { isLookUpKind } from "../../schemas/look-up-kinds.js";
import type { Simulation } from "../../schemas/route-test.js";
import type { Rate } from "../rating/deck.js";
import { noServiceFor } from "../routing/faulty.js";
import { byForkGroup, MOST_BRANCHES } from "../routing/fork-groups.js";
import { httpRequestOf } from "../routing/http-query.js";
import { assumedQuality } from "../routing/quality.js";
import { route } from "../routing/router.js";
import type { Attempt, CallParams, Decision, NapStatuses, Router, RoutingRequest } from "../routing/types.js";
import { isUsable, type Plan } from "../runtime/plan.js";
import { idleFacts, scriptFields } from "../runtime/status.js";
import { andThen, type Eventually } from "../util/async.js";
import { complaintOf } from "../util/failure.js";
import { equal, objectOf, switchOf, textOf, type JsonObject } from "../util/json.js";
import { byName, memoize } from "../util/maps.js";
import { seededRandom } from "../util/random.js";
import { afterVerification } from "./stir/simulate.js";
import { outgoingRuleNotes, withHeaderRules } from "./simulated-invite.js";

const napsOf = memoize((plan: Plan) => byName(plan.naps));

/** Every NAP is idle and available, but for what `given` says. */
export function assumedStatus(plan: Plan, given: readonly JsonObject[] = []): NapStatuses {
  const about = (name: string) => given.find((entry) => entry.name === name) ?? {};
  const isAvailable = (name: string) => {
    const { availability_percent: percent, available } = about(name);
    return switchOf(available) ?? (percent === undefined || Number(percent) > 0);
  };
  const known = new Map<string, JsonObject>();
  return {
    isAvailable,
    fields(name) {
      const nap = napsOf(plan).get(name);
      if (nap && !known.has(name)) {
        const idle = scriptFields(
          nap,
          idleFacts(isUsable(nap) && isAvailable(name)),
          plan.routing.settings.maximum_calls,
          0,
        );
        // An ASR that is given stands for calls, which the idle counts would deny.
        const hasAsr = Object.keys(about(name)).some((key) => key.endsWith("_asr_percent"));
        const assumed = Object.entries(idle).filter(([key]) => !(hasAsr && /^asr_.*_cnt$/.test(key)));
        known.set(name, { ...Object.fromEntries(assumed), ...assumedQuality(nap, about(name)), ...about(name) });
      }
      return known.get(name) ?? {};
    },
  };
}

export function callOf(values: unknown): CallParams {
  const given = objectOf(values);
  return { ...given, nap: textOf(given.nap), called: textOf(given.called), calling: textOf(given.calling) };
}

/** As the live gateway would decide, were the look-ups in `request.params` all that it could get. */
export function decideOffline(plan: Plan, router: Router, request: RoutingRequest): Eventually<Decision> {
  const { nap } = request.call;
  const source = napsOf(plan).get(nap);
  if (nap !== "" && !(source && isUsable(source))) {
    const explanation = [
      `The NAP "${nap}" ${source ? "is disabled, or not a SIP NAP" : "does not exist"}, so its calls are refused`,
    ];
    return { reason: "403_forbidden", attempts: [], params: request.params, explanation, output: [] };
  }
  const unanswered: string[] = [];
  const refused: string[] = [];
  const decided = route(router, { ...request, isOffline: true }, ({ kind, query }) => {
    if (!isLookUpKind(kind)) throw new Error(noServiceFor(kind));
    const problem = kind === "http_query" && complaintOf(() => httpRequestOf(query, plan.routing.settings.http_query));
    if (problem) {
      refused.push(`The script's http_query would not be sent: ${problem}`);
      return { http_query: { result: "error", problem } };
    }
    unanswered.push(`The ${kind} look-up counts as timed out; give its answer in params.${kind}`);
    return {};
  });
  return andThen(decided, (routed) => {
    const decision = source?.stir_shaken.verify ? afterVerification(source.stir_shaken, request.call, routed) : routed;
    if (unanswered.length + refused.length === 0) return decision;
    const warnings = [...refused, ...(decision.warnings ?? [])];
    return { ...decision, explanation: [...unanswered, ...decision.explanation], warnings };
  });
}

export interface SimulatedDecision extends Decision {
  /** Why a live call might be routed by other numbers. */
  readonly caveats?: readonly string[];
}

export function simulate(
  plan: Plan,
  router: Router,
  simulation: Simulation,
  isThorough: boolean,
): Eventually<SimulatedDecision> {
  const { call, explanation, caveats } = withHeaderRules(plan, callOf(simulation.call_params));
  const decided = decideOffline(plan, router, {
    call,
    params: objectOf(simulation.params),
    time: simulation.time === "" ? Date.now() : Date.parse(simulation.time),
    naps: assumedStatus(plan, simulation.nap_list.map(objectOf)),
    random: simulation.seed === 0 ? Math.random : seededRandom(simulation.seed),
    isThorough,
  });
  return andThen(decided, (decision) => ({
    ...decision,
    explanation: [...explanation, ...decision.explanation],
    caveats,
  }));
}

const rateIn = ({ deck, prefix, rate }: Rate) => ({ deck, prefix, rate });

/** `group` is one route, or those that ring together. */
function describeAttempt(group: readonly Attempt[], index: number, all: readonly Attempt[]): string {
  const routes = group.map(({ route, call, application }) =>
    application === undefined
      ? `the route "${route.name}", to "${call.called}" on "${call.nap}"`
      : `the route "${route.name}", to "${call.called}" at the application "${application}" if its events are read`,
  );
  if (group.length > 1) {
    const limit = group.length > MOST_BRANCHES ? `, ${MOST_BRANCHES} at a time` : "";
    return `Attempt ${index + 1} rings together${limit}: ${routes.join("; ")}`;
  }
  const isTied = all.some((other) => !group.includes(other) && other.tier === group[0]?.tier);
  return `Attempt ${index + 1} is ${routes.join()}${isTied ? ", drawn by weight among its equals" : ""}`;
}

/** The reply to a simulation. */
export function describeDecision(plan: Plan, decision: SimulatedDecision, simulation: Simulation): JsonObject {
  const { reason, explanation, output, params, fault, caveats = [] } = decision;
  const tried = byForkGroup(decision.attempts).slice(0, plan.routing.settings.maximum_attempts);
  const attempts = tried.flat().map(({ route, call, tier, forkGroup, application, cost }) => ({
    route: route.name,
    ...call,
    ...(application !== undefined && { nap: "", application }),
    tier,
    ...(forkGroup !== undefined && { fork_group: forkGroup }),
    ...(cost && { cost: rateIn(cost) }),
  }));
  const order = tried.map((group, index) => describeAttempt(group, index, decision.attempts));
  const price = decision.attempts[0]?.price;
  const notes = outgoingRuleNotes(
    plan,
    attempts.map(({ nap }) => nap),
  );
  const doubts = [...caveats, ...(decision.warnings ?? [])];
  const warnings = (fault === undefined ? doubts : [fault, ...doubts]).map((message) => ({ path: "", message }));
  const left = decision.attempts.length - attempts.length;
  const changed = Object.entries(params).filter(([key, value]) => !equal(value, objectOf(simulation.params)[key]));
  return {
    reason,
    attempts,
    price: price && rateIn(price),
    explanation: [
      ...explanation,
      ...order,
      ...notes,
      ...(left > 0 ? [`${left} more routes are past maximum_attempts`] : []),
    ],
    output,
    params: Object.fromEntries(changed),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
}
