/** Which nodes are running. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Sql } from "../store/postgres/session.js";
import { LOST_AFTER_SECONDS } from "../store/postgres/tables.js";
import { VERSION } from "../util/package.js";

export type Node = {
  readonly name: string;
  /** stopped is by request, and lost is a heartbeat that has ceased. */
  readonly state: "up" | "stopped" | "lost";
  readonly heartbeat: string;
  readonly version: string;
};

/** Longer than the database takes to notice that a machine has vanished. */
const CLAIM_ATTEMPTS = 60;
/** Of the node whose name is the first parameter. */
const LOCK_KEY = "hashtextextended(current_schema() || ' trunkline ' || $1, 0)";
const HOLDS_NAME = `locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = ${LOCK_KEY}`;
const FROZEN_AFTER_SECONDS = 60;

export async function beat(sql: Sql, name: string, isRunning: boolean): Promise<void> {
  await sql(
    "INSERT INTO trunkline_nodes VALUES ($1, now(), $2, $3) ON CONFLICT (name) DO UPDATE SET heartbeat = now(), is_running = $2, version = $3",
    name,
    isRunning,
    VERSION,
  );
}

/** By the database's clock, so that the nodes' own need not agree. */
export async function readNodes(sql: Sql): Promise<Node[]> {
  const rows = await sql<Omit<Node, "heartbeat"> & { heartbeat: Date }>(
    `SELECT name, heartbeat, version, CASE WHEN NOT is_running THEN 'stopped'
       WHEN heartbeat < now() - interval '${LOST_AFTER_SECONDS} seconds' THEN 'lost' ELSE 'up' END AS state
     FROM trunkline_nodes ORDER BY name COLLATE "C"`,
  );
  return rows.map((row) => ({ ...row, heartbeat: row.heartbeat.toISOString() }));
}

/** A node that is merely slow keeps its connection, and with that its name. */
export async function isGone(sql: Sql, name: string): Promise<boolean> {
  const [alive] = await sql(
    `SELECT FROM trunkline_nodes WHERE name = $1 AND is_running AND (
       heartbeat > now() - interval '${LOST_AFTER_SECONDS} seconds' OR
       heartbeat > now() - interval '${FROZEN_AFTER_SECONDS} seconds' AND EXISTS (SELECT FROM pg_locks WHERE ${HOLDS_NAME}))`,
    name,
  );
  return alive === undefined;
}

/**
 * A heartbeat of release 0.1.0 waits for a synchronous standby. While that is away, the server does not notice that the
 * node has gone, and keeps its lock.
 */
async function endStuckHolder(sql: Sql, name: string): Promise<void> {
  await sql(
    `SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
     WHERE ${HOLDS_NAME} AND datname = current_database() AND usename = current_user AND wait_event = 'SyncRep'`,
    name,
  );
}

/** Makes this connection the only one under `name`, for as long as it lasts. */
export async function claim(sql: Sql, name: string): Promise<void> {
  const heartbeats = new Set<string | undefined>();
  // A holder that still beats is a rival. One that does not is an earlier life of this node, and will be dropped.
  for (let attempt = 0; attempt < CLAIM_ATTEMPTS && heartbeats.size < 2; attempt++) {
    const [row] = await sql<{ isHeld: boolean }>(`SELECT pg_try_advisory_lock(${LOCK_KEY}) AS "isHeld"`, name);
    if (row?.isHeld) return beat(sql, name, true);
    const holder = (await readNodes(sql)).find((node) => node.name === name);
    heartbeats.add(holder?.heartbeat);
    if (holder?.state !== "up") await endStuckHolder(sql, name);
    await sleep(250);
  }
  throw new Error(`Another node is running as "${name}". Give each node its own --system`);
}
