/** Which routes a number can take. The router itself is asked, so number rules, digit maps and scripts all count. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { isUsable, type Plan } from "../runtime/plan.js";
import type { Blobs } from "../tree/draft.js";
import type { Element } from "../tree/element.js";
import { assumedStatus, callOf, decideOffline } from "./simulate.js";
import type { Validator } from "./validator.js";

function forAnyCaller(plan: Plan): Plan {
  const routes = plan.routing.routes.map((route) => (route.calling === "" ? route : { ...route, calling: "" }));
  return { ...plan, routing: { ...plan.routing, routes } };
}

/** The names of all that a call from any NAP would try now. Throws 422 if the configuration cannot route at all. */
export function routesDialledBy(
  called: string,
  configuration: Element,
  blobs: Blobs,
  validator: Validator,
): Promise<ReadonlySet<string>> {
  const compiled = validator.build(configuration, blobs);
  const plan = forAnyCaller(compiled.plan);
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
