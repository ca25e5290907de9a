import type { Attribute } from "../../schemas/kit.js";
import type { ElementType } from "../../schemas/tree.js";
import { needHeap } from "../util/heap.js";
import { equal, isObject, own, textOf, type Json, type JsonObject } from "../util/json.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { childOf, pathText, type Element, type Path } from "./element.js";
import { attributeOf, mapBlobs, masked, sparse } from "./values.js";

export type Difference = {
  readonly op: "add" | "remove" | "change";
  readonly path: string;
  readonly before?: Json;
  readonly after?: Json;
};

type CanRead = (type: ElementType) => boolean;

/** Values as a diff may show them: secrets masked, and files by the start of their hash. */
function shown(schema: Attribute, values: JsonObject): JsonObject {
  return mapBlobs(schema, masked(schema, values), (hash) => (hash === "" ? "" : `sha256:${textOf(hash).slice(0, 12)}`));
}

function* diffValues(schema: Attribute, before: JsonObject, after: JsonObject, path: Path): Generator<Difference> {
  const shownBefore = shown(schema, before);
  const shownAfter = shown(schema, after);
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const old = own(before, key);
    const now = own(after, key);
    const attribute = attributeOf(schema, key);
    if (equal(old, now)) continue;
    if (attribute && isObject(old) && isObject(now)) yield* diffValues(attribute, old, now, [...path, key]);
    else
      yield {
        op: "change",
        path: pathText([...path, key]),
        before: own(shownBefore, key) ?? null,
        after: own(shownAfter, key) ?? null,
      };
  }
}

/**
 * The differences between two versions of an element, at a cost that follows their number. An element that comes or
 * goes is one difference, with those of its attributes that are not defaults, and each of its members another.
 */
export function* diff(
  before: Element | undefined,
  after: Element | undefined,
  type: ElementType,
  canRead?: CanRead,
): Generator<Difference> {
  for (const difference of walk(before, after, type, canRead)) if (difference) yield difference;
}

/** The first `most` of the same. */
export function* diffInSteps(
  before: Element | undefined,
  after: Element | undefined,
  type: ElementType,
  { canRead, most = Infinity }: { canRead?: CanRead; most?: number } = {},
): Steps<Difference[]> {
  const differences: Difference[] = [];
  for (const difference of walk(before, after, type, canRead)) {
    if (!difference) yield;
    else if (differences.push(difference) === most) break;
    // A few are always affordable, so that a full heap does not keep the audit log from a deletion.
    else if (most === Infinity) needHeap(300);
  }
  return differences;
}

/** Yields undefined where it may pause. */
function* walk(
  before: Element | undefined,
  after: Element | undefined,
  type: ElementType,
  canRead: CanRead = () => true,
  path: Path = [],
): Generator<Difference | undefined, void, undefined> {
  if (before === after) return;
  const { schema } = type;
  const only = before ?? after;
  if (before && after) {
    // A configuration under another name is still the same configuration.
    const renamed = path.length === 0 ? { ...before.values, name: after.values.name } : before.values;
    if (renamed !== after.values) yield* diffValues(schema, renamed, after.values, path);
  } else if (only) {
    const values = sparse(schema, shown(schema, only.values));
    const isBareFollower = type.follows && Object.keys(values).length === 0;
    if (!isBareFollower)
      yield before
        ? { op: "remove", path: pathText(path), before: values }
        : { op: "add", path: pathText(path), after: values };
  }
  for (const [key, child] of Object.entries(type.children)) {
    if (child.hidden || !canRead(child)) continue;
    const old = childOf(before, key);
    const now = childOf(after, key);
    if (old === now) continue;
    for (const name of yield* old.differencesInSteps(now)) {
      yield* walk(old.get(name), now.get(name), child, canRead, [...path, key, name]);
      if (isStepOver()) yield;
    }
  }
}

export function differs(before: Element | undefined, after: Element | undefined, type: ElementType): boolean {
  return atOnce(differsInSteps(before, after, type));
}

export function* differsInSteps(
  before: Element | undefined,
  after: Element | undefined,
  type: ElementType,
): Steps<boolean> {
  return (yield* diffInSteps(before, after, type, { most: 1 })).length > 0;
}
