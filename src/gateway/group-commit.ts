import type { Hop } from "../sip/transport/transport.js";
import type { Clock, Timer } from "../util/clock.js";

/** Turns that end closer together than this are a sign of load. */
const BUSY_MILLISECONDS = 2;
const BUSY_TURNS = 20;
/** Fewer than this in a window are about 300 calls a second. Longer turns would then cost delay and save little. */
const BUSY_PACKETS = 180;
const WINDOW_MILLISECONDS = 100;
/** A pause longer than this ends the load. */
const QUIET_MILLISECONDS = 16;
const RETRY_MILLISECONDS = 1000;

/**
 * Holds back the packets of each turn of the event loop until what they imply has been written: no peer learns of an
 * answer or a hang-up that a crash could make us forget. Under load, turns are longer, so that one write and one
 * wake-up serve many calls.
 */
export class GroupCommit {
  /** Each runs at the end of every turn, in this order, before any packet leaves. None may throw. */
  readonly writers: (() => void)[] = [];
  /** Under load, a turn lasts this many milliseconds. */
  batchDelay = 0;
  private packets: { text: string; hop: Hop; failed: (() => void) | undefined }[] = [];
  private isScheduled = false;
  private lastEnd = -Infinity;
  private retryTimer: Timer | undefined;
  private busyTurns = 0;
  private window = { start: -Infinity, packets: 0, followsBusyOne: false };

  constructor(private readonly clock: Clock) {}

  send(text: string, hop: Hop, failed?: () => void): void {
    this.packets.push({ text, hop, failed });
    this.window.packets++;
    this.schedule();
  }

  /** Makes sure that the writers will run. */
  schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    if (this.batchDelay > 0 && this.isUnderLoad()) this.clock.after(this.batchDelay, this.end);
    else this.clock.soon(this.end);
  }

  /** Makes sure that the writers will try again in a while, even if nothing else happens. */
  retry(): void {
    this.retryTimer ??= this.clock.after(RETRY_MILLISECONDS, () => {
      this.retryTimer = undefined;
      this.schedule();
    });
  }

  cancelRetry(): void {
    this.retryTimer?.cancel();
  }

  readonly end = (): void => {
    const { packets } = this;
    this.packets = [];
    this.isScheduled = false;
    this.lastEnd = this.clock.monotonic();
    for (const write of this.writers) write();
    for (const { text, hop, failed } of packets) hop.listener.send(text, hop, failed);
  };

  private isUnderLoad(): boolean {
    const now = this.clock.monotonic();
    const idle = now - this.lastEnd;
    // Time that stands still, as a test's does, is no load.
    if (idle > QUIET_MILLISECONDS) this.busyTurns = 0;
    else if (idle > 0 && idle <= BUSY_MILLISECONDS) this.busyTurns++;

    const age = now - this.window.start;
    if (age >= WINDOW_MILLISECONDS) {
      const wasBusy = this.window.packets / age >= BUSY_PACKETS / WINDOW_MILLISECONDS;
      this.window = { start: now, packets: 0, followsBusyOne: wasBusy };
    }
    return this.busyTurns > BUSY_TURNS && this.window.followsBusyOne;
  }
}
