/** What differs between DuckDB and PostgreSQL. All other SQL of the history is the same for both. */
import type { JsonObject } from "../util/json.js";
import type { CallRow } from "./call-row.js";

/** Users' text is only ever among the `values`. Large numbers come back as text. */
export type Sql = (text: string, ...values: string[]) => Promise<JsonObject[]>;

export interface Transaction {
  readonly sql: Sql;
  /** Returns how many were new. Rows that may be there already need `mayRepeat`. */
  insert(rows: readonly CallRow[], mayRepeat: boolean): Promise<number>;
}

export interface Database {
  /** On a connection that no write waits for. */
  readonly read: Sql;
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** The condition that one text has another in it. */
  contains(text: string, part: string): string;
  /** Returns how many calls it has deleted. */
  deleteBefore(time: number): Promise<number>;
  /** What the calls take, without the room that deleted ones have left for new ones. */
  bytesUsed(): Promise<number>;
}

const QUARTER_HOUR = 900_000;
/** Every time zone's hours begin with one of these. */
export const STARTING_QUARTER = `started_at - started_at % ${QUARTER_HOUR}`;
