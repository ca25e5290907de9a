/** JSON.stringify for values of any size, a piece at a time. */
import { isList, isObject, type Json, type JsonObject } from "./json.js";
import { cut, inPieces, PIECE, piecesOf } from "./long-text.js";
import { isWide, membersOf } from "./wide-objects.js";

/** What is left of `room` characters after about those of the value. It stops counting below zero. */
function roomAfter(value: Json | undefined, room: number): number {
  if (typeof value === "string") return room - value.length - 3;
  let left = room - 5;
  if (isList(value)) {
    for (let at = 0; at < value.length && left >= 0; at++) left = roomAfter(value[at], left);
  } else if (isObject(value)) {
    if (isWide(value)) return -1;
    for (const key in value) {
      left = roomAfter(value[key], left - key.length - 3);
      if (left < 0) break;
    }
  }
  return left;
}

/** Whether it can be written at once, with no pause worth having. */
export const isShort = (value: Json | undefined): boolean => roomAfter(value, PIECE) >= 0;

/** Half of a surrogate pair is written as an escape, so the halves meet again when it is read. */
function* textFragments(pieces: readonly string[]): Generator<string> {
  yield '"';
  for (const piece of pieces) yield JSON.stringify(piece).slice(1, -1);
  yield '"';
}

function* listFragments(list: readonly Json[]): Generator<string> {
  let separator = "[";
  for (const item of list) {
    if (isShort(item)) yield separator + JSON.stringify(item ?? null);
    else {
      yield separator;
      yield* longFragments(item);
    }
    separator = ",";
  }
  yield "]";
}

function* objectFragments(object: JsonObject): Generator<string> {
  const members = membersOf(object);
  let separator = "";
  yield "{";
  for (const name of members.names) {
    const value = members.get(name);
    if (value === undefined) continue;
    const start = `${separator}${JSON.stringify(name)}:`;
    separator = ",";
    if (isShort(value)) yield start + JSON.stringify(value);
    else {
      yield start;
      yield* typeof value === "string" ? textFragments(piecesOf(object, name)) : longFragments(value);
    }
  }
  yield "}";
}

function longFragments(value: Json): Iterable<string> {
  if (typeof value === "string") return textFragments(cut(value));
  if (isList(value)) return listFragments(value);
  return isObject(value) ? objectFragments(value) : [JSON.stringify(value)];
}

/** Making each takes a few milliseconds. */
export function jsonPieces(value: Json): Iterable<string> {
  return isShort(value) ? [JSON.stringify(value)] : inPieces(longFragments(value));
}
