/** Which routes a number can take. The router itself is asked, so number rules, digit maps and scripts all count. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Route } from "../../schemas/route.js";
import { isUsable, type Plan } from "../runtime/plan.js";
import type { Blobs } from "../tree/draft.js";
import type { Element } from "../tree/element.js";
import { inTurns, mapInSteps } from "../util/steps.js";
import { assumedStatus, callOf, decideOffline } from "./simulate.js";
import type { Validator } from "./validator.js";

async function forAnyCaller(plan: Plan): Promise<Plan> {
  const fromAnyone = (route: Route) => (route.calling === "" ? route : { ...route, calling: "" });
  const routes = await inTurns(mapInSteps(plan.routing.routes, fromAnyone));
  return { ...plan, routing: { ...plan.routing, routes } };
}

/** The names of all that a call from any NAP would try now. Throws 422 if the configuration cannot route at all. */
export async function routesDialledBy(
  called: string,
  configuration: Element,
  blobs: Blobs,
  validator: Validator,
): Promise<ReadonlySet<string>> {
  const compiled = await validator.buildInTurns(configuration, blobs);
  const plan = await forAnyCaller(compiled.plan);
  const sources = plan.naps.filter(isUsable).map(({ name }) => name);
  const request = { params: {}, time: Date.now(), naps: assumedStatus(plan), random: Math.random, isThorough: false };
  return validator.withRouter({ ...compiled, plan }, async (router) => {
    const names = new Set<string>();
    for (const nap of sources) {
      const { attempts } = await decideOffline(plan, router, { ...request, call: callOf({ nap, called }) });
      for (const { route } of attempts) names.add(route.name);
      await nextTurn();
    }
    return names;
  });
}
