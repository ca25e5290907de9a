/** Lays the attributes of a request body over those that an element has. */
import type { Attribute } from "../../schemas/kit.js";
import { milliseconds } from "../util/duration.js";
import { complaintOf } from "../util/failure.js";
import {
  assign,
  isList,
  isObject,
  listOf,
  objectOf,
  own,
  switchOf,
  textOf,
  type Json,
  type JsonObject,
  type MutableJson,
} from "../util/json.js";
import { isWide, MOST_NARROW_MEMBERS } from "../util/wide-objects.js";
import { counted, didYouMean, quote, shorten } from "../util/words.js";
import type { Path } from "./element.js";
import { holdsPrivateKey } from "./private-keys.js";
import type { Report } from "./shape.js";
import { attributeOf, defaultOf, defaultsOf, META, NOT_SHOWN } from "./values.js";

export interface Merging {
  /** What the body omits returns to its default. */
  readonly replace: boolean;
  /** The body is from YAML or CSV, where it is the schema that says whether 5060 is text or a number. */
  readonly untyped: boolean;
  /** A value that its attribute does not offer is skipped with a warning. */
  readonly skipsUnknownValues?: boolean;
  readonly error: Report;
  readonly warning: Report;
  readonly unknown: Report;
  /** Ends the message about an unknown attribute with where it belongs, if that is known. */
  readonly placeOf?: (keys: Path) => string | undefined;
  /** Called for each secret that the body gives, whether or not it is the one stored. */
  readonly sawSecret?: (keys: Path) => void;
  /** Turns a password or a file's content into what is stored in its place. */
  readonly store: (text: string, attribute: Attribute, keys: Path) => string;
}

