/** Reads the lines of record files back into the values of their variables. */
import { compileTemplate } from "../../cdr/template.js";
import { VARIABLES } from "../../cdr/variables.js";
import { readRecords } from "../../csv/records.js";
import { complaintOf } from "../../util/failure.js";
import { isObject, own, parseJson, textOf } from "../../util/json.js";
import { demandWhole, LEG_TIMES, RecordTimes, type WrittenTimes } from "./record-times.js";
import { TimePattern } from "./time-pattern.js";

/** By the names of variables. */
export type Fields = Readonly<Record<string, string | undefined>>;

/** The standard template's names for some variables. */
const ALIASES: Fields = { Calling: "CallingNumber", Called: "CalledNumber", Direction: "OriginatorName" };
const DELIMITERS = [",", ";", "\t", "|"];
const NEEDED_COLUMNS = ["SessionId", "LegId", "OriginatorName", "EndTime"];
const LONGEST_LINE = 65_536;
const TIMESTAMP = new TimePattern("%F %T.@m%z");

const plainTitle = (title: string) => title.toLowerCase().replace(/[\s_"-]/g, "");
/** So that a column is not passed over for the way that someone has retyped its title. */
const BY_TITLE = new Map(Object.keys(VARIABLES).map((name) => [plainTitle(name), name]));

/** A % that a template or a CSV file did not write as an escape stands for itself. */
const unescaped = (text: string) =>
  text.replace(/(%[\dA-F]{2})+/g, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());

function cellsOf(line: string, delimiter: string): string[] {
  let found: string[] = [];
  readRecords(line, delimiter, (cells) => void (found = cells));
  return found;
}

/** The name of a template's variable and, for a time, its own pattern. */
function variableIn(written: string): { name: string; isTime: boolean; pattern?: TimePattern } {
  const [, name = "", pattern] = /^(\w+)(?::(.+))?$/.exec(written) ?? [];
  if (own(VARIABLES, name)?.kind !== "time") return { name: written, isTime: false };
  return { name, isTime: true, pattern: pattern === undefined ? undefined : new TimePattern(pattern) };
}

/** Undefined for a line of another layout. A value never holds the punctuation beside it, which is escaped. */
function templateReader(template: string, times: RecordTimes): (line: string) => Fields | undefined {
  const complaint = complaintOf(() => compileTemplate(template));
  if (complaint !== undefined) throw new Error(`The template ${complaint}`);
  const [head = "", ...pieces] = template.split(/@\{([^{}]*)\}/);
  const steps = pieces.flatMap((written, at) =>
    at % 2 === 1 ? [] : [{ ...variableIn(written), after: pieces[at + 1] ?? "" }],
  );
  if (steps.slice(0, -1).some(({ after }) => after === ""))
    throw new Error("The template has two variables with nothing between them, so its records cannot be read");
  const patterns = new Map(steps.flatMap(({ name, pattern }) => (pattern ? [[name, pattern]] : [])));
  for (const [name, pattern] of patterns) if (LEG_TIMES.includes(name)) demandWhole(pattern);
  return (line) => {
    if (!line.startsWith(head)) return undefined;
    const fields: Record<string, string> = {};
    let at = head.length;
    for (const { name, after, isTime, pattern = times.format ?? TIMESTAMP } of steps) {
      // A formatted time is not escaped, so it can hold the text that follows it.
      const timeLength = isTime ? pattern.lengthIn(line.slice(at)) : 0;
      const end = after === "" ? line.length : line.indexOf(after, at + timeLength);
      if (end < 0) return undefined;
      fields[name] = unescaped(line.slice(at, end));
      at = end + after.length;
    }
    return at === line.length ? times.resolve(fields, patterns) : undefined;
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
  private readonly times: RecordTimes;
  private header: { columns: string[]; delimiter: string } | undefined;

  /** Throws if a template, the time format or the zone is faulty. */
  constructor(templates: readonly string[] = [], times: WrittenTimes = {}) {
    this.times = new RecordTimes(times);
    // A start template is often the beginning of the end template, and its last variable would take all the rest.
    this.templates = templates
      .toSorted((a, b) => b.length - a.length)
      .map((template) => templateReader(template, this.times));
  }

  /** Undefined for a header or an empty line. The times of the leg come as milliseconds. Throws why a line is no record. */
  read(written: string): Fields | undefined {
    const line = written.replace(/^\uFEFF/, "").replace(/\r$/, "");
    if (line.length > LONGEST_LINE) throw new Error("it is longer than any record");
    if (/^([\s,;|"]*|sep=.)$/.test(line)) return undefined;
    for (const read of this.templates) {
      const fields = read(line);
      if (fields) return fields;
    }
    const fields = this.standardFields(line);
    return fields && this.times.resolve(fields);
  }

  private standardFields(line: string): Fields | undefined {
    if (line.trimStart().startsWith("{")) return jsonFields(line);
    if (/\bSessionId='[\da-f ]{32,35}'/i.test(line) && !this.fitsHeader(line)) return namedFields(line.trimEnd());
    if (this.takeHeader(line)) return undefined;
    if (!this.header) throw new Error("it is in no standard layout, and in that of no template given");
    const { columns, delimiter } = this.header;
    const cells = cellsOf(line, delimiter);
    if (cells.length !== columns.length)
      throw new Error(`it has ${cells.length} cells, and the header has ${columns.length}`);
    return Object.fromEntries(
      columns.map((name, at) => [name, unescaped((cells[at] ?? "").trim().replace(/^'(?=\s*[=+@-])/, ""))]),
    );
  }

  /** A caller's number in a CSV file can look like a field of the standard template. */
  private fitsHeader(line: string): boolean {
    return this.header !== undefined && !/^[^"']*,(BEG|END),/.test(line);
  }

  private takeHeader(line: string): boolean {
    // Unlike any record, a header has no leg's id, so a caller's number cannot make a line pass for one.
    if (!/session.?id/i.test(line) || /0x[\da-f]/i.test(line)) return false;
    for (const delimiter of DELIMITERS) {
      const columns = line.split(delimiter).map((title) => BY_TITLE.get(plainTitle(title)) ?? title);
      const lacking = NEEDED_COLUMNS.filter((name) => !columns.includes(name));
      if (lacking.length > 1) continue;
      if (lacking.length === 1) throw new Error(`it is a header without the column ${lacking.join("")}`);
      this.header = { columns, delimiter };
      return true;
    }
    return false;
  }
}
