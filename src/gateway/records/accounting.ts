/** Takes records from the spool to the accounting servers, each at least once, through a sliding window. */
import type { Spool, Spooled } from "../../cdr/spool.js";
import { backOff } from "../../radius/back-off.js";
import type { RadiusClient } from "../../radius/client.js";
import type { Timer } from "../../util/clock.js";
import { complaintOf, messageOf } from "../../util/failure.js";
import type { Core } from "../model.js";
import { LegOrder } from "./leg-order.js";
import { isMoved, LONGEST_BACK_OFF_MILLISECONDS, movedLine, parseLine, type SpoolRecord } from "./spool-line.js";

interface Waiting extends SpoolRecord {
  readonly spooled: Spooled;
  /** How often it was sent since it was read. */
  targets: number;
  /** How many records had been taken when it was first sent. */
  takenBefore?: number;
}

/** A burst of this many fits the receive buffer that a server has by default. */
const WINDOW = 64;
const MOST_WAITING = 512;
const MOST_MARKED = 10_000;
const PAUSE_MILLISECONDS = 1000;

export class Accounting {
  /** Records that a server has taken, and lines of the spool that were too damaged to send. */
  sent = 0;
  unreadable = 0;
  /** Why the spool cannot be read, if it cannot. */
  problem: string | undefined;
  /** Those that were read and are not taken yet, in the order of the spool. */
  private readonly waiting = new Set<Waiting>();
  private readonly inFlight = new Map<Waiting, Promise<void>>();
  private readonly order = new LegOrder();
  private wake: Timer | undefined;
  private pause: Timer | undefined;
  /** Since a record was last taken. */
  private pauses = 0;
  private isStopped = false;

  constructor(
    private readonly core: Pick<Core, "clock" | "groupCommit">,
    private readonly spool: Spool,
    private readonly radius: RadiusClient,
    private readonly writeText: (line: string) => void,
  ) {
    spool.onResume = (line) => {
      if (isMoved(line)) complaintOf(() => this.order.add(parseLine(core.clock, line)));
    };
  }

  get isSending(): boolean {
    return this.inFlight.size > 0;
  }

  /** Fills the window, unless no server has been answering and it is too soon to try again. */
  proceed(): void {
    if (this.spool.count === 0 || this.pause || this.isStopped || !this.radius.has("Accounting")) return;
    this.problem = complaintOf(() => this.topUp());
    if (this.problem !== undefined) this.rest();
    // Records that servers are known to ignore have a window of their own, so they cannot fill that of the others.
    const room = { fresh: WINDOW, ignored: WINDOW };
    const windowOf = ({ unansweredTries }: Waiting) => (unansweredTries > 0 ? "ignored" : "fresh");
    for (const record of this.inFlight.keys()) room[windowOf(record)]--;
    // Only an untried record tells a server that is down from records that it will not take.
    for (const record of this.ready().sort((a, b) => a.targets - b.targets))
      if (room[windowOf(record)]-- > 0) this.send(record);
    if (this.spool.count === this.inFlight.size) return;
    this.wake ??= this.core.clock.after(PAUSE_MILLISECONDS, () => {
      this.wake = undefined;
      this.core.groupCommit.schedule();
    });
  }

  /** Resolves once no record is in flight. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all(this.inFlight.values());
    this.pause?.cancel();
    this.wake?.cancel();
  }

  private get lost(): number {
    return this.unreadable + this.spool.missing;
  }

  /** Reads until a window of untried records is ready. */
  private topUp(): void {
    const untried = this.ready().filter(
      ({ targets, unansweredTries }) => targets === 0 && unansweredTries === 0,
    ).length;
    const most = Math.min(WINDOW - untried, MOST_WAITING - this.waiting.size, this.spool.count - this.waiting.size);
    if (most <= 0) return;
    const lostBefore = this.lost;
    const countBefore = this.spool.count - this.waiting.size;
    for (const spooled of this.spool.read(most)) {
      if (complaintOf(() => this.admit(spooled)) === undefined) continue;
      this.unreadable++;
      this.spool.release(spooled);
    }
    // No record may wait for one that is gone.
    if (this.lost !== lostBefore) this.order.clear();
    this.moveFollowers();
    // These may all have to wait, and no reply would then bring the turn that reads on.
    if (this.spool.count - this.waiting.size < countBefore) this.core.groupCommit.schedule();
  }

