/** Records and summaries for spreadsheets. Readers go by position, so new columns go at the end. */
import type { CallRecord, CallSummary, CallSummaryRow } from "../../schemas/call-record.js";
import { csvCell } from "../cdr/formats.js";

const RECORD_COLUMNS = [
  "session_id",
  "start_time",
  "alert_time",
  "answer_time",
  "end_time",
  "nap",
  "outgoing_nap",
  "route",
  "calling",
  "called",
  "sent_calling",
  "sent_called",
  "answered",
  "seconds",
  "billed_seconds",
  "pdd",
  "cause",
  "cause_code",
  "ended_by",
  "destination",
  "cost",
  "price",
  "currency",
  "codec",
  "mos",
  "attempts",
  "collected_digits",
  "call_id",
  "system",
  "revision",
] as const;

const SUMMARY_COLUMNS = [
  "calls",
  "answered",
  "seconds",
  "billed_seconds",
  "asr",
  "acd",
  "pdd",
  "mos",
  "cost",
  "price",
  "margin",
  "currency",
] as const;

const cellOf = (value: string | number | boolean | null | undefined) =>
  csvCell(typeof value === "boolean" ? String(value) : (value ?? undefined));

export const RECORDS_HEADER = `${RECORD_COLUMNS.join(",")}\n`;

export function recordsCsv(records: readonly CallRecord[]): string {
  const lines = records.map((record) => {
    const { quality, attempts } = record;
    const flat = { ...record, codec: quality?.codec, mos: quality?.mos, attempts: attempts.length };
    return `${RECORD_COLUMNS.map((column) => cellOf(flat[column])).join(",")}\n`;
  });
  return lines.join("");
}

export function summaryCsv({ by, rows }: CallSummary): string {
  const columns = by === "outgoing_nap" ? ([...SUMMARY_COLUMNS, "failed_over"] as const) : SUMMARY_COLUMNS;
  // A loss begins with a minus, which in anyone else's text would be taken for a formula.
  const cells = (row: CallSummaryRow) => columns.map((name) => (name === "margin" ? row.margin : cellOf(row[name])));
  return [[by, ...columns], ...rows.map((row) => [cellOf(row.key), ...cells(row)])]
    .map((line) => `${line.join(",")}\n`)
    .join("");
}
