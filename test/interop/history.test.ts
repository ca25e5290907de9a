import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, it } from "@jest/globals";
import { PostgresHistory } from "../../src/history/postgres.js";
import { applyBounds } from "../../src/history/retention.js";
import { cliFor } from "../cli/run.js";
import { CONFIG, startApi } from "../support/api.js";
import { callLine, spool } from "../support/history.js";
import { startLab, withGateway } from "../support/lab.js";
import { startPostgres } from "../support/postgres.js";
import { recordLines } from "../support/records.js";
import { defer, eventually, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";

// On a busy machine messages are repeated, which SIPp would take for a fault.
const args = ["-default_behaviors", "all,-abortunexp"];
const DAY = 86_400_000;
const childrenOf = ({ pid }) => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
const alarmsOf = async (api) => (await api.read("/alarms")).active.filter(({ type }) => type === "history_failing");
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

async function pushEndpoint() {
  const sessions = new Set();
  const server = createServer(async (request, response) => {
    for (const record of (await json(request).catch(() => ({ records: [] }))).records) sessions.add(record.session_id);
    response.writeHead(200, { Connection: "close" }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(() => once(server.close(), "close"));
  return { url: `http://127.0.0.1:${server.address().port}/`, sessions };
}

it("has the totals of the record files after the server and the history's process are killed under calls", async () => {
  const endpoint = await pushEndpoint();
  let gateway = await serveTrunk(() => ({
    gateways: {
      gateway: { overload_delay: "1 minute", cdr: { format: "jsonl" }, history: { push_url: endpoint.url } },
    },
    file_dbs: { File_DB: { rate_decks: { cost: { content: "prefix,rate,increment\n5,0.6,1/1" } } } },
    naps: { carrier: { rates: { cost: "cost" } } },
  }));
  expect(childrenOf(gateway.process)).toEqual([]);
  const { ports } = gateway;
  await sippCallee(ports.carrier);
  const caller = sippCaller(ports.pbx, gateway.sipPort, { calls: 1_000_000, rate: 60, hold: 700, args });
  const total = async () => (await gateway.read("/call_records/summary")).total;
  const carried = async () => {
    const before = (await eventually(total)).calls;
    await eventually(async () => expect((await total()).calls).toBeGreaterThan(before + 20));
  };
  for (let kills = 0; kills < 2; kills++) {
    await carried();
    // The question has it loading.
    const asked = gateway.get("/call_records").catch(() => undefined);
    if (kills === 0) process.kill(Number(childrenOf(gateway.process)[0]), "SIGKILL");
    else await gateway.process.stop("SIGKILL");
    await asked;
  }
  gateway = await gateway.restart();
  await carried();
  await caller.stop("SIGKILL");
  await gateway.ok("post", "/systems/system_1/lock", { grace: "0 seconds" });
  await eventually(async () => expect((await gateway.read("/status")).calls.active_call_cnt).toBe(0));

  const ends = recordLines(gateway.data)
    .map((line) => JSON.parse(line))
    .filter((record) => record.StatusType === "Stop");
  const callers = ends.filter((record) => record.OriginatorName === "answer");
  const costs = ends
    .filter((record) => record.OriginatorName === "originate")
    .map(({ Cost }) => Math.round(100 * Cost));
  const totals = await total();
  expect({ ...totals, cost: Math.round(100 * totals.cost) }).toMatchObject({
    calls: callers.length,
    answered: callers.filter((record) => record.ConnectedTime).length,
    seconds: sum(callers.map((record) => Math.round(record.CallDurationMs / 1000))),
    cost: sum(costs),
  });
  const sessions = callers.map((record) => record.SessionId.replaceAll(" ", "")).sort();
  const exported = (await gateway.get("/call_records?format=csv")).text.trim().split("\n").slice(1);
  expect(exported.map((line) => line.split(",")[0]).sort()).toEqual(sessions);
  const { revision } = (await gateway.read("/status")).system;
  expect(new Set(exported.map((line) => line.split(",").at(-1)))).toEqual(new Set([String(revision)]));
  await eventually(() => expect([...endpoint.sessions].sort()).toEqual(sessions));
  await eventually(async () => expect(await alarmsOf(gateway)).toEqual([]));
});

it("raises an alarm while the database cannot be opened, catches up, and keeps to its right", async () => {
  const api = await startApi();
  const now = Date.now();
  spool(
    api.data,
    Array.from({ length: 4100 }, (_, at) => callLine(now - 1000 * at, { seconds: 30 })),
  );
  const file = join(api.data, "history/calls.v1.duckdb");
  writeFileSync(file, "no database ".repeat(2000));
  expect(await api.get("/call_records")).toMatchObject({ status: 503, text: expect.stringContaining("not a valid") });
  await eventually(async () => expect(await alarmsOf(api)).toMatchObject([{ subject: "database" }]));
  rmSync(file);
  await eventually(async () => expect(await alarmsOf(api)).toEqual([]));
  expect(readdirSync(join(api.data, "history/spool"))).toEqual([]);

  const rowsOf = async (query) => (await api.get(`/call_records?format=csv&${query}`)).text.trim().split("\n").slice(1);
  expect([new Set(await rowsOf("")).size, (await rowsOf("limit=2001")).length]).toEqual([4100, 2001]);
  for (const query of ["?limit=1001", "?cursor=1", "?format=xml", "?answered=maybe", "/summary?by=carrier"])
    expect((await api.get(`/call_records${query}`)).status).toBe(400);
  expect((await api.post("/call_records/import", Buffer.alloc(2 ** 24 + 1))).status).toBe(413);
  const tracer = await api.userWith("tracer", { call_trace: "Read/Write" });
  const clerk = await api.userWith("clerk", { report: "Read" });
  const replies = [
    tracer.get("/call_records"),
    tracer.get("/call_records/summary"),
    clerk.post("/call_records/import"),
  ];
  expect((await Promise.all(replies)).map(({ status }) => status)).toEqual([403, 403, 403]);
  expect((await clerk.read("/call_records?limit=1")).records).toMatchObject([{ seconds: 30 }]);

  rmSync(join(api.data, "history/spool"), { recursive: true });
  writeFileSync(join(api.data, "history/spool"), "");
  expect((await api.get("/call_records?format=csv")).status).toBe(503);
});

it("is in PostgreSQL when the store is, where each node answers for all, also after an outage", async () => {
  const database = await startPostgres();
  await database.query("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0 LOCALE 'C'");
  const store = database.url.replace(/postgres$/, "latin");
  const a = await startApi({ store, system: "a" });
  const b = await startApi({ store, system: "b" });
  const now = Date.now();
  const rated = { seconds: 60, cost: "0.1", price: "0.25", called: "日本\0" };
  const twice = callLine(now - 1, rated);
  // The old call is within keep_for, or a node could delete it at any moment.
  spool(a.data, [callLine(now - 5 * DAY), twice, twice]);
  const summary = async (query) => (await b.read(`/call_records/summary?${query}`)).rows;
  await eventually(async () => expect(await summary("by=system")).toMatchObject([{ key: "a", calls: 2 }]));

  await database.stop();
  spool(b.data, [callLine(now, rated)]);
  await eventually(async () => expect(await alarmsOf(b)).toHaveLength(1));
  await database.start();
  const expected = [{ key: "carrier", calls: 2, seconds: 120, margin: "0.3", pdd: 2, failed_over: 0 }];
  await eventually(async () => expect(await summary("by=outgoing_nap&period=1d")).toMatchObject(expected));
  const query = `/call_records?limit=1&tried_nap=carrier&called=${encodeURIComponent("本")}`;
  const first = await b.read(query);
  const second = await b.read(`${query}&cursor=${first.next}`);
  expect([...first.records, ...second.records, second.next]).toMatchObject([
    { system: "b", called: rated.called },
    { system: "a" },
    null,
  ]);

  const history = new PostgresHistory(store);
  expect(await applyBounds(history, { keepSince: 0, mostBytes: 1e6 })).toBe(0);
  expect(await applyBounds(history, { keepSince: 0, mostBytes: 1000 })).toBeGreaterThan(0);
  expect(await summary(`by=day&end=${new Date(now - DAY).toISOString()}`)).toEqual([]);
});

it("imports files, and searches and reports from the command line, in the gateway's time zone", async () => {
  const times = { time_format: "%d/%m/%Y %T", time_zone: "Asia/Kolkata" };
  const lab = await startLab(withGateway({ cdr: { format: "csv", ...times } }));
  const { caller } = lab.connect();
  lab.advance(90_000);
  caller.request("BYE");
  lab.backup.dial("911");
  const [header, ...lines] = recordLines(lab.data);
  const folder = temporaryDirectory();
  // The answered call's two end records are in different files.
  writeFileSync(join(folder, "1.csv.gz"), gzipSync([header, ...lines.slice(0, 3)].join("\n")));
  const semicolons = [header, ...lines.slice(3), "torn"].join("\r\n").replaceAll(",", ";");
  writeFileSync(join(folder, "2.csv"), `\uFEFF${semicolons}`, "utf16le");
  writeFileSync(join(folder, "3.log.gz"), gzipSync("").subarray(0, 12));
  const api = await startApi();
  await api.ok("put", CONFIG, withGateway({ time_zone: "Pacific/Auckland", history: { keep_for: "36500 days" } }));
  await api.activate();
  const trunkline = cliFor(api);
  const flags = ["--time-format", times.time_format, "--time-zone", times.time_zone];
  expect(await trunkline("import-calls", folder, ...flags)).toEqual({
    code: 1,
    stdout: "2 calls added to the history.\n",
    stderr: expect.stringMatching(
      /2.csv: line 4 is no record: it has 1 cells.*\n.*3.log.gz: it cannot be read to its end/,
    ),
  });

  const again = await api.ok(
    "post",
    `/call_records/import?${new URLSearchParams(times)}`,
    [header, ...lines].join("\n"),
  );
  expect(again).toMatchObject({ imported: 0, known: 2 });

  expect((await trunkline("calls", "2026-01-06", "--failed")).stdout).toMatch(
    /^TIME .*\n2026-01-06 01:01:30 +5550199 +911 +backup +- +no_route +\w{32}\nFrom 2026-01-06 00:00:00 until/,
  );
  expect((await trunkline("calls", "2026-01-05")).stdout).toMatch(/^No call matches/);
  expect((await trunkline("calls", "2026-01", "--csv")).stdout).toBe((await api.get("/call_records?format=csv")).text);
  expect((await trunkline("report", "--by", "day")).stdout).toMatch(/\n2026-01-06 +2 +1 +1.5 +50.0 +90.0 +0.00\nTotal/);
  expect((await trunkline("report", "--outgoing-nap", "carrier", "--csv")).stdout).toContain("\npbx,1,1,90,");
  expect((await trunkline("report", "--nap", "")).stderr).toContain("The nap is empty");
  expect((await trunkline("calls", "--nap", "a", "--nap", "b")).stderr).toContain("--nap is given twice");
});
