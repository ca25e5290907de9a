/** The layouts of text records: templates, and the presets CSV and JSON Lines. */
import type { CdrSettings } from "../../schemas/gateway-cdr.js";
import {
  compileTemplate,
  END_TEMPLATE,
  escaper,
  LONGEST_VALUE,
  RATED_END_TEMPLATE,
  START_TEMPLATE,
  type Render,
} from "./template.js";
import { STANDARD_TIMES, timeFormat, type TimeSettings } from "./times.js";
import { VARIABLES, type LegRecord, type Value, type VariableName } from "./variables.js";

export interface RecordFormat {
  readonly extension: string;
  /** The first line of each file, if any. */
  readonly header: string;
  readonly render: Render;
}

/** Readers go by position, so new columns go at the end. */
const COLUMNS: readonly VariableName[] = [
  "Timestamp",
  "StatusType",
  "SessionId",
  "LegId",
  "OtherLegId",
  "OriginatorName",
  "NAP",
  "Route",
  "CallingNumber",
  "CalledNumber",
  "PortedNumber",
  "StartTime",
  "AlertTime",
  "ConnectedTime",
  "EndTime",
  "CallDurationMs",
  "TerminationCause",
  "TerminationCauseString",
  "TerminationSource",
  "SipCallId",
  "RemoteSipIP",
  "Codec",
  "Stat:MOS:Ingress",
  "CustomCdrValue",
];

const RATED_COLUMNS: readonly VariableName[] = [
  ...COLUMNS,
  "BilledSeconds",
  "Cost",
  "Price",
  "Currency",
  "Destination",
];

type ShowTime = (time: number) => string;

function timesOf({ time_zone: zone, time_format: pattern }: TimeSettings): ShowTime {
  return timeFormat(pattern || `%FT%T.@m${zone === "UTC" ? "Z" : "%:z"}`, zone);
}

function valueOf(column: VariableName, record: LegRecord, showTime: ShowTime): Value {
  const { kind, read } = VARIABLES[column];
  const value = read(record);
  if (kind === "time") return value ? showTime(Number(value)) : undefined;
  return typeof value === "string" ? value.slice(0, LONGEST_VALUE) : value;
}

const oneLine = escaper("");

export function csvCell(value: Value): string {
  if (typeof value !== "string") return `${value ?? ""}`;
  // A spreadsheet would run it as a formula. A global number is none.
  const cell = oneLine(/^\s*[=+@-]/.test(value) && !/^\+\d+$/.test(value) ? `'${value}` : value);
  return /[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

const csvOf = (columns: readonly VariableName[], showTime: ShowTime): RecordFormat => ({
  extension: "csv",
  header: `${columns.join(",")}\n`,
  render: (record) => `${columns.map((column) => csvCell(valueOf(column, record, showTime))).join(",")}\n`,
});

export const CSV = csvOf(COLUMNS, timesOf(STANDARD_TIMES));

const STIR_SHAKEN: readonly VariableName[] = [
  "StirResult",
  "StirAttestation",
  "StirOriginationId",
  "StirProblem",
  "SignedAttestation",
  "SignedOriginationId",
];
const hasStirShaken = ({ params }: LegRecord) => (params.stir_result ?? params.signed_attestation) !== undefined;

const jsonLinesOf = (columns: readonly VariableName[], showTime: ShowTime): RecordFormat => ({
  extension: "jsonl",
  header: "",
  render(record) {
    const fields: Record<string, Value> = { Version: 1 };
    for (const column of columns) fields[column] = valueOf(column, record, showTime);
    fields.Emergency = valueOf("Emergency", record, showTime);
    if (hasStirShaken(record))
      for (const name of STIR_SHAKEN) fields[name] = valueOf(name, record, showTime) || undefined;
    // JSON allows these line ends inside a string, but some readers split on them.
    const escape = (end: string) => `\\u${end.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `${JSON.stringify(fields).replace(/[\x85\u2028\u2029]/g, escape)}\n`;
  },
});

/** The standard template has more fields for an emergency, verified or signed call, and is unchanged for any other. */
function ownOrStandard(own: string, standard: string, times: TimeSettings): Render {
  if (own !== "") return compileTemplate(own, times);
  const ordinary = compileTemplate(standard, times);
  const emergency = compileTemplate(`${standard},Emergency='@{Emergency}'`, times);
  const render: Render = (record) => (VARIABLES.Emergency.read(record) ? emergency : ordinary)(record);
  const stirShaken = compileTemplate(STIR_SHAKEN.map((name) => `,${name}='@{${name}}'`).join(""));
  return (record) => (hasStirShaken(record) ? render(record).trimEnd() + stirShaken(record) : render(record));
}

/** With rate decks, the standard layouts end in the charges. Throws if a template is faulty. */
export function recordFormat(settings: CdrSettings, isRated = false): RecordFormat {
  const { format, start_template, end_template } = settings;
  const times = { ...STANDARD_TIMES, ...settings };
  const columns = isRated ? RATED_COLUMNS : COLUMNS;
  if (format !== "template") return (format === "csv" ? csvOf : jsonLinesOf)(columns, timesOf(times));
  const start = ownOrStandard(start_template, START_TEMPLATE, times);
  const end = ownOrStandard(end_template, isRated ? RATED_END_TEMPLATE : END_TEMPLATE, times);
  return { extension: "log", header: "", render: (record) => (record.status === "Stop" ? end : start)(record) };
}
