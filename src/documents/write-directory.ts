import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { isWorkbook } from "../csv/table.js";
import { complaintOf } from "../util/failure.js";
import { readIfThere } from "../util/files.js";
import type { Files } from "./export.js";
import { listDirectory, MAIN_FILES, ROUTES_FILE, textIn } from "./layout.js";

function removeWithEmptyParents(file: string, directory: string): void {
  rmSync(file);
  for (let at = dirname(file); relative(directory, at) !== "" && readdirSync(at).length === 0; at = dirname(at))
    rmdirSync(at);
}

/** A workbook that reads as the text is kept, with all else that it has. */
function holds(file: string, bytes: Buffer): boolean {
  const present = readIfThere(file);
  if (!present || !isWorkbook(present)) return present?.equals(bytes) ?? false;
  return complaintOf(() => textIn(present)) === undefined && textIn(present) === bytes.toString();
}

/**
 * Makes `directory` hold this export. Files of an earlier one that would be read back as elements are removed, and
 * returned. Everything else is left alone.
 */
export function writeDirectory(directory: string, files: Files): string[] {
  mkdirSync(directory, { recursive: true });
  const present = (names: string[]) => names.map((name) => join(directory, name)).filter((file) => existsSync(file));
  const mains = present(MAIN_FILES);
  const earlier = [...mains, ...present([ROUTES_FILE]), ...listDirectory(directory).files.map(({ file }) => file)];
  if (mains.length === 0 && earlier.length > 0)
    throw new Error(`${directory} is not an earlier export, and ${earlier[0]} would be lost. Give another directory`);

  const wanted = new Map(Array.from(files, ([path, bytes]) => [join(directory, path), bytes]));
  const changed = [...wanted].filter(([file, bytes]) => !holds(file, bytes));
  // Everything is written aside first, so that a full disk leaves the earlier export whole.
  const aside = (file: string) => join(dirname(file), `.${basename(file)}.tmp`);
  const stale = earlier.filter((file) => !wanted.has(file));
  try {
    for (const [file, bytes] of changed) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(aside(file), bytes);
    }
    // Before the renames: where case does not count, a stale "A.rb" is the new "a.rb".
    for (const file of stale) removeWithEmptyParents(file, directory);
    for (const [file] of changed) renameSync(aside(file), file);
    for (const [file, bytes] of wanted) if (!existsSync(file)) writeFileSync(file, bytes);
  } finally {
    for (const [file] of changed) rmSync(aside(file), { force: true });
  }
  return stale;
}
