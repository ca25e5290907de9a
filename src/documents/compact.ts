/** The least that has to be said of an element for a replacing write to make it again, in a fixed order. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType, Site } from "../../schemas/tree.js";
import { defaultsOf, META } from "../tree/values.js";
import { equal, isList, isObject, objectOf, own, type Json, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";

type Entry = [key: string, value: Json | undefined];

const sortedEntries = (object: JsonObject): Entry[] =>
  Object.entries(object)
    .filter(([key]) => key !== META)
    .sort(([a], [b]) => (a < b ? -1 : 1));

export const isEmpty = (object: JsonObject): boolean => Object.keys(object).length === 0;

function compactValue(attribute: Attribute | undefined, value: Json | undefined): Json | undefined {
  if (isList(value)) return value.map((item) => compactValue(attribute?.items, item) ?? null);
  if (!isObject(value)) return value;
  if (attribute?.properties) return compactValues(attribute, value);
  return Object.fromEntries(sortedEntries(value).map(([key, inner]) => [key, compactValue(undefined, inner)]));
}

/** Attributes in the order of their schema, and then those that it does not declare. */
export function compactValues(schema: Attribute, values: JsonObject): JsonObject {
  const entries: Entry[] = [];
  for (const key in schema.properties) {
    const attribute = schema.properties[key];
    const value = own(values, key);
    if (value === undefined || attribute?.readOnly || equal(value, defaultsOf(schema)[key])) continue;
    const compacted = compactValue(attribute, value);
    if (!(attribute?.properties && isObject(compacted) && isEmpty(compacted))) entries.push([key, compacted]);
  }
  const further = Object.keys(values).filter((key) => key !== META && !own(schema.properties, key));
  for (const key of further.sort()) entries.push([key, compactValue(undefined, values[key])]);
  return Object.fromEntries(entries);
}

const SITES: readonly Site[] = [
  { sipHost: "192.0.2.1", sipPort: 1 },
  { sipHost: "192.0.2.2", sipPort: 2 },
];

/** The members that an omitted collection has. Undefined if they depend on how the server was started. */
export const impliedMembers: (type: ElementType) => { readonly members?: JsonObject } = memoize((type) => {
  const [one, other] = SITES.map((site) => compactMembers(type, type.seed?.(site) ?? {}));
  return { members: equal(one, other) ? one : undefined };
});

function compactMembers(type: ElementType, members: JsonObject): JsonObject {
  const entries = sortedEntries(members).map(([name, member]): [string, JsonObject] => [
    name,
    compactElement(type, { ...objectOf(member), ...(type.schema.properties.name && { name: "" }) }),
  ]);
  return Object.fromEntries(entries.filter(([, member]) => !(type.follows && isEmpty(member))));
}

/** `element` is as a recursive GET gives it. */
export function compactElement(type: ElementType, element: JsonObject): JsonObject {
  const children = Object.entries(type.children);
  if (children.length === 0) return compactValues(type.schema, element);
  const attributes = Object.fromEntries(Object.entries(element).filter(([key]) => !own(type.children, key)));
  const entries: Entry[] = Object.entries(compactValues(type.schema, attributes));
  for (const [key, child] of children) {
    if (element[key] === undefined) continue;
    const members = compactMembers(child, objectOf(element[key]));
    if (!equal(members, impliedMembers(child).members)) entries.push([key, members]);
  }
  return Object.fromEntries(entries);
}
