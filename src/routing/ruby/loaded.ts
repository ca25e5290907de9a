import type { RoutingPlan, ScriptWarning } from "../types.js";
import type { Snapshot } from "./machine.js";

/** A script just after loading, as plain data. Another thread can go on from it, and need not load the script. */
export interface LoadedScript {
  readonly snapshot: Snapshot;
  /** What Ruby said to have its routes indexed. */
  readonly indexing: readonly string[];
  readonly keysInUse: readonly string[];
  readonly warnings: readonly ScriptWarning[];
  readonly output: readonly string[];
}

/** By the very plan that was loaded, or its copy in the runtime's thread. */
export const loadedScripts = new WeakMap<RoutingPlan, LoadedScript>();
