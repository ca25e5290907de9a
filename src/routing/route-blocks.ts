/**
 * Cuts a list of routes into blocks, so that an edit costs what it changes. Routes are immutable, and a block is used
 * again only for the very same routes in the same order. So what follows from a block alone can be kept with it.
 */
import type { Route } from "../../schemas/route.js";
import { memoize } from "../util/maps.js";
import { isStepOver, type Steps } from "../util/steps.js";

export type Block = readonly Route[];

export interface PlacedBlock {
  /** The position of its first route in the list. */
  readonly start: number;
  readonly block: Block;
}

const LONGEST_BLOCK = 512;
/** Fewer new routes than this join the next block, so that many edits do not leave many blocks. */
const SHORTEST_BLOCK = 128;

/** By their first route. A block lives as long as a list that has it. */
const known = new WeakMap<Route, WeakRef<Block>>();

function knownBlockAt(routes: readonly Route[], start: number): Block | undefined {
  const first = routes[start];
  const block = first && known.get(first)?.deref();
  if (!block || (block.length < SHORTEST_BLOCK && start + block.length < routes.length)) return undefined;
  for (let at = 0; at < block.length; at++) if (block[at] !== routes[start + at]) return undefined;
  return block;
}

function addNewBlocks(routes: readonly Route[], from: number, to: number, blocks: PlacedBlock[]): void {
  const count = Math.ceil((to - from) / LONGEST_BLOCK);
  const startOf = (index: number) => from + Math.floor(((to - from) * index) / count);
  for (let index = 0; index < count; index++) {
    const block = routes.slice(startOf(index), startOf(index + 1));
    if (block[0]) known.set(block[0], new WeakRef(block));
    blocks.push({ start: startOf(index), block });
  }
}

export const blocksOf = memoize((routes: readonly Route[]): readonly PlacedBlock[] => {
  const blocks: PlacedBlock[] = [];
  let done = 0;
  let at = 0;
  while (at < routes.length) {
    const block = at === done || at - done >= SHORTEST_BLOCK ? knownBlockAt(routes, at) : undefined;
    if (!block) {
      at++;
      continue;
    }
    addNewBlocks(routes, done, at, blocks);
    blocks.push({ start: at, block });
    at += block.length;
    done = at;
  }
  addNewBlocks(routes, done, routes.length, blocks);
  return blocks;
});

/** As `memoize`, for work on a whole block. It may pause only where it has had to work. */
export function perBlock<T>(make: (block: Block) => T): (block: Block) => Steps<T> {
  const results = new WeakMap<Block, { readonly value: T }>();
  return function* (block) {
    const earlier = results.get(block);
    if (earlier) return earlier.value;
    const value = make(block);
    results.set(block, { value });
    yield;
    return value;
  };
}

/** Visits, in order, the routes of the blocks that `isWanted` picks. */
export function* eachRoute(
  routes: readonly Route[],
  isWanted: (block: Block) => Steps<boolean>,
  visit: (route: Route, position: number) => void,
): Steps {
  for (const { start, block } of blocksOf(routes)) {
    if (!(yield* isWanted(block))) continue;
    let position = start;
    for (const route of block) {
      visit(route, position++);
      if (isStepOver()) yield;
    }
  }
}

export function areSameRoutes(a: readonly Route[], b: readonly Route[]): boolean {
  return a === b || (a.length === b.length && a.every((route, at) => route === b[at]));
}

/** So many lists can be the arguments of one call. */
const MOST_JOINED = 10_000;

/** As `flat`, which is far slower. */
export function joined(lists: readonly (readonly Route[])[]): Route[] {
  let routes: Route[] = [];
  for (let at = 0; at < lists.length; at += MOST_JOINED) routes = routes.concat(...lists.slice(at, at + MOST_JOINED));
  return routes;
}
