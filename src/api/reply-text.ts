/** Makes the JSON of a reply, unless that would not fit in memory. */
import { constants } from "node:buffer";
import { Failure } from "../util/failure.js";
import { needHeap } from "../util/heap.js";
import { isList, isObject, type Json } from "../util/json.js";
import { jsonPieces } from "../util/json-pieces.js";
import { encodeInSteps } from "../util/long-text.js";
import type { Steps } from "../util/steps.js";

const LONG_TEXT = 256;
/** JSON spends six characters on each of these. */
const CONTROL = /[\x00-\x07\x0b\x0e-\x1f]/;

function roughLength(value: Json | undefined): number {
  if (typeof value === "string") return value.length * (value.length > LONG_TEXT && CONTROL.test(value) ? 6 : 1) + 3;
  let length = 5;
  if (isList(value)) for (const item of value) length += roughLength(item);
  else if (isObject(value)) for (const key in value) length += key.length + 3 + roughLength(value[key]);
  return length;
}

const tooLong = () => new Failure(413, "The reply would be longer than 512 MiB. Ask for less at once");

export function replyText(body: Json): string {
  const length = roughLength(body);
  if (length > constants.MAX_STRING_LENGTH) throw tooLong();
  // The text is made in pieces and then joined, at up to two bytes a character.
  needHeap(length * 4);
  try {
    return `${JSON.stringify(body)}\n`;
  } catch (error) {
    throw error instanceof RangeError ? tooLong() : error;
  }
}

/** The same, for a body of any size. */
export function* replyBytes(body: Json): Steps<Buffer> {
  const pieces: string[] = [];
  let length = 0;
  for (const piece of jsonPieces(body)) {
    length += piece.length;
    if (length > constants.MAX_STRING_LENGTH) throw tooLong();
    needHeap(piece.length * 4);
    pieces.push(piece);
    yield;
  }
  return yield* encodeInSteps([...pieces, "\n"]);
}
