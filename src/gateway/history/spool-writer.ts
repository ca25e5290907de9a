/** The gateway's end of a spool of the history. Whatever is wrong with it, nothing here throws. */
import { renameSync } from "node:fs";
import { join } from "node:path";
import { Ledger, type Entry } from "../../cdr/ledger.js";
import { Syncer } from "../../cdr/syncer.js";
import { segmentFile, segmentIdOf, segmentsIn } from "../../history/segments.js";
import { randomId } from "../../sip/compose.js";
import { codeOf, complaintOf } from "../../util/failure.js";
import { makeDirectory } from "../../util/files.js";
import type { JournaledFile } from "../journaled-file.js";
import type { Core } from "../model.js";

const SEGMENT_BYTES = 4 * 2 ** 20;
/** Only a closed segment can be deleted, and on a quiet gateway one would otherwise outlast its calls' retention. */
const SEGMENT_MILLISECONDS = 3_600_000;
const RECHECK_MILLISECONDS = 1000;
/** Well below what call records may have wait, so that the journal's room goes to them. */
const MOST_BYTES_UNWRITTEN = 16 * 2 ** 20;
const NO_ENTRIES: readonly Entry[] = [];

export class SpoolWriter implements JournaledFile {
  /** Calls that it had no room for. */
  lost = 0;
  isFull = false;
  private readonly ledger: Ledger;
  private readonly syncer: Syncer;
  /** What the last process left, for as long as the folder cannot be listed. */
  private unresumed: { readonly entries: readonly Entry[]; readonly complaint: string } | undefined;
  private isUsed = false;
  private isStopped = false;
  private lastNumber = 0;
  private measuredAt = -Infinity;

  constructor(
    private readonly folder: string,
    private readonly core: Pick<Core, "clock" | "context" | "groupCommit">,
  ) {
    this.ledger = new Ledger(folder, (name) => this.closeSegment(name), MOST_BYTES_UNWRITTEN);
    this.ledger.successorOf = () => ({ name: this.nextName(), header: "" });
    this.syncer = new Syncer(this.ledger, core.clock, () => core.groupCommit.schedule());
  }

  get problem(): string | undefined {
    return this.unresumed?.complaint ?? this.ledger.problem ?? this.syncer.problem;
  }

  resume(entries: readonly Entry[]): void {
    const { ledger } = this;
    let names: string[] = [];
    const complaint = complaintOf(() => {
      names = segmentsIn(this.folder).flatMap(({ id, isClosed }) => (isClosed ? [] : [segmentFile(id, false)]));
    });
    this.isUsed ||= names.length + entries.length > 0;
    this.unresumed = complaint !== undefined && entries.length > 0 ? { entries, complaint } : undefined;
    if (complaint !== undefined) return;
    const left = names.filter((name) => !ledger.holds(name));
    const fault = complaintOf(() => ledger.adopt(left, entries));
    if (fault !== undefined) this.core.context.log("error", `The history's spool cannot be completed: ${fault}`);
    // After a power failure the reader can be past the end of the last segment.
    ledger.roll();
  }

  /** `line` has its line end. */
  add(line: string, mostBytes: number): void {
    const { ledger } = this;
    const isOld = this.core.clock.monotonic() - this.measuredAt > SEGMENT_MILLISECONDS;
    if (isOld || (ledger.current?.size ?? Infinity) >= SEGMENT_BYTES) this.beginSegment(mostBytes);
    if (!ledger.add(line)) this.lost++;
    this.core.groupCommit.schedule();
  }

  /** Looks again whether a spool that was full has room. */
  recheck(mostBytes: number): void {
    if (this.isFull) this.beginSegment(mostBytes);
  }

  take(): readonly Entry[] {
    return this.isUsed ? this.ledger.take() : NO_ENTRIES;
  }

  restate(): readonly Entry[] {
    return [...(this.unresumed?.entries ?? []), ...this.ledger.restate()];
  }

  write(): boolean {
    const { ledger, core } = this;
    if (!this.isUsed) return true;
    if (this.unresumed && !this.isStopped) this.resume(this.unresumed.entries);
    if (ledger.problem !== undefined) complaintOf(() => makeDirectory(this.folder));
    ledger.write();
    this.syncer.notice();
    if (ledger.hasEntries) core.groupCommit.schedule();
    if (this.unresumed || ledger.problem !== undefined) core.groupCommit.retry();
    return !this.unresumed && ledger.isWritten;
  }

  stop(): Promise<void> {
    this.isStopped = true;
    this.ledger.close();
    return this.syncer.stop();
  }

  private beginSegment(mostBytes: number): void {
    const now = this.core.clock.monotonic();
    this.ledger.roll();
    this.isUsed = true;
    if (this.isFull && now - this.measuredAt < RECHECK_MILLISECONDS) return;
    this.measuredAt = now;
    let bytes = 0;
    // If this fails, so does the write, which raises the alarm.
    complaintOf(() => {
      for (const segment of segmentsIn(makeDirectory(this.folder))) bytes += segment.bytes;
    });
    this.isFull = bytes >= mostBytes;
    if (!this.isFull) this.ledger.begin(this.nextName());
  }

  private nextName(): string {
    this.lastNumber = Math.max(Math.floor(this.core.clock.now()), this.lastNumber + 1);
    return segmentFile(`${this.lastNumber}-${randomId(8)}`, false);
  }

  private closeSegment(name: string): string {
    const closed = segmentFile(segmentIdOf(name), true);
    try {
      renameSync(join(this.folder, name), join(this.folder, closed));
    } catch (error) {
      if (!["ENOENT", "ENOTDIR"].includes(codeOf(error))) throw error;
    }
    return closed;
  }
}
