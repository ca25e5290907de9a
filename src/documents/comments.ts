/** Carries the comments of a YAML source over to the export that replaces it. */
import { isCollection, isMap, isNode, isScalar, isSeq, parseDocument, type Document, type Node } from "yaml";
import { equal, isObject, objectOf, own, textOf, type Json, type JsonObject } from "../util/json.js";
import { readYaml, writeYaml } from "./yaml.js";

const keyOf = ({ key }: { key: unknown }) => (isScalar(key) ? textOf(key.value) : "");

export function hasComments(node: unknown): boolean {
  if (!isNode(node)) return false;
  if (node.comment ?? node.commentBefore) return true;
  if (isMap(node)) return node.items.some(({ key, value }) => hasComments(key) || hasComments(value));
  return isSeq(node) && node.items.some(hasComments);
}

/** The least that must be said, in the source's order, and with each default that the source has a comment on. */
function arrange(old: unknown, least: JsonObject, whole: JsonObject): JsonObject {
  if (!isMap(old)) return least;
  const entries = new Map<string, Json | undefined>();
  for (const [at, pair] of old.items.entries()) {
    const key = keyOf(pair);
    // The library gives a comment above a map's first key to the map.
    const isCommented = hasComments(pair.key) || hasComments(pair.value) || (at === 0 && Boolean(old.commentBefore));
    const needed = own(least, key);
    const full = own(whole, key);
    if (needed === undefined && (!isCommented || full === undefined)) continue;
    if (!isObject(full) || !isMap(pair.value)) entries.set(key, needed ?? full);
    else entries.set(key, arrange(pair.value, objectOf(needed), full));
  }
  for (const [key, value] of Object.entries(least)) if (!entries.has(key)) entries.set(key, value);
  return Object.fromEntries(entries);
}

function copyOwn(old: Node, fresh: Node): void {
  fresh.comment = old.comment;
  fresh.commentBefore = old.commentBefore;
  fresh.spaceBefore = old.spaceBefore;
}

/** What tells an item of a list from the others, wherever it has moved. */
function identityOf(item: unknown): string {
  if (isMap(item)) return JSON.stringify(item.items.map((pair) => `${keyOf(pair)} ${identityOf(pair.value)}`).sort());
  if (isSeq(item)) return JSON.stringify(item.items.map(identityOf));
  return isScalar(item) ? textOf(item.value) : "";
}

function copyItems(old: readonly unknown[], fresh: readonly unknown[]): void {
  const byIdentity = new Map(old.map((item) => [identityOf(item), item]));
  const matches = fresh.map((item) => byIdentity.get(identityOf(item)));
  const taken = new Set(matches);
  // An item that matches none is taken for an edit of the one that was in its place.
  const edited = (at: number) => (taken.has(old[at]) ? undefined : old[at]);
  for (const [at, item] of fresh.entries()) copyComments(matches[at] ?? edited(at), item);
}

function copyComments(old: unknown, fresh: unknown): void {
  if (!isNode(old) || !isNode(fresh)) return;
  copyOwn(old, fresh);
  if (isCollection(old) && isCollection(fresh) && old.flow) fresh.flow = true;
  if (isSeq(old) && isSeq(fresh)) copyItems(old.items, fresh.items);
  if (!isMap(old) || !isMap(fresh)) return;
  const pairs = new Map(old.items.map((pair) => [keyOf(pair), pair]));
  const [first] = old.items;
  // That comment was about the first key, which may be gone.
  if (first && !fresh.items.some((pair) => keyOf(pair) === keyOf(first))) fresh.commentBefore = undefined;
  for (const pair of fresh.items) {
    const earlier = pairs.get(keyOf(pair));
    copyComments(earlier?.key, pair.key);
    copyComments(earlier?.value, pair.value);
  }
}

/** `least` is `whole` without its defaults. Undefined if the comments cannot be kept without changing a value. */
export function writeWithComments(old: Document, least: JsonObject, whole: JsonObject): string | undefined {
  const plain = writeYaml(arrange(old.contents, least, whole));
  // With this schema, each scalar keeps the form that it was just written in.
  const fresh = parseDocument(plain, { schema: "failsafe", uniqueKeys: false });
  copyComments(old.contents, fresh.contents);
  fresh.comment = old.comment;
  fresh.commentBefore = old.commentBefore;
  const text = fresh.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
  return equal(readYaml(text), readYaml(plain)) ? text : undefined;
}
