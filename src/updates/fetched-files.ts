/** A file that an automatic update keeps belongs to that update, and no longer to the source. */
import type { AutomaticUpdate } from "../../schemas/automatic-update.js";
import { activeConfiguration } from "../deploy/revisions.js";
import type { Blobs } from "../tree/draft.js";
import { elementAt, pathText, type Element, type Path } from "../tree/element.js";
import type { Fault } from "../util/failure.js";
import { isObject, objectOf, own, textOf, type Json, type JsonObject } from "../util/json.js";
import { quote } from "../util/words.js";
import { filePath, recordOf, runsConfiguration, updatesIn } from "./records.js";

/** The updates of a configuration's files that have brought a version. */
export const fileUpdatesOf = (root: Element, configuration: string): AutomaticUpdate[] =>
  updatesIn(root).filter(
    (update) =>
      update.enabled &&
      update.kind !== "source" &&
      update.configuration === configuration &&
      recordOf(root, update.name).content !== "",
  );

/** What is not an object on the way stays as it is, for the editor to refuse. */
function changeAt(value: Json | undefined, [key, ...rest]: Path, change: (given?: JsonObject) => Json): Json {
  if (value !== undefined && value !== null && !isObject(value)) return value;
  if (key === undefined) return change(value === undefined ? undefined : objectOf(value));
  return { ...value, [key]: changeAt(own(objectOf(value), key), rest, change) };
}

/** Gives a source the fetched files as `system` runs them, so that applying it brings back no stale copy. */
export function withFetchedFiles(
  source: Json,
  name: string,
  { root, blobs, system }: { root: Element; blobs: Blobs; system: string },
): { source: Json; warnings: Fault[] } {
  const stored = ["configurations", name];
  const current = runsConfiguration(root, system, name) ? activeConfiguration(root, system) : elementAt(root, stored);
  const warnings: Fault[] = [];
  let result = source;
  for (const update of fileUpdatesOf(root, name)) {
    const path = filePath(current, update);
    const values = path && elementAt(current, path)?.values;
    if (!path || !values) continue;
    const content = blobs(textOf(values.content)).toString();
    result = changeAt(result, path, (given) => {
      if (given?.content && given.content !== content)
        warnings.push({
          path: pathText([...stored, ...path, "content"]),
          message: `${path.slice(-2).join("/")}: this content is not applied, since the automatic update ${quote(update.name)} keeps the file`,
        });
      return { ...(given ?? values), content };
    });
  }
  return { source: result, warnings };
}
