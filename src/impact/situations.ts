/** What besides its numbers can decide a call's route: its time, and its STIR/SHAKEN result. */
import { ATTESTATIONS } from "../../schemas/stir-shaken.js";
import { bandOf, inBand, minuteOfWeek, WEEK_MINUTES, type CostBand } from "../routing/cost-bands.js";
import type { Plan } from "../runtime/plan.js";
import type { JsonObject } from "../util/json.js";
import { memoize, obtain } from "../util/maps.js";
import { comparesCosts, mayRun } from "./side.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const WHOLE_WEEK = Array.from({ length: WEEK_MINUTES }, (_, minute) => minute);

/** A time that stands for all those with the same rates. */
export interface Moment {
  readonly time: number;
  /** The span in which no deck changes. */
  readonly from: number;
  readonly until: number;
  /** Those of the week with the same cost columns. Moments that have the same share one list. */
  readonly minutes: readonly number[];
}

export interface Verification {
  readonly name: string;
  readonly params: JsonObject;
}

const bandsOf = memoize(({ routing: { routes, routeDefaults, naps } }: Plan) => {
  const columns = new Set([routeDefaults, ...naps.map((nap) => nap.columns)].flatMap(Object.keys));
  for (const route of routes) for (const column in route.custom_attributes) columns.add(column);
  return [...columns].flatMap((column) => bandOf(column) ?? []);
});

export const costBands = (plans: readonly Plan[]): CostBand[] => plans.flatMap(bandsOf);

/** For each minute of the week, all those that are in the same bands. */
function alikeMinutes(bands: readonly CostBand[]): (readonly number[])[] {
  const lists = new Map<string, number[]>();
  return WHOLE_WEEK.map((minute) => {
    const alike = obtain(lists, bands.map((band) => Number(inBand(minute, band))).join(""), () => []);
    alike.push(minute);
    return alike;
  });
}

export class Calendar {
  private readonly bands;
  private alike: (readonly number[])[] | undefined;
  private readonly spans = new Map<string, Moment[]>();

  constructor(
    private readonly plans: readonly Plan[],
    readonly now: number,
  ) {
    this.bands = comparesCosts(plans) ? costBands(plans) : [];
  }

  /** From now on, given the times at which a rate changes. */
  moments(changes: readonly number[]): Moment[] {
    const starts = [this.now, ...new Set(changes.filter((time) => time > this.now && time < Infinity))];
    return starts
      .sort((a, b) => a - b)
      .flatMap((from, at) => {
        const until = starts[at + 1] ?? Infinity;
        return obtain(this.spans, `${from} ${until}`, () => this.within(from, until));
      });
  }

  private within(from: number, until: number): Moment[] {
    const { bands } = this;
    if (bands.length === 0) return [{ time: from, from, until, minutes: WHOLE_WEEK }];
    const alike = (this.alike ??= alikeMinutes(bands));
    const step = bands.every((band) => band.from % 15 === 0 && band.to % 15 === 0) ? 15 * MINUTE : MINUTE;
    // Two days or weeks have each of their minutes, even where the clocks go forward.
    const period = bands.every(({ days }) => days.length === 7) ? 24 * HOUR : 7 * 24 * HOUR;
    const end = Math.min(until, from + 2 * period + HOUR);
    const moments = new Map<string, Moment>();
    for (let time = from; time < end; time = (Math.floor(time / step) + 1) * step) {
      const lists = this.plans.map((plan) => alike[minuteOfWeek(time, plan.routing.settings.time_zone)] ?? []);
      const key = lists.map(([first]) => first).join();
      if (!moments.has(key)) moments.set(key, { time, from, until, minutes: lists.at(-1) ?? [] });
    }
    return [...moments.values()];
  }
}

const UNSIGNED: Verification = { name: "unsigned", params: {} };
const VERIFICATIONS: readonly Verification[] = [
  UNSIGNED,
  { name: "failed", params: { stir_result: "failed" } },
  ...ATTESTATIONS.map((name) => ({ name, params: { stir_result: "passed", stir_attestation: name } })),
];

/** The results that a call from this NAP can have. */
export function verificationsOf(plans: readonly Plan[], name: string): readonly Verification[] {
  const settings = plans.flatMap((plan) => plan.naps.find((nap) => nap.name === name)?.stir_shaken ?? []);
  const verifying = settings.filter(({ verify }) => verify);
  const matters = mayRun(plans, "stir_shaken") || verifying.some(({ refuse }) => refuse !== "none");
  return verifying.length > 0 && matters ? VERIFICATIONS : [UNSIGNED];
}
