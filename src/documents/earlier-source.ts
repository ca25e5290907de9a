/** The source that an export is about to replace, for what only it knows: comments and variables. */
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Document } from "yaml";
import { decodeText } from "../util/encoding.js";
import { messageOf } from "../util/failure.js";
import { objectOf, type JsonObject } from "../util/json.js";
import { hasComments } from "./comments.js";
import { parseFile, readDocument } from "./document.js";
import { isDirectory, MAIN_FILES } from "./layout.js";
import { assemble, mainFileOf } from "./read-directory.js";
import { parseYaml } from "./yaml.js";

export interface EarlierSource {
  /** Its main file, and all of it. Variables are as they were written. */
  readonly main: JsonObject;
  readonly body: JsonObject;
  /** The main file, if it has comments. */
  readonly commented: Document | undefined;
}

function isSource(location: string): boolean {
  if (isDirectory(location)) return MAIN_FILES.some((name) => existsSync(join(location, name)));
  // Such as /dev/stdout, which must not be read.
  return existsSync(location) && statSync(location).isFile() && statSync(location).size > 0;
}

/** A fault in one of its other files must not cost the main file its comments. */
function bodyOf(directory: string, file: string, main: JsonObject, warn: (message: string) => void): JsonObject {
  try {
    return assemble(directory, file, main).body;
  } catch (error) {
    warn(`Only the variables in ${file} are kept, since the rest could not be read: ${messageOf(error)}`);
    return main;
  }
}

/** Undefined if there is none. Throws a SourceError if its main file cannot be read. */
export function readEarlierSource(location: string, warn: (message: string) => void): EarlierSource | undefined {
  if (!isSource(location)) return undefined;
  const file = isDirectory(location) ? mainFileOf(location) : location;
  const { value, isYaml } = readDocument(file);
  const main = objectOf(value);
  const document = isYaml ? parseFile(file, (bytes) => parseYaml(decodeText(bytes))) : undefined;
  const isCommented = Boolean(document?.comment ?? document?.commentBefore) || hasComments(document?.contents);
  return {
    main,
    body: file === location ? main : bodyOf(location, file, main, warn),
    commented: isCommented ? document : undefined,
  };
}
