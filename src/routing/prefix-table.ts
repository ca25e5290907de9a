/**
 * Pairs of called and calling prefixes, each with a value, in a hash table made of shared memory. Another thread
 * gets it without a copy, and a million rows give the garbage collector nothing to trace.
 */

import { memoize } from "../util/maps.js";

export interface PrefixTable {
  /** The UTF-16 of every prefix, end to end. */
  readonly letters: Uint16Array;
  /** For each entry: where its called prefix starts, where its calling prefix starts, its value and its row. */
  readonly entries: Int32Array;
  /** Entry numbers plus one, by hash. */
  readonly slots: Int32Array;
  readonly size: number;
  /** The lengths that occur, longest first: of called prefixes, each with those of its calling prefixes. */
  readonly lengths: readonly (readonly [called: number, calling: readonly number[]])[];
  readonly values: readonly string[];
  /** No prefix has more than digits and +. */
  readonly isNumeric?: boolean;
  /** Only in a number registry: its numbers as enum/stems.ts searches them. */
  readonly stems?: Float64Array;
}

export interface PrefixEntry {
  readonly called: string;
  readonly calling: string;
  readonly value: string;
  readonly row: number;
}

const WIDTH = 4;
type Arrays = Pick<PrefixTable, "letters" | "entries" | "slots">;

/** Of FNV-1a. */
const SEED = 0x811c9dc5;
const PRIME = 0x01000193;
const spread = (hash: number) => hash ^ (hash >>> 15);

function hashOf(called: string, calledLength: number, calling: string, callingLength: number): number {
  let hash = SEED ^ calledLength;
  for (let at = 0; at < calledLength; at++) hash = Math.imul(hash ^ called.charCodeAt(at), PRIME);
  for (let at = 0; at < callingLength; at++) hash = Math.imul(hash ^ calling.charCodeAt(at), PRIME);
  return spread(hash);
}

function holds(letters: Uint16Array, start: number, end: number, text: string, length: number): boolean {
  if (end - start !== length) return false;
  for (let at = 0; at < length; at++) if (letters[start + at] !== text.charCodeAt(at)) return false;
  return true;
}

/** The slot that holds these prefixes of the two numbers, or else the free one where they belong. */
function slotOf(
  { letters, entries, slots }: Arrays,
  called: string,
  calledLength: number,
  calling: string,
  callingLength: number,
): number {
  const mask = slots.length - 1;
  for (let slot = hashOf(called, calledLength, calling, callingLength) & mask; ; slot = (slot + 1) & mask) {
    const at = ((slots[slot] ?? 0) - 1) * WIDTH;
    if (at < 0) return slot;
    const middle = entries[at + 1] ?? 0;
    const isSame =
      holds(letters, entries[at] ?? 0, middle, called, calledLength) &&
      holds(letters, middle, entries[at + WIDTH] ?? 0, calling, callingLength);
    if (isSame) return slot;
  }
}

export function entryAt(
  { letters, entries, values }: Omit<PrefixTable, "slots" | "size" | "lengths">,
  index: number,
): PrefixEntry {
  const [start, middle, value = 0, row = 0, end] = entries.subarray(index * WIDTH, (index + 1) * WIDTH + 1);
  const text = (from?: number, to?: number) => String.fromCharCode(...letters.subarray(from, to));
  return { called: text(start, middle), calling: text(middle, end), value: values[value] ?? "", row };
}

/** The UTF-16 unit at a place in one of an entry's prefixes, or NaN past its end. */
export function codeAt(table: PrefixTable, index: number, party: "called" | "calling", place: number): number {
  const start = table.entries[index * WIDTH + (party === "called" ? 0 : 1)] ?? 0;
  const end = table.entries[index * WIDTH + (party === "called" ? 1 : WIDTH)] ?? 0;
  return start + place < end ? (table.letters[start + place] ?? NaN) : NaN;
}

export const valueAt = ({ entries, values }: PrefixTable, index: number): string =>
  values[entries[index * WIDTH + 2] ?? 0] ?? "";

const PLUS = 0x2b;
const ZERO = 0x30;
const NINE = 0x39;

const isOdd = (code: number) => code !== PLUS && (code < ZERO || code > NINE);

/** The entries that have more in a prefix than digits and +. */
export const nonNumericEntries = memoize((table: PrefixTable): readonly PrefixEntry[] => {
  const { letters, entries, size } = table;
  const found: PrefixEntry[] = [];
  for (let index = 0; index < size && !table.isNumeric; index++) {
    const end = entries[(index + 1) * WIDTH] ?? 0;
    let at = entries[index * WIDTH] ?? 0;
    while (at < end && !isOdd(letters[at] ?? 0)) at++;
    if (at < end) found.push(entryAt(table, index));
  }
  return found;
});

