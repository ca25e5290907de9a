/** The history in the database that nodes share, so that each answers for all. */
import { Session, transaction, Unavailable } from "../store/postgres/session.js";
import type { JsonObject } from "../util/json.js";
import { CALLS, COLUMN_DEFINITIONS, POSITIONS, type CallRow } from "./call-row.js";
import type { Database, Sql, Transaction } from "./database.js";

/** Few enough that no statement meets the connection's timeout. */
const ROWS_PER_DELETE = 20_000;
/** A row's header and its entries in two indexes. */
const BYTES_BESIDE_ROW = 100;

/** The tables are not among the store's migrations, so that a node of an earlier release can still join. */
const TABLES = [
  "SELECT pg_advisory_xact_lock(hashtext('trunkline history'), 0)",
  `CREATE TABLE IF NOT EXISTS ${CALLS} (${COLUMN_DEFINITIONS}, PRIMARY KEY (session_id))`,
  `CREATE INDEX IF NOT EXISTS ${CALLS}_by_time ON ${CALLS} (started_at)`,
  `CREATE TABLE IF NOT EXISTS ${POSITIONS} (segment text, bytes bigint)`,
];

async function prepare(sql: Sql): Promise<void> {
  // Bytes then pass as they are, so that a database in LATIN1 takes any caller's name.
  await sql("SELECT set_config('client_encoding', current_setting('server_encoding'), false)");
  const [found] = await sql("SELECT to_regclass($1) IS NOT NULL AS exists", POSITIONS);
  if (found?.exists !== true) await sql(TABLES.join(";"));
}

async function insert(sql: Sql, rows: readonly CallRow[]): Promise<number> {
  if (rows.length === 0) return 0;
  const [result] = await sql(
    `WITH added AS (
       INSERT INTO ${CALLS} SELECT * FROM json_populate_recordset(null::${CALLS}, $1::json)
       ON CONFLICT DO NOTHING RETURNING 1)
     SELECT count(*) AS calls FROM added`,
    JSON.stringify(rows),
  );
  return Number(result?.calls);
}

export class PostgresHistory implements Database {
  private readonly reader: Session;
  private readonly writer: Session;

  constructor(url: string) {
    const options = { prepare, onNotification: () => undefined };
    this.reader = new Session(url, options);
    this.writer = new Session(url, options);
  }

  readonly read: Sql = (text, ...values) => this.using(this.reader, (sql) => sql<JsonObject>(text, ...values));

  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.using(this.writer, (sql) =>
      transaction(sql, "", () => work({ sql, insert: (rows) => insert(sql, rows) })),
    );
  }

  contains(text: string, part: string): string {
    return `strpos(${text}, ${part}) > 0`;
  }

  async deleteBefore(time: number): Promise<number> {
    for (let deleted = 0; ;) {
      const [result] = await this.write(({ sql }) =>
        sql(
          `WITH gone AS (
             DELETE FROM ${CALLS} WHERE session_id IN (
               SELECT session_id FROM ${CALLS} WHERE started_at < $1::bigint LIMIT ${ROWS_PER_DELETE} FOR UPDATE SKIP LOCKED)
             RETURNING 1)
           SELECT count(*) AS calls FROM gone`,
          String(time),
        ),
      );
      deleted += Number(result?.calls);
      if (Number(result?.calls) < ROWS_PER_DELETE) return deleted;
    }
  }

  /** An estimate: the table's files keep their size when calls are deleted. */
  async bytesUsed(): Promise<number> {
    const [size] = await this.read(
      `SELECT (SELECT count(*) FROM ${CALLS}) * (avg(pg_column_size(newest.*)) + ${BYTES_BESIDE_ROW}) AS bytes
       FROM (SELECT * FROM ${CALLS} ORDER BY started_at DESC LIMIT 1000) AS newest`,
    );
    return Number(size?.bytes ?? 0);
  }

  private async using<T>(session: Session, task: Parameters<typeof session.run<T>>[0]): Promise<T> {
    try {
      await session.connect();
      return await session.run(task);
    } catch (error) {
      throw error instanceof Unavailable ? new Error(error.reason) : error;
    }
  }
}
