import type { Clock, Timer } from "../../util/clock.js";

// RFC 3261 §17.1.1.1 and table 4.
export const T1 = 500;
export const T2 = 4000;
export const TRANSACTION_LIFETIME = 64 * T1;

/** Repeats a message at doubling intervals, and gives up after a while. One timer does both. */
export class Retransmission {
  private timer: Timer;
  private interval = T1;
  private elapsed = 0;

  /** With no `repeat`, as over a reliable transport, it only gives up. */
  constructor(
    private readonly clock: Clock,
    private repeat: (() => void) | undefined,
    private readonly giveUp: () => void,
    private readonly longestInterval: number,
    private readonly lifetime = TRANSACTION_LIFETIME,
  ) {
    this.timer = this.wait();
  }

  /** After a provisional response, a request other than INVITE is repeated every T2 (§17.1.2.2). */
  slowDown(): void {
    this.interval = this.longestInterval;
  }

  stopRepeating(): void {
    this.repeat = undefined;
  }

  cancel(): void {
    this.timer.cancel();
  }

  private wait(): Timer {
    const delay = Math.min(this.repeat ? this.interval : Infinity, this.lifetime - this.elapsed);
    return this.clock.after(delay, () => {
      this.elapsed += delay;
      if (this.elapsed >= this.lifetime) return this.giveUp();
      this.interval = Math.min(2 * this.interval, this.longestInterval);
      this.timer = this.wait();
      this.repeat?.();
    });
  }
}
