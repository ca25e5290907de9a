import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "../util/failure.js";
import { makeDirectory, replaceFile } from "../util/files.js";
import type { Log } from "../util/log.js";

const MOST_KEPT = 10;
const NAME = /^journal-(\d+)$/;

async function keep(folder: string, torn: Buffer): Promise<string> {
  const names = await readdir(makeDirectory(folder));
  const numbers = names.flatMap((name) => NAME.exec(name)?.[1] ?? []).map(Number);
  const next = Math.max(0, ...numbers) + 1;
  const path = join(folder, `journal-${next}`);
  await replaceFile(path, [torn]);
  for (const number of numbers) {
    if (number <= next - MOST_KEPT) await rm(join(folder, `journal-${number}`), { force: true });
  }
  return path;
}

/** Keeps the end of a journal that is about to be cut off. A full disk does not stop the start for it. */
export async function keepDropped(directory: string, torn: Buffer, sequence: number, log: Log): Promise<void> {
  const outcome = await keep(join(directory, "dropped"), torn).then(
    (path) => `They are kept in ${path}`,
    (error: unknown) => `They could not be kept: ${messageOf(error)}`,
  );
  const journal = join(directory, "journal");
  log("warn", `Dropped ${torn.length} bytes of an unfinished write after entry ${sequence} of ${journal}. ${outcome}`);
}
