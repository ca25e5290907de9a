/** From a call to an ordered list of attempts. Pure: live calls, simulate, route tests and replay all run this. */
import { REGISTERED_USERS, type Route } from "../../schemas/route.js";
import { listOf, objectOf, textOf } from "../util/json.js";
import { LONGEST_NUMBER } from "../util/regex.js";
import { commaList } from "../util/words.js";
import { withApplications } from "./applications.js";
import { cause } from "./causes.js";
import { compileRoute, type CompiledRoute } from "./compiled-route.js";
import { markEmergency, unlessEmergency } from "./emergency.js";
import { numberOr, Routing, type Candidate, type RoutingFilter } from "./filter.js";
import { matchedNumber } from "./filters/portability.js";
import { withForkGroups } from "./fork-groups.js";
import { applyIncomingCalledRules, applyIncomingCallingRules, applyOutgoingRules } from "./number-rules.js";
import { compileMatch, compileRemap } from "./numbers.js";
import type { RouteTable } from "./route-table.js";
import { byLeastCost, standardScript } from "./scripts.js";
import { routeTargets } from "./targets.js";
import type { Attempt, Decision, Outcome, Router, RoutingRequest } from "./types.js";

export const MOST_ROUTES_EXPLAINED = 200;

/** A route in its place in the order. */
export interface Drawn {
  readonly route: Route;
  readonly tier: number;
  readonly weight: number;
}

export function refusal(reason: string, { params, explanation }: Pick<Routing, "params" | "explanation">): Decision {
  return { reason: cause(reason).name, attempts: [], params, explanation, output: [] };
}

/** Applies the incoming NAP's rules for the called number, and then its called_pre_remap. */
export function preRemap(routing: Routing): void {
  const { call, table, params } = routing;
  if (params.contacts) {
    // A contact's number is not in the incoming NAP's dial plan, but in that of the NAP that redirected.
    const { list, index, redirecting_nap: nap } = objectOf(params.contacts);
    if (textOf(objectOf(listOf(list)[Number(index)]).called_number) !== "")
      return applyIncomingCalledRules(routing, textOf(nap));
  }
  applyIncomingCalledRules(routing, call.nap);
  if (call.called.length > LONGEST_NUMBER) return;
  const called = compileRemap(table.napColumn(call.nap, "called_pre_remap"))(call.called);
  if (called !== call.called) routing.note(`called_pre_remap turns "${call.called}" into "${called}"`);
  call.called = called;
}

/** The first attribute or column in which a route does not fit the call. */
function mismatch({ route, called, calling }: CompiledRoute, { call, label, table }: Routing): string | undefined {
  if (route.nap !== "" && route.nap !== call.nap) return "nap";
  if (route.routeset_name !== "" && route.routeset_name !== label) return "routeset_name";
  if (!called.test(matchedNumber(call), textOf(call.called_host))) return "called";
  if (!calling.test(call.calling, textOf(call.calling_host))) return "calling";
  const asserted = table.column(route, "private_address");
  if (
    asserted !== "" &&
    !compileMatch(asserted).test(textOf(call.private_address).slice(0, LONGEST_NUMBER), textOf(call.private_host))
  )
    return "private_address";
  return sharesGroup(route, call.nap, table) ? undefined : "route_group";
}

export function sharesGroup(route: Route, nap: string, table: RouteTable): boolean {
  const offered = table.column(route, "route_group");
  const allowed = table.napColumn(nap, "route_groups");
  return offered === "" || allowed === "" || commaList(offered).some((group) => commaList(allowed).includes(group));
}

function explainMismatches(routing: Routing, indexed: readonly CompiledRoute[]): void {
  const { size } = routing.table;
  const looked = size <= MOST_ROUTES_EXPLAINED ? routing.table.routes : indexed.slice(0, MOST_ROUTES_EXPLAINED);
  for (const compiled of looked) {
    const key = mismatch(compiled, routing);
    if (key === undefined) continue;
    const values: Readonly<Record<string, unknown>> = compiled.route;
    const wanted = textOf(values[key]) || routing.table.column(compiled.route, key);
    routing.note(`Route "${compiled.route.name}" does not match: its ${key} is "${wanted}"`);
  }
  if (looked.length < size) routing.note(`${size - looked.length} other routes are for other NAPs, labels or numbers`);
}

export function candidateOf(route: Route, table: RouteTable): Candidate {
  const rank = [numberOr(table.inherited(route, "priority"), Infinity)];
  return { route, rank, weight: numberOr(table.inherited(route, "weight"), 1) };
}

function matching(routing: Routing): Candidate[] {
  const { table, call } = routing;
  const indexed = table.candidates(call.nap, routing.label, matchedNumber(call), call.calling);
  if (routing.request.isThorough) explainMismatches(routing, indexed);
  const candidates: Candidate[] = [];
  for (const compiled of indexed)
    if (mismatch(compiled, routing) === undefined) candidates.push(candidateOf(compiled.route, table));
  return candidates;
}

/** Why no call can go to a NAP now, if none can. */
function unavailability(nap: string, { table, request }: Routing): string | undefined {
  if (nap === REGISTERED_USERS) return undefined;
  if (!table.naps.get(nap)?.isUsable) return `"${nap}" is disabled, or not a SIP NAP`;
  return request.naps.isAvailable(nap) ? undefined : `"${nap}" is unavailable`;
}

function compareRanks(a: Candidate, b: Candidate): number {
  for (let at = 0; at < Math.max(a.rank.length, b.rank.length); at++) {
    const left = a.rank[at] ?? 0;
    const right = b.rank[at] ?? 0;
    if (left !== right) return left < right ? -1 : 1;
  }
  // A route without weight is only a fallback for its equals.
  return Number(a.weight <= 0) - Number(b.weight <= 0);
}

