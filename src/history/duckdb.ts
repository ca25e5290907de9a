/** The history in one file of the data directory. Only the history's own process may import this. */
import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DuckDBInstance, type DuckDBConnection } from "@duckdb/node-api";
import { Serial } from "../util/async.js";
import { Failure, messageOf } from "../util/failure.js";
import { makeDirectory } from "../util/files.js";
import { CALLS, COLUMN_DEFINITIONS, COLUMNS, POSITIONS, type CallRow } from "./call-row.js";
import type { Database, Sql, Transaction } from "./database.js";

const SETTINGS = {
  threads: String(Math.min(4, availableParallelism())),
  memory_limit: "1GB",
  // Each checkpoint compresses the newest calls anew.
  checkpoint_threshold: "64MB",
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  enable_external_access: "false",
};
const LONGEST_QUERY_SECONDS = 60;
const LOCK_TRIES = 50;
/** The most that two zones differ, so that a call is known even in a file that is imported with the wrong one. */
const TIME_TOLERANCE = 27 * 3_600_000;

const NEW_ROWS = `SELECT row.* FROM (
  SELECT from_json(unnest(string_split($1::text, chr(10))), '${JSON.stringify(COLUMNS)}') AS row)`;

/** The process of a server that was killed takes a moment to let go of the file. */
async function openInstance(path: string): Promise<DuckDBInstance> {
  for (let tries = 1; ; tries++) {
    try {
      return await DuckDBInstance.create(path, SETTINGS);
    } catch (error) {
      if (tries === LOCK_TRIES || !messageOf(error).includes("Could not set lock")) throw error;
      await sleep(200);
    }
  }
}

const sqlOf =
  (connection: DuckDBConnection): Sql =>
  async (text, ...values) =>
    (await connection.runAndReadAll(text, values.length > 0 ? values : undefined)).getRowObjectsJson();

export class DuckDb implements Database {
  private readonly reads = new Serial();
  private readonly writes = new Serial();
  private readonly sql: Sql;

  private constructor(
    writer: DuckDBConnection,
    private readonly reader: DuckDBConnection,
    private readonly querySeconds: number,
  ) {
    this.sql = sqlOf(writer);
  }

  static async open(path: string, querySeconds = LONGEST_QUERY_SECONDS): Promise<DuckDb> {
    makeDirectory(dirname(path));
    const instance = await openInstance(path);
    const database = new DuckDb(await instance.connect(), await instance.connect(), querySeconds);
    // No keys: an index would have to fit in memory, and the positions already keep a call from coming twice.
    await database.sql(`CREATE TABLE IF NOT EXISTS ${CALLS} (${COLUMN_DEFINITIONS})`);
    await database.sql(`CREATE TABLE IF NOT EXISTS ${POSITIONS} (segment text, bytes bigint)`);
    return database;
  }

  readonly read: Sql = (text, ...values) =>
    this.reads.run(async () => {
      // DuckDB forgets an interrupt that comes between the steps of a query.
      const timer = setInterval(() => this.reader.interrupt(), this.querySeconds * 1000);
      try {
        return await sqlOf(this.reader)(text, ...values);
      } catch (error) {
        if (!/INTERRUPT Error|Interrupted/.test(messageOf(error))) throw error;
        throw new Failure(504, `The query took over ${this.querySeconds} s. Ask for a shorter period`);
      } finally {
        clearInterval(timer);
      }
    });

  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { sql } = this;
    return this.writes.run(async () => {
      await sql("BEGIN");
      const result = await work({ sql, insert: (rows, mayRepeat) => this.insert(rows, mayRepeat) }).catch(
        async (error: unknown) => {
          await sql("ROLLBACK").catch(() => undefined);
          throw error;
        },
      );
      await sql("COMMIT");
      return result;
    });
  }

  contains(text: string, part: string): string {
    return `contains(${text}, ${part})`;
  }

  deleteBefore(time: number): Promise<number> {
    return this.writes.run(async () => {
      const [result] = await this.sql(`DELETE FROM ${CALLS} WHERE started_at < $1::bigint`, String(time));
      return Number(result?.Count);
    });
  }

  bytesUsed(): Promise<number> {
    return this.writes.run(async () => {
      // Only this frees the blocks of deleted calls.
      await this.sql("CHECKPOINT");
      const [size] = await this.sql("SELECT used_blocks * block_size AS bytes FROM pragma_database_size()");
      return Number(size?.bytes);
    });
  }

  private async insert(rows: readonly CallRow[], mayRepeat: boolean): Promise<number> {
    if (rows.length === 0) return 0;
    const values = [rows.map((row) => JSON.stringify(row)).join("\n")];
    let source = NEW_ROWS;
    if (mayRepeat) {
      const times = rows.map((row) => row.started_at).sort((a, b) => a - b);
      values.push(String((times[0] ?? 0) - TIME_TOLERANCE), String((times.at(-1) ?? 0) + TIME_TOLERANCE));
      source = `SELECT DISTINCT ON (session_id) * FROM (${NEW_ROWS}) ANTI JOIN (
        SELECT session_id FROM ${CALLS} WHERE started_at BETWEEN $2::bigint AND $3::bigint) USING (session_id)`;
    }
    const [result] = await this.sql(`INSERT INTO ${CALLS} ${source}`, ...values);
    return Number(result?.Count);
  }
}
