import type { CallSummary, CallSummaryRow, Grouping } from "../../schemas/call-record.js";
import { textOf } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { TimeZone } from "../util/time-zone.js";
import { causeName } from "./call-record.js";
import { CALLS } from "./call-row.js";
import { STARTING_QUARTER, type Database } from "./database.js";
import { Where, type Filter } from "./filter.js";
import { AGGREGATES, Totals } from "./totals.js";
import { DAY, HOUR, timeAt, wallTime } from "./wall-time.js";

export interface SummaryRequest {
  readonly filter: Filter;
  readonly by: Grouping;
  readonly timeZone: string;
}

/** The database knows no time zones. It counts by quarter hours, which are put into local hours and days here. */
function keyOf(by: Grouping, value: string, zone: TimeZone): string {
  if (by === "cause") return causeName(Number(value));
  if (by !== "hour" && by !== "day") return value;
  const offset = zone.offsetTextAt(Number(value), ":");
  const wall = wallTime(zone, Number(value));
  const text = new Date(wall - (wall % (by === "day" ? DAY : HOUR))).toISOString();
  // The offset tells apart the two hours that a night has of one name.
  return by === "day" ? text.slice(0, 10) : text.slice(0, 19) + offset;
}

async function failovers(database: Database, where: Where): Promise<Map<string, number>> {
  const rows = await database.read(
    `SELECT passed, count(*) AS calls FROM (
       SELECT unnest(string_to_array(passed_naps, chr(10))) AS passed FROM ${CALLS}
       WHERE passed_naps IS NOT NULL AND ${where.text}) AS passes
     GROUP BY 1`,
    ...where.values,
  );
  return new Map(rows.map(({ passed, calls }) => [textOf(passed), Number(calls)]));
}

/** Hours and days come in order of time, and all else with the most calls first. */
export async function summarize(
  database: Database,
  { filter, by, timeZone }: SummaryRequest,
): Promise<Pick<CallSummary, "rows" | "total">> {
  const zone = TimeZone.named(timeZone);
  const isByTime = by === "hour" || by === "day";
  const where = new Where(filter, database);
  const groups = await database.read(
    `SELECT ${isByTime ? STARTING_QUARTER : by} AS grouped, currency, ${AGGREGATES} FROM ${CALLS}
     WHERE ${where.text} GROUP BY 1, 2`,
    ...where.values,
  );
  const total = new Totals();
  const byKey = new Map<string, Totals>();
  const totalsOf = (key: string) => obtain(byKey, key, () => new Totals());
  for (const group of groups) {
    total.add(group);
    totalsOf(keyOf(by, textOf(group.grouped), zone)).add(group);
  }
  const passed = by === "outgoing_nap" ? await failovers(database, where) : undefined;
  // A carrier that fails every call must not be missing from the report.
  for (const nap of passed?.keys() ?? []) totalsOf(nap);

  const beginning = (key: string) => (by === "day" ? timeAt(zone, Date.parse(key)) : Date.parse(key));
  const rows = Array.from(byKey, ([key, totals]): CallSummaryRow => ({
    key,
    ...(isByTime && { time: new Date(beginning(key)).toISOString() }),
    ...totals.shown(),
    ...(passed && { failed_over: passed.get(key) ?? 0 }),
  }));
  if (isByTime) rows.sort((a, b) => Date.parse(a.time ?? "") - Date.parse(b.time ?? ""));
  else rows.sort((a, b) => b.calls - a.calls || (a.key < b.key ? -1 : 1));
  return { rows, total: total.shown() };
}
