/** PostgreSQL as its administrators set it up. */
import { expect, it } from "@jest/globals";
import { Cluster } from "../../src/cluster/cluster.js";
import { beat, claim } from "../../src/cluster/nodes.js";
import { openStore } from "../../src/store/open.js";
import { readDatabase } from "../../src/store/postgres/contents.js";
import { Session } from "../../src/store/postgres/session.js";
import { silent } from "../../src/util/log.js";
import { notesOf, setNotes } from "../store/contract.js";
import { startApi } from "../support/api.js";
import { certificateFor } from "../support/certificates.js";
import { startPostgres } from "../support/postgres.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";

async function open(url) {
  const store = await openStore(temporaryDirectory(), url, silent);
  defer(() => store.close());
  return store;
}

async function join(url, name) {
  const node = await Cluster.join(url, name, silent);
  node.handler = async (letter) => letter;
  defer(() => node.leave());
  return node;
}

async function connect(url) {
  const session = new Session(url, { prepare: async () => undefined, onNotification: () => undefined });
  defer(() => session.close());
  await session.connect();
  return session;
}

const rowOf = async (url, query) => (await (await connect(url)).run((sql) => sql(query)))[0];

/** Names a synchronous standby that never connects. Resolves, once commits wait for it, to what ends their wait. */
async function loseStandby(database) {
  const name = async (standby) => {
    await database.query(`ALTER SYSTEM SET synchronous_standby_names = '${standby}'`);
    await database.query("SELECT pg_reload_conf()");
  };
  await name("away");
  await eventually(async () => {
    database
      .query("CREATE TEMPORARY TABLE probe (); SELECT pg_logical_emit_message(true, '', '')")
      .catch(() => undefined);
    await waiting(database, "%probe%");
  });
  return () => name("");
}

async function waiting(database, query) {
  const rows = await database.query(
    `SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND query LIKE '${query}'`,
  );
  expect(rows).not.toHaveLength(0);
}

it("restarts a node and reaches another while the synchronous standby is away, and holds a write until it is back", async () => {
  const database = await startPostgres();
  const options = { store: database.url, system: "a", data: temporaryDirectory() };
  const first = await startApi(options);
  const other = await startApi({ store: database.url, system: "b" });
  const writer = await open(database.url);
  const earlier = await connect(database.url);
  await earlier.run((sql) => claim(sql, "old"));
  await database.query("UPDATE trunkline_nodes SET heartbeat = now() - interval '1 minute' WHERE name = 'old'");

  const bringBack = await loseStandby(database);
  defer(bringBack);
  let isAcknowledged = false;
  const write = setNotes(writer, "held").then(() => (isAcknowledged = true));
  await eventually(() => waiting(database, "COMMIT"));

  await first.close();
  const again = await startApi(options);
  expect((await again.get("/health/ready")).status).toBe(200);
  expect((await other.get("/systems/a/status")).status).toBe(200);
  await expect(join(database.url, "b")).rejects.toThrow('Another node is running as "b"');

  // As release 0.1.0 leaves its last heartbeat.
  earlier.run((sql) => beat(sql, "old", true)).catch(() => undefined);
  await eventually(() => waiting(database, "INSERT INTO trunkline_nodes%"));
  expect((await (await join(database.url, "old")).stateOf("old")).state).toBe("up");

  expect(isAcknowledged).toBe(false);
  await bringBack();
  await write;
});

