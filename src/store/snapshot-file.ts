import { join } from "node:path";
import { replaceFile } from "../util/files.js";
import { inParts } from "./lines.js";
import { newHash } from "./manifest.js";
import { snapshotRecords } from "./snapshot.js";
import type { Position } from "./store.js";

const PART = 2 ** 18;

/** Durably replaces a folder's snapshot. */
export async function writeSnapshotFile(
  directory: string,
  position: Position,
): Promise<{ size: number; hash: string }> {
  const hash = newHash();
  function* parts(): Generator<string> {
    for (const part of inParts(snapshotRecords(position), PART)) {
      hash.update(part);
      yield part;
    }
  }
  const size = await replaceFile(join(directory, "snapshot"), parts());
  return { size, hash: hash.digest("hex") };
}
