import type { JsonObject } from "../util/json.js";
import { atOnce, sortInSteps, type Steps } from "../util/steps.js";

/** Collection and member names, alternating, from the root. */
export type Path = readonly string[];

/**
 * One immutable node of the tree. Only a Draft makes elements, and gives each a stamp that no other has, so an
 * unchanged stamp means an unchanged subtree.
 */
export interface Element {
  readonly stamp: number;
  /** Every attribute, defaults included. */
  readonly values: JsonObject;
  readonly children: Record<string, Collection>;
}

export interface Bucket {
  readonly stamp: number;
  readonly members: Map<string, Element>;
}

/** Hands out stamps, and knows which belong to objects that nobody else has seen and so may still be changed. */
export class Stamps {
  private sealed: number;

  constructor(public last: number) {
    this.sealed = last;
  }

  next(): number {
    return ++this.last;
  }

  isOpen(object: { readonly stamp: number }): boolean {
    return object.stamp > this.sealed;
  }

  seal(): void {
    this.sealed = this.last;
  }
}

/** FNV-1a, folded to one byte. Snapshots keep members by bucket, so this is part of the storage format. */
function bucketOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 16)) & 0xff;
}

function byCodeUnits(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Comparing this many members is a step. */
const MEMBERS_IN_A_STEP = 1024;

/** Named elements, spread over 256 buckets so that a change copies one bucket and shares the rest. */
export class Collection {
  static readonly empty = new Collection(0, new Map());
  /** Goes up while a draft has it open, so that what was worked out from it earlier is known to be stale. */
  edits = 0;
  private sorted: string[] | undefined;

  constructor(
    readonly stamp: number,
    readonly buckets: Map<number, Bucket>,
  ) {}

  get size(): number {
    let size = 0;
    for (const bucket of this.buckets.values()) size += bucket.members.size;
    return size;
  }

  get(name: string): Element | undefined {
    return this.buckets.get(bucketOf(name))?.members.get(name);
  }

  /** In order of their UTF-16 code units, which is the same on every machine. */
  names(): readonly string[] {
    return this.sorted ?? atOnce(this.namesInSteps());
  }

  /** After this, `names` and iterating need no sort. */
  *namesInSteps(): Steps<readonly string[]> {
    this.sorted ??= yield* sortInSteps(yield* this.unorderedDifferences(Collection.empty), byCodeUnits);
    return this.sorted;
  }

  /** In order of name. */
  *[Symbol.iterator](): Generator<[string, Element]> {
    for (const name of this.names()) {
      const member = this.get(name);
      if (member) yield [name, member];
    }
  }

  /** In no order, which spares a large collection its sort. */
  forEach(visit: (member: Element, name: string) => void): void {
    for (const bucket of this.buckets.values()) bucket.members.forEach(visit);
  }

  /** In no order. */
  *members(): Generator<[string, Element]> {
    for (const bucket of this.buckets.values()) yield* bucket.members;
  }

  /** The names, in order, whose members are not the very same here and in `other`. */
  differences(other: Collection): readonly string[] {
    return atOnce(this.differencesInSteps(other));
  }

  *differencesInSteps(other: Collection): Steps<readonly string[]> {
    if (this.buckets.size === 0) return yield* other.namesInSteps();
    if (other.buckets.size === 0) return yield* this.namesInSteps();
    return yield* sortInSteps(yield* this.unorderedDifferences(other), byCodeUnits);
  }

  *unorderedDifferences(other: Collection): Steps<string[]> {
    const names: string[] = [];
    if (this === other) return names;
    let compared = 0;
    for (const index of new Set([...this.buckets.keys(), ...other.buckets.keys()])) {
      const mine = this.buckets.get(index)?.members;
      const theirs = other.buckets.get(index)?.members;
      if (mine === theirs) continue;
      for (const [name, member] of mine ?? []) if (theirs?.get(name) !== member) names.push(name);
      for (const name of theirs?.keys() ?? []) if (!mine?.has(name)) names.push(name);
      compared += (mine?.size ?? 0) + (theirs?.size ?? 0);
      if (compared < MEMBERS_IN_A_STEP) continue;
      compared = 0;
      yield;
    }
    return names;
  }

  /** This collection if it is still open, or else an open copy. */
  opened(stamps: Stamps): Collection {
    return stamps.isOpen(this) ? this : new Collection(stamps.next(), new Map(this.buckets));
  }

  /** Sets or removes a member of an open collection. */
  put(name: string, member: Element | undefined, stamps: Stamps): void {
    this.edits++;
    const index = bucketOf(name);
    let bucket = this.buckets.get(index);
    if (!bucket || !stamps.isOpen(bucket)) {
      bucket = { stamp: stamps.next(), members: new Map(bucket?.members) };
      this.buckets.set(index, bucket);
    }
    if (!member || !bucket.members.has(name)) this.sorted = undefined;
    if (member) bucket.members.set(name, member);
    else bucket.members.delete(name);
    if (bucket.members.size === 0) this.buckets.delete(index);
  }
}

export function childOf(element: Element | undefined, collection: string): Collection {
  return element?.children[collection] ?? Collection.empty;
}

export function elementAt(root: Element | undefined, path: Path): Element | undefined {
  let element = root;
  for (let at = 0; at < path.length; at += 2) element = childOf(element, path[at] ?? "").get(path[at + 1] ?? "");
  return element;
}

export const pathText = (path: Path): string => `/${path.join("/")}`;
export const lastOf = (path: Path): string => path.at(-1) ?? "";
