import { Serial } from "../util/async.js";
import type { Clock, Timer } from "../util/clock.js";
import { messageOf } from "../util/failure.js";
import type { Ledger } from "./ledger.js";

const SYNC_AFTER = 1000;

/** Syncs a ledger a second after it is written. No call waits for the disk, and a power failure loses only that second. */
export class Syncer {
  /** Why the last sync failed, if it did. */
  problem: string | undefined;
  private readonly syncs = new Serial();
  /** Set until its sync is over, so that a slow disk has one at a time. */
  private timer: Timer | undefined;
  private isStopped = false;

  constructor(
    private readonly ledger: Pick<Ledger, "isSynced" | "sync">,
    private readonly clock: Clock,
    private readonly onSynced: () => void = () => undefined,
  ) {}

  /** The ledger may have been written. */
  notice(): void {
    if (!this.ledger.isSynced && !this.isStopped) this.timer ??= this.clock.after(SYNC_AFTER, () => void this.sync());
  }

  stop(): Promise<void> {
    this.isStopped = true;
    this.timer?.cancel();
    return this.sync();
  }

  private async sync(): Promise<void> {
    this.problem = await this.syncs.run(() => this.ledger.sync()).then(() => undefined, messageOf);
    this.timer = undefined;
    if (!this.isStopped) this.onSynced();
    this.notice();
  }
}
