/** A configuration read from a file or a directory, which remembers where each attribute came from. */
import { basename } from "node:path";
import type { Path } from "../tree/element.js";
import { NOT_SHOWN } from "../tree/values.js";
import { messageOf, type Fault } from "../util/failure.js";
import { isObject, textOf, type JsonObject } from "../util/json.js";
import { readDocument, rowIn, SourceError, type Finding } from "./document.js";
import { expandVariables, mapTexts, type Environment } from "./environment.js";
import { isDirectory } from "./layout.js";
import { assemble, mainFileOf, type Assembly } from "./read-directory.js";

export interface Source {
  readonly name: string;
  /** For a replacing write. */
  readonly body: JsonObject;
  readonly untyped: boolean;
  readonly warnings: readonly Finding[];
  /** The place of a fault that the API or validation found in `body`. */
  locate(fault: Fault): Finding;
}

export interface SourceOptions {
  readonly environment: Environment;
  /** A secret whose variable is unset becomes "Not Shown", with a warning. For checks that reach no server. */
  readonly maySkipSecrets?: boolean;
}

/** The line that a fault of a file's content names: a row of CSV, or a line of a script. */
function lineIn(file: string, message: string): number | undefined {
  const afterName = message.split(`${basename(file)}:`).find((part, at) => at > 0 && /^\d/.test(part));
  return rowIn(message) ?? (parseInt(afterName ?? /\bline (\d+)/.exec(message)?.[1] ?? "") || undefined);
}

/** Throws a SourceError with everything that keeps the source from being read. */
export function readSource(location: string, { environment, maySkipSecrets }: SourceOptions): Source {
  const main = isDirectory(location) ? mainFileOf(location) : location;
  const document = readDocument(main);
  const fail = (message: string) => new SourceError([{ file: main, line: 1, path: "", message }]);
  if (!isObject(document.value)) throw fail('a configuration is a set of keys, such as "name" and "naps"');
  // Editors take the schema of a JSON file from this key.
  const written = Object.fromEntries(Object.entries(document.value).filter(([key]) => key !== "$schema"));
  const assembly: Assembly =
    main === location ? { body: written, origins: new Map(), warnings: [] } : assemble(location, main, written);

  function findingAt(steps: Path, message: string): Finding {
    const path = steps.join("/");
    for (let length = steps.length; length > 0; length--) {
      const origin = assembly.origins.get(steps.slice(0, length).join("/"));
      if (origin) return { file: origin.file, line: origin.line ?? lineIn(origin.file, message), path, message };
    }
    return { file: main, ...(steps.length > 0 && document.find(steps)), path, message };
  }

  const errors: Finding[] = [];
  const warnings: Finding[] = [...assembly.warnings];
  const body = mapTexts(assembly.body, (text, attribute, path) => {
    try {
      const expanded = expandVariables(text, environment, path);
      if (typeof expanded === "string") return expanded;
      const problem = `the environment variable ${expanded.unset.join(", ")} is not set, or is empty`;
      if (!(maySkipSecrets && attribute?.["x-secret"])) throw new Error(problem);
      warnings.push(findingAt(path, `${path.join("/")}: ${problem}, so this secret is not checked`));
      return NOT_SHOWN;
    } catch (error) {
      errors.push(findingAt(path, `${path.join("/")}: ${messageOf(error)}`));
      return text;
    }
  });
  if (errors.length > 0) throw new SourceError(errors);
  const name = textOf(body.name);
  if (name === "") throw fail('it needs a "name": that of the configuration to replace or create');

  const prefix = `/configurations/${name}/`;
  return {
    name,
    body,
    untyped: document.isYaml,
    warnings,
    locate: ({ path, message, example }) => ({
      ...findingAt(path.startsWith(prefix) ? path.slice(prefix.length).split("/") : [], message),
      ...(example && { example }),
    }),
  };
}
