import type { Hop } from "../sip/transport/transport.js";
import type { Clock, Timer } from "../util/clock.js";

/** Turns that end closer together than this are a sign of load. */
const BUSY_MILLISECONDS = 2;
const BUSY_TURNS = 20;
/** Under load, a turn lasts this long. */
const BATCH_MILLISECONDS = 8;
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
  private packets: { text: string; hop: Hop; failed: (() => void) | undefined }[] = [];
  private isScheduled = false;
  private lastEnd = -Infinity;
  private retryTimer: Timer | undefined;
  private busyTurns = 0;

  constructor(private readonly clock: Clock) {}

  send(text: string, hop: Hop, failed?: () => void): void {
    this.packets.push({ text, hop, failed });
    this.schedule();
  }

  /** Makes sure that the writers will run. */
  schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    const idle = this.clock.monotonic() - this.lastEnd;
    // Time that stands still, as a test's does, is no load.
    if (idle > QUIET_MILLISECONDS) this.busyTurns = 0;
    else if (idle > 0 && idle <= BUSY_MILLISECONDS) this.busyTurns++;

    if (this.busyTurns > BUSY_TURNS) this.clock.after(BATCH_MILLISECONDS, this.end);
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
}
