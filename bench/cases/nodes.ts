import { resolve } from "node:path";
import { CONFIG } from "../../test/support/api.js";
import { startDispatcher } from "../../test/support/dispatcher.js";
import { startPostgres } from "../../test/support/postgres.js";
import { eventually, freePort, runDeferred } from "../../test/support/resources.js";
import { serve } from "../../test/support/serve.js";
import { sippCallee } from "../../test/support/sipp.js";
import { napAt } from "../../test/support/tree.js";
import { cpuSeconds, manyRoutes, number } from "../measure.js";
import { needs } from "../peers.js";
import { calling } from "../traffic.js";

const callThrough = (cluster, rate, seconds) =>
  calling(cluster, rate, seconds, { args: ["-sf", resolve("bench/routed-caller.xml")] }).result();

/** Nodes on one PostgreSQL behind the dispatcher of examples/, with a limit that holds for them all. */
async function startCluster(count) {
  const database = await startPostgres();
  const [sipPort, pbx, carrier] = [await freePort(), await freePort(), await freePort()];
  const start = (system) => serve({ args: ["--store", database.url, "--system", system] });
  const first = await start("n0");
  const limits = { scope: "cluster", maximum_simultaneous_total_calls: 100_000 };
  await first.ok("put", CONFIG, {
    gateways: { gateway: { cluster: { dispatchers: [`127.0.0.1:${sipPort}`] } } },
    naps: { pbx: napAt(pbx), carrier: napAt(carrier, {}, { call_rate_limiting: limits }) },
    routes: manyRoutes(2000),
  });
  await first.activate("config_1", {}, "n0");
  const nodes = [first, ...(await Promise.all(Array.from({ length: count - 1 }, (_, at) => start(`n${at + 1}`))))];
  const nodePorts = nodes.map((node) => node.sipPort);
  const dispatcher = startDispatcher(sipPort, nodePorts);
  await sippCallee(carrier);
  const cluster = { sipPort, ports: { pbx }, nodes, dispatcher, database };
  await eventually(async () => {
    if ((await callThrough(cluster, 20, 0.05)).completed === 0) throw new Error(`No call passes: ${dispatcher.stderr}`);
  });
  return cluster;
}

async function measure(count, rate, seconds) {
  const cluster = await startCluster(count);
  const pids = [cluster.dispatcher.pid, cluster.database.pid(), ...cluster.nodes.map((node) => node.process.pid)];
  await callThrough(cluster, count * rate, seconds);
  const before = pids.map(cpuSeconds);
  const { completed, failed } = await callThrough(cluster, count * rate, seconds);
  const [dispatcher, database, ...nodes] = pids.map((pid, at) => (1e6 * (cpuSeconds(pid) - before[at])) / completed);
  await runDeferred();
  return { count, nodes: nodes.reduce((sum, cost) => sum + cost), dispatcher, database, failed };
}

/** Each node gets the same `rate`, since a node's cost per call depends on its own. */
export default async function (rate = 100, seconds = 10) {
  needs("/usr/lib/postgresql", "postgresql");
  needs("/usr/sbin/kamailio", "kamailio");
  needs("sipp", "sip-tester");
  const results = [];
  for (const count of [1, 2, 4]) results.push(await measure(count, rate, seconds));
  return results.map(({ count, nodes, dispatcher, database, failed }) => {
    const ratio = nodes / results[0].nodes;
    return {
      what: `CPU per call of ${count === 1 ? "1 node" : `${count} nodes`}, at ${rate} a second each`,
      value: `${number(nodes)} µs, ${number(ratio)} times one node's; ${failed} failed`,
      beside: `Kamailio in front: ${number(dispatcher)} µs; PostgreSQL: ${number(database)} µs`,
      target: "1.2 times or less",
      isMet: ratio <= 1.2 && failed === 0,
    };
  });
}
