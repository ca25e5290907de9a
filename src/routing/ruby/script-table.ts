/** The routes that a script gave to `init`, indexed by the fields that it matches. */
import { BLANK_ROUTE, type Route } from "../../../schemas/route.js";
import { messageOf } from "../../util/failure.js";
import { listOf, own, textOf, type Json, type JsonObject } from "../../util/json.js";
import { LONGEST_NUMBER } from "../../util/regex.js";
import { quote } from "../../util/words.js";
import { candidateOf, MOST_ROUTES_EXPLAINED, ordered, sharesGroup } from "../engine.js";
import { numberOr, type Routing } from "../filter.js";
import { matchedNumber } from "../filters/portability.js";
import { compileMatch, compileRemap, type Match } from "../numbers.js";
import { RouteTable } from "../route-table.js";
import type { RoutingPlan } from "../types.js";
import { routeOf } from "./flat-routes.js";

type Pairs = readonly (readonly [call: string, route: string])[];

const pairsOf = (value: Json | undefined): Pairs =>
  listOf(value).map((pair) => [textOf(listOf(pair)[0]), textOf(listOf(pair)[1])]);

const hostOf = (field: string | undefined, { call }: Routing) => {
  if (field === "called") return textOf(call.called_host);
  return field === "calling" ? textOf(call.calling_host) : "";
};

/** Few calls get past their first attempts. */
const MOST_ROUTES_REMAPPED_AHEAD = 10;

interface Entry {
  readonly position: number;
  readonly route: Route;
  readonly wanted: readonly string[];
  readonly matches: readonly Match[];
  readonly order: string;
  /** The rules of its field remaps. */
  readonly remaps: readonly string[];
}

export class ScriptTable {
  private readonly entries = new Map<Route, Entry>();
  private readonly index: RouteTable;
  private readonly rules: { fields: Pairs; remaps: Pairs; orderBy: string };
  /** The call parameters that the result of `match` depends on. */
  readonly read: readonly string[];

  constructor(plan: RoutingPlan, { read, fields, remaps, order_by }: JsonObject) {
    this.index = new RouteTable(plan);
    this.read = listOf(read).map(textOf);
    this.rules = { fields: pairsOf(fields), remaps: pairsOf(remaps), orderBy: textOf(order_by) };
  }

  /** The call parameters that its routes are matched by. */
  get matched(): string[] {
    return this.rules.fields.map(([field]) => field);
  }

  add(flat: JsonObject): void {
    const entry = this.entryOf(flat, this.entries.size);
    const wanted = (field: string) => entry.wanted[this.rules.fields.findIndex(([call]) => call === field)] ?? "";
    // The index files a route by what it asks of the call, whichever of its own fields says so.
    const key = {
      ...BLANK_ROUTE,
      called: wanted("called"),
      calling: wanted("calling"),
      nap: /^(\/|plan:)/.test(wanted("nap")) ? "" : wanted("nap"),
      routeset_name: entry.route.routeset_name,
    };
    this.entries.set(key, entry);
    this.index.add(key);
  }

  /** Spares the first call the work of indexing. */
  finish(): void {
    this.index.indexAdded();
  }

  /**
   * Position, tier and weight of each route that matches, in order; and rule, number and result of the remaps that
   * they will need. `others` follow the table's last position.
   */
  match(routing: Routing, others: readonly JsonObject[]): Json {
    const { call, label, table, request } = routing;
    const isExplained = request.isThorough === true && this.entries.size <= MOST_ROUTES_EXPLAINED;
    const called = matchedNumber(call);
    const indexed = isExplained
      ? [...this.entries.values()]
      : this.index
          .candidates(call.nap, label, called, call.calling)
          .flatMap(({ route }) => this.entries.get(route) ?? []);
    const values = this.rules.fields.map(([field]) =>
      (field === "called" ? called : textOf(own(call, field))).slice(0, LONGEST_NUMBER),
    );
    const matched = new Map<Route, Entry>();
    const candidates = [...indexed, ...others.map((flat, at) => this.entryOf(flat, this.entries.size + at))]
      .filter((entry) => {
        const objection = this.mismatch(entry, values, routing);
        if (objection && isExplained) routing.note(`Route "${entry.route.name}" does not match: its ${objection}`);
        return !objection;
      })
      .map((entry) => {
        const { route, order } = entry;
        matched.set(route, entry);
        const candidate = candidateOf(route, table);
        if (this.rules.orderBy !== "") candidate.rank.unshift(numberOr(order, Infinity));
        return candidate;
      });
    const drawn = ordered(candidates, request.random);
    const remaps = drawn.slice(0, MOST_ROUTES_REMAPPED_AHEAD).flatMap(({ route }) =>
      this.rules.remaps.flatMap(([field], at) => {
        const rule = matched.get(route)?.remaps[at];
        const number = textOf(own(call, field));
        return rule?.startsWith("/")
          ? [[rule, number, compileRemap(rule)(number.slice(0, LONGEST_NUMBER), hostOf(field, routing))]]
          : [];
      }),
    );
    return [drawn.map(({ route, tier, weight }) => [matched.get(route)?.position ?? 0, tier, weight]), remaps];
  }

  private mismatch({ route, matches, wanted }: Entry, values: string[], routing: Routing): string | undefined {
    const at = matches.findIndex(
      (match, index) => !match.test(values[index] ?? "", hostOf(this.rules.fields[index]?.[0], routing)),
    );
    if (at >= 0) return `${this.rules.fields[at]?.[1]} is "${wanted[at]}"`;
    if (route.routeset_name !== "" && route.routeset_name !== routing.label)
      return `routeset_name is "${route.routeset_name}"`;
    if (sharesGroup(route, routing.call.nap, routing.table)) return undefined;
    return `route_group is "${route.custom_attributes.route_group}"`;
  }

  private entryOf(flat: JsonObject, position: number): Entry {
    const route = routeOf(flat);
    const wanted = this.rules.fields.map(([, field]) => textOf(own(flat, field)));
    const remaps = this.rules.remaps.map(([, field]) => textOf(own(flat, field)));
    const compile = <T>(text: string, how: (text: string) => T) => {
      try {
        return how(text);
      } catch (error) {
        throw new Error(`${quote(text)} in the route ${quote(route.name)} ${messageOf(error)}`);
      }
    };
    for (const text of remaps) compile(text, compileRemap);
    const matches = wanted.map((text) => compile(text, compileMatch));
    return { position, route, wanted, matches, remaps, order: textOf(own(flat, this.rules.orderBy)) };
  }
}
