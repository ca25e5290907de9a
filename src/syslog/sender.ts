/** Takes messages from a queue to the syslog server, in order and each at least once. */
import { isDeepStrictEqual } from "node:util";
import type { SyslogPlan } from "../runtime/plan-syslog.js";
import { within } from "../util/async.js";
import type { Clock } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { messageOf } from "../util/failure.js";

export interface Queue<Item> {
  /** The next items that have not been read. */
  read(most: number): Item[];
  /** The server has these. */
  release(items: readonly Item[]): void;
}

/** After a failure batches start small, so that a slow server can finish one, and few messages are repeated. */
const SMALLEST_BATCH = 100;
const LARGEST_BATCH = 10_000;
const LONGEST_PAUSE_MILLISECONDS = 30_000;
/** How long a stopping gateway goes on sending. */
const STOP_MILLISECONDS = 2000;

export class SyslogSender<Item extends { readonly line: string }> {
  sent = 0;
  /** Why the last batch failed, if it did. */
  problem: string | undefined;
  private plan: SyslogPlan | undefined;
  /** Read, and not released yet. */
  private held: Item[] = [];
  private batchSize = SMALLEST_BATCH;
  private failures = 0;
  private running: Promise<void> | undefined;
  private abandon: ((reason: Error) => void) | undefined;
  private endPause: (() => void) | undefined;
  private isStopping = false;

  constructor(
    private readonly queue: Queue<Item>,
    private readonly clock: Clock,
  ) {}

  /** What waits goes to the new server. Without a plan, it stays where it is. */
  configure(plan: SyslogPlan | undefined): void {
    if (isDeepStrictEqual(plan, this.plan)) return;
    this.plan = plan;
    this.failures = 0;
    // A batch for a server that works is finished, since it would otherwise arrive twice.
    if (this.problem !== undefined) {
      this.abandon?.(new Error(this.problem));
      this.endPause?.();
    }
    this.wake();
  }

  /** The queue may have more. */
  wake(): void {
    if (this.running || !this.plan || !this.fill()) return;
    this.running = this.run().finally(() => {
      this.running = undefined;
      if (!this.isStopping) this.wake();
    });
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    this.endPause?.();
    this.wake();
    if (this.running) await within(STOP_MILLISECONDS, this.running);
    this.plan = undefined;
    this.abandon?.(new Error("the gateway stopped"));
    await this.running;
  }

  /** Whether there is anything to send. */
  private fill(): boolean {
    try {
      const room = this.batchSize - this.held.length;
      if (room > 0) this.held = this.held.concat(this.queue.read(room));
    } catch (error) {
      this.problem = messageOf(error);
    }
    return this.held.length > 0;
  }

  private async run(): Promise<void> {
    while (this.plan && this.fill()) {
      const { plan } = this;
      const items = this.held.slice(0, this.batchSize);
      this.problem = await this.send(plan, items).then(() => undefined, messageOf);
      if (this.problem === undefined) {
        this.held = this.held.slice(items.length);
        this.sent += items.length;
        this.failures = 0;
        this.batchSize = Math.min(this.batchSize * 10, LARGEST_BATCH);
        this.queue.release(items);
        continue;
      }
      if (this.isStopping) return;
      this.batchSize = SMALLEST_BATCH;
      if (plan === this.plan) await this.pause(Math.min(500 * 2 ** this.failures++, LONGEST_PAUSE_MILLISECONDS));
    }
  }

  private async send(plan: SyslogPlan, items: readonly Item[]): Promise<void> {
    const { sendBatch } = await import("./batch.js");
    if (!this.plan) throw new Error("it is no longer configured");
    const { timeout } = plan.settings;
    const aborter = new AbortController();
    const late = () => this.abandon?.(new Error(`it has not taken the messages within ${timeout}`));
    const timer = this.clock.after(milliseconds(timeout), late);
    try {
      await new Promise<void>((resolve, fail) => {
        this.abandon = fail;
        const lines = items.map(({ line }) => line);
        const pause = (length: number) => (aborter.signal.aborted ? Promise.resolve() : this.pause(length));
        sendBatch(plan, { lines, pause, signal: aborter.signal, fail }).then(resolve, fail);
      });
    } finally {
      this.abandon = undefined;
      timer.cancel();
      aborter.abort();
      this.endPause?.();
    }
  }

  private pause(length: number): Promise<void> {
    if (this.isStopping) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = this.clock.after(length, resolve);
      this.endPause = () => {
        timer.cancel();
        resolve();
      };
    });
  }
}
