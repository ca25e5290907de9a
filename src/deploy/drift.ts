/** What people have activated on a system since a source was last applied to it. */
import type { Revision } from "../../schemas/internal.js";
import { configurationType } from "../../schemas/tree.js";
import { diff } from "../tree/diff.js";
import type { Element } from "../tree/element.js";
import { quote } from "../util/words.js";
import { isRevert, revertedRevisions } from "./reverts.js";
import { activeConfiguration, frozenConfiguration, revisionsOf } from "./revisions.js";

export interface Drift {
  /** The last revision that came from an apply and was not reverted, and its content. */
  readonly applied: Revision;
  readonly content: Element;
  /** Newest first. */
  readonly activations: readonly Revision[];
  /** Whether `source` would change anything that they changed. If not, it has taken them in. */
  readonly isOverwritten: boolean;
}

const pathsBetween = (before: Element, after: Element) =>
  Array.from(diff(before, after, configurationType), ({ path }) => path);

function* withAncestors(path: string): Generator<string> {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) yield path.slice(0, end);
}

function isAnyWithin(paths: readonly string[], outer: readonly string[]): boolean {
  const known = new Set(outer);
  return paths.some((path) => [...withAncestors(path)].some((each) => known.has(each)));
}

export function findDrift(root: Element, system: string, source: Element): Drift | undefined {
  const reverted = revertedRevisions(root, system);
  // An apply keeps fetched files, so they are no drift.
  const standing = revisionsOf(root, system).filter(
    (each) => !reverted.has(each.revision) && !isRevert(each) && each.reason !== "fetch",
  );
  const at = standing.findIndex(({ reason }) => reason === "apply");
  const applied = standing[at];
  const active = activeConfiguration(root, system);
  if (!applied || !active || at === 0) return undefined;
  const content = frozenConfiguration(root, system, applied.revision);
  const drifted = pathsBetween(content, active);
  if (drifted.length === 0) return undefined;
  const planned = pathsBetween(active, source);
  const isOverwritten = isAnyWithin(planned, drifted) || isAnyWithin(drifted, planned);
  return { applied, content, activations: standing.slice(0, at), isOverwritten };
}

export function describeDrift({ activations }: Drift): string {
  const told = activations
    .slice(0, 3)
    .map(({ user, revision, time }) => `${quote(user)} activated revision ${revision} at ${time}`);
  return [...told, ...(activations.length > 3 ? [`and ${activations.length - 3} more`] : [])].join(", ");
}
