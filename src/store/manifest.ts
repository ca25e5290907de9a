/** What a store's folder must hold. A journal that has lost whole lines looks sound, so only this can tell. */
import { createHash, type Hash } from "node:crypto";
import { open, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { readIfThere, replaceFile } from "../util/files.js";
import { parseOwn, textOf } from "../util/json.js";
import { fromLines, toLine } from "./lines.js";
import type { Position } from "./store.js";

const VERSION = 1;
/** Every manifest has one length, within a disk's sector, so that it can be overwritten in place and never torn. */
const RECORD_LENGTH = 400;

/** A lower bound: it is written after what it describes is durable, and after a power failure it may lag. */
export interface Manifest {
  /** The last entry that was acknowledged. */
  readonly sequence: number;
  readonly epoch: string;
  /** Absent while the snapshot is being replaced. */
  readonly snapshotHash?: string | undefined;
  readonly journalSize: number;
  readonly journalHash: string;
}

export const newHash = (): Hash => createHash("sha256");
export const epochOf = ({ state }: Position): string => textOf(state.root.values.epoch);
export const manifestPath = (directory: string): string => join(directory, "manifest");

const lineOf = (manifest: Manifest) => toLine(JSON.stringify({ version: VERSION, ...manifest }).padEnd(RECORD_LENGTH));

/** Undefined for a folder that has none, such as one that release 0.1.0 wrote. */
export function readManifest(directory: string): Manifest | undefined {
  const file = readIfThere(manifestPath(directory));
  if (!file) return undefined;
  const [record] = fromLines(file);
  if (record === undefined) throw new Error("it is cut short");
  const { version, ...manifest } = parseOwn<Manifest & { version: number }>(record);
  if (version !== VERSION) throw new Error(`it has version ${version}, and this release reads version ${VERSION}`);
  return manifest;
}

export async function writeManifest(directory: string, manifest: Manifest): Promise<void> {
  await replaceFile(manifestPath(directory), [lineOf(manifest)]);
}

export function checkSnapshot(manifest: Manifest, hash: string, snapshot: Position): void {
  if (manifest.snapshotHash === undefined || manifest.snapshotHash === hash) return;
  // A compaction under a reader makes such a one, and so does a release that keeps no manifest.
  const isLater = snapshot.sequence >= manifest.sequence && epochOf(snapshot) === manifest.epoch;
  if (!isLater) throw new Error("it is not the one that was last written here, but an older one or another store's");
}

export function checkJournal(manifest: Manifest, journal: Buffer, snapshot: Position): void {
  const { sequence, journalSize, journalHash } = manifest;
  if (snapshot.sequence >= sequence) return;
  if (journal.length < journalSize)
    throw new Error(`it has ${journal.length} of the ${journalSize} bytes that were written, up to entry ${sequence}`);
  if (newHash().update(journal.subarray(0, journalSize)).digest("hex") !== journalHash)
    throw new Error("it is not the one that was last written here, but an edited one or another store's");
}

export function checkEnd(manifest: Manifest, { sequence }: Position): void {
  if (sequence < manifest.sequence)
    throw new Error(`it ends at entry ${sequence}, and ${manifest.sequence} were written`);
}

/** Keeps a folder's manifest current at the cost of one small write, which needs no room on the disk. */
export class ManifestFile {
  private file: FileHandle | undefined;

  constructor(private readonly directory: string) {}

  async write(manifest: Manifest): Promise<void> {
    if (this.file) {
      await this.file.write(lineOf(manifest), 0);
      return;
    }
    await writeManifest(this.directory, manifest);
    this.file = await open(manifestPath(this.directory), "r+");
  }

  async sync(): Promise<void> {
    await this.file?.datasync();
  }

  async close(): Promise<void> {
    await this.file?.close();
    this.file = undefined;
  }
}
