/** What has become of an update's latest version, as the revisions tell. Every node comes to the same answer. */
import type { AutomaticUpdate, UpdateRecord } from "../../schemas/automatic-update.js";
import { configurationType } from "../../schemas/tree.js";
import { deploymentOf, frozenConfiguration, revisionAt, revisionsOf } from "../deploy/revisions.js";
import { diff } from "../tree/diff.js";
import { pathText, type Element } from "../tree/element.js";
import { fileUpdatesOf } from "./fetched-files.js";
import { fileOf, filePath, runsConfiguration } from "./records.js";

type Activation = UpdateRecord["activations"][number];

const TAKING_BACK = ["rollback", "canary", "unconfirmed"];
const MOST_REJECTED = 50;

/** Whether two states of a configuration differ in nothing but the content of fetched files. */
export function isSameSource(root: Element, name: string, a: Element | undefined, b: Element | undefined): boolean {
  const fetched = fileUpdatesOf(root, name).map((update) => pathText([...(filePath(a, update) ?? []), "content"]));
  for (const { path } of diff(a, b, configurationType)) if (!fetched.includes(path)) return false;
  return true;
}

function hasVersion(root: Element, update: AutomaticUpdate, hash: string, activation: Activation, revision: number) {
  const { system } = activation;
  const contentOf = (number: number) => revisionAt(root, system, number) && frozenConfiguration(root, system, number);
  const content = contentOf(revision);
  if (update.kind !== "source") return fileOf(content, update)?.values.content === hash;
  return content !== undefined && isSameSource(root, update.configuration, contentOf(activation.revision), content);
}

/** Whether the system of that activation has it still. */
export function stillRuns(
  root: Element,
  update: AutomaticUpdate,
  record: UpdateRecord,
  activation: Activation,
): boolean {
  const { system } = activation;
  return (
    runsConfiguration(root, system, update.configuration) &&
    hasVersion(root, update, record.content, activation, deploymentOf(root, system).revision)
  );
}

function wasTakenBack(root: Element, update: AutomaticUpdate, record: UpdateRecord, activation: Activation): boolean {
  const isIn = (revision: number) => hasVersion(root, update, record.content, activation, revision);
  return revisionsOf(root, activation.system).some(
    ({ revision, reason }) =>
      revision > activation.revision && TAKING_BACK.includes(reason) && isIn(revision - 1) && !isIn(revision),
  );
}

/** The versions that must not come back by themselves, with one that the record has yet to note. */
export function rejectedVersions(root: Element, update: AutomaticUpdate, record: UpdateRecord): string[] {
  const { rejected, content, activations } = record;
  const isNew = !rejected.includes(content) && activations.some((each) => wasTakenBack(root, update, record, each));
  return isNew ? [content, ...rejected].slice(0, MOST_REJECTED) : rejected;
}

/** Whether someone has put back a version that was rolled back, or it is still out. */
export function isRolledBack(root: Element, update: AutomaticUpdate, record: UpdateRecord): boolean {
  const isOut = (activation: Activation) => !stillRuns(root, update, record, activation);
  return rejectedVersions(root, update, record).includes(record.content) && record.activations.some(isOut);
}

/** Why `system` may activate nothing for this update now, if there is a reason. */
export function obstacleOn(root: Element, system: string, update: AutomaticUpdate, record: UpdateRecord) {
  if (!runsConfiguration(root, system, update.configuration)) return `${system} does not run its configuration`;
  const { revision, confirm_by: deadline } = deploymentOf(root, system);
  // Any activation would confirm it.
  if (deadline !== 0) return `Revision ${revision} of ${system} is waiting to be confirmed`;
  const trying = [system, ...record.activations.slice(0, 1).map((first) => first.system)].find(
    (each) => deploymentOf(root, each).canary.state === "running",
  );
  return trying === undefined ? undefined : `A canary is running on ${trying}`;
}

/** Whether `system` has yet to follow the one that fetched the latest version. */
export function isBehind(root: Element, system: string, update: AutomaticUpdate, record: UpdateRecord): boolean {
  const [first] = record.activations;
  return (
    first !== undefined &&
    !record.activations.some((activation) => activation.system === system) &&
    stillRuns(root, update, record, first) &&
    !rejectedVersions(root, update, record).includes(record.content)
  );
}
