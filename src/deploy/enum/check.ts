import { isIP } from "node:net";
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { usageOf } from "../../routing/route-usage.js";
import { dnsGroupFor } from "../../runtime/plan-look-ups.js";
import type { Plan } from "../../runtime/plan.js";
import { splitHostPort } from "../../util/addresses.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY, placeOfFilter } from "../gateway-element.js";

export function* checkEnum(plan: Plan, compilation: Compilation): Steps {
  for (const { name, servers } of plan.lookUps.dnsGroups) {
    const path = ["dns_groups", name, "servers"];
    if (servers.length === 0) compilation.error(path, "it needs a server");
    for (const server of servers.filter((each) => isIP(splitHostPort(each).host) === 0))
      compilation.error(path, `${quote(server)} has to be an address, not a name`);
  }
  const { settings, ruby, routes, digitMaps } = plan.routing;
  const { dns_group: group, dns_query: resolves, add_dynamic_routes: addsRoutes } = settings.enum;
  const at = (key: string) => [...GATEWAY, "enum", key];
  const place = placeOfFilter(plan, "enum_called_remap");
  const groups = plan.lookUps.dnsGroups.map(({ name }) => name);
  if (place >= 0 && dnsGroupFor(settings, groups) === "")
    compilation.warn(at("dns_group"), "enum_called_remap has no enum.dns_group, so every look-up times out");
  if (place < 0 && group !== "" && !ruby)
    compilation.warn(at("dns_group"), "enum.dns_group has no effect without the filter enum_called_remap");
  if (addsRoutes && !resolves)
    compilation.error(at("add_dynamic_routes"), "enum.add_dynamic_routes needs enum.dns_query");
  if (addsRoutes && !(yield* usageOf(routes)).remapped_nap.has(REGISTERED_USERS))
    compilation.warn(at("add_dynamic_routes"), `enum.add_dynamic_routes needs a route to "${REGISTERED_USERS}"`);
  const labelling = placeOfFilter(plan, "label_routing");
  for (const filter of ["enum_called_remap", "ported_number_routing", "http_routing"]) {
    if (digitMaps.length > 0 && labelling >= 0 && labelling < placeOfFilter(plan, filter))
      compilation.warn(
        [...GATEWAY, "filters"],
        `label_routing runs before ${filter}, so digit maps do not see the number that it gives`,
      );
  }
}
