/** What digit maps, lists and rate decks notice of a number. */
import { conditionsOf, FIELD, fieldOf, keyOf, NONE, originsOf, slotOf, type RateDeck } from "../rating/deck.js";
import { codeAt, entryAt, exactEntry, valueAt, type PrefixTable } from "../routing/prefix-table.js";
import { memoize } from "../util/maps.js";
import type { Remaps } from "./remaps.js";
import { matching, matchingAny, startingWith } from "./sets/patterns.js";
import type { NumberSet, Space, State } from "./sets/states.js";
import { Trie, upTo } from "./sets/trie.js";

/** The forms of a number in routing/lists.ts and routing/emergency.ts. */
export const SEPARATORS = " ().-";
const DIALLED = "/^[+\\d*# ().-]+$/";
const OTHER_FORM = [{ remaps: ["/^\\+(?=\\d)//", "/^(?=\\d)/+/"] }];
const WITHOUT_PLUS = [{ remaps: ["/^\\+//"] }];
const inAnyCase = (text: string) => text.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
export const SOS_URN = `/^${inAnyCase("urn:service:sos")}(?:\\.[a-zA-Z\\d-]+)*$/`;

type Party = "called" | "calling";

/** Where `entry` says the same as one of another table, the next row of that is likely to as well. */
function indexAfterRow(table: PrefixTable, row: number): number {
  let low = 0;
  let high = table.size;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entryAt(table, middle).row <= row) low = middle + 1;
    else high = middle;
  }
  return low;
}

function isSameRow(table: PrefixTable, index: number, other: PrefixTable, at: number, party: Party): boolean {
  for (let depth = 0; ; depth++) {
    const code = codeAt(table, index, party, depth);
    if (!Object.is(code, codeAt(other, at, party, depth))) return false;
    if (Number.isNaN(code)) return true;
  }
}

/** Rows that are not where they are expected. After this many, the order is taken to be another. */
const MOST_SEARCHES = 20_000;

/** The rows of `table` that none of `others` has. */
export function rowsMissing(table: PrefixTable, others: readonly PrefixTable[]): number[] {
  if (others.includes(table)) return [];
  const [near] = others.toSorted((a, b) => Math.abs(a.size - table.size) - Math.abs(b.size - table.size));
  if (!near) return [...upTo(table.size)];
  const missing: number[] = [];
  let searches = 0;
  let expected = 0;
  for (let index = 0; index < table.size; index++, expected++) {
    const isInPlace =
      expected < near.size &&
      isSameRow(table, index, near, expected, "called") &&
      isSameRow(table, index, near, expected, "calling");
    if (isInPlace && valueAt(table, index) === valueAt(near, expected)) continue;
    const { called, calling, value } = entryAt(table, index);
    if (!others.some((other) => exactEntry(other, called, calling)?.value === value)) missing.push(index);
    const moved = isInPlace ? undefined : exactEntry(near, called, calling);
    if (moved && searches++ < MOST_SEARCHES) expected = indexAfterRow(near, moved.row) - 1;
  }
  return missing;
}

const prefixAt = (deck: RateDeck, entry: number) => String(fieldOf(deck, entry, FIELD.key)).slice(1);

/** All that a deck says of one prefix, from `now` on. */
function termsOf(deck: RateDeck, prefix: string, now: number) {
  const entries: number[] = [];
  const latest = (deck.slots[slotOf(deck, keyOf(prefix))] ?? 0) - 1;
  for (let entry = latest; entry !== NONE; entry = fieldOf(deck, entry, FIELD.earlier)) entries.push(entry);
  return entries.map((entry) => {
    const { status, effective, expires, minimum, increment } = conditionsOf(deck, entry);
    // Among several entries, the date decides even when it is past.
    const from = entries.length === 1 ? Math.max(effective, now) : effective;
    const origins = originsOf(deck, entry);
    const amounts = [fieldOf(deck, entry, FIELD.perMinute), fieldOf(deck, entry, FIELD.fee), minimum, increment];
    return {
      key: `${status} ${from} ${expires} ${amounts.join()} ${origins.join()}`,
      isFinal: status !== "deleted" && from <= now && expires === Infinity && origins.includes(""),
      times: [from, expires],
      origins,
    };
  });
}

const keyOfTerms = (terms: readonly { key: string }[]) => terms.map(({ key }) => key).join(";");

export function changedPrefixes(before: RateDeck, after: RateDeck, now: number): string[] {
  if (before.entries === after.entries) return [];
  const prefixes = new Set<string>();
  for (const deck of [before, after]) for (const entry of upTo(deck.size)) prefixes.add(prefixAt(deck, entry));
  return [...prefixes].filter(
    (each) => keyOfTerms(termsOf(before, each, now)) !== keyOfTerms(termsOf(after, each, now)),
  );
}

