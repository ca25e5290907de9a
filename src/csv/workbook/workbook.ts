/** Reads an .xlsx workbook (ECMA-376) as the CSV of its sheet. */
import { posix } from "node:path";
import { stringify } from "csv-stringify/sync";
import { Failure, messageOf } from "../../util/failure.js";
import { MEBIBYTE, needHeap } from "../../util/heap.js";
import { tooMany } from "../../util/limits.js";
import { obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { Archive } from "./archive.js";
import { builtInCode, numberFormat, type NumberFormat } from "./number-formats.js";
import { Budget, CellText, readSheet, type Book } from "./sheet.js";

const LARGEST_WORKBOOK = 32 * MEBIBYTE;
const MOST_SHEETS = 64;
/** More than a spreadsheet allows. */
const MOST_STYLES = 65_536;

interface Relation {
  readonly id: string;
  /** Such as worksheet or styles. */
  readonly kind: string;
  readonly part: string;
}

interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

function relationsOf(archive: Archive, part: string): Relation[] {
  const folder = posix.dirname(part);
  const list = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
  const relations: Relation[] = [];
  if (!archive.has(list)) return relations;
  archive.visit(list, {
    open(_name, { Id: id, Type: type = "", Target: target = "" }) {
      if (id === undefined) return;
      relations.push({ id, kind: posix.basename(type), part: posix.resolve("/", folder, target).slice(1) });
    },
  });
  return relations;
}

function readStrings(archive: Archive, part: string | undefined): string[] {
  const strings: string[] = [];
  const gathered = new CellText();
  const close = (name: string) => {
    gathered.close(name);
    if (name === "si") strings.push(gathered.take() ?? "");
  };
  if (part) archive.visit(part, { open: gathered.open, text: gathered.text, close });
  return strings;
}

function readFormats(archive: Archive, part: string | undefined, is1904: boolean): NumberFormat[] {
  const codes = new Map<string, string>();
  const ids: string[] = [];
  let section = "";
  const open = (name: string, { numFmtId: id = "0", formatCode: code = "" }: Record<string, string>) => {
    if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) section = name;
    if (name === "numFmt" && section === "numFmts") codes.set(id, code);
    if (name === "xf" && section === "cellXfs" && ids.push(id) > MOST_STYLES)
      throw tooMany("A workbook", MOST_STYLES, "style");
  };
  if (part) archive.visit(part, { open });
  const formats = new Map<string, NumberFormat>();
  return (ids.length > 0 ? ids : ["0"]).map((id) =>
    obtain(formats, id, () => numberFormat(codes.get(id) ?? builtInCode(Number(id)), is1904)),
  );
}

function openBook(bytes: Buffer): { book: Book; sheets: Sheet[] } {
  if (bytes[0] === 0xd0)
    throw new Failure(400, "This is an .xls workbook, or has a password; save it as .xlsx without one, or as CSV");
  const archive = new Archive(bytes);
  const main = relationsOf(archive, "").find(({ kind }) => kind === "officeDocument")?.part;
  if (!main?.endsWith("workbook.xml"))
    throw new Failure(400, "This is a ZIP archive but no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
  const relations = relationsOf(archive, main);
  const sheets: Sheet[] = [];
  let count = 0;
  let is1904 = false;
  archive.visit(main, {
    open(tag, attributes) {
      if (tag === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? "")) is1904 = true;
      if (tag !== "sheet") return;
      if (++count > MOST_SHEETS) throw tooMany("A workbook", MOST_SHEETS, "sheet");
      const { name = "", state = "visible" } = attributes;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const relation = relations.find((each) => each.id === id);
      if (!relation) throw new Error(`it lacks the sheet ${quote(name)}`);
      if (relation.kind === "worksheet") sheets.push({ name, part: relation.part, isHidden: state !== "visible" });
    },
  });
  const partOf = (wanted: string) => relations.find(({ kind }) => kind === wanted)?.part;
  const strings = readStrings(archive, partOf("sharedStrings"));
  const formats = readFormats(archive, partOf("styles"), is1904);
  return { book: { archive, strings, formats, budget: new Budget() }, sheets };
}

const namesOf = (sheets: readonly { name: string }[]) => sheets.map(({ name }) => quote(name)).join(", ");

function readRows(bytes: Buffer, wanted: string | undefined): string[][] {
  const { book, sheets } = openBook(bytes);
  const candidates = sheets.filter(({ name, isHidden }) => (wanted === undefined ? !isHidden : name === wanted));
  if (wanted !== undefined && candidates.length === 0)
    throw new Failure(400, `The workbook has no sheet ${quote(wanted)}, only ${namesOf(sheets)}`);
  const filled = candidates
    .map(({ name, part }) => ({ name, rows: readSheet(part, book) }))
    .filter(({ rows }) => rows.length > 0);
  if (filled.length > 1)
    throw new Failure(
      400,
      `The workbook has data in the sheets ${namesOf(filled)}; hide all but one, or name one with ?sheet= in a request`,
    );
  if (!filled[0]) throw new Failure(400, `The workbook has no data in ${namesOf(candidates) || "a visible sheet"}`);
  return filled[0].rows;
}

/** The sheet of that name, or else the only visible one with data. Rows keep their numbers. Throws a Failure. */
export function workbookToCsv(bytes: Buffer, sheet?: string): string {
  if (bytes.length > LARGEST_WORKBOOK)
    throw new Failure(413, `A workbook may have at most ${LARGEST_WORKBOOK / MEBIBYTE} MiB; save it as CSV`);
  try {
    const rows = readRows(bytes, sheet);
    let characters = 0;
    for (const cells of rows) for (const cell of cells) characters += cell.length + 4;
    needHeap(characters * 8);
    return stringify(rows, { quoted_match: /[;\t|\r\n]/ });
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(400, `The workbook cannot be read: ${messageOf(error)}`);
  }
}
