/** A queue of lines on disk, in segments. A line that was read but not released is read again after a restart. */
import { closeSync, constants, existsSync, openSync, readdirSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { Clock } from "../util/clock.js";
import { complaintOf } from "../util/failure.js";
import { makeDirectory, PRIVATE, readIfThere } from "../util/files.js";
import { Ledger, type Entry } from "./ledger.js";

export type Position = readonly [segment: number, offset: number];

export interface Spooled {
  readonly line: string;
  readonly position: Position;
  /** A `mark` has passed it. */
  readonly isMarked: boolean;
}

const SEGMENT_BYTES = 4 * 2 ** 20;
/** More than any line has. */
const CHUNK_BYTES = 2 ** 20;
const BYTES_READ_PER_LINE = 2048;
const CURSOR_BYTES = 80;

const nameOf = (segment: number) => `${segment}.v1.jsonl`;
const isBefore = (a: Position, b: Position) => (a[0] - b[0] || a[1] - b[1]) < 0;

export class Spool {
  readonly ledger: Ledger;
  /** The lines that have not been released, and their size. */
  count = 0;
  bytes = 0;
  /** Lines that someone took from the disk before they were read. */
  missing = 0;
  private lastSegment = 0;
  /** Is shown each line that `resume` finds waiting. */
  onResume: ((line: string) => void) | undefined;
  private segments: number[] = [];
  /** All before `cursor` is released, and all before `reader` is read. */
  private cursor: Position = [0, 0];
  private reader: Position = [0, 0];
  private marked: Position = [0, 0];
  private readonly held = new Set<Spooled>();
  private isCursorStale = false;
  private chunk: Buffer | undefined;

  constructor(
    private readonly folder: string,
    private readonly clock: Clock,
  ) {
    this.ledger = new Ledger(makeDirectory(folder), (name) => name);
    this.ledger.successorOf = () => ({ name: this.nextSegment(), header: "" });
  }

  resume(entries: readonly Entry[]): void {
    const names = readdirSync(this.folder).filter((name) => /^\d+\.v1\.jsonl$/.test(name));
    this.segments = names.map((name) => parseInt(name)).sort((a, b) => a - b);
    this.lastSegment = entries.reduce((last, [name]) => Math.max(last, parseInt(name)), this.segments.at(-1) ?? 0);
    const saved = /^(\d+) (\d+) (\d+) (\d+) /.exec(String(readIfThere(this.cursorPath) ?? ""))?.slice(1) ?? [];
    const [segment = 0, offset = 0, markedSegment = 0, markedOffset = 0] = saved.map(Number);
    this.cursor = [segment, offset];
    this.marked = [markedSegment, markedOffset];
    this.ledger.adopt(this.segments.map(nameOf), entries);
    // After a power failure the cursor can be past the end of its segment, so new lines go to a new one.
    this.ledger.roll();
    this.ledger.write();
    this.reader = this.cursor;
    for (;;) {
      const lines = this.scan(1000, true);
      if (lines.length === 0) break;
      for (const { line } of lines) this.recover(line);
    }
    for (const line of this.ledger.pendingText().split("\n").slice(0, -1)) this.recover(line);
    this.reader = this.cursor;
    this.isCursorStale = this.segments.length > 0;
  }

  /** `line` has no line end. False if it is not kept. */
  add(line: string, mostBytes: number): boolean {
    if (this.bytes >= mostBytes) return false;
    if ((this.ledger.current?.size ?? Infinity) >= SEGMENT_BYTES) this.ledger.begin(this.nextSegment());
    if (!this.ledger.add(`${line}\n`)) return false;
    this.tally(line, 1);
    return true;
  }

  /** The next lines that are on disk. */
  read(most: number): Spooled[] {
    const lines = this.scan(most);
    for (const line of lines) this.held.add(line);
    if (lines.length < most && this.count > this.held.size && this.isReadToEnd) this.writeOffMissing();
    return lines;
  }

  release(spooled: Spooled): void {
    if (!this.held.delete(spooled)) return;
    this.tally(spooled.line, -1);
    this.isCursorStale = true;
  }

  /** Marks all that was read, and up to `ahead` further lines, which it returns. The mark outlasts a restart. */
  mark(ahead: number): string[] {
    const { reader } = this;
    if (isBefore(reader, this.marked)) this.reader = this.marked;
    try {
      const lines = ahead > 0 ? this.scan(ahead) : [];
      this.marked = this.reader;
      this.isCursorStale = true;
      return lines.map(({ line }) => line);
    } finally {
      this.reader = reader;
    }
  }

  write(): void {
    this.ledger.write();
    if (!this.isCursorStale) return;
    const [oldest] = this.held;
    this.cursor = oldest?.position ?? this.reader;
    // Should this fail, lines are read again after a restart, which is allowed.
    this.isCursorStale = complaintOf(() => this.saveCursor()) !== undefined;
  }

  private get cursorPath(): string {
    return join(this.folder, "cursor.v1");
  }

  private get isReadToEnd(): boolean {
    return this.ledger.isWritten && this.reader[0] >= (this.segments.at(-1) ?? 0);
  }

  /** Left in the count, they would fill the spool for good. */
  private writeOffMissing(): void {
    this.missing += this.count - this.held.size;
    this.count = 0;
    this.bytes = 0;
    for (const { line } of this.held) this.tally(line, 1);
  }

  private nextSegment(): string {
    this.lastSegment = Math.max(this.clock.now(), this.lastSegment + 1, this.cursor[0] + 1, this.marked[0] + 1);
    this.segments.push(this.lastSegment);
    return nameOf(this.lastSegment);
  }

  private saveCursor(): void {
    while ((this.segments[0] ?? Infinity) < this.cursor[0])
      rmSync(join(this.folder, nameOf(this.segments.shift() ?? 0)), { force: true });
    // In place and of one length, so that it needs no new room on a full disk.
    const descriptor = openSync(this.cursorPath, constants.O_WRONLY | constants.O_CREAT, PRIVATE);
    try {
      writeSync(descriptor, [...this.cursor, ...this.marked].join(" ").padEnd(CURSOR_BYTES), 0);
    } finally {
      closeSync(descriptor);
    }
  }

  private recover(line: string): void {
    this.tally(line, 1);
    this.onResume?.(line);
  }

  private tally(line: string, sign: number): void {
    this.count += sign;
    this.bytes += sign * (Buffer.byteLength(line) + 1);
  }

  private scan(most: number, passesUnfinished = false): Spooled[] {
    const lines: Spooled[] = [];
    for (const segment of this.segments) {
      if (segment < this.reader[0]) continue;
      if (segment > this.reader[0]) this.reader = [segment, 0];
      while (lines.length < most && this.scanChunk(lines, most));
      if (lines.length >= most || (!passesUnfinished && this.ledger.holds(nameOf(segment)))) break;
    }
    return lines;
  }

  /** False at the end of the segment's whole lines. */
  private scanChunk(lines: Spooled[], most: number): boolean {
    const [segment, offset] = this.reader;
    let bytes = this.bytesAt(this.reader, Math.min(CHUNK_BYTES, (most - lines.length) * BYTES_READ_PER_LINE));
    if (bytes.length > 0 && !bytes.includes(0x0a)) bytes = this.bytesAt(this.reader, CHUNK_BYTES);
    let start = 0;
    while (lines.length < most) {
      const end = bytes.indexOf(0x0a, start);
      if (end < 0) break;
      const position = [segment, offset + start] as const;
      lines.push({ line: bytes.toString("utf8", start, end), position, isMarked: isBefore(position, this.marked) });
      start = end + 1;
    }
    this.reader = [segment, offset + start];
    return start > 0;
  }

  private bytesAt([segment, offset]: Position, length: number): Buffer {
    this.chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
    const { chunk } = this;
    const path = join(this.folder, nameOf(segment));
    // A segment that is not written yet, or that someone removed, reads as empty.
    if (!existsSync(path)) return Buffer.alloc(0);
    const descriptor = openSync(path, "r");
    try {
      return chunk.subarray(0, readSync(descriptor, chunk, 0, length, offset));
    } finally {
      closeSync(descriptor);
    }
  }
}
