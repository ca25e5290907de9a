import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { basic, CONFIG, PASSWORD } from "../../test/support/api.js";
import { trunkline } from "../../test/support/processes.js";
import { defer, temporaryDirectory } from "../../test/support/resources.js";
import { serve } from "../../test/support/serve.js";
import { napAt, THREE_NAPS } from "../../test/support/tree.js";
import { ms, number } from "../measure.js";

const TARGET = 250;
const MEBIBYTE = 2 ** 20;
const FILES = `${CONFIG}/file_dbs/File_DB`;

/** In a thread of its own, so that this one's work on large bodies is not taken for the server's. */
const PROBE = `
  const { readFileSync } = require("node:fs");
  const { get } = require("node:http");
  const { parentPort, workerData: { url, pid } } = require("node:worker_threads");
  const cpu = () => parseInt(readFileSync("/proc/" + pid + "/task/" + pid + "/schedstat", "utf8")) / 1e6;
  let longest = { wait: 0, cpu: 0 };
  let isAsked = false;
  parentPort.on("message", () => (isAsked = true));
  (function probe() {
    const before = { time: performance.now(), cpu: cpu() };
    get(url + "/health/live", (reply) => reply.resume().on("end", () => {
      longest.wait = Math.max(longest.wait, performance.now() - before.time);
      longest.cpu = Math.max(longest.cpu, cpu() - before.cpu);
      if (isAsked) {
        parentPort.postMessage(longest);
        longest = { wait: 0, cpu: 0 };
        isAsked = false;
      }
      setTimeout(probe, 10);
    }));
  })();`;

function lines(count, line, between = "\n") {
  return Array.from({ length: count }, (_, at) => line(at)).join(between);
}

/** A server, and a function that makes a row of the longest wait of /health/live during a task. */
async function watched(rows) {
  const gateway = await serve();
  const probe = new Worker(PROBE, {
    eval: true,
    execArgv: [],
    workerData: { url: gateway.url, pid: gateway.process.pid },
  });
  defer(() => probe.terminate());
  const longest = async () => {
    probe.postMessage("");
    return (await once(probe, "message"))[0];
  };
  /** The reply is dropped as it comes. */
  async function send(method, path, body = undefined, type = "application/json") {
    const headers = { ...basic("root", PASSWORD), "Content-Type": type };
    const [reply] = await once(request(gateway.url + path, { method, headers, agent: false }).end(body), "response");
    if (reply.statusCode !== 200)
      throw new Error(`${method} ${path}: ${(await reply.toArray()).join("").slice(0, 500)}`);
    await once(reply.resume(), "end");
  }
  let notes = 0;
  async function watch(what, task) {
    await longest();
    const start = performance.now();
    await task();
    // This waits for any snapshot that the task has made due.
    await send("POST", "/user_groups", JSON.stringify({ name: `group ${++notes}` }));
    const seconds = (performance.now() - start) / 1000;
    const { wait, cpu } = await longest();
    const beside = `the thread's most CPU in a wait: ${ms(cpu)}; in all it took ${number(seconds)} s`;
    rows.push({ what, value: ms(wait), beside, target: `Under ${TARGET} ms`, isMet: wait < TARGET });
  }
  const ask = (what, ...asked) => watch(what, () => send(...asked));
  const stop = async () => {
    await probe.terminate();
    await gateway.process.stop("SIGKILL");
  };
  return { gateway, send, watch, ask, stop };
}

async function routes(rows, count) {
  const { gateway, send, watch, ask, stop } = await watched(rows);
  const many = `${number(count)} routes`;
  const route = (at) => `"r${at}":{"nap":"pbx","called":"/^${9_000_000 + at}[0-9]*$/","remapped_nap":"carrier"}`;
  const source = Buffer.from(`{"naps":${JSON.stringify(THREE_NAPS.naps)},"routes":{${lines(count, route, ",")}}}`);
  await ask(`Plan of ${many}, as JSON`, "POST", `${CONFIG}/plan`, source);
  await ask("Their apply, with the journal and a snapshot", "POST", `${CONFIG}/apply`, source);
  await ask("Their recursive GET, as an export makes it", "GET", `${CONFIG}?recursive=yes`);
  await ask("Their GET as CSV", "GET", `${CONFIG}/routes?format=csv`);
  await ask("A page of them, filtered and sorted", "GET", `${CONFIG}/routes?filter=pbx&sort=-called&limit=50`);
  const file = join(temporaryDirectory(), "backup");
  await watch("Their backup", async () => {
    const { code, stderr } = await trunkline(["backup", "--data", gateway.data, file]);
    if (code !== 0) throw new Error(stderr);
  });
  const table = `name,nap,called,remapped_nap\n${lines(count, (at) => `r${at},pbx,/^${9_000_000 + at}[0-9]*$/,backup`)}`;
  await ask("A PUT of CSV that changes them all", "PUT", `${CONFIG}/routes`, table, "text/csv");
  await ask("Their diff", "GET", `${CONFIG}/diff`);
  await ask("Their deletion", "PUT", `${CONFIG}/routes?replace=yes`, "{}");
  const fewer = Math.min(count / 10, 100_000);
  const yaml = lines(fewer, (at) => `y${at}: { nap: pbx, called: "${9_000_000 + at}", remapped_nap: carrier }`);
  await ask(`A PUT of ${number(fewer)} routes as YAML`, "PUT", `${CONFIG}/routes`, yaml, "application/yaml");
  await watch("The restore of the backup", () => send("POST", "/restore", readFileSync(file)));
  await stop();
}

async function files(rows, count) {
  const { send, watch, ask, stop } = await watched(rows);
  const path = `${FILES}/custom_files/large.csv`;
  const text = Buffer.alloc(128 * MEBIBYTE, "15550100,é\r\n0000");
  await ask("A PUT of a file of 128 MiB", "POST", path, text, "text/csv");
  await ask("Its GET", "GET", path);
  const json = Buffer.alloc(128 * MEBIBYTE, "15550100,é\\r\\n00");
  json.write('{"content":    "');
  json.write('"}', json.length - 2);
  await ask("The same as JSON", "PUT", path, json);
  await send("DELETE", path);

  const deck = `Prefix,Destination,Rate\n${lines(count, (at) => `${2_000_000 + at * 3},Place ${at >> 4},0.0${100 + (at % 900)}`)}`;
  await ask(
    `Preview of a deck of ${number(count)} rates`,
    "POST",
    `${FILES}/rate_decks/d?dry_run=yes`,
    deck,
    "text/csv",
  );
  await watch("Its upload and activation", async () => {
    await send("POST", `${FILES}/rate_decks/d`, deck, "text/csv");
    await send("PUT", CONFIG, JSON.stringify({ naps: { carrier: napAt(6002, {}, { rates: { cost: "d" } }) } }));
    await send("PUT", "/systems/system_1", '{"target_configuration": "config_1"}');
  });
  await stop();
}

async function naps(rows) {
  const { ask, stop } = await watched(rows);
  const all = Object.fromEntries(Array.from({ length: 10_000 }, (_, at) => [`n${at}`, napAt(10_000 + at)]));
  await ask("Apply of 10,000 NAPs", "POST", `${CONFIG}/apply`, JSON.stringify({ naps: all }));
  for (const path of ["/metrics", "/status", "/status/naps"]) await ask(`Their ${path}`, "GET", path);
  await stop();
}

export default async function (count = 200_000) {
  const rows = [];
  await routes(rows, count);
  await files(rows, count);
  await naps(rows);
  return rows;
}
