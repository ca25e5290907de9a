/** Which calls an edit can bear on. The rest meet the same routes, rows and rates on both sides, and are skipped. */
import { gatewaySchema } from "../../schemas/gateway.js";
import type { Route } from "../../schemas/route.js";
import type { RateDeck } from "../rating/deck.js";
import type { PrefixTable } from "../routing/prefix-table.js";
import type { Plan } from "../runtime/plan.js";
import { byName, memoize, obtain } from "../util/maps.js";
import type { Focus } from "./explorer.js";
import { GATEWAY_ROLES, INCOMING_COLUMNS, settingsOf, valueOf } from "./known.js";
import { digitMapsOf, listsOf, type Observer } from "./observer.js";
import { incomingSteps, napsOf } from "./remaps.js";
import { matchingAny, startingWith } from "./sets/patterns.js";
import { comparesCosts } from "./side.js";
import { changedPrefixes, rowsMissing } from "./tables.js";

/** Lists are compared by their rows. */
const SETTINGS = settingsOf(gatewaySchema, GATEWAY_ROLES).filter(
  ({ role, keys }) => role === "routing" && keys[0] !== "black_white_list",
);

const settingsByName = memoize((plan: Plan) => byName(plan.naps));

/** The order of columns counts, since the first of two overlapping cost bands wins. */
function signatureOf(route: Route): string {
  const columns = Object.entries(route.custom_attributes).filter(([, value]) => value !== "");
  return JSON.stringify({ ...route, name: "", custom_attributes: columns });
}

/** The routes of either side that have no twin on the other. */
function editedRoutes(before: readonly Route[], after: readonly Route[]): Route[] {
  const removed = new Set(before);
  const added = after.filter((route) => !removed.delete(route));
  const unpaired = new Map<string, Route[]>();
  for (const route of removed) obtain(unpaired, signatureOf(route), () => []).push(route);
  const fresh = added.filter((route) => !unpaired.get(signatureOf(route))?.pop());
  return [...unpaired.values(), fresh].flat();
}

/** All of a NAP that bears on calls to it, but for the rates in its deck. */
function asTarget(plan: Plan, name: string): unknown {
  const nap = napsOf(plan).get(name);
  const columns = Object.entries(nap?.columns ?? {}).filter(([column]) => !INCOMING_COLUMNS.includes(column));
  const rules = nap?.outgoingNumberRules;
  return [nap?.isUsable, columns, rules?.called, rules?.calling, Boolean(plan.routing.decks?.get(name)?.cost)];
}

/** What bears on every call from a NAP. */
function asSource(plan: Plan, name: string): unknown {
  const { settings, routeDefaults, decks } = plan.routing;
  const nap = napsOf(plan).get(name);
  const stir = settingsByName(plan).get(name)?.stir_shaken;
  return [
    SETTINGS.map((setting) => valueOf(settings, setting)),
    routeDefaults,
    [nap?.isUsable, nap?.columns.route_groups, incomingSteps(plan, name, "calling"), stir?.verify, stir?.refuse],
    Boolean(decks?.get(name)?.price),
  ];
}

export class Edits {
  private readonly routes = new Map<string, Route[]>();
  private readonly known = new Map<string, Focus>();
  private readonly ids = memoize<object, number>(() => this.observer.space.newId());
  private readonly nothing: Focus;
  readonly everything: Focus;

  constructor(
    private readonly observer: Observer,
    private readonly before: Plan,
    private readonly after: Plan,
    private readonly now: number,
  ) {
    const { all, none } = observer.space;
    this.nothing = { called: none, calling: none };
    this.everything = { called: all, calling: all };
    const targets = new Set(this.naps.filter((nap) => this.differ((plan) => asTarget(plan, nap))));
    const retargeted = [before, after].flatMap(({ routing }) =>
      routing.routes.filter((route) => targets.has(route.remapped_nap)),
    );
    for (const route of [editedRoutes(before.routing.routes, after.routing.routes), retargeted].flat())
      obtain(this.routes, route.nap, () => []).push(route);
  }

