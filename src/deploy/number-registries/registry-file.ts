/** The CSV files of number registries. */
import { badRows, checkNotRuined, CsvError, findHeader, readRowsInSteps } from "../../csv/table.js";
import { entryText } from "../../enum/entry.js";
import { stemOf } from "../../enum/stems.js";
import { digitsOf } from "../../routing/filters/naptr.js";
import { countLines } from "../../routing/prefix-files.js";
import { PrefixTableBuilder, type PrefixTable } from "../../routing/prefix-table.js";
import { END_OF_NUMBER } from "../../runtime/plan-look-ups.js";
import { splitHostPort } from "../../util/addresses.js";
import { complaintOf } from "../../util/failure.js";
import { atOnce, isStepOver, type Steps } from "../../util/steps.js";
import { counted, quote } from "../../util/words.js";
import { MAY_HAVE_RANGE, numbersOf, rangeIn, type NumberRange } from "./ranges.js";

const LAYOUT = { required: ["number"], optional: ["spid", "rn", "host", "metadata"] };
/** The whole URI has to fit the 255 bytes of a NAPTR's regexp. */
const LONGEST_HOST = 128;
const LONGEST_DATA = 150;
/** These have a meaning in a URI (RFC 3966, RFC 4694, RFC 4904). */
const RESERVED = /^(rn|cic|npdi|spid|ext|isub|tgrp|user|(rn|cic|phone|trunk)-context)$/;

export function checkSpid(spid: string): void {
  if (!/^[a-z\d_-]{0,32}$/i.test(spid)) throw new Error(`${quote(spid)} is not up to 32 letters and digits`);
}

function metadataIn(cell: string, row: number): string {
  if (cell === "") return "";
  const items = cell.split(";").flatMap((item) => item.trim() || []);
  const pairs = items.map((item) => {
    const [, name, value] = /^([a-z\d-]+)(=[\w.+-]+)?$/i.exec(item) ?? [];
    if (name === undefined)
      throw new CsvError(row, `${quote(item)} is not as in status=active;plan=prepaid`, "metadata");
    if (RESERVED.test(name.toLowerCase()))
      throw new CsvError(row, `${quote(name)} has another meaning in a URI`, "metadata");
    return name.toLowerCase() + (value ?? "");
  });
  return pairs.join(";");
}

function digitsIn(cell: string, row: number, column: string): string {
  if (/^\d{1,32}$/.test(cell)) return cell;
  checkNotRuined(cell, row, column);
  const digits = digitsOf(cell);
  if (digits === undefined) throw new CsvError(row, `${quote(cell)} is not a telephone number`, column);
  return digits;
}

