/** Tries sample numbers for ways around a list. Each warning has its number; finding none proves nothing. */
import type { Route } from "../../../schemas/route.js";
import { decidingRow, listNames } from "../../routing/lists.js";
import { firstRule } from "../../routing/number-rules.js";
import { compileMatch, compileRemap, parseSubstitution } from "../../routing/numbers.js";
import { WHITELISTED } from "../../routing/prefix-files.js";
import { entryAt } from "../../routing/prefix-table.js";
import { prefixesOf } from "../../routing/prefixes.js";
import { blocksOf, perBlock } from "../../routing/route-blocks.js";
import type { RoutingNap, RoutingPlan } from "../../routing/types.js";
import { own } from "../../util/json.js";
import { isStepOver, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { sourceOf } from "../routing/definitions.js";

const MOST_ROWS = 25;
/** Pairs of a NAP and a route. */
const MOST_TRIES = 100;
const LENGTHS = [11, 12];
/** A remap may put a country code in front, which the caller then leaves out. */
const ADDED_DIGITS = [0, 1, 2, 3];

class Barring {
  /** Whole numbers that the first rows bar. */
  readonly samples: string[] = [];

  constructor(
    private readonly plan: RoutingPlan,
    readonly nap: RoutingNap,
  ) {
    for (const list of listNames(plan, nap).flatMap((name) => own(plan.lists, name) ?? [])) {
      for (let index = 0; index < Math.min(list.size, MOST_ROWS); index++) {
        const digits = /^\+?(\d+)$/.exec(entryAt(list, index).called)?.[1];
        if (digits) this.samples.push(...LENGTHS.map((length) => digits.padEnd(length, "5")));
      }
    }
    this.samples = this.samples.filter((number) => this.bars(number));
  }

  bars(called: string): boolean {
    const row = decidingRow(this.plan, this.nap, called, "");
    return row !== undefined && row.entry.value !== WHITELISTED;
  }

  afterRules(dialled: string): string {
    return firstRule(this.nap.incomingNumberRules?.called ?? [], dialled)?.result ?? dialled;
  }

  /** A number that passes the lists, and that the route turns into one that they bar. */
  bypass(route: Route): { dialled: string; sent: string } | undefined {
    const match = compileMatch(route.called);
    const remap = compileRemap(route.remapped_called);
    const preRemap = compileRemap(this.nap.columns.called_pre_remap ?? "");
    const rests = this.samples.flatMap((sample) => ADDED_DIGITS.map((count) => sample.slice(count)));
    for (const prefix of prefixesOf(parseSubstitution(route.remapped_called).pattern.syntax).slice(0, 4)) {
      for (const dialled of rests.map((rest) => prefix + rest)) {
        const called = preRemap(this.afterRules(dialled));
        if (match.test(called) && !this.bars(called) && this.bars(remap(called)))
          return { dialled, sent: remap(called) };
      }
    }
    return undefined;
  }
}

/** Rows with a trunk or international prefix, which the NAP's rules take off before the list is read. */
function checkRowForms(barring: Barring, compilation: Compilation): void {
  const dialled = barring.samples.find((number) => number.startsWith("0") && !barring.bars(barring.afterRules(number)));
  if (dialled === undefined) return;
  compilation.warn(
    ["naps", barring.nap.name, "incoming_number_rules"],
    `a list bars ${quote(dialled)}, but reads it as ${quote(barring.afterRules(dialled))}, which it lets through; ` +
      "write its rows in the form that the rules give",
  );
}

const rewrites = (route: Route) => route.remapped_called.startsWith("/") && route.routeset_name === "";
const napsRewrittenIn = perBlock((block) => new Set(block.filter(rewrites).map((route) => route.nap)));

export function* checkBypasses(plan: RoutingPlan, compilation: Compilation): Steps {
  const barrings = plan.naps
    .filter((nap) => nap.isUsable && listNames(plan, nap).length > 0)
    .slice(0, MOST_TRIES)
    .map((nap) => new Barring(plan, nap));
  for (const barring of barrings) checkRowForms(barring, compilation);
  let tries = 0;
  function checkRoute(route: Route): void {
    for (const barring of barrings.filter(({ nap }) => route.nap === "" || route.nap === nap.name)) {
      if (++tries > MOST_TRIES) return;
      const found = barring.bypass(route);
      if (!found) continue;
      return compilation.warn(
        ["routes", route.name, "remapped_called"],
        `${quote(found.dialled)} from ${quote(barring.nap.name)} passes the lists, and goes out as ${quote(found.sent)}, ` +
          "which they bar; rewrite it with incoming_number_rules, which apply before the lists",
      );
    }
  }

  for (const { start, block } of blocksOf(plan.routes)) {
    const naps = yield* napsRewrittenIn(block);
    if (!barrings.some(({ nap }) => naps.has("") || naps.has(nap.name))) continue;
    for (const [at, route] of block.entries()) {
      if (tries > MOST_TRIES || sourceOf(start + at, compilation)) return;
      if (rewrites(route)) checkRoute(route);
      if (isStepOver()) yield;
    }
  }
}
