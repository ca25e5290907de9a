/**
 * A full heap ends the process, and its calls with it. So work that grows with its input asks here before it allocates.
 * What is in use is measured, so only the next step needs an estimate.
 */
import { totalmem } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { resourceLimits } from "node:worker_threads";
import { Failure } from "./failure.js";

export const MEBIBYTE = 2 ** 20;
/** V8 counts this in its limit, though nothing can stay there. */
const YOUNG_GENERATION = (resourceLimits.maxYoungGenerationSizeMb ?? 48) * MEBIBYTE;
/** Less than this in one run of code is not checked, so that operators can still log in, look and delete. */
const UNCHECKED = MEBIBYTE / 4;

/** A container may have less memory than the heap is allowed, and other threads need theirs. */
export const HEAP_SIZE = Math.min(
  getHeapStatistics().heap_size_limit - YOUNG_GENERATION,
  0.75 * Math.min(totalmem(), process.constrainedMemory() || Infinity),
);
/** V8 gives up when collections above this share free too little. */
const COLLECT_ABOVE = 0.8 * HEAP_SIZE;
/** The gap between the two keeps collections rare. */
const REFUSE_ABOVE = 0.7 * HEAP_SIZE;

export class HeapFull extends Failure {
  constructor() {
    super(
      413,
      `This needs more memory than is free in a heap of ${Math.round(HEAP_SIZE / MEBIBYTE)} MiB. ` +
        "Send or ask for less at once, delete unused configurations, or raise --max-old-space-size in NODE_OPTIONS",
    );
  }
}

const used = () => getHeapStatistics().used_heap_size;

function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
}

export function hasHeapFor(bytes: number): boolean {
  if (bytes > REFUSE_ABOVE) return false;
  if (used() + bytes <= COLLECT_ABOVE) return true;
  collectGarbage();
  return used() + bytes <= REFUSE_ABOVE;
}

let unchecked = 0;

/** Throws HeapFull unless about this many more bytes fit. It is cheap enough to call for each item of a loop. */
export function needHeap(bytes: number): void {
  if (unchecked === 0) void Promise.resolve().then(() => (unchecked = 0));
  unchecked += Math.max(bytes, 1);
  if (unchecked < UNCHECKED) return;
  unchecked = 1;
  if (!hasHeapFor(bytes)) throw new HeapFull();
}

/** Work that pauses is still one run of code. It calls the result when it goes on. */
export function holdHeapCount(): () => void {
  const held = unchecked;
  return () => {
    if (held > 0) needHeap(held);
  };
}
