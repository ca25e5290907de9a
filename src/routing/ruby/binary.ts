/** CRuby as a WebAssembly module, with a ceiling on its memory. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export const PAGE = 65_536;
export const MOST_MEGABYTES = 512;
const MEMORY_SECTION = 5;
const HAS_MAXIMUM = 1;

/** Node's types leave out WebAssembly, and the DOM's would bring a browser's globals with them. */
declare const WebAssembly: { Module: new (bytes: Uint8Array) => object };

/** A LEB128 number, and where it ends. */
function readNumber(bytes: Buffer, start: number): [value: number, end: number] {
  let value = 0;
  for (let at = start; ; at++) {
    const byte = bytes.readUInt8(at);
    value += (byte & 0x7f) * 128 ** (at - start);
    if (byte < 0x80) return [value, at + 1];
  }
}

const writeNumber = (value: number): number[] =>
  value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...writeNumber(value >>> 7)];

/** The module makes its own memory and sets no maximum, so the only place for one is its memory section. */
function withMemoryLimit(bytes: Buffer): Buffer {
  for (let at = 8; ;) {
    const [size, body] = readNumber(bytes, at + 1);
    if (bytes[at] === MEMORY_SECTION) {
      const [least] = readNumber(bytes, body + 2);
      const limits = [1, HAS_MAXIMUM, ...writeNumber(least), ...writeNumber((MOST_MEGABYTES * 2 ** 20) / PAGE)];
      const section = Buffer.from([MEMORY_SECTION, limits.length, ...limits]);
      return Buffer.concat([bytes.subarray(0, at), section, bytes.subarray(body + size)]);
    }
    at = body + size;
  }
}

export function compileRuby(): object {
  const path = createRequire(import.meta.url).resolve("@ruby/3.4-wasm-wasi/dist/ruby+stdlib.wasm");
  return new WebAssembly.Module(withMemoryLimit(readFileSync(path)));
}
