/** The route column `application`. */
import { IDENTIFIER, IDENTIFIER_RULE } from "../../../schemas/live-calls.js";
import { FEATURES } from "../../media/features.js";
import { eachRouteWith } from "../../routing/route-usage.js";
import { FORK_GROUP } from "../../routing/fork-groups.js";
import type { Columns } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf } from "../../tree/element.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

/** An application plays and collects for itself. */
const REPLACED = FEATURES.filter((name) => name !== "record_legs");

function* faultsOf(columns: Columns, { routing, portRanges }: Plan): Generator<string> {
  const { application = "" } = columns;
  const { engine } = routing.settings.media;
  if (!IDENTIFIER.test(application)) yield `application ${quote(application)} ${IDENTIFIER_RULE}`;
  if (engine !== "embedded") yield `the engine ${engine} cannot do application; use the embedded engine`;
  else if (portRanges.length === 0) yield "application needs at least one of host_port_ranges";
  for (const name of REPLACED)
    if (columns[name]) yield `${name} does nothing beside application, which takes the call as it comes`;
  if (routing.settings.route_forking && columns[FORK_GROUP])
    yield `${FORK_GROUP} does nothing beside application, which rings together with no other route`;
}

export function* checkApplications(plan: Plan, compilation: Compilation): Steps {
  const { routes, routeDefaults, settings, ruby } = plan.routing;
  const setting = [...GATEWAY, "route_applications"];
  const isUsed = Boolean(routeDefaults.application) || routes.some((route) => route.custom_attributes.application);
  if (!settings.route_applications) {
    if (isUsed) compilation.warn(setting, "The column application hands over no call without route_applications");
    return;
  }
  // A script or a filter may set the bridge parameter.
  if (!isUsed && !ruby && settings.filters.length === 0)
    compilation.warn(setting, "route_applications has no effect, since no route has an application");
  const stored = childOf(compilation.configuration, "routes").size;
  for (const message of routeDefaults.application ? faultsOf(routeDefaults, plan) : [])
    compilation.error(["route_columns", "application", "default"], message);
  yield* eachRouteWith(routes, ["application"], ({ name, remapped_nap: nap, custom_attributes: columns }, index) => {
    if (!columns.application) return;
    for (const message of faultsOf(columns, plan)) {
      if (index < stored) compilation.error(["routes", name, "custom_attributes", "application"], message);
      else compilation.error(["naps", nap], `route ${quote(name)}: ${message}`);
    }
  });
}
