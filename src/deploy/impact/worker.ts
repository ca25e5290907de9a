/** The thread of one analysis. */
import { parentPort } from "node:worker_threads";
import type { Route } from "../../../schemas/route.js";
import type { Plan } from "../../runtime/plan.js";
import { RouteReceiver } from "../../runtime/route-transfer.js";
import { Rpc } from "../../util/rpc.js";
import { runJob } from "./jobs.js";
import { openSide, renumberingIn, type OpenSide } from "./open-side.js";
import type { HostCalls, WorkerCalls } from "./protocol.js";

if (!parentPort) throw new Error("This module is the entry point of a thread");

const receiver = new RouteReceiver();
const tables: Route[][] = [];

const remoteSide = (plan: Plan, index: number): OpenSide => ({
  plan,
  route: (probe) => host.call("route", { index, probe }),
  columnsRead: new Set(),
  renumbering: renumberingIn(plan),
  close: () => undefined,
});

const calls: WorkerCalls = {
  receiveRoutes: (part) => receiver.receive(part),
  assembleRoutes: (order) => void tables.push(receiver.assemble(order)),
  run({ job, plans, budget, remote }) {
    const whole = plans.map((plan, index) => ({ ...plan, routing: { ...plan.routing, routes: tables[index] ?? [] } }));
    return runJob(job, whole, budget, async (plan, index) =>
      remote.includes(index) ? remoteSide(plan, index) : openSide(plan, []),
    );
  },
};
const host: Rpc<HostCalls> = new Rpc<HostCalls>(parentPort, { ...calls });
