import type { Route } from "../../schemas/route.js";
import { inSlices } from "../util/async.js";
import { needHeap } from "../util/heap.js";
import { own, textOf } from "../util/json.js";
import { byName, memoize, obtain } from "../util/maps.js";
import { compileMatch, compileRemap, type Match, type Remap } from "./numbers.js";
import type { RoutingNap, RoutingPlan } from "./types.js";

export interface CompiledRoute {
  readonly route: Route;
  readonly called: Match;
  readonly calling: Match;
  readonly remapCalled: Remap;
  readonly remapCalling: Remap;
}

/** An activation compiles only the routes that it changed. */
export const compileRoute = memoize((route: Route): CompiledRoute => ({
  route,
  called: compileMatch(route.called),
  calling: compileMatch(route.calling),
  remapCalled: compileRemap(route.remapped_called),
  remapCalling: compileRemap(route.remapped_calling),
}));

/** The heap that a route takes if its patterns are its own, and have many prefixes. */
const ROUTE_BYTES = 8192;

/** Positions in the table, by text. */
class Postings extends Map<string, number[]> {
  add(key: string, position: number): void {
    const positions = this.get(key);
    if (positions) positions.push(position);
    else this.set(key, [position]);
  }

  collect(key: string, into: number[]): void {
    for (const position of this.get(key) ?? []) into.push(position);
  }
}

class NumberIndex {
  private readonly exact = new Postings();
  private readonly prefixed = new Postings();
  private readonly lengths = new Set<number>();

  /** False if the match says nothing of how a number starts. */
  add(match: Match, position: number): boolean {
    if (match.exact !== undefined) this.exact.add(match.exact, position);
    else if (match.prefixes.includes("")) return false;
    for (const prefix of match.prefixes) {
      this.prefixed.add(prefix, position);
      this.lengths.add(prefix.length);
    }
    return true;
  }

  collect(number: string, into: number[]): void {
    this.exact.collect(number, into);
    for (const length of this.lengths)
      if (length <= number.length) this.prefixed.collect(number.slice(0, length), into);
  }
}

/** The routes of one incoming NAP and label, each filed under the most telling of its numbers. */
class RouteIndex {
  readonly called = new NumberIndex();
  readonly calling = new NumberIndex();
  readonly others: number[] = [];
}

/** A plan's routes, indexed so that a call looks at those that might match and no others. */
export class RouteTable {
  readonly routes: CompiledRoute[] = [];
  readonly naps: ReadonlyMap<string, RoutingNap>;
  /** By incoming NAP and then label, either of which may be "". */
  private readonly routeIndexes = new Map<string, Map<string, RouteIndex>>();

  /** A table with no routes yet. */
  constructor(readonly plan: RoutingPlan) {
    this.naps = byName(plan.naps);
  }

  static async build(plan: RoutingPlan): Promise<RouteTable> {
    const table = new RouteTable(plan);
    await inSlices(plan.routes, (route) => {
      needHeap(ROUTE_BYTES);
      table.add(route);
    });
    return table;
  }

  /** A superset of the routes that match, in the table's order. */
  candidates(nap: string, label: string, called: string, calling: string): CompiledRoute[] {
    const positions: number[] = [];
    for (const from of nap === "" ? [""] : [nap, ""]) {
      for (const routeset of label === "" ? [""] : [label, ""]) {
        const routeIndex = this.routeIndexes.get(from)?.get(routeset);
        if (!routeIndex) continue;
        routeIndex.called.collect(called, positions);
        routeIndex.calling.collect(calling, positions);
        for (const position of routeIndex.others) positions.push(position);
      }
    }
    const found: CompiledRoute[] = [];
    for (const position of positions.length > 1 ? positions.sort((a, b) => a - b) : positions) {
      const route = this.routes[position];
      if (route) found.push(route);
    }
    return found;
  }

  /** A route's value in a column, or else the column's default. */
  column(route: Route, name: string): string {
    return textOf(own(route.custom_attributes, name)) || (own(this.plan.routeDefaults, name) ?? "");
  }

  napColumn(nap: string, name: string): string {
    return own(this.naps.get(nap)?.columns, name) ?? "";
  }

  /** The route's value, or else its outgoing NAP's. */
  inherited(route: Route, name: string): string {
    return this.column(route, name) || this.napColumn(route.remapped_nap, name);
  }

  add(route: Route): void {
    const compiled = compileRoute(route);
    const position = this.routes.push(compiled) - 1;
    const labels = obtain(this.routeIndexes, compiled.route.nap, () => new Map<string, RouteIndex>());
    const routeIndex = obtain(labels, compiled.route.routeset_name, () => new RouteIndex());
    if (!routeIndex.called.add(compiled.called, position) && !routeIndex.calling.add(compiled.calling, position))
      routeIndex.others.push(position);
  }
}
