/**
 * The files of a spool. The gateway appends to an open segment and renames it once it has all its lines. Another
 * process reads both kinds, and deletes only the closed.
 */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../util/failure.js";

export type SpoolName = "spool" | "push";

export const spoolFolder = (data: string, name: SpoolName): string => join(data, "history", name);
export const databaseFile = (data: string): string => join(data, "history", "calls.v1.duckdb");

export const segmentFile = (id: string, isClosed: boolean): string => `${id}.v1.${isClosed ? "jsonl" : "open"}`;
export const segmentIdOf = (file: string): string => file.slice(0, file.indexOf("."));

export interface Segment {
  /** Its time and a random part, so that no other of any node has it. */
  readonly id: string;
  readonly isClosed: boolean;
  readonly bytes: number;
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw error;
  }
}

/** Oldest first. */
export function segmentsIn(folder: string): Segment[] {
  const files = filesIn(folder).filter((file) => /^\d+-[\da-f]+\.v1\.(open|jsonl)$/.test(file));
  return files.sort().flatMap((file) => {
    const id = segmentIdOf(file);
    // An open one may have been closed since it was listed.
    for (const isClosed of file.endsWith(".open") ? [false, true] : [true]) {
      const stats = statSync(join(folder, segmentFile(id, isClosed)), { throwIfNoEntry: false });
      if (stats) return [{ id, isClosed, bytes: stats.size }];
    }
    return [];
  });
}
