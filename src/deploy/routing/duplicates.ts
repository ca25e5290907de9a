/** Finds routes that differ in nothing but their names. */
import type { Route } from "../../../schemas/route.js";
import { perBlock, type PlacedBlock } from "../../routing/route-blocks.js";
import { quickHash } from "../../util/hash.js";
import type { Steps } from "../../util/steps.js";

function cellsOf({ custom_attributes: cells }: Route): string {
  return Object.entries(cells)
    .filter(([, value]) => value !== "")
    .sort()
    .join("\n");
}

function attributesOf(route: Route): string[] {
  const values: Readonly<Record<string, unknown>> = route;
  const attributes: string[] = [];
  for (const key in values) {
    const value = values[key];
    if (key !== "name" && typeof value === "string") attributes.push(value);
  }
  return attributes;
}

/** Everything about a route but its name. */
const signatureOf = (route: Route) => [...attributesOf(route), cellsOf(route)].join("\n");

const hashesIn = perBlock((block) => {
  const hashes = new Int32Array(block.length);
  let cellsHash = 0;
  block.forEach((route, at) => {
    if (route.custom_attributes !== block[at - 1]?.custom_attributes) cellsHash = quickHash(cellsOf(route));
    hashes[at] = attributesOf(route).reduce((hash, value) => quickHash(value, Math.imul(hash, 31) + 1), cellsHash);
  });
  return hashes;
});

const NO_TWINS: ReadonlyMap<Route, Route> = new Map();

/** A hash table of the first `count` routes, which are added block by block. */
export class Duplicates {
  /** Positions plus one. */
  private readonly slots: Int32Array;
  private readonly hashes: Int32Array;

  constructor(
    private readonly routes: readonly Route[],
    private readonly count: number,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1)));
    this.hashes = new Int32Array(count);
  }

  /** For each route of the block that has an earlier twin, the first such. */
  *add({ start, block }: PlacedBlock): Steps<ReadonlyMap<Route, Route>> {
    const end = Math.min(start + block.length, this.count);
    this.hashes.set((yield* hashesIn(block)).subarray(0, end - start), start);
    return this.insert(start, end);
  }

  private insert(start: number, end: number): ReadonlyMap<Route, Route> {
    const { slots, hashes, routes } = this;
    const mask = slots.length - 1;
    let twins: Map<Route, Route> | undefined;
    for (let position = start; position < end; position++) {
      const hash = hashes[position] ?? 0;
      for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
        const earlier = (slots[slot] ?? 0) - 1;
        if (earlier < 0) {
          slots[slot] = position + 1;
          break;
        }
        if (hashes[earlier] !== hash) continue;
        const route = routes[position];
        const twin = routes[earlier];
        if (!route || !twin || signatureOf(route) !== signatureOf(twin)) continue;
        (twins ??= new Map()).set(route, twin);
        break;
      }
    }
    return twins ?? NO_TWINS;
  }
}
