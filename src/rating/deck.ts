/**
 * A rate deck in shared memory, and the look-up of a number in it. Another thread gets it without a copy, and its rows
 * give the garbage collector nothing to trace.
 */
import type { Terms } from "./charge.js";
import { formatAmount } from "./money.js";
import { hashOf, mayHave, STEM } from "./screen.js";

/** That of E.164. With a 1 before it, a prefix is then still a safe integer. */
export const LONGEST_PREFIX = 15;

export interface RateTable {
  /** A code such as USD, a bare $, or "" if unknown. */
  readonly currency: string;
  /** The number of entries. A row of the file has one for each of its prefixes. */
  readonly size: number;
  /** WIDTH whole numbers for each entry, at the places that FIELD names. */
  readonly entries: Float64Array;
  /** By hash, the latest entry of each prefix, plus one. */
  readonly slots: Int32Array;
  /** Rules out most prefixes that it lacks. See screen.ts. */
  readonly screen: Int32Array;
  /** The lengths of prefix that occur, one bit each. */
  readonly lengths: number;
  /** The names of destinations in UTF-8, each ended by a zero. */
  readonly names: Uint8Array;
  /** The different sets of lesser terms, which are few. */
  readonly conditions: readonly Conditions[];
  /** The different lists of calling prefixes. The first is [""], which is anyone. */
  readonly origins: readonly (readonly string[])[];
}

export interface RateDeck extends RateTable {
  readonly name: string;
}

export interface Conditions {
  /** blocked: the carrier takes no such call. deleted: a shorter prefix takes over. */
  readonly status: "offered" | "blocked" | "deleted";
  /** In force from this time up to that, in milliseconds since 1970. */
  readonly effective: number;
  readonly expires: number;
  readonly minimum: number;
  readonly increment: number;
  readonly decimals: number;
}

/** `earlier` is the entry before it with the same prefix, or NONE. */
export const FIELD = { key: 0, earlier: 1, perMinute: 2, fee: 3, conditions: 4, origins: 5, name: 6, row: 7 };
export const WIDTH = 8;
export const NONE = -1;

const ALWAYS: Conditions = {
  status: "offered",
  effective: -Infinity,
  expires: Infinity,
  minimum: 1,
  increment: 1,
  decimals: 0,
};

export const fieldOf = ({ entries }: Pick<RateTable, "entries">, entry: number, field: number): number =>
  entries[entry * WIDTH + field] ?? 0;

export const conditionsOf = (table: Pick<RateTable, "entries" | "conditions">, entry: number): Conditions =>
  table.conditions[fieldOf(table, entry, FIELD.conditions)] ?? ALWAYS;

export const originsOf = (table: Pick<RateTable, "entries" | "origins">, entry: number): readonly string[] =>
  table.origins[fieldOf(table, entry, FIELD.origins)] ?? [];

/** The 1 keeps leading zeros. */
export function keyOf(prefix: string, length = prefix.length): number {
  let key = 1;
  for (let at = 0; at < length; at++) key = key * 10 + prefix.charCodeAt(at) - 0x30;
  return key;
}

const prefixOf = (key: number) => String(key).slice(1);

/** The slot that holds this prefix, or else the free one where it belongs. */
export function slotOf({ slots, entries }: Pick<RateTable, "slots" | "entries">, key: number): number {
  const mask = slots.length - 1;
  for (let slot = hashOf(key) & mask; ; slot = (slot + 1) & mask) {
    const taken = slots[slot] ?? 0;
    if (taken === 0 || entries[(taken - 1) * WIDTH] === key) return slot;
  }
}

const latestEntry = (table: RateTable, key: number) => (table.slots[slotOf(table, key)] ?? 0) - 1;

/** One entry of a deck. */
export class Rate implements Terms {
  readonly perMinute: number;
  readonly connectionFee: number;
  readonly decimals: number;
  readonly minimum: number;
  readonly increment: number;
  // Private to the language, so that printing a rate does not print its deck.
  readonly #deck: RateDeck;
  readonly #entry: number;

  constructor(deck: RateDeck, entry: number) {
    const conditions = conditionsOf(deck, entry);
    this.perMinute = fieldOf(deck, entry, FIELD.perMinute);
    this.connectionFee = fieldOf(deck, entry, FIELD.fee);
    this.decimals = conditions.decimals;
    this.minimum = conditions.minimum;
    this.increment = conditions.increment;
    this.#deck = deck;
    this.#entry = entry;
  }

  get deck(): string {
    return this.#deck.name;
  }

