/** Expands aliases and merge keys. The library searches the document for each alias, and miscounts what they add. */
import { isAlias, isCollection, isMap, isPair, isScalar, isSeq, type Alias, type Node, type Pair } from "yaml";
import { needHeap } from "../util/heap.js";
import { assign } from "../util/json.js";
import { LONGEST_DOCUMENT, MOST_VALUES, tooMany } from "../util/limits.js";
import { obtain } from "../util/maps.js";
import { DEEPEST, TOO_DEEP } from "./syntax.js";

const EXPANDED = "YAML with its aliases expanded";

/** The node that each alias stands for. Whoever parses a document fills this in. */
export const aliasTargets = new WeakMap<Alias, Node>();

export const targetOf = (node: unknown): unknown => (isAlias(node) ? aliasTargets.get(node) : node);

const isMerge = ({ key }: Pair) => isScalar(key) && typeof key.value === "symbol";

/** What the value of a merge key names, the strongest first. */
function mergeSources(pair: Pair): unknown[] | undefined {
  if (!isMerge(pair)) return undefined;
  const source = targetOf(pair.value);
  return isSeq(source) ? source.items.map(targetOf) : [source];
}

/** Visits an anchored node once, however many aliases it has. Anchors come first, so this recurses no deeper than the text. */
function oncePerAnchor<T>(visit: (node: unknown) => T): (node: unknown) => T {
  const known = new Map<unknown, T>();
  return (given) => {
    const node = targetOf(given);
    return isCollection(node) && node.anchor ? obtain(known, node, visit) : visit(node);
  };
}

export interface Size {
  values: number;
  characters: number;
  depth: number;
}

/** The size that a node would have, at the cost of its text. Throws if that is past a limit. */
export function expandedSize(root: unknown): Size {
  const sizeOf: (node: unknown) => Size = oncePerAnchor((node) => {
    if (!isCollection(node))
      return { values: 1, characters: isScalar(node) ? (node.source?.length ?? 0) : 0, depth: 0 };
    const size = { values: 1, characters: 0, depth: 1 };
    const add = (inner: Size, levels: number) => {
      size.values += inner.values;
      size.characters += inner.characters;
      size.depth = Math.max(size.depth, inner.depth + levels);
    };
    for (const item of node.items) {
      if (!isPair(item)) add(sizeOf(item), 1);
      else if (isMerge(item)) add(sizeOf(item.value), isSeq(targetOf(item.value)) ? -1 : 0);
      else {
        size.characters += sizeOf(item.key).characters;
        add(sizeOf(item.value), 1);
      }
    }
    if (size.values > MOST_VALUES) throw tooMany(EXPANDED, MOST_VALUES, "value");
    if (size.characters > LONGEST_DOCUMENT) throw tooMany(EXPANDED, LONGEST_DOCUMENT, "character");
    if (size.depth > DEEPEST) throw new Error(TOO_DEEP);
    return size;
  });
  return sizeOf(root);
}

/** The value of a node, in which aliases share their objects. */
export function sharedValue(root: unknown): unknown {
  function objectOf(pairs: readonly Pair[]): Record<string, unknown> {
    const object: Record<string, unknown> = {};
    for (const pair of pairs) {
      const sources = mergeSources(pair);
      if (!sources) assign(object, String(valueOf(pair.key)), valueOf(pair.value));
      for (const source of sources ?? []) {
        if (!isMap(source)) throw new Error("<< takes a mapping, or a list of mappings");
        const entries = Object.entries(valueOf(source) ?? {});
        needHeap(entries.length * 80);
        for (const [key, value] of entries) if (!Object.hasOwn(object, key)) assign(object, key, value);
      }
    }
    return object;
  }

  const valueOf: (node: unknown) => unknown = oncePerAnchor((node) => {
    needHeap(80);
    if (isMap(node)) return objectOf(node.items);
    if (isSeq(node)) return node.items.map((item) => (isPair(item) ? objectOf([item]) : valueOf(item)));
    return isScalar(node) ? node.value : null;
  });
  return valueOf(root);
}