it("depends on neither the encoding nor the settings of the database", async () => {
  const database = await startPostgres();
  await database.query("CREATE DATABASE latin ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0");
  const settings = {
    DateStyle: "German, DMY",
    TimeZone: "Asia/Kolkata",
    bytea_output: "escape",
    client_encoding: "LATIN1",
    standard_conforming_strings: "off",
    default_transaction_isolation: "serializable",
    synchronous_commit: "off",
    statement_timeout: "1min",
    idle_session_timeout: "1min",
  };
  for (const [name, value] of Object.entries(settings))
    await database.query(`ALTER DATABASE latin SET ${name} = '${value}'`);
  const url = `${database.url}?dbname=latin`;
  const text = "é € 東京 📞 \\é";

  const store = await open(url);
  // The first is folded into a snapshot, and the second stays in the journal.
  await setNotes(store, text, "a");
  await setNotes(store, text, "b");
  const reader = await open(url);
  expect([notesOf(reader, "a"), notesOf(reader, "b")]).toEqual([text, text]);

  const node = await join(url, "a");
  await join(url, "b");
  const letter = { head: JSON.stringify(text), body: Buffer.from([0, 92, 255]) };
  expect(await node.ask("b", letter)).toEqual(letter);
  const [{ now }] = await database.query("SELECT now()");
  expect(Math.abs(Date.parse((await node.stateOf("a")).heartbeat) - now)).toBeLessThan(600_000);
  await expect(join(url, "東京")).rejects.toThrow("encoding cannot hold");

  const names = ["statement_timeout", "idle_session_timeout", "transaction_isolation", "synchronous_commit"];
  const shown = await rowOf(url, `SELECT ARRAY[${names.map((name) => `current_setting('${name}')`)}] AS settings`);
  expect(shown.settings).toEqual(["0", "0", "read committed", "on"]);
  await database.query("ALTER DATABASE latin SET default_transaction_read_only = on");
  await expect(open(url)).rejects.toThrow("default_transaction_read_only is on");
});

it("finds the primary among several hosts, by a socket too, with the TLS that sslmode asks for", async () => {
  const { cert, key, certFile } = certificateFor("DNS:db.example");
  const primary = await startPostgres({
    files: {
      "server.crt": cert,
      "server.key": key,
      "postgresql.auto.conf": "ssl = on",
      "pg_hba.conf": "local all all trust\nhostnossl template1 all all reject\nhost all all all trust",
    },
  });
  const standby = await startPostgres({ files: { "standby.signal": "" } });
  const usesTls = async (url) => (await rowOf(url, "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")).ssl;

  const hosts = [await freePort(), standby.port, primary.port].map((port) => `127.0.0.1:${port}`);
  const several = `postgresql://trunkline@${hosts}/postgres?target_session_attrs=read-write`;
  expect(await rowOf(several, "SELECT inet_server_port() AS port")).toEqual({ port: primary.port });
  await expect(open(`${standby.url}?sslmode=prefer`)).rejects.toThrow("it is a standby");
  await expect(open(`${standby.url}?sslmode=require`)).rejects.toThrow(/does not support SSL connections$/);
  const socket = `postgres:///postgres?host=${primary.socketDirectory}&port=${primary.port}&user=trunkline`;
  expect(await usesTls(`${socket}&sslmode=require`)).toBe(false);

  expect(await usesTls(primary.url)).toBe(false);
  for (const query of [
    "dbname=template1",
    "sslmode=prefer",
    "sslmode=no-verify",
    "sslmode=require&uselibpqcompat=true",
    `sslmode=require&sslrootcert=${certFile}`,
    `sslmode=verify-ca&sslrootcert=${certFile}`,
  ])
    expect([query, await usesTls(`${primary.url}?${query}`)]).toEqual([query, true]);
  for (const [query, complaint] of [
    ["sslmode=require", /self.signed.*sslrootcert, or sslmode=no-verify/],
    [`sslmode=verify-ca&sslrootcert=${certificateFor().certFile}`, /self.signed/],
    [`sslmode=verify-full&sslrootcert=${certFile}`, /does not match/],
    [`sslrootcert=${certFile}.gone`, /sslrootcert of --store cannot be read/],
  ])
    await expect(open(`${primary.url}?${query}`)).rejects.toThrow(complaint);
});

it("refuses tables that lack what was written to them", async () => {
  const database = await startPostgres();
  const store = await open(database.url);
  await setNotes(store, "one");
  await store.update((draft) =>
    draft.patch(["configurations", "c", "routing_scripts", "s"], { content: draft.attach(Buffer.from("mine")) }),
  );
  await setNotes(store, "three");
  await store.close();
  for (const [damage, complaint] of [
    ["UPDATE trunkline_files SET content = 'other'", "has other content in the file"],
    ["DELETE FROM trunkline_journal WHERE sequence = 3", "has entries up to 2, but 3 were written"],
    ["TRUNCATE trunkline_journal, trunkline_snapshot", "has entries up to 0, but 3 were written"],
  ]) {
    await database.query(damage);
    await expect(open(database.url)).rejects.toThrow(complaint);
    await expect(readDatabase(database.url)).rejects.toThrow(complaint);
  }
});
