/** What the latest calls were routed with, in a ring of files, for replay. */
import { readdirSync } from "node:fs";
import { appendFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { CallParams } from "../routing/types.js";
import { Serial } from "../util/async.js";
import { complaintOf, messageOf } from "../util/failure.js";
import { makeDirectory, PRIVATE, readIfThere } from "../util/files.js";
import { parseOwn, type JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";

export type RecentCall = readonly [time: number, call: Readonly<CallParams>, params: JsonObject];

export const MOST_RECENT_CALLS = 100_000;
const FOLDER = "recent-calls";
const CALLS_PER_FILE = 5000;
const MOST_FILES = MOST_RECENT_CALLS / CALLS_PER_FILE + 1;
const LONGEST_LINE = 4096;
const FLUSH_MILLISECONDS = 250;

const folderOf = (data: string) => makeDirectory(join(data, FOLDER));
const pathOf = (folder: string, number: number) => join(folder, `${number}.v1.jsonl`);

/** Newest first. */
function fileNumbers(folder: string): number[] {
  return readdirSync(folder)
    .flatMap((name) => (/^\d+\.v1\.jsonl$/.test(name) ? [parseInt(name)] : []))
    .sort((a, b) => b - a);
}

const linesOf = (path: string) => (readIfThere(path)?.toString().split("\n") ?? []).filter((line) => line !== "");

export class RecentCallWriter {
  private readonly folder: string;
  private readonly writes = new Serial();
  private lines: string[] = [];
  private file = 1;
  private count = 0;
  private timer: NodeJS.Timeout | undefined;
  private isFailing = false;

  constructor(
    data: string,
    private readonly log: Log,
  ) {
    this.folder = join(data, FOLDER);
    // Calls are carried even if they cannot be kept.
    const complaint = complaintOf(() => {
      this.file = fileNumbers(folderOf(data))[0] ?? 1;
      this.count = linesOf(pathOf(this.folder, this.file)).length;
    });
    if (complaint !== undefined) log("warn", `The calls kept for replay cannot be read: ${complaint}`);
  }

  add([time, call, params]: RecentCall): void {
    if (this.lines.length >= MOST_RECENT_CALLS) return;
    const line = JSON.stringify([time, call, params]);
    const { nap, called, calling } = call;
    this.lines.push(line.length <= LONGEST_LINE ? line : JSON.stringify([time, { nap, called, calling }, {}]));
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_MILLISECONDS).unref();
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.writes.run(async () => {
      try {
        while (this.lines.length > 0) await this.writeSome();
        this.isFailing = false;
      } catch (error) {
        if (!this.isFailing) this.log("warn", `Calls cannot be kept for replay: ${messageOf(error)}`);
        this.isFailing = true;
        this.lines = [];
      }
    });
  }

  private async writeSome(): Promise<void> {
    // Someone may have deleted it, to make room.
    makeDirectory(this.folder);
    if (this.count >= CALLS_PER_FILE) {
      this.file = this.file + 1;
      this.count = 0;
      await rm(pathOf(this.folder, this.file - MOST_FILES), { force: true });
    }
    const lines = this.lines.splice(0, CALLS_PER_FILE - this.count);
    // The line end comes first, so that a line torn by a crash does not spoil the next.
    await appendFile(pathOf(this.folder, this.file), `\n${lines.join("\n")}`, { mode: PRIVATE });
    // Calls that were not written must not push older ones out of the ring.
    this.count += lines.length;
  }
}

/** Newest first. */
export function* readRecentCalls(data: string): Generator<RecentCall> {
  const folder = folderOf(data);
  let count = 0;
  for (const number of fileNumbers(folder)) {
    for (const line of linesOf(pathOf(folder, number)).reverse()) {
      let call: RecentCall | undefined;
      complaintOf(() => (call = parseOwn<RecentCall>(line)));
      if (!call) continue;
      yield call;
      if (++count === MOST_RECENT_CALLS) return;
    }
  }
}
