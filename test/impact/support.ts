import { openSide } from "../../src/deploy/impact/open-side.js";
import { build } from "../../src/deploy/compile.js";
import { Comparison } from "../../src/impact/compare.js";
import { withNewNames } from "../../src/impact/sources.js";
import { configurationOf, THREE_NAPS } from "../support/tree.js";

export const NOW = Date.parse("2027-01-01T12:00:00Z");
export const BUDGET = { states: 200_000, calls: 100_000 };

/** The plan of THREE_NAPS with these bodies merged in, unchecked. */
export function built(bodies, filters = []) {
  const { element, blobs } = configurationOf(THREE_NAPS, ...[bodies].flat());
  const { plan, compilation } = build(element, blobs, filters);
  if (compilation.errors.count > 0) throw new Error(compilation.errors.list()[0].message);
  return plan;
}

export async function compared(before, after, { budget = BUDGET, filters = [] } = {}) {
  const sides = [await openSide(withNewNames(before, after), filters), await openSide(after, filters)];
  const comparison = new Comparison(sides[0], sides[1], budget, NOW);
  return { ...(await comparison.run()), coverings: comparison.coverings };
}

/** The impact of merging `edit` into `base`. */
export const impactOfEdit = (base, edit, options = {}) =>
  compared(built(base, options.filters), built([base, edit].flat(), options.filters), options);

export const linesOf = ({ changes }) => changes.map(({ kind, nap, message }) => `${kind} ${nap}: ${message}`);
