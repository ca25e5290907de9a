/** Settings that need a script or filter to take effect, and scripts and filters that need settings. */
import { bandOf, overlapOf } from "../../routing/cost-bands.js";
import { findFilter } from "../../routing/find-filter.js";
import { usageOf } from "../../routing/route-usage.js";
import type { RoutingPlan } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf } from "../../tree/element.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { ldapLabels } from "../ldap/check.js";
import { checkLabels } from "./check-labels.js";
import { checkRoutes } from "./check-routes.js";

/** Columns, and the scripts or filters that act on them. */
const READERS: [RegExp, string[]][] = [
  [/^forward_sip_(domain|parameters)$/, ["forward_sip_domain"]],
  [/^black_white_list$/, ["black_white_listing"]],
  [/^routesets_(digitmap|definition)$/, ["label_routing"]],
  [/^remapped_call(ed|ing)_n(oa|pi)$/, ["noa_npi_remap"]],
  [/^(cost_\d\d?_\d\d?|minute_cost|connection_cost)$/, ["least_cost_routing"]],
  [/^percent_target$/, ["percentage_routing"]],
  [/^asr_(type|threshhold|threshhold_type)$/, ["asr_routing"]],
  [/^prio$/, ["nap_priority_routing", "route_priority_routing"]],
];

function* columnsInUse({ routes, routeDefaults, naps, settings }: RoutingPlan): Steps<Set<string>> {
  const ofNaps = naps.flatMap((nap) => Object.keys(nap.columns));
  const used = new Set([...Object.keys(routeDefaults), ...ofNaps, ...(yield* usageOf(routes)).columns]);
  return settings.black_white_list === "" ? used : used.add("black_white_list");
}

function checkAsrPeriods({ naps }: RoutingPlan, compilation: Compilation): void {
  for (const { name, columns } of naps)
    for (const column of ["asr_type", "asr_threshhold_type"]) {
      const period = columns[column] ?? "global";
      if (/^(global|last_24h|current_hour|last_hour)$/.test(period)) continue;
      const message = `${column} ${quote(period)} must be global, last_24h, current_hour or last_hour`;
      compilation.error(["nap_columns_values", name, column], message);
    }
}

function checkHourlyBands(columns: Iterable<string>, compilation: Compilation): void {
  const bands = [...columns].flatMap((column) => bandOf(column) ?? []).filter((band) => band.isHourly);
  for (const [index, band] of bands.entries()) {
    const { column } = band;
    if (!band.isValid)
      compilation.error([...GATEWAY, "routing_script"], `the column ${column} names an hour that no day has`);
    const other = bands.slice(0, index).find((earlier) => overlapOf(band, earlier) !== undefined);
    if (other)
      compilation.warn(
        [...GATEWAY, "routing_script"],
        `the hours of ${column} and ${other.column} overlap; give a route only one of them`,
      );
  }
}

function* checkScriptAndFilters({ routing }: Plan, compilation: Compilation): Steps {
  const { settings } = routing;
  if (childOf(compilation.configuration, "gateways").size === 0)
    compilation.warn(["gateways"], 'there is no element "gateway", so its defaults apply');
  const filters = settings.filters.flatMap(
    (name) => compilation.attempt([...GATEWAY, "filters"], () => findFilter(name, compilation.filters))?.name ?? [],
  );
  if (new Set(filters).size < filters.length) compilation.error([...GATEWAY, "filters"], "a filter is listed twice");
  if (filters.includes("http_routing") && settings.http_routing.url === "") {
    compilation.error([...GATEWAY, "http_routing", "url"], "the filter http_routing needs http_routing.url");
  }
  const ofLdap = filters.includes("ldap_routing") ? ldapLabels(settings.ldap) : [];
  if (filters.includes("label_routing")) yield* checkLabels(routing, ofLdap, compilation);
  for (const name of Object.keys(routing.ruby?.scripts ?? {}))
    if (/^base_routing(\.rb)?$/.test(name))
      compilation.warn(["routing_scripts", name], "it is not loaded: scripts always get Trunkline's own base_routing");
  // A Ruby script brings its own filters, and may read any column.
  if (routing.ruby) return;
  if (childOf(compilation.configuration, "routing_scripts").size > 0) {
    compilation.warn(
      [...GATEWAY, "routing_script"],
      `no stored script runs, since routing_script is ${settings.routing_script}`,
    );
  }
  if (settings.http_routing.url !== "" && !filters.includes("http_routing")) {
    compilation.warn([...GATEWAY, "http_routing"], "http_routing.url has no effect without the filter http_routing");
  }
  const running = [settings.routing_script.replace(/\.rb$/, ""), ...filters];
  const columns = yield* columnsInUse(routing);
  for (const column of columns) {
    const readers = READERS.find(([pattern]) => pattern.test(column))?.[1];
    if (readers && !readers.some((reader) => running.includes(reader))) {
      compilation.warn([...GATEWAY, "filters"], `${column} has no effect without ${readers.join(" or ")}`);
    }
    if (column.endsWith("_npi"))
      compilation.warn(
        [...GATEWAY, "filters"],
        `${column} reaches scripts and records only: SIP has no numbering plan`,
      );
  }
  if (running.includes("asr_routing")) checkAsrPeriods(routing, compilation);
  if (running.includes("least_cost_routing")) checkHourlyBands(columns, compilation);
}

export function* checkRouting(plan: Plan, compilation: Compilation): Steps {
  yield* checkRoutes(plan, compilation);
  yield* checkScriptAndFilters(plan, compilation);
}
