import { REGISTERED_USERS, type Route } from "../../../schemas/route.js";
import { listOf, objectOf, switchOf, textOf, type JsonObject } from "../../util/json.js";
import type { Candidate, Routing, RoutingFilter, Verdict } from "../filter.js";
import { digitsOf, enumName, enumTargets, type EnumTarget } from "./naptr.js";
import { dropRoutingNumber, routeByRn } from "./portability.js";

/** The call parameters that send an attempt to one address. A dynamic route has each as the column remapped_NAME. */
const PROXY_KEYS = ["nap_proxy_ip", "nap_proxy_port", "nap_proxy_transport", "nap_proxy_host"];
const PORTABILITY_KEYS = ["ported_number", "ported_number_context", "routing_number", "npdi", "spid"];

function ask(routing: Routing): Verdict | undefined {
  const { domain, dns_query, add_dynamic_routes } = routing.table.plan.settings.enum;
  const { called } = routing.call;
  const digits = digitsOf(called);
  const fqdn = digits && enumName(digits, domain);
  const query = { fqdn, called, dns_query, add_dynamic_routes, ...objectOf(routing.params.enum_query) };
  if (query.fqdn) return { lookUp: { kind: "enum_query", query } };
  routing.note(`ENUM is not asked about "${called}", which is no telephone number`);
  return undefined;
}

function adopt({ uri, user, host, parameters }: EnumTarget, routing: Routing): undefined {
  const { call } = routing;
  routing.note(`ENUM turns "${call.called}" into ${uri}`);
  if (user !== "") call.called = user;
  if (host !== "") call.called_host = host;
  // What the caller said of portability gives way to the registry's word, even if that is nothing.
  call.ported_number = parameters.get("rn")?.replace(/[().-]/g, "");
  call.ported_number_context = parameters.get("rn-context");
  call.spid = parameters.get("spid");
  call.npdi = parameters.has("npdi") || undefined;
  delete call.routing_number;
  return routeByRn(routing);
}

/** A route to "Registered or DNS users" as one route for each address in `params.dns_query`, best first. */
export function dynamicRoutes(route: Route, params: JsonObject): Route[] {
  if (route.remapped_nap !== REGISTERED_USERS) return [];
  return listOf(objectOf(params.dns_query).responses_list)
    .map(objectOf)
    .map((found) => ({
      ...route,
      remapped_nap: textOf(found.nap),
      custom_attributes: {
        ...route.custom_attributes,
        remapped_nap_proxy_ip: textOf(found.nap_proxy_ip),
        remapped_nap_proxy_port: textOf(found.nap_proxy_port),
        remapped_nap_proxy_transport: textOf(found.transport),
        remapped_nap_proxy_host: textOf(found.host),
      },
    }));
}

/** Puts dynamic routes in the place of their templates, if add_dynamic_routes was asked for and DNS found any. */
export function withDynamicRoutes(candidates: Candidate[], { params, table }: Routing): Candidate[] {
  const isWanted =
    switchOf(objectOf(params.enum_query).add_dynamic_routes) ?? table.plan.settings.enum.add_dynamic_routes;
  if (!isWanted) return candidates;
  return candidates.flatMap((candidate) => {
    const routes = dynamicRoutes(candidate.route, params).filter(
      (route) => table.naps.get(route.remapped_nap)?.isUsable,
    );
    if (routes.length === 0) return candidate;
    return routes.map((route, index) => ({ ...candidate, route, rank: [...candidate.rank, index] }));
  });
}

/** Replaces the called number with what ENUM has for it. */
export const enumCalledRemap: RoutingFilter = {
  name: "enum_called_remap",
  before(routing) {
    const settings = routing.table.plan.settings.enum;
    // A redirection comes from a NAP that we chose to ask.
    const isTrusted = settings.trust_npdi || routing.params.contacts;
    // A number is looked up once on its way (RFC 4694 §5.1).
    if (isTrusted && switchOf(routing.call.npdi)) return routeByRn(routing);
    // Whatever ENUM says, the next carrier must not take the caller's word for ours.
    if (!isTrusted) for (const key of PORTABILITY_KEYS) if (key in routing.call) delete routing.call[key];
    const answer = routing.answer("enum_query");
    if (!answer) return ask(routing);
    const [target] = answer.result === "ok" ? enumTargets(answer.responses_list, routing.call.called) : [];
    if (target) return adopt(target, routing);
    const outcome = answer.result === "ok" ? "no record fits" : textOf(answer.result);
    const problem = answer.problem === undefined ? "" : ` (${textOf(answer.problem)})`;
    routing.note(`ENUM has no URI for "${routing.call.called}": ${outcome}${problem}`);
    if (answer.result === "ok" || answer.result === "nxdomain")
      return settings.on_not_found === "refuse" ? { refuse: "unallocated_number" } : undefined;
    return settings.on_failure === "refuse" ? { refuse: "temporary_failure" } : undefined;
  },
  after: withDynamicRoutes,
  afterRemap(attempt) {
    dropRoutingNumber(attempt);
    for (const key of PROXY_KEYS) {
      const value = attempt.route.custom_attributes[`remapped_${key}`];
      if (value) attempt.call[key] = value;
    }
  },
};
