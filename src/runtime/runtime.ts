/** What carries calls. `--runtime` takes a module whose default export is a RuntimeFactory. */
import type { CallParams } from "../routing/types.js";
import type { Eventually } from "../util/async.js";
import type { Json, JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";
import type { CanaryFigures } from "./canary/figures.js";
import type { Plan } from "./plan.js";

export interface PreparedPlan {
  /** New calls use the plan from here on. Calls in progress keep theirs. It must not fail. */
  commit(): Eventually<void>;
  /** Lets go of whatever was set aside for the plan. */
  discard(): Eventually<void>;
}

export interface Lock {
  /** When to end the calls that remain, in milliseconds since 1970. */
  readonly endsCallsAt: number | undefined;
}

/** Something that is wrong now. It is an alarm for as long as status reports it. */
export type Condition = {
  /** Such as nap_down. */
  readonly type: string;
  readonly severity: "critical" | "major" | "minor" | "warning";
  /** What it is about, such as a NAP's name. */
  readonly subject: string;
  readonly message: string;
};

export interface NapStatus {
  readonly isAvailable: boolean;
  /** The reply to GET .../naps/N/status. */
  readonly details: JsonObject;
}

export interface RuntimeStatus {
  readonly activeCalls: number;
  /** Every NAP of the plan, by name. */
  readonly naps: ReadonlyMap<string, NapStatus>;
  /** Further keys for GET /status. */
  readonly details?: JsonObject;
  /** The status of other elements, by their path in the configuration, such as "radius_servers/main". */
  readonly elements?: ReadonlyMap<string, JsonObject>;
  readonly conditions?: readonly Condition[];
}

export interface StopOptions {
  /** A restart follows. A runtime that can take answered calls up again leaves them connected. */
  readonly keepCalls?: boolean;
}

/** A second plan, for a share of new calls. */
export interface CanaryPlan {
  readonly plan: Plan;
  readonly percent: number;
  /** What was counted before a restart. */
  readonly figures?: CanaryFigures;
}

/** What became of an OPTIONS request to one of a NAP's addresses. */
export type Probe = {
  readonly nap: string;
  readonly address: string;
  readonly answered: boolean;
  readonly status?: number;
  readonly milliseconds?: number;
  readonly problem?: string;
};

export interface GatewayRuntime {
  /** Does all that can fail, without touching traffic. At most one plan is prepared at a time. */
  prepare(plan: Plan): Eventually<PreparedPlan>;
  /** As `prepare`, for a plan that runs beside the one in force until the next commit. Without it, a canary gets 501. */
  prepareCanary?(canary: CanaryPlan): Eventually<PreparedPlan>;
  /** Both sides' figures, with a verdict once there is one. It must give one soon after the time `isOver`. */
  reviewCanary?(isOver: boolean): Eventually<CanaryFigures | undefined>;
  /** Tries each address of the plan's NAPs, and changes nothing. The plan has no routes. */
  probe?(plan: Plan): Eventually<Probe[]>;
  status(): Eventually<RuntimeStatus>;
  /** While there is a lock, new calls are refused. */
  setLock(lock: Lock | undefined): Eventually<void>;
  /** Refuses new calls, gives the rest `graceMilliseconds` to end, ends them and frees everything. May be called twice. */
  stop(graceMilliseconds: number, options?: StopOptions): Eventually<void>;
  /** What else it can do, such as `reset`. The API answers 501 for a request whose operation is missing. */
  readonly operations?: Readonly<Record<string, (input: JsonObject) => Eventually<Json>>>;
}

export interface RuntimeContext {
  /** The data directory. A runtime keeps its files in folders of its own there. */
  readonly data: string;
  readonly system: string;
  /** The URLs of the --extension modules. */
  readonly extensions: readonly string[];
  readonly log: Log;
  /** Keeps what a call was routed with, for replay. */
  readonly recordCall: (call: Readonly<CallParams>, params: JsonObject, time: number) => void;
}

export type RuntimeFactory = (context: RuntimeContext) => Eventually<GatewayRuntime>;
