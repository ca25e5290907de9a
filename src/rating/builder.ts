/** Fills a rate table, and refuses a prefix that would have two rates at once. */
import { CsvError } from "../csv/records.js";
import { needHeap } from "../util/heap.js";
import { eachInSteps, type Steps } from "../util/steps.js";
import { counted, quote } from "../util/words.js";
import { conditionsOf, FIELD, fieldOf, keyOf, NONE, slotOf, WIDTH, type Conditions, type RateTable } from "./deck.js";
import { formatAmount } from "./money.js";
import { addToScreen, hashOf, newScreen, STEM } from "./screen.js";

export const MOST_ENTRIES = 2_000_000;
/** A call looks at every entry of its prefix. */
const MOST_OF_ONE_PREFIX = 1000;
/** These two are copied to the thread that carries calls. */
const MOST_CONDITIONS = 20_000;
const MOST_CALLING_PREFIXES = 20_000;
const MOST_COMPARISONS = 100_000_000;

/** A row of the file, but for its prefixes. */
export interface RateRow {
  readonly row: number;
  readonly perMinute: number;
  readonly fee: number;
  readonly destination: string;
  /** As `conditionsFor` and `originsFor` number them. */
  readonly conditions: number;
  readonly origins: number;
}

const tooMany = (row: number, limit: number, noun: string) =>
  new CsvError(row, `a deck may have at most ${counted(limit, noun)}`);

const sharedEntries = (count: number) => new Float64Array(new SharedArrayBuffer(8 * WIDTH * count));
const sharedSlots = (count: number) => new Int32Array(new SharedArrayBuffer(4 * 2 ** Math.ceil(Math.log2(2 * count))));

export class RateTableBuilder {
  size = 0;
  entries: Float64Array;
  slots: Int32Array;
  readonly conditions: Conditions[] = [];
  private readonly origins: ReadonlySet<string>[] = [new Set([""])];
  private readonly names = new Map<string, number>();
  /** For each entry, the hash of its first digits. */
  private readonly stems: number[] = [];
  private nameBytes = 0;
  private callingPrefixes = 0;
  private comparisons = 0;
  private lengths = 0;

  /** It grows past `expected` if it has to. */
  constructor(expected: number) {
    const count = Math.min(MOST_ENTRIES, Math.max(16, expected));
    this.entries = sharedEntries(count);
    this.slots = sharedSlots(count);
  }

  conditionsFor(conditions: Conditions, row: number): number {
    if (this.conditions.length === MOST_CONDITIONS) throw tooMany(row, MOST_CONDITIONS, "different date");
    return this.conditions.push(conditions) - 1;
  }

  originsFor(prefixes: readonly string[], row: number): number {
    if (prefixes.length === 0) return 0;
    this.callingPrefixes += prefixes.length;
    if (this.callingPrefixes > MOST_CALLING_PREFIXES) throw tooMany(row, MOST_CALLING_PREFIXES, "calling code");
    return this.origins.push(new Set(prefixes)) - 1;
  }

  add(prefix: string, { row, perMinute, fee, destination, conditions, origins }: RateRow): void {
    if (this.size * WIDTH === this.entries.length) this.grow(row);
    const { entries, slots } = this;
    const key = keyOf(prefix);
    const slot = slotOf(this, key);
    const earlier = (slots[slot] ?? 0) - 1;
    const at = this.size * WIDTH;
    entries[at + FIELD.key] = key;
    entries[at + FIELD.earlier] = earlier;
    entries[at + FIELD.perMinute] = perMinute;
    entries[at + FIELD.fee] = fee;
    entries[at + FIELD.conditions] = conditions;
    entries[at + FIELD.origins] = origins;
    entries[at + FIELD.name] = this.placeOf(destination);
    entries[at + FIELD.row] = row;
    if (earlier !== NONE) this.checkAgainstEarlier(prefix, row);
    slots[slot] = ++this.size;
    this.stems.push(hashOf(keyOf(prefix, Math.min(STEM, prefix.length))));
    this.lengths |= 1 << prefix.length;
  }

