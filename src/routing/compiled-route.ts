import type { Route } from "../../schemas/route.js";
import { compileMatch, compileRemap, isMatchAtHand, isRemapAtHand, type Match, type Remap } from "./numbers.js";

export interface CompiledRoute {
  readonly route: Route;
  readonly called: Match;
  readonly calling: Match;
  readonly remapCalled: Remap;
  readonly remapCalling: Remap;
}

/** Only those with a pattern that had to be parsed. The others are made again in less time than it takes to keep them. */
const parsed = new WeakMap<Route, CompiledRoute>();

export function compileRoute(route: Route): CompiledRoute {
  const earlier = parsed.get(route);
  if (earlier) return earlier;
  const isAtHand =
    isMatchAtHand(route.called) &&
    isMatchAtHand(route.calling) &&
    isRemapAtHand(route.remapped_called) &&
    isRemapAtHand(route.remapped_calling);
  const compiled = {
    route,
    called: compileMatch(route.called),
    calling: compileMatch(route.calling),
    remapCalled: compileRemap(route.remapped_called),
    remapCalling: compileRemap(route.remapped_calling),
  };
  if (!isAtHand) parsed.set(route, compiled);
  return compiled;
}
