/** Reads the lines of record files back into the values of their variables. */
import { compileTemplate } from "../../cdr/template.js";
import { VARIABLES } from "../../cdr/variables.js";
import { readRecords } from "../../csv/records.js";
import { complaintOf } from "../../util/failure.js";
import { isObject, own, parseJson, textOf } from "../../util/json.js";

/** By the names of variables. */
export type Fields = Readonly<Record<string, string | undefined>>;

/** The standard template's names for some variables. */
const ALIASES: Fields = { Calling: "CallingNumber", Called: "CalledNumber", Direction: "OriginatorName" };
const DELIMITERS = [",", ";", "\t", "|"];
const LONGEST_LINE = 65_536;

/** A % that a template or a CSV file did not write as an escape stands for itself. */
const unescaped = (text: string) =>
  text.replace(/(%[\dA-F]{2})+/g, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());

function cellsOf(line: string, delimiter: string): string[] {
  let found: string[] = [];
  readRecords(line, delimiter, (cells) => void (found = cells));
  return found;
}

function variableIn(written: string): string {
  const [name = ""] = written.split(":");
  return own(VARIABLES, name)?.kind === "time" ? name : written;
}

/** Undefined for a line of another layout. A value never holds the punctuation beside it, which is escaped. */
function templateReader(template: string): (line: string) => Fields | undefined {
  const complaint = complaintOf(() => compileTemplate(template));
  if (complaint !== undefined) throw new Error(`The template ${complaint}`);
  const [head = "", ...pieces] = template.split(/@\{([^{}]*)\}/);
  const steps = pieces.flatMap((written, at) => {
    if (at % 2 === 1) return [];
    const name = variableIn(written);
    // A formatted time is not escaped, so it can hold the text that follows it.
    return [{ name, after: pieces[at + 1] ?? "", isFormatted: name === "Timestamp" || name !== written }];
  });
  if (steps.slice(0, -1).some(({ after }) => after === ""))
    throw new Error("The template has two variables with nothing between them, so its records cannot be read");
  return (line) => {
    if (!line.startsWith(head)) return undefined;
    const fields: Record<string, string> = {};
    let at = head.length;
    for (const { name, after, isFormatted } of steps) {
      const time = isFormatted ? /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?/.exec(line.slice(at))?.[0] : undefined;
      const end = after === "" ? line.length : line.indexOf(after, at + (time?.length ?? 0));
      if (end < 0) return undefined;
      fields[name] = unescaped(line.slice(at, end));
      at = end + after.length;
    }
    return at === line.length ? fields : undefined;
  };
}

function jsonFields(line: string): Fields {
  const value = complaintOf(() => parseJson(line)) === undefined ? parseJson(line) : undefined;
  if (!isObject(value)) throw new Error("it is not whole JSON");
  if (value.Version !== 1) throw new Error('it lacks "Version": 1');
  // JSON leaves out the times of what did not happen.
  return { ConnectedTime: "", ...Object.fromEntries(Object.entries(value).map(([key, each]) => [key, textOf(each)])) };
}

function namedFields(line: string): Fields {
  if (!line.endsWith("'")) throw new Error("it is cut short");
  const pairs = Array.from(line.matchAll(/\b(\w+)='([^']*)'/g), ([, name = "", value = ""]): [string, string] => [
    own(ALIASES, name) ?? name,
    unescaped(value),
  ]);
  return Object.fromEntries(pairs);
}

/** It knows the standard template, CSV and JSON Lines by their looks, and any other layout by its template. */
export class RecordReader {
  private readonly templates: ((line: string) => Fields | undefined)[];
  private header: { columns: string[]; delimiter: string } | undefined;

  /** Throws if a template is faulty. */
  constructor(templates: readonly string[] = []) {
    // A start template is often the beginning of the end template, and its last variable would take all the rest.
    this.templates = templates.toSorted((a, b) => b.length - a.length).map(templateReader);
  }

  /** Undefined for a header or an empty line. Throws why a line is no record. */
  read(written: string): Fields | undefined {
    const line = written.replace(/^\uFEFF/, "").replace(/\r$/, "");
    if (line.length > LONGEST_LINE) throw new Error("it is longer than any record");
    if (/^[\s,;]*$/.test(line)) return undefined;
    for (const read of this.templates) {
      const fields = read(line);
      if (fields) return fields;
    }
    if (line.startsWith("{")) return jsonFields(line);
    if (/\bSessionId='[\da-f ]{32,35}'/i.test(line) && !this.fitsHeader(line)) return namedFields(line.trimEnd());
    if (this.takeHeader(line)) return undefined;
    if (!this.header) throw new Error("it is in no standard layout, and in that of no template given");
    const { columns, delimiter } = this.header;
    const cells = cellsOf(line, delimiter);
    if (cells.length !== columns.length)
      throw new Error(`it has ${cells.length} cells, and the header has ${columns.length}`);
    return Object.fromEntries(
      columns.map((name, at) => [name, unescaped((cells[at] ?? "").replace(/^'(?=\s*[=+@-])/, ""))]),
    );
  }

  /** A caller's number in a CSV file can look like a field of the standard template. */
  private fitsHeader(line: string): boolean {
    return this.header !== undefined && !/^[^,]*,(BEG|END),/.test(line);
  }

  private takeHeader(line: string): boolean {
    if (!line.includes("SessionId")) return false;
    for (const delimiter of DELIMITERS) {
      const columns = line.split(delimiter).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
      if (!["SessionId", "LegId", "OriginatorName", "EndTime"].every((name) => columns.includes(name))) continue;
      this.header = { columns, delimiter };
      return true;
    }
    return false;
  }
}
