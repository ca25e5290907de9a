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

function valueOf(column: VariableName, record: LegRecord): Value {
  const { kind, read } = VARIABLES[column];
  const value = read(record);
  if (kind === "time") return value ? new Date(value).toISOString() : undefined;
  return typeof value === "string" ? value.slice(0, LONGEST_VALUE) : value;
}

const oneLine = escaper("");

export function csvCell(value: Value): string {
  if (typeof value !== "string") return `${value ?? ""}`;
  // A spreadsheet would run it as a formula. A global number is none.
  const cell = oneLine(/^\s*[=+@-]/.test(value) && !/^\+\d+$/.test(value) ? `'${value}` : value);
  return /[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

const csvOf = (columns: readonly VariableName[]): RecordFormat => ({
  extension: "csv",
  header: `${columns.join(",")}\n`,
  render: (record) => `${columns.map((column) => csvCell(valueOf(column, record))).join(",")}\n`,
});

export const CSV = csvOf(COLUMNS);

const STIR_SHAKEN: readonly VariableName[] = [
  "StirResult",
  "StirAttestation",
  "StirOriginationId",
  "StirProblem",
  "SignedAttestation",
  "SignedOriginationId",
];
const hasStirShaken = ({ params }: LegRecord) => (params.stir_result ?? params.signed_attestation) !== undefined;

const jsonLinesOf = (columns: readonly VariableName[]): RecordFormat => ({
  extension: "jsonl",
  header: "",
  render(record) {
    const fields: Record<string, Value> = { Version: 1 };
    for (const column of columns) fields[column] = valueOf(column, record);
    fields.Emergency = valueOf("Emergency", record);
    if (hasStirShaken(record)) for (const name of STIR_SHAKEN) fields[name] = valueOf(name, record) || undefined;
    // JSON allows these line ends inside a string, but some readers split on them.
    const escape = (end: string) => `\\u${end.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `${JSON.stringify(fields).replace(/[\x85\u2028\u2029]/g, escape)}\n`;
  },
});

/** The standard template has more fields for an emergency, verified or signed call, and is unchanged for any other. */
function ownOrStandard(own: string, standard: string): Render {
  if (own !== "") return compileTemplate(own);
  const ordinary = compileTemplate(standard);
  const emergency = compileTemplate(`${standard},Emergency='@{Emergency}'`);
  const render: Render = (record) => (VARIABLES.Emergency.read(record) ? emergency : ordinary)(record);
  const stirShaken = compileTemplate(STIR_SHAKEN.map((name) => `,${name}='@{${name}}'`).join(""));
  return (record) => (hasStirShaken(record) ? render(record).trimEnd() + stirShaken(record) : render(record));
}

/** With rate decks, the standard layouts end in the charges. Throws if a template is faulty. */
export function recordFormat({ format, start_template, end_template }: CdrSettings, isRated = false): RecordFormat {
  const columns = isRated ? RATED_COLUMNS : COLUMNS;
  if (format !== "template") return format === "csv" ? csvOf(columns) : jsonLinesOf(columns);
  const start = ownOrStandard(start_template, START_TEMPLATE);
  const end = ownOrStandard(end_template, isRated ? RATED_END_TEMPLATE : END_TEMPLATE);
  return { extension: "log", header: "", render: (record) => (record.status === "Stop" ? end : start)(record) };
}
