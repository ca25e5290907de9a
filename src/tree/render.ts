/** Turns elements into what a GET returns. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType } from "../../schemas/tree.js";
import { needHeap } from "../util/heap.js";
import { assign, isObject, textOf, type JsonObject, type MutableJson } from "../util/json.js";
import type { Blobs } from "./draft.js";
import { childOf, type Collection, type Element } from "./element.js";
import { mapBlobs, masked, META } from "./values.js";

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

function renderFile(content: Buffer, attribute: Attribute): string {
  needHeap(content.length * 2);
  return content.toString(attribute["x-blob"] === "text" ? "utf8" : "base64");
}

export function renderElement(element: Element, type: ElementType, view: View): JsonObject {
  let values = mapBlobs(type.schema, masked(type.schema, element.values), (hash, attribute) =>
    hash === "" ? "" : renderFile(view.blobs(textOf(hash)), attribute),
  );
  if (view.meta) values = withGroupMeta(type.schema, values);
  const derived = view.derive?.(element, type);
  if (derived) values = { ...values, ...derived };
  for (const [key, child] of Object.entries(type.children)) {
    if (!view.canRead(child)) continue;
    values = { ...values, [key]: view.recursive ? renderCollection(childOf(element, key), child, view) : {} };
  }
  return values;
}

export function renderCollection(
  collection: Collection,
  type: ElementType,
  view: View,
  names = collection.names(),
): JsonObject {
  const members: MutableJson = {};
  needHeap(names.length * 150);
  for (const name of names) {
    needHeap(500);
    const member = view.recursive ? collection.get(name) : undefined;
    assign(members, name, member ? renderElement(member, type, view) : {});
  }
  return members;
}

/** Adds the `***meta***` key that a 3.x reply has once, at its top. */
export function withMeta(body: JsonObject, path: string): JsonObject {
  return { ...body, [META]: { version: "3.1.137", src_path: path } };
}
