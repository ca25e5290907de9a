import { CALLS } from "./call-row.js";
import { STARTING_QUARTER, type Database } from "./database.js";

/** The size bound cuts to this share of it, so that it does not cut at every look. */
const KEPT_SHARE = 0.9;

export interface Bounds {
  readonly keepSince: number;
  readonly mostBytes: number;
}

/** Deletes the calls that are too old, and then the oldest that do not fit. Returns how many of the latter. */
export async function applyBounds(database: Database, { keepSince, mostBytes }: Bounds): Promise<number> {
  await database.deleteBefore(keepSince);
  const used = await database.bytesUsed();
  if (used <= mostBytes) return 0;
  const quarters = await database.read(
    `SELECT ${STARTING_QUARTER} AS start, count(*) AS calls FROM ${CALLS} GROUP BY 1 ORDER BY 1 DESC`,
  );
  const all = quarters.reduce((sum, { calls }) => sum + Number(calls), 0);
  let room = (all * KEPT_SHARE * mostBytes) / used;
  let oldestKept = Number(quarters[0]?.start ?? 0);
  for (const { start, calls } of quarters) {
    room -= Number(calls);
    if (room < 0) break;
    oldestKept = Number(start);
  }
  return database.deleteBefore(oldestKept);
}
