/** CRuby as a WebAssembly module, with a ceiling on its memory. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export const PAGE = 65_536;
export const MOST_MEGABYTES = 512;
const STACK_BYTES = 16 * 2 ** 20;
const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;
const MEMORY_SECTION = 5;
const GLOBAL_SECTION = 6;
const DATA_SECTION = 11;
const ACTIVE = 0;
const PASSIVE = 1;
const I32_CONST = 0x41;
const END = 0x0b;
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
function limitedMemorySection(body: Buffer): Buffer {
  const [least] = readNumber(body, 2);
  const limits = [1, HAS_MAXIMUM, ...writeNumber(least), ...writeNumber((MOST_MEGABYTES * 2 ** 20) / PAGE)];
  return Buffer.from([MEMORY_SECTION, limits.length, ...limits]);
}

/** Part of what memory holds at the start. */
export interface Segment {
  readonly start: number;
  readonly bytes: Uint8Array;
}

function segmentsIn(body: Buffer): Segment[] {
  const segments: Segment[] = [];
  let [, at] = readNumber(body, 0);
  while (at < body.length) {
    if (body[at] === PASSIVE && body[at + 1] === 0) {
      at += 2;
      continue;
    }
    const [start, afterStart] = readNumber(body, at + 2);
    if (body[at] !== ACTIVE || body[at + 1] !== I32_CONST || body[afterStart] !== END)
      throw new Error("Ruby's binary has a kind of data segment that is not supported");
    const [length, from] = readNumber(body, afterStart + 1);
    at = from + length;
    segments.push({ start, bytes: body.subarray(from, at) });
  }
  return segments;
}

/** Code may name a segment by its number, so there have to be as many. */
function emptiedDataSection(body: Buffer): Buffer {
  const [count, end] = readNumber(body, 0);
  const head = Buffer.from([DATA_SECTION, ...writeNumber(end + 2 * count), ...body.subarray(0, end)]);
  return Buffer.concat([head, Buffer.alloc(2 * count, Buffer.from([PASSIVE, 0]))]);
}

/** The first global is the stack pointer. Any other value than that of ruby.wasm's link means another layout. */
function stackTopIn(globals: Buffer): number {
  const [value] = readNumber(globals, globals.indexOf(I32_CONST) + 1);
  return value === STACK_BYTES ? value : 0;
}

export interface RubyBinary {
  readonly module: object;
  /** Two thirds of the file. Left in the module, they would stay in memory beside the snapshot that has them too. */
  readonly segments: readonly Segment[];
  /** Memory starts with the C stack, which grows down from here. */
  readonly stackTop: number;
}

export function compileRuby(): RubyBinary {
  const bytes = readFileSync(createRequire(import.meta.url).resolve("@ruby/3.4-wasm-wasi/dist/ruby+stdlib.wasm"));
  const kept: Buffer[] = [bytes.subarray(0, HEADER_BYTES)];
  let segments: Segment[] = [];
  let stackTop = 0;
  for (let at = HEADER_BYTES; at < bytes.length;) {
    const section = bytes[at];
    const [size, start] = readNumber(bytes, at + 1);
    const body = bytes.subarray(start, start + size);
    if (section === GLOBAL_SECTION) stackTop = stackTopIn(body);
    if (section === MEMORY_SECTION) kept.push(limitedMemorySection(body));
    else if (section === DATA_SECTION) {
      segments = segmentsIn(body);
      kept.push(emptiedDataSection(body));
    } else if (section !== CUSTOM_SECTION) kept.push(bytes.subarray(at, start + size));
    at = start + size;
  }
  return { module: new WebAssembly.Module(Buffer.concat(kept)), segments, stackTop };
}
