/** Least cost by columns: on routes with prefixes, or on the labels of digit maps. Neither knows a carrier's longest prefix. */
import type { Route } from "../../../schemas/route.js";
import { entryAt, longestEntry, type PrefixTable } from "../../routing/prefix-table.js";
import { compileRoute, RouteTable } from "../../routing/route-table.js";
import { columnCost } from "../../routing/scripts.js";
import type { RoutingPlan } from "../../routing/types.js";
import { obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { digitMapOf } from "../routing/compile.js";

const ADVICE = "Give each carrier a rate deck (rates.cost of its NAP), which is matched by its own longest prefix";
/** Of larger digit maps, rows are sampled evenly. */
const MOST_ROWS_COMPARED = 200_000;
const MONDAY_NOON = 12 * 60;

const costOf = (route: Route, table: RouteTable) => columnCost(route, () => MONDAY_NOON, table);

/** Every route that matches is ranked, so a carrier's cheap 44 also prices the calls of its dear 447. */
function undercutPrefix(routes: readonly Route[], table: RouteTable): string | undefined {
  const byPrefix = new Map<string, Route[]>();
  const prefixed = routes.map((route) => {
    const { exact, prefixes } = compileRoute(route).called;
    if (exact === undefined) for (const prefix of prefixes) obtain(byPrefix, prefix, () => []).push(route);
    return { route, prefixes: exact === undefined ? prefixes : [exact] };
  });
  const overlaps = (a: string, b: string) => a === "" || b === "" || a === b;
  for (const { route, prefixes } of prefixed)
    for (const prefix of prefixes)
      for (let length = 0; length < prefix.length; length++)
        for (const wider of byPrefix.get(prefix.slice(0, length))?.slice(0, 20) ?? []) {
          const isRival = overlaps(wider.nap, route.nap) && overlaps(wider.routeset_name, route.routeset_name);
          if (!isRival || !overlaps(wider.calling, route.calling)) continue;
          const cost = costOf(route, table);
          if (cost === Infinity || costOf(wider, table) >= cost) continue;
          const { called } = compileRoute(wider);
          if (![0, 4, 7, 8, 9, 10].some((more) => called.test(prefix + "5".repeat(more)))) continue;
          return `calls to ${prefix} on ${quote(route.remapped_nap)} are ranked at the cost of the cheaper route ${quote(wider.name)}, which also matches them, and not at that of ${quote(route.name)}`;
        }
  return undefined;
}

/** The digit maps are merged, so another carrier's longer prefix takes the label away from this one's. */
function takenLabel(own: PrefixTable, routes: readonly Route[], table: RouteTable, rows: number): string | undefined {
  const costs = new Map(routes.map((route) => [route.routeset_name, costOf(route, table)]));
  for (const other of table.plan.digitMaps) {
    if (other === own) continue;
    for (let index = 0; index < other.size; index += Math.ceil(other.size / rows)) {
      const { called, calling, value: label } = entryAt(other, index);
      const meant = longestEntry([own], called, calling);
      const cost = costs.get(meant?.value ?? label);
      if (!meant || cost === undefined || cost === Infinity || cost === costs.get(label)) continue;
      const effect = costs.has(label) ? "is ranked at another cost" : "is left out";
      return `calls to ${called} get the label ${quote(label)} from another digit map, so ${quote(routes[0]?.remapped_nap ?? "")} ${effect}, although its own map has ${meant.called}`;
    }
  }
  return undefined;
}

export function checkCostColumns(routing: RoutingPlan, compilation: Compilation): void {
  const table = new RouteTable(routing);
  const byNap = new Map<string, Route[]>();
  for (const route of routing.routes) obtain(byNap, route.remapped_nap, () => []).push(route);
  const rows = Math.ceil(MOST_ROWS_COMPARED / Math.max(1, byNap.size * routing.digitMaps.length));
  for (const [nap, routes] of byNap) {
    const deck = routing.decks?.get(nap)?.cost;
    if (deck) {
      const priced = routes.find((route) => costOf(route, table) !== Infinity);
      const message = `its deck ranks its routes, so the cost columns of ${quote(priced?.name ?? "")} have no effect`;
      if (priced) compilation.warn(["naps", nap, "rates", "cost"], message);
      continue;
    }
    const own = routing.digitMaps.length > 1 && digitMapOf(compilation, table.napColumn(nap, "routesets_digitmap"));
    for (const fault of [undercutPrefix(routes, table), own && takenLabel(own, routes, table, rows)])
      if (fault) compilation.warn([...GATEWAY, "routing_script"], `${fault}. ${ADVICE}`);
  }
}
