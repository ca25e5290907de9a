/** The numbers on which two rewriters agree. They run side by side, and one may be some characters ahead. */
import { obtain } from "../../util/maps.js";
import { LONGEST_NUMBER } from "../../util/regex.js";
import type { Rewriter } from "./rewriters.js";
import type { NumberSet, Space } from "./states.js";

const MOST_STATES = 5000;

interface Pair {
  readonly left: Rewriter;
  readonly right: Rewriter;
  readonly edges: { symbol: number; left: readonly number[]; right: readonly number[]; to: Pair }[];
  /** Bounds on how much more the left will still write than the right. Crossed if no number ends from here. */
  least: number;
  most: number;
}

/** What each has written that the other has not. One of the two is empty. */
interface Lead {
  readonly left: readonly number[];
  readonly right: readonly number[];
}

interface Position extends Lead {
  readonly pair: Pair;
  readonly next: Position[][];
  accepts: boolean;
  set?: NumberSet;
}

class Undecided extends Error {}

function pairsFrom(space: Space, left: Rewriter, right: Rewriter): Pair[] {
  const pairs = new Map<string, Pair>();
  const pairOf = (a: Rewriter, b: Rewriter) =>
    obtain(pairs, `${a.id} ${b.id}`, () => {
      const last = a.end && b.end && a.end.length - b.end.length;
      return { left: a, right: b, edges: [], least: last ?? Infinity, most: last ?? -Infinity };
    });
  pairOf(left, right);
  for (const pair of pairs.values()) {
    space.spend(1);
    if (pairs.size > MOST_STATES) throw new Undecided();
    for (let symbol = 0; symbol < space.alphabet.size; symbol++)
      for (const a of pair.left.moves(symbol))
        for (const b of pair.right.moves(symbol))
          pair.edges.push({ symbol, left: a.output, right: b.output, to: pairOf(a.to, b.to) });
  }
  return [...pairs.values()];
}

/** Most remaps that differ do so in length. Knowing that early keeps a lead from growing. */
function boundLengths(pairs: readonly Pair[]): void {
  const backwards = pairs.toReversed();
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const pair of backwards) {
      for (const { left, right, to } of pair.edges) {
        const more = left.length - right.length;
        if (to.least + more >= pair.least && to.most + more <= pair.most) continue;
        pair.least = to.least + more < -LONGEST_NUMBER ? -Infinity : Math.min(pair.least, to.least + more);
        pair.most = to.most + more > LONGEST_NUMBER ? Infinity : Math.max(pair.most, to.most + more);
        isSettled = false;
      }
    }
  }
}

/** Undefined once the outputs differ. */
function advance(space: Space, lead: Lead, moreLeft: readonly number[], moreRight: readonly number[]) {
  const left = [...lead.left, ...moreLeft];
  const right = [...lead.right, ...moreRight];
  const common = left.slice(0, right.length);
  if (common.some((symbol, at) => symbol !== right[at])) return undefined;
  // One symbol from two places of the number may or may not be one character.
  const shifted = common.slice(0, lead.left.length + lead.right.length);
  if (shifted.some((symbol) => space.alphabet.isWide(symbol))) throw new Undecided();
  return { left: left.slice(common.length), right: right.slice(common.length) };
}

function firstPositions(space: Space, pairs: readonly Pair[]): Position[] {
  const positions = new Map<string, Position>();
  const reach = (pair: Pair | undefined, lead: Lead | undefined): Position[] => {
    if (!pair || !lead) return [];
    const owed = lead.right.length - lead.left.length;
    if (owed < pair.least || owed > pair.most) return [];
    const key = `${pair.left.id} ${pair.right.id} ${lead.left.join()} ${lead.right.join()}`;
    return [obtain(positions, key, () => ({ ...lead, pair, next: [], accepts: false }))];
  };
  const first = reach(pairs[0], { left: [], right: [] });
  for (const position of positions.values()) {
    space.spend(1);
    if (positions.size > MOST_STATES) throw new Undecided();
    const { left, right, edges } = position.pair;
    const last = left.end && right.end && advance(space, position, left.end, right.end);
    position.accepts = last?.left.length === 0 && last.right.length === 0;
    for (const edge of edges) {
      if (edge.to.least > edge.to.most) continue;
      (position.next[edge.symbol] ??= []).push(...reach(edge.to, advance(space, position, edge.left, edge.right)));
    }
  }
  return first;
}

/** Undefined if that cannot be worked out. */
export function agreement(space: Space, left: Rewriter, right: Rewriter): NumberSet | undefined {
  const setOf = (positions: readonly Position[] = []): NumberSet =>
    space.union(positions.map((each) => (each.set ??= space.set(each.accepts, (symbol) => setOf(each.next[symbol])))));
  try {
    const pairs = pairsFrom(space, left, right);
    boundLengths(pairs);
    return setOf(firstPositions(space, pairs));
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
}
