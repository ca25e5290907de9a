/** The names that routes use, by which a check can pass over the blocks that do not concern it. */
import type { Route } from "../../schemas/route.js";
import type { Steps } from "../util/steps.js";
import { blocksOf, eachRoute, perBlock, type Block } from "./route-blocks.js";

/** The attributes of a route that name another element. */
export const REFERENCES = [
  "nap",
  "remapped_nap",
  "remapped_source_leg_profile",
  "remapped_destination_leg_profile",
] as const;

/** The values of each reference, "" included, and the columns that have a value. All are in order of first use. */
export type Usage = Record<(typeof REFERENCES)[number] | "columns", Set<string>>;

const noUsage = (): Usage => ({
  nap: new Set(),
  remapped_nap: new Set(),
  remapped_source_leg_profile: new Set(),
  remapped_destination_leg_profile: new Set(),
  columns: new Set(),
});

export const usageIn = perBlock((block): Readonly<Usage> => {
  const usage = noUsage();
  let previous: Route | undefined;
  for (const route of block) {
    for (const key of REFERENCES) if (route[key] !== previous?.[key]) usage[key].add(route[key]);
    const cells = route.custom_attributes;
    if (cells !== previous?.custom_attributes)
      for (const column in cells) if (cells[column] !== "") usage.columns.add(column);
    previous = route;
  }
  return usage;
});

const wholes = new WeakMap<readonly Route[], Usage>();

export function* usageOf(routes: readonly Route[]): Steps<Readonly<Usage>> {
  const earlier = wholes.get(routes);
  if (earlier) return earlier;
  const whole = noUsage();
  let added = 0;
  for (const { block } of blocksOf(routes)) {
    const usage = yield* usageIn(block);
    for (const key of [...REFERENCES, "columns"] as const) for (const name of usage[key]) whole[key].add(name);
    if (++added % 64 === 0) yield;
  }
  wholes.set(routes, whole);
  return whole;
}

/** Visits, in order, every route that has a value in one of these columns, and some that do not. */
export function eachRouteWith(
  routes: readonly Route[],
  columns: readonly string[],
  visit: (route: Route, position: number) => void,
): Steps {
  function* hasAny(block: Block): Steps<boolean> {
    const usage = yield* usageIn(block);
    return usage.columns.size > 0 && columns.some((column) => usage.columns.has(column));
  }
  return eachRoute(routes, hasAny, visit);
}
