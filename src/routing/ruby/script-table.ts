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
import { routeOf, unzip } from "./flat-routes.js";

type Pairs = readonly (readonly [call: string, route: string])[];

const pairsOf = (value: Json | undefined): Pairs =>
  listOf(value).map((pair) => [textOf(listOf(pair)[0]), textOf(listOf(pair)[1])]);

const hostOf = (field: string | undefined, { call }: Routing) => {
  if (field === "called") return textOf(call.called_host);
  return field === "calling" ? textOf(call.calling_host) : "";
};

/** Few calls get past their first attempts. */
const MOST_ROUTES_REMAPPED_AHEAD = 10;

const HOST_FIELDS = ["called_host", "calling_host"];

interface Rules {
  readonly fields: Pairs;
  readonly remaps: Pairs;
  readonly orderBy: string;
}

/** A route as the script has it. Few ever match a call, so only what the index needs is read at once. */
class Entry {
  readonly wanted: readonly string[];
  readonly matches: readonly Match[];
  readonly label: string;
  readonly order: string;
  /** The rules of its field remaps. */
  readonly remaps: readonly string[];
  private read: Route | undefined;

  constructor(
    readonly position: number,
    private readonly keys: readonly Json[],
    private readonly values: readonly Json[],
    rules: Rules,
  ) {
    const valueOf = (field: string) => textOf(values[keys.lastIndexOf(field)]);
    this.wanted = rules.fields.map(([, field]) => valueOf(field));
    this.remaps = rules.remaps.map(([, field]) => valueOf(field));
    this.label = valueOf("routeset_name");
    this.order = valueOf(rules.orderBy);
    for (const text of this.remaps) this.compile(text, compileRemap);
    this.matches = this.wanted.map((text) => this.compile(text, compileMatch));
  }

  get route(): Route {
    return (this.read ??= routeOf(unzip([this.keys, this.values])));
  }

  private compile<T>(text: string, how: (text: string) => T): T {
    try {
      return how(text);
    } catch (error) {
      throw new Error(`${quote(text)} in the route ${quote(this.route.name)} ${messageOf(error)}`);
    }
  }
}

export class ScriptTable {
  private readonly entries = new Map<Route, Entry>();
  private readonly index: RouteTable;
  private readonly rules: Rules;
  /** The call parameters that the result of `match` depends on. */
  read: readonly string[];

  constructor(plan: RoutingPlan, { read, fields, remaps, order_by }: JsonObject) {
    this.index = new RouteTable(plan);
    this.read = listOf(read).map(textOf);
    this.rules = { fields: pairsOf(fields), remaps: pairsOf(remaps), orderBy: textOf(order_by) };
  }

  /** The call parameters that its routes are matched by. */
  get matched(): string[] {
    return this.rules.fields.map(([field]) => field);
  }

  /**
   * Takes routes as their keys and their values. One without keys has those of the route before.
   * Returns whether a rule names a host, which makes the hosts of a call count.
   */
  add(routes: readonly Json[]): boolean {
    let keys: readonly Json[] = [];
    let namesHosts = false;
    for (const [given, values] of routes.map(listOf)) {
      if (given !== null) keys = listOf(given);
      const entry = new Entry(this.entries.size, keys, listOf(values), this.rules);
      namesHosts ||= [...entry.wanted, ...entry.remaps].some((text) => text.includes("@"));
      this.file(entry);
    }
    if (namesHosts) this.read = [...new Set([...this.read, ...HOST_FIELDS])];
    return namesHosts;
  }

  /** Spares the first call the work of indexing. */
  finish(): void {
    this.index.indexAdded();
  }

  /**
   * Position, tier and weight of each route that matches, in order; and rule, number and result of the remaps that
   * they will need. `others` follow the table's last position.
   */
  match(routing: Routing, others: readonly Json[]): Json {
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
    const added = others
      .map(listOf)
      .map(([keys, given], at) => new Entry(this.entries.size + at, listOf(keys), listOf(given), this.rules));
    const candidates = [...indexed, ...added]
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

  /** The index files a route by what it asks of the call, whichever of its own fields says so. */
  private file(entry: Entry): void {
    const wanted = (field: string) => entry.wanted[this.rules.fields.findIndex(([call]) => call === field)] ?? "";
    const key = {
      ...BLANK_ROUTE,
      called: wanted("called"),
      calling: wanted("calling"),
      nap: /^(\/|plan:)/.test(wanted("nap")) ? "" : wanted("nap"),
      routeset_name: entry.label,
    };
    this.entries.set(key, entry);
    this.index.add(key);
  }
}
