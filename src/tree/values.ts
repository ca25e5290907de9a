/** An element's attributes, seen through its schema. */
import type { Attribute } from "../../schemas/kit.js";
import { rootType, type ElementType } from "../../schemas/tree.js";
import {
  assign,
  equal,
  isList,
  isObject,
  own,
  textOf,
  type Json,
  type JsonObject,
  type MutableJson,
} from "../util/json.js";
import { memoize } from "../util/maps.js";
import { pathText, type Path } from "./element.js";
import { certificatesIn, holdsPrivateKey } from "./private-keys.js";

export const NOT_SHOWN = "Not Shown";
export const META = "***meta***";

/** The type of the element, or of the collection's members, at `path`. */
export function typeAt(path: Path, from: ElementType = rootType): ElementType {
  let type = from;
  for (let at = 0; at < path.length; at += 2) {
    const child = own(type.children, path[at] ?? "");
    if (!child) throw new Error(`there is no collection at ${pathText(path)}`);
    type = child;
  }
  return type;
}

export const defaultsOf: (schema: Attribute) => JsonObject = memoize((schema) =>
  Object.fromEntries(Object.entries(schema.properties ?? {}).map(([key, attribute]) => [key, defaultOf(attribute)])),
);

export function defaultOf(attribute: Attribute): Json {
  return attribute.properties ? defaultsOf(attribute) : (attribute.default ?? null);
}

/** The schema of one key of an object, declared or not. */
export function attributeOf(schema: Attribute, key: string): Attribute | undefined {
  const further = schema.additionalProperties;
  return own(schema.properties, key) ?? (typeof further === "object" ? further : undefined);
}

/** The schema of what `keys` lead to, through groups and lists. */
export function attributeAt(schema: Attribute, keys: Path): Attribute | undefined {
  return keys.reduce<Attribute | undefined>((outer, key) => outer && (outer.items ?? attributeOf(outer, key)), schema);
}

/** The type of the last collection in the text of a path, if there is one, and the keys that follow its member. */
export function locate(path: string): { type: ElementType | undefined; keys: Path } {
  let keys = path.split("/").slice(1);
  let type: ElementType | undefined;
  let child = own(rootType.children, keys[0] ?? "");
  while (child) {
    type = child;
    keys = keys.slice(2);
    child = own(type.children, keys[0] ?? "");
  }
  return { type, keys };
}

/** Only what differs from the defaults, which is all that is stored. */
export function sparse(schema: Attribute, values: JsonObject): JsonObject {
  const defaults = defaultsOf(schema);
  const result: MutableJson = {};
  for (const key in values) {
    const value = values[key];
    if (equal(value, own(defaults, key))) continue;
    const attribute = own(schema.properties, key);
    assign(result, key, attribute?.properties && isObject(value) ? sparse(attribute, value) : value);
  }
  return result;
}

/** The inverse of `sparse`. It also gives stored data the attributes that were added since. */
export function complete(schema: Attribute, values: JsonObject): JsonObject {
  const result: MutableJson = { ...defaultsOf(schema), ...values };
  for (const key in values) {
    const value = values[key];
    if (typeof value !== "object") continue;
    const attribute = own(schema.properties, key);
    const items = attribute?.items;
    if (attribute?.properties && isObject(value)) result[key] = complete(attribute, value);
    else if (items?.properties && isList(value))
      result[key] = value.map((item) => (isObject(item) ? complete(items, item) : item));
  }
  return result;
}

type Mapper = (value: Json, attribute: Attribute, keys: Path) => Json;

/**
 * Makes a function that maps the values whose attributes `select` picks, wherever they are nested, and shares the
 * rest. It skips the parts of a schema that have no such attribute.
 */
export function mapperOf(select: (attribute: Attribute) => unknown) {
  const holds: (schema: Attribute) => boolean = memoize(
    (schema) => Boolean(select(schema)) || (schema.items ? holds(schema.items) : relevant(schema).length > 0),
  );
  const relevant = memoize((schema: Attribute) =>
    Object.entries(schema.properties ?? {}).filter(([, inner]) => holds(inner)),
  );

  function mapValue(attribute: Attribute, value: Json, map: Mapper, keys: Path): Json {
    if (select(attribute)) return map(value, attribute, keys);
    const { items } = attribute;
    if (!items || !isList(value)) return isObject(value) ? mapObject(attribute, value, map, keys) : value;
    const mapped = value.map((item, index) => mapValue(items, item, map, [...keys, String(index)]));
    return mapped.every((item, index) => item === value[index]) ? value : mapped;
  }

  function mapObject(schema: Attribute, values: JsonObject, map: Mapper, keys: Path = []): JsonObject {
    let result = values;
    for (const [key, attribute] of relevant(schema)) {
      const value = values[key];
      const mapped = value === undefined ? value : mapValue(attribute, value, map, [...keys, key]);
      if (mapped !== value) result = { ...result, [key]: mapped };
    }
    return result;
  }

  return mapObject;
}

const isSensitive = (attribute: Attribute) => attribute["x-secret"] ?? attribute["x-public-pem"];
const mapSensitive = mapperOf(isSensitive);
export const mapBlobs = mapperOf((attribute) => attribute["x-blob"]);

function mask(value: Json, attribute: Attribute): Json {
  if (attribute["x-secret"]) return value === "" ? "" : NOT_SHOWN;
  const text = textOf(value);
  return holdsPrivateKey(text) ? [...certificatesIn(text), `(key ${NOT_SHOWN})`, ""].join("\n") : value;
}

export function masked(schema: Attribute, values: JsonObject): JsonObject {
  return mapSensitive(schema, values, mask);
}

/** Masks the value of one attribute, which may be a group or a list. */
export function maskedValue(attribute: Attribute, value: Json): Json {
  const { items } = attribute;
  if (isSensitive(attribute)) return mask(value, attribute);
  if (items && isList(value)) return value.map((item) => maskedValue(items, item));
  return isObject(value) ? masked(attribute, value) : value;
}
