/** Activations that a system took back by itself, as its revisions tell. */
import type { Revision } from "../../schemas/internal.js";
import { configurationType } from "../../schemas/tree.js";
import { differs } from "../tree/diff.js";
import { elementAt, type Element } from "../tree/element.js";
import { Failure, type Fault } from "../util/failure.js";
import { equal } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { quote } from "../util/words.js";
import { deploymentOf, frozenConfiguration, revisionAt, revisionsOf } from "./revisions.js";

const UNCONFIRMED = "it was not confirmed in time";

export type Revert = {
  /** The one that was taken back, or the last of several. */
  readonly revision: number;
  readonly configuration: string;
  readonly time: string;
  /** It completes "reverted, since". */
  readonly reason: string;
};

/** Empty unless this revision is a revert. */
const reasonOf = ({ reason, revert_reason: given }: Revision) => (reason === "unconfirmed" ? UNCONFIRMED : given);

export const isRevert = (revision: Revision): boolean => reasonOf(revision) !== "";

/** The revert that the system's present revision comes from, if it does. */
export function standingRevert(root: Element, system: string, now: number): Revert | undefined {
  const { revision, confirm_by: deadline } = deploymentOf(root, system);
  const latest = revisionAt(root, system, revision);
  if (!latest) return undefined;
  // Calls go back at the deadline, even while the store cannot record it.
  if (deadline !== 0 && deadline <= now) {
    const time = new Date(deadline).toISOString();
    return { revision, configuration: latest.configuration, time, reason: UNCONFIRMED };
  }
  // A fetched file is nobody's answer to the revert of anything else.
  const revert = latest.reason === "fetch" ? revisionsOf(root, system).find((each) => each.reason !== "fetch") : latest;
  if (!revert || !isRevert(revert)) return undefined;
  const rejected = revisionAt(root, system, revert.revision - 1);
  if (!rejected || (revert !== latest && rejected.reason === "fetch")) return undefined;
  return {
    revision: rejected.revision,
    configuration: rejected.configuration,
    time: revert.time,
    reason: reasonOf(revert),
  };
}

function findReverted(root: Element, system: string): Set<number> {
  const contentOf = ({ revision }: Revision) => frozenConfiguration(root, system, revision);
  const isSame = (a: Revision, b: Revision) =>
    equal(a.listeners, b.listeners) && !differs(contentOf(a), contentOf(b), configurationType);
  const reverted = new Set<number>();
  const revisions = revisionsOf(root, system);
  for (const [index, revert] of revisions.entries()) {
    if (!isRevert(revert)) continue;
    // Several may have waited for one confirmation: all since the one that the revert runs again.
    for (const earlier of revisions.slice(index + 1)) {
      if (earlier.revision < revert.revision - 1 && isSame(earlier, revert)) break;
      reverted.add(earlier.revision);
    }
  }
  return reverted;
}

const revertedByDeployment = new WeakMap<Element, ReadonlySet<number>>();

export function revertedRevisions(root: Element, system: string): ReadonlySet<number> {
  const deployment = elementAt(root, ["deployments", system]);
  return deployment ? obtain(revertedByDeployment, deployment, () => findReverted(root, system)) : new Set();
}

interface RollbackTarget {
  readonly restored: number;
  /** When it reverts unless confirmed, or 0. */
  readonly confirmBy: number;
  readonly warnings: readonly Fault[];
}

/** The `wanted` revision, or else the latest earlier one that was not reverted. */
export function rollbackTarget(root: Element, system: string, wanted: number | undefined): RollbackTarget {
  const reverted = revertedRevisions(root, system);
  const warning = (message: string) => ({ path: `/systems/${system}`, message });
  if (wanted !== undefined) {
    const warnings = reverted.has(wanted) ? [warning(`Revision ${wanted} had been reverted, and now stays`)] : [];
    return { restored: wanted, confirmBy: 0, warnings };
  }
  const warnings: Fault[] = [];
  const { confirm_by: deadline, revert_to: confirmed } = deploymentOf(root, system);
  for (const { revision } of revisionsOf(root, system).slice(1)) {
    if (reverted.has(revision)) {
      warnings.push(warning(`Revision ${revision} was skipped, since it was reverted`));
      continue;
    }
    // Going back to a change that nobody has confirmed does not confirm it.
    const confirmBy = revision > confirmed ? deadline : 0;
    if (confirmBy !== 0) warnings.push(warning(`Revision ${revision} was never confirmed, so it still has to be`));
    return { restored: revision, confirmBy, warnings };
  }
  throw new Failure(409, "There is no earlier revision to go back to");
}

export function describeRevert({ revision, configuration, time, reason }: Revert): string {
  return `Revision ${revision} of ${quote(configuration)} was reverted at ${time}, since ${reason}`;
}
