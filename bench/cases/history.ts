import { mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { CALLS, COLUMN_DEFINITIONS } from "../../src/history/call-row.js";
import { databaseFile } from "../../src/history/segments.js";
import { callLine } from "../../test/support/history.js";
import { runDeferred, temporaryDirectory } from "../../test/support/resources.js";
import { serve } from "../../test/support/serve.js";
import { sippCallee } from "../../test/support/sipp.js";
import { cpuSeconds, ms, number, race, send } from "../measure.js";
import { needs } from "../peers.js";
import { calling, trunkline } from "../traffic.js";

const ROWS = 10_000_000;
const MONTH = 30 * 864e5;
const ROUNDS = 3;

/** A month of calls from 50 customers to 20 carriers and 1,000 destinations. Every number is drawn anew. */
async function fill(file, end) {
  mkdirSync(dirname(file));
  const instance = await DuckDBInstance.create(file);
  const connection = await instance.connect();
  await connection.run(`CREATE TABLE ${CALLS} (${COLUMN_DEFINITIONS})`);
  // A real table, so that its parts are filled in parallel.
  await connection.run(`CREATE TEMP TABLE numbers AS SELECT range AS n FROM range(${ROWS})`);
  await connection.run(
    `INSERT INTO ${CALLS}
     SELECT uuid(), 'system_1', ${end - MONTH} + n * ${MONTH / ROWS} :: double, 'customer' || a % 50, 'carrier' || b % 20,
       if(a % 11 = 0, 'carrier20', NULL), 'route' || b % 200, 'Destination ' || a % 1000,
       (12000000000 + a % 8000000000)::text, (12000000000 + b % 8000000000)::text,
       if(seconds > 0, 200, 486), (seconds > 0)::int, seconds, seconds, a % 4000, NULL,
       seconds * 100000, seconds * 150000, 'USD', $1
     FROM (SELECT n, hash(n) AS a, hash(-n) AS b, greatest(0, (hash(n, n) % 500)::int - 200) AS seconds FROM numbers)`,
    [callLine(end, { seconds: 60 }).trim()],
  );
  const oldest = await connection.runAndReadAll(`SELECT called FROM ${CALLS} LIMIT 1`);
  connection.closeSync();
  instance.closeSync();
  return oldest.getRows()[0][0];
}

async function questions() {
  const data = temporaryDirectory();
  const called = await fill(databaseFile(data), Date.now());
  const { url } = await serve({ data });
  const asking = (query, check) => async () => {
    if (!check(JSON.parse(await send("GET", `${url}/call_records${query}`)))) throw new Error(`${query} is wrong`);
  };
  const summary = (by) => asking(`/summary?period=31d&by=${by}`, ({ total }) => total.calls === ROWS);
  const tasks = {
    "Search of 10 million calls for part of the oldest one's number": asking(
      `?called=${called.slice(2)}`,
      ({ records }) => records.length > 0,
    ),
    "The newest 100 of them": asking("", ({ records }) => records.length === 100),
    "Their month's summary by customer": summary("nap"),
    "The same by carrier": summary("outgoing_nap"),
    "The same by day": summary("day"),
  };
  const times = await race(ROUNDS, ...Object.values(tasks));
  const beside = `${number(statSync(databaseFile(data)).size / 2 ** 20)} MiB`;
  await runDeferred();
  return Object.keys(tasks).map((what, at) => ({
    what,
    value: ms(times[at]),
    beside: at === 0 ? beside : "",
    target: "Under 1 s",
    isMet: times[at] < 1000,
  }));
}

/** Two gateways carry calls side by side, so that the machine's moods touch both alike. */
async function cpuPerCall() {
  needs("sipp", "sip-tester");
  const starting = [true, false].map((enabled) =>
    trunkline({ gateways: { gateway: { overload_delay: "1 minute", history: { enabled } } } }),
  );
  const gateways = await Promise.all(starting);
  const loaded = async () => (await gateways[0].read("/call_records/summary")).total.calls;
  const carry = async (seconds) => {
    const results = await Promise.all(gateways.map((gateway) => calling(gateway, 500, seconds).result()));
    return results.map(({ completed }) => completed);
  };
  for (const { ports } of gateways) await sippCallee(ports.carrier);
  await carry(20);
  const warm = await loaded();
  const pids = gateways.map(({ pid }) => pid);
  const child = parseInt(readFileSync(`/proc/${pids[0]}/task/${pids[0]}/children`, "utf8"));
  const before = [...pids, child].map(cpuSeconds);
  const completed = await carry(30);
  if ((await loaded()) - warm < completed[0]) throw new Error("The history lacks calls");
  const [cost, without, loading] = [...pids, child].map(
    (pid, at) => (1e6 * (cpuSeconds(pid) - before[at])) / completed[at % 2],
  );
  return {
    what: "CPU per call, with the history's process",
    value: `${number(cost)} µs: ${number(cost / without)} times. That process has ${number(loading)} µs of it`,
    beside: `Without: ${number(without)} µs`,
    target: "Under 1.1 times",
    isMet: cost < 1.1 * without,
  };
}

export default async () => [...(await questions()), await cpuPerCall()];
