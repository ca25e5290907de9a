/** How a new deck differs from the one that it replaces, from some time on. */
import { inSlices } from "../util/async.js";
import { chargeTimesSixty } from "./charge.js";
import { lists, prefixesOf, rateOf, variantsOf, type Rate, type RateDeck } from "./deck.js";
import { formatAmount } from "./money.js";

const MOST_RISES = 10;
/** Of the times and calling prefixes of one prefix, this many combinations are compared. */
const MOST_CASES = 100;

export type RateRise = {
  readonly prefix: string;
  readonly destination: string;
  readonly before: string;
  readonly after: string;
  /** Present if the rise is for these callers only. */
  readonly calling_prefix?: string;
  /** Present if the rise is yet to come. */
  readonly effective?: string;
};

/** Counts of prefixes. One that is dearer at any time, or for any caller, is not also cheaper. */
export type DeckChange = {
  readonly new: number;
  readonly removed: number;
  readonly dearer: number;
  readonly cheaper: number;
  /** A new prefix is among them if it costs more than the shorter one that had its calls, and a removed one likewise. */
  readonly largest_rises: readonly RateRise[];
};

interface Difference {
  /** In the unit of chargeTimesSixty. */
  readonly amount: number;
  readonly before: Rate;
  readonly after: Rate;
  readonly prefix: string;
  readonly calling: string;
  readonly time: number;
}

interface Comparison {
  readonly before: RateDeck | undefined;
  readonly after: RateDeck | undefined;
  readonly now: number;
  /** Of the call by which fees and increments are weighed, in milliseconds. */
  readonly callLength: number;
}

function comparePrefix(prefix: string, { before, after, now, callLength }: Comparison) {
  const times = new Set([now]);
  const callers = new Set<string>();
  for (const deck of [before, after])
    for (const { effective, expires, origins } of deck ? variantsOf(deck, prefix) : []) {
      for (const time of [effective, expires]) if (time > now && time < Infinity) times.add(time);
      for (const origin of origins) callers.add(origin);
    }
  const result = { wasListed: false, isListed: false, isCheaper: false };
  let rise: Difference | undefined;
  let cases = 0;
  for (const calling of callers)
    for (const time of times) {
      if (++cases > MOST_CASES) return { ...result, rise };
      const old = before && rateOf(before, prefix, calling, time);
      const fresh = after && rateOf(after, prefix, calling, time);
      result.wasListed ||= old?.prefix === prefix;
      result.isListed ||= fresh?.prefix === prefix;
      if (!old || !fresh) continue;
      const amount = chargeTimesSixty(fresh, callLength) - chargeTimesSixty(old, callLength);
      result.isCheaper ||= amount < 0;
      if (amount > (rise?.amount ?? 0)) rise = { amount, before: old, after: fresh, prefix, calling, time };
    }
  return { ...result, rise };
}

function* allPrefixes({ before, after }: Comparison): Generator<string> {
  if (after) yield* prefixesOf(after);
  if (before) for (const prefix of prefixesOf(before)) if (!after || !lists(after, prefix)) yield prefix;
}

/** The rate, with what else differs between the two. */
function termsOf(rate: Rate, other: Rate): string {
  const parts = [rate.rate];
  if (rate.minimum !== other.minimum || rate.increment !== other.increment)
    parts.push(`billed ${rate.minimum}/${rate.increment}`);
  if (rate.connectionFee !== other.connectionFee) parts.push(`plus ${formatAmount(rate.connectionFee)} a call`);
  return parts.join(", ");
}

export async function compareDecks(comparison: Comparison): Promise<DeckChange> {
  const counts = { new: 0, removed: 0, dearer: 0, cheaper: 0 };
  const rises: Difference[] = [];
  await inSlices(allPrefixes(comparison), (prefix) => {
    const { wasListed, isListed, isCheaper, rise } = comparePrefix(prefix, comparison);
    if (wasListed !== isListed) counts[isListed ? "new" : "removed"]++;
    else if (!isListed) return;
    else if (rise) counts.dearer++;
    else if (isCheaper) counts.cheaper++;
    if (!rise || rise.amount <= (rises[MOST_RISES - 1]?.amount ?? 0)) return;
    rises.push(rise);
    rises.sort((a, b) => b.amount - a.amount).splice(MOST_RISES);
  });
  const largest = rises.map(({ prefix, before, after, calling, time }) => ({
    prefix,
    destination: (after.prefix === prefix ? after : before).destination,
    before: termsOf(before, after),
    after: termsOf(after, before),
    ...(calling !== "" && { calling_prefix: calling }),
    ...(time > comparison.now && { effective: new Date(time).toISOString() }),
  }));
  return { ...counts, largest_rises: largest };
}
