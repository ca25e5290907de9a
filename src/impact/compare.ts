/** What two configurations do differently, over every possible call. */
import type { Impact } from "../../schemas/impact.js";
import type { Route } from "../../schemas/route.js";
import { requestedUser } from "../routing/filters/standard.js";
import type { Plan } from "../runtime/plan.js";
import type { RecentCall } from "../runtime/recent-calls.js";
import { inSlices } from "../util/async.js";
import { objectOf } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { counted, quote } from "../util/words.js";
import { Edits } from "./edits.js";
import { Explorer, trialsOf, type Cell, type Trial } from "./explorer.js";
import { Findings, worstFirst, type Covering, type Difference } from "./findings.js";
import { hasForkGroups, hasWideFork, MOST_FORKED_NAPS, outagesOf } from "./forks.js";
import { isKnownColumn, ROUTE_ROLES } from "./known.js";
import { identityOf, kindOf, orderOf } from "./order.js";
import { allSteps, columnOf, keyOf, napsOf, NUMBERS, type NumberName, type Steps } from "./remaps.js";
import type { NumberClass } from "./sets/classes.js";
import type { NumberSet } from "./sets/states.js";
import { stepsOf, type Budget, type Routed, type Side } from "./side.js";
import { sourceChanges } from "./sources.js";

const MOST_CHANGES = 1000;
const NO_ROUTE: Routed = { reason: "no_route", attempts: [] };
const OPAQUE_ATTRIBUTES = Object.keys(ROUTE_ROLES).filter((key) => ROUTE_ROLES[key] === "opaque");

/** What a route does to a call besides choosing its NAP and numbers: its profiles, and columns such as tones. */
function treatmentOf(plan: Plan, route: Route): string[] {
  const columns = Object.keys({ ...plan.routing.routeDefaults, ...route.custom_attributes }).filter(
    (name) => !isKnownColumn(name),
  );
  const values = [
    ...OPAQUE_ATTRIBUTES.map((key) => [key, objectOf(route)[key]] as const),
    ...columns.map((name) => [name, columnOf(plan, route, name)] as const),
  ];
  return values.flatMap(([key, value]) => (value ? [`${key} ${JSON.stringify(value)}`] : [])).sort();
}

const outgoingNaps = (routed: readonly Routed[]) =>
  [...new Set(routed.flatMap(({ attempts }) => attempts.map(({ call }) => call.nap)))].sort();

export class Comparison {
  readonly explorer: Explorer;
  private readonly before: Plan;
  private readonly after: Plan;
  private readonly findings: Findings;
  /** Of each change but those of a source. */
  readonly coverings: Covering[] = [];

  constructor(
    before: Side,
    after: Side,
    private readonly budget: Budget,
    private readonly now: number,
  ) {
    this.before = before.plan;
    this.after = after.plan;
    this.explorer = new Explorer([before, after], budget, now);
    this.findings = new Findings(this.explorer.observer.space, now);
  }

  async run(): Promise<Impact> {
    const { explorer, findings, before, after } = this;
    const { doubts } = explorer;
    await explorer.within(() => this.explore());
    explorer.observer.space.grant(this.budget.states);
    await explorer.within(() => inSlices(findings.changes(MOST_CHANGES), (each) => this.coverings.push(each)));
    if (findings.size > MOST_CHANGES)
      doubts.add([], `${counted(findings.size - MOST_CHANGES, "more change")} left out`);
    const changes = this.coverings.map(({ change }) => change);
    // What was found is of the numbers that such rules leave.
    for (const nap of new Set(changes.map((change) => change.nap))) doubts.addHeaderRules(nap, "incoming_header_rules");
    doubts.addChanges(before, after);
    const unproven = doubts.list();
    return {
      complete: unproven.length === 0,
      unproven,
      changes: [...changes, ...sourceChanges(before, after)].sort(worstFirst),
    };
  }

  /** Gives each change of `impact` its number of these calls. */
  async count(impact: Impact, calls: () => Iterable<RecentCall>): Promise<void> {
    if (impact.changes.length === 0) return;
    const byNap = new Map<string, Covering[]>();
    const sources = impact.changes
      .filter(({ kind }) => kind === "source")
      .map((change) => ({ change, covers: () => true }));
    for (const covering of [...this.coverings, ...sources]) obtain(byNap, covering.change.nap, () => []).push(covering);
    for (const change of impact.changes) change.recent_calls = 0;
    const readsUri = stepsOf(this.after).includes("ruri");
    this.explorer.observer.space.grant(Infinity);
    await inSlices(calls(), ([, call]) => {
      const numbers = { called: (readsUri && requestedUser(call)) || call.called, calling: call.calling };
      for (const { change, covers } of byNap.get(call.nap) ?? [])
        if (covers(numbers)) change.recent_calls = (change.recent_calls ?? 0) + 1;
    });
    impact.changes.sort(worstFirst);
  }

  private async explore(): Promise<void> {
    const { explorer, before, after } = this;
    const edits = new Edits(explorer.observer, before, after, this.now);
    for (const nap of edits.naps) {
      if (![before, after].some((plan) => napsOf(plan).get(nap)?.isUsable)) continue;
      await explorer.explore({
        nap,
        focus: explorer.shouldTryAll ? edits.everything : edits.focusOf(nap),
        splits: (routed) => this.agreements(nap, routed),
        visit: (called, cells) => this.visit(called, cells),
      });
    }
  }

