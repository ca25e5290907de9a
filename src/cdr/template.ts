/** Templates of text records, compiled once for each plan. */
import { own } from "../util/json.js";
import { didYouMean } from "../util/words.js";
import { STANDARD_TIMES, timeFormat, type TimeSettings } from "./times.js";
import { UNMEASURED, VARIABLES, type LegRecord, type Variable } from "./variables.js";

export type Render = (record: LegRecord) => string;

const LEG = "SessionId='@{SessionId}',LegId='@{LegId}',StartTime='@{StartTime}',ConnectedTime='@{ConnectedTime}'";
const PARTIES = "Calling='@{CallingNumber}',Called='@{CalledNumber}',NAP='@{NAP}'";
export const START_TEMPLATE = `@{Timestamp},BEG,${LEG},${PARTIES},Protocol='@{Protocol}',Direction='@{OriginatorName}'`;
export const END_TEMPLATE =
  `@{Timestamp},END,${LEG},EndTime='@{EndTime}',FreedTime='@{FreedTime}',` +
  `TerminationCause='@{TerminationCauseString}',TerminationSource='@{TerminationSource}',` +
  `${PARTIES},Direction='@{OriginatorName}'`;

export const RATED_END_TEMPLATE = `${END_TEMPLATE},BilledSeconds='@{BilledSeconds}',Cost='@{Cost}',Price='@{Price}'`;

const TIMESTAMP = "%F %T.@m%z";
/** A caller chooses the length of its numbers, but not that of our records. */
export const LONGEST_VALUE = 1024;

/** Percent-encodes whatever some reader takes for the end of a line, % itself, and each character of `also`. */
export function escaper(also: string): (text: string) => string {
  const listed = Array.from(also, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join("");
  const unsafe = new RegExp(`[\\0-\\x1f\\x7f-\\x9f\\u2028\\u2029%${listed}]`, "gu");
  const encode = (character: string) => Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
  return (text) => (text.search(unsafe) < 0 ? text : text.replace(unsafe, encode));
}

function fieldOf(written: string, escape: (text: string) => string, times: TimeSettings): Render {
  if (UNMEASURED.includes(written)) return () => "";
  const variables: Readonly<Record<string, Variable>> = VARIABLES;
  const [, timeName = "", pattern] = /^(\w+):(.+)$/.exec(written) ?? [];
  const timed = own(variables, timeName);
  const variable = timed?.kind === "time" ? timed : own(variables, written);
  if (!variable)
    throw new Error(`has @{${written}}, which is not a variable${didYouMean(written, Object.keys(variables))}`);
  if (variable.kind === "time") {
    const { read } = variable;
    const chosen = pattern ?? times.time_format;
    if (chosen === "" && written !== "Timestamp") return (record) => `${Math.floor(read(record) / 1000)}`;
    const format = timeFormat(chosen || TIMESTAMP, times.time_zone);
    return (record) => format(read(record));
  }
  const { read, kind } = variable;
  if (kind === "plain") return (record) => `${read(record) ?? ""}`;
  return (record) => escape(`${read(record) ?? ""}`.slice(0, LONGEST_VALUE));
}

/** The result ends its line. Throws if the template is faulty. */
export function compileTemplate(template: string, times = STANDARD_TIMES): Render {
  const pieces = template.split(/@\{([^{}]*)\}/);
  const literals = pieces.filter((_piece, index) => index % 2 === 0);
  if (literals.some((literal) => literal.includes("@{"))) throw new Error("has an @{ without its }");
  // Whatever stands next to a variable is taken for a delimiter.
  const neighbours = literals.map((literal, index) => {
    const characters = [...literal];
    return (index > 0 ? (characters[0] ?? "") : "") + (index < literals.length - 1 ? (characters.at(-1) ?? "") : "");
  });
  const escape = escaper(`'",;|\\${neighbours.join("").replace(/[\p{L}\p{N}]/gu, "")}`);
  const steps = pieces.flatMap((piece, index) =>
    index % 2 === 0 ? [] : [{ before: pieces[index - 1] ?? "", field: fieldOf(piece, escape, times) }],
  );
  const tail = `${pieces.at(-1) ?? ""}\n`;
  return (record) => {
    let line = "";
    for (const { before, field } of steps) line += before + field(record);
    return line + tail;
  };
}
