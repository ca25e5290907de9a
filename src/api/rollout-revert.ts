/** Takes back what a rollout has done. */
import { configurationType } from "../../schemas/tree.js";
import { audit } from "../access/audit.js";
import { activeConfiguration, deploymentOf, takeBack } from "../deploy/revisions.js";
import { forgetRollout, originalOf, recordedTurn, type RolloutRecord } from "../deploy/rollouts.js";
import { differs } from "../tree/diff.js";
import { Draft, type Blobs } from "../tree/draft.js";
import { childOf, pathText, type Element } from "../tree/element.js";
import { graft } from "../tree/graft.js";
import { complaintOf } from "../util/failure.js";
import { etagOf, versionOf } from "./etags.js";
import type { Services } from "./request.js";

export interface Undone {
  readonly reverted: readonly string[];
  /** What was left as it is, and why. */
  readonly remarks: readonly string[];
}

function restoreStored(draft: Draft, name: string, original: Element | undefined, blobs: Blobs): void {
  if (original) return graft(draft, ["configurations", name], original, blobs);
  for (const [system, { values }] of childOf(draft.root, "systems"))
    if (values.active_configuration === name) throw new Error(`${system} runs it`);
  draft.remove(["configurations", name]);
}

/**
 * Reverts the record in one write, which the nodes then follow, so that one which is down cannot come back with the new
 * revision. The same write forgets the rollout, so it is reverted once, and a turn that comes late is refused.
 */
export function revertRollout(
  draft: Draft,
  rollout: RolloutRecord,
  why: string,
  { store, clock }: Pick<Services, "store" | "clock">,
): Undone {
  const { id, actor, configuration: name } = rollout;
  const path = ["configurations", name];
  const now = clock.now();
  const original = originalOf(draft.root, id);
  const last = recordedTurn(draft.root, rollout);
  const steps = last ? [...rollout.steps, last] : rollout.steps;
  const isStoredOurs = last
    ? !differs(draft.get(path), activeConfiguration(draft.root, last.system), configurationType)
    : etagOf(versionOf(draft.root, path) ?? "") === rollout.etag;
  forgetRollout(draft, id);
  const reverted: string[] = [];
  const remarks: string[] = [];
  if (steps.length === 0) return { reverted, remarks };
  const message = "A rollout was reverted";
  for (const { system, before, revision } of steps) {
    const { revision: latest, canary } = deploymentOf(draft.root, system);
    if (latest === revision) {
      takeBack(draft, system, before, { user: actor.name, now, why }, store.blobs);
      audit(draft, actor, { action: "rollback", path: `/systems/${system}`, message }, now);
      reverted.push(system);
    } else if (canary.rollout === id) remarks.push(`${system} had reverted its canary`);
    else remarks.push(`${system} was left alone, since it has had another activation meanwhile`);
  }
  // Tried apart first, so that its failure does not keep the systems from being reverted.
  const obstacle = isStoredOurs
    ? complaintOf(() => restoreStored(new Draft(draft.state), name, original, store.blobs))
    : "someone else has changed it";
  if (obstacle === undefined) {
    restoreStored(draft, name, original, store.blobs);
    audit(draft, actor, { action: "revert", path: pathText(path), message }, now);
  } else remarks.push(`the stored configuration was not restored: ${obstacle}`);
  return { reverted, remarks };
}
