/** The automatic updates in the tree, and what the store remembers of each. */
import { automaticUpdateSchema, updateRecordSchema } from "../../schemas/automatic-update.js";
import type { AutomaticUpdate, UpdateRecord } from "../../schemas/automatic-update.js";
import { childOf, elementAt, type Element, type Path } from "../tree/element.js";
import { typed } from "../tree/shape.js";
import { defaultsOf } from "../tree/values.js";

export const UPDATES = "automatic_updates";

export const readUpdate = typed<AutomaticUpdate>(automaticUpdateSchema);
const readRecord = typed<UpdateRecord>(updateRecordSchema);

export const updatesIn = (root: Element): AutomaticUpdate[] =>
  Array.from(childOf(root, UPDATES), ([, { values }]) => readUpdate(values));

export const recordPath = (name: string): Path => ["update_records", name];

export const recordOf = (root: Element, name: string): UpdateRecord =>
  readRecord(elementAt(root, recordPath(name))?.values ?? defaultsOf(updateRecordSchema));

/** A version as people are shown it, which is how a diff shows a file. */
export const versionName = (hash: string): string => `sha256:${hash.slice(0, 12)}`;

export const FILE_COLLECTIONS = { list: "custom_files", digit_map: "routesets_digitmaps", rate_deck: "rate_decks" };

/** The path of an update's file within a configuration, if that has it. */
export function filePath(configuration: Element | undefined, { kind, file }: AutomaticUpdate): Path | undefined {
  if (kind === "source") return undefined;
  return childOf(configuration, "file_dbs")
    .names()
    .map((database) => ["file_dbs", database, FILE_COLLECTIONS[kind], file])
    .find((path) => elementAt(configuration, path));
}

export function fileOf(configuration: Element | undefined, update: AutomaticUpdate): Element | undefined {
  const path = filePath(configuration, update);
  return path && elementAt(configuration, path);
}

export const runsConfiguration = (root: Element, system: string, name: string): boolean =>
  elementAt(root, ["systems", system])?.values.active_configuration === name;
