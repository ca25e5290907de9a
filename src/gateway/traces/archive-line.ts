/** One call in the archive, as a line of JSON. Its secrets are masked before they reach the disk. */
import { fromWire, toWire } from "../../sip/syntax.js";
import { isList, isObject, parseOwn, type Json } from "../../util/json.js";
import { maskMessage, maskNote } from "./mask.js";
import { LOST, NOWHERE } from "./ring.js";
import { legIdOf, sessionIdOf, type Found } from "./search.js";
import type { LegSummary, Summary } from "./trace.js";

/** The entries are newest first. */
type Line = readonly [Summary, hasStart: boolean, entries: (readonly [time: number, head: string, text: string])[]];

const masked = (head: string, text: string) =>
  head.startsWith("note ") ? toWire(maskNote(fromWire(text))) : maskMessage(text);

export function writeLine({ summary, buffer, last }: Found): string {
  const entries = [...buffer.chain(last)];
  const hasStart = entries.at(-1)?.previous === NOWHERE;
  const line: Line = [summary, hasStart, entries.map(({ time, head, text }) => [time, head, masked(head, text)])];
  return JSON.stringify(line);
}

type Check = (value: Json | undefined) => boolean;

/** Of those that Date can write with a year of four digits. */
const LATEST_TIME = Date.UTC(10_000, 0) - 1;

const isText: Check = (value) => typeof value === "string";
const isSwitch: Check = (value) => typeof value === "boolean";
const isNumber: Check = (value) => typeof value === "number";
const isTime: Check = (value) => typeof value === "number" && value >= 0 && value <= LATEST_TIME;
const listOfAll =
  (check: Check): Check =>
  (value) =>
    isList(value) && value.every(check);
const listWith =
  (...checks: Check[]): Check =>
  (value) =>
    isList(value) && checks.every((check, at) => check(value[at]));
const objectWith =
  <T>(checks: Record<keyof T, Check>): Check =>
  (value) =>
    isObject(value) && Object.entries<Check>(checks).every(([key, check]) => check(value[key]));

const isLeg = objectWith<LegSummary>({
  id: isNumber,
  direction: isText,
  nap: isText,
  callId: isText,
  calling: isText,
  called: isText,
  route: isText,
  cause: isText,
  by: isText,
});
const isSummary = objectWith<Summary>({
  id: isText,
  state: (value) => value === "failed",
  startedAt: isTime,
  answeredAt: isTime,
  endedAt: isTime,
  duration: isNumber,
  isCut: isSwitch,
  legs: listOfAll(isLeg),
});
const isLine = listWith(isSummary, isSwitch, listOfAll(listWith(isTime, isText, isText)));

/** Undefined if a crash tore it, or if a disk or a person has changed it so that it cannot be shown. */
export function readLine(text: string): Found | undefined {
  try {
    const line = parseOwn<Line>(text);
    if (!isLine(line)) return undefined;
    const [summary, hasStart, saved] = line;
    const previous = hasStart ? NOWHERE : LOST;
    const entries = saved.map(([time, head, text]) => ({ previous, child: NOWHERE, time, head, text }));
    return { summary, buffer: { chain: () => entries }, last: NOWHERE };
  } catch {
    return undefined;
  }
}

/** Newest first, and without parsing. Quotes within text are escaped, so only a summary's own keys can match. */
export function* linesWithId(file: Buffer, id: string): Generator<string> {
  const keys = [`"id":${JSON.stringify(sessionIdOf(id))}`, `"callId":${JSON.stringify(id)}`];
  if (!Number.isNaN(legIdOf(id))) keys.push(`"id":${legIdOf(id)},`);
  for (const key of keys) {
    for (let at = file.lastIndexOf(key); at > 0; at = file.lastIndexOf(key, at - 1)) {
      const end = file.indexOf("\n", at);
      yield file.toString("utf8", file.lastIndexOf("\n", at) + 1, end < 0 ? file.length : end);
    }
  }
}
