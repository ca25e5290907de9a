/** A NAP's quality figures, and its thresholds for them. The live gateway and simulations judge by the same rules. */
import type { Nap } from "../../schemas/nap.js";
import { milliseconds } from "../util/duration.js";
import type { JsonObject } from "../util/json.js";

export type QualitySettings = Nap["quality"];

export const FIGURES = ["loss_percent", "round_trip_ms", "mos"] as const;
export type Figure = (typeof FIGURES)[number];
/** What was not measured is absent. */
export type Figures = Partial<Record<Figure, number>>;

/** retrying: it was poor, has its place back, and has not had enough calls since. */
export const QUALITY_STATES = ["unknown", "good", "poor", "retrying"] as const;
export type QualityState = (typeof QUALITY_STATES)[number];

export type QualityStatus = Figures & {
  readonly state: QualityState;
  readonly call_cnt: number;
  /** Why it is poor, or last was. */
  readonly problem?: string;
};

/** No call scores higher. */
const BEST_MOS = 4.4;

export interface Threshold {
  readonly figure: Figure;
  readonly limit: number;
  /** What a poor figure has to reach to be good again. */
  readonly recovery: number;
}

export function thresholdsOf(settings: QualitySettings): Threshold[] {
  const towards = (best: number, figure: Figure, limit: number): Threshold => {
    const recovery = limit + ((best - limit) * settings.hysteresis_percent) / 100;
    return { figure, limit, recovery: Number(recovery.toFixed(2)) };
  };
  return [
    towards(0, "loss_percent", settings.maximum_loss_percent),
    towards(0, "round_trip_ms", milliseconds(settings.maximum_round_trip)),
    towards(BEST_MOS, "mos", settings.minimum_mos),
  ].filter(({ limit }) => limit > 0);
}

export const isWatched = ({ quality }: Nap): boolean =>
  quality.test_call.called !== "" || thresholdsOf(quality).length > 0;

export function isPast(figure: Figure, value: number | undefined, limit: number): boolean {
  if (value === undefined) return false;
  return figure === "mos" ? value < limit : value > limit;
}

export function describeBreach(figure: Figure, value: number | undefined, limit: number): string {
  if (figure === "mos") return `its MOS is ${value}, below ${limit}`;
  if (figure === "loss_percent") return `its packet loss is ${value}%, above ${limit}%`;
  return `its round-trip delay is ${value} ms, above ${limit} ms`;
}

/** Under the flat names that scripts and filters use. */
export function qualityFields(status: QualityStatus): JsonObject {
  const known = Object.entries(status).filter(([, value]) => value !== undefined);
  return Object.fromEntries(known.map(([key, value]) => [`quality_${key}`, value]));
}

/** For a simulation: the state that follows from the figures in `given`, were they over enough calls. */
export function assumedQuality(nap: Nap, given: JsonObject): JsonObject {
  if (!isWatched(nap)) return {};
  const judged = thresholdsOf(nap.quality)
    .map(({ figure, limit }) => ({ figure, limit, value: Number(given[`quality_${figure}`] ?? NaN) }))
    .filter(({ value }) => !Number.isNaN(value));
  if (judged.length === 0) return qualityFields({ state: "unknown", call_cnt: 0 });
  const problem = judged
    .filter(({ figure, value, limit }) => isPast(figure, value, limit))
    .map(({ figure, value, limit }) => describeBreach(figure, value, limit))
    .join(", and ");
  const calls = nap.quality.minimum_calls;
  return qualityFields({ state: problem ? "poor" : "good", call_cnt: calls, problem: problem || undefined });
}
