/** `${env:NAME}` and `${env:NAME:-default}` in the attributes of a source. `$${env:NAME}` is that text itself, and `${NAME}` a mistake. */
import type { Attribute } from "../../schemas/kit.js";
import { configurationType, type ElementType } from "../../schemas/tree.js";
import type { Path } from "../tree/element.js";
import { attributeOf } from "../tree/values.js";
import { assign, isList, isObject, own, type Json, type JsonObject, type MutableJson } from "../util/json.js";

export type Environment = Readonly<Record<string, string | undefined>>;
type TextMapper = (text: string, attribute: Attribute | undefined, path: Path) => string;

function mapEntries(object: JsonObject, map: (value: Json, key: string) => Json): JsonObject {
  let copy: MutableJson | undefined;
  for (const key in object) {
    const value = object[key];
    const mapped = value === undefined || value === "" ? value : map(value, key);
    if (mapped === value) continue;
    copy ??= { ...object };
    assign(copy, key, mapped);
  }
  return copy ?? object;
}

/** Maps the text of every attribute, but for files' contents and members' names, which have to match their keys. */
export function mapTexts(configuration: JsonObject, map: TextMapper): JsonObject {
  function value(given: Json, attribute: Attribute | undefined, path: Path): Json {
    if (typeof given === "string") return attribute?.["x-blob"] ? given : map(given, attribute, path);
    if (isList(given)) return given.map((item, index) => value(item, attribute?.items, [...path, String(index)]));
    if (!isObject(given)) return given;
    return mapEntries(given, (inner, key) => value(inner, attribute && attributeOf(attribute, key), [...path, key]));
  }
  function element(given: JsonObject, type: ElementType, path: Path): JsonObject {
    return mapEntries(given, (inner, key) => {
      const child = own(type.children, key);
      if (child && isObject(inner))
        return mapEntries(inner, (member, name) =>
          isObject(member) ? element(member, child, [...path, key, name]) : member,
        );
      return key === "name" && path.length > 0 ? inner : value(inner, attributeOf(type.schema, key), [...path, key]);
    });
  }
  return element(configuration, configurationType, []);
}

/** Ours, a shell's ${NAME} or ${NAME:-default}, or a CI system's ${{ secrets.NAME }}. */
const ANY_VARIABLE = /(?<!\$)(\$+)\{(?:env:(\w+)(?::-([^{}]*))?\}|(?=env:|[A-Za-z_][\w.]*[}:?-]|\{))/g;
const OUR_VARIABLE = /(?<!\$)(\$+)\{env:(?:(\w+)(?::-([^{}]*))?\})?/g;

/** In a header rule, ${NAME} is a part of the message. */
const variablesAt = (path: Path) => (path[0] === "sip_header_manipulation_cfgs" ? OUR_VARIABLE : ANY_VARIABLE);

export const escapeVariables = (configuration: JsonObject): JsonObject =>
  mapTexts(configuration, (text, _attribute, path) =>
    text.includes("${") ? text.replace(variablesAt(path), "$1$&") : text,
  );

/** Throws at a variable that is malformed. Returns those that are unset, or the text. */
export function expandVariables(
  text: string,
  environment: Environment,
  path: Path = [],
): string | { readonly unset: string[] } {
  if (!text.includes("${")) return text;
  const unset: string[] = [];
  const expanded = text.replace(
    variablesAt(path),
    (whole, signs: string, name?: string, otherwise?: string): string => {
      const kept = signs.slice(0, Math.floor(signs.length / 2));
      if (signs.length % 2 === 0) return kept + whole.slice(signs.length);
      if (name === undefined && !text.includes("${env:"))
        throw new Error("a variable is written ${env:NAME}. For the text itself, double the $");
      if (name === undefined && /\$\{env:\w+[:,]/.test(text))
        throw new Error("a default is written ${env:NAME:-default}, and has no braces");
      if (name === undefined) throw new Error("a variable is written ${env:NAME}, with letters, digits and _");
      // CI systems give an empty value for a secret that they lack, and that must not clear a password.
      const value = own(environment, name) ?? "";
      if (value === "" && otherwise === undefined) unset.push(name);
      return kept + (value || (otherwise ?? ""));
    },
  );
  return unset.length > 0 ? { unset } : expanded;
}
