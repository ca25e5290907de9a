import type { JsonObject } from "./json.js";

/** Counts samples by the first of `bounds` that they do not exceed. */
export class Histogram {
  private readonly counts: number[];
  private count = 0;
  private sum = 0;

  constructor(private readonly bounds: readonly number[]) {
    this.counts = bounds.map(() => 0);
  }

  add(value: number): void {
    this.count++;
    this.sum += value;
    const at = this.bounds.findIndex((bound) => value <= bound);
    if (at >= 0) this.counts[at] = (this.counts[at] ?? 0) + 1;
  }

  /** Each bucket includes those below it, as Prometheus wants. */
  summary(): JsonObject {
    let below = 0;
    const buckets = this.bounds.map((bound, at) => {
      below += this.counts[at] ?? 0;
      return { bound, count: below };
    });
    return { buckets, count: this.count, sum: this.sum };
  }
}
