import { didYouMean, quote } from "../util/words.js";
import type { RoutingFilter } from "./filter.js";
import { STANDARD_FILTERS } from "./filters/standard.js";

/** Throws unless `name`, with or without .rb, is a standard filter or one of `added`. */
export function findFilter(name: string, added: readonly RoutingFilter[]): RoutingFilter {
  const all = [...STANDARD_FILTERS, ...added];
  const meant = /^(FilterRemoveLoop|filter_remove_loop)(\.rb)?$/.test(name) ? "remove_loop" : name;
  const filter = all.find((each) => meant === each.name || meant === `${each.name}.rb`);
  if (!filter)
    throw new Error(
      `${quote(name)} is not a filter${didYouMean(
        name,
        all.map((each) => each.name),
      )}`,
    );
  return filter;
}
