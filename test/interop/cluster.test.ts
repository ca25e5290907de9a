import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { cli, cliFor } from "../cli/run.js";
import { basic, clientOf, CONFIG } from "../support/api.js";
import { startPostgres } from "../support/postgres.js";
import { trunkline } from "../support/processes.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serve } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";
import { napAt, PATIENT_NAP } from "../support/tree.js";

async function twoNodes() {
  const database = await startPostgres();
  const node = (system) => serve({ args: ["--store", database.url, "--system", system] });
  const [a, b] = await Promise.all([node("a"), node("b")]);
  return { database, a, b };
}

const revisionOf = async (node, system) => (await node.read(`/systems/${system}/status`)).system.revision;

it("rolls out, loses a node and then the database, with no failed call on the survivor and no acknowledged write lost", async () => {
  const { database, a, b } = await twoNodes();
  const [fromA, fromB, carrier, blocked] = [await freePort(), await freePort(), await freePort(), await freePort()];
  const source = join(temporaryDirectory(), "config_1.json");
  const apply = (called, servers = {}) => {
    const naps = {
      pbx_a: napAt(fromA, {}, PATIENT_NAP),
      pbx_b: napAt(fromB, {}, PATIENT_NAP),
      carrier: napAt(carrier),
    };
    const sip_stacks = { sip: { sip_transport_servers: { voip0_ts_5060: {}, ...servers } } };
    const gateways = { gateway: { overload_delay: "1 minute" } };
    writeFileSync(
      source,
      JSON.stringify({
        name: "config_1",
        naps,
        sip_stacks,
        gateways,
        routes: { out: { remapped_nap: "carrier", remapped_called: called } },
      }),
    );
    return cliFor(b)("apply", source, "--system", "a,b");
  };
  expect(await apply("1")).toMatchObject({ code: 0 });
  await sippCallee(carrier);
  const [callsA, callsB] = [
    [fromA, a],
    [fromB, b],
  ].map(([port, node]) => sippCaller(port, node.sipPort, { calls: 100_000, rate: 50, hold: 300 }));

  expect(await apply("2")).toMatchObject({ code: 0 });
  expect([await revisionOf(a, "a"), await revisionOf(a, "b")]).toEqual([3, 3]);

  // The new listener's port is free on a, and taken on b.
  const squatter = createSocket("udp4").bind(blocked, "127.0.0.1");
  defer(() => once(squatter.close(), "close"));
  const { listeners } = await a.read("/systems/b");
  await a.ok("put", "/systems/b", { listeners: [...listeners, { transport_server: "extra", port: blocked }] });
  const failed = await apply("3", { extra: { port: await freePort() } });
  expect([failed.code, failed.stderr]).toEqual([
    1,
    expect.stringMatching(/stopped at b: .*port is in use.* a was reverted/),
  ]);
  for (const system of ["a", "b"]) expect(await a.read(`${CONFIG}/diff?system=${system}`)).toEqual({ changes: [] });
  expect((await b.read(`${CONFIG}/routes/out`)).remapped_called).toBe("2");
  expect((await callsB.finish()).failed).toBe(0);

  const acknowledged = [];
  let isWriting = true;
  const keepWriting = async (node, prefix) => {
    for (let count = 0; isWriting; count++) {
      const reply = await node.post(`${CONFIG}/route_columns`, { name: `${prefix}${count}` }).catch(() => undefined);
      if (reply?.status === 200) acknowledged.push(`${prefix}${count}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  };
  const writers = [keepWriting(a, "a"), keepWriting(b, "b")];
  defer(() => void (isWriting = false));
  await eventually(() => expect(acknowledged).toContain("b5"));
  await b.process.stop("SIGKILL");
  await eventually(async () => expect(JSON.stringify(await a.read("/alarms"))).toContain("node_down"));
  expect((await a.put("/systems/b", { target_configuration: "config_1" })).status).toBe(503);

  await database.stop();
  await eventually(async () => expect((await a.read("/status")).store.available).toBe(false));
  expect([
    (await a.put(CONFIG, { notes: "x" })).status,
    (await a.put("/systems/a", { target_configuration: "config_1" })).status,
  ]).toEqual([503, 503]);
  const restarted = await b.restart();
  expect(await sippCaller(fromB, b.sipPort, { calls: 20 }).result()).toEqual({ completed: 20, failed: 0 });

  await database.start();
  const before = acknowledged.length;
  await eventually(() => expect(acknowledged.length).toBeGreaterThan(before + 3));
  isWriting = false;
  await Promise.all(writers);
  await eventually(async () =>
    expect(Object.keys(await restarted.read(`${CONFIG}/route_columns`))).toEqual(expect.arrayContaining(acknowledged)),
  );
  await eventually(() => a.activate("config_1", {}, "b"));
  await eventually(() => expect(callsA.statistic("SuccessfulCall(C)")).toBeGreaterThan(200));
  const { completed, failed: lost } = await callsA.finish();
  expect([completed > 200, lost]).toEqual([true, 0]);
  expect(
    JSON.stringify([a.process.stdout, restarted.process.stdout, await a.read("/audit_log?limit=1000")]),
  ).not.toContain("db-secret");
});

it("shares users, logins, tokens, the audit log and ETags, and gives each node's name to one process", async () => {
  const { database, a, b } = await twoNodes();
  const cookie = (await a.get("/users")).headers["set-cookie"][0].split(";")[0];
  await clientOf(b.url, { Cookie: cookie }).read("/users");
  const { token } = await a.ok("post", "/tokens", { name: "ci", user_group: "Monitor" });
  const monitor = clientOf(b.url, { Authorization: `Bearer ${token}` });
  expect([
    (await monitor.read("/status?system=a")).system.name,
    (await monitor.post("/systems/a/lock")).status,
  ]).toEqual(["a", 403]);
  await a.ok("post", "/users", { name: "ann", user_group: "Monitor", pass: "p" });
  const ann = clientOf(b.url, basic("ann", "p"));
  await ann.read("/status");
  await a.ok("delete", "/users/ann");
  expect((await ann.get("/status")).status).toBe(401);

  const { etag } = (await a.get(CONFIG)).headers;
  const racing = await Promise.all([a, b].map((node) => node.put(CONFIG, { notes: node.url }, { "If-Match": etag })));
  expect(racing.map((reply) => reply.status).sort()).toEqual([200, 412]);
  await a.ok("post", "/systems/b/lock");
  expect([(await b.get("/health/ready")).status, (await b.read("/audit_log?action=lock")).entries[0].user]).toEqual([
    503,
    "root",
  ]);

  const twin = await trunkline([
    "serve",
    "--data",
    temporaryDirectory(),
    "--port",
    "0",
    "--store",
    database.url,
    "--system",
    "a",
  ]);
  expect([twin.code, twin.stderr]).toEqual([1, expect.stringContaining('Another node is running as "a"')]);
  expect((await a.delete("/systems/b")).status).toBe(409);
  await b.process.stop();
  await a.ok("delete", "/systems/b");
  await eventually(async () => expect(Object.keys((await a.read("/status")).nodes)).toEqual(["a"]));
});

it("reverts an unconfirmed activation even while the database is down", async () => {
  const database = await startPostgres();
  const node = await serve({ args: ["--store", database.url] });
  await node.ok("post", `${CONFIG}/naps`, { name: "risky", ...napAt(await freePort()) });
  await node.activate("config_1", { confirm_within: "2 seconds" });
  await database.stop();
  await eventually(async () => expect((await node.read("/status")).naps.available_nap_cnt).toBe(0));
  await database.start();
  await eventually(async () =>
    expect((await node.read("/systems/system_1/revisions")).revisions[0]).toMatchObject({ reason: "unconfirmed" }),
  );
});

it("moves an installation to PostgreSQL and back, whole", async () => {
  const [database, directory] = [await startPostgres(), temporaryDirectory()];
  const first = await serve();
  const file = { content: "called,routeset_name\n1,é\n" };
  const secret = napAt(await freePort(), { authentication_parameters: { password: "hunter2" } });
  await first.ok("put", CONFIG, {
    naps: { a: secret },
    file_dbs: { File_DB: { routesets_digitmaps: { "map.csv": file } } },
  });
  await first.activate();
  await first.ok("post", "/configurations?copy_from=config_1", { name: "twin" });
  const contentsOf = (node) =>
    Promise.all(
      ["/configurations?recursive=yes", "/systems/system_1/revisions", "/users?recursive=yes"].map(node.read),
    );
  const before = await contentsOf(first);
  await first.process.stop();

  const [one, two, back] = ["one", "two", "back"].map((name) => join(directory, name));
  const succeeds = async (...args) => expect(await cli(args)).toMatchObject({ code: 0 });
  await succeeds("backup", one, "--data", first.data);
  await succeeds("restore", one, "--store", database.url);
  const second = await serve({ args: ["--store", database.url] });
  expect(await contentsOf(second)).toEqual(before);
  expect((await cli(["restore", one, "--force", "--store", database.url])).stderr).toContain("Stop every node first");
  await succeeds("backup", two, "--store", database.url);
  await succeeds("reset-password", "--store", database.url);
  expect((await second.get("/users")).status).toBe(401);
  await second.process.stop();
  await succeeds("restore", two, "--data", back);
  const third = await serve({ data: back });
  expect([await contentsOf(third), await third.read(`${CONFIG}/diff?against=twin`)]).toEqual([before, { changes: [] }]);
});

it("restores a backup into running nodes, and no call fails", async () => {
  const { database, a, b } = await twoNodes();
  const [pbx, carrier, file] = [await freePort(), await freePort(), join(temporaryDirectory(), "backup")];
  const deploy = async (remapped_called) => {
    await a.ok("put", CONFIG, {
      naps: { pbx: napAt(pbx, {}, PATIENT_NAP), carrier: napAt(carrier) },
      gateways: { gateway: { overload_delay: "1 minute" } },
      routes: { out: { remapped_nap: "carrier", remapped_called } },
    });
    for (const system of ["a", "b"]) await a.activate("config_1", {}, system);
  };
  await deploy("1");
  expect(await cli(["backup", file, "--store", database.url])).toMatchObject({ code: 0 });
  await deploy("2");
  await sippCallee(carrier);
  const caller = sippCaller(pbx, b.sipPort, { calls: 100_000, rate: 50, hold: 1000 });
  await eventually(async () => expect((await b.read("/status")).calls.active_call_cnt).toBeGreaterThan(0));

  expect(await cliFor(a)("restore", file, "--live", "--force")).toMatchObject({ code: 0, stderr: "" });
  expect([await revisionOf(b, "a"), await revisionOf(a, "b")]).toEqual([2, 2]);
  const { completed, failed } = await caller.finish();
  expect([completed > 0, failed]).toEqual([true, 0]);
  expect(await sippCaller(pbx, b.sipPort, { calls: 1 }).result()).toMatchObject({ completed: 1 });
  const [latest] = Object.values(await b.read("/call_trace?nb_result=1"));
  expect(latest.legs[1].called).toBe("1");
});
