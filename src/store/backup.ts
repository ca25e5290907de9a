/** A whole store in one file: gzip of checksummed lines, with a heading, the file contents and a snapshot. */
import { randomBytes } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { Draft, hashInSteps } from "../tree/draft.js";
import { complaintOf } from "../util/failure.js";
import { makeDirectory, readIfThere, replaceFile } from "../util/files.js";
import { needHeap } from "../util/heap.js";
import { parseOwn } from "../util/json.js";
import { concatInSteps } from "../util/long-text.js";
import { obtain } from "../util/maps.js";
import { atOnce, type Steps } from "../util/steps.js";
import { BlobFolder } from "./blob-folder.js";
import { readFolder } from "./folder.js";
import { fromLines, inParts } from "./lines.js";
import { epochOf, newHash, readManifest, writeManifest, type Manifest } from "./manifest.js";
import { writeSnapshotFile } from "./snapshot-file.js";
import { blobsOf, readSnapshotInSteps, snapshotRecords } from "./snapshot.js";
import type { Contents, Position } from "./store.js";

const FORMAT = 1;
const PART = 2 ** 20;
/** A backup is checked whole, in memory, before anything is restored from it. */
const LARGEST = 2 ** 31 - 1;
const MOST_READINGS = 5;

type Heading = { trunkline_backup: number; time: string };
type FilePart = { file: string; part: string };

function* records({ position, blobs }: Contents, time: string): Generator<string> {
  yield JSON.stringify({ trunkline_backup: FORMAT, time } satisfies Heading);
  for (const file of blobsOf(position.state.root)) {
    const content = blobs(file);
    for (let at = 0; at < content.length; at += PART)
      yield JSON.stringify({ file, part: content.toString("base64", at, at + PART) } satisfies FilePart);
  }
  yield* snapshotRecords(position);
}

/** The bytes of a backup, in pieces. Each is a gzip member, and so are they all together. */
export function* encodeBackup(contents: Contents, time: string): Generator<Buffer> {
  let size = 0;
  for (const part of inParts(records(contents, time), PART)) {
    size += Buffer.byteLength(part);
    if (size > LARGEST) throw new Error("a backup cannot hold more than 2 GiB");
    yield gzipSync(part);
  }
}

export type Backup = Contents & { readonly time: string };

const FOREIGN = "it is not a Trunkline backup";

/** Throws what is wrong with a backup that is not whole. */
export function decodeBackup(bytes: Buffer): Backup {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) throw new Error(FOREIGN);
  let lines = Buffer.alloc(0);
  const damage = complaintOf(() => (lines = gunzipSync(bytes, { maxOutputLength: LARGEST })));
  if (damage) throw new Error(`it is damaged or cut short (${damage})`);
  return atOnce(readUnpackedBackup(lines));
}

/** An element of a dozen characters takes hundreds of bytes once it has its defaults. */
function* withinHeap(records: readonly string[]): Generator<string> {
  for (const record of records) {
    needHeap(record.length * 50);
    yield record;
  }
}

/** The same, once it is out of its gzip. */
export function* readUnpackedBackup(lines: Buffer): Steps<Backup> {
  if (!/^\w+ \{"trunkline_backup":/.test(lines.toString("latin1", 0, 64))) throw new Error(FOREIGN);

  needHeap(lines.length * 2);
  const all: string[] = [];
  for (const record of fromLines(lines)) {
    all.push(record);
    yield;
  }
  const [first = "{}", ...rest] = all;
  const { trunkline_backup: format, time } = parseOwn<Heading>(first);
  if (format !== FORMAT) throw new Error(`it has format ${format}, and this release reads format ${FORMAT}`);
  const isPart = (record: string) => record.startsWith('{"file":');
  const position = yield* readSnapshotInSteps(withinHeap(rest.filter((record) => !isPart(record))));
  const parts = new Map<string, Buffer[]>();
  for (const record of rest.filter(isPart)) {
    const { file, part } = parseOwn<FilePart>(record);
    obtain(parts, file, () => []).push(Buffer.from(part, "base64"));
    yield;
  }
  const files = new Map<string, Buffer>();
  for (const hash of blobsOf(position.state.root)) {
    const content = yield* concatInSteps(parts.get(hash) ?? []);
    if ((yield* hashInSteps(content)) !== hash) throw new Error("the content of a file is missing from it");
    files.set(hash, content);
  }
  return { position, blobs: (hash) => files.get(hash) ?? Buffer.alloc(0), time };
}

/**
 * The position to restore. Its stamps will be given out a second time, so a new epoch keeps the ETags and logins of the
 * history that is abandoned from passing for those of the new one.
 */
export function withNewEpoch({ state, sequence }: Position, also?: (draft: Draft) => void): Position {
  const draft = new Draft(state);
  draft.patch([], { epoch: randomBytes(6).toString("base64url") });
  also?.(draft);
  return { state: draft.state, sequence };
}

/** The contents of a local store's folder at one moment, even while a server writes to it. */
export function readContents(folder: string): Contents | undefined {
  const files = new BlobFolder(join(folder, "files"));
  for (let reading = 1; ; reading++) {
    try {
      const position = readFolder(folder);
      if (!position) return undefined;
      const held = new Map(Array.from(blobsOf(position.state.root), (hash) => [hash, files.read(hash)]));
      return { position, blobs: (hash) => held.get(hash) ?? Buffer.alloc(0) };
    } catch (error) {
      // A compaction can cut the journal, or drop a file's content, under a reader.
      if (reading === MOST_READINGS) throw error;
    }
  }
}

export const holdsStore = (folder: string): boolean =>
  existsSync(join(folder, "snapshot")) || Boolean(readIfThere(join(folder, "journal"))?.length);

/** The last entry that a journal mentions, however damaged it is. */
function lastSequence(journal: Buffer): number {
  const mark = '{"sequence":';
  let last = 0;
  for (let at = journal.indexOf(mark); at >= 0; at = journal.indexOf(mark, at + 1))
    last = Math.max(last, parseInt(journal.toString("latin1", at + mark.length, at + mark.length + 12)) || 0);
  return last;
}

function soundManifest(folder: string): Manifest | undefined {
  try {
    return readManifest(folder);
  } catch {
    return undefined;
  }
}

/**
 * Replaces a local store, whose directory the caller has locked. The one rename of the snapshot is the whole change:
 * files are only added before it, and it is numbered past the old journal, which from then on is passed over.
 */
export async function writeContents(folder: string, { position, blobs }: Contents): Promise<void> {
  const files = new BlobFolder(join(makeDirectory(folder), "files"));
  const hashes = blobsOf(position.state.root);
  for (const hash of hashes) {
    if (complaintOf(() => files.read(hash))) rmSync(join(folder, "files", hash), { force: true });
    await files.write(hash, blobs(hash));
  }
  const journalPath = join(folder, "journal");
  const journal = readIfThere(journalPath);
  if (!journal) await replaceFile(journalPath, []);
  const manifest = soundManifest(folder);
  if (manifest) await writeManifest(folder, { ...manifest, snapshotHash: undefined });
  const sequence = Math.max(position.sequence, manifest?.sequence ?? 0, journal ? lastSequence(journal) : 0);
  const snapshot = await writeSnapshotFile(folder, { state: position.state, sequence });
  await replaceFile(journalPath, []);
  await writeManifest(folder, {
    sequence,
    epoch: epochOf(position),
    snapshotHash: snapshot.hash,
    journalSize: 0,
    journalHash: newHash().digest("hex"),
  });
  await files.keepOnly(hashes);
}
