/** Makes the configuration that a fetched version would give. It starts from what runs, never from what is stored. */
import type { AutomaticUpdate } from "../../schemas/automatic-update.js";
import type { Site } from "../../schemas/tree.js";
import { demand, rightsOf, type Actor } from "../access/rights.js";
import { blobsOf } from "../deploy/deployer.js";
import { describeDrift, findDrift } from "../deploy/drift.js";
import { editorOf, siteFor } from "../deploy/install.js";
import { deploymentOf, frozenConfiguration, revisionsOf } from "../deploy/revisions.js";
import type { Store } from "../store/store.js";
import { Draft, type Blobs } from "../tree/draft.js";
import { childOf, elementAt, type Element, type Path } from "../tree/element.js";
import { graft } from "../tree/graft.js";
import { existing } from "../tree/resolve.js";
import { Failure, summarize } from "../util/failure.js";
import { textOf } from "../util/json.js";
import type { Steps } from "../util/steps.js";
import { didYouMean, quote } from "../util/words.js";
import { withFetchedFiles } from "./fetched-files.js";
import { FILE_COLLECTIONS, fileOf, filePath } from "./records.js";
import { readFetchedSource } from "./source.js";
import { isSameSource } from "./versions.js";

export interface Place {
  readonly system: string;
  readonly store: Store;
  readonly site: Site;
}

export interface Candidate {
  /** The revision that it was made from, and its content. */
  readonly revision: number;
  readonly running: Element;
  readonly content: Element;
  readonly blobs: Blobs;
}

/** It never has every right, so the editor lets it send no stored secret anywhere new. */
export function actorOf(root: Element, { name, user_group: group }: AutomaticUpdate): Actor {
  const rights = rightsOf(root, group);
  return {
    name: `update:${name}`,
    address: "",
    levelOf: (section) => (section === "users" ? "None" : rights(section)),
  };
}

const storedPath = ({ configuration }: AutomaticUpdate): Path => ["configurations", configuration];

function* putSource(draft: Draft, update: AutomaticUpdate, content: Buffer, place: Place): Steps {
  const path = storedPath(update);
  const { root } = draft.base;
  const { body, untyped } = readFetchedSource(content, update.configuration);
  const { source } = withFetchedFiles(body, update.configuration, { ...place, root, blobs: place.store.blobs });
  const { levelOf } = actorOf(root, update);
  const editor = editorOf(draft, siteFor(draft, path, place), { levelOf, replace: true, untyped });
  yield* editor.updateInSteps(path, source);
  // Such as of a secret that has no value here. Nobody is there to read a warning.
  const doubts = yield* editor.finishInSteps("Reading the source", { leavesReferences: true });
  if (doubts.length > 0) throw new Failure(422, `Reading the source failed: ${summarize(doubts)}`, doubts);
}

function putFile(draft: Draft, update: AutomaticUpdate, collection: string, content: Buffer): void {
  demand(actorOf(draft.root, update), "file_db", "Read/Write");
  const running = draft.get(storedPath(update));
  const path = filePath(running, update);
  if (!path) {
    const known = [...childOf(running, "file_dbs")].flatMap(([, database]) => childOf(database, collection).names());
    const missing = `${quote(update.file)} is not in ${collection} of what runs${didYouMean(update.file, known)}`;
    throw new Failure(422, `${missing}. Create and activate it first`);
  }
  draft.patch([...storedPath(update), ...path], { content: draft.attach(content) });
}

export function* makeCandidate(update: AutomaticUpdate, content: Buffer, place: Place): Steps<Candidate> {
  const { store, system } = place;
  const draft = new Draft(store.state);
  const path = storedPath(update);
  const { revision } = deploymentOf(draft.root, system);
  const running = frozenConfiguration(draft.root, system, revision);
  graft(draft, path, running, store.blobs);
  // It may have been renamed since it was activated.
  draft.patch(path, { name: update.configuration });
  if (update.kind === "source") yield* putSource(draft, update, content, place);
  else putFile(draft, update, FILE_COLLECTIONS[update.kind], content);
  return { revision, running, content: existing(draft.root, path), blobs: blobsOf(draft, store) };
}

/** Says whose work a source would undo. A rollback is none: it waits for just such a new version. */
export function findOverwrittenDrift(root: Element, system: string, source: Element): string | undefined {
  const drift = findDrift(root, system, source);
  if (!drift?.isOverwritten || drift.activations.every(({ reason }) => reason === "rollback")) return undefined;
  return `It would overwrite what has changed on ${system} since the last apply: ${describeDrift(drift)}`;
}

/** Says which stored edit the candidate would replace, if no revision holds that and it would be lost. */
export function findOverwrittenEdit(
  root: Element,
  update: AutomaticUpdate,
  { content }: Candidate,
): string | undefined {
  const stored = elementAt(root, storedPath(update));
  const isStored = (other: Element) =>
    update.kind === "source"
      ? isSameSource(root, update.configuration, stored, other)
      : fileOf(stored, update)?.values.content === fileOf(other, update)?.values.content;
  const revisions = childOf(root, "deployments")
    .names()
    .flatMap((system) => revisionsOf(root, system).map(({ revision }) => frozenConfiguration(root, system, revision)));
  const isGone = update.kind !== "source" && !fileOf(stored, update);
  if (!isGone && [content, ...revisions].some(isStored)) return undefined;
  return `The stored ${quote(update.file || update.configuration)} has an edit that nobody has activated`;
}

/** Brings the stored configuration in line, so that its next activation does not undo the update. */
export function storeCandidate(draft: Draft, update: AutomaticUpdate, { content, blobs }: Candidate): void {
  if (update.kind === "source") graft(draft, storedPath(update), content, blobs);
  else storeFile(draft, update, blobs(textOf(fileOf(content, update)?.values.content)));
}

export function storeFile(draft: Draft, update: AutomaticUpdate, content: Buffer): void {
  const path = filePath(draft.get(storedPath(update)), update);
  if (path) draft.patch([...storedPath(update), ...path], { content: draft.attach(content) });
}
