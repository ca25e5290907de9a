/** Least cost by columns: on routes with prefixes, or on the labels of digit maps. Neither knows a carrier's longest prefix. */
import type { Route } from "../../../schemas/route.js";
import { compileRoute } from "../../routing/compiled-route.js";
import { entryAt, longestEntry, type PrefixTable } from "../../routing/prefix-table.js";
import { blocksOf, joined, perBlock } from "../../routing/route-blocks.js";
import { RouteTable } from "../../routing/route-table.js";
import { columnCost } from "../../routing/scripts.js";
import type { RoutingPlan } from "../../routing/types.js";
import { obtain } from "../../util/maps.js";
import { eachInSteps, isStepOver, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { LastResults } from "../last-results.js";
import { digitMapOf } from "../routing/compile.js";

const ADVICE = "Give each carrier a rate deck (rates.cost of its NAP), which is matched by its own longest prefix";
/** Of larger digit maps, rows are sampled evenly. */
const MOST_ROWS_COMPARED = 200_000;
const MONDAY_NOON = 12 * 60;

const costOf = (route: Route, table: RouteTable) => columnCost(route, () => MONDAY_NOON, table);

const overlaps = (a: string, b: string) => a === "" || b === "" || a === b;
const MOST_RIVALS = 20;

/** Whether `wider` would rank the calls that `route` has this prefix for, and at a lower cost. */
function undercuts(wider: Route, route: Route, prefix: string, table: RouteTable): boolean {
  const isRival = overlaps(wider.nap, route.nap) && overlaps(wider.routeset_name, route.routeset_name);
  if (!isRival || !overlaps(wider.calling, route.calling)) return false;
  const cost = costOf(route, table);
  if (cost === Infinity || costOf(wider, table) >= cost) return false;
  const { called } = compileRoute(wider);
  return [0, 4, 7, 8, 9, 10].some((more) => called.test(prefix + "5".repeat(more)));
}

/** Every route that matches is ranked, so a carrier's cheap 44 also prices the calls of its dear 447. */
function* undercutPrefix(routes: readonly Route[], table: RouteTable): Steps<string | undefined> {
  const byPrefix = new Map<string, Route[]>();
  const lengths = new Set<number>();
  for (const route of routes) {
    const { exact, prefixes } = compileRoute(route).called;
    for (const prefix of exact === undefined ? prefixes : []) {
      const rivals = obtain(byPrefix, prefix, () => []);
      if (rivals.length < MOST_RIVALS) rivals.push(route);
      lengths.add(prefix.length);
    }
    if (isStepOver()) yield;
  }
  const shortestFirst = [...lengths].sort((a, b) => a - b);
  const widerThan = (prefix: string) =>
    shortestFirst.flatMap((length) => (length < prefix.length && byPrefix.get(prefix.slice(0, length))) || []);
  for (const route of routes) {
    if (isStepOver()) yield;
    if (route.called === "") continue;
    const { exact, prefixes } = compileRoute(route).called;
    for (const prefix of exact === undefined ? prefixes : [exact]) {
      const wider = widerThan(prefix).find((each) => undercuts(each, route, prefix, table));
      if (wider)
        return `calls to ${prefix} on ${quote(route.remapped_nap)} are ranked at the cost of the cheaper route ${quote(wider.name)}, which also matches them, and not at that of ${quote(route.name)}`;
    }
  }
  return undefined;
}

/** The digit maps are merged, so another carrier's longer prefix takes the label away from this one's. */
function* takenLabel(
  own: PrefixTable,
  routes: readonly Route[],
  table: RouteTable,
  rows: number,
): Steps<string | undefined> {
  const costs = new Map<string, number>();
  yield* eachInSteps(routes, (route) => costs.set(route.routeset_name, costOf(route, table)));
  for (const other of table.plan.digitMaps) {
    if (other === own) continue;
    for (let index = 0; index < other.size; index += Math.ceil(other.size / rows)) {
      if (isStepOver()) yield;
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

function* firstPriced(routes: readonly Route[], table: RouteTable): Steps<string[]> {
  let previous: Route | undefined;
  for (const route of routes) {
    const isNew = route.custom_attributes !== previous?.custom_attributes;
    if (isNew && costOf(route, table) !== Infinity) return [route.name];
    previous = route;
    if (isStepOver()) yield;
  }
  return [];
}

function* faultsOf(routes: Route[], table: RouteTable, own: PrefixTable | undefined, rows: number): Steps<string[]> {
  const found = [yield* undercutPrefix(routes, table), own && (yield* takenLabel(own, routes, table, rows))];
  return found.flatMap((fault) => fault ?? []);
}

const routesByNapIn = perBlock((block) => {
  const byNap = new Map<string, Route[]>();
  for (const route of block) obtain(byNap, route.remapped_nap, () => []).push(route);
  return byNap;
});

/** By the first of a NAP's parts. */
const priced = new LastResults<string[]>();
const faults = new LastResults<string[]>();

export function* checkCostColumns(routing: RoutingPlan, compilation: Compilation): Steps {
  const { digitMaps, routeDefaults, settings } = routing;
  const table = new RouteTable(routing);
  const partsByNap = new Map<string, Route[][]>();
  for (const { block } of blocksOf(routing.routes))
    yield* eachInSteps(yield* routesByNapIn(block), ([nap, part]) => obtain(partsByNap, nap, () => []).push(part));
  const rows = Math.ceil(MOST_ROWS_COMPARED / Math.max(1, partsByNap.size * digitMaps.length));
  for (const [nap, parts] of partsByNap) {
    const [owner = parts] = parts;
    // With the routes themselves, this is all that a cost follows from.
    const inputs = [JSON.stringify([routeDefaults, table.naps.get(nap)?.columns, settings]), ...parts];
    if (routing.decks?.get(nap)?.cost) {
      for (const name of yield* priced.of(owner, inputs, () => firstPriced(joined(parts), table))) {
        const message = `its deck ranks its routes, so the cost columns of ${quote(name)} have no effect`;
        compilation.warn(["naps", nap, "rates", "cost"], message);
      }
      continue;
    }
    const own = digitMaps.length > 1 ? digitMapOf(compilation, table.napColumn(nap, "routesets_digitmap")) : undefined;
    const find = () => faultsOf(joined(parts), table, own, rows);
    for (const fault of yield* faults.of(owner, [...inputs, rows, own, ...digitMaps], find))
      compilation.warn([...GATEWAY, "routing_script"], `${fault}. ${ADVICE}`);
  }
}
