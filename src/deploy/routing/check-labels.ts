/** Labels that digit maps give and no route serves, and the other way round. */
import type { Route } from "../../../schemas/route.js";
import type { PrefixTable } from "../../routing/prefix-table.js";
import { blocksOf, type Block } from "../../routing/route-blocks.js";
import type { RoutingPlan } from "../../routing/types.js";
import { eachInSteps, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { LastResults } from "../last-results.js";

const MOST_SHOWN = 5;
const NO_MAP = {};

/** The labels of digit maps, numbered in order. */
interface Given {
  readonly labels: readonly string[];
  readonly numbers: ReadonlyMap<string, number>;
}

/** The labels of a block of routes. */
interface Served {
  readonly numbers: Int32Array;
  /** Those that no digit map gives. */
  readonly others: readonly string[];
}

const givenLabels = new LastResults<Given>();
const servedLabels = new LastResults<Served>();

function* labelsGivenBy(digitMaps: readonly PrefixTable[]): Steps<Given> {
  const labels: string[] = [];
  const numbers = new Map<string, number>();
  for (const { values } of digitMaps)
    yield* eachInSteps(values, (label) => {
      if (!numbers.has(label)) numbers.set(label, labels.push(label) - 1);
    });
  return { labels, numbers };
}

function* labelsServedBy(block: Block, given: Given): Steps<Served> {
  const numbers: number[] = [];
  const others: string[] = [];
  yield* eachInSteps(new Set(block.map((route) => route.routeset_name)), (label) => {
    const number = given.numbers.get(label);
    if (number !== undefined) numbers.push(number);
    else if (label !== "") others.push(label);
  });
  return { numbers: new Int32Array(numbers), others };
}

export function* labelsOf(routes: readonly Route[]): Steps<Set<string>> {
  const labels = new Set<string>();
  yield* eachInSteps(routes, (route) => labels.add(route.routeset_name));
  return labels;
}

/** Labels in `otherwiseGiven` need no digit map. */
export function* checkLabels(plan: RoutingPlan, otherwiseGiven: readonly string[], compilation: Compilation): Steps {
  const { routes, digitMaps } = plan;
  const given = yield* givenLabels.of(digitMaps[0] ?? NO_MAP, digitMaps, () => labelsGivenBy(digitMaps));
  const isServed = new Uint8Array(given.labels.length);
  const notGiven = new Set<string>();
  for (const { block } of blocksOf(routes)) {
    const { numbers, others } = yield* servedLabels.of(block, [given], () => labelsServedBy(block, given));
    numbers.forEach((number) => (isServed[number] = 1));
    if (others.length > 0) yield* eachInSteps(others, (label) => notGiven.add(label));
  }
  for (const label of otherwiseGiven) notGiven.delete(label);

  const report = (labels: string[], problem: string) => {
    const shown = labels.slice(0, MOST_SHOWN).map(quote).join(", ");
    const more = labels.length > MOST_SHOWN ? ` and ${labels.length - MOST_SHOWN} more` : "";
    if (labels.length > 0) compilation.warn([...GATEWAY, "filters"], `${problem}: ${shown}${more}`);
  };
  report(
    given.labels.filter((_label, number) => !isServed[number]),
    "no route serves these labels of the digit maps",
  );
  report([...notGiven], "no digit map gives these labels of routes");
}
