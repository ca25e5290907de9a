import { setTimeout as sleep } from "node:timers/promises";
import { CONFIG } from "../../test/support/api.js";
import { runDeferred } from "../../test/support/resources.js";
import { serveTrunk } from "../../test/support/serve.js";
import { napAt } from "../../test/support/tree.js";
import { manyRoutes, megabytes, ms, race, send, timed } from "../measure.js";

const ROUTES = 1_000_000;
const CARRIERS = Array.from({ length: 10 }, (_, index) => `carrier${index}`);
/** A large write is followed by a snapshot of the store, which is no part of an activation. */
const SNAPSHOT_MILLISECONDS = 8000;

const table = (header, rows, line) => `${header}\n${Array.from({ length: rows }, (_, row) => line(row)).join("\n")}\n`;
const upload = ({ url }, collection, name, text) =>
  send("POST", `${url}${CONFIG}/file_dbs/File_DB/${collection}/${name}`, text, "text/csv");
const under = (what, value, most, target) => ({ what, value: ms(value), target, isMet: value < most });

/** Each carrier has a routeset definition. Those that `prefixesOf` gives rows have a digit map too. */
async function withCarriers(labels, prefixesOf) {
  const gateway = await serveTrunk(() => ({
    routes: { out: { called: "none" } },
    route_columns: { cost: { type: "float" }, priority: { type: "integer" } },
  }));
  const columns = {};
  for (const [at, carrier] of CARRIERS.entries()) {
    const name = `${carrier}.csv`;
    const route = (row) => `label${row},${row % 5},0.${1000 + ((row * 7 + at * 131) % 9000)}`;
    await upload(gateway, "routesets_definitions", name, table("routeset_name,priority,cost", labels, route));
    columns[carrier] = { routesets_definition: name };
    if (prefixesOf(at) === 0) continue;
    const prefix = (row) => `${100_000_000 + row * 10 + at},label${row % labels}`;
    await upload(gateway, "routesets_digitmaps", name, table("called,routeset_name", prefixesOf(at), prefix));
    columns[carrier].routesets_digitmap = name;
  }
  await gateway.ok("put", CONFIG, {
    naps: Object.fromEntries(CARRIERS.map((name, at) => [name, napAt(6100 + at)])),
    nap_columns_values: columns,
    gateways: { gateway: { routing_script: "least_cost_routing", filters: ["label_routing"] } },
  });
  return gateway;
}

async function withStoredRoutes() {
  const gateway = await serveTrunk(() => ({ routes: { out: { called: "none" } } }));
  const routes = Object.entries(manyRoutes(ROUTES));
  for (let at = 0; at < ROUTES; at += ROUTES / 4) {
    const part = Object.fromEntries(routes.slice(at, at + ROUTES / 4));
    await send("PUT", `${gateway.url}${CONFIG}/routes`, JSON.stringify(part));
  }
  await sleep(SNAPSHOT_MILLISECONDS);
  return gateway;
}

async function measure(subject, gateway, called, mostSeconds) {
  const { url } = gateway;
  const activate = () => send("PUT", `${url}/systems/system_1`, '{"target_configuration": "config_1"}');
  const first = await timed(activate);
  const memory = megabytes(gateway.process.pid);
  const peak = megabytes(gateway.process.pid, "VmHWM");
  const [edit] = await race(21, async (round) => {
    await send("PUT", `${url}${CONFIG}/routes/out`, JSON.stringify({ remapped_calling: String(round) }));
    await activate();
  });
  const [simulation] = await race(5, async () => {
    const body = JSON.stringify({ call_params: { nap: "pbx", called } });
    const { reason } = JSON.parse(await send("POST", `${url}${CONFIG}/simulate`, body));
    if (reason !== "ok") throw new Error(`The simulated call got ${reason}`);
  });
  await runDeferred();
  return [
    under(`Activation of ${subject}`, first, mostSeconds * 1000, `Under ${mostSeconds} s`),
    {
      what: "Resident memory after that",
      value: `${memory} MB`,
      beside: `the most so far, with the upload: ${peak} MB`,
      target: "Under 1.5 GB",
      isMet: memory < 1500,
    },
    { ...under("Edit one route and activate", edit, 100, "Under 100 ms"), beside: `a simulation: ${ms(simulation)}` },
  ];
}

export default async function () {
  const labels = ROUTES / CARRIERS.length;
  const oneMap = (carrier) => (carrier === 0 ? labels : 0);
  return [
    ...(await measure("a million stored routes", await withStoredRoutes(), "90000011234", 15)),
    ...(await measure("a million routes from ten definitions", await withCarriers(labels, oneMap), "100000010", 15)),
    ...(await measure("ten digit maps of a million prefixes", await withCarriers(50, () => 1e6), "100000011", 30)),
  ];
}
