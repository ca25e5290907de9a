/** Files of records, one to a line, each behind a checksum. */
import { createHash } from "node:crypto";
import type { Json } from "../util/json.js";
import { isShort, jsonPieces } from "../util/json-pieces.js";
import { concatInSteps } from "../util/long-text.js";
import { isStepOver, type Steps } from "../util/steps.js";

const CHECKSUM_LENGTH = 16;
const NEWLINE = 0x0a;

const checksum = (record: string | Buffer) =>
  createHash("sha256").update(record).digest("hex").slice(0, CHECKSUM_LENGTH);

export const toLine = (record: string): string => `${checksum(record)} ${record}\n`;

/** The lines of records of any size. */
export function* toLinesInSteps(records: readonly Json[]): Steps<Buffer> {
  const parts: Buffer[] = [];
  for (const record of records) {
    if (isShort(record)) {
      parts.push(Buffer.from(toLine(JSON.stringify(record))));
      if (isStepOver()) yield;
      continue;
    }
    const hash = createHash("sha256");
    const start = Buffer.alloc(CHECKSUM_LENGTH + 1, " ");
    parts.push(start);
    for (const piece of jsonPieces(record)) {
      const part = Buffer.from(piece);
      hash.update(part);
      parts.push(part);
      yield;
    }
    start.write(hash.digest("hex"), 0, CHECKSUM_LENGTH);
    parts.push(Buffer.of(NEWLINE));
  }
  return yield* concatInSteps(parts);
}

function isSound(line: Buffer): boolean {
  return line.toString("latin1", 0, CHECKSUM_LENGTH + 1) === `${checksum(line.subarray(CHECKSUM_LENGTH + 1))} `;
}

/** How many bytes of the file are whole lines. What follows was being written when the writer died. */
export function wholeLength(file: Buffer): number {
  const length = file.lastIndexOf(NEWLINE) + 1;
  if (isSound(file.subarray(length, -1))) throw new Error("the end of its last line is corrupt");
  return length;
}

/** The records of the whole lines. Throws at one that does not match its checksum. */
export function* fromLines(file: Buffer): Generator<string> {
  let start = 0;
  for (let number = 1; ; number++) {
    const end = file.indexOf(NEWLINE, start);
    if (end < 0) return;
    const line = file.subarray(start, end);
    if (!isSound(line)) throw new Error(`line ${number} is corrupt`);
    yield line.toString("utf8", CHECKSUM_LENGTH + 1);
    start = end + 1;
  }
}

/** The lines of `records`, joined into parts of at least `size` characters, but for the last. */
export function* inParts(records: Iterable<string>, size: number): Generator<string> {
  let part = "";
  for (const record of records) {
    part += toLine(record);
    if (part.length < size) continue;
    yield part;
    part = "";
  }
  yield part;
}
