/** Black and white lists: which ones a call meets, and the row that decides. */
import { badRows } from "../csv/table.js";
import { own } from "../util/json.js";
import { isStepOver, type Steps } from "../util/steps.js";
import { BLACK_WHITE_LIST, readPrefixFileInSteps } from "./prefix-files.js";
import {
  entryAt,
  longestEntry,
  nonNumericEntries,
  PrefixTableBuilder,
  type PrefixEntry,
  type PrefixTable,
} from "./prefix-table.js";
import type { RoutingNap, RoutingPlan } from "./types.js";

const withoutStar = (prefix: string) => prefix.replace(/^(\+?\d+)\*$/, "$1");
const hasStar = ({ called, calling }: PrefixEntry) =>
  withoutStar(called) !== called || withoutStar(calling) !== calling;

/** Reads 1900* as 1900. A row that would then contradict another keeps its star, for validation to report. */
export function* readListInSteps(text: string): Steps<PrefixTable> {
  const written = yield* readPrefixFileInSteps(text, BLACK_WHITE_LIST);
  const starred = nonNumericEntries(written).filter(hasStar);
  if (starred.length === 0) return written;
  const builder = new PrefixTableBuilder(written.size, written.letters.length);
  for (let index = 0; index < written.size; index++) {
    const entry = entryAt(written, index);
    if (!hasStar(entry)) builder.add(entry.called, entry.calling, entry.value, entry.row);
    if (isStepOver()) yield;
  }
  for (const { called, calling, value, row } of starred) {
    const earlier = builder.add(withoutStar(called), withoutStar(calling), value, row);
    if (earlier && earlier.value !== value) builder.add(called, calling, value, row);
    if (isStepOver()) yield;
  }
  const list = builder.finish();
  const badRow = badRows.get(written);
  if (badRow) badRows.set(list, badRow);
  return list;
}

/** The files that a call from this NAP is looked up in. The NAP's is first, so it can allow what the others bar. */
export function listNames(plan: RoutingPlan, nap: RoutingNap | undefined): string[] {
  return [nap?.columns.black_white_list, plan.settings.black_white_list, plan.scriptList].flatMap((name) => name || []);
}

/** The number as it is dialled, and then with or without its +. */
function formsOf(number: string): string[] {
  // A carrier may well dial 1-900-555-0100, so separators must not hide a number from a list.
  const bare = /^[+\d*# ().-]+$/.test(number) ? number.replace(/[ ().-]/g, "") : number;
  if (/^\+\d/.test(bare)) return [bare, bare.slice(1)];
  return /^\d/.test(bare) ? [bare, `+${bare}`] : [bare];
}

const digitsIn = (prefix: string) => prefix.length - Number(prefix.startsWith("+"));

function isLonger(entry: PrefixEntry, other: PrefixEntry): boolean {
  return (digitsIn(entry.called) - digitsIn(other.called) || digitsIn(entry.calling) - digitsIn(other.calling)) > 0;
}

/** The longest row that fits. A leading + counts on neither side, but a row of + alone fits only numbers with one. */
function longestRow(list: PrefixTable, called: string, calling: string): PrefixEntry | undefined {
  let best: PrefixEntry | undefined;
  const callingForms = formsOf(calling);
  const calledForms = formsOf(called);
  const needsPlus = (prefix: string, [dialled = ""]: string[]) => prefix === "+" && !dialled.startsWith("+");
  for (const calledForm of calledForms) {
    for (const callingForm of callingForms) {
      const entry = longestEntry([list], calledForm, callingForm);
      if (!entry || needsPlus(entry.called, calledForms) || needsPlus(entry.calling, callingForms)) continue;
      if (!best || isLonger(entry, best)) best = entry;
    }
  }
  return best;
}

/** The row that allows or bars a call from this NAP, if any does. */
export function decidingRow(
  plan: RoutingPlan,
  nap: RoutingNap | undefined,
  called: string,
  calling: string,
): { file: string; entry: PrefixEntry } | undefined {
  for (const file of listNames(plan, nap)) {
    const list = own(plan.lists, file);
    const entry = list && longestRow(list, called, calling);
    if (entry) return { file, entry };
  }
  return undefined;
}
