/** Settings of forking that would ring other phones than their author meant. */
import { FORK_GROUP, forkGroupIn, notAForkGroup } from "../../routing/fork-groups.js";
import { eachRouteWith, usageOf } from "../../routing/route-usage.js";
import type { RoutingPlan } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { own } from "../../util/json.js";
import type { Steps } from "../../util/steps.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { sourceOf } from "../routing/definitions.js";

function* checkGroups({ routes, routeDefaults, naps, settings, ruby }: RoutingPlan, compilation: Compilation): Steps {
  const setting = [...GATEWAY, "route_forking"];
  const fallback = own(routeDefaults, FORK_GROUP) ?? "";
  const isUsed = (yield* usageOf(routes)).columns.has(FORK_GROUP) || fallback !== "";
  if (!settings.route_forking) {
    if (isUsed) compilation.warn(setting, `${FORK_GROUP} rings no routes together without route_forking`);
    return;
  }
  // A script may give any route a group.
  if (!isUsed && !ruby) compilation.warn(setting, `route_forking has no effect, since no route has a ${FORK_GROUP}`);
  if (fallback !== "" && forkGroupIn(fallback) === undefined)
    compilation.error(["route_columns", FORK_GROUP, "default"], notAForkGroup(fallback));
  yield* eachRouteWith(routes, [FORK_GROUP], (route, position) => {
    const text = route.custom_attributes[FORK_GROUP];
    if (!text || forkGroupIn(text) !== undefined) return;
    const source = sourceOf(position, compilation);
    if (source) compilation.error(source.path, `row ${source.row}: ${notAForkGroup(text)}`);
    else compilation.error(["routes", route.name, "custom_attributes", FORK_GROUP], notAForkGroup(text));
  });
  for (const { name, columns } of ruby ? [] : naps)
    if (own(columns, FORK_GROUP))
      compilation.warn(["nap_columns_values", name, FORK_GROUP], `${FORK_GROUP} acts on routes, and not on NAPs`);
}

function* checkProfiles({ profiles, domains, naps, routing }: Plan, compilation: Compilation): Steps {
  const usage = yield* usageOf(routing.routes);
  const phoneNaps = new Set(domains.flatMap(({ domain }) => domain.naps));
  const reachesPhones = (profile: string) =>
    routing.ruby !== undefined ||
    naps.some((nap) => phoneNaps.has(nap.name) && nap.default_profile === profile) ||
    usage.remapped_destination_leg_profile.has(profile);
  for (const { name, forking } of profiles) {
    if (forking === "off" || (phoneNaps.size > 0 && reachesPhones(name))) continue;
    const message = `forking has no effect, since no leg to a registered phone has this profile; routes ring together by ${FORK_GROUP}`;
    compilation.warn(["profiles", name, "forking"], message);
  }
}

export function* checkForking(plan: Plan, compilation: Compilation): Steps {
  yield* checkGroups(plan.routing, compilation);
  yield* checkProfiles(plan, compilation);
}
