/** Routes a call to several numbers, one after another. Each gets its own routes, order and rates. */
import { andThen, type Eventually } from "../util/async.js";
import { Routing, type RoutingFilter, type Target } from "./filter.js";
import type { Attempt, Decision, Outcome } from "./types.js";

/** What these say of the dialled number does not hold for another. Whoever can edit an entry must not get past a list. */
const FILTERS_OF_EACH_NUMBER = ["label_routing", "black_white_listing"];

type Filters = readonly RoutingFilter[];

/** Undefined if a filter refuses the number. */
function routingOf(target: Target, whole: Routing, filters: Filters): Routing | undefined {
  const { called, host, label } = target;
  const routing = new Routing(whole.table, { ...whole.request, call: whole.call, params: whole.params });
  routing.target = target;
  routing.label = whole.label;
  whole.note(`Routing "${called ?? whole.call.called}"${label === "" ? "" : ` with the label "${label}"`}`);
  if (called !== undefined) {
    routing.call.called = called;
    if (host) routing.call.called_host = host;
    if (called !== whole.call.called)
      for (const key of ["routing_number", "ported_number", "ported_number_context", "npdi", "spid"])
        delete routing.call[key];
    const again = filters.filter(({ name }) => FILTERS_OF_EACH_NUMBER.includes(name));
    if (again.some((filter) => filter.before?.(routing))) {
      whole.explanation.push(...routing.explanation);
      return undefined;
    }
  }
  if (label !== "") routing.label = label;
  return routing;
}

const destinationOf = ({ call }: Attempt) => JSON.stringify([call.nap, call.called, call.called_host]);

function joined(decisions: readonly Decision[], { params, explanation }: Routing): Decision {
  const attempts: Attempt[] = [];
  for (const decision of decisions) {
    const firstTier = (attempts.at(-1)?.tier ?? -1) + 1;
    // Nobody who has just refused the call is rung again under another label.
    const dialled = new Set(attempts.map(destinationOf));
    for (const attempt of decision.attempts)
      if (!dialled.has(destinationOf(attempt))) attempts.push({ ...attempt, tier: firstTier + attempt.tier });
  }
  const leading =
    decisions.find(({ reason }) => reason === "ok") ?? decisions.find(({ reason }) => reason !== "no_route");
  const output = decisions.flatMap((decision) => decision.output);
  return { reason: "no_route", params, ...leading, attempts, explanation, output };
}

type Choose<Result> = (routing: Routing) => Result;

/** `choose` routes one number. A question or a fault ends the whole. */
export function routeTargets(whole: Routing, filters: Filters, choose: Choose<Outcome>): Outcome;
export function routeTargets(whole: Routing, filters: Filters, choose: Choose<Promise<Outcome>>): Eventually<Outcome>;
export function routeTargets(whole: Routing, filters: Filters, choose: Choose<Eventually<Outcome>>) {
  const { targets } = whole;
  if (!targets) return choose(whole);
  const decisions: Decision[] = [];
  const from = (at: number): Eventually<Outcome> => {
    const target = targets[at];
    if (!target) return joined(decisions, whole);
    const routing = routingOf(target, whole, filters);
    if (!routing) return from(at + 1);
    return andThen(choose(routing), (outcome) => {
      if ("lookUp" in outcome) return outcome;
      whole.explanation.push(...outcome.explanation);
      if (outcome.fault !== undefined) return { ...outcome, explanation: whole.explanation };
      decisions.push(outcome);
      return from(at + 1);
    });
  };
  return from(0);
}
