/** What a canary counts. It is plain data, since it crosses threads and is stored. */
import type { Cause } from "../../routing/causes.js";
import type { Direction } from "../traffic.js";

/** Each class of failure that a configuration can cause, with the words that complete "calls …". */
export const FAILURE_CLASSES = {
  refused: "were refused, as for a wrong password",
  number: "had no route or a bad number",
  media: "failed for their media",
  protocol: "were refused as bad requests",
  timeout: "timed out",
  unavailable: "met congestion or a server error",
};
export type FailureClass = keyof typeof FAILURE_CLASSES;
/** Busy, cancelled and ringing out are "unanswered". */
export type Result = "answered" | "unanswered" | FailureClass;

const STATUSES: readonly (readonly [Result, readonly number[]])[] = [
  ["unanswered", [480, 486, 487, 600]],
  ["refused", [401, 402, 403, 407, 428, 433, 436, 437, 438, 603, 607, 608]],
  ["number", [404, 410, 484, 485, 604]],
  ["media", [415, 488, 606]],
  ["timeout", [408, 504]],
];
const BY_STATUS = new Map(STATUSES.flatMap(([result, statuses]) => statuses.map((status) => [status, result])));

export function resultOf({ sip }: Pick<Cause, "sip">): Result {
  if (sip < 400) return "unanswered";
  return BY_STATUS.get(sip) ?? (sip < 500 ? "protocol" : "unavailable");
}

/** In milliseconds. Each is twice the one before. */
export const SETUP_BOUNDS = [500, 1000, 2000, 4000, 8000, 16_000];
/** An answered call that ends sooner is very short, as when it has no audio. */
export const SHORT_MILLISECONDS = 5000;

export type Tally = {
  calls: number;
  results: Record<Result, number>;
  short: number;
  /** Calls that rang or were answered, and the sum of the times that this took. */
  setups: number;
  setupMilliseconds: number;
  /** For each of SETUP_BOUNDS, the set-ups that took longer. */
  slower: number[];
};

export const newTally = (): Tally => ({
  calls: 0,
  results: { answered: 0, unanswered: 0, refused: 0, number: 0, media: 0, protocol: 0, timeout: 0, unavailable: 0 },
  short: 0,
  setups: 0,
  setupMilliseconds: 0,
  slower: SETUP_BOUNDS.map(() => 0),
});

export function count(tally: Tally, result: Result, setup: number | undefined): void {
  tally.calls++;
  tally.results[result]++;
  if (setup === undefined) return;
  tally.setups++;
  tally.setupMilliseconds += setup;
  for (let at = 0; setup > (SETUP_BOUNDS[at] ?? Infinity); at++) tally.slower[at] = (tally.slower[at] ?? 0) + 1;
}

const isFailureClass = (key: string): key is FailureClass => Object.hasOwn(FAILURE_CLASSES, key);
export const FAILURES: readonly FailureClass[] = Object.keys(FAILURE_CLASSES).filter(isFailureClass);

export function addTo(total: Tally, part: Tally): Tally {
  total.calls += part.calls;
  for (const result of ["answered", "unanswered", ...FAILURES] as const) total.results[result] += part.results[result];
  total.short += part.short;
  total.setups += part.setups;
  total.setupMilliseconds += part.setupMilliseconds;
  total.slower = total.slower.map((slower, at) => slower + (part.slower[at] ?? 0));
  return total;
}

/** In place of a NAP's name, for the incoming calls of all NAPs together. No NAP can have it. */
export const ALL_NAPS = "";

/** The calls from one NAP, or to it, on both sides. */
export type Series = {
  readonly nap: string;
  readonly direction: Direction;
  readonly canary: Tally;
  readonly baseline: Tally;
};

export type CanaryVerdict = {
  readonly outcome: "worse" | "no_worse" | "too_few_calls";
  /** It completes "reverted, since" or "promoted, since". */
  readonly reason: string;
};

export type CanaryFigures = {
  readonly version: 1;
  readonly series: readonly Series[];
  readonly verdict?: CanaryVerdict;
};
