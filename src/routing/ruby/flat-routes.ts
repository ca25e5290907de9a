/** Routes as scripts have them: one hash of attributes and columns. */
import { BLANK_ROUTE, type Route } from "../../../schemas/route.js";
import {
  assign,
  listOf,
  objectOf,
  own,
  textOf,
  type Json,
  type JsonObject,
  type MutableJson,
} from "../../util/json.js";
import type { Drawn } from "../engine.js";
import type { CallParams, Columns } from "../types.js";

/** Holds a matched route's tier, its place in the draw and its weight. */
const DRAW = "_draw";

export const SCRIPT_NAMES: Columns = {
  remapped_destination_leg_profile: "remapped_profile",
  remapped_source_leg_profile: "remapped_incoming_profile",
};
const ATTRIBUTES = new Map(
  Object.keys(BLANK_ROUTE)
    .filter((key) => key !== "custom_attributes")
    .flatMap((key) => [key, SCRIPT_NAMES[key] ?? key].map((name) => [name, key] as const)),
);

/** Leaves out what is empty. A script's route is this on top of `blankRoute`. */
export function flatten({ custom_attributes: columns, ...attributes }: Route): Record<string, string> {
  const flat: Record<string, string> = {};
  for (const [key, value] of Object.entries(columns))
    if (value !== "" && !ATTRIBUTES.has(key)) assign(flat, key, value);
  for (const [key, value] of Object.entries<Json>(attributes))
    if (value !== "") flat[SCRIPT_NAMES[key] ?? key] = textOf(value);
  return flat;
}

export const blankRoute = (defaults: Columns): Columns => ({
  ...BLANK_ROUTE.custom_attributes,
  ...defaults,
  ...Object.fromEntries([...ATTRIBUTES.values()].map((key) => [SCRIPT_NAMES[key] ?? key, ""])),
});

export function routeOf(flat: JsonObject): Route {
  const attributes: Record<string, string> = {};
  const columns = { ...BLANK_ROUTE.custom_attributes };
  for (const key in flat) {
    const attribute = ATTRIBUTES.get(key);
    const value = textOf(flat[key]);
    // A profile has two names, and a script may empty it by the second.
    if (value === "" && !(attribute && attribute in attributes)) continue;
    if (attribute) attributes[attribute] = value;
    else assign(columns, key, value);
  }
  return { ...BLANK_ROUTE, ...attributes, custom_attributes: columns };
}

/** A route that no draw has placed is alone in its tier. */
export function drawnOf(value: Json | undefined, index: number): Drawn {
  const flat = objectOf(value);
  const [tier, , weight] = listOf(own(flat, DRAW));
  return { route: routeOf(flat), tier: Number(tier ?? index), weight: Number(weight ?? 1) };
}

/** Ruby sends a hash as its keys and its values, which is quicker there. */
export function unzip(pair: Json | undefined): JsonObject {
  const [keys, values] = listOf(pair).map(listOf);
  const hash: MutableJson = {};
  keys?.forEach((key, at) => assign(hash, textOf(key), values?.[at]));
  return hash;
}

/** Without what is nil, and without the label, which scripts have as a call parameter. */
export function callOf(value: unknown): CallParams {
  const given = objectOf(value);
  const call: CallParams = { nap: textOf(given.nap), called: textOf(given.called), calling: textOf(given.calling) };
  for (const key in given)
    if (given[key] !== null && key !== "routeset_name" && !Object.hasOwn(call, key)) assign(call, key, given[key]);
  return call;
}
