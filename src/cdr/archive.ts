/** What becomes of closed record files: they are compressed, and in the end deleted. */
import { createReadStream, createWriteStream, renameSync, rmSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { codeOf } from "../util/failure.js";
import { PRIVATE, syncPath } from "../util/files.js";

/** A time as file names have it: 20260105T120000.000Z. */
export const stampOf = (time: number): string => new Date(time).toISOString().replace(/[-:]/g, "");
export const timeOf = (stamp: string): number =>
  Date.parse(stamp.replace(/^(....)(..)(..)T(..)(..)/, "$1-$2-$3T$4:$5:"));

/** When it was opened, when it was closed or else "open", its format, and whether it is compressed. */
export const RECORD_FILE = /^(\d{8}T\d{6}\.\d{3}Z)_(\d{8}T\d{6}\.\d{3}Z|open)\.(log|csv|jsonl)(\.gz)?$/;

async function compress(folder: string, name: string, signal: AbortSignal): Promise<void> {
  const source = join(folder, name);
  const partial = join(folder, ".compressing");
  try {
    await pipeline(createReadStream(source), createGzip(), createWriteStream(partial, { mode: PRIVATE }), { signal });
    await syncPath(partial);
    // Back to back, so that a collector does not find both. A crash in between only has the work done again.
    renameSync(partial, `${source}.gz`);
    rmSync(source, { force: true });
  } catch (error) {
    await rm(partial, { force: true });
    // A collector may take a closed file at any time.
    if (codeOf(error) !== "ENOENT" && !signal.aborted) throw error;
  }
}

/** Files with other names are left alone. */
export async function tidy(folder: string, keepSince: number, compresses: boolean, signal: AbortSignal): Promise<void> {
  const plain: string[] = [];
  // Deleting comes first, since it may make the room that compressing needs.
  for (const name of await readdir(folder)) {
    const [, , closed = "open", , gz] = RECORD_FILE.exec(name) ?? [];
    if (closed === "open") continue;
    if (timeOf(closed) < keepSince) await rm(join(folder, name), { force: true });
    else if (gz === undefined) plain.push(name);
  }
  for (const name of plain) if (compresses && !signal.aborted) await compress(folder, name, signal);
}
