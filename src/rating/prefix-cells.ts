/** Reads a cell of prefixes: one, a list, or ranges. Each function throws what is wrong with its text. */
import { counted, quote } from "../util/words.js";

const LONGEST_RANGE = 10_000;
const MOST_IN_A_CELL = 100_000;

const twoReadings = (text: string, one: string, other: string) =>
  new Error(`${quote(text)} could be ${one}, or ${other}`);

/** `isWhole` is false for what follows a country code, or is a list of country codes. */
function rangeOf(item: string, first: string, last: string, isWhole: boolean): string[] {
  // As in 1-242, where the hyphen only parts the digits.
  if (first.length < last.length) return [first + last];
  const joined = `the prefix ${first}${last}; write it without the hyphen`;
  if (first.length > last.length)
    throw twoReadings(item, `the range ${first}-${first.slice(0, -last.length)}${last}`, `${joined}, or in full`);
  if (last < first) throw twoReadings(item, "a range that runs backwards", joined);
  if (isWhole && first[0] !== last[0])
    throw twoReadings(item, "a range over many countries", `${joined}, or as a list`);
  const count = Number(last) - Number(first) + 1;
  if (count > LONGEST_RANGE)
    throw new Error(`the range ${quote(item)} has more than ${counted(LONGEST_RANGE, "code")}`);
  return Array.from({ length: count }, (_, step) => String(Number(first) + step).padStart(first.length, "0"));
}

const areSiblings = (parts: readonly string[]) =>
  parts.every((part) => part.length === parts[0]?.length && part[0] === parts[0][0]);

function itemOf(item: string, isWhole: boolean): string[] {
  const [, first, last] = /^\+?(\d{1,15}) ?(?:[-–—]|\.\.|to) ?\+?(\d{1,15})$/.exec(item) ?? [];
  if (first !== undefined && last !== undefined) return rangeOf(item, first, last, isWhole);
  if (!/^\(?\+?\d[\d ()-]*\*?$/.test(item))
    throw new Error(`${quote(item)} is not a prefix, or a list or range of them`);
  const parts = item.match(/\d+/g) ?? [];
  const isSpaced = parts.length > 1 && (areSiblings(parts) || !isWhole);
  if (isSpaced || (parts.length > 2 && /\d ?- ?\d/.test(item) && areSiblings(parts.slice(-2))))
    throw twoReadings(item, "one prefix", "several; part them with commas, or write it as digits alone");
  return [parts.join("")];
}

function checkNotReformatted(cell: string, isWhole: boolean): void {
  const isGrouped = isWhole && /^\d{1,3}([,.]\d{3})+$/.test(cell) && !areSiblings(cell.split(","));
  if (isGrouped || /^\d+([.,]\d+)?E[+-]?\d+$|^\d+[.,]0+$/i.test(cell))
    throw new Error(`${quote(cell)} is a number that a spreadsheet has reformatted; format the column as text`);
}

export function readPrefixes(written: string, isWhole: boolean): string[] {
  if (/^\d+$/.test(written)) return [written];
  // Both are ways to keep a spreadsheet from taking it for a number.
  const cell = written.replace(/^'|^="(.*)"$/, "$1").replace(/[^\S\r\n]+/g, " ");
  checkNotReformatted(cell, isWhole);
  const items = cell.split(/[,;|\r\n]/).flatMap((item) => item.trim() || []);
  if (/^\+?\d+ \d/.test(items[0] ?? "") && items.some((item) => /^\d+$/.test(item)))
    throw twoReadings(cell, "a list of whole prefixes", "one with its country code given once; write each in full");
  const prefixes: string[] = [];
  for (const item of items) {
    prefixes.push(...itemOf(item, isWhole));
    if (prefixes.length > MOST_IN_A_CELL) throw new Error(`a cell may have at most ${counted(MOST_IN_A_CELL, "code")}`);
  }
  return prefixes;
}

/** Empty for every caller. */
export function readCallingPrefixes(cell: string): string[] {
  return /^(\*|-|all|any|row|rest of( the)? world|others?|default)?$/i.test(cell) ? [] : readPrefixes(cell, false);
}
