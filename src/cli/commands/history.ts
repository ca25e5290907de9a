import type { CallScope } from "../../../schemas/call-record.js";
import type { CallFilter, CallRecord, CallSummaryRow, Client, Grouping } from "../../client/index.js";
import { queryOf } from "../../client/query.js";
import { RECORDS_HEADER, recordsCsv } from "../../history/csv.js";
import { wallTime } from "../../history/wall-time.js";
import { TimeZone } from "../../util/time-zone.js";
import { connect } from "../connect.js";
import type { ConnectionFlags } from "../flags.js";
import { table } from "../show/table.js";
import type { Line, Terminal } from "../terminal.js";

interface FilterFlags
  extends ConnectionFlags, Omit<CallFilter, "period" | "outgoing_nap" | "tried_nap" | "session_id"> {
  readonly outgoingNap?: string;
  readonly triedNap?: string;
  readonly sessionId?: string;
  readonly failed?: boolean;
  readonly csv?: boolean;
}

export interface CallsFlags extends FilterFlags {
  readonly limit?: number;
}

export interface ReportFlags extends FilterFlags {
  readonly by: Grouping;
}

const SHOWN_CALLS = 50;

function filterOf(period: string | undefined, flags: FilterFlags): CallFilter {
  const { start, end, nap, route, destination, called, calling, cause, currency, system } = flags;
  const filter = {
    period,
    start,
    end,
    nap,
    outgoing_nap: flags.outgoingNap,
    tried_nap: flags.triedNap,
    route,
    destination,
    called,
    calling,
    cause,
    answered: flags.failed ? false : flags.answered,
    session_id: flags.sessionId,
    currency,
    system,
  };
  // An unset variable in a script must not turn one customer's bill into everybody's.
  const [empty] = Object.entries(filter).find(([, value]) => value === "") ?? [];
  if (empty) throw new Error(`The ${empty} is empty. Leave it out to have all calls`);
  return filter;
}

const localTime = (zone: TimeZone, time: string) =>
  new Date(wallTime(zone, Date.parse(time))).toISOString().slice(0, 19).replace("T", " ");

function describeScope({ start, end, time_zone: name, complete }: CallScope): Line[] {
  const zone = TimeZone.named(name);
  const from = start === null ? "the first call" : localTime(zone, start);
  const lines: Line[] = [["dim", `From ${from} until ${end === null ? "now" : localTime(zone, end)}, in ${name}.`]];
  if (!complete) lines.push(["yellow", "The history lacks recent calls. See: trunkline status"]);
  return lines;
}

function callRow(record: CallRecord, zone: TimeZone): string[] {
  return [
    localTime(zone, record.start_time),
    record.calling,
    record.called,
    record.nap,
    record.attempts.map(({ nap }) => nap).join(" > "),
    record.answered ? String(record.seconds) : "-",
    record.cause,
    record.session_id,
  ];
}

async function exportCalls(terminal: Terminal, client: Client, filter: CallFilter, limit: number): Promise<void> {
  let header = RECORDS_HEADER;
  let count = 0;
  for await (const record of client.callRecords.all(filter)) {
    terminal.out.write(header + recordsCsv([record]));
    header = "";
    if (++count === limit) break;
  }
  terminal.out.write(header);
}

export async function calls(terminal: Terminal, period: string | undefined, flags: CallsFlags): Promise<void> {
  const client = connect(flags);
  const filter = filterOf(period, flags);
  if (flags.csv) return exportCalls(terminal, client, filter, flags.limit ?? Infinity);
  const limit = flags.limit ?? SHOWN_CALLS;
  const page = await terminal.during("Searching", () => client.callRecords.search({ ...filter, limit }));
  const zone = TimeZone.named(page.time_zone);
  const titles = ["TIME", "CALLING", "CALLED", "FROM", "TO", "SECONDS", "CAUSE", "SESSION"];
  const rows = page.records.map((record) => callRow(record, zone));
  const lines: Line[] = rows.length === 0 ? ["No call matches."] : table([titles, ...rows]);
  if (page.next !== null) lines.push(["yellow", "More calls match. Give a higher --limit, or --csv for all."]);
  terminal.result(flags, page, [...lines, ...describeScope(page)]);
}

const figure = (value: number | null, decimals: number) => value?.toFixed(decimals);

/** A column is shown if any row has something in it. */
const COLUMNS: Record<string, (row: CallSummaryRow) => string | null | undefined> = {
  CALLS: (row) => String(row.calls),
  ANSWERED: (row) => String(row.answered),
  "FAILED OVER": (row) => row.failed_over?.toString(),
  MINUTES: (row) => figure(row.seconds / 60, 1),
  "ASR %": (row) => figure(row.asr, 1),
  "ACD s": (row) => figure(row.acd, 1),
  "PDD s": (row) => figure(row.pdd, 2),
  MOS: (row) => figure(row.mos, 2),
  COST: (row) => row.cost,
  PRICE: (row) => row.price,
  MARGIN: (row) => row.margin,
  CURRENCY: (row) => row.currency,
};

export async function report(terminal: Terminal, period: string | undefined, flags: ReportFlags): Promise<void> {
  const client = connect(flags);
  const { by } = flags;
  const filter = filterOf(period, flags);
  if (flags.csv) {
    const reply = await client.request("GET", `/call_records/summary${queryOf({ by, ...filter, format: "csv" })}`);
    terminal.out.write(reply.body);
    return;
  }
  const summary = await terminal.during("Adding up", () => client.callRecords.summary(by, filter));
  const rows = [...summary.rows, { key: "Total", ...summary.total }];
  const columns = Object.entries(COLUMNS).filter(([, cellOf]) => rows.some(cellOf));
  const titles = [by.toUpperCase(), ...columns.map(([title]) => title)];
  const cells = rows.map((row) => [row.key || "(none)", ...columns.map(([, cellOf]) => cellOf(row) || "-")]);
  const lines = summary.rows.length === 0 ? ["No call matches."] : table([titles, ...cells], 1);
  terminal.result(flags, summary, [...lines, ...describeScope(summary)]);
}
