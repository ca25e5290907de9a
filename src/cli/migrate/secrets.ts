/** A source directory goes into version control, so each secret becomes a variable. */
import { mapTexts } from "../../documents/environment.js";
import { exportFiles, type Files } from "../../documents/export.js";
import { NOT_SHOWN } from "../../tree/values.js";
import type { JsonObject } from "../../util/json.js";
import type { Notes } from "./notes.js";

const MAIN_FILE = "configuration.yaml";
/** An export would escape a variable, so this holds its place. */
const MARK = "TRUNKLINE_SECRET_VARIABLE_";

/** `configuration` is as a recursive GET gives it. */
export function filesWithVariables(configuration: JsonObject, notes: Notes): Files {
  const taken = new Set<string>();
  const marked = mapTexts(configuration, (text, attribute, path) => {
    if (!attribute?.["x-secret"] || text !== NOT_SHOWN) return text;
    const stem = [path[0], path[1], path.at(-1)].join("_").replace(/\W/g, "_").toUpperCase();
    let variable = stem;
    for (let count = 2; taken.has(variable); count++) variable = `${stem}_${count}`;
    taken.add(variable);
    notes.needsRetyping(path, `put this secret in the environment variable ${variable}`);
    return MARK + variable;
  });
  const files = exportFiles(marked, "yaml");
  const text = String(files.get(MAIN_FILE)).replace(new RegExp(`"?${MARK}(\\w+)"?`, "g"), '"${env:$1}"');
  return files.set(MAIN_FILE, Buffer.from(text));
}
