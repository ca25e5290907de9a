/** A configuration's routes in order of name. A list is made from an earlier one and what has changed since. */
import { routeSchema, type Route } from "../../../schemas/route.js";
import { joined } from "../../routing/route-blocks.js";
import { Collection, type Element } from "../../tree/element.js";
import { typed } from "../../tree/shape.js";
import { needHeap } from "../../util/heap.js";
import { isStepOver, sortInSteps, type Steps } from "../../util/steps.js";

export const readRoute = typed<Route>(routeSchema);

export interface Listing {
  readonly collection: Collection;
  /** A draft may go on to change the collection, and the listing is then of no use. */
  readonly edits: number;
  readonly routes: readonly Route[];
}

const NONE: Listing = { collection: Collection.empty, edits: Collection.empty.edits, routes: [] };
const MOST_LISTINGS = 8;

/** Newest first. Each lives as long as a compilation has it. */
let recent: WeakRef<Listing>[] = [];

function sharedBuckets(a: Collection, b: Collection): number {
  let shared = 0;
  for (const [index, bucket] of a.buckets) if (b.buckets.get(index) === bucket) shared++;
  return shared;
}

function nearestTo(collection: Collection): Listing {
  const usable = recent.flatMap((each) => each.deref() ?? []).filter((each) => each.edits === each.collection.edits);
  const scoreOf = (listing: Listing) =>
    listing.collection === collection ? Infinity : sharedBuckets(collection, listing.collection);
  return usable.reduce((best, each) => (scoreOf(each) > scoreOf(best) ? each : best), usable[0] ?? NONE);
}

/** The first position from `start` on whose name is not before this one. */
function placeOf(name: string, routes: readonly Route[], start: number): number {
  let low = start;
  let high = routes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((routes[middle]?.name ?? "") < name) low = middle + 1;
    else high = middle;
  }
  return low;
}

const byName = (a: string, b: string) => (a < b ? -1 : 1);

/** A listing is searched by name, and 0.1.0 could store a route whose name is not its key. */
function routeNamed(name: string, { values }: Element): Route {
  return readRoute(values.name === name ? values : { ...values, name });
}

function* patched({ collection: before, routes: old }: Listing, collection: Collection): Steps<readonly Route[]> {
  const names = yield* sortInSteps(yield* collection.unorderedDifferences(before), byName);
  if (names.length === 0) return old;
  const pieces: Route[][] = [];
  let fresh: Route[] = [];
  let done = 0;
  for (const name of names) {
    const place = placeOf(name, old, done);
    if (place > done) {
      pieces.push(fresh, old.slice(done, place));
      fresh = [];
    }
    done = old[place]?.name === name ? place + 1 : place;
    const member = collection.get(name);
    if (member) fresh.push(routeNamed(name, member));
    if (isStepOver()) yield;
  }
  return joined([...pieces, fresh, old.slice(done)]);
}

export function* listRoutes(collection: Collection): Steps<Listing> {
  const nearest = nearestTo(collection);
  if (nearest.collection === collection) return nearest;
  const { edits, size } = collection;
  needHeap(size * 40);
  const listing = { collection, edits, routes: yield* patched(nearest, collection) };
  recent = [new WeakRef(listing), ...recent.filter((each) => each.deref())].slice(0, MOST_LISTINGS);
  return listing;
}
