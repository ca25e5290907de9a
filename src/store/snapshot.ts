/** A whole state as a list of JSON records, in which whatever the tree shares is written once. */
import { rootType, type ElementType } from "../../schemas/tree.js";
import { newElement } from "../tree/draft.js";
import { Collection, type Bucket, type Element, type Path } from "../tree/element.js";
import { complete, mapBlobs, sparse, typeAt } from "../tree/values.js";
import { parseOwn, textOf, type JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { atOnce, type Steps } from "../util/steps.js";
import type { Position } from "./store.js";

/** The version of snapshots and journal entries. docs/storage.md describes it. */
export const FORMAT = 1;

type StoredCollection = [stamp: number, buckets: [index: number, stamp: number][]];
type StoredElement = [stamp: number, values: JsonObject, children?: Record<string, StoredCollection>];
/** A bare stamp is an element of an earlier record. */
type StoredMember = [name: string, element: StoredElement | number];
type Stored =
  | { format: number; sequence: number; stamp: number }
  | { bucket: number; of: Path; members: StoredMember[] }
  | { root: StoredElement };

const hasCollections = ({ children }: Element) => Object.keys(children).length > 0;

export function* snapshotRecords({ state, sequence }: Position): Generator<string> {
  const written = new Set<number>();
  const record = (stored: Stored) => JSON.stringify(stored);

  function stored(element: Element, type: ElementType): StoredElement {
    const children = Object.entries(element.children).map(([key, { stamp, buckets }]): [string, StoredCollection] => [
      key,
      [stamp, [...buckets].map(([index, bucket]) => [index, bucket.stamp])],
    ]);
    const values = sparse(type.schema, element.values);
    return children.length > 0 ? [element.stamp, values, Object.fromEntries(children)] : [element.stamp, values];
  }

  function* below(element: Element, path: Path): Generator<string> {
    for (const [key, collection] of Object.entries(element.children)) {
      const of = [...path, key];
      const type = typeAt(of);
      for (const bucket of collection.buckets.values()) {
        if (written.has(bucket.stamp)) continue;
        written.add(bucket.stamp);
        const members: StoredMember[] = [];
        for (const [name, member] of bucket.members) {
          const isNew = !written.has(member.stamp);
          written.add(member.stamp);
          if (isNew && hasCollections(member)) yield* below(member, [...of, "*"]);
          members.push([name, isNew ? stored(member, type) : member.stamp]);
        }
        yield record({ bucket: bucket.stamp, of, members });
      }
    }
  }

  yield record({ format: FORMAT, sequence, stamp: state.stamp });
  yield* below(state.root, []);
  yield record({ root: stored(state.root, rootType) });
}

export function readSnapshot(records: Iterable<string>): Position {
  return atOnce(readSnapshotInSteps(records));
}

export function* readSnapshotInSteps(records: Iterable<string>): Steps<Position> {
  const elements = new Map<number, Element>();
  const buckets = new Map<number, Bucket>();
  const collections = new Map<number, Collection>();
  const earlier = <T>(known: Map<number, T>, stamp: number): T => {
    const found = known.get(stamp);
    if (!found) throw new Error("a record is missing");
    return found;
  };

  function element([stamp, values, children]: StoredElement, type: ElementType): Element {
    const opened = Object.entries(children ?? {}).map(([key, [collection, parts]]): [string, Collection] => [
      key,
      obtain(
        collections,
        collection,
        () => new Collection(collection, new Map(parts.map(([index, part]) => [index, earlier(buckets, part)]))),
      ),
    ]);
    const made = newElement(stamp, complete(type.schema, values), children && Object.fromEntries(opened));
    elements.set(stamp, made);
    return made;
  }

  let header: { sequence: number; stamp: number } | undefined;
  for (const text of records) {
    const record = parseOwn<Stored>(text);
    if ("format" in record) {
      if (record.format !== FORMAT)
        throw new Error(`it has format ${record.format}, and this release reads format ${FORMAT}`);
      header = record;
    } else if ("bucket" in record) {
      const type = typeAt(record.of);
      const members = new Map<string, Element>();
      for (const [name, member] of record.members) {
        members.set(name, typeof member === "number" ? earlier(elements, member) : element(member, type));
      }
      buckets.set(record.bucket, { stamp: record.bucket, members });
      yield;
    } else if (header) {
      return { state: { root: element(record.root, rootType), stamp: header.stamp }, sequence: header.sequence };
    }
  }
  throw new Error("it is cut short");
}

const holdsBlobs = (type: ElementType): boolean =>
  Object.values(type.schema.properties).some((attribute) => attribute["x-blob"]) ||
  Object.values(type.children).some(holdsBlobs);

/** The hashes of all the file contents that a tree refers to. */
export function blobsOf(element: Element, type = rootType, found = new Set<string>()): Set<string> {
  mapBlobs(type.schema, element.values, (hash) => {
    if (hash !== "") found.add(textOf(hash));
    return hash;
  });
  for (const [key, child] of Object.entries(type.children)) {
    if (holdsBlobs(child)) element.children[key]?.forEach((member) => blobsOf(member, child, found));
  }
  return found;
}
