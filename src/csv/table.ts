/** Reads and writes CSV by header name. Every CSV that Trunkline takes comes through here. */
import { isUtf8 } from "node:buffer";
import { stringify } from "csv-stringify/sync";
import { decodeText } from "../util/encoding.js";
import { Failure, messageOf } from "../util/failure.js";
import { needHeap } from "../util/heap.js";
import { atOnce, type Steps } from "../util/steps.js";
import { counted, didYouMean, quote } from "../util/words.js";
import { CsvError, CsvTooLarge, readRecords, readRecordsInSteps } from "./records.js";

export { CsvError };

export interface Layout {
  /** Columns that the header must have. */
  readonly required: readonly string[];
  /** Further columns that are known, by their proper spelling. */
  readonly optional?: readonly string[];
  /** Whether other columns are kept under the names they have. Otherwise they are refused. */
  readonly isOpen?: boolean;
}

export interface Header {
  /** By position. A column without a title is "". */
  readonly columns: readonly string[];
  readonly delimiter: string;
  readonly row: number;
}

export const DELIMITERS = [",", ";", "\t", "|"];
export const MOST_ROWS_ABOVE_HEADER = 20;

/** By its first bytes: a ZIP archive, as an .xlsx is, or the container of an .xls. */
export const isWorkbook = (bytes: Buffer): boolean => /^(504b0304|d0cf11e0)$/.test(bytes.toString("hex", 0, 4));

/**
 * What is not Unicode is taken for Windows-1252, unless it cannot be: western text has no long runs of accented
 * letters, as other alphabets give, and no sound UTF-8 among them.
 */
export function decodeCsv(bytes: Buffer): string {
  needHeap(bytes.length * 3);
  const isForeign = !isUtf8(bytes) && /[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]/.test(bytes.toString("latin1"));
  try {
    return decodeText(bytes, isForeign ? undefined : "windows-1252");
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(400, messageOf(error));
  }
}

const normalize = (title: string) =>
  title
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");

/** Columns for people, which any file may have. */
const REMARKS = /^(remarks?|comments?|notes?|description|memo|bemerkung(en)?|kommentar|commentaires?)(_?\d)?$/;

/** `curl -d` drops line ends, which leaves a header with all the cells in it. */
export const isOneLine = (text: string): boolean => !/[\r\n]/.test(text);
export const LOST_LINE_ENDS = "has no line ends. curl -d drops them, so send the file with --data-binary";

/** Throws at the first title that an earlier column has. */
export function checkDistinct(titles: readonly string[], row: number): void {
  const seen = new Set<string>();
  for (const title of titles) {
    if (seen.has(title)) throw new CsvError(row, `the column ${quote(title)} is there twice`);
    if (title !== "") seen.add(title);
  }
}

/** The first row that has the required columns, under any delimiter. Titles and blank rows may come before it. */
export function findHeader(text: string, layout: Layout): Header {
  const known = new Map([...layout.required, ...(layout.optional ?? [])].map((column) => [normalize(column), column]));
  let best = { columns: new Array<string>(), delimiter: ",", row: 1, score: 0 };
  let tooWide: CsvTooLarge | undefined;
  for (const delimiter of DELIMITERS) {
    try {
      readRecords(text, delimiter, (cells, row) => {
        const columns = cells.map((cell) => known.get(normalize(cell)) ?? cell.trim());
        const hasAll = layout.required.every((column) => columns.includes(column));
        const score = cells.filter((cell) => known.has(normalize(cell))).length + (hasAll ? 1000 : 0);
        if (score > best.score) best = { columns, delimiter, row, score };
        return !(hasAll && cells.length > 1) && row <= MOST_ROWS_ABOVE_HEADER;
      });
    } catch (error) {
      // Quotes that make no sense under one delimiter rule out only that delimiter.
      if (!(error instanceof CsvError)) throw error;
      if (error instanceof CsvTooLarge) tooWide ??= error;
    }
  }
  const { columns, row } = best;
  const missing = layout.required.filter((column) => !columns.includes(column));
  if (tooWide && (missing.length > 0 || best.score === 0)) throw tooWide;
  if (missing.length > 0)
    throw new CsvError(row, `the header needs the column${missing.length > 1 ? "s" : ""} ${missing.join(", ")}`);
  checkDistinct(
    columns.filter((column) => layout.isOpen || !REMARKS.test(normalize(column))),
    row,
  );
  for (const column of columns) {
    if (column === "" || REMARKS.test(normalize(column))) continue;
    if (!layout.isOpen && !known.has(normalize(column))) {
      const hint = didYouMean(column, known.values()) || "; a column of notes is titled Remarks";
      throw new CsvError(row, `${quote(column)} is not a column of this file${hint}`);
    }
  }
  // A spreadsheet may save thousands of empty columns after the last.
  return { ...best, columns: columns.slice(0, columns.findLastIndex((column) => column !== "") + 1) };
}

