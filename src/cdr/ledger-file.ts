/** One file of a ledger: the text that waits for it, and whether it is still as the ledger left it. */
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, statSync, writeSync } from "node:fs";
import { complaintOf } from "../util/failure.js";
import { PRIVATE } from "../util/files.js";
import { GIVEN_UP, type Entry, type History } from "./entries.js";
import { tamperingOf, identityOf, type Identity } from "./tampering.js";

const LINE_END = 0x0a;

export class LedgerFile {
  /** Added in this turn. */
  fresh = "";
  /** It counts what is unwritten too. */
  size = 0;
  unwrittenBytes = 0;
  /** How much of it the disk is known to have. */
  synced = 0;
  /** Taken, and waiting for the disk. The file has the first `writtenOfFirst` bytes. */
  private unwritten: Buffer[] = [];
  private writtenOfFirst = 0;
  /** What the journal was last told. */
  private marked: Omit<History, "texts"> = { synced: 0, waitingFrom: undefined };
  private descriptor: number | undefined;
  private identity: Identity | undefined;
  private tamperingBeforeStart: string | undefined;

  constructor(
    readonly name: string,
    private readonly path: string,
  ) {}

  get written(): number {
    return this.size - this.unwrittenBytes;
  }

  /** Until then it has to keep its name, or a restart would write its text again. */
  get isAccountedFor(): boolean {
    const isToldOfEnd = this.synced !== GIVEN_UP || this.marked.synced === GIVEN_UP;
    return this.fresh === "" && this.unwrittenBytes === 0 && this.marked.waitingFrom === undefined && isToldOfEnd;
  }

  /** The mark that the journal is owed, if any. */
  get mark(): Entry | undefined {
    const { name, marked, written, synced } = this;
    if (this.unwrittenBytes > 0) return written === marked.waitingFrom ? undefined : [name, written, "", "waiting"];
    const isNews = synced > marked.synced || marked.waitingFrom !== undefined;
    return isNews ? [name, synced, "", "synced"] : undefined;
  }

  /** Queues what an earlier process did not get into the file. */
  resume({ texts, synced, waitingFrom }: History): void {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    const isIntact = stats !== undefined && stats.size >= synced;
    // Someone took the file away, with all that was in it.
    this.size = isIntact ? stats.size : (waitingFrom ?? GIVEN_UP);
    this.identity = stats;
    this.marked = { synced: isIntact ? 0 : synced, waitingFrom };
    if (!isIntact) this.tamperingBeforeStart = stats ? "has been changed" : "is not there";
    for (const [, offset, text] of texts) {
      if (offset + Buffer.byteLength(text) <= this.size) continue;
      if (offset > this.size) this.tamperingBeforeStart ??= "has been truncated";
      this.size = Math.max(this.size, offset);
      const known = this.size - offset;
      const bytes = Buffer.from(text);
      if (this.unwritten.length > 0) this.queue(bytes.subarray(known));
      else this.queueFirst(bytes, known);
    }
  }

  /** What someone else has done to the file, if anything. */
  tampering(): string | undefined {
    if (this.synced === GIVEN_UP) return undefined;
    return this.tamperingBeforeStart ?? (this.identity && tamperingOf(this.path, this.identity, this.written));
  }

  /** It takes no more. Returns the lines that it does not have whole. */
  giveUp(): string {
    const text = this.pendingText();
    complaintOf(() => this.dropTornLine());
    this.fresh = "";
    this.unwritten = [];
    this.unwrittenBytes = 0;
    this.writtenOfFirst = 0;
    this.synced = GIVEN_UP;
    complaintOf(() => this.close());
    return text;
  }

  pendingText(): string {
    return (this.backlog()[0]?.[2] ?? "") + this.fresh;
  }

  /** The unwritten text, from the start of its first line. */
  backlog(): Entry[] {
    if (this.unwrittenBytes === 0) return [];
    const bytes = Buffer.concat(this.unwritten);
    const start = bytes.subarray(0, this.writtenOfFirst).lastIndexOf(LINE_END) + 1;
    return [[this.name, this.size - bytes.length + start, bytes.toString("utf8", start)]];
  }

  /** Like `backlog`, with the mark that goes with it, for a journal that forgets all that it was told before. */
  restate(): Entry[] {
    if (this.unwrittenBytes === 0) return [];
    this.marked.waitingFrom = this.written;
    return [...this.backlog(), [this.name, this.written, "", "waiting"]];
  }

  take(): Entry[] {
    const entries = this.takeMark();
    if (this.fresh === "") return entries;
    entries.push([this.name, this.size, this.fresh]);
    this.queue(Buffer.from(this.fresh));
    this.fresh = "";
    // A file that is missing after a crash counts as finished, unless a mark says that text waits for it.
    if (complaintOf(() => this.open()) !== undefined) entries.push(...this.takeMark());
    return entries;
  }

  /** A full disk can take part of a write. The rest follows when there is room, so no line stays torn. */
  flush(): void {
    for (let bytes = this.unwritten[0]; bytes; bytes = this.unwritten[0]) {
      const count = writeSync(this.open(), bytes, this.writtenOfFirst);
      this.unwrittenBytes -= count;
      this.writtenOfFirst += count;
      if (this.writtenOfFirst < bytes.length) continue;
      this.unwritten.shift();
      this.writtenOfFirst = 0;
    }
  }

  /** Keeps what a power failure tore from running into the next line. */
  endLine(): void {
    if (this.size === 0 || this.unwrittenBytes > 0 || this.tamperingBeforeStart !== undefined) return;
    const last = Buffer.alloc(1);
    readSync(this.open(), last, 0, 1, this.size - 1);
    if (last[0] !== LINE_END) this.queue(Buffer.from("\n"));
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private open(): number {
    this.descriptor ??= openSync(this.path, "a+", PRIVATE);
    this.identity ??= identityOf(this.descriptor);
    return this.descriptor;
  }

  /** A file that was moved while the disk was full can end in part of a line, which its successor will have whole. */
  private dropTornLine(): void {
    const { descriptor, written } = this;
    const lineStart = this.backlog()[0]?.[1] ?? written;
    if (descriptor !== undefined && lineStart < written && fstatSync(descriptor).size === written)
      ftruncateSync(descriptor, lineStart);
  }

  private takeMark(): Entry[] {
    const { mark } = this;
    if (!mark) return [];
    if (mark[3] === "waiting") this.marked.waitingFrom = mark[1];
    else this.marked = { synced: mark[1], waitingFrom: undefined };
    return [mark];
  }

  private queue(bytes: Buffer): void {
    this.unwritten.push(bytes);
    this.unwrittenBytes += bytes.length;
    this.size += bytes.length;
  }

  /** The file has the first `known` bytes already. */
  private queueFirst(bytes: Buffer, known: number): void {
    this.unwritten = [bytes];
    this.writtenOfFirst = known;
    this.unwrittenBytes = bytes.length - known;
    this.size += this.unwrittenBytes;
  }
}
