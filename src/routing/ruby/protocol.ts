/** What passes between a Ruby router and the thread of its VM. */
import type { MessagePort } from "node:worker_threads";
import type { JsonObject } from "../../util/json.js";
import type { Attempt, CallParams, Decision, LookUp, RoutingPlan, RubyProgram, ScriptWarning } from "../types.js";
import type { LoadedScript } from "./loaded.js";
import type { Snapshot } from "./machine.js";

export interface Start {
  /** Carries jobs and their results. */
  readonly port: MessagePort;
  /** Counts the jobs sent, to wake the thread. */
  readonly bell: Int32Array;
}

export interface Control {
  /** Boots Ruby, unless another thread has done so. */
  boot(booted: Snapshot | undefined): Snapshot;
  /** A JSON list of flat routes, for the next `load`. */
  addRoutes(part: string): void;
  /** `plan` comes without its routes. The result has the script as loaded, unless that is too large to pass on. */
  load(program: { plan: RoutingPlan; ruby: RubyProgram; milliseconds: number }): {
    warnings: readonly ScriptWarning[];
    loaded?: LoadedScript;
  };
  /** Goes on from where a thread has loaded this very plan. */
  resume(program: { plan: RoutingPlan; ruby: RubyProgram; loaded: LoadedScript }): readonly ScriptWarning[];
  /** Forgets all that happened since `load`. */
  reset(nothing: null): void;
}

export interface NapChange {
  readonly name: string;
  readonly isAvailable: boolean;
  readonly fields: JsonObject;
}

export interface Job {
  readonly id: number;
  /** By the machine's clock. */
  readonly sentAt: number;
  readonly call: CallParams;
  readonly params: JsonObject;
  readonly label: string;
  readonly time: number;
  /** The present, on the clock of the NAPs' field `since`. */
  readonly napTime: number;
  readonly seed: number;
  readonly isThorough: boolean;
  readonly isOffline: boolean;
  /** The NAPs whose status is not as the job before said. */
  readonly naps: readonly NapChange[];
}

export interface ScriptDecision extends Decision {
  readonly attempts: readonly (Attempt & { readonly weight: number })[];
  /** The incoming call, as the script's filters left it. */
  readonly call?: CallParams;
}

export type ScriptOutcome = ScriptDecision | { readonly lookUp: LookUp };

export interface Result {
  readonly id: number;
  readonly outcome: ScriptOutcome;
}
