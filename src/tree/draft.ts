import { createHash } from "node:crypto";
import { rootType } from "../../schemas/tree.js";
import type { JsonObject } from "../util/json.js";
import { slicesOf } from "../util/long-text.js";
import { atOnce, type Steps } from "../util/steps.js";
import { childOf, elementAt, lastOf, pathText, Stamps, type Collection, type Element, type Path } from "./element.js";
import { complete, defaultsOf, sparse, typeAt } from "./values.js";

/** The whole tree at one moment. */
export interface State {
  readonly root: Element;
  /** The last stamp given out. */
  readonly stamp: number;
}

/** What the journal keeps. Replaying the same changes on the same state gives the same tree, stamps included. */
export type Change =
  | readonly [op: "set", path: Path, values: JsonObject]
  | readonly [op: "remove", path: Path]
  | readonly [op: "copy", path: Path, from: Path];

/** Reads the file content that an attribute names by its hash. */
export type Blobs = ((hash: string) => Buffer) & { readonly inSteps?: (hash: string) => Steps<Buffer> };

export function* blobInSteps(blobs: Blobs, hash: string): Steps<Buffer> {
  return blobs.inSteps ? yield* blobs.inSteps(hash) : blobs(hash);
}

/** Blobs that can be read at once as well. */
export const blobsFrom = (inSteps: (hash: string) => Steps<Buffer>): Blobs =>
  Object.assign((hash: string) => atOnce(inSteps(hash)), { inSteps });

const knownHashes = new WeakMap<Buffer, string>();

export const hashOf = (content: Buffer): string =>
  knownHashes.get(content) ?? createHash("sha256").update(content).digest("hex");

/** After this `hashOf` costs nothing, so the content must not be changed. */
export function* hashInSteps(content: Buffer): Steps<string> {
  const hash = createHash("sha256");
  for (const slice of slicesOf(content)) {
    hash.update(slice);
    yield;
  }
  knownHashes.set(content, hash.digest("hex"));
  return hashOf(content);
}

// Most elements have no collections, and share this.
const NO_CHILDREN: Record<string, Collection> = Object.freeze({});

export function newElement(stamp: number, values: JsonObject, children = NO_CHILDREN): Element {
  return { stamp, values, children };
}

export const emptyState: State = { root: newElement(0, defaultsOf(rootType.schema)), stamp: 0 };

/** A new state in the making. It shares what it does not change with its base, which it never touches. */
export class Draft {
  root: Element;
  readonly changes: Change[] = [];
  readonly blobs = new Map<string, Buffer>();
  private readonly stamps: Stamps;

  constructor(readonly base: State) {
    this.root = base.root;
    this.stamps = new Stamps(base.stamp);
  }

  get(path: Path): Element | undefined {
    return elementAt(this.root, path);
  }

  /** Creates the element, or replaces its attributes and keeps its collections. */
  set(path: Path, values: JsonObject): void {
    this.place(path, values);
    this.changes.push(["set", path, sparse(typeAt(path).schema, values)]);
  }

  /** Changes some attributes of the element, creating it with defaults if need be. */
  patch(path: Path, values: JsonObject): void {
    this.set(path, { ...(this.get(path)?.values ?? defaultsOf(typeAt(path).schema)), ...values });
  }

  remove(path: Path): void {
    this.open(path).put(lastOf(path), undefined, this.stamps);
    this.changes.push(["remove", path]);
  }

  /** Puts a whole subtree in a second place, at no cost in memory or on disk. */
  copy(path: Path, from: Path): void {
    const source = this.get(from);
    if (!source) throw new Error(`there is nothing to copy at ${pathText(from)}`);
    // From here on it has two owners, so neither may change it in place.
    this.stamps.seal();
    this.open(path).put(lastOf(path), source, this.stamps);
    this.changes.push(["copy", path, from]);
  }

  /** Takes a file's content, and returns what its attribute is to hold. */
  attach(content: Buffer): string {
    if (content.length === 0) return "";
    const hash = hashOf(content);
    this.blobs.set(hash, content);
    return hash;
  }

  replay(changes: readonly Change[]): this {
    for (const change of changes) {
      if (change[0] === "set") this.place(change[1], complete(typeAt(change[1]).schema, change[2]));
      else if (change[0] === "remove") this.remove(change[1]);
      else this.copy(change[1], change[2]);
    }
    return this;
  }

  get state(): State {
    return { root: this.root, stamp: this.stamps.last };
  }

  private place(path: Path, values: JsonObject): void {
    const old = this.get(path)?.children ?? NO_CHILDREN;
    const element = newElement(this.stamps.next(), values, old === NO_CHILDREN ? old : { ...old });
    if (path.length === 0) this.root = element;
    else this.open(path).put(lastOf(path), element, this.stamps);
  }

  private opened(element: Element | undefined, path: Path): Element {
    if (!element) throw new Error(`there is no parent for ${pathText(path)}`);
    if (this.stamps.isOpen(element) && element.children !== NO_CHILDREN) return element;
    return newElement(this.stamps.next(), element.values, { ...element.children });
  }

  /** Opens everything above the element at `path`, and returns the collection that it belongs in. */
  private open(path: Path): Collection {
    this.root = this.opened(this.root, path);
    let parent = this.root;
    for (let at = 0; ; at += 2) {
      const key = path[at] ?? "";
      const name = path[at + 1] ?? "";
      const collection = childOf(parent, key).opened(this.stamps);
      parent.children[key] = collection;
      if (at + 2 >= path.length) return collection;
      parent = this.opened(collection.get(name), path);
      collection.put(name, parent, this.stamps);
    }
  }
}
