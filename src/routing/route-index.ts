/**
 * Finds the routes that might match a call. Each route is filed under its incoming NAP, its label and the most telling
 * of its numbers, as a 32-bit hash. The hashes are kept with each block, so a new index only has to chain them.
 */
import type { Route } from "../../schemas/route.js";
import { needHeap } from "../util/heap.js";
import { isStepOver, type Steps } from "../util/steps.js";
import { compileRoute, type CompiledRoute } from "./compiled-route.js";
import type { Match } from "./numbers.js";
import { blocksOf, type Block } from "./route-blocks.js";

/** The heap that a route takes if its patterns are its own, and have many prefixes. */
const ROUTE_BYTES = 8192;

const CALLED = 0;
const CALLING = 1;
type Party = typeof CALLED | typeof CALLING;

/** Marks that no UTF-16 unit can be taken for. */
const END_OF_NAP = 0x10000;
const END_OF_LABEL = 0x10002;
const END_OF_NUMBER = 0x10004;

const mixed = (hash: number, code: number) => {
  const product = Math.imul(hash ^ code, 0x9e3779b1);
  return product ^ (product >>> 15);
};

function extended(start: number, text: string): number {
  let hash = start;
  for (let at = 0; at < text.length; at++) hash = mixed(hash, text.charCodeAt(at));
  return hash;
}

const groupHash = (nap: string, label: string) => extended(mixed(extended(1, nap), END_OF_NAP), label);
const partyHash = (group: number, party: Party) => mixed(group, END_OF_LABEL + party);
/** One bit for each way that a route can have a NAP and a label, or lack them. */
const kindOf = (nap: string, label: string) => 1 << ((nap === "" ? 0 : 2) + (label === "" ? 0 : 1));

/** What keys there are, so that a call need not look for others. */
class Shapes {
  kinds = 0;
  /** By party. Those of the prefixes, and -1 if there are exact numbers. */
  readonly lengths = [new Set<number>(), new Set<number>()] as const;

  include({ kinds, lengths }: Shapes): void {
    this.kinds |= kinds;
    for (const length of lengths[CALLED]) this.lengths[CALLED].add(length);
    for (const length of lengths[CALLING]) this.lengths[CALLING].add(length);
  }
}

interface Keys {
  readonly hashes: Int32Array;
  /** For each hash, its route's place in the block. */
  readonly places: Uint16Array;
  readonly shapes: Shapes;
}

const isTelling = ({ exact, prefixes }: Match) => exact !== undefined || !prefixes.includes("");

const blockKeys = new WeakMap<Block, Keys>();

function* keysOf(block: Block): Steps<Keys> {
  const hashes: number[] = [];
  const places: number[] = [];
  const shapes = new Shapes();
  let place = 0;
  for (const route of block) {
    needHeap(ROUTE_BYTES);
    const { called, calling } = compileRoute(route);
    const party = isTelling(called) ? CALLED : CALLING;
    const match = party === CALLED ? called : calling;
    const start = partyHash(groupHash(route.nap, route.routeset_name), party);
    shapes.kinds |= kindOf(route.nap, route.routeset_name);
    if (match.exact !== undefined) {
      hashes.push(mixed(extended(start, match.exact), END_OF_NUMBER));
      shapes.lengths[party].add(-1);
    }
    for (const prefix of match.prefixes) {
      hashes.push(extended(start, prefix));
      shapes.lengths[party].add(prefix.length);
    }
    while (places.length < hashes.length) places.push(place);
    place++;
    if (isStepOver()) yield;
  }
  const keys = { hashes: new Int32Array(hashes), places: new Uint16Array(places), shapes };
  blockKeys.set(block, keys);
  return keys;
}

/** An entry is a hash, a route's position, and the entry before it in its slot. Entry 0 ends a chain. */
const WIDTH = 3;
const KEYS_IN_A_STEP = 65_536;

export class RouteIndex {
  private static readonly built = new WeakMap<readonly Route[], RouteIndex>();

  private readonly shapes = new Shapes();
  private readonly slots: Int32Array;
  private readonly entries: Int32Array;
  private used = WIDTH;
  /** Filled as calls come to them. */
  private compiled: (CompiledRoute | undefined)[] | undefined;

  private constructor(
    private readonly routes: readonly Route[],
    keys: number,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(keys + 1)));
    this.entries = new Int32Array((keys + 1) * WIDTH);
  }

  /** Throws if a route has a faulty pattern. */
  static *of(routes: readonly Route[]): Steps<RouteIndex> {
    const earlier = RouteIndex.built.get(routes);
    if (earlier) return earlier;
    const parts: { start: number; keys: Keys }[] = [];
    for (const { start, block } of blocksOf(routes))
      parts.push({ start, keys: blockKeys.get(block) ?? (yield* keysOf(block)) });
    const count = parts.reduce((sum, { keys }) => sum + keys.hashes.length, 0);
    const index = new RouteIndex(routes, count);
    let chained = 0;
    for (const { start, keys } of parts) {
      index.chain(start, keys);
      chained += keys.hashes.length;
      if (chained < KEYS_IN_A_STEP) continue;
      chained = 0;
      yield;
    }
    RouteIndex.built.set(routes, index);
    return index;
  }

  /** A superset of the routes that match, each once and in their order. */
  candidates(nap: string, label: string, called: string, calling: string): CompiledRoute[] {
    const positions: number[] = [];
    for (const from of nap === "" ? [""] : [nap, ""]) {
      for (const routeset of label === "" ? [""] : [label, ""]) {
        if ((this.shapes.kinds & kindOf(from, routeset)) === 0) continue;
        const group = groupHash(from, routeset);
        this.collectFor(group, CALLED, called, positions);
        this.collectFor(group, CALLING, calling, positions);
      }
    }
    if (positions.length > 1) positions.sort((a, b) => a - b);
    const found: CompiledRoute[] = [];
    const compiled = (this.compiled ??= new Array<CompiledRoute | undefined>(this.routes.length));
    let previous = -1;
    for (const position of positions) {
      const route = this.routes[position];
      if (route && position !== previous) found.push((compiled[position] ??= compileRoute(route)));
      previous = position;
    }
    return found;
  }

  private chain(start: number, { hashes, places, shapes }: Keys): void {
    const { slots, entries } = this;
    const mask = slots.length - 1;
    let entry = this.used;
    for (let at = 0; at < hashes.length; at++) {
      const hash = hashes[at] ?? 0;
      entries[entry] = hash;
      entries[entry + 1] = start + (places[at] ?? 0);
      entries[entry + 2] = slots[hash & mask] ?? 0;
      slots[hash & mask] = entry;
      entry += WIDTH;
    }
    this.used = entry;
    this.shapes.include(shapes);
  }

  private collectFor(group: number, party: Party, number: string, into: number[]): void {
    const lengths = this.shapes.lengths[party];
    if (lengths.size === 0) return;
    let hash = partyHash(group, party);
    for (let length = 0; ; length++) {
      if (lengths.has(length)) this.collect(hash, into);
      if (length === number.length) break;
      hash = mixed(hash, number.charCodeAt(length));
    }
    if (lengths.has(-1)) this.collect(mixed(hash, END_OF_NUMBER), into);
  }

  private collect(hash: number, into: number[]): void {
    const { slots, entries } = this;
    for (let entry = slots[hash & (slots.length - 1)] ?? 0; entry !== 0; entry = entries[entry + 2] ?? 0)
      if (entries[entry] === hash) into.push(entries[entry + 1] ?? 0);
  }
}