  private admit(spooled: Spooled): void {
    const record = { ...parseLine(this.core.clock, spooled.line), spooled, targets: 0 };
    if (spooled.isMarked) record.text = "";
    const wasMoved = isMoved(spooled.line);
    // A restart reads a moved record in its old place too.
    if (!wasMoved && this.order.has(record)) return this.spool.release(spooled);
    if (wasMoved || this.order.tracks(record.leg)) this.order.add(record);
    this.waiting.add(record);
  }

  /** The records of one leg go one by one: a Start after its Stop would leave a session open on the server. */
  private ready(): Waiting[] {
    const now = this.core.clock.monotonic();
    // Records may not rest where they leave no room for fresh ones.
    const mayRest = this.waiting.size < MOST_WAITING;
    const busy = new Set(Array.from(this.inFlight.keys(), ({ leg }) => leg));
    const ready: Waiting[] = [];
    for (const record of this.waiting) {
      if (busy.has(record.leg) || !this.order.isNext(record)) continue;
      busy.add(record.leg);
      if (record.due <= now || !mayRest) ready.push(record);
    }
    return ready;
  }

  private send(record: Waiting): void {
    record.targets++;
    record.takenBefore ??= this.sent;
    const delivery = this.radius
      .account(Buffer.from(record.attributes, "base64"), record.madeAt, record.unansweredTries > 0)
      .finally(() => this.inFlight.delete(record))
      .then((isTaken) => (isTaken ? this.taken(record) : this.ignored(record)))
      .catch((error: unknown) => {
        this.problem = messageOf(error);
        this.rest();
      })
      .finally(() => {
        // The turn saves the spool's cursor, and fills the window.
        if (!this.isStopped) this.core.groupCommit.schedule();
      });
    this.inFlight.set(record, delivery);
  }

  private taken(record: Waiting): void {
    this.sent++;
    this.order.remove(record);
    this.release(record);
    this.pauses = 0;
    this.pause?.cancel();
    this.pause = undefined;
  }

  private ignored(record: Waiting): void {
    if (record.unansweredTries === 0 && record.takenBefore === this.sent) return this.serversAreDown();
    // A server is silent about a record that it cannot store (RFC 2866 §4.1). That one must not hold up the rest.
    const wait = backOff(PAUSE_MILLISECONDS, record.unansweredTries++, LONGEST_BACK_OFF_MILLISECONDS);
    record.due = this.core.clock.monotonic() + wait;
    for (const other of this.waiting) if (other.leg === record.leg) this.order.add(other);
    this.fallBack(record);
    this.moveBack(record);
    this.moveFollowers();
  }

  private serversAreDown(): void {
    for (const record of this.waiting) this.fallBack(record);
    // The records behind these were spooled before anyone knew, and are owed their text too.
    for (const line of this.spool.mark(this.pause ? 0 : MOST_MARKED))
      complaintOf(() => this.writeText(parseLine(this.core.clock, line).text));
    this.rest();
  }

  /** Moves the records whose forerunner is further back in the spool behind it. */
  private moveFollowers(): void {
    const tracked = [...this.waiting].filter(({ leg }) => this.order.tracks(leg));
    const led = new Set(tracked.filter((record) => this.order.isNext(record)).map(({ leg }) => leg));
    for (const record of tracked) if (!led.has(record.leg) && !this.inFlight.has(record)) this.moveBack(record);
  }

  /** It stays in memory if the spool cannot be written. */
  private moveBack(record: Waiting): void {
    if (this.spool.ledger.problem !== undefined) return;
    if (!this.spool.add(movedLine(this.core.clock, record), Infinity)) return;
    this.fallBack(record);
    this.release(record);
  }

  private release(record: Waiting): void {
    this.waiting.delete(record);
    this.spool.release(record.spooled);
  }

  private fallBack(record: Waiting): void {
    if (record.text !== "") this.writeText(record.text);
    record.text = "";
  }

  private rest(): void {
    this.pause ??= this.core.clock.after(backOff(PAUSE_MILLISECONDS, this.pauses++), () => {
      this.pause = undefined;
      this.proceed();
    });
  }
}
