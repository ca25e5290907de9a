import { monitorEventLoopDelay } from "node:perf_hooks";

const RESOLUTION_MILLISECONDS = 20;
/** Readings closer together than this share a period, so that one reader cannot hide a stall from another. */
const PERIOD_MILLISECONDS = 30_000;

/** How late this thread's event loop runs. It costs nothing until the first reading. */
export class LoopDelay {
  private histogram: ReturnType<typeof monitorEventLoopDelay> | undefined;
  private since = 0;
  private before = 0;

  /** The longest delay in this period and the last, in seconds. */
  read(): number {
    const histogram = (this.histogram ??= monitorEventLoopDelay({ resolution: RESOLUTION_MILLISECONDS }));
    histogram.enable();
    // What it measures includes the wait between its samples.
    const current = Math.max(0, histogram.max / 1e6 - RESOLUTION_MILLISECONDS) / 1000;
    const longest = Math.max(current, this.before);
    if (performance.now() - this.since > PERIOD_MILLISECONDS) {
      histogram.reset();
      this.since = performance.now();
      this.before = current;
    }
    return longest;
  }

  stop(): void {
    this.histogram?.disable();
  }
}
