/**
 * Splits CSV as people save it. This is our own because digit maps have a million rows, and because parsers that
 * follow RFC 4180 refuse or misread a space before a quote.
 */

import { needHeap } from "../util/heap.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { counted, occurrences } from "../util/words.js";

/** As many as a spreadsheet has. */
export const MOST_COLUMNS = 16_384;
const QUOTE = 0x22;
const SPACE = 0x20;
const CR = 0x0d;
const LF = 0x0a;

export class CsvError extends Error {
  constructor(
    readonly row: number,
    problem: string,
    readonly column?: string,
  ) {
    super(`row ${row}${column === undefined ? "" : `, column ${column}`}: ${problem}`);
  }
}

/** The file is too large, and not malformed. */
export class CsvTooLarge extends CsvError {}

type Visit = (cells: string[], row: number) => boolean | void;

/** Calls `visit` with each record and its row as a spreadsheet numbers it, until it returns false. Cells are trimmed unless quoted. */
export function readRecords(text: string, delimiter: string, visit: Visit): void {
  atOnce(readRecordsInSteps(text, delimiter, visit));
}

export function* readRecordsInSteps(text: string, delimiter: string, visit: Visit): Steps {
  const separator = delimiter.charCodeAt(0);
  const isEnd = (code: number) => code === separator || code === LF || code === CR || Number.isNaN(code);
  let at = 0;
  let row = 0;

  function quoted(): string {
    let close = text.indexOf('"', at + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    if (close < 0) throw new CsvError(row, "a quote is never closed");
    const written = text.slice(at + 1, close);
    needHeap(occurrences(written, '""') * 64);
    const cell = written.replaceAll('""', '"');
    at = close + 1;
    while (text.charCodeAt(at) === SPACE) at++;
    if (!isEnd(text.charCodeAt(at)))
      throw new CsvError(row, 'text follows a closing quote; write a quote inside a cell as ""');
    return cell;
  }

  function plain(): string {
    const start = at;
    while (!isEnd(text.charCodeAt(at))) at++;
    return text.slice(start, at).trim();
  }

  while (at < text.length) {
    const cells: string[] = [];
    row++;
    do {
      if (cells.length === MOST_COLUMNS)
        throw new CsvTooLarge(row, `a row may have at most ${counted(MOST_COLUMNS, "cell")}`);
      while (text.charCodeAt(at) === SPACE) at++;
      cells.push(text.charCodeAt(at) === QUOTE ? quoted() : plain());
    } while (text.charCodeAt(at++) === separator);
    if (text.charCodeAt(at - 1) === CR && text.charCodeAt(at) === LF) at++;
    if (visit(cells, row) === false) return;
    if (isStepOver()) yield;
  }
}
