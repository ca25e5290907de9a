/** The JSON Schemas of the OpenAPI description, in the forms that client generators read rightly. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType } from "../../schemas/tree.js";
import { describeAttribute } from "../tree/document.js";
import { visibleChildren } from "../tree/resolve.js";
import { META } from "../tree/values.js";
import { isObject, type JsonObject } from "../util/json.js";
import { replyWith, TEXT } from "./actions/action.js";

/** Generators take an object schema that names no keys for one that may have none. */
const ANY_OBJECT = { type: "object", additionalProperties: true };

/**
 * Generators take an attribute with a `default` to be always there. That holds for an element that was read, which is
 * whole. A body, or a member of a collection that is not expanded, is partial, and has its defaults in `x-default`.
 */
type Form = "whole" | "partial";

export const reference = (kind: string, name: string): JsonObject => ({ $ref: `#/components/${kind}/${name}` });

function nameOf(type: ElementType, form: Form): string {
  const name = type.title.replace(/(?:^|\W+)(\w)/g, (_all, letter: string) => letter.toUpperCase());
  return form === "whole" ? name : `Partial${name}`;
}

export function schemaOf(attribute: Attribute, form: Form): JsonObject {
  const { properties, items, additionalProperties: further, default: initial, ...plain } = attribute;
  return {
    ...plain,
    [form === "whole" ? "default" : "x-default"]: initial,
    description: describeAttribute(attribute) || undefined,
    items: items && schemaOf(items, form),
    properties: properties && {
      ...Object.fromEntries(Object.entries(properties).map(([key, inner]) => [key, schemaOf(inner, form)])),
      [META]: ANY_OBJECT,
    },
    additionalProperties: typeof further === "object" ? schemaOf(further, form) : further,
  };
}

export const elementOf = (type: ElementType, form: Form): JsonObject => reference("schemas", nameOf(type, form));

export const collectionOf = (type: ElementType): JsonObject => ({
  type: "object",
  properties: { [META]: ANY_OBJECT },
  additionalProperties: elementOf(type, "partial"),
});

/** Both forms of each type of element below `parent`, by name. */
export function* elementSchemas(parent: ElementType): Generator<[string, JsonObject]> {
  for (const [, type] of visibleChildren(parent)) {
    const children = Object.fromEntries(visibleChildren(type).map(([key, child]) => [key, collectionOf(child)]));
    for (const form of ["whole", "partial"] as const) {
      const own = schemaOf(type.schema, form);
      yield [nameOf(type, form), { ...own, properties: Object.assign({}, own.properties, children) }];
    }
    yield* elementSchemas(type);
  }
}

/** The schema of an action's reply, in which an object that names no keys may have any. */
export function replySchema(schema: JsonObject): JsonObject {
  const { type, properties, items, additionalProperties: further } = schema;
  if (type === "object" && properties === undefined && further === undefined) return { ...schema, ...ANY_OBJECT };
  const keys = isObject(properties) ? Object.entries(properties) : undefined;
  return {
    ...schema,
    properties:
      keys && Object.fromEntries(keys.map(([key, inner]) => [key, isObject(inner) ? replySchema(inner) : inner])),
    items: isObject(items) ? replySchema(items) : items,
    additionalProperties: isObject(further) ? replySchema(further) : further,
  };
}

export const DOCUMENTATION = {
  type: "object",
  description: "Each attribute's description and type: the reply to documentation=yes.",
  minProperties: 1,
  properties: { [META]: ANY_OBJECT },
  additionalProperties: {
    anyOf: [replyWith({ description: TEXT, type: TEXT }), reference("schemas", "Documentation")],
  },
};
