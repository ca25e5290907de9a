/** Reads and replaces all that is in the database, for backup and restore. */
import { blobsOf } from "../snapshot.js";
import type { Contents } from "../store.js";
import { migrate } from "./migrations.js";
import { Session, transaction, type Sql } from "./session.js";
import { LOST_AFTER_SECONDS, readAll, readFile, readHead, writeAll } from "./tables.js";

async function withDatabase<T>(
  url: string,
  mode: Parameters<typeof transaction>[1],
  work: (sql: Sql) => Promise<T>,
): Promise<T> {
  const session = new Session(url, { prepare: migrate, onNotification: () => undefined });
  try {
    await session.connect();
    return await session.run((sql) => transaction(sql, mode, () => work(sql)));
  } finally {
    await session.close();
  }
}

/** As of one moment, while nodes go on writing. Undefined if the database is empty. */
export function readDatabase(url: string): Promise<Contents | undefined> {
  return withDatabase(url, "ISOLATION LEVEL REPEATABLE READ READ ONLY", async (sql) => {
    const position = await readAll(sql, await readHead(sql));
    const files = new Map<string, Buffer>();
    for (const hash of blobsOf(position.state.root)) files.set(hash, await readFile(sql, hash));
    return position.sequence === 0 ? undefined : { position, blobs: (hash) => files.get(hash) ?? Buffer.alloc(0) };
  });
}

export function writeDatabase(url: string, contents: Contents, mayReplace: boolean): Promise<void> {
  return withDatabase(url, "", async (sql) => {
    const head = await readHead(sql, "FOR UPDATE");
    const [running] = await sql<{ name: string }>(
      `SELECT name FROM trunkline_nodes WHERE is_running AND heartbeat > now() - interval '${LOST_AFTER_SECONDS} seconds'`,
    );
    if (running) throw new Error(`The system "${running.name}" is running. Stop every node first`);
    if (head.sequence > 0 && !mayReplace) throw new Error("The database has a store already. --force replaces it");
    await sql("DELETE FROM trunkline_nodes");
    await writeAll(sql, head, contents);
  });
}
