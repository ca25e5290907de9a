/** Bencoding, in which rtpengine's ng protocol is written. Text is Latin-1, so a character is a byte, as in src/sip. */
import { assign, isList, type Json, type MutableJson } from "../../util/json.js";

const DEEPEST = 32;

export function encode(value: Json): string {
  if (typeof value === "number") return `i${Math.trunc(value)}e`;
  if (isList(value)) return `l${value.map(encode).join("")}e`;
  if (typeof value !== "object" || value === null) return `${String(value).length}:${String(value)}`;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `d${entries.map(([key, item]) => (item === undefined ? "" : encode(key) + encode(item))).join("")}e`;
}

/** Throws if `text` is not one whole value. */
export function decode(text: string): Json {
  const token = /i(-?\d+)e|(\d+):|[ld]/y;
  const malformed = () => new Error("is not bencoded");
  const read = (depth: number): Json => {
    const [start, integer, length] = token.exec(text) ?? [];
    if (start === undefined || depth > DEEPEST) throw malformed();
    if (integer !== undefined) return Number(integer);
    if (length !== undefined) {
      if (token.lastIndex + Number(length) > text.length) throw malformed();
      const start = token.lastIndex;
      token.lastIndex += Number(length);
      return text.slice(start, token.lastIndex);
    }
    const items: Json[] = [];
    while (text[token.lastIndex] !== "e") items.push(read(depth + 1));
    token.lastIndex++;
    if (start === "l") return items;
    const result: MutableJson = {};
    for (let at = 0; at < items.length; at += 2) {
      const key = items[at];
      if (typeof key !== "string") throw malformed();
      assign(result, key, items[at + 1]);
    }
    return result;
  };
  const value = read(0);
  if (token.lastIndex !== text.length) throw malformed();
  return value;
}
