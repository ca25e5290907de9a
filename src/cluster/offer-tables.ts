/** The nodes' offers in PostgreSQL. Each node writes only rows of its own, so none waits for another. */
import type { Offer, RegistrationChange, Settlement } from "../../schemas/cluster.js";
import { inAscii, Session, type Sql } from "../store/postgres/session.js";
import { LEASE_MILLISECONDS, type OfferStore } from "./exchange.js";

const MOST_CHANGES = 1000;
const NEXT_VERSION = "nextval('trunkline_registration_versions')";

/** They are not among the store's migrations, so that a node of an earlier release can still join. */
const TABLES = [
  "SELECT pg_advisory_xact_lock(hashtext('trunkline offers'), 0)",
  "CREATE SEQUENCE IF NOT EXISTS trunkline_registration_versions",
  `CREATE TABLE IF NOT EXISTS trunkline_registrations (
     node text, id text, epoch text NOT NULL, version bigint NOT NULL, expires timestamptz NOT NULL, binding text,
     PRIMARY KEY (node, id))`,
  "CREATE INDEX IF NOT EXISTS trunkline_registrations_by_version ON trunkline_registrations (node, version)",
  "CREATE INDEX IF NOT EXISTS trunkline_registrations_by_expiry ON trunkline_registrations (expires)",
  "CREATE TABLE IF NOT EXISTS trunkline_leases (node text PRIMARY KEY, renewed timestamptz NOT NULL, state text NOT NULL)",
];

async function prepare(sql: Sql): Promise<void> {
  // Every node offers all of it again after a crash of the database, so nothing need wait for a disk.
  await sql("SET synchronous_commit = off");
  const [found] = await sql<{ exists: boolean }>("SELECT to_regclass('trunkline_leases') IS NOT NULL AS exists");
  if (!found?.exists) await sql(TABLES.join(";"));
}

export class OfferTables implements OfferStore {
  private readonly session: Session;
  private epoch = "";
  /** The rows of earlier epochs have been ended. */
  private isSwept = false;
  /** The last version read, by node. One node's versions are committed in order, and those of several are not. */
  private readonly cursors = new Map<string, string>();

  constructor(
    url: string,
    private readonly name: string,
  ) {
    this.session = new Session(url, { prepare, onNotification: () => undefined });
  }

  connect(): Promise<void> {
    return this.session.connect();
  }

  trade(offer: Offer): Promise<Settlement> {
    return this.session.run(async (sql) => {
      if (offer.epoch !== this.epoch) {
        this.epoch = offer.epoch;
        this.isSwept = false;
        this.cursors.clear();
      }
      await sql(
        "INSERT INTO trunkline_leases VALUES ($1, now(), $2) ON CONFLICT (node) DO UPDATE SET renewed = now(), state = $2",
        this.name,
        inAscii(offer.state),
      );
      const nodes = await sql<{ name: string; state: string }>(
        "SELECT node AS name, state FROM trunkline_leases WHERE node <> $1",
        this.name,
      );
      if (offer.changes.length > 0) await this.write(sql, offer.changes);
      if (offer.isComplete && !this.isSwept) await this.endRegistrations(sql, this.epoch);
      this.isSwept ||= offer.isComplete;
      const others = nodes.map(({ name }) => name);
      return { nodes, changes: offer.sharesRegistrations ? await this.read(sql, others) : [] };
    });
  }

  expire(): Promise<void> {
    return this.session.run(async (sql) => {
      await sql(`DELETE FROM trunkline_leases WHERE renewed < now() - interval '${LEASE_MILLISECONDS} milliseconds'`);
      await sql(
        `DELETE FROM trunkline_registrations WHERE (node, id) IN (
           SELECT node, id FROM trunkline_registrations WHERE expires < now() LIMIT 10000 FOR UPDATE SKIP LOCKED)`,
      );
    });
  }

  withdraw(): Promise<void> {
    return this.session.run(async (sql) => {
      await this.endRegistrations(sql, "");
      await sql("DELETE FROM trunkline_leases WHERE node = $1", this.name);
    });
  }

  close(): Promise<void> {
    return this.session.close();
  }

  /** A row stays for as long as any copy of it could, so that a node which was away still learns of its end. */
  private async write(sql: Sql, changes: readonly RegistrationChange[]): Promise<void> {
    await sql(
      `INSERT INTO trunkline_registrations AS old
       SELECT $1, id, $2, ${NEXT_VERSION}, now() + lifetime * interval '1 millisecond', binding
       FROM unnest($3::text[], $4::float8[], $5::text[]) AS given(id, lifetime, binding)
       ON CONFLICT (node, id) DO UPDATE SET epoch = $2, version = excluded.version, binding = excluded.binding,
         expires = CASE WHEN excluded.binding IS NULL THEN old.expires ELSE excluded.expires END`,
      this.name,
      this.epoch,
      changes.map(({ id }) => id),
      changes.map(({ lifetime }) => lifetime),
      changes.map(({ binding }) => binding && inAscii(binding)),
    );
  }

  private async endRegistrations(sql: Sql, keptEpoch: string): Promise<void> {
    await sql(
      `UPDATE trunkline_registrations SET binding = NULL, version = ${NEXT_VERSION}
       WHERE node = $1 AND epoch <> $2 AND binding IS NOT NULL`,
      this.name,
      keptEpoch,
    );
  }

  private async read(sql: Sql, nodes: readonly string[]): Promise<Settlement["changes"]> {
    const rows = await sql<RegistrationChange & { node: string; version: string }>(
      `SELECT found.* FROM unnest($1::text[], $2::bigint[]) AS known(node, version), LATERAL (
         SELECT node, id, version, binding, 1000 * extract(epoch FROM expires - now())::float8 AS lifetime
         FROM trunkline_registrations WHERE node = known.node AND version > known.version
         ORDER BY version LIMIT ${MOST_CHANGES}) AS found
       ORDER BY found.version`,
      nodes,
      nodes.map((node) => this.cursors.get(node) ?? "0"),
    );
    for (const { node, version } of rows) this.cursors.set(node, version);
    return rows;
  }
}
