/** The journal and the snapshot as tables. Reading needs a transaction, and writing needs the head locked too. */
import { randomUUID } from "node:crypto";
import { hashOf, type Change } from "../../tree/draft.js";
import { messageOf } from "../../util/failure.js";
import { parseOwn } from "../../util/json.js";
import { advance, emptyPosition, type Batch, type Entry } from "../queued-store.js";
import { blobsOf, readSnapshot, snapshotRecords } from "../snapshot.js";
import type { Contents, Position } from "../store.js";
import { inAscii, type Sql } from "./session.js";

export const CHANNEL = "trunkline_changes";
/** A node whose heartbeat is older than this no longer counts as running. */
export const LOST_AFTER_SECONDS = 6;
const LEAST_BYTES_BETWEEN_SNAPSHOTS = 4 * 2 ** 20;

/**
 * Where the history stands. The token is new with every write: after a restore, or a failover that lost writes, the
 * same sequence number can stand for another history.
 */
export interface Head {
  readonly sequence: number;
  readonly token: string;
  readonly isDueForSnapshot: boolean;
}

export async function readHead(sql: Sql, locking: "FOR UPDATE" | "" = ""): Promise<Head> {
  const [row] = await sql<{ sequence: string; token: string; due: boolean }>(
    `SELECT sequence, token, bytes_until_snapshot <= 0 AS due FROM trunkline_head ${locking}`,
  );
  if (!row) throw new Error("The table trunkline_head is empty");
  return { sequence: Number(row.sequence), token: row.token, isDueForSnapshot: row.due };
}

/** The entries after `sequence`, and the token of the history that the first one continues. */
async function readEntries(sql: Sql, sequence: number): Promise<{ entries: Entry[]; continues: string | undefined }> {
  const rows = await sql<{ sequence: string; previous_token: string; changes: string }>(
    "SELECT * FROM trunkline_journal WHERE sequence > $1 ORDER BY sequence",
    sequence,
  );
  return {
    entries: rows.map((row) => ({ sequence: Number(row.sequence), changes: parseOwn<Change[]>(row.changes) })),
    continues: rows[0]?.previous_token,
  };
}

const damaged = (what: string) =>
  new Error(`The database ${what}. Restore the database, or a backup with \`trunkline restore --force\``);

/** Rows that are gone from the end of the journal leave no gap, so only the head can tell. */
export function checkWhole(position: Position, head: Head): Position {
  if (position.sequence === head.sequence) return position;
  throw damaged(`has entries up to ${position.sequence}, but ${head.sequence} were written`);
}

export async function readAll(sql: Sql, head: Head): Promise<Position> {
  const rows = await sql<{ record: string }>("SELECT record FROM trunkline_snapshot ORDER BY number");
  let position = emptyPosition;
  try {
    if (rows.length > 0) position = readSnapshot(rows.map((row) => row.record));
  } catch (error) {
    throw damaged(`has a damaged snapshot: ${messageOf(error)}`);
  }
  for (const entry of (await readEntries(sql, position.sequence)).entries) {
    if (entry.sequence !== position.sequence + 1) throw damaged(`lacks entry ${position.sequence + 1}`);
    position = advance(position, entry);
  }
  return checkWhole(position, head);
}

/** What leads from a known position to the head. Undefined if the journal does not go back that far, or is another history's. */
export async function readSince(sql: Sql, sequence: number, token: string | undefined): Promise<Entry[] | undefined> {
  const { entries, continues } = await readEntries(sql, sequence);
  return token !== undefined && continues === token && entries[0]?.sequence === sequence + 1 ? entries : undefined;
}

export async function readFile(sql: Sql, hash: string): Promise<Buffer> {
  const [row] = await sql<{ content: Buffer }>("SELECT content FROM trunkline_files WHERE hash = $1", hash);
  if (!row) throw damaged(`lacks the file ${hash}`);
  if (hashOf(row.content) !== hash) throw damaged(`has other content in the file ${hash}`);
  return row.content;
}

export async function writeFile(sql: Sql, hash: string, content: Buffer): Promise<void> {
  await sql("INSERT INTO trunkline_files VALUES ($1, $2) ON CONFLICT DO NOTHING", hash, content);
}

/** Returns the new token. */
export async function moveHead(sql: Sql, sequence: number, bytes: number): Promise<string> {
  const token = randomUUID();
  await sql(
    "UPDATE trunkline_head SET sequence = $1, token = $2, bytes_until_snapshot = bytes_until_snapshot - $3",
    sequence,
    token,
    bytes,
  );
  return token;
}

/**
 * Tells the other nodes of a commit. Within it, NOTIFY would hold a lock against every other NOTIFY for as long as the
 * commit waits for a standby. A failure is passed over: the write is durable, and the nodes also poll.
 */
export async function announce(sql: Sql, token: string): Promise<void> {
  const notify = `SELECT set_config('synchronous_commit', 'local', true), pg_notify('${CHANNEL}', $1)`;
  await sql(notify, token).catch(() => undefined);
}

export async function append(sql: Sql, head: Head, { entries, blobs, sequence }: Batch): Promise<string> {
  const changes = entries.map((entry) => inAscii(JSON.stringify(entry.changes)));
  for (const [hash, content] of blobs) await writeFile(sql, hash, content);
  await sql(
    "INSERT INTO trunkline_journal SELECT sequence, $1, changes FROM unnest($2::bigint[], $3::text[]) AS given(sequence, changes)",
    head.token,
    entries.map((entry) => entry.sequence),
    changes,
  );
  return moveHead(
    sql,
    sequence,
    [...changes, ...blobs.values()].reduce((sum, part) => sum + part.length, 0),
  );
}

/** Makes `position` the snapshot. The newest entries stay, so that a node just behind need not read it all. */
export async function writeSnapshot(sql: Sql, position: Position, entriesKept = 100): Promise<void> {
  await sql("DELETE FROM trunkline_snapshot");
  let written = 0;
  let size = 0;
  let pendingSize = 0;
  const pending: string[] = [];
  const flush = async () => {
    await sql(
      "INSERT INTO trunkline_snapshot SELECT $1 + number, record FROM unnest($2::text[]) WITH ORDINALITY AS given(record, number)",
      written,
      pending,
    );
    written = written + pending.splice(0).length;
    size = size + pendingSize;
    pendingSize = 0;
  };
  for (const record of snapshotRecords(position)) {
    pending.push(inAscii(record));
    pendingSize += record.length;
    if (pendingSize > 2 ** 19) await flush();
  }
  await flush();
  await sql("DELETE FROM trunkline_journal WHERE sequence <= $1", position.sequence - entriesKept);
  await sql("DELETE FROM trunkline_files WHERE hash <> ALL($1)", [...blobsOf(position.state.root)]);
  await sql("UPDATE trunkline_head SET bytes_until_snapshot = $1", Math.max(size, LEAST_BYTES_BETWEEN_SNAPSHOTS));
}

/** Puts another history in the place of the one that `head` is of. Returns the new token. */
export async function writeAll(sql: Sql, head: Head, { position, blobs }: Contents): Promise<string> {
  const sequence = Math.max(head.sequence, position.sequence) + 1;
  for (const hash of blobsOf(position.state.root)) await writeFile(sql, hash, blobs(hash));
  await writeSnapshot(sql, { state: position.state, sequence }, 0);
  return moveHead(sql, sequence, 0);
}
