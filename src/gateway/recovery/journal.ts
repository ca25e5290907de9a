/** Keeps answered calls on disk, so that they outlive a crash of this process. */
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Entry } from "../../cdr/ledger.js";
import type { RuntimeContext } from "../../runtime/runtime.js";
import type { Clock } from "../../util/clock.js";
import { complaintOf } from "../../util/failure.js";
import { makeDirectory } from "../../util/files.js";
import { Roster } from "../../util/roster.js";
import type { GroupCommit } from "../group-commit.js";
import type { JournaledFile } from "../journaled-file.js";
import type { Behaviour, Call, CallEvent, Leg } from "../model.js";
import { JournalFile, withoutReserve } from "./journal-file.js";
import { replayLines, type Line } from "./journal-lines.js";
import { saveCall, type SavedCall, type SavedNap } from "./saved.js";

const LEAST_BYTES_TO_ROTATE = 16 * 2 ** 20;
/** Set aside for a full disk: this much for new calls, and as much again as the calls in progress need to end. */
const LEAST_BYTES_RESERVED = 2 ** 20;
const BYTES_PER_CALL = 2048;
/** How many calls of an old file are copied to the new one in a turn. */
const CALLS_MOVED_PER_TURN = 200;
/** Looking for tampering takes a system call, so turns with nothing to save do it only this often. */
const INSPECTION_MILLISECONDS = 1000;

interface Answered {
  readonly call: Call;
  legs: readonly Leg[];
  /** Whether a restart would bring it back. */
  isSaved: boolean;
}

export class CallJournal implements Behaviour {
  readonly name = "recovery";
  /** Why calls are not being saved, if they are not. */
  problem: string | undefined;
  private readonly folder: string;
  /** By id: each call's answered legs, as far as the chain of behaviours has been told. */
  private readonly answered = new Roster<string, Answered>();
  /** These two are what the next line has to say. They outlast a write that fails. */
  private changed = new Set<Call>();
  private over: string[] = [];
  /** Calls that only an older file has. */
  private unmoved: Call[] = [];
  private oldFiles: string[];
  private file: JournalFile | undefined;
  private lastNumber: number;
  /** Before the journal is read, the old files are all there is of their calls and records. */
  private isOpen = false;
  /** Whether the file lacks some of what the journaled files have not written yet. */
  private needsRestating = false;
  /** Bytes of the file that do not count towards its rotation. */
  private allowance = 0;
  private inspectedAt = -Infinity;

  constructor(
    private readonly context: RuntimeContext,
    private readonly clock: Clock,
    private readonly groupCommit: GroupCommit,
    private readonly journaledFiles: ReadonlyMap<string, JournaledFile>,
  ) {
    this.folder = makeDirectory(join(context.data, "calls"));
    const numbers = readdirSync(this.folder)
      .flatMap((name) => (/^\d+\.v1\.jsonl$/.test(name) ? [parseInt(name)] : []))
      .sort((a, b) => a - b);
    this.oldFiles = numbers.map((number) => this.pathOf(number));
    this.lastNumber = numbers.at(-1) ?? 0;
  }

  /** What the last process left. Its last file is continued, and the others go once their calls are in that one. */
  read(): { calls: SavedCall[]; naps: Map<string, SavedNap> } {
    const contents = this.oldFiles.map((path) => withoutReserve(readFileSync(path)));
    const { calls, naps, aheads } = replayLines(contents);
    for (const [name, journaledFile] of this.journaledFiles)
      journaledFile.resume(aheads.flatMap((ahead) => ahead?.[name] ?? []));
    // Its reserve may be the only room on the disk.
    const last = this.oldFiles.at(-1);
    if (last !== undefined) complaintOf(() => (this.file = new JournalFile(last, contents.at(-1)?.length)));
    if (this.file) this.oldFiles.pop();
    this.needsRestating = this.oldFiles.length > 0;
    this.isOpen = true;
    this.groupCommit.schedule();
    return { calls, naps };
  }

