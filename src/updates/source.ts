/** Reads a fetched source. It never sees the server's environment, which holds the server's own secrets. */
import { expandVariables, mapTexts } from "../documents/environment.js";
import { readJsonDocument } from "../documents/json.js";
import { readYaml } from "../documents/yaml.js";
import { NOT_SHOWN } from "../tree/values.js";
import { Failure, messageOf } from "../util/failure.js";
import { MEBIBYTE } from "../util/heap.js";
import { isObject, textOf, type JsonObject } from "../util/json.js";
import { quote } from "../util/words.js";

/** As for a request: YAML is slow to read, and the API waits meanwhile. */
const LONGEST_YAML = 8 * MEBIBYTE;
const VARIABLE = /(?<!\$)(\$\$)*\$\{env:/;

function withoutVariables(source: JsonObject): JsonObject {
  return mapTexts(source, (text, attribute, path) => {
    if (attribute?.["x-secret"] && VARIABLE.test(text)) return NOT_SHOWN;
    if (VARIABLE.test(text))
      throw new Error(`${path.join("/")}: a fetched source may have a variable only in a secret`);
    return textOf(expandVariables(text, {}, path));
  });
}

export function readFetchedSource(content: Buffer, name: string): { body: JsonObject; untyped: boolean } {
  try {
    const text = content.toString();
    const isYaml = !/^\s*\{/.test(text);
    if (isYaml && content.length > LONGEST_YAML) throw new Error("YAML may have at most 8 MiB. Serve it as JSON");
    const value = isYaml ? readYaml(text) : readJsonDocument(text);
    // Any other document, such as a server's error in JSON, would replace everything with nothing.
    if (!isObject(value) || textOf(value.name) !== name) throw new Error(`it needs the "name" ${quote(name)}`);
    const written = Object.fromEntries(Object.entries(value).filter(([key]) => key !== "$schema"));
    return { body: withoutVariables(written), untyped: isYaml };
  } catch (error) {
    throw new Failure(422, `The source cannot be read: ${messageOf(error)}`);
  }
}
