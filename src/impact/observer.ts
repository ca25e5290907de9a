/** Everything that some plans can notice of a call's numbers. Calls that it cannot tell apart are routed alike. */
import type { Route } from "../../schemas/route.js";
import type { RateDeck } from "../rating/deck.js";
import { listNames } from "../routing/lists.js";
import { nonNumericEntries, valueAt, type PrefixTable } from "../routing/prefix-table.js";
import type { Plan } from "../runtime/plan.js";
import { own } from "../util/json.js";
import { memoize, obtain } from "../util/maps.js";
import { columnOf, incomingSteps, keyOf, napsOf, Remaps, type NumberName } from "./remaps.js";
import { alphabetOf, matchedPatterns, matchingAny, type Vocabulary } from "./sets/patterns.js";
import { Space, type Fact, type NumberSet, type State } from "./sets/states.js";
import { upTo } from "./sets/trie.js";
import { comparesCosts, mayRun } from "./side.js";
import { SEPARATORS, SOS_URN, Tables } from "./tables.js";

const unique = <T>(items: readonly T[]) => [...new Set(items)];

function groupBy<T>(items: Iterable<T>, keyOfItem: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) obtain(groups, keyOfItem(item), () => []).push(item);
  return groups;
}

export function digitMapsOf(plan: Plan): readonly PrefixTable[] {
  return mayRun([plan], "label_routing") ? plan.routing.digitMaps : [];
}

export function listsOf(plan: Plan, nap: string): PrefixTable[] {
  if (!mayRun([plan], "black_white_listing")) return [];
  return listNames(plan.routing, napsOf(plan).get(nap)).flatMap((name) => own(plan.routing.lists, name) ?? []);
}

function decksOf(plan: Plan, nap: string): RateDeck[] {
  const { decks } = plan.routing;
  if (!decks || !comparesCosts([plan])) return [];
  return [decks.get(nap)?.price, ...Array.from(decks.values(), ({ cost }) => cost)].flatMap((deck) => deck ?? []);
}

const heedsEmergency = (plans: readonly Plan[]) =>
  comparesCosts(plans) ||
  mayRun(plans, "black_white_listing", "stir_shaken", "asr_routing") ||
  plans.some(({ naps }) => naps.some((nap) => nap.stir_shaken.verify));

function vocabularyOf(plans: readonly Plan[], routes: Iterable<Route>, more: readonly string[]): Vocabulary {
  const matches = new Set(more);
  const remaps = new Set<string>();
  const literals: string[] = [];
  const addColumns = (columns: Readonly<Record<string, string>>) => {
    matches.add(columns.private_address ?? "");
    remaps.add(columns.remapped_private_address ?? "");
  };
  for (const route of routes) {
    matches.add(route.called).add(route.calling);
    remaps.add(route.remapped_called).add(route.remapped_calling);
    addColumns(route.custom_attributes);
  }
  for (const { routing } of plans) {
    addColumns(routing.routeDefaults);
    for (const { columns, incomingNumberRules, outgoingNumberRules } of routing.naps) {
      remaps.add(columns.called_pre_remap ?? "");
      for (const rules of [incomingNumberRules, outgoingNumberRules])
        for (const text of rules ? [...rules.called, ...rules.calling] : []) remaps.add(text);
    }
    for (const table of [...routing.digitMaps, ...Object.values(routing.lists)])
      for (const { called, calling } of nonNumericEntries(table)) literals.push(called + calling);
  }
  if (heedsEmergency(plans)) {
    matches.add(SOS_URN);
    literals.push(SEPARATORS);
  }
  return { matches, remaps, literals };
}

export class Observer {
  readonly space: Space;
  readonly remaps: Remaps;
  readonly tables: Tables;
  /** By incoming NAP, and then by the pattern for the called number. */
  private readonly routes = new Map<string, Map<string, Route[]>>();
  private readonly byLabel = memoize((routes: Route[]) => groupBy(routes, (route) => route.routeset_name));
  private readonly decks = new Map<Float64Array, RateDeck>();
  private readonly othersOf = memoize((routes: Route[]) => {
    const asserted = this.plans.flatMap((plan) => routes.map((route) => columnOf(plan, route, "private_address")));
    return { calling: this.patterns(routes.map((route) => route.calling)), private_address: this.patterns(asserted) };
  });

