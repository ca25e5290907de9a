/** What each system runs and has run, kept in the hidden part of the tree. */
import {
  canaryRecordSchema,
  deploymentSchema,
  revisionSchema,
  type Deployment,
  type Revision,
} from "../../schemas/internal.js";
import type { Blobs, Draft } from "../tree/draft.js";
import { childOf, elementAt, type Element } from "../tree/element.js";
import { graftInSteps } from "../tree/graft.js";
import { typed } from "../tree/shape.js";
import { defaultsOf } from "../tree/values.js";
import { Failure } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { atOnce, type Steps } from "../util/steps.js";

export const MOST_REVISIONS = 50;

const readDeployment = typed<Deployment>(deploymentSchema);
const readRevision = typed<Revision>(revisionSchema);
/** A revision holds its configuration under a fixed name, since the real one can change. */
const FROZEN = ["configurations", "frozen"];

export function deploymentOf(root: Element, system: string): Deployment {
  return readDeployment(elementAt(root, ["deployments", system])?.values ?? defaultsOf(deploymentSchema));
}

/** Newest first. */
export function revisionsOf(root: Element, system: string): Revision[] {
  const revisions = childOf(elementAt(root, ["deployments", system]), "revisions");
  return Array.from(revisions, ([, { values }]) => readRevision(values)).sort((a, b) => b.revision - a.revision);
}

export function revisionAt(root: Element, system: string, revision: number): Revision | undefined {
  const found = elementAt(root, ["deployments", system, "revisions", String(revision)]);
  return found && readRevision(found.values);
}

/** The latest, or the one before it if the time to confirm that is over. */
export function dueRevision(root: Element, system: string, now: number): Revision | undefined {
  const { revision, confirm_by: deadline, revert_to: earlier } = deploymentOf(root, system);
  return revisionAt(root, system, deadline !== 0 && deadline <= now ? earlier : revision);
}

export function activeConfiguration(root: Element, system: string): Element | undefined {
  return elementAt(root, ["deployments", system, "revisions", String(deploymentOf(root, system).revision), ...FROZEN]);
}

export function frozenConfiguration(root: Element, system: string, revision: number): Element {
  const found = elementAt(root, ["deployments", system, "revisions", String(revision), ...FROZEN]);
  if (!found)
    throw new Failure(404, `There is no revision ${revision} of ${system}; the last ${MOST_REVISIONS} are kept`);
  return found;
}

export type RevisionNote = Partial<Pick<Revision, "message" | "commit">>;

export interface NewRevision extends Omit<Revision, "revision" | "revert_reason" | keyof RevisionNote>, RevisionNote {
  readonly revert_reason?: string;
  readonly content: Element;
  /** An earlier revision with this content, if there is one. Otherwise it shares storage with the stored configuration. */
  readonly sameAs?: number;
  /** When it reverts unless confirmed, or 0. */
  readonly confirmBy: number;
}

/** Records that `system` runs a new revision, and returns its number. */
export function addRevision(draft: Draft, system: string, revision: NewRevision, blobs: Blobs): number {
  return atOnce(addRevisionInSteps(draft, system, revision, blobs));
}

export function* addRevisionInSteps(
  draft: Draft,
  system: string,
  { content, sameAs, confirmBy, ...about }: NewRevision,
  blobs: Blobs,
): Steps<number> {
  const deployment = deploymentOf(draft.root, system);
  const revision = deployment.revision + 1;
  const pathOf = (number: number) => ["deployments", system, "revisions", String(number)];
  const stored = ["configurations", about.configuration];
  // A second unconfirmed activation still reverts to the last one that was confirmed.
  const revertTo = confirmBy === 0 ? 0 : deployment.revert_to || deployment.revision;
  draft.patch(["deployments", system], {
    revision,
    confirm_by: confirmBy,
    revert_to: revertTo,
    canary: defaultsOf(canaryRecordSchema),
  });
  draft.set(pathOf(revision), { ...defaultsOf(revisionSchema), revision, ...about });
  const source = sameAs === undefined ? stored : [...pathOf(sameAs), ...FROZEN];
  if (draft.get(source)) draft.copy([...pathOf(revision), ...FROZEN], source);
  // Someone may have edited the stored configuration while this content was being proved.
  yield* graftInSteps(draft, [...pathOf(revision), ...FROZEN], content, blobs);
  if (!draft.get(stored)) draft.copy(stored, [...pathOf(revision), ...FROZEN]);
  draft.patch(["systems", system], {
    target_configuration: about.configuration,
    active_configuration: about.configuration,
  });
  const all = revisionsOf(draft.root, system);
  // Drift is measured from the last apply, however long ago that was.
  const applied = all.find(({ reason }) => reason === "apply");
  // Nor may a run of fetched files push out the last change that someone made.
  const made = all.find(({ reason }) => reason !== "fetch" && reason !== "canary");
  for (const old of all.slice(MOST_REVISIONS)) {
    if (old.revision !== revertTo && old !== applied && old !== made) draft.remove(pathOf(old.revision));
  }
  return revision;
}

interface TakingBack {
  readonly user: string;
  readonly now: number;
  readonly why: string;
  readonly reason?: string;
}

/** Records that `system` runs the revision before its latest again. `before` is how things stood then. */
export function takeBack(
  draft: Draft,
  system: string,
  before: Deployment,
  { user, now, why, reason = "rollback" }: TakingBack,
  blobs: Blobs,
): void {
  const { revision, canary } = deploymentOf(draft.root, system);
  const sameAs = revision - 1;
  const content = frozenConfiguration(draft.root, system, sameAs);
  const listeners = revisionAt(draft.root, system, sameAs)?.listeners ?? [];
  const about = { configuration: textOf(content.values.name), user, time: new Date(now).toISOString(), listeners };
  addRevision(draft, system, { ...about, content, sameAs, reason, revert_reason: why, confirmBy: 0 }, blobs);
  if (canary.state !== "none")
    draft.patch(["deployments", system], { canary: { ...canary, state: "reverted", reason: why } });
  // What was waiting to be confirmed still is.
  if (before.revision === sameAs && revisionAt(draft.root, system, before.revert_to))
    draft.patch(["deployments", system], { confirm_by: before.confirm_by, revert_to: before.revert_to });
}
