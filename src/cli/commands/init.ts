import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isDirectory } from "../../documents/layout.js";
import { messageOf } from "../../util/failure.js";
import { packageFile } from "../../util/package.js";
import type { OutputFlags } from "../flags.js";
import { shellWord } from "../shell.js";
import type { Line, Terminal } from "../terminal.js";

const BARRED = "file_dbs/File_DB/custom_files/barred.csv";
const WORKFLOW = ".github/workflows/gateway.yml";

/** `from` is a file of the package. */
const FILES = [
  { path: "configuration.yaml", from: "examples/starter/configuration.yaml", holds: "trunks, routes, rules and tests" },
  { path: BARRED, from: `examples/starter/${BARRED}`, holds: "the prefixes that are barred" },
  { path: "configuration.schema.json", from: "docs/configuration.schema.json", holds: "for an editor's completion" },
  { path: WORKFLOW, from: "examples/github-actions.yml", holds: "checks, plans and applies from CI" },
];

/** A clone of a new repository has only .git, and counts as empty. */
const entriesOf = (directory: string) => readdirSync(directory).filter((entry) => entry !== ".git");

function requireEmpty(directory: string): void {
  if (directory.trim() === "") throw new Error("Name the directory, such as gateway");
  if (!existsSync(directory)) return;
  if (!isDirectory(directory)) throw new Error(`${directory} is a file. Give a new or empty directory`);
  const [first] = entriesOf(directory);
  if (first !== undefined) throw new Error(`${directory} is not empty: it has ${first}. Give a new or empty directory`);
}

function writeAll(directory: string): void {
  /** The files, and the topmost of each run of new folders. */
  const made: string[] = [];
  try {
    for (const { path, from } of FILES) {
      const file = join(directory, path);
      const folder = mkdirSync(dirname(file), { recursive: true });
      if (folder !== undefined) made.push(folder);
      made.push(file);
      // Not copied, since an installed package's files may be read-only.
      writeFileSync(file, readFileSync(packageFile(from)));
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw new Error(`Cannot write ${directory}: ${messageOf(error)}`);
  }
}

function repositoryOf(directory: string): string | undefined {
  if (existsSync(join(directory, ".git"))) return directory;
  return dirname(directory) === directory ? undefined : repositoryOf(dirname(directory));
}

function workflowAdvice(directory: string): Line[] {
  const repository = repositoryOf(directory);
  if (repository === undefined || repository === directory) return [];
  return [
    "",
    "GitHub reads workflows only at the top of a repository. Either run git init in the new directory,",
    `or move its .github to ${repository} and set SOURCE in the workflow.`,
  ];
}

export function init(terminal: Terminal, given: string, flags: OutputFlags): void {
  // As the files' paths will be: "missing/.." is the working directory.
  requireEmpty(given && join(given));
  writeAll(given);
  const message = `Wrote a configuration for a PBX and two carriers in ${given}`;
  const width = Math.max(...FILES.map(({ path }) => path.length));
  terminal.result(flags, { message, files: FILES.map(({ path }) => join(given, path)) }, [
    ["green", `${message}:`],
    ...FILES.map(({ path, holds }) => `  ${path.padEnd(width)}  ${holds}`),
    "",
    "Its addresses and numbers are placeholders. Put in your own at each CHANGE in configuration.yaml, then run:",
    `  trunkline check ${shellWord(given)}`,
    ...workflowAdvice(resolve(given)),
  ]);
}
