import type { CallRecord } from "../../schemas/call-record.js";
import { Failure } from "../util/failure.js";
import { textOf, type JsonObject } from "../util/json.js";
import { parseCallLine } from "./call-line.js";
import { recordOf } from "./call-record.js";
import { CALLS } from "./call-row.js";
import type { Database } from "./database.js";
import { Where, type Filter } from "./filter.js";

const FIRST_WINDOW = 60_000;
const WINDOW_GROWTH = 8;

/** The last call of the page before. Calls that end meanwhile do not shift the pages. */
export interface Cursor {
  readonly time: number;
  readonly session: string;
}

export interface Search {
  readonly filter: Filter;
  readonly limit: number;
  readonly cursor: Cursor | undefined;
  readonly now: number;
}

export function readCursor(text: string): Cursor {
  const [, time, session] = /^(\d{1,15})-([\da-f]{32})$/.exec(text) ?? [];
  if (session === undefined) throw new Failure(400, "The parameter cursor must be the `next` of an earlier reply");
  return { time: Number(time), session };
}

function newest(database: Database, filter: Filter, cursor: Cursor | undefined, limit: number): Promise<JsonObject[]> {
  const where = new Where(filter, database);
  if (cursor) {
    const time = where.value(cursor.time, "bigint");
    where.add(`started_at < ${time} OR session_id < ${where.value(cursor.session, "uuid")}`);
  }
  return database.read(
    `SELECT started_at, system, line FROM ${CALLS} WHERE ${where.text}
     ORDER BY started_at DESC, session_id DESC LIMIT ${limit}`,
    ...where.values,
  );
}

/** Newest first. It looks back in ever longer windows, so that a page of recent calls does not sort all that match. */
export async function search(
  database: Database,
  { filter, limit, cursor, now }: Search,
): Promise<{ records: CallRecord[]; next: string | null }> {
  const oldest = filter.start ?? 0;
  const rows: JsonObject[] = [];
  let end = cursor ? Math.min(cursor.time + 1, filter.end ?? Infinity) : filter.end;
  // PostgreSQL has a key for the session id, and DuckDB has to read them all.
  let window = filter.session_id ? Infinity : FIRST_WINDOW;
  while (rows.length <= limit && (end ?? Infinity) > oldest) {
    const start = Math.max(oldest, Math.min(end ?? now, now) - window);
    rows.push(...(await newest(database, { ...filter, start, end }, cursor, limit + 1 - rows.length)));
    end = start;
    window *= WINDOW_GROWTH;
  }
  const records = rows.slice(0, limit).map(({ line, system }) => recordOf(parseCallLine(textOf(line)), textOf(system)));
  const next = rows.length > limit ? `${textOf(rows[limit - 1]?.started_at)}-${records.at(-1)?.session_id}` : null;
  return { records, next };
}
