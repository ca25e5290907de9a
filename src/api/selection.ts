/** Which members of a collection a GET asks for, and in what order. */
import type { Attribute } from "../../schemas/kit.js";
import { routeType } from "../../schemas/tree.js";
import { routesDialledBy } from "../deploy/dialled-routes.js";
import { childOf, elementAt, type Element } from "../tree/element.js";
import { existing, type Place } from "../tree/resolve.js";
import { masked } from "../tree/values.js";
import { Failure } from "../util/failure.js";
import { isList, isObject, objectOf, own, textOf, type Json } from "../util/json.js";
import { LONGEST_NUMBER } from "../util/regex.js";
import { cellOrder, isNumber } from "../util/sorting.js";
import { filterInSteps, inTurns, mapInSteps, sortInSteps, type Steps } from "../util/steps.js";
import { didYouMean, quote } from "../util/words.js";
import type { Query, Services } from "./request.js";

function mentions(value: Json | undefined, text: string): boolean {
  if (typeof value === "string") return value !== "" && value.toLowerCase().includes(text);
  if (isList(value)) return value.some((item) => mentions(item, text));
  if (isObject(value)) for (const key in value) if (mentions(value[key], text)) return true;
  return false;
}

/** Dotted, as in sip_cfg.proxy_port. The order of secrets or of files would tell something of them. */
function sortKeys({ properties = {} }: Attribute): string[] {
  return Object.entries(properties).flatMap(([key, attribute]) => {
    if (attribute.type === "object") return sortKeys(attribute).map((inner) => `${key}.${inner}`);
    return attribute.type === "array" || attribute["x-secret"] || attribute["x-blob"] ? [] : [key];
  });
}

function* sorted(
  names: readonly string[],
  { collection, type, path }: Place,
  order: string,
  root: Element,
): Steps<string[]> {
  const key = order.replace(/^-/, "");
  const columns = type === routeType ? childOf(elementAt(root, path.slice(0, -1)), "route_columns").names() : [];
  const column = columns.find((name) => key === `custom_attributes.${name}`);
  const known = sortKeys(type.schema);
  if (column === undefined && !known.includes(key))
    throw new Failure(400, `This collection cannot be sorted by ${quote(key)}${didYouMean(key, known)}`);
  const steps = column === undefined ? key.split(".") : ["custom_attributes", column];
  const cellOf = (name: string) =>
    textOf(steps.reduce<Json | undefined>((value, step) => own(objectOf(value), step), collection.get(name)?.values));
  let isNumeric = true;
  const rows = yield* mapInSteps(names, (name) => {
    const text = cellOf(name);
    isNumeric &&= text === "" || isNumber(text);
    return { name, text };
  });
  return yield* mapInSteps(yield* sortInSteps(rows, cellOrder(isNumeric, key !== order)), ({ name }) => name);
}

function dialledBy(number: string, { type, path }: Place, root: Element, { store, validator }: Services) {
  if (type !== routeType) throw new Failure(400, "The parameter called is only for routes");
  if (number.length > LONGEST_NUMBER || /\s/.test(number))
    throw new Failure(
      400,
      `The parameter called must be a number of up to ${LONGEST_NUMBER} characters, with + as %2B`,
    );
  return routesDialledBy(number, existing(root, path.slice(0, -1)), store.blobs, validator);
}

export async function selectNames(
  place: Place,
  query: Query,
  root: Element,
  services: Services,
): Promise<readonly string[]> {
  const { collection, type } = place;
  const text = query.text("filter")?.toLowerCase();
  const number = query.text("called");
  const order = query.text("sort");
  let names: readonly string[] = await inTurns(collection.namesInSteps());
  if (text) {
    const isMentioned = (name: string) =>
      mentions([name, masked(type.schema, collection.get(name)?.values ?? {})], text);
    names = await inTurns(filterInSteps(names, isMentioned));
  }
  if (number) {
    const dialled = await dialledBy(number, place, root, services);
    names = await inTurns(filterInSteps(names, (name) => dialled.has(name)));
  }
  return order ? inTurns(sorted(names, place, order, root)) : names;
}
