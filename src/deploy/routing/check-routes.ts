import type { Route } from "../../../schemas/route.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf } from "../../tree/element.js";
import { byName, memoize } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";

/** Everything about a route but its name. */
const signatureOf = memoize((route: Route) => {
  let signature = "";
  for (const [key, value] of Object.entries(route))
    if (key !== "name" && typeof value === "string") signature += `${value}\n`;
  const columns = Object.entries(route.custom_attributes).filter(([, value]) => value !== "");
  return columns.length === 0 ? signature : signature + columns.sort().join("\n");
});

export function checkRoutes(plan: Plan, compilation: Compilation): void {
  const { routing, domains } = plan;
  const naps = byName(routing.naps);
  const seen = new Map<string, string>();
  for (const route of routing.routes.slice(0, childOf(compilation.configuration, "routes").size)) {
    const warn = (attribute: string, message: string) => compilation.warn(["routes", route.name, attribute], message);
    const target = route.remapped_nap;
    if (target === "" && !routing.ruby) warn("remapped_nap", "it has no outgoing NAP, so it carries no calls");
    if (target !== "" && target === route.nap)
      warn("remapped_nap", `it sends calls back to their own NAP, ${quote(target)}`);
    if (naps.get(target)?.isUsable === false) warn("remapped_nap", `${quote(target)} is disabled, or not a SIP NAP`);
    const twin = seen.get(signatureOf(route));
    if (twin !== undefined) warn("name", `it duplicates the route ${quote(twin)}`);
    else seen.set(signatureOf(route), route.name);
  }

  // A script may send calls anywhere, and a route for any NAP takes calls from all of them.
  if (routing.ruby) return;
  const used = new Set(
    domains.flatMap(({ domain, registrars }) => [...domain.naps, ...registrars.map((registrar) => registrar.nap)]),
  );
  for (const route of routing.routes)
    used.add(route.nap).add(route.remapped_nap === "" ? route.nap : route.remapped_nap);
  for (const { name, messaging } of plan.naps)
    for (const route of messaging.routes) used.add(name).add(route.remapped_nap);
  for (const nap of used.has("") ? [] : routing.naps) {
    if (nap.isUsable && !used.has(nap.name)) compilation.warn(["naps", nap.name], "no route uses it");
  }
}