function entryFor(
  table: PrefixTable,
  called: string,
  calledLength: number,
  calling: string,
  callingLength: number,
): PrefixEntry | undefined {
  const at = ((table.slots[slotOf(table, called, calledLength, calling, callingLength)] ?? 0) - 1) * WIDTH;
  if (at < 0) return undefined;
  const value = table.values[table.entries[at + 2] ?? 0] ?? "";
  return {
    called: called.slice(0, calledLength),
    calling: calling.slice(0, callingLength),
    value,
    row: table.entries[at + 3] ?? 0,
  };
}

export function exactEntry(table: PrefixTable, called: string, calling = ""): PrefixEntry | undefined {
  return entryFor(table, called, called.length, calling, calling.length);
}

/** The entry of `table` that has the same prefixes as the one at `index` in `other`, or -1. It makes no text. */
export function twinIn({ letters, entries, slots }: PrefixTable, other: PrefixTable, index: number): number {
  const start = other.entries[index * WIDTH] ?? 0;
  const calledLength = (other.entries[index * WIDTH + 1] ?? 0) - start;
  const length = (other.entries[(index + 1) * WIDTH] ?? 0) - start;
  let hash = SEED ^ calledLength;
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ (other.letters[start + at] ?? 0), PRIME);
  const mask = slots.length - 1;
  for (let slot = spread(hash) & mask; ; slot = (slot + 1) & mask) {
    const found = (slots[slot] ?? 0) - 1;
    if (found < 0) return found;
    const from = entries[found * WIDTH] ?? 0;
    if (entries[found * WIDTH + 1] !== from + calledLength || entries[(found + 1) * WIDTH] !== from + length) continue;
    let same = 0;
    while (same < length && letters[from + same] === other.letters[start + same]) same++;
    if (same === length) return found;
  }
}

function longestIn(table: PrefixTable, called: string, calling: string): PrefixEntry | undefined {
  for (const [calledLength, callingLengths] of table.lengths) {
    if (calledLength > called.length) continue;
    for (const callingLength of callingLengths) {
      const entry =
        callingLength > calling.length ? undefined : entryFor(table, called, calledLength, calling, callingLength);
      if (entry) return entry;
    }
  }
  return undefined;
}

/** Of the entries that fit both numbers, the one with the longest called prefix, and then the longest calling. */
export function longestEntry(tables: readonly PrefixTable[], called: string, calling = ""): PrefixEntry | undefined {
  let best: PrefixEntry | undefined;
  for (const table of tables) {
    const entry = longestIn(table, called, calling);
    if (
      entry &&
      (!best || (entry.called.length - best.called.length || entry.calling.length - best.calling.length) > 0)
    )
      best = entry;
  }
  return best;
}

const shared = (bytes: number) => new SharedArrayBuffer(bytes);

export class PrefixTableBuilder {
  private readonly arrays: Arrays;
  private readonly values: string[] = [];
  private readonly valueNumbers = new Map<string, number>();
  private readonly lengths = new Map<number, Set<number>>();
  private size = 0;
  private used = 0;
  private isNumeric = true;

  /** Both bounds may be generous: memory that is never written costs nothing. */
  constructor(mostEntries: number, mostLetters: number) {
    this.arrays = {
      letters: new Uint16Array(shared(2 * mostLetters)),
      entries: new Int32Array(shared(4 * (mostEntries * WIDTH + 1))),
      slots: new Int32Array(shared(4 * 2 ** Math.ceil(Math.log2(mostEntries * 1.5 + 2)))),
    };
  }

  /** Returns the earlier entry with the same prefixes, if there is one, and then adds nothing. */
  add(called: string, calling: string, value: string, row: number): PrefixEntry | undefined {
    const { letters, entries, slots } = this.arrays;
    const slot = slotOf(this.arrays, called, called.length, calling, calling.length);
    const taken = slots[slot];
    if (taken) return entryAt({ letters, entries, values: this.values }, taken - 1);
    let number = this.valueNumbers.get(value);
    // The copy lets go of the file that the value is a slice of.
    if (number === undefined) {
      number = this.values.length;
      this.values.push(Buffer.from(value).toString());
      this.valueNumbers.set(value, number);
    }
    const at = this.size * WIDTH;
    this.write(called);
    entries[at + 1] = this.used;
    this.write(calling);
    entries[at + 2] = number;
    entries[at + 3] = row;
    entries[at + WIDTH] = this.used;
    slots[slot] = ++this.size;
    this.lengths.set(called.length, (this.lengths.get(called.length) ?? new Set<number>()).add(calling.length));
    return undefined;
  }

  finish(): PrefixTable {
    const lengths = [...this.lengths].map(([called, calling]) => [called, [...calling].sort((a, b) => b - a)] as const);
    const { size, values, isNumeric } = this;
    return { ...this.arrays, size, values, isNumeric, lengths: lengths.sort((a, b) => b[0] - a[0]) };
  }

  private write(prefix: string): void {
    for (let at = 0; at < prefix.length; at++) {
      const code = prefix.charCodeAt(at);
      this.arrays.letters[this.used++] = code;
      if (isOdd(code)) this.isNumeric = false;
    }
  }
}
