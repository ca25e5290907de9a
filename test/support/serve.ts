import { clientOf, CONFIG, PASSWORD } from "./api.js";
import { launchServer } from "./processes.js";
import { freePort } from "./resources.js";
import { napAt, PATIENT_GATEWAY, PATIENT_NAP } from "./tree.js";

/** A server process on the sip runtime, and a client for root. `process` has stop(signal), pid and stdout. */
export async function serve({ data = undefined, sipPort = undefined, args = [], env = {} } = {}) {
  sipPort ??= await freePort();
  const server = await launchServer({
    data,
    args: ["--sip-port", String(sipPort), ...args],
    env: { TRUNKLINE_ROOT_PASSWORD: PASSWORD, ...env },
  });
  /** Starts it again with the same data and SIP port, once it has been stopped. */
  const restart = () => serve({ data: server.data, sipPort, args, env });
  return { ...clientOf(server.url), data: server.data, sipPort, process: server, restart };
}

/** A benchmark runs without Jest, and measures the gateway with its own limits of delay. */
const isTest = process.env.JEST_WORKER_ID !== undefined;

/** With an active route from the NAP pbx to the NAP carrier, each on a free port, and `more(ports)` merged in. */
export async function serveTrunk(more = () => ({}), options = {}) {
  const ports = { pbx: await freePort(), carrier: await freePort(), backup: await freePort() };
  const gateway = await serve(options);
  const napOf = (port) => napAt(port, {}, isTest ? PATIENT_NAP : {});
  const naps = Object.fromEntries(Object.entries(ports).map(([name, port]) => [name, napOf(port)]));
  const routes = { out: { nap: "pbx", remapped_nap: "carrier" } };
  await gateway.ok("put", CONFIG, { ...(isTest && PATIENT_GATEWAY), naps, routes });
  await gateway.ok("put", CONFIG, more(ports));
  await gateway.activate();
  return { ...gateway, ports };
}
