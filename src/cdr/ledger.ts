/**
 * Files that lines are appended to exactly once. Each turn's text is handed out with its place (`take`) before it is
 * written (`write`). Whoever keeps those entries can have the files completed after a crash (`adopt`).
 */
import { join } from "node:path";
import { codeOf, complaintOf } from "../util/failure.js";
import { syncPath } from "../util/files.js";
import { historiesOf, type Entry } from "./entries.js";
import { LedgerFile } from "./ledger-file.js";

export type { Entry };

/** Where the text goes that was meant for a file which someone has moved, deleted or changed. */
export interface Successor {
  readonly name: string;
  readonly header: string;
}

const MOST_BYTES_UNWRITTEN = 64 * 2 ** 20;

export class Ledger {
  /** Why text is waiting for the disk, or a file cannot be finished, if so. */
  problem: string | undefined;
  /** Told of each file that is given up, and why. */
  onTampering: (name: string, what: string) => void = () => undefined;
  /** Names a file that has never been used. */
  successorOf = (name: string): Successor => ({ name: `${name}.next`, header: "" });
  /** Where text goes. The other files are finished as soon as all of theirs is written. */
  private open: LedgerFile | undefined;
  private files: LedgerFile[] = [];
  /** The names of those that the system may still have only in memory. */
  private readonly unsynced = new Set<string>();
  private isClosed = false;

  /** `onFinished` may rename the file, and returns the name that it has then. */
  constructor(
    private readonly folder: string,
    private readonly onFinished: (name: string) => string,
    private readonly mostBytesUnwritten = MOST_BYTES_UNWRITTEN,
  ) {}

  get current(): { readonly name: string; readonly size: number } | undefined {
    return this.open;
  }

  get isSynced(): boolean {
    return this.unsynced.size === 0;
  }

  /** Whether all that was ever added is in the files. */
  get isWritten(): boolean {
    return this.files.every((file) => file.fresh === "" && file.unwrittenBytes === 0);
  }

  /** Whether `take` has anything to hand out. */
  get hasEntries(): boolean {
    return !this.isClosed && this.files.some((file) => file.fresh !== "" || file.mark !== undefined);
  }

  /** Whether more may still be written to a file. */
  holds(name: string): boolean {
    return this.files.some((file) => file.name === name);
  }

  /** Takes up the files of an earlier process, oldest first, and completes them. The last stays current. */
  adopt(names: readonly string[], entries: readonly Entry[]): void {
    const histories = historiesOf(entries);
    const missing = [...histories].filter(([name, past]) => past.waitingFrom !== undefined && !names.includes(name));
    for (const name of [...missing.map(([name]) => name), ...names]) {
      const history = histories.get(name);
      const file = this.fileNamed(name);
      file.resume(history ?? { texts: [], synced: 0, waitingFrom: undefined });
      this.files.push(file);
      if (history) this.unsynced.add(name);
      if (name === names.at(-1)) this.open = file;
    }
    complaintOf(() => this.open?.endLine());
    this.inspect();
    this.write();
  }

  /** `name` must never have been used, since entries go by it. */
  begin(name: string, header = ""): void {
    this.open = this.fileNamed(name);
    this.open.fresh = header;
    this.files.push(this.open);
  }

  /** The current file takes no more. */
  roll(): void {
    this.open = undefined;
  }

  /** False if there is no current file, or the disk has failed for so long that memory has no room either. */
  add(text: string): boolean {
    const isFull =
      this.problem !== undefined &&
      this.files.reduce((sum, file) => sum + file.unwrittenBytes, 0) >= this.mostBytesUnwritten;
    if (!this.open || isFull) return false;
    this.open.fresh += text;
    return true;
  }

  /** Gives up each file that someone has moved, deleted or changed. What it lacks goes to a new one. */
  inspect(): void {
    for (const file of [...this.files]) {
      const what = file.tampering();
      if (what === undefined) continue;
      const wasCurrent = file === this.open;
      const text = file.giveUp();
      this.onTampering(file.name, what);
      if (wasCurrent) this.roll();
      if (text === "") continue;
      const { name, header } = this.successorOf(file.name);
      const successor = this.fileNamed(name);
      successor.fresh = text.startsWith(header) ? text : header + text;
      this.files.push(successor);
      if (wasCurrent) this.open = successor;
    }
  }

  take(): Entry[] {
    if (this.isClosed) return [];
    if (!this.isWritten) this.inspect();
    return this.files.flatMap((file) => file.take());
  }

  /** Entries that can stand in for all that were taken so far. */
  restate(): Entry[] {
    return this.files.flatMap((file) => file.restate());
  }

  /** The lines that are not whole in a file yet. */
  pendingText(): string {
    return this.files.map((file) => file.pendingText()).join("");
  }

  write(): void {
    if (this.isClosed) return;
    this.problem = undefined;
    for (const file of this.files) {
      const complaint = complaintOf(() => this.writeTo(file));
      this.problem ??= complaint;
    }
  }

  /** Makes what has been written so far outlast a power failure. Other threads do the waiting. */
  async sync(): Promise<void> {
    const names = [...this.unsynced];
    const sizes = new Map(this.files.map((file) => [file, file.written]));
    this.unsynced.clear();
    for (const name of names.length > 0 ? [...names, "."] : [])
      await syncPath(join(this.folder, name)).catch((error: unknown) => {
        // It has been renamed, sent or collected since.
        if (codeOf(error) === "ENOENT") return;
        for (const unsynced of names) this.unsynced.add(unsynced);
        throw error;
      });
    for (const [file, size] of sizes) file.synced = Math.max(file.synced, size);
  }

  /** What is unwritten can still be restated. */
  close(): void {
    for (const file of this.files) complaintOf(() => file.close());
    this.open = undefined;
    this.isClosed = true;
  }

  private fileNamed(name: string): LedgerFile {
    return new LedgerFile(name, join(this.folder, name));
  }

  private writeTo(file: LedgerFile): void {
    if (file.unwrittenBytes > 0) this.unsynced.add(file.name);
    file.flush();
    if (file === this.open || !file.isAccountedFor) return;
    file.close();
    this.unsynced.add(this.onFinished(file.name));
    this.files = this.files.filter((other) => other !== file);
  }
}
