/** Both sides of a canary, call by call. */
import { obtain } from "../../util/maps.js";
import { counted } from "../../util/words.js";
import type { Direction } from "../traffic.js";
import { ALL_NAPS, count, newTally } from "./figures.js";
import type { CanaryFigures, CanaryVerdict, Result, Series, Tally } from "./figures.js";
import { FEWEST_CALLS, findWorse, findWorseAtEnd } from "./judge.js";

export type CanarySide = "canary" | "baseline";

/** A call that has no result after this long counts as unanswered, so that it holds up no others. */
const LONGEST_WAIT_MILLISECONDS = 60_000;

/** One leg, from its INVITE on. */
export interface Observation {
  readonly startedAt: number;
  readonly samples: readonly Sample[];
  /** The tallies that have it so far. */
  readonly tallies: Tally[];
  result?: Result;
  setup?: number;
  isShort?: boolean;
  /** It is not to be counted. */
  isWithdrawn?: boolean;
}

interface Waiting {
  readonly observation: Observation;
  next?: Waiting;
}

/**
 * One side of a series. Calls are counted in the order that they began: failures end sooner than answers come, so in
 * the order that they end, any plan would seem to begin by failing.
 */
class Sample {
  private first: Waiting | undefined;
  private last: Waiting | undefined;

  constructor(
    readonly series: Series,
    readonly side: CanarySide,
  ) {}

  get waitsSince(): number {
    return this.first?.observation.startedAt ?? Infinity;
  }

  add(observation: Observation): void {
    const waiting = { observation };
    if (this.first && this.last) this.last.next = waiting;
    else this.first = waiting;
    this.last = waiting;
  }

  /** Returns whether the earliest call could be counted. */
  countNext(now: number): boolean {
    while (this.first?.observation.isWithdrawn) this.first = this.first.next;
    const observation = this.first?.observation;
    if (!observation || (!observation.result && now - observation.startedAt < LONGEST_WAIT_MILLISECONDS)) return false;
    this.first = this.first?.next;
    const tally = this.series[this.side];
    count(tally, observation.result ?? "unanswered", observation.setup);
    if (observation.result === "answered") observation.tallies.push(tally);
    if (observation.isShort) tally.short++;
    return true;
  }
}

type Samples = Readonly<Record<CanarySide, Sample>>;

const samplesOf = (series: Series): Samples => ({
  canary: new Sample(series, "canary"),
  baseline: new Sample(series, "baseline"),
});

/** Times are monotonic. */
export class Comparison {
  /** It is final. */
  verdict: CanaryVerdict | undefined;
  private readonly samples = { incoming: new Map<string, Samples>(), outgoing: new Map<string, Samples>() };
  private endedAt: number | undefined;

  /** `earlier` is what was counted before a restart, or the baseline of the time before. */
  constructor(earlier?: CanaryFigures) {
    this.verdict = earlier?.verdict;
    for (const series of earlier?.series ?? []) this.samples[series.direction].set(series.nap, samplesOf(series));
  }

  begin(side: CanarySide, nap: string, direction: Direction, now: number): Observation {
    const naps = direction === "incoming" ? [nap, ALL_NAPS] : [nap];
    const samples = naps.map((name) => this.samplesFor(name, direction)[side]);
    const observation = { startedAt: now, samples, tallies: [] };
    if (!this.verdict) for (const sample of samples) sample.add(observation);
    return observation;
  }

  settle(observation: Observation, result: Result, setup: number | undefined, now: number): void {
    observation.result = result;
    observation.setup = setup;
    for (const sample of observation.samples) this.advance(sample, now);
  }

  withdraw(observation: Observation, now: number): void {
    observation.isWithdrawn = true;
    for (const sample of observation.samples) this.advance(sample, now);
  }

  /** The answered leg has ended very soon. */
  markShort(observation: Observation): void {
    if (this.verdict) return;
    observation.isShort = true;
    for (const tally of observation.tallies) tally.short++;
  }

  condemn(reason: string | undefined): void {
    if (reason !== undefined) this.verdict ??= { outcome: "worse", reason };
  }

  /** Once the time `isOver`, there is a verdict as soon as the canary's calls from before then have their results. */
  review(now: number, isOver: boolean): CanaryFigures {
    const all = [...this.samples.incoming.values(), ...this.samples.outgoing.values()];
    for (const { canary, baseline } of all) {
      this.advance(baseline, now);
      this.advance(canary, now);
      this.judge(canary.series);
    }
    if (isOver) this.endedAt ??= now;
    const { endedAt } = this;
    if (endedAt !== undefined && all.every(({ canary }) => canary.waitsSince > endedAt))
      this.verdict ??= this.conclude();
    return { version: 1, series: all.map(({ canary }) => canary.series), verdict: this.verdict };
  }

  private samplesFor(nap: string, direction: Direction): Samples {
    return obtain(this.samples[direction], nap, () =>
      samplesOf({ nap, direction, canary: newTally(), baseline: newTally() }),
    );
  }

  private advance(sample: Sample, now: number): void {
    while (!this.verdict && sample.countNext(now)) if (sample.side === "canary") this.judge(sample.series);
  }

  private judge(series: Series): void {
    this.condemn(findWorse(series, this.samples.incoming.size + this.samples.outgoing.size));
  }

  private conclude(): CanaryVerdict {
    const all = this.samplesFor(ALL_NAPS, "incoming").canary.series;
    const worse = findWorseAtEnd(all);
    if (worse !== undefined) return { outcome: "worse", reason: worse };
    const sizes = `${counted(all.canary.calls, "call")} with the change and ${all.baseline.calls} without`;
    if (Math.min(all.canary.calls, all.baseline.calls) >= FEWEST_CALLS)
      return { outcome: "no_worse", reason: `it was not significantly worse in ${sizes}` };
    const reason = `there were too few calls to judge it: ${sizes}, where each side needs ${FEWEST_CALLS}`;
    return { outcome: "too_few_calls", reason };
  }
}
