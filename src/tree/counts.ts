/** How many elements a write adds, changes and deletes, at any depth. */
import type { ElementType } from "../../schemas/tree.js";
import { equal } from "../util/json.js";
import { isStepOver, type Steps } from "../util/steps.js";
import { childOf, elementAt, lastOf, type Collection, type Element, type Path } from "./element.js";
import { typeAt } from "./values.js";

export type Counts = { added: number; changed: number; deleted: number };

function* countElement(
  before: Element | undefined,
  after: Element | undefined,
  type: ElementType,
  counts: Counts,
): Steps {
  if (before === after) return;
  if (before && after) counts.changed += Number(!equal(before.values, after.values));
  // What comes and goes with another element is part of that one.
  else if (!type.follows) counts[after ? "added" : "deleted"]++;
  for (const [key, child] of Object.entries(type.children))
    yield* countMembers(childOf(before, key), childOf(after, key), child, counts);
}

function* countMembers(before: Collection, after: Collection, type: ElementType, counts: Counts): Steps {
  for (const name of yield* before.unorderedDifferences(after)) {
    yield* countElement(before.get(name), after.get(name), type, counts);
    if (isStepOver()) yield;
  }
}

/** Of the element or collection at `path` in two roots. A renamed element was at `from`. */
export function* countChanges(before: Element, after: Element, path: Path, from = path): Steps<Counts> {
  const counts = { added: 0, changed: 0, deleted: 0 };
  const membersIn = (root: Element) => childOf(elementAt(root, path.slice(0, -1)), lastOf(path));
  if (path.length % 2 === 1) yield* countMembers(membersIn(before), membersIn(after), typeAt(path), counts);
  else yield* countElement(elementAt(before, from), elementAt(after, path), typeAt(path), counts);
  return counts;
}

export const describeCounts = ({ added, changed, deleted }: Counts): string =>
  `${added} added, ${changed} changed, ${deleted} deleted`;