function fromText(attribute: Attribute, text: string): Json {
  if (attribute.type === "boolean") return switchOf(text) ?? text;
  const isNumeric = attribute.type === "integer" || attribute.type === "number";
  return isNumeric && /^[-+]?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

/** As shells, CI systems and template engines write a variable. */
const VARIABLE = /^(\$?\{\{.+\}\}|\$\{.+\}|\{env[.:]\w+\}|\$[A-Z][A-Z_]+\d?|%[A-Z_]+%)$/;

function mergeText(attribute: Attribute, old: Json | undefined, text: string, how: Merging, keys: Path): Json {
  if (attribute["x-secret"] && text === NOT_SHOWN) {
    if (!old)
      how.warning(keys, `${keys.join(".")} is left unset: "${NOT_SHOWN}" stands for a secret, and there is none yet`);
    return old ?? "";
  }
  if (attribute["x-secret"] && text !== "") how.sawSecret?.(keys);
  if (attribute["x-secret"] && VARIABLE.test(text))
    how.warning(
      keys,
      `${keys.join(".")} looks like a variable, but is stored as it is written. Only the command line replaces one, written \${env:NAME}`,
    );
  if (attribute["x-public-pem"] && holdsPrivateKey(text)) {
    how.error(keys, `${keys.join(".")} holds a private key, which every reader would see. Give the key in private_key`);
    return "";
  }
  if (attribute["x-blob"] || attribute["x-secret"] === "hashed")
    return text === "" ? "" : how.store(text, attribute, keys);
  return how.untyped ? fromText(attribute, text) : text;
}

/** A list is replaced whole, but secrets cannot be read back. So an item keeps those of the old item of its name. */
function keptOf(items: Attribute, oldList: Json | undefined, item: Json): JsonObject | undefined {
  if (!items.properties?.name) return undefined;
  const secrets = Object.keys(items.properties).filter((key) => items.properties?.[key]?.["x-secret"]);
  if (secrets.length === 0) return undefined;
  const old = listOf(oldList)
    .map(objectOf)
    .find(({ name }) => name === textOf(objectOf(item).name));
  return old && { ...defaultsOf(items), ...Object.fromEntries(secrets.map((key) => [key, old[key] ?? ""])) };
}

function mergeValue(attribute: Attribute, old: Json | undefined, given: Json, how: Merging, keys: Path): Json {
  const { items } = attribute;
  if (typeof given === "string") return mergeText(attribute, old, given, how, keys);
  if (how.untyped && attribute.type === "string" && textOf(given))
    return mergeText(attribute, old, textOf(given), how, keys);
  if (given === null && items) return [];
  if (given === null && how.untyped) return attribute.type === "string" ? "" : defaultOf(attribute);
  if (items && isList(given)) {
    if (given.length > (attribute.maxItems ?? Infinity)) {
      how.error(keys, `${keys.join(".")} has more than ${attribute.maxItems} items`);
      return [];
    }
    return given.map((item, index) => mergeValue(items, keptOf(items, old, item), item, how, [...keys, String(index)]));
  }
  if (attribute.type !== "object" || !isObject(given)) return given;
  return merge(attribute, isObject(old) ? old : undefined, given, how, keys);
}

/** A faulty pattern, address or name is never skipped: without it, a route or a NAP would take calls not meant for it. */
function isUnknownValue(attribute: Attribute, value: Json): boolean {
  const { type, minimum = -Infinity, maximum = Infinity } = attribute;
  if (value === null) return true;
  if (attribute.enum) return typeof value !== "string" || !attribute.enum.includes(value);
  if (type === "boolean") return typeof value !== "boolean";
  if (type === "integer") return !Number.isInteger(value) || Number(value) < minimum || Number(value) > maximum;
  const [least, most] = attribute["x-between"] ?? [];
  if (least === undefined || most === undefined) return false;
  if (typeof value !== "string" || complaintOf(() => milliseconds(value))) return true;
  return milliseconds(value) < milliseconds(least) || milliseconds(value) > milliseconds(most);
}

const MOST_FURTHER_KEYS = 256;

/** The keys in `collections` are left to the caller. */
export function merge(
  schema: Attribute,
  old: JsonObject | undefined,
  body: JsonObject,
  how: Merging,
  keys: Path = [],
  collections: readonly string[] = [],
): JsonObject {
  const result: MutableJson = { ...(old && !how.replace ? old : defaultsOf(schema)) };
  if (old && how.replace)
    for (const key in schema.properties) if (schema.properties[key]?.readOnly) result[key] = old[key];
  if (isWide(body)) {
    const many = `${keys.join(".") || "the element"} has more than ${counted(MOST_NARROW_MEMBERS, "key")}`;
    how.error(keys, `${many}; the members of a collection belong under its name`);
    return result;
  }
  for (const key in body) {
    let given = body[key];
    const attribute = attributeOf(schema, key);
    if (key === META || given === undefined || attribute?.readOnly || collections.includes(key)) continue;
    const inner = [...keys, key];
    if (!attribute && !schema.additionalProperties) {
      const known = [...Object.keys(schema.properties ?? {}), ...collections];
      const hint = how.placeOf?.(inner) ?? didYouMean(key, known);
      how.unknown(inner, `${quote(inner.join("."))} is not an attribute${hint}`);
    } else if (given === null && schema.additionalProperties) {
      if (own(schema.properties, key)) result[key] = defaultsOf(schema)[key];
      else delete result[key];
    } else {
      if (schema["x-columns"] && (typeof given === "number" || typeof given === "boolean")) given = String(given);
      const value = attribute ? mergeValue(attribute, own(old, key), given, how, inner) : given;
      if (attribute && how.skipsUnknownValues && isUnknownValue(attribute, value)) {
        const kept = attribute["x-secret"] || attribute["x-blob"] ? "as it is" : JSON.stringify(result[key]);
        how.warning(inner, `${inner.join(".")} cannot be ${shorten(JSON.stringify(value), 80)} here; it stays ${kept}`);
      } else assign(result, key, value);
    }
  }
  if (schema.additionalProperties && Object.keys(result).length > MOST_FURTHER_KEYS) {
    how.error(keys, `${keys.join(".") || "the element"} has more than ${MOST_FURTHER_KEYS} keys`);
  }
  return result;
}