  on(event: CallEvent, call: Call): void {
    if (event.type === "restored") this.keep(call, [...call.legs]).isSaved = true;
    else if (event.type === "answered") this.keep(call, [...this.legsOf(call), event.leg]);
    else if (event.type === "ended" && event.leg.answeredAt !== 0)
      this.keep(
        call,
        this.legsOf(call).filter((leg) => leg !== event.leg),
      );
  }

  touch(call: Call): void {
    if (!this.answered.get(call.id)) return;
    this.changed.add(call);
    this.groupCommit.schedule();
  }

  /** Runs at the end of each turn. There is no fsync: this guards against the death of the process, not of the machine. */
  readonly write = (): void => {
    if (!this.isOpen) return;
    const ahead = this.entriesOf((journaledFile) => journaledFile.take());
    const isSaved = this.attempt(() => this.save(ahead));
    // Records are written even if the journal is not: a possible duplicate is better than a certain loss.
    for (const journaledFile of this.journaledFiles.values()) journaledFile.write();
    if (!isSaved) return;
    if (this.unmoved.length > 0) this.groupCommit.schedule();
    else this.compact();
  };

  /** The files go on holding the calls that are still up, and the records that are not written yet. */
  close(): void {
    if (!this.isOpen) return;
    this.write();
    const isIdle = this.answered.size === 0;
    if (isIdle && this.problem === undefined && this.file?.size !== 0) complaintOf(() => this.rotate());
    this.needsRestating ||= this.file?.size !== 0;
    const isSaved = this.attempt(() => this.save(undefined));
    const isWritten = [...this.journaledFiles.values()].every((journaledFile) => journaledFile.write());
    if (!isIdle || !isWritten) complaintOf(() => this.file?.sync());
    if (!isSaved && !isWritten)
      this.context.log("error", "Call records are lost: neither their files nor the journal of calls can be written");
    // A journal that is behind would bring back calls that have their end records.
    if (!isSaved && isIdle && isWritten) this.leaveFile();
    if (isIdle && (isSaved || isWritten)) this.deleteOldFiles();
    this.leaveFile();
    this.groupCommit.cancelRetry();
    this.isOpen = false;
  }

  private get bytesReserved(): number {
    return LEAST_BYTES_RESERVED + 2 * BYTES_PER_CALL * this.answered.size;
  }

  private legsOf(call: Call): readonly Leg[] {
    return this.answered.get(call.id)?.legs ?? [];
  }

  private keep(call: Call, legs: readonly Leg[]): Answered {
    const answered = this.answered.get(call.id) ?? { call, legs, isSaved: false };
    answered.legs = legs;
    this.answered.set(call.id, answered);
    this.touch(call);
    return answered;
  }

  private pathOf(number: number): string {
    return join(this.folder, `${number}.v1.jsonl`);
  }

  private entriesOf(ask: (journaledFile: JournaledFile) => readonly Entry[]): Line["ahead"] {
    let ahead: Record<string, readonly Entry[]> | undefined;
    for (const [name, journaledFile] of this.journaledFiles) {
      const entries = ask(journaledFile);
      if (entries.length === 0) continue;
      ahead ??= {};
      ahead[name] = entries;
    }
    return ahead;
  }

  private attempt(step: () => void): boolean {
    const complaint = complaintOf(step);
    if (complaint !== undefined && this.problem === undefined)
      this.context.log("error", `Calls cannot be saved for recovery: ${complaint}`);
    this.problem = complaint;
    if (complaint === undefined) return true;
    this.needsRestating = true;
    this.groupCommit.retry();
    return false;
  }

