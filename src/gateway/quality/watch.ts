/** Judges one NAP by its recent calls. Times are monotonic. */
import { MOST_CALLS_JUDGED } from "../../../schemas/nap-quality.js";
import { describeBreach, FIGURES, isPast, thresholdsOf } from "../../routing/quality.js";
import type { Figure, Figures, QualitySettings, QualityState, QualityStatus } from "../../routing/quality.js";
import { milliseconds } from "../../util/duration.js";

export class QualityWatch {
  private readonly thresholds;
  private readonly window;
  private readonly retryAfter;
  private calls: { readonly at: number; readonly figures: Figures }[] = [];
  /** The figures that keep it poor, each with its breach in words. */
  private readonly breaches = new Map<Figure, string>();
  private lastPoorCall = 0;
  /** When it last got its place back. */
  private retriedAt = -Infinity;
  /** What it was poor for, until it has been judged afresh. */
  private retried: Map<Figure, string> | undefined;

  constructor(private readonly settings: QualitySettings) {
    this.thresholds = thresholdsOf(settings);
    this.window = milliseconds(settings.window);
    this.retryAfter = milliseconds(settings.retry_after);
  }

  /** A call that began at `began` has ended. */
  add(figures: Figures, began: number, now: number): void {
    this.catchUp(now);
    // A long call tells of the time that a retry has put behind it.
    if (began < this.retriedAt || FIGURES.every((figure) => figures[figure] === undefined)) return;
    if (this.calls.push({ at: now, figures }) > MOST_CALLS_JUDGED) this.calls.shift();
    const wasPoor = this.breaches.size > 0;
    this.judge();
    const isPoorCall = this.thresholds.some(({ figure, limit }) => isPast(figure, figures[figure], limit));
    if (isPoorCall || !wasPoor) this.lastPoorCall = now;
  }

  status(now: number): QualityStatus {
    this.catchUp(now);
    return {
      state: this.state,
      call_cnt: this.calls.length,
      loss_percent: this.meanOf("loss_percent", 1),
      round_trip_ms: this.meanOf("round_trip_ms", 1),
      mos: this.meanOf("mos", 1),
      problem: [...(this.retried ?? this.breaches).values()].join(", and ") || undefined,
    };
  }

  private get state(): QualityState {
    if (this.breaches.size > 0) return "poor";
    if (this.retried) return "retrying";
    return this.thresholds.some(({ figure }) => this.canJudge(figure)) ? "good" : "unknown";
  }

  private judge(): void {
    const { breaches, retried } = this;
    for (const { figure, limit, recovery } of this.thresholds) {
      const mean = this.meanOf(figure, this.settings.minimum_calls);
      if (mean === undefined) continue;
      if (isPast(figure, mean, limit)) breaches.set(figure, describeBreach(figure, mean, limit));
      else if (breaches.has(figure) && isPast(figure, mean, recovery))
        breaches.set(figure, `${describeBreach(figure, mean, recovery)}, which it must reach to recover`);
      else breaches.delete(figure);
    }
    if (retried && (breaches.size > 0 || [...retried.keys()].every((figure) => this.canJudge(figure))))
      this.retried = undefined;
  }

  /** Does what time alone does, so that no timer is needed. */
  private catchUp(now: number): void {
    if (this.breaches.size > 0 && now >= this.lastPoorCall + this.retryAfter) {
      this.retriedAt = this.lastPoorCall + this.retryAfter;
      this.retried = new Map(this.breaches);
      this.breaches.clear();
      this.calls = [];
    }
    if (now >= this.retriedAt + this.window) this.retried = undefined;
    while (this.calls[0] && this.calls[0].at <= now - this.window) this.calls.shift();
  }

  private canJudge(figure: Figure): boolean {
    return this.meanOf(figure, this.settings.minimum_calls) !== undefined;
  }

  private meanOf(figure: Figure, fewestCalls: number): number | undefined {
    let count = 0;
    let total = 0;
    for (const { figures } of this.calls) {
      const value = figures[figure];
      if (value === undefined) continue;
      count++;
      total += value;
    }
    return count < fewestCalls ? undefined : Math.round((100 * total) / count) / 100;
  }
}
