import { isSameCurrency } from "../../rating/amounts.js";
import { prefixesOf, variantsOf, type RateDeck, type RateTable } from "../../rating/deck.js";
import type { RoutingPlan } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { memoize } from "../../util/maps.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { checkCostColumns } from "./check-cost-columns.js";
import { loadDeck } from "./compile.js";

const runs = ({ settings }: RoutingPlan, name: string) =>
  [settings.routing_script, ...settings.filters].some((each) => each.replace(/\.rb$/, "") === name);

const isScripted = ({ ruby }: RoutingPlan, pattern: RegExp) =>
  Object.values(ruby?.scripts ?? {}).some((script) => pattern.test(script));

/** The prefix whose first rate starts last, of those that are not in force yet. */
const lastToStart = memoize((table: RateTable) => {
  let last = { prefix: "", time: -Infinity };
  const now = Date.now();
  if (table.conditions.every(({ effective }) => effective <= now)) return last;
  for (const prefix of prefixesOf(table)) {
    const time = Math.min(...variantsOf(table, prefix).map(({ effective }) => effective));
    if (time > last.time) last = { prefix, time };
  }
  return last;
});

function checkFiles({ naps, routing }: Plan, compilation: Compilation): void {
  const used = new Set(naps.flatMap(({ rates }) => [rates.cost, rates.price]));
  const sound = new Set([...(routing.decks?.values() ?? [])].flatMap(({ cost, price }) => [cost?.name, price?.name]));
  const names = new Set<string>();
  for (const file of compilation.files("rate_decks")) {
    if (names.has(file.name)) compilation.error(file.path, "another file database has a rate deck of this name");
    names.add(file.name);
    if (!used.has(file.name)) compilation.warn(file.path, "no NAP names it in rates.cost or rates.price");
    // Compiling has reported the faults of those in use.
    const isReported = used.has(file.name) && !sound.has(file.name);
    const deck = isReported ? undefined : loadDeck(compilation, file);
    if (!deck) continue;
    const warn = (message: string) => compilation.warn([...file.path, "content"], message);
    deck.warnings.forEach(warn);
    const now = Date.now();
    const { prefix, time } = lastToStart(deck.table);
    if (time > now)
      warn(
        `prefixes such as ${prefix} have no rate of their own until ${new Date(time).toISOString()}; keep today's rows too`,
      );
    if (deck.table.conditions.every(({ expires }) => expires <= now)) warn("every rate in it has expired");
  }
}

function checkCurrencies(routing: RoutingPlan, compilation: Compilation): void {
  const uses = [...(routing.decks ?? [])].flatMap(([nap, { cost, price }]) => [
    ...(cost ? [{ nap, kind: "cost", deck: cost }] : []),
    ...(price ? [{ nap, kind: "price", deck: price }] : []),
  ]);
  const hasMargin = runs(routing, "minimum_margin") || isScripted(routing, /minimum_margin/);
  const ranks = runs(routing, "least_cost_routing") || isScripted(routing, /least_cost_routing/);
  const compared = uses.filter(({ kind }) => hasMargin || (ranks && kind === "cost"));
  const known = compared.filter(({ deck }) => deck.currency !== "");
  const first = known.find(({ deck }) => deck.currency !== "$") ?? known[0];
  if (!first) return;
  const inCurrency = ({ name, currency }: RateDeck) => `${quote(name)} is in ${currency}`;
  for (const { nap, kind, deck } of compared) {
    const path = ["naps", nap, "rates", kind];
    if (deck.currency === "")
      compilation.warn(path, `${quote(deck.name)} names no currency, and ${inCurrency(first.deck)}; set its currency`);
    else if (!isSameCurrency(deck.currency, first.deck.currency)) {
      const both = `${inCurrency(deck)} and ${inCurrency(first.deck)}`;
      compilation.error(path, `${both}: decks in different currencies cannot be compared`);
    }
  }
}

function checkMargin(routing: RoutingPlan, { naps }: Plan, compilation: Compilation): void {
  if (runs(routing, "minimum_margin")) {
    if (naps.every(({ rates }) => rates.price === ""))
      compilation.warn([...GATEWAY, "filters"], "minimum_margin has no effect, since no NAP has rates.price");
  } else if (routing.settings.minimum_margin_percent !== 0 && !isScripted(routing, /minimum_margin/)) {
    const message = "minimum_margin_percent has no effect without the filter minimum_margin";
    compilation.warn([...GATEWAY, "minimum_margin_percent"], message);
  }
}

export function* checkRateDecks(plan: Plan, compilation: Compilation): Steps {
  const { routing } = plan;
  checkFiles(plan, compilation);
  checkCurrencies(routing, compilation);
  checkMargin(routing, plan, compilation);
  if (runs(routing, "least_cost_routing")) yield* checkCostColumns(routing, compilation);
}