  /** Of either side. */
  get naps(): string[] {
    return [...new Set([...napsOf(this.after).keys(), ...napsOf(this.before).keys()])];
  }

  focusOf(nap: string): Focus {
    const { space, remaps } = this.observer;
    const { before, after } = this;
    if (this.differ((plan) => asSource(plan, nap))) return this.everything;
    const common = () => this.joined([this.ofRoutes(""), this.ofDigitMaps(), this.ofCosts()]);
    const edited = this.joined([
      obtain(this.known, "common", common),
      this.ofRoutes(nap),
      this.ofLists(nap),
      this.ofDecks(before.routing.decks?.get(nap)?.price, after.routing.decks?.get(nap)?.price),
    ]);
    const steps = incomingSteps(after, nap, "called");
    const renumbered = space.complement(remaps.agreement(incomingSteps(before, nap, "called"), steps) ?? space.none);
    const arriving = {
      called: remaps.through(steps, edited.called),
      calling: remaps.through(incomingSteps(after, nap, "calling"), edited.calling),
    };
    return this.joined([arriving, { called: renumbered, calling: space.all }]);
  }

  private differ(read: (plan: Plan) => unknown): boolean {
    return JSON.stringify(read(this.before)) !== JSON.stringify(read(this.after));
  }

  private joined(given: readonly Focus[]): Focus {
    const { space } = this.observer;
    const parts = given.filter((part) => part.called !== space.none);
    return {
      called: space.union(parts.map((part) => part.called)),
      calling: space.union(parts.map((part) => part.calling)),
    };
  }

  private ofRoutes(nap: string): Focus {
    const routes = this.routes.get(nap) ?? [];
    const calling = matchingAny(
      this.observer.space,
      routes.map((route) => route.calling),
    );
    return { called: this.observer.reachOf(routes), calling };
  }

  private ofRows(before: readonly PrefixTable[], after: readonly PrefixTable[]): Focus {
    const { tables } = this.observer;
    const missing = (table: PrefixTable, others: readonly PrefixTable[]) => {
      const rows = rowsMissing(table, others);
      return { called: tables.startingAs(table, rows, "called"), calling: tables.startingAs(table, rows, "calling") };
    };
    return this.joined([
      ...before.map((table) => missing(table, after)),
      ...after.map((table) => missing(table, before)),
    ]);
  }

  private ofDigitMaps(): Focus {
    return this.ofRows(digitMapsOf(this.before), digitMapsOf(this.after));
  }

  /** An earlier list hides a later one, so each is compared with the one in its place. */
  private ofLists(nap: string): Focus {
    const { tables } = this.observer;
    const before = listsOf(this.before, nap);
    const after = listsOf(this.after, nap);
    return obtain(this.known, `lists ${before.map(this.ids).join()} ${after.map(this.ids).join()}`, () => {
      const places = Array.from({ length: Math.max(before.length, after.length) }, (_, at) => at);
      const rows = this.joined(places.map((at) => this.ofRows(before.slice(at, at + 1), after.slice(at, at + 1))));
      return { called: tables.asListed(rows.called), calling: tables.asListed(rows.calling) };
    });
  }

  private ofCosts(): Focus {
    const costOf = ({ routing }: Plan, nap: string) => routing.decks?.get(nap)?.cost;
    return this.joined(this.naps.map((nap) => this.ofDecks(costOf(this.before, nap), costOf(this.after, nap))));
  }

  /** A deck that one side lacks has been counted with its NAP. */
  private ofDecks(before: RateDeck | undefined, after: RateDeck | undefined): Focus {
    const { space, tables } = this.observer;
    if (!before || !after || !comparesCosts([this.after])) return this.nothing;
    return obtain(this.known, `decks ${this.ids(before.entries)} ${this.ids(after.entries)}`, () => ({
      called: tables.asRated(startingWith(space, changedPrefixes(before, after, this.now))),
      calling: space.all,
    }));
  }
}