  /** `patterns` are those that will be asked about, besides the plans' own. */
  constructor(
    private readonly plans: readonly Plan[],
    patterns: readonly string[],
    states: number,
    now: number,
  ) {
    const routes = new Set(plans.flatMap((plan) => plan.routing.routes));
    this.space = new Space(alphabetOf(vocabularyOf(plans, routes, patterns)), states);
    this.remaps = new Remaps(this.space);
    this.tables = new Tables(this.space, this.remaps, now);
    for (const [nap, own] of groupBy(routes, (route) => route.nap))
      this.routes.set(
        nap,
        groupBy(own, (route) => route.called),
      );
  }

  /** For the called number as it arrives from this NAP. */
  called(nap: string): State {
    const { space, tables, plans } = this;
    const indexOf = (from: string) =>
      space.named(`routes ${from}`, () => this.patterns(this.routes.get(from)?.keys() ?? []));
    // The same file is another object in each plan.
    const decks = plans
      .flatMap((plan) => decksOf(plan, nap))
      .map((deck) => obtain(this.decks, deck.entries, () => deck));
    const matched = space.together([
      indexOf(""),
      indexOf(nap),
      ...unique(plans.flatMap(digitMapsOf)).map(tables.digitMap),
      ...unique(plans.flatMap((plan) => listsOf(plan, nap))).map(tables.list),
      ...unique(decks).map(tables.deck),
      this.emergency("routed"),
    ]);
    return space.together([this.emergency("dialled"), this.arriving(nap, "called", matched)]);
  }

  /** For another number, of calls whose called number has these facts. */
  other(nap: string, number: Exclude<NumberName, "called">, facts: readonly Fact[]): State {
    const { space } = this;
    if (number === "redirecting_number") return space.none;
    const labels = ["", ...facts.flatMap((fact) => fact.labels ?? [])];
    const parts = number === "calling" ? facts.map((fact) => fact.calling?.() ?? space.none) : [];
    for (const pattern of ["", ...facts.flatMap((fact) => fact.pattern ?? [])]) {
      for (const from of ["", nap]) {
        const routes = this.routes.get(from)?.get(pattern);
        for (const label of labels) {
          const group = routes && this.byLabel(routes).get(label);
          if (group) parts.push(this.othersOf(group)[number]);
        }
      }
    }
    return this.arriving(nap, number, space.together(parts));
  }

  /** Holds every called number, as routes see it, that one of these routes could match. */
  reachOf(routes: readonly Route[]): NumberSet {
    const { space, tables } = this;
    const calledBy = (isLabelled: boolean) =>
      matchingAny(
        space,
        routes.flatMap((route) => ((route.routeset_name !== "") === isLabelled ? [route.called] : [])),
      );
    const labels = new Set(routes.flatMap((route) => route.routeset_name || []));
    const maps = labels.size === 0 ? [] : unique(this.plans.flatMap(digitMapsOf));
    const labelled = maps.map((map) => {
      const rows = [...upTo(map.size)].filter((row) => labels.has(valueAt(map, row)));
      return tables.startingAs(map, rows, "called");
    });
    return space.union([calledBy(false), space.intersection([calledBy(true), space.union(labelled)])]);
  }

  private patterns(texts: Iterable<string>): State {
    const telling = new Set(texts);
    telling.delete("");
    return matchedPatterns(this.space, telling);
  }

  private emergency(form: string): State {
    const { space } = this;
    const lists = heedsEmergency(this.plans) ? this.plans.map((plan) => plan.routing.settings.emergency_numbers) : [];
    return space.together(
      lists.map((numbers) => {
        const key = `emergency ${form} ${numbers.join()}`;
        return space.named(key, () => space.giving(space.fact(key), this.tables.emergency(numbers)));
      }),
    );
  }

  /** Makes of a state for the number that routes match one for the number that arrives. */
  private arriving(nap: string, number: NumberName, state: State): State {
    const { space, remaps } = this;
    const ways = new Map(
      this.plans.map((plan) => incomingSteps(plan, nap, number)).map((steps) => [keyOf(steps), steps]),
    );
    return space.together(
      Array.from(ways.values(), (steps, at) => remaps.through(steps, at === 0 ? state : space.copy("later", state))),
    );
  }
}
