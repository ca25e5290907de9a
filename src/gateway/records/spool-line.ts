/** An accounting record as a line of the spool. */
import { randomInt } from "node:crypto";
import type { Clock } from "../../util/clock.js";
import { parseOwn } from "../../util/json.js";

/** Release 0.1.0 wrote four fields, or six for a line that it moved to the back. */
type SpoolLine = readonly [
  time: number,
  leg: number,
  attributesInBase64: string,
  text: string,
  unansweredTries?: number,
  due?: number,
  run?: number,
  madeAt?: number,
];

/** Its times are monotonic. */
export interface SpoolRecord {
  readonly leg: number;
  /** In base64. */
  readonly attributes: string;
  /** The text record to write should no server take it. */
  text: string;
  readonly madeAt: number;
  /** How often servers took others, and not this one. */
  unansweredTries: number;
  /** When it may be sent again. */
  due: number;
}

export const LONGEST_BACK_OFF_MILLISECONDS = 60_000;

/** A line's monotonic time holds only in the run that wrote it. Any other has to go by its wall time. */
const RUN = randomInt(2 ** 47);

export function newLine(clock: Clock, leg: number, attributes: string, text: string): string {
  return JSON.stringify([clock.now(), leg, attributes, text, 0, 0, RUN, clock.monotonic()] satisfies SpoolLine);
}

/** For a record that goes to the back of the spool. Its text has been written. */
export function movedLine(clock: Clock, { leg, attributes, madeAt, unansweredTries, due }: SpoolRecord): string {
  const offset = clock.now() - clock.monotonic();
  const line: SpoolLine = [
    madeAt + offset,
    leg,
    attributes,
    "",
    unansweredTries,
    Math.round(due + offset),
    RUN,
    madeAt,
  ];
  return JSON.stringify(line);
}

/** A moved line has no text, and has a due time or only six fields. A start asks this of every line, so it parses none. */
export const isMoved = (line: string): boolean => /,"",\d+,(\d+\]$|[1-9])/.test(line.slice(-80));

/** Throws if the line is damaged. */
export function parseLine(clock: Clock, line: string): SpoolRecord {
  const [time, leg, attributes, text, unansweredTries = 0, due = 0, run, madeAt = 0] = parseOwn<SpoolLine>(line);
  if (typeof time !== "number" || typeof attributes !== "string" || typeof text !== "string")
    throw new Error("it is not a record");
  const now = clock.now();
  const monotonic = clock.monotonic();
  const rest = unansweredTries > 0 ? Math.min(due - now, LONGEST_BACK_OFF_MILLISECONDS) : 0;
  return {
    leg,
    attributes,
    text,
    madeAt: run === RUN ? madeAt : monotonic - (now - time),
    unansweredTries,
    due: monotonic + Math.max(0, rest),
  };
}