  /** For each two attempts to one NAP, the numbers that they send alike. */
  private *agreements(
    nap: string,
    [old = NO_ROUTE, now = NO_ROUTE]: readonly Routed[],
  ): Generator<[NumberName, NumberSet]> {
    const { observer, doubts } = this.explorer;
    for (const number of NUMBERS) {
      const waysOf = (plan: Plan, { attempts }: Routed) => {
        const ways = new Map<string, Map<string, { steps: Steps; route: Route }>>();
        for (const { route } of attempts) {
          const steps = allSteps(plan, nap, route, number);
          obtain(ways, route.remapped_nap, () => new Map()).set(keyOf(steps), { steps, route });
        }
        return ways;
      };
      const earlier = waysOf(this.before, old);
      for (const [target, ways] of waysOf(this.after, now)) {
        for (const { steps, route } of ways.values()) {
          for (const other of earlier.get(target)?.values() ?? []) {
            const set = observer.remaps.agreement(other.steps, steps);
            if (set) yield [number, set];
            else
              doubts.add(
                ["routes", route.name],
                `It is not known for which calls ${quote(route.name)} sends the same ${number} as before`,
              );
          }
        }
      }
    }
  }

  private async visit(called: NumberClass, cells: readonly Cell[]): Promise<boolean> {
    const differences = new Map<Cell, Difference>();
    for (const cell of cells) {
      let difference: Difference | undefined;
      for (const trial of trialsOf(cell))
        difference ??= this.differenceIn(trial) ?? (await this.hiddenDifference(trial));
      if (difference) differences.set(cell, difference);
      else for (const trial of trialsOf(cell)) this.doubtTreatment(trial);
    }
    if (differences.size > 0) this.findings.add(called, cells, differences);
    return false;
  }

  private differenceIn({ probe, routed: [old = NO_ROUTE, now = NO_ROUTE] }: Trial): Difference | undefined {
    const before = orderOf(old, this.before.routing.settings.maximum_attempts);
    const after = orderOf(now, this.after.routing.settings.maximum_attempts);
    const kind = kindOf(before, after);
    if (!kind || probe.down.length === 0) return kind && { kind, probe, before, after };
    return kind === "refused" ? undefined : { kind: kind === "share" ? kind : "fallback", probe, before, after };
  }

  /** Routes past maximum_attempts are tried when others are down. If any outage shows them, one that leaves two does. */
  private async hiddenDifference({ probe, routed }: Trial): Promise<Difference | undefined> {
    const [old = NO_ROUTE, now = NO_ROUTE] = routed;
    if (routed.some(hasForkGroups)) return this.forkDifference({ probe, routed });
    const most = Math.min(...[this.before, this.after].map((plan) => plan.routing.settings.maximum_attempts));
    if (old.attempts.length <= most && now.attempts.length <= most) return undefined;
    if (!kindOf(orderOf(old, Infinity), orderOf(now, Infinity))) return undefined;
    const naps = outgoingNaps(routed);
    for (const [at, first] of naps.entries()) {
      for (const second of naps.slice(at)) {
        const down = [...probe.down, ...naps.filter((nap) => nap !== first && nap !== second)];
        const difference = this.differenceIn(await this.explorer.try({ ...probe, down }));
        if (difference) return difference;
      }
    }
    return undefined;
  }

  /** A group rings in the place of its first route that is up, so any outage may bring out a difference. */
  private async forkDifference({ probe, routed }: Trial): Promise<Difference | undefined> {
    const { explorer } = this;
    const naps = outgoingNaps(routed);
    const [old, now] = routed.map(({ attempts }) => attempts[0]?.route);
    const doubt = (message: string) => explorer.doubts.add(["routes", now?.name ?? ""], message);
    if (naps.length > MOST_FORKED_NAPS || routed.some(hasWideFork)) {
      doubt(`The fork groups of calls from ${quote(probe.call.nap)} have too many NAPs or routes to be analysed`);
      return undefined;
    }
    // What the caller hears before dialling is up to the first route of a group.
    if (old && now && treatmentOf(this.before, old).join() !== treatmentOf(this.after, now).join())
      doubt(`The first route is now ${quote(now.name)}, with other profiles or columns, which is not analysed`);
    for (const outage of outagesOf(naps)) {
      const difference = this.differenceIn(await explorer.try({ ...probe, down: [...probe.down, ...outage] }));
      if (difference) return difference;
    }
    return undefined;
  }

  private doubtTreatment({ routed: [old = NO_ROUTE, now = NO_ROUTE] }: Trial): void {
    const listed = (plan: Plan, { attempts }: Routed) =>
      attempts.map(({ route, call }) => ({ route, call, treatment: treatmentOf(plan, route).join(", ") }));
    const earlier = listed(this.before, old);
    const later = listed(this.after, now);
    for (const { route, call, treatment } of later) {
      const other = earlier.find((each) => each.treatment !== treatment && identityOf(each.call) === identityOf(call));
      // Twins with two treatments on both sides are no change.
      const isKept = (each: (typeof later)[number]) =>
        each.route.name === other?.route.name && each.treatment === other.treatment;
      if (
        !other ||
        (later.some(isKept) && earlier.some((each) => each.route.name === route.name && each.treatment === treatment))
      )
        continue;
      const change = `${other.treatment || "the defaults"} to ${treatment || "the defaults"}`;
      this.explorer.doubts.add(
        ["routes", route.name],
        `Calls by ${quote(route.name)} go from ${change}, which is not analysed`,
      );
    }
  }
}
