/** Runs an analysis in a thread of its own, unless it is so small that starting one would take longer. */
import { Worker } from "node:worker_threads";
import type { Impact } from "../../../schemas/impact.js";
import { runsOwnCode } from "../../impact/doubts.js";
import type { Budget } from "../../impact/side.js";
import type { RoutingFilter } from "../../routing/filter.js";
import type { Plan } from "../../runtime/plan.js";
import { RouteSender } from "../../runtime/route-transfer.js";
import { Serial } from "../../util/async.js";
import { Failure, messageOf } from "../../util/failure.js";
import { builtFile } from "../../util/package.js";
import { Rpc } from "../../util/rpc.js";
import { runJob, type Answer, type Job } from "./jobs.js";
import { openSide, type OpenSide } from "./open-side.js";
import type { HostCalls, WorkerCalls } from "./protocol.js";

const FULL: Budget = { states: 500_000, calls: 300_000 };
/** Some tens of milliseconds. */
const SMALL: Budget = { states: 4000, calls: 5000 };
const SMALL_ROWS = 500;
const MOST_WAITING = 16;

const queue = new Serial();
let waiting = 0;

/** Of routes, digit maps, lists and decks. */
export function rowsIn({ routing: { routes, digitMaps, lists, decks } }: Plan): number {
  const rates = [...(decks?.values() ?? [])].flatMap(({ cost, price }) => [cost, price]);
  return [...digitMaps, ...Object.values(lists), ...rates].reduce(
    (sum, table) => sum + (table?.size ?? 0),
    routes.length,
  );
}

async function inThread(job: Job, plans: readonly Plan[], filters: readonly RoutingFilter[], budget: Budget) {
  const worker = new Worker(builtFile("deploy/impact/worker.js"), { execArgv: [] });
  const sides = new Map<number, OpenSide>();
  const calls: HostCalls = {
    route: ({ index, probe }) => sides.get(index)?.route(probe) ?? Promise.reject(new Error("no such plan")),
  };
  const rpc = new Rpc<WorkerCalls>(worker, { ...calls });
  worker.on("error", (error) => rpc.close(new Failure(503, `The analysis stopped: ${messageOf(error)}`)));
  worker.on("exit", () => rpc.close(new Failure(503, "The analysis stopped")));
  try {
    const sender = new RouteSender();
    for (const [index, plan] of plans.entries()) {
      if (runsOwnCode(plan)) sides.set(index, await openSide(plan, filters));
      await rpc.call(
        "assembleRoutes",
        await sender.send(plan.routing.routes, (part) => rpc.call("receiveRoutes", part)),
      );
    }
    // In one message, so that a file which both have is one object there too.
    const bare = plans.map((plan) => ({ ...plan, routing: { ...plan.routing, routes: [] } }));
    return await rpc.call("run", { job, plans: bare, budget, remote: [...sides.keys()] });
  } finally {
    for (const side of sides.values()) side.close();
    void worker.terminate();
  }
}

export async function analyse(
  job: Job,
  plans: readonly Plan[],
  filters: readonly RoutingFilter[],
  budget = FULL,
): Promise<Answer> {
  if (plans.every((plan) => rowsIn(plan) <= SMALL_ROWS)) {
    const answer = await runJob(job, plans, SMALL, (plan) => openSide(plan, filters));
    if (!answer.isOverBudget) return answer;
  }
  if (waiting >= MOST_WAITING) throw new Failure(503, "Too many configurations are being analysed. Try again soon");
  waiting++;
  return queue.run(() => inThread(job, plans, filters, budget)).finally(() => waiting--);
}

/** With `data`, each change has its number of the recent calls that are kept there. */
export async function impactOf(
  before: Plan,
  after: Plan,
  filters: readonly RoutingFilter[],
  { now, data }: { now: number; data?: string },
): Promise<Impact> {
  const { impact } = await analyse({ kind: "impact", now, data }, [before, after], filters);
  if (!impact) throw new Error("The analysis gave no impact");
  return impact;
}
