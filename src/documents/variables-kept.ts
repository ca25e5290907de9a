/** Puts a source's variables back into an export, where they still stand for what the server has. */
import { NOT_SHOWN } from "../tree/values.js";
import { pathText, type Path } from "../tree/element.js";
import { complaintOf } from "../util/failure.js";
import { assign, isList, isObject, own, textOf, type Json, type JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { expandVariables, mapTexts, type Environment } from "./environment.js";

/** The variables at and below one place in a source. */
interface Templates {
  own?: { readonly text: string; readonly isSecret: boolean };
  readonly below: Map<string, Templates>;
}

/** Stands for the value of a variable that is not set. No attribute can hold it. */
const UNKNOWN = "\0";

function templatesIn(source: JsonObject): Templates {
  const root: Templates = { below: new Map() };
  mapTexts(source, (text, attribute, path) => {
    if (!/(?<!\$)(\$\$)*\$\{env:/.test(text) || complaintOf(() => expandVariables(text, {}, path))) return text;
    let at = root;
    for (const key of path) at = obtain(at.below, key, (): Templates => ({ below: new Map() }));
    at.own = { text, isSecret: attribute?.["x-secret"] !== undefined };
    return text;
  });
  return root;
}

/** The text with its variables replaced, and UNKNOWN for those that have neither a value nor a default. */
function expandKnown(text: string, environment: Environment, path: Path): string {
  const expanded = expandVariables(text, environment, path);
  if (typeof expanded === "string") return expanded;
  const unknown = Object.fromEntries(expanded.unset.map((name) => [name, UNKNOWN]));
  return textOf(expandVariables(text, { ...environment, ...unknown }, path));
}

function fits(value: string, pattern: string): boolean {
  const [first = "", ...rest] = pattern.split(UNKNOWN);
  const last = rest.pop();
  if (last === undefined) return value === first;
  if (!value.startsWith(first)) return false;
  let at = first.length;
  for (const part of rest) {
    at = value.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return value.slice(at).endsWith(last);
}

/** `exported` has its own texts escaped already. No warning shows a variable's value. */
export function keepVariables(
  exported: JsonObject,
  source: JsonObject,
  environment: Environment,
  warn: (message: string) => void,
): JsonObject {
  function choose(value: Json, { text, isSecret }: NonNullable<Templates["own"]>, path: Path): Json {
    if (isSecret || value === NOT_SHOWN) return text;
    const actual = textOf(expandVariables(textOf(value), {}, path));
    const place = pathText(path).slice(1);
    const expected = expandKnown(text, environment, path);
    if (actual === expected) return text;
    if (fits(actual, expected)) {
      warn(`${place} keeps ${text}, which is not set here. The server has "${actual}"`);
      return text;
    }
    warn(`${place} no longer has ${text}: the server has another value, which was written`);
    return value;
  }
  function inObject(object: JsonObject, templates: Templates, path: Path): JsonObject {
    const copy = { ...object };
    for (const [key, inner] of templates.below) {
      const value = own(object, key);
      if (value !== undefined) assign(copy, key, restore(value, inner, [...path, key]));
    }
    return copy;
  }
  function restore(value: Json, templates: Templates | undefined, path: Path): Json {
    if (!templates) return value;
    if (isList(value))
      return value.map((item, at) => restore(item, templates.below.get(String(at)), [...path, String(at)]));
    if (isObject(value)) return inObject(value, templates, path);
    return templates.own ? choose(value, templates.own, path) : value;
  }
  return inObject(exported, templatesIn(source), []);
}
