/** Proves that a route rule holds for every call, or finds one that breaks it. */
import type { ExampleCall } from "../../schemas/impact.js";
import type { RouteRule } from "../../schemas/route-rule.js";
import type { Route } from "../../schemas/route.js";
import { destinationOf } from "../routing/applications.js";
import { compileMatch } from "../routing/numbers.js";
import type { Fault } from "../util/failure.js";
import { obtain } from "../util/maps.js";
import { counted, quote } from "../util/words.js";
import { Explorer, trialsOf, type Cell, type Focus, type Trial } from "./explorer.js";
import { napsIn, orderOf } from "./order.js";
import { allSteps, columnOf, incomingSteps, leavingSteps, routeSteps, type NumberName } from "./remaps.js";
import { matching } from "./sets/patterns.js";
import type { NumberSet } from "./sets/states.js";
import { exampleOf, type Budget, type Routed, type Side, type WeighedAttempt } from "./side.js";
import { describeCall } from "./wording.js";

type Description = RouteRule["never"];
const PARTIES = ["called", "calling"] as const;

export interface RuleVerdict {
  readonly name: string;
  readonly broken?: { readonly key: string; readonly message: string; readonly example: ExampleCall };
  readonly unproven: readonly Fault[];
}

export const isGiven = ({ naps, called, calling }: Description): boolean => naps.length > 0 || called + calling !== "";

const fitsNap = ({ naps }: Description, nap: string) => naps.length === 0 || naps.includes(nap);
const fits = (description: Description, attempt: WeighedAttempt) =>
  fitsNap(description, destinationOf(attempt)) &&
  PARTIES.every((party) => compileMatch(description[party]).test(attempt.call[party]));

/** In the unluckiest draw, where maximum_attempts cuts through a tie. */
function fewestNaps(routed: Routed, most: number): number {
  const reached = new Set<string>();
  for (const tier of orderOf(routed, most).tiers) {
    const routesTo = (nap: string) => tier.choices.filter(({ attempt }) => destinationOf(attempt) === nap).length;
    const order = (a: string, b: string) =>
      Number(reached.has(b)) - Number(reached.has(a)) || routesTo(b) - routesTo(a);
    let left = tier.tried;
    for (const nap of napsIn(tier).sort(order)) {
      if (left > 0) reached.add(nap);
      left -= routesTo(nap);
    }
  }
  return reached.size;
}

export class RuleProof {
  readonly explorer: Explorer;
  private readonly descriptions: Description[];
  private broken: RuleVerdict["broken"];

  constructor(
    private readonly side: Side,
    private readonly rule: RouteRule,
    budget: Budget,
    now: number,
  ) {
    this.descriptions = [rule.never, rule.always].filter(isGiven);
    const patterns = [rule.when, ...this.descriptions].flatMap(({ called, calling }) => [called, calling]);
    this.explorer = new Explorer([side], budget, now, patterns);
  }

  async run(): Promise<RuleVerdict> {
    const { explorer, rule } = this;
    const { naps } = this.side.plan.routing;
    const sources =
      rule.when.naps.length > 0 ? rule.when.naps : naps.flatMap((nap) => (nap.isUsable ? [nap.name] : []));
    await explorer.within(async () => {
      for (const nap of sources) {
        const splits = (routed: readonly Routed[]) => this.splits(nap, routed);
        if (await explorer.explore({ nap, focus: this.focusOf(nap), splits, visit: (_, cells) => this.visit(cells) }))
          return;
      }
    });
    if (rule.when.called + rule.when.calling !== "")
      for (const nap of sources) explorer.doubts.addHeaderRules(nap, "incoming_header_rules");
    for (const { name } of naps)
      if (this.descriptions.some((each) => each.called + each.calling !== "" && fitsNap(each, name)))
        explorer.doubts.addHeaderRules(name, "outgoing_header_rules");
    return { name: rule.name, broken: this.broken, unproven: explorer.doubts.list() };
  }

