/** Rollouts under way, as the store has them, so that any node can end one that was interrupted. */
import type { Deployment } from "../../schemas/internal.js";
import type { Draft } from "../tree/draft.js";
import { childOf, elementAt, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { parseOwn, textOf } from "../util/json.js";
import { deploymentOf, revisionAt } from "./revisions.js";

/** One system's turn: what it ran before, and the revision that the rollout gave it. */
export interface Step {
  readonly system: string;
  readonly before: Deployment;
  readonly revision: number;
}

export interface RolloutRecord {
  readonly version: 1;
  readonly id: string;
  /** The node that runs it. */
  readonly owner: string;
  readonly actor: { readonly name: string; readonly address: string };
  readonly configuration: string;
  readonly systems: readonly string[];
  readonly steps: readonly Step[];
  /** The turn that has begun, and that its system may or may not have recorded. */
  readonly pending?: Step;
  /** That of the stored configuration, as the last step left it. */
  readonly etag?: string;
}

/** Names the rollout that an apply is a turn of. A node of release 0.1.0 would refuse a parameter, and ignores a header. */
export const ROLLOUT_HEADER = "trunkline-rollout";

/** Among the deployments, since release 0.1.0 could not replay a new collection. No system has a / in its name. */
const PREFIX = "rollout/";
const pathOf = (id: string) => ["deployments", PREFIX + id];
const revisionPathOf = (id: string) => [...pathOf(id), "revisions", "0"];
const originalPathOf = (id: string) => [...revisionPathOf(id), "configurations", "frozen"];

export const isUnderWay = (root: Element, id: string): boolean => elementAt(root, pathOf(id)) !== undefined;

/** The stored configuration as it was before the rollout, if there was one. */
export const originalOf = (root: Element, id: string): Element | undefined => elementAt(root, originalPathOf(id));

/** Those of a version that is not ours are left to the nodes that know it. */
export function rolloutsIn(root: Element): RolloutRecord[] {
  return Array.from(childOf(root, "deployments"))
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([, { values }]) => parseOwn<RolloutRecord>(textOf(values.rollout)))
    .filter(({ version }) => version === 1);
}

function demandUnderWay(root: Element, id: string): void {
  if (!isUnderWay(root, id))
    throw new Failure(409, "Another node has taken this rollout for interrupted, and ended it");
}

export function beginRollout(draft: Draft, record: RolloutRecord): void {
  const stored = ["configurations", record.configuration];
  draft.patch(pathOf(record.id), { rollout: JSON.stringify(record) });
  if (!draft.get(stored)) return;
  draft.patch(revisionPathOf(record.id), {});
  draft.copy(originalPathOf(record.id), stored);
}

export function saveRollout(draft: Draft, record: RolloutRecord): void {
  demandUnderWay(draft.root, record.id);
  draft.patch(pathOf(record.id), { rollout: JSON.stringify(record) });
}

export function forgetRollout(draft: Draft, id: string): void {
  if (isUnderWay(draft.root, id)) draft.remove(pathOf(id));
}

export function nextStep(root: Element, system: string): Step {
  const before = deploymentOf(root, system);
  return { system, before, revision: before.revision + 1 };
}

/**
 * In the write of an apply, before it has its revision. `id` is the rollout whose turn it is, or empty. Without this, a
 * user who applies again would have that taken for the turn of the interrupted rollout, and reverted with it.
 */
export function noteApply(draft: Draft, system: string, id: string): void {
  if (id !== "") demandUnderWay(draft.root, id);
  const step = nextStep(draft.root, system);
  for (const record of rolloutsIn(draft.root)) {
    const { pending } = record;
    if (record.id === id) saveRollout(draft, { ...record, pending: step });
    else if (pending?.system === system && pending.revision === step.revision)
      saveRollout(draft, { ...record, pending: undefined });
  }
}

/** The pending turn, if its system has recorded it. */
export function recordedTurn(root: Element, { pending, actor, configuration }: RolloutRecord): Step | undefined {
  const found = pending && revisionAt(root, pending.system, pending.revision);
  const isOurs = found?.reason === "apply" && found.user === actor.name && found.configuration === configuration;
  return isOurs ? pending : undefined;
}
