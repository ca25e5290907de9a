/** The traces of failed calls on disk: a line for each, in numbered files, of which the oldest make room. */
import { appendFile, readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { Serial } from "../../util/async.js";
import type { Clock, Timer } from "../../util/clock.js";
import { codeOf, messageOf } from "../../util/failure.js";
import { makeDirectory, PRIVATE } from "../../util/files.js";
import { MEBIBYTE } from "../../util/heap.js";
import { linesWithId, readLine, writeLine } from "./archive-line.js";
import type { Found } from "./search.js";

const FILE_NAME = /^[1-9]\d{0,14}\.v1\.jsonl$/;
/** A file is searched in one turn of the thread that carries calls. */
const LARGEST_FILE = 4 * MEBIBYTE;
const LEAST_FILES = 8;
/** Long enough for the ACK or 200 that follows the end of a call. */
const WRITE_DELAY = 500;
const MOST_WAITING = 10_000;
const CALLS_PER_WRITE = 16;

/** Someone may have deleted files to make room. */
function unlessMissing<T>(work: Promise<T>, otherwise: T): Promise<T> {
  return work.catch((error: unknown) => {
    if (codeOf(error) === "ENOENT") return otherwise;
    throw error;
  });
}

export class TraceArchive {
  /** Why the last write failed, if it did. */
  problem: string | undefined;
  private readonly writes = new Serial();
  /** Each file's size by its number, oldest first. It is read again after a failure. */
  private sizes: Map<number, number> | undefined;
  private waiting: (() => Found)[] = [];
  private timer: Timer | undefined;
  private hasOverflowed = false;
  private limit = 0;

  constructor(
    private readonly folder: string,
    private readonly clock: Clock,
  ) {}

  /** In bytes. What is past it is deleted. */
  resize(limit: number): void {
    if (limit === this.limit && this.sizes) return;
    this.limit = limit;
    void this.flush();
  }

  /** `read` is called a little later, when the call's last messages have passed. */
  add(read: () => Found): void {
    if (this.limit === 0) return;
    if (this.waiting.length >= MOST_WAITING) this.hasOverflowed = true;
    else this.waiting.push(read);
    this.timer ??= this.clock.after(WRITE_DELAY, () => void this.flush());
  }

  flush(): Promise<void> {
    this.timer?.cancel();
    this.timer = undefined;
    return this.writes.run(async () => {
      try {
        const sizes = (this.sizes ??= await this.measure());
        await this.makeRoom(sizes, 0);
        while (this.waiting.length > 0) await this.writeSome(sizes);
        this.problem = this.hasOverflowed ? "calls fail faster than the disk takes them" : undefined;
        this.hasOverflowed = false;
      } catch (error) {
        this.problem = messageOf(error);
        this.sizes = undefined;
        this.waiting = [];
      }
    });
  }

  /** The latest call with this session id, SIP Call-ID or leg id. */
  async find(id: string): Promise<Found | undefined> {
    for await (const bytes of this.files())
      for (const line of linesWithId(bytes, id)) {
        const found = readLine(line);
        if (found) return found;
      }
    return undefined;
  }

  /** Up to `count` of the calls that ended last, oldest first. */
  async latest(count: number): Promise<Found[]> {
    let lines: string[] = [];
    for await (const bytes of this.files()) {
      lines = [...bytes.toString().split("\n").filter(Boolean), ...lines];
      if (lines.length >= count) break;
    }
    return lines.slice(-count).flatMap((line) => readLine(line) ?? []);
  }

  private pathOf(number: number): string {
    return join(this.folder, `${number}.v1.jsonl`);
  }

  /** Oldest first. */
  private async numbers(): Promise<number[]> {
    const entries = await unlessMissing(readdir(this.folder, { withFileTypes: true }), []);
    const files = entries.filter((entry) => !entry.isDirectory() && FILE_NAME.test(entry.name));
    return files.map(({ name }) => parseInt(name)).sort((a, b) => a - b);
  }

  /** Newest first. */
  private async *files(): AsyncGenerator<Buffer> {
    for (const number of (await this.numbers()).reverse())
      yield await unlessMissing(readFile(this.pathOf(number)), Buffer.alloc(0));
  }

  private async measure(): Promise<Map<number, number>> {
    const sizes = new Map<number, number>();
    for (const number of await this.numbers()) sizes.set(number, (await stat(this.pathOf(number))).size);
    return sizes;
  }

  private async makeRoom(sizes: Map<number, number>, needed: number): Promise<void> {
    let total = [...sizes.values()].reduce((sum, size) => sum + size, needed);
    for (const [number, size] of sizes) {
      if (total <= this.limit) return;
      await rm(this.pathOf(number), { force: true });
      sizes.delete(number);
      total -= size;
    }
  }

  private async writeSome(sizes: Map<number, number>): Promise<void> {
    const fileSize = Math.min(LARGEST_FILE, this.limit / LEAST_FILES);
    let text = "";
    for (let count = 0; count < CALLS_PER_WRITE && text.length < fileSize; count++) {
      const read = this.waiting.shift();
      // The line end comes first, so that a line torn by a crash does not spoil the next.
      if (read) text += `\n${writeLine(read())}`;
      else break;
    }
    const bytes = Buffer.from(text);
    if (bytes.length > this.limit) return;
    let number = [...sizes.keys()].at(-1) ?? 1;
    if ((sizes.get(number) ?? 0) >= fileSize) number++;
    await this.makeRoom(sizes, bytes.length);
    makeDirectory(this.folder);
    await appendFile(this.pathOf(number), bytes, { mode: PRIVATE });
    sizes.set(number, (sizes.get(number) ?? 0) + bytes.length);
  }
}
