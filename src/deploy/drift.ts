/** What people have activated on a system since a source was last applied to it. */
import type { Revision } from "../../schemas/internal.js";
import { configurationType } from "../../schemas/tree.js";
import { diffInSteps } from "../tree/diff.js";
import type { Element } from "../tree/element.js";
import { atOnce, eachInSteps, isStepOver, mapInSteps, type Steps } from "../util/steps.js";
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

function* pathsBetween(before: Element, after: Element): Steps<string[]> {
  return yield* mapInSteps(yield* diffInSteps(before, after, configurationType), ({ path }) => path);
}

function* withAncestors(path: string): Generator<string> {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) yield path.slice(0, end);
}

function* isAnyWithin(paths: readonly string[], outer: readonly string[]): Steps<boolean> {
  const known = new Set<string>();
  yield* eachInSteps(outer, (path) => known.add(path));
  for (const path of paths) {
    if ([...withAncestors(path)].some((each) => known.has(each))) return true;
    if (isStepOver()) yield;
  }
  return false;
}

export function findDrift(root: Element, system: string, source: Element): Drift | undefined {
  return atOnce(findDriftInSteps(root, system, source));
}

export function* findDriftInSteps(root: Element, system: string, source: Element): Steps<Drift | undefined> {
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
  const drifted = yield* pathsBetween(content, active);
  if (drifted.length === 0) return undefined;
  const planned = yield* pathsBetween(active, source);
  const isOverwritten = (yield* isAnyWithin(planned, drifted)) || (yield* isAnyWithin(drifted, planned));
  return { applied, content, activations: standing.slice(0, at), isOverwritten };
}

export function describeDrift({ activations }: Drift): string {
  const told = activations
    .slice(0, 3)
    .map(({ user, revision, time }) => `${quote(user)} activated revision ${revision} at ${time}`);
  return [...told, ...(activations.length > 3 ? [`and ${activations.length - 3} more`] : [])].join(", ");
}
