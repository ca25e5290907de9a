/** Turns elements into what a GET returns. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType } from "../../schemas/tree.js";
import { needHeap } from "../util/heap.js";
import { isObject, textOf, type JsonObject, type MutableJson } from "../util/json.js";
import { decodeInSteps, joinLazily, notePieces } from "../util/long-text.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { ObjectBuilder } from "../util/wide-objects.js";
import { blobInSteps, type Blobs } from "./draft.js";
import { childOf, type Collection, type Element } from "./element.js";
import { fileKeysOf } from "./files.js";
import { masked, META } from "./values.js";

export interface View {
  readonly recursive: boolean;
  /** Adds the keys that clients of the vendor's 3.x releases expect. */
  readonly meta: boolean;
  readonly blobs: Blobs;
  readonly canRead: (type: ElementType) => boolean;
  /** Read-only attributes that are worked out rather than stored. */
  readonly derive?: (element: Element, type: ElementType) => JsonObject | undefined;
}

function withGroupMeta(schema: Attribute, values: JsonObject): JsonObject {
  const result: MutableJson = { ...values };
  for (const [key, attribute] of Object.entries(schema.properties ?? {})) {
    const value = values[key];
    if (attribute.additionalProperties === false && isObject(value)) {
      result[key] = { ...withGroupMeta(attribute, value), [META]: { valid_url: false } };
    }
  }
  return result;
}

/** The text of each file that an element has, in pieces, by attribute. */
function* renderFiles({ values }: Element, { schema }: ElementType, view: View): Steps<[string, string[]][]> {
  const files: [string, string[]][] = [];
  for (const key of fileKeysOf(schema)) {
    const hash = textOf(values[key]);
    if (hash === "") continue;
    const content = yield* blobInSteps(view.blobs, hash);
    files.push([key, yield* decodeInSteps(content, schema.properties[key]?.["x-blob"] === "text" ? "utf8" : "base64")]);
  }
  return files;
}

export function renderElement(element: Element, type: ElementType, view: View): JsonObject {
  return atOnce(renderElementInSteps(element, type, view));
}

/** `last` has further keys, to come at the end. */
export function* renderElementInSteps(
  element: Element,
  type: ElementType,
  view: View,
  last?: JsonObject,
): Steps<JsonObject> {
  let values = masked(type.schema, element.values);
  const files = fileKeysOf(type.schema).length > 0 ? yield* renderFiles(element, type, view) : [];
  for (const [key, pieces] of files) values = { ...values, [key]: joinLazily(pieces) };
  if (view.meta) values = withGroupMeta(type.schema, values);
  const derived = view.derive?.(element, type);
  if (derived) values = { ...values, ...derived };
  for (const [key, child] of Object.entries(type.children)) {
    if (!view.canRead(child)) continue;
    const members = childOf(element, key);
    const rendered = view.recursive ? yield* renderCollection(members, child, view, yield* members.namesInSteps()) : {};
    values = { ...values, [key]: rendered };
  }
  if (last) values = { ...values, ...last };
  for (const [key, pieces] of files) notePieces(values, key, pieces);
  return values;
}

export function* renderCollection(
  collection: Collection,
  type: ElementType,
  view: View,
  names: readonly string[],
  last: JsonObject = {},
): Steps<JsonObject> {
  const members = new ObjectBuilder();
  needHeap(names.length * 150);
  for (const name of names) {
    needHeap(500);
    const member = view.recursive ? collection.get(name) : undefined;
    members.add(name, member ? yield* renderElementInSteps(member, type, view) : {});
    if (isStepOver()) yield;
  }
  for (const [key, value = null] of Object.entries(last)) members.add(key, value);
  return members.finish();
}

/** Adds the `***meta***` key that a 3.x reply has once, at its top. */
export function withMeta(body: JsonObject, path: string): JsonObject {
  return { ...body, [META]: { version: "3.1.137", src_path: path } };
}
