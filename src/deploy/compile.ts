/** Turns a configuration into a plan, and finds what is wrong with it on the way. */
import type { RoutingFilter } from "../routing/filter.js";
import type { Plan } from "../runtime/plan.js";
import type { Blobs } from "../tree/draft.js";
import { childOf, type Element } from "../tree/element.js";
import { needHeap } from "../util/heap.js";
import { atOnce, type Steps } from "../util/steps.js";
import { Compilation } from "./compilation.js";
import { compileFeatures } from "./features.js";
import { listRoutes } from "./routing/stored-routes.js";

export interface Compiled {
  /** Fit to run only if the compilation has no errors. */
  readonly plan: Plan;
  readonly compilation: Compilation;
}

type Filters = readonly RoutingFilter[];

/** Files come first, then what compares them, and then files that only a check reads. */
const MOST_REHEARSALS = 3;

/** Features compile in one step. So a rehearsal finds their long work, which is done in steps and then found cached. */
function* run(configuration: Element, blobs: Blobs, filters: Filters, isChecked: boolean): Steps<Compiled> {
  const results: unknown[] = [yield* listRoutes(childOf(configuration, "routes"))];
  for (let rehearsals = 0; ; rehearsals++) {
    const compilation = new Compilation(configuration, blobs, filters, isChecked);
    if (rehearsals < MOST_REHEARSALS) compilation.postponeWork();
    compilation.hold(results);
    const { plan, checks } = compileFeatures(compilation);
    if (isChecked && compilation.isComplete) {
      needHeap(plan.routing.routes.length * 100);
      for (const check of checks) {
        yield;
        const steps = check(plan, compilation);
        if (steps) yield* steps;
      }
    }
    const work = compilation.takePostponed();
    if (work.length === 0) return { plan, compilation };
    for (const steps of work) results.push(yield* steps);
  }
}

/** Leaves out the checks that building a plan does not need. For configurations that have passed them. */
export const buildInSteps = (configuration: Element, blobs: Blobs, filters: Filters): Steps<Compiled> =>
  run(configuration, blobs, filters, false);

export const compileInSteps = (configuration: Element, blobs: Blobs, filters: Filters): Steps<Compiled> =>
  run(configuration, blobs, filters, true);

export const build = (configuration: Element, blobs: Blobs, filters: Filters): Compiled =>
  atOnce(buildInSteps(configuration, blobs, filters));

export const compile = (configuration: Element, blobs: Blobs, filters: Filters): Compiled =>
  atOnce(compileInSteps(configuration, blobs, filters));
