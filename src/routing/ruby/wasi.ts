/** All of the system that Ruby gets: a clock, random bytes and three streams. No directory is open, and no variable set. */
import { randomFillSync } from "node:crypto";

/** What lies outside the VM. */
export interface WasiHost {
  /** Milliseconds since 1970. */
  now(): number;
  print(bytes: Buffer): void;
  /** A line of JSON for Ruby to read, when it has asked nothing. */
  job(): string;
  /** A line of JSON in reply to one, if it needs a reply. */
  answer(question: string): string | undefined;
}

const OK = 0;
const BAD_DESCRIPTOR = 8;
const ANSWERS = 0;
const OUTPUT = 1;
const QUESTIONS = 2;
const REAL_TIME = 0;
const CHARACTER_DEVICE = 2;
const READ_AND_WRITE = 0x42n;
const LONGEST_QUESTION = 8 * 2 ** 20;

export const UNSUPPORTED = 52;

const lineOf = (text?: string) => Buffer.from(text === undefined ? "" : `${text}\n`);

/** Ruby asks its questions on standard error, one to a write, and reads the answers from standard input. */
export function systemCalls(
  memory: () => ArrayBuffer,
  wasiHost: WasiHost,
): Record<string, (...args: never[]) => number> {
  let reply = Buffer.alloc(0);
  const view = () => new DataView(memory());

  function transfer(vectors: number, count: number, total: number, move: (bytes: Buffer) => number): number {
    const data = view();
    let moved = 0;
    for (let at = vectors; at < vectors + 8 * count; at += 8)
      moved += move(Buffer.from(memory(), data.getUint32(at, true), data.getUint32(at + 4, true)));
    data.setUint32(total, moved, true);
    return OK;
  }

  return {
    environ_sizes_get(count: number, size: number) {
      for (const at of [count, size]) view().setUint32(at, 0, true);
      return OK;
    },
    environ_get: () => OK,
    clock_time_get(clock: number, _precision: bigint, result: number) {
      const milliseconds = clock === REAL_TIME ? wasiHost.now() : performance.timeOrigin + performance.now();
      view().setBigUint64(result, BigInt(Math.floor(milliseconds * 1000)) * 1000n, true);
      return OK;
    },
    random_get(start: number, length: number) {
      randomFillSync(new Uint8Array(memory(), start, length));
      return OK;
    },
    fd_prestat_get: () => BAD_DESCRIPTOR,
    fd_fdstat_get(descriptor: number, result: number) {
      if (descriptor > QUESTIONS) return BAD_DESCRIPTOR;
      new Uint8Array(memory(), result, 24).fill(0)[0] = CHARACTER_DEVICE;
      view().setBigUint64(result + 8, READ_AND_WRITE, true);
      return OK;
    },
    fd_write(descriptor: number, vectors: number, count: number, total: number) {
      if (descriptor !== OUTPUT && descriptor !== QUESTIONS) return BAD_DESCRIPTOR;
      return transfer(vectors, count, total, (bytes) => {
        if (descriptor === OUTPUT) wasiHost.print(bytes);
        else if (bytes.length > LONGEST_QUESTION) throw new Error("it passed on too much data");
        else if (bytes.length > 0) reply = lineOf(wasiHost.answer(bytes.toString()));
        return bytes.length;
      });
    },
    fd_read(descriptor: number, vectors: number, count: number, total: number) {
      if (descriptor !== ANSWERS) return BAD_DESCRIPTOR;
      if (reply.length === 0) reply = lineOf(wasiHost.job());
      return transfer(vectors, count, total, (bytes) => {
        const copied = reply.copy(bytes);
        reply = reply.subarray(copied);
        return copied;
      });
    },
    proc_exit() {
      throw new Error("it ended the interpreter");
    },
  };
}
