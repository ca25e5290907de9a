import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { codeOf, complaintOf } from "./failure.js";

/** Only the gateway's own user reads its data: it holds secrets and call records. */
export const PRIVATE = 0o600;

function syncDirectory(path: string): void {
  const descriptor = openSync(path, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A new directory, with all that is synced in it, outlasts a power failure only once its parent is synced. */
export function makeDirectory(path: string): string {
  const first = mkdirSync(resolve(path), { recursive: true, mode: 0o700 });
  if (first === undefined) return path;
  // The data directory's parent may be one that this user cannot read.
  for (let made = resolve(path); made.startsWith(first); made = dirname(made))
    complaintOf(() => syncDirectory(dirname(made)));
  return path;
}

export function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** Syncs a file or a directory. A file's name is durable only once its directory is. */
export async function syncPath(path: string): Promise<void> {
  const handle = await open(path, "r");
  await handle.sync().finally(() => handle.close());
}

/** Durably replaces a file: a crash leaves the old content or the new. Returns its size. */
export async function replaceFile(
  path: string,
  parts: Iterable<string | Buffer> | AsyncIterable<string | Buffer>,
): Promise<number> {
  const temporary = `${path}.tmp`;
  const file = await open(temporary, "w", PRIVATE);
  let size = 0;
  try {
    for await (const part of parts) {
      await file.writeFile(part);
      size += Buffer.byteLength(part);
    }
    await file.sync();
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  } finally {
    await file.close();
  }
  await syncPath(dirname(path));
  return size;
}

export const isDiskFull = (error: unknown): boolean => ["ENOSPC", "EDQUOT", "EFBIG"].includes(codeOf(error));