/** Throws a CsvError at a faulty cell. */
export function entryIn([spid = "", rn = "", host = "", metadata = ""]: readonly string[], row: number): string {
  const complaint = complaintOf(() => checkSpid(spid));
  if (complaint) throw new CsvError(row, complaint, "spid");
  if (host !== "" && (host.length > LONGEST_HOST || complaintOf(() => splitHostPort(host)) || /^[^[].*:.*:/.test(host)))
    throw new CsvError(row, `${quote(host)} is not a host, host:port or [IPv6]:port`, "host");
  if (metadata !== "" && rn.length + host.length + metadata.length > LONGEST_DATA)
    throw new CsvError(row, `with rn and host, it is longer than ${LONGEST_DATA} characters`, "metadata");
  return entryText({ rn: rn && digitsIn(rn, row, "rn"), spid, host, metadata: metadataIn(metadata, row) });
}

/** Each is stored as if it had its own row. */
const MOST_IN_RANGES = 2_000_000;

interface RangeRow extends NumberRange {
  readonly isBlock: boolean;
  readonly entry: string;
}

type RowVisitor = (number: string, isBlock: boolean, entry: string, row: number) => void;

function* visitRows(text: string, hasBlocksOnly: boolean, visit: RowVisitor): Steps {
  if (text.trim() === "") return;
  const header = findHeader(text, LAYOUT);
  const places = [...LAYOUT.required, ...LAYOUT.optional].map((column) => header.columns.indexOf(column));
  yield* readRowsInSteps(text, header, (cells, row) => {
    const [number = "", ...data] = places.map((place) => cells[place] ?? "");
    visit(number, hasBlocksOnly || number.endsWith("*"), entryIn(data, row), row);
  });
}

/** By row. A row that is not a sound range has its fault instead. */
function* readRanges(text: string, hasBlocksOnly: boolean): Steps<Map<number, RangeRow | CsvError>> {
  const ranges = new Map<number, RangeRow | CsvError>();
  let total = 0;
  if (!MAY_HAVE_RANGE.test(text)) return ranges;
  yield* visitRows(text, hasBlocksOnly, (number, isBlock, entry, row) => {
    const complaint = complaintOf(() => {
      const range = rangeIn(number.replace(/\*$/, ""));
      if (!range) return;
      if (total + range.count > MOST_IN_RANGES)
        throw new Error(
          `takes the file's ranges past ${counted(MOST_IN_RANGES, "number")}; write blocks such as 1555010*`,
        );
      total += range.count;
      ranges.set(row, { ...range, isBlock, entry });
    });
    if (complaint) ranges.set(row, new CsvError(row, `${quote(number)} ${complaint}`, "number"));
  });
  return ranges;
}

/** A number that ends in * is a block, and so is every number if `hasBlocksOnly`. */
export function* readRegistryFileInSteps(text: string, hasBlocksOnly: boolean): Steps<PrefixTable> {
  let entries = yield* countLines(text);
  let letters = text.length + entries;
  const ranges = yield* readRanges(text, hasBlocksOnly);
  for (const range of ranges.values()) {
    if (range instanceof CsvError) continue;
    entries += range.count;
    letters += range.count * (range.first.length + 1);
  }
  const builder = new PrefixTableBuilder(entries, letters);
  const stems = new Float64Array(new SharedArrayBuffer(8 * entries));
  let count = 0;
  let badRow: CsvError | undefined;

  /** Returns the earlier row that gives the number other data, if there is one. */
  function add(digits: string, isBlock: boolean, entry: string, row: number): number | undefined {
    stems[count++] = stemOf(digits);
    const earlier = builder.add(digits + (isBlock ? "" : END_OF_NUMBER), "", entry, row);
    return earlier && earlier.value !== entry ? earlier.row : undefined;
  }

  const clash = (number: string, row: number, earlier: number) =>
    new CsvError(row, `${quote(number)} has other data in row ${earlier}`, "number");

  yield* visitRows(text, hasBlocksOnly, (number, isBlock, entry, row) => {
    const range = ranges.get(row);
    const written = number.replace(/\*$/, "");
    if (range instanceof CsvError) badRow ??= range;
    // What is in doubt stays the one number that it used to be read as.
    if (range && !(range instanceof CsvError && digitsOf(written))) return;
    const earlier = add(digitsIn(written, row, "number"), isBlock, entry, row);
    if (earlier) throw clash(number, row, earlier);
  });
  // Ranges come last, so that a number with a row of its own is an exception to its range.
  for (const [row, range] of ranges) {
    if (range instanceof CsvError) continue;
    for (const digits of numbersOf(range)) {
      const earlier = add(digits, range.isBlock, range.entry, row);
      if (earlier && ranges.has(earlier)) badRow ??= clash(digits, row, earlier);
      if (isStepOver()) yield;
    }
  }
  const table = { ...builder.finish(), stems: stems.subarray(0, count).sort() };
  if (badRow) badRows.set(table, badRow);
  return table;
}

export const readRegistryFile = (text: string, hasBlocksOnly: boolean): PrefixTable =>
  atOnce(readRegistryFileInSteps(text, hasBlocksOnly));