  *finish(currency: string): Steps<RateTable> {
    const { size, entries, slots, lengths, conditions } = this;
    const screen = newScreen(size);
    let entry = 0;
    yield* eachInSteps(this.stems, (stem) => addToScreen(screen, stem, hashOf(fieldOf(this, entry++, FIELD.key))));
    const names = new Uint8Array(new SharedArrayBuffer(this.nameBytes));
    const writer = Buffer.from(names.buffer);
    yield* eachInSteps(this.names, ([name, place]) => writer.write(name, place));
    return {
      currency,
      size,
      entries,
      slots,
      screen,
      lengths,
      names,
      conditions,
      origins: this.origins.map((set) => [...set]),
    };
  }

  private placeOf(destination: string): number {
    let place = this.names.get(destination);
    if (place === undefined) {
      needHeap(200 + 2 * destination.length);
      place = this.nameBytes;
      this.names.set(destination, place);
      this.nameBytes += Buffer.byteLength(destination) + 1;
    }
    return place;
  }

  private grow(row: number): void {
    if (this.size === MOST_ENTRIES) throw tooMany(row, MOST_ENTRIES, "rate");
    const count = Math.min(MOST_ENTRIES, 2 * this.size);
    const entries = sharedEntries(count);
    entries.set(this.entries);
    this.entries = entries;
    this.slots = sharedSlots(count);
    for (let entry = 0; entry < this.size; entry++)
      this.slots[slotOf(this, fieldOf(this, entry, FIELD.key))] = entry + 1;
  }

  /** The entry being added is the one at `size`. */
  private checkAgainstEarlier(prefix: string, row: number): void {
    const added = this.size;
    const { effective } = conditionsOf(this, added);
    let count = 0;
    for (let other = fieldOf(this, added, FIELD.earlier); other !== NONE; other = fieldOf(this, other, FIELD.earlier)) {
      if (++count === MOST_OF_ONE_PREFIX)
        throw new CsvError(row, `the prefix ${prefix} may be in at most ${counted(MOST_OF_ONE_PREFIX, "row")}`);
      if (++this.comparisons > MOST_COMPARISONS) throw new CsvError(row, "too many rows share their prefixes");
      if (conditionsOf(this, other).effective !== effective) continue;
      const origin = this.commonOrigin(added, other);
      if (origin === undefined || this.isAlike(added, other)) continue;
      const subject = origin === "" ? prefix : `${prefix} from ${origin}`;
      const there = `${quote(this.describe(other))} in row ${fieldOf(this, other, FIELD.row)}`;
      throw new CsvError(row, `the prefix ${subject} is ${quote(this.describe(added))} here, and ${there}`);
    }
  }

  private commonOrigin(one: number, other: number): string | undefined {
    const theirs = this.origins[fieldOf(this, other, FIELD.origins)];
    for (const origin of this.origins[fieldOf(this, one, FIELD.origins)] ?? []) {
      this.comparisons++;
      if (theirs?.has(origin)) return origin;
    }
    return undefined;
  }

  private isAlike(one: number, other: number): boolean {
    return this.describe(one, 0) === this.describe(other, 0);
  }

  private describe(entry: number, decimals = conditionsOf(this, entry).decimals): string {
    const { status, minimum, increment } = conditionsOf(this, entry);
    if (status !== "offered") return status;
    const fee = fieldOf(this, entry, FIELD.fee);
    const parts = [formatAmount(fieldOf(this, entry, FIELD.perMinute), decimals)];
    if (minimum !== 1 || increment !== 1) parts.push(`billed ${minimum}/${increment}`);
    if (fee > 0) parts.push(`plus ${formatAmount(fee)} a call`);
    return parts.join(", ");
  }
}