// What a spreadsheet would run as a formula or turn into a number, and what already looks guarded against that.
const NEEDS_GUARD = /^'*(?:[=+\-@\t\r]|0\d|\d{12})/;

function unguard(cell: string): string {
  const first = cell.charCodeAt(0);
  if (first === 0x27) return NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
  return first === 0x3d ? cell.replace(/^="([^"]*)"$/, "$1") : cell;
}

/** A wide header over short rows would cost their product. */
const MOST_OMITTED_CELLS = 32_000_000;

type VisitRow = (cells: readonly string[], row: number) => void;

/** Calls `visit` with each row that is not blank. Its cells are in the order of `header.columns`. */
export function readRows(text: string, header: Header, visit: VisitRow): void {
  atOnce(readRowsInSteps(text, header, visit));
}

export function readRowsInSteps(text: string, header: Header, visit: VisitRow): Steps {
  const { columns } = header;
  let omitted = 0;
  return readRecordsInSteps(text, header.delimiter, (cells, row) => {
    if (row <= header.row || cells.every((cell) => cell === "")) return;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index] ?? "";
      if (cell !== "" && !columns[index])
        throw new CsvError(row, `${quote(cell)} is in column ${index + 1}, which has no title`);
      cells[index] = unguard(cell);
    }
    omitted += Math.max(0, columns.length - cells.length);
    if (omitted > MOST_OMITTED_CELLS)
      throw new CsvTooLarge(
        row,
        `the rows together may lack at most ${counted(MOST_OMITTED_CELLS, "cell")} that the header has`,
      );
    needHeap(200 + columns.length * 64);
    while (cells.length < columns.length) cells.push("");
    visit(cells, row);
  });
}

/**
 * The first bad row of a file that was read in spite of it, by what the file was read as. Validation refuses such a
 * file. But an earlier release took it, so a revision that has it must keep its other rows.
 */
export const badRows = new WeakMap<object, CsvError>();

/** What programs and people write where a value is missing, or for a sum. */
export const isPlaceholder = (cell: string): boolean =>
  /^([+]?(nan|nat|inf|infinity)|na|null|nil|none|undefined|true|false|tbd|tba|(sub)?totals?|#{3,})$/i.test(cell);

/** Throws if a spreadsheet has taken a telephone number for a quantity. */
export function checkNotRuined(cell: string, row: number, column: string): void {
  if (/^[+-]?\d+(?:[.,]\d+)?E[+-]?\d+$|^\+?\d+[.,]0+$|^\d{1,3}(?:[,.\s]\d{3})+$/i.test(cell)) {
    throw new CsvError(
      row,
      `${quote(cell)} is a number that a spreadsheet has reformatted; format the column as text and enter it again`,
      column,
    );
  }
}

/** A decimal comma becomes a point. Throws where the comma could as well separate thousands. */
export function withDecimalPoint(cell: string, header: Header, row: number, column: string): string {
  if (!/^[+-]?\d*,\d+$/.test(cell)) return cell;
  if (header.delimiter !== ";" && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell)) {
    throw new CsvError(row, `${quote(cell)} is ambiguous; write it with a decimal point, or without the comma`, column);
  }
  return cell.replace(",", ".");
}

/** CSV in which no cell runs as a formula or loses a leading + or 0: those get an apostrophe, which reading removes. */
export function writeTable(rows: readonly (readonly string[])[]): string {
  let characters = 0;
  for (const cells of rows) characters += cells.reduce((sum, cell) => sum + cell.length + 4, 0);
  needHeap(characters * 8);
  const guarded = rows.map((cells) => cells.map((cell) => (NEEDS_GUARD.test(cell) ? `'${cell}` : cell)));
  return stringify(guarded, { record_delimiter: "windows", quoted_match: /^\s|\s$|[;\t|\r\n]/ });
}
