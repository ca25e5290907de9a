/** Reads a store's folder, and refuses one that is not whole. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../util/failure.js";
import { readIfThere } from "../util/files.js";
import { parseOwn } from "../util/json.js";
import { fromLines, wholeLength } from "./lines.js";
import { checkEnd, checkJournal, checkSnapshot, manifestPath, newHash, readManifest } from "./manifest.js";
import { advance, type Entry } from "./queued-store.js";
import { readSnapshot } from "./snapshot.js";
import type { Position } from "./store.js";

export interface Folder extends Position {
  readonly snapshotSize: number;
  readonly snapshotHash: string;
  /** Its whole lines. */
  readonly journal: Buffer;
  /** What follows them: the start of a write that a crash cut off. */
  readonly torn: Buffer;
}

const PUT_BACK = "Put the right file back, or restore a backup with `trunkline restore --force`";

export function checked<T>(path: string, read: () => T, advice = `${PUT_BACK}, or run the release that wrote it`): T {
  try {
    return read();
  } catch (error) {
    throw new Error(`Cannot use ${path}: ${messageOf(error)}. Nothing was changed. ${advice}.`);
  }
}

function required(file: Buffer | undefined): Buffer {
  if (!file) throw new Error("it is missing");
  return file;
}

function replay(journal: Buffer, start: Position): Position {
  let position = start;
  for (const record of fromLines(journal)) {
    const entry = parseOwn<Entry>(record);
    if (entry.sequence > position.sequence) position = advance(position, entry);
  }
  return position;
}

const hasFiles = (path: string) => existsSync(path) && readdirSync(path).length > 0;

/** Changes nothing, and works even while a server writes. Undefined if the folder has never held a store. */
export function readFolder(directory: string): Folder | undefined {
  const snapshotPath = join(directory, "snapshot");
  const journalPath = join(directory, "journal");
  const orAccept = `${PUT_BACK}. To start with what is there, and without what is lost, delete ${manifestPath(directory)}`;

  // In this order, a write or a compaction in between gives more than the manifest asks for, never a gap.
  const manifest = checked(manifestPath(directory), () => readManifest(directory), orAccept);
  const journalFile = readIfThere(journalPath);
  const snapshotFile = readIfThere(snapshotPath);
  if (!manifest && !snapshotFile && !journalFile?.length && !hasFiles(join(directory, "files"))) return undefined;

  const snapshot = checked(snapshotPath, () => required(snapshotFile));
  const snapshotHash = newHash().update(snapshot).digest("hex");
  const start = checked(snapshotPath, () => readSnapshot(fromLines(snapshot)));
  if (manifest) checked(snapshotPath, () => checkSnapshot(manifest, snapshotHash, start), orAccept);

  const journal = checked(journalPath, () => required(journalFile));
  const position = checked(journalPath, () => replay(journal, start));
  const length = checked(journalPath, () => wholeLength(journal));
  if (manifest) checked(journalPath, () => checkJournal(manifest, journal, start), orAccept);
  if (manifest) checked(directory, () => checkEnd(manifest, position), orAccept);

  return {
    ...position,
    snapshotSize: snapshot.length,
    snapshotHash,
    journal: journal.subarray(0, length),
    torn: journal.subarray(length),
  };
}