/** Sorts by rank. Ties race with exponential times, so each leads in proportion to its weight. */
export function ordered(candidates: readonly Candidate[], random: () => number): Drawn[] {
  const drawn = candidates.map((candidate) => ({
    candidate,
    time: -Math.log(1 - random()) / (candidate.weight > 0 ? candidate.weight : 1),
  }));
  drawn.sort((a, b) => compareRanks(a.candidate, b.candidate) || a.time - b.time);
  let tier = 0;
  return drawn.map(({ candidate }, index) => {
    const previous = index > 0 ? drawn[index - 1] : undefined;
    if (previous && compareRanks(previous.candidate, candidate) !== 0) tier++;
    return { route: candidate.route, tier, weight: candidate.weight };
  });
}

/** Runs filters on routes that are in order already. They are drawn again only if a filter ranks them anew. */
export function redraw(drawn: readonly Drawn[], filters: readonly RoutingFilter[], routing: Routing): readonly Drawn[] {
  if (!filters.some((filter) => "after" in filter)) return drawn;
  let candidates = drawn.map(({ route, tier, weight }): Candidate => ({ route, rank: [tier], weight }));
  for (const filter of filters) candidates = filter.after?.(candidates, routing) ?? candidates;
  const origins = new Map(drawn.map((each) => [each.route, each]));
  const kept = candidates.flatMap(({ route, rank, weight }) => {
    const origin = origins.get(route);
    return origin?.weight === weight && rank.length === 1 && rank[0] === origin.tier ? [origin] : [];
  });
  return kept.length === candidates.length ? kept : ordered(candidates, routing.request.random);
}

/** Does all that comes before routes are matched. Gives an outcome if routing ends there. */
export function runBefore(routing: Routing, filters: readonly RoutingFilter[]): Outcome | undefined {
  // Each number may have changed at any step, and patterns are only safe on short ones.
  const isTooLong = () => routing.call.called.length > LONGEST_NUMBER || routing.call.calling.length > LONGEST_NUMBER;
  if (isTooLong()) return refusal("address_incomplete", routing);
  // The Request-URI stands in for the called number, so it is read before anything rewrites that.
  for (const filter of filters) if (filter.name === "ruri") filter.before?.(routing);
  const dialled = routing.call.called;
  if (!isTooLong()) preRemap(routing);
  markEmergency(routing, dialled);
  applyIncomingCallingRules(routing);
  for (const filter of filters) {
    const verdict = filter.name === "ruri" ? undefined : unlessEmergency(filter.before?.(routing), routing);
    if (verdict) return "lookUp" in verdict ? verdict : refusal(verdict.refuse, routing);
  }
  return isTooLong() ? refusal("address_incomplete", routing) : undefined;
}

export function attemptOf(route: Route, tier: number, { call: incoming, table }: Routing): Attempt {
  const { remapCalled, remapCalling } = compileRoute(route);
  const call = { ...incoming };
  call.nap = route.remapped_nap;
  call.called = remapCalled(incoming.called, textOf(incoming.called_host));
  call.calling = remapCalling(incoming.calling, textOf(incoming.calling_host));
  const asserted = table.column(route, "remapped_private_address");
  if (asserted !== "")
    call.private_address = compileRemap(asserted)(textOf(incoming.private_address).slice(0, LONGEST_NUMBER));
  return { route, tier, call };
}

/** Does all that comes after the routes' own remaps. */
export function runAfterRemap(attempts: readonly Attempt[], filters: readonly RoutingFilter[], routing: Routing): void {
  for (const attempt of attempts) applyOutgoingRules(attempt, routing);
  for (const filter of filters) for (const attempt of attempts) filter.afterRemap?.(attempt, routing);
}

export function withRates(attempts: readonly Attempt[], routing: Routing): readonly Attempt[] {
  return routing.table.plan.decks ? routing.rates.rated(attempts) : attempts;
}

/** Runs a standard script and a list of filters. */
export class Engine implements Router {
  private readonly script;

  constructor(
    private readonly table: RouteTable,
    private readonly filters: readonly RoutingFilter[],
  ) {
    this.script = standardScript(table.plan.settings.routing_script);
  }

  decide(request: RoutingRequest): Outcome {
    const routing = new Routing(this.table, request);
    return runBefore(routing, this.filters) ?? routeTargets(routing, this.filters, (each) => this.choose(each));
  }

  close(): void {
    // It holds nothing but memory.
  }

  private choose(routing: Routing): Decision {
    const matched = routing.without(
      matching(routing),
      (route) => route.remapped_nap === "" && "it has no remapped_nap",
    );
    let candidates = routing.without(matched, (route) => unavailability(route.remapped_nap, routing));
    const available = candidates.length;
    candidates = this.script?.(candidates, routing) ?? candidates;
    // A carrier without a rate for the number will be no better later.
    const wereUnavailable = (this.script === byLeastCost ? available : candidates.length) < matched.length;
    for (const filter of this.filters) candidates = filter.after?.(candidates, routing) ?? candidates;
    if (candidates.length === 0) {
      if (matched.length === 0) routing.note("No route matches");
      return refusal(wereUnavailable ? "no_circuit_available" : "no_route", routing);
    }
    const attempts = ordered(candidates, routing.request.random).map(({ route, tier }) =>
      attemptOf(route, tier, routing),
    );
    runAfterRemap(attempts, this.filters, routing);
    const decision = {
      reason: "ok",
      attempts: withRates(attempts, routing),
      params: routing.params,
      explanation: routing.explanation,
      output: [],
    };
    return withForkGroups(withApplications(decision, this.table), this.table);
  }
}
