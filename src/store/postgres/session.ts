import type pg from "pg";
import { Serial } from "../../util/async.js";
import { codeOf, Failure, messageOf } from "../../util/failure.js";
import { connectToPrimary, disconnect } from "./connect.js";
import { tlsChoices } from "./tls.js";
import { parseDatabaseUrl, type DatabaseUrl } from "./url.js";

const DISK_FULL = "53100";
const UNTRANSLATABLE_CHARACTER = "22P05";

export type Sql = <Row extends pg.QueryResultRow>(text: string, ...values: unknown[]) => Promise<Row[]>;

/** The database cannot be reached, or cannot do its work now. */
export class Unavailable extends Failure {
  constructor(
    readonly reason: string,
    outcome = "Nothing was changed",
  ) {
    super(503, `The database is unavailable (${reason}). ${outcome}`);
  }
}

export interface SessionOptions {
  /** Runs on each new connection, before anything else does. */
  readonly prepare: (sql: Sql) => Promise<void>;
  readonly onNotification: (payload: string) => void;
}

/** One connection, used by one task at a time. While it is down, tasks fail at once: only `connect` tries again. */
export class Session {
  /** Why there is no connection, if there is none. */
  problem: string | undefined = "not connected yet";
  private readonly url: DatabaseUrl;
  private client: pg.Client | undefined;
  private readonly tasks = new Serial();
  private connecting: Promise<void> | undefined;
  private isClosed = false;

  constructor(
    url: string,
    private readonly options: SessionOptions,
  ) {
    this.url = parseDatabaseUrl(url);
  }

  connect(): Promise<void> {
    if (this.client || this.isClosed) return Promise.resolve();
    return (this.connecting ??= this.open().finally(() => (this.connecting = undefined)));
  }

  run<T>(task: (sql: Sql) => Promise<T>): Promise<T> {
    return this.tasks.run(() => {
      if (!this.client) throw new Unavailable(this.problem ?? "closed");
      return task(this.sqlOf(this.client));
    });
  }

  /** Drops the connection. Not an error if the server has gone first. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.connecting?.catch(() => undefined);
    await this.tasks.run(() => this.client && this.drop(this.client, "closed"));
  }

  private async open(): Promise<void> {
    let client: pg.Client | undefined;
    try {
      client = await connectToPrimary(this.url, tlsChoices(this.url.parameters)).catch((error: unknown) => {
        throw new Unavailable(messageOf(error));
      });
      this.listenTo(client);
      await this.options.prepare(this.sqlOf(client));
      this.client = client;
      this.problem = undefined;
    } catch (error) {
      this.problem = error instanceof Unavailable ? error.reason : messageOf(error);
      if (client) disconnect(client);
      throw error;
    }
  }

  private listenTo(client: pg.Client): void {
    client.on("error", (error) => this.drop(client, error.message));
    client.on("notification", ({ payload = "" }) => this.options.onNotification(payload));
  }

  /** After any failure the connection's state is unknown, so it is given up, which also ends its transaction. */
  private sqlOf(client: pg.Client): Sql {
    return async <Row extends pg.QueryResultRow>(text: string, ...values: unknown[]) => {
      try {
        return (await client.query<Row>(text, values)).rows;
      } catch (error) {
        this.drop(client, messageOf(error));
        if (codeOf(error) === DISK_FULL) throw new Failure(507, "The database's disk is full. Nothing was changed");
        if (codeOf(error) === UNTRANSLATABLE_CHARACTER)
          throw new Failure(400, `The database's encoding cannot hold this system's name: ${messageOf(error)}`);
        throw new Unavailable(
          messageOf(error),
          text === "COMMIT" ? "The change may or may not have been stored" : undefined,
        );
      }
    };
  }

  private drop(client: pg.Client, problem: string): void {
    disconnect(client);
    if (this.client !== client) return;
    this.client = undefined;
    this.problem = problem;
  }
}

/** JSON as ASCII, which a database of any encoding can hold. */
export const inAscii = (json: string): string =>
  json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

export async function transaction<T>(
  sql: Sql,
  mode: "" | "ISOLATION LEVEL REPEATABLE READ READ ONLY",
  work: () => Promise<T>,
): Promise<T> {
  await sql(`BEGIN ${mode || "ISOLATION LEVEL READ COMMITTED"}`);
  const result = await work().catch(async (error: unknown) => {
    await sql("ROLLBACK").catch(() => undefined);
    throw error;
  });
  await sql("COMMIT");
  return result;
}
