/** The entry point of the runtime's thread. */
import { parentPort } from "node:worker_threads";
import { loadedScripts } from "../routing/ruby/loaded.js";
import { Failure } from "../util/failure.js";
import { own } from "../util/json.js";
import type { Log } from "../util/log.js";
import { importDefault } from "../util/modules.js";
import { Rpc } from "../util/rpc.js";
import { inTurns } from "../util/steps.js";
import type { HostCalls, RuntimeCalls } from "./protocol.js";
import { RecentCallWriter } from "./recent-calls.js";
import { RouteReceiver } from "./route-transfer.js";
import type { GatewayRuntime, PreparedPlan, RuntimeFactory } from "./runtime.js";
import { packStatus } from "./status-transfer.js";

const MOST_LINES_A_SECOND = 200;

const routes = new RouteReceiver();
let factory: RuntimeFactory | undefined;
let runtime: GatewayRuntime | undefined;
let recent: RecentCallWriter | undefined;
let prepared: PreparedPlan | undefined;
let logged = { second: 0, lines: 0 };

const isFactory = (value: unknown): value is RuntimeFactory => typeof value === "function";

function started(): GatewayRuntime {
  if (!runtime) throw new Error("the runtime has not started");
  return runtime;
}

/** Callers can cause log lines, so their rate is bounded. */
const log: Log = (level, message, fields) => {
  const second = Math.floor(performance.now() / 1000);
  if (second !== logged.second) logged = { second, lines: 0 };
  if (++logged.lines < MOST_LINES_A_SECOND) host.tell("log", [level, message, fields]);
  else if (logged.lines === MOST_LINES_A_SECOND)
    host.tell("log", ["warn", "Further log lines of this second are dropped", undefined]);
};

const calls: RuntimeCalls = {
  async load(url) {
    const exported = await importDefault(url);
    if (!isFactory(exported)) throw new Error(`${url} must export, as its default, a function that creates a runtime`);
    factory = exported;
  },
  async start(start) {
    const writer = new RecentCallWriter(start.data, log);
    recent = writer;
    runtime = await factory?.({ ...start, log, recordCall: (call, params, time) => writer.add([time, call, params]) });
  },
  receiveRoutes: (part) => routes.receive(part),
  async prepare({ plan: sent, order, script, canary }) {
    const plan = { ...sent, routing: { ...sent.routing, routes: routes.assemble(order) } };
    if (script) loadedScripts.set(plan.routing, script);
    prepared = await (canary ? started().prepareCanary?.({ ...canary, plan }) : started().prepare(plan));
    if (canary && !prepared) throw new Failure(501, "This runtime cannot run a canary");
  },
  reviewCanary: async (isOver) => started().reviewCanary?.(isOver),
  async probe(plan) {
    const probes = await started().probe?.(plan);
    if (!probes) throw new Failure(501, "This runtime cannot probe NAPs");
    return probes;
  },
  async finish(decision) {
    await prepared?.[decision]();
    prepared = undefined;
  },
  status: async (naps) => inTurns(packStatus(await started().status(), naps)),
  setLock: async (lock) => started().setLock(lock),
  async operate({ name, input }) {
    const operation = own(started().operations, name);
    if (!operation) throw new Failure(501, `This runtime has no operation "${name}"`);
    return operation(input);
  },
  flush: async () => recent?.flush(),
  async stop({ graceMilliseconds, options }) {
    await runtime?.stop(graceMilliseconds, options);
    await recent?.flush();
  },
};

if (!parentPort) throw new Error("This module runs only as a worker thread");
const host = new Rpc<HostCalls>(parentPort, calls);