  private save(taken: Line["ahead"]): void {
    this.collectChanges();
    const hasNews = this.changed.size > 0 || this.over.length > 0 || taken !== undefined || this.needsRestating;
    const now = this.clock.monotonic();
    if (!hasNews && now - this.inspectedAt < INSPECTION_MILLISECONDS) return;
    this.inspectedAt = now;
    const file = this.usableFile();
    // Much may have gathered, so it is put into a line only once there is some room.
    if (this.problem !== undefined) file.grow();
    const isRestated = this.needsRestating || undefined;
    const ahead = isRestated ? this.entriesOf((journaledFile) => journaledFile.restate?.() ?? []) : taken;
    const { changed, over } = this;
    if (changed.size > 0 || over.length > 0 || ahead || (isRestated && file.size + this.oldFiles.length > 0)) {
      const before = file.size;
      this.append(file, { over, ahead, isRestated });
      if (isRestated) this.allowance = 2 * (file.size - before);
    }
    this.needsRestating = false;
    // Once the reserve is used up, it is a line that fails.
    complaintOf(() => file.reserve(this.bytesReserved));
  }

  private collectChanges(): void {
    for (const call of this.unmoved.splice(-CALLS_MOVED_PER_TURN))
      if (this.answered.get(call.id)) this.changed.add(call);
    for (const call of this.changed) {
      const answered = this.answered.get(call.id);
      if (answered?.legs.length !== 0) continue;
      if (answered.isSaved) this.over.push(call.id);
      this.answered.delete(call.id);
      this.changed.delete(call);
    }
  }

  private append(file: JournalFile, rest: Omit<Line, "calls" | "naps">): void {
    const changed = [...this.changed].flatMap((call) => this.answered.get(call.id) ?? []);
    const calls = changed.map(({ call, legs }) => saveCall(call, legs));
    const naps = new Map<string, SavedNap>();
    for (const { nap } of changed.flatMap(({ legs }) => legs))
      if (!file.naps.has(nap.name)) naps.set(nap.name, { nap: nap.settings, profile: nap.profile.settings });
    file.append(
      JSON.stringify({ naps: naps.size > 0 ? [...naps.values()] : undefined, calls, ...rest } satisfies Line),
    );
    for (const name of naps.keys()) file.naps.add(name);
    for (const answered of changed) answered.isSaved = true;
    this.changed = new Set();
    this.over = [];
  }

  private usableFile(): JournalFile {
    const what = this.file?.tampering();
    if (what !== undefined) {
      this.context.log("warn", `The journal of calls ${what}, so it is written anew`);
      this.leaveFile();
      this.collectChanges();
    }
    return (this.file ??= this.nextFile());
  }

  private nextFile(): JournalFile {
    makeDirectory(this.folder);
    const file = new JournalFile(this.pathOf(this.lastNumber + 1));
    this.lastNumber++;
    return file;
  }

  private compact(): void {
    this.deleteOldFiles();
    const size = this.file?.size ?? 0;
    if (size - this.allowance <= LEAST_BYTES_TO_ROTATE + 2 * BYTES_PER_CALL * this.answered.size) return;
    const complaint = complaintOf(() => this.rotate());
    if (complaint === undefined) return;
    this.context.log("warn", `The journal of calls grows, since a new file cannot be made: ${complaint}`);
    this.allowance = size;
  }

  /** Oldest first, and none past one that stays: a later file says which of its calls are over. */
  private deleteOldFiles(): void {
    for (const path of [...this.oldFiles]) {
      if (complaintOf(() => rmSync(path, { force: true })) !== undefined) return;
      this.oldFiles.shift();
    }
  }

  /** The present file stays in use unless the next can have its whole reserve. */
  private rotate(): void {
    const next = this.nextFile();
    try {
      next.reserve(this.bytesReserved);
    } catch (error) {
      next.close();
      rmSync(next.path);
      throw error;
    }
    this.leaveFile();
    this.file = next;
  }

  private leaveFile(): void {
    const { file } = this;
    if (!file) return;
    complaintOf(() => file.close());
    this.oldFiles.push(file.path);
    this.file = undefined;
    this.unmoved = Array.from(this.answered, ({ call }) => call);
    this.needsRestating = true;
  }
}
