import { existsSync, fstatSync, statSync } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import type { Adapter } from "lowdb";
import { messageOf } from "../util/failure.js";
import { makeDirectory, PRIVATE, replaceFile, syncPath } from "../util/files.js";
import { silent, type Log } from "../util/log.js";
import { slicesOf } from "../util/long-text.js";
import { inTurns, type Steps } from "../util/steps.js";
import { BlobFolder } from "./blob-folder.js";
import { keepDropped } from "./dropped.js";
import { checked, readFolder } from "./folder.js";
import { toLinesInSteps } from "./lines.js";
import { epochOf, ManifestFile, manifestPath, newHash, type Manifest } from "./manifest.js";
import { emptyPosition, type Batch } from "./queued-store.js";
import { writeSnapshotFile } from "./snapshot-file.js";
import { blobsOf } from "./snapshot.js";
import type { Contents, Position } from "./store.js";

const LEAST_JOURNAL_TO_COMPACT = 4 * 2 ** 20;

/** A lowdb adapter whose writes cost what they change: a snapshot, plus a journal of the entries since. */
export class JournalAdapter implements Adapter<Batch> {
  readonly blobs: BlobFolder;
  private readonly manifestFile: ManifestFile;
  private isManifestBehind = false;
  /** What is durable. */
  private position = emptyPosition;
  private snapshotHash: string | undefined;
  private journal: FileHandle | undefined;
  private journalSize = 0;
  private journalHash = newHash();
  /** The journal may hold the start of a write that failed. */
  private isTorn = false;
  private bytesUntilCompaction = LEAST_JOURNAL_TO_COMPACT;

  constructor(
    private readonly directory: string,
    private readonly log: Log = silent,
  ) {
    this.blobs = new BlobFolder(join(directory, "files"));
    this.manifestFile = new ManifestFile(directory);
  }

  async read(): Promise<Batch> {
    const { directory, log } = this;
    const found = readFolder(makeDirectory(directory));
    const { state, sequence } = found ?? emptyPosition;
    for (const hash of blobsOf(state.root)) checked(directory, () => this.blobs.read(hash));
    if (found && !existsSync(manifestPath(directory)))
      log("info", `${directory} has no manifest, so it is taken as it is, up to entry ${sequence}`);
    if (found?.torn.length) await keepDropped(directory, found.torn, sequence, log);

    this.position = { state, sequence };
    if (found) {
      this.snapshotHash = found.snapshotHash;
      await inTurns(this.addToJournal(found.journal));
      this.bytesUntilCompaction = Math.max(LEAST_JOURNAL_TO_COMPACT, found.snapshotSize) - this.journalSize;
    }
    this.journal = await open(this.journalPath, "a", PRIVATE);
    await syncPath(directory);
    await this.cutJournal();
    if (!found) this.snapshotHash = (await writeSnapshotFile(directory, emptyPosition)).hash;
    await this.updateManifest();
    return { state, sequence, entries: [], blobs: new Map() };
  }

  async write({ state, sequence, entries, blobs }: Batch): Promise<void> {
    if (entries.length === 0) return;
    await this.repair();
    if (!this.journal) throw new Error("the store is closed");
    for (const [hash, content] of blobs) this.bytesUntilCompaction -= await this.blobs.write(hash, content);
    const lines = await inTurns(toLinesInSteps(entries.map((entry) => ({ ...entry }))));
    try {
      if (this.isTorn) await this.cutJournal();
      await this.journal.writeFile(lines);
      await this.journal.datasync();
    } catch (error) {
      // The write is reported as failed, so it must not come back at the next start.
      await this.cutJournal().catch(() => undefined);
      throw error;
    }
    this.position = { state, sequence };
    await inTurns(this.addToJournal(lines));
    this.bytesUntilCompaction -= lines.length;
    await this.updateManifest();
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
    await this.emptyJournal();
    await this.blobs.keepOnly(blobsOf(position.state.root));
  }

  /** Starts over from a position of another history, to which the journal's entries must never be applied. */
  async replace(position: Position): Promise<void> {
    this.position = emptyPosition;
    await this.releaseSnapshot();
    await this.emptyJournal();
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
    if (!this.journal) return;
    await this.repair().catch((error: unknown) => this.log("error", `The store is damaged: ${messageOf(error)}`));
    await this.manifestFile.sync().catch((error: unknown) => this.warnOfManifest(error));
    await this.manifestFile.close();
    await this.journal.close();
    this.journal = undefined;
  }

  private isInPlace(journal: FileHandle): boolean {
    const found = statSync(this.journalPath, { throwIfNoEntry: false });
    if (found?.ino !== fstatSync(journal.fd).ino || found.size < this.journalSize) return false;
    return existsSync(join(this.directory, "snapshot"));
  }

  /** Writes to a journal that was deleted, moved or cut would be acknowledged and lost. Memory still has the state. */
  private async repair(): Promise<void> {
    const { journal } = this;
    if (!journal || this.isInPlace(journal)) return;
    this.log("warn", `Files in ${this.directory} were removed, replaced or cut while in use, and are written anew`);
    await this.manifestFile.close();
    await this.writeSnapshot(this.position);
    await replaceFile(this.journalPath, []);
    this.journal = await open(this.journalPath, "a", PRIVATE);
    await journal.close();
    await this.emptyJournal();
  }

  private get journalPath(): string {
    return join(this.directory, "journal");
  }

  private get manifest(): Manifest {
    return {
      sequence: this.position.sequence,
      epoch: epochOf(this.position),
      snapshotHash: this.snapshotHash,
      journalSize: this.journalSize,
      journalHash: this.journalHash.copy().digest("hex"),
    };
  }

  /** A manifest that lags only asks for less, so its failure fails no write. */
  private async updateManifest(): Promise<void> {
    try {
      await this.manifestFile.write(this.manifest);
      this.isManifestBehind = false;
    } catch (error) {
      this.warnOfManifest(error);
    }
  }

  private warnOfManifest(error: unknown): void {
    if (!this.isManifestBehind) this.log("warn", `${manifestPath(this.directory)} is out of date: ${messageOf(error)}`);
    this.isManifestBehind = true;
  }

  /** From here on a crash may leave another snapshot, so the manifest must first stop asking for this one. */
  private async releaseSnapshot(): Promise<void> {
    this.snapshotHash = undefined;
    await this.manifestFile.write(this.manifest);
    await this.manifestFile.sync();
  }

  private async writeSnapshot(position: Position): Promise<number> {
    await this.releaseSnapshot();
    const { size, hash } = await writeSnapshotFile(this.directory, position);
    this.position = position;
    this.snapshotHash = hash;
    await this.updateManifest();
    return size;
  }

  private *addToJournal(lines: Buffer): Steps {
    this.journalSize += lines.length;
    for (const slice of slicesOf(lines)) {
      this.journalHash.update(slice);
      yield;
    }
  }

  private emptyJournal(): Promise<void> {
    this.journalSize = 0;
    this.journalHash = newHash();
    return this.cutJournal();
  }

  private async cutJournal(): Promise<void> {
    this.isTorn = true;
    await this.journal?.truncate(this.journalSize);
    await this.journal?.datasync();
    this.isTorn = false;
  }
}
