import type { Clock } from "../util/clock.js";
import { messageOf } from "../util/failure.js";

const LONGEST_RETRY = 60_000;

/** Work that comes round again, one run at a time. After failures it waits longer, but at most a minute. */
export class Chore {
  /** Why it failed the last time, if it did. */
  problem: string | undefined;
  private due: number;
  private failures = 0;
  private running: Promise<void> | undefined;

  /** `work` resolves to false if it has more to do at once. */
  constructor(
    private readonly clock: Clock,
    private readonly interval: number,
    private readonly work: () => Promise<boolean>,
  ) {
    this.due = clock.monotonic() + interval;
  }

  runIfDue(): void {
    if (this.clock.monotonic() >= this.due) void this.run();
  }

  /** Joins the run that is under way, if there is one. It never rejects. */
  run(): Promise<void> {
    this.running ??= this.work()
      .then(
        (isDone) => {
          this.problem = undefined;
          this.failures = 0;
          this.due = this.clock.monotonic() + (isDone ? this.interval : 0);
        },
        (error: unknown) => this.fail(error),
      )
      .finally(() => (this.running = undefined));
    return this.running;
  }

  fail(error: unknown): void {
    this.problem = messageOf(error).split("\n", 1).join("");
    this.due = this.clock.monotonic() + Math.min(LONGEST_RETRY, 1000 * 2 ** this.failures++);
  }
}
