/** The cells of one sheet, as text. */
import { needHeap } from "../../util/heap.js";
import { LONGEST_DOCUMENT, tooMany } from "../../util/limits.js";
import { quote } from "../../util/words.js";
import { MOST_COLUMNS } from "../records.js";
import type { Archive, XmlVisitor } from "./archive.js";
import type { NumberFormat } from "./number-formats.js";

const MOST_CELLS = 8_000_000;
/** As many as a spreadsheet has. */
const MOST_ROWS = 1_048_576;

/** Counts what all sheets take, with the empty cells and rows that come before a filled one. */
export class Budget {
  private cells = 0;
  private characters = 0;

  spend(cells: number, characters: number): void {
    this.cells += cells;
    this.characters += characters;
    if (this.cells > MOST_CELLS) throw tooMany("A workbook", MOST_CELLS, "cell");
    if (this.characters > LONGEST_DOCUMENT) throw tooMany("A workbook", LONGEST_DOCUMENT, "character");
    needHeap(cells * 64);
  }
}

/** What the sheets of a workbook share. */
export interface Book {
  readonly archive: Archive;
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly formats: readonly NumberFormat[];
  readonly budget: Budget;
}

/** Gathers a value, which may come in several runs. A phonetic reading is no part of it. */
export class CellText implements XmlVisitor {
  private value: string | undefined;
  private isInside = false;
  private isPhonetic = false;

  readonly open = (name: string): void => {
    if (name === "rPh") this.isPhonetic = true;
    this.isInside = (name === "t" || name === "v") && !this.isPhonetic;
    if (this.isInside) this.value ??= "";
  };

  readonly text = (text: string): void => {
    if (this.isInside) this.value += text;
  };

  readonly close = (name: string): void => {
    if (name === "rPh") this.isPhonetic = false;
    this.isInside = false;
  };

  take(): string | undefined {
    const { value } = this;
    this.value = undefined;
    if (!value?.includes("_x")) return value;
    return value.replace(/_x([\dA-F]{4})_/gi, (_whole, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

/** From 0, of a reference such as AB12. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) column = column * 26 + reference.charCodeAt(at) - 0x40;
  return column - 1;
}

const rowOf = (reference: string) => Number(reference.replace(/^[A-Z]+/, "")) - 1;

function shownValue(value: string, { t: type = "n", s: style = "0" }: Record<string, string>, book: Book): string {
  if (value === "") return "";
  if (type === "b") return value === "0" ? "FALSE" : "TRUE";
  if (type === "d") return value.replace("T", " ").replace(/ 00:00:00(\.0+)?Z?$/, "");
  if (type !== "s" && type !== "n") return value;
  if (!Number.isFinite(Number(value))) throw new Error(`${quote(value)} stands where a number should`);
  const shown = type === "s" ? book.strings[Number(value)] : book.formats[Number(style)]?.(Number(value));
  if (shown === undefined) throw new Error("a cell refers to a text or a style that is not there");
  return shown;
}

/** Row 1 comes first, even if it is empty. No row ends in an empty cell. */
export function readSheet(part: string, book: Book): string[][] {
  const rows: string[][] = [];
  const gathered = new CellText();
  let row = -1;
  let column = -1;
  let cell: Record<string, string> = {};
  let isFormula = false;

  function put(rowIndex: number, columnIndex: number, text: string): void {
    if (!(Number.isInteger(rowIndex) && rowIndex >= 0 && rowIndex < MOST_ROWS))
      throw new Error("a row lies outside the sheet");
    if (!(columnIndex >= 0 && columnIndex < MOST_COLUMNS)) throw new Error("a column lies outside the sheet");
    const cells = rows[rowIndex] ?? [];
    book.budget.spend(Math.max(1, columnIndex + 1 - cells.length) + Math.max(0, rowIndex - rows.length), text.length);
    while (rows.length < rowIndex) rows.push([]);
    while (cells.length < columnIndex) cells.push("");
    cells[columnIndex] = text;
    rows[rowIndex] = cells;
  }

  /** A cell that is merged over several rows is shown beside each of them. */
  function fillDown(range: string): void {
    const [from = "", to = from] = range.split(":");
    const text = rows[rowOf(from)]?.[columnOf(from)];
    if (!text) return;
    const last = Math.min(rowOf(to), rows.length - 1);
    for (let below = rowOf(from) + 1; below <= last; below++) {
      if (rows[below]?.length) put(below, columnOf(from), text);
      else book.budget.spend(1, 0);
    }
  }

  function endCell(): void {
    const value = gathered.take();
    if (isFormula && (value === undefined || (value === "" && cell.t !== "str")))
      throw new Error(`the formula in row ${row + 1}, column ${column + 1} has no result; open the file and save it`);
    const text = shownValue(value ?? "", cell, book);
    if (text.trim() !== "") put(row, column, text.trim());
  }

  book.archive.visit(part, {
    open(name, attributes) {
      gathered.open(name);
      if (name === "c") {
        cell = attributes;
        column = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
        isFormula = false;
      } else if (name === "row") {
        row = attributes.r === undefined ? row + 1 : Number(attributes.r) - 1;
        column = -1;
      } else if (name === "f") isFormula = true;
      else if (name === "mergeCell") fillDown(attributes.ref ?? "");
    },
    text: gathered.text,
    close(name) {
      gathered.close(name);
      if (name === "c") endCell();
    },
  });
  return rows;
}