  /** Leaves out the numbers that no route could send as the rule forbids. */
  private focusOf(nap: string): Focus {
    const { observer, shouldTryAll } = this.explorer;
    const { space, remaps } = observer;
    const { plan } = this.side;
    const { when, minimum_naps: minimum } = this.rule;
    const chosen = { called: matching(space, when.called), calling: matching(space, when.calling) };
    if (minimum > 0 || shouldTryAll) return chosen;
    const suspects = new Map<NumberSet, Route[]>();
    for (const route of plan.routing.routes)
      if (route.nap === "" || route.nap === nap) obtain(suspects, this.riskOf(route), () => []).push(route);
    suspects.delete(space.none);
    const risks = Array.from(suspects, ([risk, routes]) => space.intersection([risk, observer.reachOf(routes)]));
    const arriving = remaps.through(incomingSteps(plan, nap, "called"), space.union(risks));
    return { called: space.intersection([chosen.called, arriving]), calling: chosen.calling };
  }

  /** Holds every called number, as routes see it, with which this route could break the rule. */
  private riskOf(route: Route): NumberSet {
    const { space } = this.explorer.observer;
    const { never, always } = this.rule;
    const risks: NumberSet[] = [];
    if (isGiven(never) && fitsNap(never, route.remapped_nap)) risks.push(this.sentAs(route, never.called));
    if (!fitsNap(always, route.remapped_nap) || always.calling !== "") return space.all;
    const { plan } = this.side;
    const mayHandOver = plan.routing.settings.route_applications && columnOf(plan, route, "application") !== "";
    if (mayHandOver && always.naps.length > 0) return space.all;
    if (always.called !== "") risks.push(space.complement(this.sentAs(route, always.called)));
    return space.union(risks);
  }

  private sentAs(route: Route, pattern: string): NumberSet {
    const { space, remaps } = this.explorer.observer;
    const { plan } = this.side;
    const set = matching(space, pattern);
    const { remapped_called: remap } = route;
    if (remap === "" || remap.startsWith("/")) return remaps.through(routeSteps(plan, route, "called"), set);
    // A table may give each of its routes a number of its own, and those need no automata.
    const isSent = remaps.through(leavingSteps(plan, route, "called"), set).after(space.alphabet.spell(remap)).accepts;
    return isSent ? space.all : space.none;
  }

  private *splits(nap: string, routed: readonly Routed[]): Generator<[NumberName, NumberSet]> {
    const { space, remaps } = this.explorer.observer;
    for (const { route } of routed.flatMap(({ attempts }) => attempts))
      for (const description of this.descriptions)
        for (const party of PARTIES)
          yield [
            party,
            remaps.through(allSteps(this.side.plan, nap, route, party), matching(space, description[party])),
          ];
  }

  private visit(cells: readonly Cell[]): boolean {
    for (const trial of cells.flatMap(trialsOf)) this.broken ??= this.breach(trial);
    return this.broken !== undefined;
  }

  private breach({ probe, routed: [routed] }: Trial): RuleVerdict["broken"] {
    if (!routed) return undefined;
    const { never, always, minimum_naps: minimum } = this.rule;
    const { attempts, reason } = routed;
    const most = this.side.plan.routing.settings.maximum_attempts;
    const subject = describeCall(probe.call);
    const forbidden = isGiven(never) ? attempts.find((attempt) => fits(never, attempt)) : undefined;
    const wrong = forbidden ?? attempts.find((attempt) => !fits(always, attempt));
    if (wrong) {
      const { route, call } = wrong;
      // A route past maximum_attempts, or in a fork group that is skipped, is tried once the others are down.
      const others =
        attempts.length > most || wrong.isSkipped
          ? attempts.map((attempt) => attempt.call.nap).filter((nap) => nap !== call.nap)
          : [];
      const caller = call.calling === probe.call.calling ? "" : ` by ${quote(call.calling)}`;
      return {
        key: forbidden ? "never" : "always",
        message: `${subject} goes to ${quote(destinationOf(wrong))} as ${quote(call.called)}${caller}, on the route ${quote(route.name)}`,
        example: exampleOf({ ...probe, down: [...new Set([...probe.down, ...others])] }),
      };
    }
    const reached = minimum > 0 && probe.down.length === 0 ? fewestNaps(routed, most) : minimum;
    if (reached >= minimum) return undefined;
    const outcome =
      reason === "ok" ? `has attempts to ${counted(reached, "NAP")}, and not ${minimum}` : `is refused with ${reason}`;
    return { key: "minimum_naps", message: `${subject} ${outcome}`, example: exampleOf(probe) };
  }
}