export class Tables {
  readonly digitMap = memoize((table: PrefixTable) => this.longestRow(table, (state) => state));
  readonly list = memoize((table: PrefixTable) =>
    this.asListed(this.longestRow(table, (state) => this.asListed(state))),
  );
  readonly deck = memoize((deck: RateDeck) => this.asRated(this.longestRate(deck)));

  constructor(
    private readonly space: Space,
    private readonly remaps: Remaps,
    private readonly now: number,
  ) {}

  /** The numbers that start as one of these rows asks. */
  startingAs(table: PrefixTable, rows: Iterable<number>, party: Party): NumberSet {
    return this.trieOf(table, rows, party).everyMatch(() => this.space.all, "union");
  }

  /** A list sees a number without its separators, and both with and without a +. */
  asListed(state: State): State {
    const { space, remaps } = this;
    if (state === space.none || state === space.all) return state;
    const { rewriters } = remaps;
    const bare = rewriters.firstOf([[matching(space, DIALLED), this.withoutSeparators()]]);
    return rewriters.through(bare, space.together([state, remaps.through(OTHER_FORM, space.copy("other", state))]));
  }

  asRated(state: State): State {
    return this.remaps.through(WITHOUT_PLUS, state);
  }

  emergency(numbers: readonly string[]): NumberSet {
    const { space, remaps } = this;
    const listed = remaps.rewriters.through(this.withoutSeparators(), matchingAny(space, numbers));
    return space.union([listed, matching(space, SOS_URN)]);
  }

  private withoutSeparators() {
    return this.remaps.rewriters.without(this.space.alphabet.spell(SEPARATORS));
  }

  private trieOf(table: PrefixTable, rows: Iterable<number>, party: Party): Trie {
    return new Trie(this.space, rows, (row, depth) => codeAt(table, row, party, depth));
  }

  /** Rows with one value and length share a fact, so a million rows may make few classes. */
  private longestRow(table: PrefixTable, asCalling: (state: State) => State): State {
    const { space } = this;
    const rowKey = (row: number, party: Party, depth: number) =>
      `${depth} ${codeAt(table, row, party, 0) === "+".charCodeAt(0)} ${valueAt(table, row)}`;
    const root = this.trieOf(table, upTo(table.size), "called");
    return root.longestMatch(({ id, here, depth }, earlier) => {
      const labels = () => [...new Set(here.map((row) => valueAt(table, row)))];
      const forAnyone = here.find((row) => Number.isNaN(codeAt(table, row, "calling", 0)));
      if (forAnyone !== undefined && here.length === 1)
        return space.giving(
          space.fact(`row ${root.id} ${rowKey(forAnyone, "called", depth)}`, () => ({ labels: labels() })),
        );
      const callers = () =>
        this.trieOf(table, here, "calling").longestMatch((node) =>
          space.giving(space.fact(`caller ${id} ${rowKey(node.here[0] ?? 0, "calling", node.depth)}`)),
        );
      const calling = () => space.named(`callers ${id}`, () => asCalling(callers()));
      const found = space.giving(space.fact(`rows ${id}`, () => ({ labels: labels(), calling })));
      return forAnyone === undefined ? space.together([earlier, found]) : found;
    });
  }

  private longestRate(deck: RateDeck): State {
    const { space } = this;
    const prefixes = Array.from(upTo(deck.size), (entry) => prefixAt(deck, entry));
    const root = Trie.ofTexts(space, prefixes);
    return root.longestMatch(({ here: [entry = 0], depth }, earlier) => {
      const terms = termsOf(deck, prefixAt(deck, entry), this.now);
      const [only, other] = terms;
      if (only?.isFinal && !other) return space.giving(space.fact(`rate ${root.id} ${only.key}`));
      const origins = [...new Set(terms.flatMap((each) => each.origins))].filter((origin) => origin !== "");
      const originFacts = () =>
        origins.map((origin) => space.giving(space.fact(`origin ${origin}`), startingWith(space, [origin])));
      const calling = () => space.named(`origins ${origins.join()}`, () => this.asRated(space.together(originFacts())));
      const details = () => ({ times: terms.flatMap((each) => each.times), calling });
      // It may not be in force, and then a shorter prefix is.
      return space.together([
        earlier,
        space.giving(space.fact(`rate ${root.id} ${depth} ${keyOfTerms(terms)}`, details)),
      ]);
    });
  }
}
