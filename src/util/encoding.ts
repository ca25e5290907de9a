import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { needHeap } from "./heap.js";
import { occurrences } from "./words.js";

/** Reads bytes as editors and spreadsheets save them: UTF-8 or UTF-16, marked or not, or else `legacy`. */
export function decodeText(bytes: Buffer, legacy?: string): string {
  needHeap(bytes.length * 4);
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return iconv.decode(bytes, "utf16-le");
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return iconv.decode(bytes, "utf16-be");
  if (isUtf8(bytes)) return bytes.toString("utf8").replace(/^\uFEFF/, "");
  if (legacy !== undefined && iconv.encodingExists(legacy)) return iconv.decode(bytes, legacy);
  const [sound = ""] = bytes.toString("utf8").split("\uFFFD", 1);
  const line = occurrences(sound, "\n") + 1;
  const column = sound.length - sound.lastIndexOf("\n");
  throw new Error(`line ${line}, column ${column}: the text is not UTF-8; save it as UTF-8`);
}
