/** What the host and the runtime's thread say to each other. */
import type { LoadedScript } from "../routing/ruby/loaded.js";
import type { Json, JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";
import type { CanaryFigures } from "./canary/figures.js";
import type { Plan } from "./plan.js";
import type { CanaryPlan, Lock, Probe, RuntimeContext, StopOptions } from "./runtime.js";
import type { PackedStatus } from "./status-transfer.js";

export type Start = Pick<RuntimeContext, "data" | "system" | "extensions">;

export type RuntimeCalls = {
  /** Imports the runtime's module, given its URL. */
  load(url: string): Promise<void>;
  start(start: Start): Promise<void>;
  receiveRoutes(part: string): void;
  /** The plan comes without its routes, which were sent before. `script` spares loading it a second time. */
  prepare(input: {
    plan: Plan;
    order: Int32Array;
    script?: LoadedScript;
    canary?: Omit<CanaryPlan, "plan">;
  }): Promise<void>;
  reviewCanary(isOver: boolean): Promise<CanaryFigures | undefined>;
  probe(plan: Plan): Promise<Probe[]>;
  finish(decision: "commit" | "discard"): Promise<void>;
  /** With these NAPs, or else with all. */
  status(naps: readonly string[] | undefined): Promise<PackedStatus>;
  setLock(lock: Lock | undefined): Promise<void>;
  operate(input: { name: string; input: JsonObject }): Promise<Json>;
  flush(input: undefined): Promise<void>;
  stop(input: { graceMilliseconds: number; options: StopOptions }): Promise<void>;
};

export type HostCalls = { log(line: Parameters<Log>): void };
