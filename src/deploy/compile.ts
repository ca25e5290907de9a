/** Turns a configuration into a plan, and finds what is wrong with it on the way. */
import type { RoutingFilter } from "../routing/filter.js";
import type { Plan } from "../runtime/plan.js";
import type { Blobs } from "../tree/draft.js";
import type { Element } from "../tree/element.js";
import { needHeap } from "../util/heap.js";
import { Compilation } from "./compilation.js";
import { compileFeatures } from "./features.js";

export interface Compiled {
  /** Fit to run only if the compilation has no errors. */
  readonly plan: Plan;
  readonly compilation: Compilation;
}

/** Leaves out the checks that building a plan does not need. For configurations that have passed them. */
export function build(configuration: Element, blobs: Blobs, filters: readonly RoutingFilter[]): Compiled {
  const compilation = new Compilation(configuration, blobs, filters);
  return { plan: compileFeatures(compilation).plan, compilation };
}

export function compile(configuration: Element, blobs: Blobs, filters: readonly RoutingFilter[]): Compiled {
  const compilation = new Compilation(configuration, blobs, filters, true);
  const { plan, checks } = compileFeatures(compilation);
  needHeap(plan.routing.routes.length * 500);
  for (const check of checks) check(plan, compilation);
  return { plan, compilation };
}
