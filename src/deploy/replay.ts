/** Routes the same calls by two plans, and reports where they differ. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { destinationOf } from "../routing/applications.js";
import { isFork } from "../routing/fork-groups.js";
import { averageCall } from "../routing/rates.js";
import type { Decision, NapStatuses, Router } from "../routing/types.js";
import type { RecentCall } from "../runtime/recent-calls.js";
import type { Eventually } from "../util/async.js";
import { obtain } from "../util/maps.js";
import { seededRandom } from "../util/random.js";
import type { Compiled } from "./compile.js";
import { Fallbacks, type FallbackReport } from "./impact/fallbacks.js";
import { Totals, type Total } from "./rate-decks/totals.js";
import { assumedStatus, decideOffline } from "./simulate.js";
import type { Validator } from "./validator.js";

const BATCH = 200;
const MOST_GROUPS = 1000;
const MOST_EXAMPLES = 3;

/** Where a call goes first. With tied routes there are several, and all count. */
type Destination = { readonly reason: string; readonly naps: string[]; readonly routes: string[] };
type Numbers = { readonly called: string; readonly calling: string };

export type ReplayChange = {
  /** moved: to other NAPs, or into or out of a fork. redialled: the same NAPs get other numbers. refused: for another reason than before. */
  readonly kind: "moved" | "redialled" | "lost" | "gained" | "refused";
  readonly before: Destination;
  readonly after: Destination;
  count: number;
  readonly examples: ({ readonly nap: string; readonly before: Numbers[]; readonly after: Numbers[] } & Numbers)[];
};

export type Replay = {
  readonly replayed: number;
  readonly changed: number;
  readonly changes: ReplayChange[];
  /** Present if some calls keep their first choice, and not their later attempts. They do not count as changed. */
  readonly fallbacks?: FallbackReport;
  /** Of each call's first attempt. Present if either plan has rate decks, all in one currency. */
  readonly cost?: Total;
  readonly price?: Total;
};

const leaders = ({ attempts }: Decision) => attempts.filter((attempt) => attempt.tier === attempts[0]?.tier);
const distinct = (items: string[]) => (items.length > 1 ? [...new Set(items)].sort() : items);
const napsOf = (decision: Decision) => distinct(leaders(decision).map(destinationOf));
const dialled = (decision: Decision) =>
  distinct(leaders(decision).map((each) => `${destinationOf(each)}\n${each.call.called}\n${each.call.calling}`)).join(
    "\n",
  );

function kindOf(before: Decision, after: Decision): ReplayChange["kind"] | undefined {
  if (before.reason !== after.reason) {
    if (before.reason === "ok") return "lost";
    return after.reason === "ok" ? "gained" : "refused";
  }
  if (isFork(leaders(before)) !== isFork(leaders(after))) return "moved";
  if (dialled(before) === dialled(after)) return undefined;
  return napsOf(before).join("\n") === napsOf(after).join("\n") ? "redialled" : "moved";
}

const firstChoiceOf = (decision: Decision): Destination => ({
  reason: decision.reason,
  naps: napsOf(decision),
  routes: distinct(leaders(decision).map(({ route }) => route.name)),
});
const numbersOf = (decision: Decision) =>
  leaders(decision).map(({ call: { called, calling } }) => ({ called, calling }));

class Report {
  replayed = 0;
  changed = 0;
  readonly groups = new Map<string, ReplayChange>();

  constructor(
    readonly totals: Readonly<Record<"cost" | "price", Totals>> | undefined,
    readonly fallbacks: Fallbacks,
  ) {}

  add([, call]: RecentCall, before: Decision, after: Decision): void {
    this.replayed++;
    this.totals?.cost.add(before.attempts[0]?.cost, after.attempts[0]?.cost);
    this.totals?.price.add(before.attempts[0]?.price, after.attempts[0]?.price);
    const kind = kindOf(before, after);
    if (!kind) return this.fallbacks.add(call, before, after);
    this.changed++;
    let sides = { before: firstChoiceOf(before), after: firstChoiceOf(after) };
    if (this.groups.size >= MOST_GROUPS && !this.groups.has(JSON.stringify([kind, sides]))) {
      // Past the bound, calls are grouped by kind and reason alone.
      sides = { before: { ...sides.before, naps: [], routes: [] }, after: { ...sides.after, naps: [], routes: [] } };
    }
    const group = obtain(this.groups, JSON.stringify([kind, sides]), () => ({
      kind,
      ...sides,
      count: 0,
      examples: [],
    }));
    group.count++;
    const { nap, called, calling } = call;
    if (group.examples.length < MOST_EXAMPLES && !group.examples.some((example) => example.called === called)) {
      group.examples.push({ nap, called, calling, before: numbersOf(before), after: numbersOf(after) });
    }
  }
}

type Decider = (call: RecentCall) => Eventually<Decision>;

function decider({ plan }: Compiled, router: Router): Decider {
  const naps: NapStatuses = assumedStatus(plan);
  // Both plans draw the same numbers for a call, so that a script's own luck is no change either.
  return ([time, call, params]) =>
    decideOffline(plan, router, { call, params, time, naps, random: seededRandom(time) });
}

async function compare(calls: Iterable<RecentCall>, before: Decider, after: Decider, report: Report): Promise<Replay> {
  let pending: Promise<void>[] = [];
  let count = 0;
  for (const call of calls) {
    const old = before(call);
    const now = after(call);
    if (old instanceof Promise || now instanceof Promise)
      pending.push(Promise.all([old, now]).then((both) => report.add(call, ...both)));
    else report.add(call, old, now);
    if (++count % BATCH !== 0) continue;
    await Promise.all([...pending, nextTurn()]);
    pending = [];
  }
  await Promise.all(pending);
  return {
    replayed: report.replayed,
    changed: report.changed,
    changes: [...report.groups.values()].sort((a, b) => b.count - a.count),
    ...(report.fallbacks.changed > 0 && { fallbacks: report.fallbacks.report() }),
    ...(report.totals && { cost: report.totals.cost.total(), price: report.totals.price.total() }),
  };
}

export function replay(
  validator: Validator,
  active: Compiled,
  candidate: Compiled,
  calls: Iterable<RecentCall>,
): Promise<Replay> {
  const length = averageCall(candidate.plan.routing.settings);
  const hasDecks = active.plan.routing.decks ?? candidate.plan.routing.decks;
  const report = new Report(
    hasDecks && { cost: new Totals(length), price: new Totals(length) },
    new Fallbacks(active.plan, candidate.plan),
  );
  return validator.withRouter(active, (old) =>
    validator.withRouter(candidate, (now) => compare(calls, decider(active, old), decider(candidate, now), report)),
  );
}
