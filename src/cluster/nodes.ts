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
     FROM trunkline_nodes ORDER BY name`,
  );
  return rows.map((row) => ({ ...row, heartbeat: row.heartbeat.toISOString() }));
}

/** Makes this connection the only one under `name`, for as long as it lasts. */
export async function claim(sql: Sql, name: string): Promise<void> {
  const heartbeats = new Set<string | undefined>();
  // A holder that still beats is a rival. One that does not is an earlier life of this node, and will be dropped.
  for (let attempt = 0; attempt < CLAIM_ATTEMPTS && heartbeats.size < 2; attempt++) {
    const [row] = await sql<{ isHeld: boolean }>(
      `SELECT pg_try_advisory_lock(hashtextextended(current_schema() || ' trunkline ' || $1, 0)) AS "isHeld"`,
      name,
    );
    if (row?.isHeld) return beat(sql, name, true);
    heartbeats.add((await readNodes(sql)).find((node) => node.name === name)?.heartbeat);
    await sleep(250);
  }
  throw new Error(`Another node is running as "${name}". Give each node its own --system`);
}
