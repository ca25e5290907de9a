/** What besides its numbers can decide a call's route: its time, and its STIR/SHAKEN result. */
import { ATTESTATIONS } from "../../schemas/stir-shaken.js";
import { COST_BAND, hourOf, inBand } from "../routing/scripts.js";
import type { Plan } from "../runtime/plan.js";
import type { JsonObject } from "../util/json.js";
import { memoize, obtain } from "../util/maps.js";
import { comparesCosts, mayRun } from "./side.js";

const QUARTER = 15 * 60_000;
/** Two days have every hour, even where the clocks go forward. */
const QUARTERS_TRIED = 49 * 4;
const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

/** A time that stands for all those with the same rates. */
export interface Moment {
  readonly time: number;
  /** The span in which no deck changes. */
  readonly from: number;
  readonly until: number;
  /** Those with the same cost columns. */
  readonly hours: readonly number[];
}

export interface Verification {
  readonly name: string;
  readonly params: JsonObject;
}

const bandsOf = memoize(({ routing: { routes, routeDefaults, naps } }: Plan) => {
  const columns = new Set([routeDefaults, ...naps.map((nap) => nap.columns)].flatMap(Object.keys));
  for (const route of routes) for (const column in route.custom_attributes) columns.add(column);
  return [...columns].flatMap((column) => {
    const [, from, to] = COST_BAND.exec(column) ?? [];
    return from === undefined ? [] : [{ from: Number(from), to: Number(to) }];
  });
});

export const costBands = (plans: readonly Plan[]): { from: number; to: number }[] => plans.flatMap(bandsOf);

export class Calendar {
  private readonly bands;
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
    if (this.bands.length === 0) return [{ time: from, from, until, hours: HOURS }];
    const bandsAt = (hour = 0) => this.bands.map((band) => Number(inBand(hour, band.from, band.to))).join("");
    const moments = new Map<string, Moment>();
    for (let quarter = 0; quarter < QUARTERS_TRIED; quarter++) {
      const time = Math.max(from, (Math.floor(from / QUARTER) + quarter) * QUARTER);
      if (time >= until) break;
      const keys = this.plans.map((plan) => bandsAt(hourOf(time, plan.routing.settings.time_zone)));
      const hours = HOURS.filter((hour) => bandsAt(hour) === keys.at(-1));
      obtain(moments, keys.join(), () => ({ time, from, until, hours }));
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
