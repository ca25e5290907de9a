/** Merely filling 128 MiB of new memory can take half a second, so long texts and buffers are handled in pieces. */
import { StringDecoder } from "node:string_decoder";
import { needHeap } from "./heap.js";
import { own, textOf, type JsonObject } from "./json.js";
import { obtain } from "./maps.js";
import type { Steps } from "./steps.js";

/** In characters or bytes. */
export const PIECE = 2 ** 17;

const knownPieces = new WeakMap<object, Map<string, readonly string[]>>();

/** V8 copies nothing for this until a character of the result is read. Its length can be had for free. */
export const joinLazily = (pieces: readonly string[]): string => pieces.reduce((text, piece) => text + piece, "");

/** Says that `holder[key]` was joined from these. */
export function notePieces(holder: object, key: string, pieces: readonly string[]): void {
  obtain(knownPieces, holder, () => new Map<string, readonly string[]>()).set(key, pieces);
}

/** The text at `holder[key]`. A piece may end in the middle of a surrogate pair. */
export function piecesOf(holder: JsonObject, key: string): readonly string[] {
  return knownPieces.get(holder)?.get(key) ?? cut(textOf(own(holder, key)));
}

export function cut(text: string): string[] {
  const pieces: string[] = [];
  for (let at = 0; at < text.length; at += PIECE) pieces.push(text.slice(at, at + PIECE));
  return pieces;
}

export function* slicesOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE) yield bytes.subarray(at, at + PIECE);
}

/** Joins short texts into pieces. */
export function* inPieces(fragments: Iterable<string>): Generator<string> {
  const gathered: string[] = [];
  let length = 0;
  for (const fragment of fragments) {
    gathered.push(fragment);
    length += fragment.length;
    if (length < PIECE) continue;
    yield gathered.splice(0).join("");
    length = 0;
  }
  if (length > 0) yield gathered.join("");
}

/** `make` gives the memory, given its size. */
export function* concatInSteps(
  parts: readonly Buffer[],
  make = (size: number): Buffer => Buffer.allocUnsafe(size),
): Steps<Buffer> {
  const whole = make(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  let paused = 0;
  for (const part of parts) {
    for (const slice of slicesOf(part)) {
      at += slice.copy(whole, at);
      if (at - paused < PIECE) continue;
      paused = at;
      yield;
    }
  }
  return whole;
}

const isHighSurrogate = (code: number) => code >= 0xd800 && code <= 0xdbff;

/** The same text, with no surrogate pair in two pieces. */
function* withWholeCharacters(pieces: readonly string[]): Generator<string> {
  let held = "";
  for (const piece of pieces) {
    const text = held + piece;
    const end = isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.length - 1 : text.length;
    yield text.slice(0, end);
    held = text.slice(end);
  }
  yield held;
}

/** As UTF-8. */
export function* encodeInSteps(pieces: readonly string[]): Steps<Buffer> {
  let size = 0;
  for (const text of withWholeCharacters(pieces)) {
    size += Buffer.byteLength(text);
    yield;
  }
  const bytes = Buffer.alloc(size);
  let at = 0;
  for (const text of withWholeCharacters(pieces)) {
    at += bytes.write(text, at);
    yield;
  }
  return bytes;
}

export function* decodeInSteps(bytes: Buffer, encoding: "utf8" | "base64" = "utf8"): Steps<string[]> {
  needHeap(bytes.length * 2);
  const decoder = new StringDecoder(encoding);
  const pieces: string[] = [];
  for (const slice of slicesOf(bytes)) {
    pieces.push(decoder.write(slice));
    if (slice.length === PIECE) yield;
  }
  return [...pieces, decoder.end()];
}
