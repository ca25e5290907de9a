/** CSV files of number prefixes: digit maps, and black and white lists. */
import {
  badRows,
  checkNotRuined,
  CsvError,
  findHeader,
  isPlaceholder,
  readRowsInSteps,
  type Layout,
} from "../csv/table.js";
import { LONGEST_NUMBER } from "../util/regex.js";
import { atOnce, type Steps } from "../util/steps.js";
import { quote } from "../util/words.js";
import { findCause } from "./causes.js";
import { prefixAdvice } from "./foreign-patterns.js";
import { entryAt, PrefixTableBuilder, twinIn, valueAt, type PrefixEntry, type PrefixTable } from "./prefix-table.js";

export interface PrefixFile extends Layout {
  /** The columns of the called and the calling prefix. */
  readonly keys: readonly [called: string, calling?: string];
  /** Makes a row's value from its other cells. Throws a CsvError for a bad one. */
  readonly valueOf: (cell: (column: string) => string, row: number) => string;
}

/** Reads 1-976 as 1976. Throws where the groups could as well be a range or several prefixes. */
function withoutSeparators(cell: string, row: number, column: string): string {
  const groups = cell.match(/\d+/g) ?? [];
  const joined = cell.replace(/[^\d+*]/g, "");
  const areAlike = groups.length > 1 && groups.every((group) => group.length === groups[0]?.length);
  const startsLong = groups.length > 1 && /^\+?[1-9]\d{3}/.test(cell);
  if (cell.includes("(0)"))
    throw new CsvError(row, `${quote(cell)} has a (0): write the digits that routes see`, column);
  if (!areAlike && !startsLong) return joined;
  const message = `${quote(cell)} could be one prefix or several: write ${quote(joined)}, or give each prefix a row`;
  throw new CsvError(row, message, column);
}

function checkPrefix(cell: string, row: number, column: string): string {
  if (/^\+?\d*$/.test(cell) && cell.length <= LONGEST_NUMBER) return cell;
  checkNotRuined(cell, row, column);
  if (cell.length > LONGEST_NUMBER) throw new CsvError(row, `${quote(cell)} is not a number prefix`, column);
  if (/^[\w+*#]+$/.test(cell)) return cell;
  if (/^\(?\+?\d[\d\s()\p{Pd}]*\*?$/u.test(cell)) return withoutSeparators(cell, row, column);
  const advice = prefixAdvice(cell);
  throw new CsvError(row, `${quote(cell)} is not a number prefix${advice ? `: it ${advice}` : ""}`, column);
}

/** Other words pass, since a SIP user such as anonymous can stand for a number. */
function notANumber(prefix: string, row: number, column: string | undefined): CsvError | undefined {
  if (prefix === "" || /^\d/.test(prefix)) return undefined;
  if (!isPlaceholder(prefix) && !/^(any|all|default)$/i.test(prefix)) return undefined;
  return new CsvError(row, `${quote(prefix)} is not a number prefix; an empty cell matches every number`, column);
}

const MOST_ROWS = 10_000_000;
const LF = 0x0a;
const CR = 0x0d;
const LETTERS_IN_A_STEP = 2 ** 18;

/** Throws if there are more than a table may have. */
export function* countLines(text: string): Steps<number> {
  let lines = 1;
  for (let start = 0; start < text.length; start += LETTERS_IN_A_STEP) {
    const end = Math.min(text.length, start + LETTERS_IN_A_STEP);
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) lines++;
    }
    yield;
  }
  if (lines > MOST_ROWS) throw new CsvError(MOST_ROWS, "a file may have no more rows than this");
  return lines;
}

export const readPrefixFile = (text: string, file: PrefixFile): PrefixTable =>
  atOnce(readPrefixFileInSteps(text, file));

export function* readPrefixFileInSteps(text: string, file: PrefixFile): Steps<PrefixTable> {
  const lines = yield* countLines(text);
  const builder = new PrefixTableBuilder(lines, text.length);
  if (text.trim() === "") return builder.finish();
  const header = findHeader(text, file);
  const [calledColumn, callingColumn] = file.keys;
  // Without either, every row would be about every call.
  if (!file.keys.some((key) => key !== undefined && header.columns.includes(key)))
    throw new CsvError(header.row, `the header needs the column ${file.keys.join(" or ")}`);
  let current: readonly string[] = [];
  let badRow: CsvError | undefined;
  const cell = (column: string) => {
    const index = header.columns.indexOf(column);
    return index < 0 ? "" : (current[index] ?? "");
  };
  yield* readRowsInSteps(text, header, (cells, row) => {
    current = cells;
    const called = checkPrefix(cell(calledColumn), row, calledColumn);
    const calling = callingColumn === undefined ? "" : checkPrefix(cell(callingColumn), row, callingColumn);
    badRow ??= notANumber(called, row, calledColumn) ?? notANumber(calling, row, callingColumn);
    const value = file.valueOf(cell, row);
    const earlier = builder.add(called, calling, value, row);
    if (earlier && earlier.value !== value) {
      throw new CsvError(
        row,
        `${describeEntry(earlier)} is ${quote(value)} here, and ${quote(earlier.value)} in row ${earlier.row}`,
      );
    }
  });
  const table = builder.finish();
  if (badRow) badRows.set(table, badRow);
  return table;
}

export function describeEntry({ called, calling }: PrefixEntry): string {
  return `called ${quote(called)}${calling === "" ? "" : ` with calling ${quote(calling)}`}`;
}

export const DIGIT_MAP: PrefixFile = {
  required: ["called", "routeset_name"],
  optional: ["calling"],
  keys: ["called", "calling"],
  valueOf(cell, row) {
    const label = cell("routeset_name");
    if (label === "") throw new CsvError(row, "it is empty", "routeset_name");
    return label;
  },
};

export const WHITELISTED = "whitelist";

/** A value is WHITELISTED, or the name of the cause to refuse with. */
export const BLACK_WHITE_LIST: PrefixFile = {
  required: ["action"],
  optional: ["called", "calling", "reason"],
  keys: ["called", "calling"],
  valueOf(cell, row) {
    const action = cell("action").toLowerCase();
    const reason = cell("reason");
    if (action === WHITELISTED) return WHITELISTED;
    if (action !== "blacklist")
      throw new CsvError(row, `${quote(cell("action"))} is neither blacklist nor whitelist`, "action");
    const refusal = findCause(reason.replace(/^:/, "") || "call_rejected");
    if (!refusal) throw new CsvError(row, `${quote(reason)} is not a cause such as call_rejected or 603`, "reason");
    return refusal.name;
  },
};

/** Two entries that have the same prefixes and different values. */
export type Clash = readonly [PrefixEntry, PrefixEntry];

const ENTRIES_IN_A_STEP = 4096;

/** The first clash between the tables, with the entry of `a` first. */
export function* firstClash(a: PrefixTable, b: PrefixTable): Steps<Clash | undefined> {
  const [small, large] = a.size <= b.size ? [a, b] : [b, a];
  for (let index = 0; index < small.size; index++) {
    const twin = twinIn(large, small, index);
    if (twin >= 0 && valueAt(large, twin) !== valueAt(small, index))
      return small === a ? [entryAt(a, index), entryAt(b, twin)] : [entryAt(a, twin), entryAt(b, index)];
    if (index % ENTRIES_IN_A_STEP === 0) yield;
  }
  return undefined;
}
