/** A change in words. */
import type { ChangeKind, ImpactSide } from "../../schemas/impact.js";
import { destinationOf } from "../routing/applications.js";
import { textOf } from "../util/json.js";
import { quote } from "../util/words.js";
import type { Context } from "./explorer.js";
import { conjunctionOf, describeNaps, napsIn, type Order } from "./order.js";
import { unionOf, type NumberClass } from "./sets/classes.js";
import { describeSet } from "./sets/describe.js";
import type { Space } from "./sets/states.js";
import type { Moment } from "./situations.js";
import { describeMinutes } from "./weekly-times.js";

const MOST_ATTEMPTS_SHOWN = 20;

const percent = (share: number) => Number((100 * share).toPrecision(3));

function fallbacksOf({ tiers }: Order): string {
  const names = tiers.map((tier, at) => {
    const { choices, tried, isFork } = tier;
    const naps = choices
      .map(({ attempt }) => destinationOf(attempt))
      .sort()
      .join(conjunctionOf(tier));
    if (at > 0) return isFork ? `${naps} together` : naps;
    return tried > 1 && !isFork ? `${tried - 1} more of ${naps}` : "";
  });
  return names.filter(Boolean).join(", then ") || "nothing";
}

function sharesOf({ tiers }: Order): string {
  const tied = tiers.filter(({ choices, isFork }) => choices.length > 1 && !isFork);
  const shares = tied.map(({ choices }) =>
    choices.map(({ attempt, share }) => `${destinationOf(attempt)} ${percent(share)}%`),
  );
  return shares.map((tier) => tier.sort().join(", ")).join("; then ");
}

function past({ reason, tiers }: Order): string {
  if (reason === "ok") return `went to ${describeNaps(tiers[0])}`;
  return reason === "no_route" ? "had no route" : `was refused with ${reason}`;
}

function present({ reason, tiers }: Order): string {
  if (reason === "ok") return `goes to ${describeNaps(tiers[0])}`;
  return reason === "no_route" ? "has no route" : `is refused with ${reason}`;
}

/** What happens to the calls. It names no route and no number, so that changes with the same words can merge. */
export function effectOf(kind: ChangeKind, before: Order, after: Order): string {
  if (kind === "share") return `was shared as ${sharesOf(before)}, and now as ${sharesOf(after)}`;
  if (kind === "redialled") return `still ${present(after)}, but is dialled differently`;
  if (
    kind !== "fallback" ||
    before.reason !== after.reason ||
    describeNaps(before.tiers[0]) !== describeNaps(after.tiers[0])
  )
    return `${past(before)}, and now ${present(after)}`;
  if (fallbacksOf(before) === fallbacksOf(after))
    return `still ${present(after)}, but a fallback is dialled differently`;
  return `still ${present(after)}, but fell back to ${fallbacksOf(before)}, and now to ${fallbacksOf(after)}`;
}

export function sideOf({ reason, tiers }: Order): ImpactSide {
  const attempts = tiers.flatMap(({ choices, isFork }, tier) =>
    choices.map(({ attempt, share }) => {
      const { route, call, forkGroup } = attempt;
      return {
        route: route.name,
        nap: destinationOf(attempt),
        called: call.called,
        calling: call.calling,
        tier,
        share: percent(share),
        ...(isFork && { fork_group: forkGroup }),
      };
    }),
  );
  const shown = attempts.slice(0, MOST_ATTEMPTS_SHOWN);
  const routes = shown.filter(({ tier }) => tier === 0).map(({ route }) => route);
  return { reason, naps: napsIn(tiers[0]), routes: routes.sort(), attempts: shown };
}

export function describeClasses(space: Space, classes: readonly NumberClass[]): string {
  return describeSet(space, unionOf(space, classes), classes[0]?.example ?? "");
}

function describeDates(moments: readonly Moment[], now: number): string {
  const date = (time: number) => new Date(time).toISOString().replace(/T00:00:00\.000Z|\.000(?=Z)/, "");
  const starts = new Set(moments.map(({ from }) => from));
  const ends = new Set(moments.map(({ until }) => until));
  const lasts = [...ends].filter((time) => !starts.has(time));
  const spans = [...starts]
    .filter((time) => !ends.has(time))
    .map((from, at) => {
      const until = lasts[at] ?? Infinity;
      return [from > now && `from ${date(from)}`, until < Infinity && `until ${date(until)}`].filter(Boolean).join(" ");
    });
  return spans.join(" and ");
}

/** What sets `some` apart from the rest of `all`. Empty if they are all. */
export function describeContexts(space: Space, some: readonly Context[], all: readonly Context[], now: number): string {
  if (some.length === all.length) return "";
  const distinct = <T>(read: (context: Context) => T) => [...new Set(some.map(read))];
  const moments = distinct((each) => each.moment);
  const axes: [read: (context: Context) => unknown, describe: () => string][] = [
    [
      (each) => each.asserted,
      () =>
        `asserting ${describeClasses(
          space,
          distinct((each) => each.asserted),
        )}`,
    ],
    [
      (each) => each.diverting,
      () =>
        `diverted by ${describeClasses(
          space,
          distinct((each) => each.diverting),
        )}`,
    ],
    [(each) => each.verification, () => `verified as ${distinct((each) => each.verification.name).join(" or ")}`],
    [(each) => each.moment.from, () => describeDates(moments, now)],
    [(each) => each.moment.minutes, () => describeMinutes(new Set(distinct((each) => each.moment.minutes).flat()))],
  ];
  let fitting = all;
  const conditions: string[] = [];
  for (const [read, describe] of axes) {
    const values = new Set(distinct(read));
    if (all.every((context) => values.has(read(context)))) continue;
    fitting = fitting.filter((context) => values.has(read(context)));
    conditions.push(describe());
  }
  if (fitting.length === some.length) return conditions.join(", ");
  const isByNumber = ({ asserted, diverting }: Context) => !asserted.hasEmpty || !diverting.hasEmpty;
  return some.every(isByNumber) ? "with some asserted or diverting numbers" : "in some cases, as in the example";
}

export function describeCall({ nap, called, calling }: Readonly<Record<string, unknown>>): string {
  return `a call from ${quote(textOf(nap))} to ${quote(textOf(called))}${calling ? ` by ${quote(textOf(calling))}` : ""}`;
}
