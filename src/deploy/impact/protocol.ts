import type { Budget, Probe, Routed } from "../../impact/side.js";
import type { Plan } from "../../runtime/plan.js";
import type { Eventually } from "../../util/async.js";
import type { Answer, Job } from "./jobs.js";

export interface WorkerCalls {
  receiveRoutes(part: string): void;
  /** Ends one plan's routes. */
  assembleRoutes(order: Int32Array): void;
  /** The plans come without their routes. Those at `remote` are routed by the host, which has their extensions. */
  run(work: { job: Job; plans: readonly Plan[]; budget: Budget; remote: readonly number[] }): Promise<Answer>;
}

export interface HostCalls {
  route(call: { index: number; probe: Probe }): Eventually<Routed>;
}
