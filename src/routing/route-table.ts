import type { Route } from "../../schemas/route.js";
import { own, textOf } from "../util/json.js";
import { byName } from "../util/maps.js";
import { atOnce, inTurns } from "../util/steps.js";
import { compileRoute, type CompiledRoute } from "./compiled-route.js";
import { RouteIndex } from "./route-index.js";
import type { RoutingNap, RoutingPlan } from "./types.js";

/** A plan's routes, indexed so that a call looks at those that might match and no others. */
export class RouteTable {
  readonly naps: ReadonlyMap<string, RoutingNap>;
  private indexed: readonly Route[] = [];
  private index: RouteIndex | undefined;
  /** They are indexed when a call next comes. */
  private added: Route[] = [];
  private all: CompiledRoute[] | undefined;

  /** A table with no routes yet. */
  constructor(readonly plan: RoutingPlan) {
    this.naps = byName(plan.naps);
  }

  static async build(plan: RoutingPlan): Promise<RouteTable> {
    const table = new RouteTable(plan);
    await table.load();
    return table;
  }

  get size(): number {
    return this.indexed.length + this.added.length;
  }

  /** The first use compiles every route, which is slow in a large table. */
  get routes(): CompiledRoute[] {
    return (this.all ??= this.indexed.concat(this.added).map(compileRoute));
  }

  /** Takes the routes of its plan, in place of any that it had. */
  async load(): Promise<void> {
    this.index = await inTurns(RouteIndex.of(this.plan.routes));
    this.indexed = this.plan.routes;
    this.added = [];
    this.all = undefined;
  }

  /** A superset of the routes that match, in the table's order. */
  candidates(nap: string, label: string, called: string, calling: string): CompiledRoute[] {
    this.indexAdded();
    return this.index?.candidates(nap, label, called, calling) ?? [];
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
    this.added.push(route);
    this.all?.push(compiled);
  }

  /** Spares the next call that work. */
  indexAdded(): void {
    if (this.added.length === 0) return;
    this.indexed = this.indexed.concat(this.added);
    this.added = [];
    this.index = atOnce(RouteIndex.of(this.indexed));
  }
}