  get currency(): string {
    return this.#deck.currency;
  }

  get prefix(): string {
    return prefixOf(fieldOf(this.#deck, this.#entry, FIELD.key));
  }

  /** Per minute, as decimal text. */
  get rate(): string {
    return formatAmount(this.perMinute, this.decimals);
  }

  get destination(): string {
    const { names } = this.#deck;
    const start = fieldOf(this.#deck, this.#entry, FIELD.name);
    return Buffer.from(names.subarray(start, names.indexOf(0, start))).toString();
  }

  /** As a spreadsheet numbers it. */
  get row(): number {
    return fieldOf(this.#deck, this.#entry, FIELD.row);
  }
}

const withoutPlus = (number: string) => (number.startsWith("+") ? number.slice(1) : number);

/** The length of the longest of these prefixes that the number has, or NONE. */
function longestOrigin(origins: readonly string[], calling: string): number {
  let longest = NONE;
  for (const origin of origins) if (origin.length > longest && calling.startsWith(origin)) longest = origin.length;
  return longest;
}

/** Of one prefix's entries: the one for the longest calling prefix, and then the one that took effect last. */
function entryInForce(table: RateTable, key: number, calling: string, time: number): number {
  let best = NONE;
  let bestOrigin = 0;
  let bestEffective = -Infinity;
  for (let entry = latestEntry(table, key); entry !== NONE; entry = fieldOf(table, entry, FIELD.earlier)) {
    const { effective, expires } = conditionsOf(table, entry);
    if (time < effective || time >= expires) continue;
    const origin = fieldOf(table, entry, FIELD.origins) === 0 ? 0 : longestOrigin(originsOf(table, entry), calling);
    if (origin < bestOrigin || (origin === bestOrigin && effective < bestEffective)) continue;
    best = entry;
    bestOrigin = origin;
    bestEffective = effective;
  }
  return best;
}

/** The number last looked up, with the keys of its prefixes by length. One call is looked up in many decks. */
const last = {
  called: "",
  digits: 0,
  keys: new Float64Array(LONGEST_PREFIX + 1),
  hashes: new Int32Array(LONGEST_PREFIX + 1),
};

function prefixKeysOf(called: string): Readonly<typeof last> {
  if (called === last.called) return last;
  const number = withoutPlus(called);
  last.called = called;
  last.digits = 0;
  for (let key = 1; last.digits < Math.min(LONGEST_PREFIX, number.length);) {
    const digit = number.charCodeAt(last.digits) - 0x30;
    if (digit < 0 || digit > 9) break;
    key = key * 10 + digit;
    last.keys[++last.digits] = key;
    last.hashes[last.digits] = hashOf(key);
  }
  return last;
}

/** The rate of the deck's longest prefix in force at that time. A leading + counts on neither number. */
export function rateOf(deck: RateDeck, called: string, calling: string, time: number): Rate | undefined {
  const { digits, keys, hashes } = prefixKeysOf(called);
  const { lengths, screen } = deck;
  const origin = withoutPlus(calling);
  for (let length = digits; length > 0; length--) {
    if ((lengths & (1 << length)) === 0) continue;
    if (!mayHave(screen, hashes[Math.min(length, STEM)] ?? 0, hashes[length] ?? 0)) continue;
    const entry = entryInForce(deck, keys[length] ?? 0, origin, time);
    if (entry === NONE) continue;
    const { status } = conditionsOf(deck, entry);
    if (status === "blocked") return undefined;
    if (status === "offered") return new Rate(deck, entry);
  }
  return undefined;
}

/** Each prefix once, in the order of the file. Whatever begins with the same longest one of these has the same rate. */
export function* prefixesOf(table: RateTable): Generator<string> {
  for (let entry = 0; entry < table.size; entry++)
    if (fieldOf(table, entry, FIELD.earlier) === NONE) yield prefixOf(fieldOf(table, entry, FIELD.key));
}

export const lists = (table: RateTable, prefix: string): boolean => latestEntry(table, keyOf(prefix)) !== NONE;

export interface Variant extends Conditions {
  readonly origins: readonly string[];
}

/** The times and calling prefixes for which the deck lists this very prefix. Empty if it does not. */
export function variantsOf(table: RateTable, prefix: string): Variant[] {
  const variants: Variant[] = [];
  for (let entry = latestEntry(table, keyOf(prefix)); entry !== NONE; entry = fieldOf(table, entry, FIELD.earlier))
    variants.push({ origins: originsOf(table, entry), ...conditionsOf(table, entry) });
  return variants;
}
