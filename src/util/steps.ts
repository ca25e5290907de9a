/**
 * Work that grows with its input is a generator, which yields wherever it may pause. The server runs it with `inTurns`,
 * so that other requests and timers do not wait. A command or a test may run the same code with `atOnce`.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { holdHeapCount } from "./heap.js";

export type Steps<T = void> = Generator<undefined, T, undefined>;

const ITEMS_IN_A_STEP = 128;
const TURN_MILLISECONDS = 5;
/** With this, how often work pauses at the least does not depend on the machine. */
const MOST_STEPS_IN_A_TURN = 32;
const SORTED_AT_ONCE = 2048;

let items = 0;

/** For a loop whose items each take microseconds: `if (isStepOver()) yield;`. */
export function isStepOver(): boolean {
  if (++items < ITEMS_IN_A_STEP) return false;
  items = 0;
  return true;
}

export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Starts at once, so work that is short ends in this turn of the event loop. */
export async function inTurns<T>(steps: Steps<T>): Promise<T> {
  for (;;) {
    const deadline = performance.now() + TURN_MILLISECONDS;
    items = 0;
    for (let taken = 0; taken < MOST_STEPS_IN_A_TURN; taken++) {
      const step = steps.next();
      if (step.done) return step.value;
      if (performance.now() > deadline) break;
    }
    const resumeHeapCount = holdHeapCount();
    await nextTurn();
    resumeHeapCount();
  }
}

export function* eachInSteps<T>(all: Iterable<T>, visit: (item: T) => void): Steps {
  for (const item of all) {
    visit(item);
    if (isStepOver()) yield;
  }
}

export function* mapInSteps<T, U>(all: Iterable<T>, map: (item: T) => U): Steps<U[]> {
  const mapped: U[] = [];
  yield* eachInSteps(all, (item) => mapped.push(map(item)));
  return mapped;
}

export function* filterInSteps<T>(all: Iterable<T>, keeps: (item: T) => boolean): Steps<T[]> {
  const kept: T[] = [];
  yield* eachInSteps(all, (item) => keeps(item) && kept.push(item));
  return kept;
}

type Compare<T> = (a: T, b: T) => number;

function* merged<T extends object | string>(left: readonly T[], right: readonly T[], compare: Compare<T>): Steps<T[]> {
  const result: T[] = [];
  let inLeft = 0;
  let inRight = 0;
  for (;;) {
    const a = left[inLeft];
    const b = right[inRight];
    if (a === undefined || b === undefined) return result.concat(left.slice(inLeft), right.slice(inRight));
    if (compare(a, b) <= 0) {
      result.push(a);
      inLeft++;
    } else {
      result.push(b);
      inRight++;
    }
    if (result.length % SORTED_AT_ONCE === 0) yield;
  }
}

/** A stable sort, into a new list. */
export function* sortInSteps<T extends object | string>(all: readonly T[], compare: Compare<T>): Steps<T[]> {
  if (all.length <= SORTED_AT_ONCE) return all.toSorted(compare);
  const middle = all.length >> 1;
  const left = yield* sortInSteps(all.slice(0, middle), compare);
  yield;
  const right = yield* sortInSteps(all.slice(middle), compare);
  return yield* merged(left, right, compare);
}
