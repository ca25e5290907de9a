/** Hands the lines of a spool to whoever consumes them, and deletes the segments that are done with. */
import { open, rm, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "../util/failure.js";
import { syncPath } from "../util/files.js";
import { segmentFile, segmentsIn, type Segment } from "./segments.js";

const CHUNK_BYTES = 2 * 2 ** 20;
const LINE_END = 0x0a;

export interface Consumer {
  readonly mostLines: number;
  /** How many bytes of a segment it has taken. */
  position(segment: string): Promise<number>;
  take(lines: readonly string[], segment: string, position: number): Promise<void>;
  /** The segment is gone for good. */
  forget(segment: string): Promise<void>;
}

function openSegment(folder: string, { id, isClosed }: Segment): Promise<FileHandle> {
  return open(join(folder, segmentFile(id, isClosed))).catch((error: unknown) => {
    if (isClosed || codeOf(error) !== "ENOENT") throw error;
    return open(join(folder, segmentFile(id, true)));
  });
}

function wholeLines(bytes: Buffer, most: number): { lines: string[]; length: number } {
  const lines: string[] = [];
  let length = 0;
  for (let end = bytes.indexOf(LINE_END); end >= 0 && lines.length < most; end = bytes.indexOf(LINE_END, length)) {
    lines.push(bytes.toString("utf8", length, end));
    length = end + 1;
  }
  return { lines, length };
}

/** False if time ran out first. */
async function drainSegment(folder: string, segment: Segment, consumer: Consumer, deadline: number): Promise<boolean> {
  let position = await consumer.position(segment.id);
  if (position >= segment.bytes) return true;
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, segment.bytes - position));
  const file = await openSegment(folder, segment);
  try {
    while (position < segment.bytes) {
      const { bytesRead } = await file.read(chunk, 0, chunk.length, position);
      const { lines, length } = wholeLines(chunk.subarray(0, bytesRead), consumer.mostLines);
      // The rest of the line is still to be written.
      if (length === 0 && bytesRead < CHUNK_BYTES) break;
      // No line is that long, but the zeros that a power failure leaves can be.
      position += length || bytesRead;
      await consumer.take(lines, segment.id, position);
      if (performance.now() > deadline) return false;
    }
    return true;
  } finally {
    await file.close();
  }
}

/** Resolves to whether it got through all that the spool had when it began. */
export async function drain(folder: string, consumer: Consumer, milliseconds: number): Promise<boolean> {
  const deadline = performance.now() + milliseconds;
  for (const segment of segmentsIn(folder)) {
    if (!(await drainSegment(folder, segment, consumer, deadline))) return false;
    if (!segment.isClosed) continue;
    await rm(join(folder, segmentFile(segment.id, true)), { force: true });
    // A segment that came back without its position would be taken twice.
    await syncPath(folder);
    await consumer.forget(segment.id);
  }
  return true;
}

/** What `read` makes of each line. Only a power failure or a person damages one, and it must not hold up the rest. */
export function readable<T>(
  lines: readonly string[],
  read: (line: string) => T,
  onDamage: (count: number) => void,
): T[] {
  const results: T[] = [];
  for (const line of lines) {
    try {
      results.push(read(line));
    } catch {
      continue;
    }
  }
  if (results.length < lines.length) onDamage(lines.length - results.length);
  return results;
}
