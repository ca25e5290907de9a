import { open, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import type { Adapter } from "lowdb";
import { messageOf } from "../util/failure.js";
import { makeDirectory, PRIVATE, readIfThere, replaceFile, syncPath } from "../util/files.js";
import { parseOwn } from "../util/json.js";
import { BlobFolder } from "./blob-folder.js";
import { fromLines, inParts, toLine, wholeLength } from "./lines.js";
import { advance, emptyPosition, type Batch, type Entry } from "./queued-store.js";
import { blobsOf, readSnapshot, snapshotRecords } from "./snapshot.js";
import type { Contents, Position } from "./store.js";

const LEAST_JOURNAL_TO_COMPACT = 4 * 2 ** 20;

function checked<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Error(
      `Cannot use ${path}: ${messageOf(error)}. Nothing was changed; restore a backup, or run the release that wrote it.`,
    );
  }
}

/** Reads a store's folder without changing it, even while a server writes to it. */
export function readFolder(directory: string): (Position & { journalSize: number; snapshotSize: number }) | undefined {
  const [snapshotPath, journalPath] = [join(directory, "snapshot"), join(directory, "journal")];
  // In this order, a compaction in between gives a newer snapshot, never a gap.
  const [journal, snapshot] = [readIfThere(journalPath), readIfThere(snapshotPath)];
  if (!snapshot && !journal?.length) return undefined;
  let position = checked(snapshotPath, () => {
    if (!snapshot) throw new Error("it is missing");
    return readSnapshot(fromLines(snapshot));
  });
  return checked(journalPath, () => {
    if (!journal) throw new Error("it is missing");
    for (const record of fromLines(journal)) {
      const entry = parseOwn<Entry>(record);
      if (entry.sequence > position.sequence) position = advance(position, entry);
    }
    return { ...position, journalSize: wholeLength(journal), snapshotSize: snapshot?.length ?? 0 };
  });
}

/** A lowdb adapter whose writes cost what they change: a snapshot, plus a journal of the entries since. */
export class JournalAdapter implements Adapter<Batch> {
  readonly blobs: BlobFolder;
  private journal: FileHandle | undefined;
  private journalSize = 0;
  /** The journal may hold the start of a write that failed. */
  private isTorn = false;
  private bytesUntilCompaction = LEAST_JOURNAL_TO_COMPACT;

  constructor(private readonly directory: string) {
    this.blobs = new BlobFolder(join(directory, "files"));
  }

  async read(): Promise<Batch> {
    const found = readFolder(makeDirectory(this.directory));
    for (const hash of found ? blobsOf(found.state.root) : []) checked(this.directory, () => this.blobs.read(hash));
    this.journal = await open(join(this.directory, "journal"), "a", PRIVATE);
    await syncPath(this.directory);
    this.journalSize = found?.journalSize ?? 0;
    this.bytesUntilCompaction = Math.max(LEAST_JOURNAL_TO_COMPACT, found?.snapshotSize ?? 0) - this.journalSize;
    await this.cutJournal();
    if (!found) await this.compact(emptyPosition);
    const { state, sequence } = found ?? emptyPosition;
    return { state, sequence, entries: [], blobs: new Map() };
  }

  async write({ entries, blobs }: Batch): Promise<void> {
    if (entries.length === 0) return;
    if (!this.journal) throw new Error("the store is closed");
    for (const [hash, content] of blobs) this.bytesUntilCompaction -= await this.blobs.write(hash, content);
    const lines = Buffer.from(entries.map((entry) => toLine(JSON.stringify(entry))).join(""));
    try {
      if (this.isTorn) await this.cutJournal();
      await this.journal.writeFile(lines);
      await this.journal.datasync();
    } catch (error) {
      // The write is reported as failed, so it must not come back at the next start.
      await this.cutJournal().catch(() => undefined);
      throw error;
    }
    this.journalSize += lines.length;
    this.bytesUntilCompaction -= lines.length;
  }

  get isDueForCompaction(): boolean {
    return this.bytesUntilCompaction <= 0;
  }

  /** Makes `position` the snapshot, and drops the journal and the file contents that it does not need. */
  async compact(position: Position): Promise<void> {
    // Also after a failure, so that a full disk is not tried again on every write.
    this.bytesUntilCompaction = LEAST_JOURNAL_TO_COMPACT;
    const size = await this.writeSnapshot(position);
    this.bytesUntilCompaction = Math.max(LEAST_JOURNAL_TO_COMPACT, size);
    this.journalSize = 0;
    await this.cutJournal();
    await this.blobs.keepOnly(blobsOf(position.state.root));
  }

  /** Starts over from a position of another history, to which the journal's entries must never be applied. */
  async replace(position: Position): Promise<void> {
    this.journalSize = 0;
    await this.cutJournal();
    await this.compact(position);
  }

  /**
   * The one rename of the snapshot is the whole change. `position` must be numbered past the journal, which is then
   * passed over. Whatever the outcome, a compaction is due: it drops the files of the history that did not stay.
   */
  async overwrite({ position, blobs }: Contents): Promise<void> {
    this.bytesUntilCompaction = 0;
    for (const hash of blobsOf(position.state.root)) await this.blobs.write(hash, blobs(hash));
    await this.writeSnapshot(position);
  }

  async close(): Promise<void> {
    await this.journal?.close();
    this.journal = undefined;
  }

  private writeSnapshot(position: Position): Promise<number> {
    return replaceFile(join(this.directory, "snapshot"), inParts(snapshotRecords(position), 2 ** 18));
  }

  private async cutJournal(): Promise<void> {
    this.isTorn = true;
    await this.journal?.truncate(this.journalSize);
    await this.journal?.datasync();
    this.isTorn = false;
  }
}
