import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { configurationType, type ElementType } from "../../../schemas/tree.js";
import { LARGEST_SOURCE, SourceError } from "../../documents/document.js";
import { readEarlierSource } from "../../documents/earlier-source.js";
import { exportFiles, exportText, requestBytes, type DocumentFormat, type Replacing } from "../../documents/export.js";
import { isDirectory } from "../../documents/layout.js";
import { writeDirectory } from "../../documents/write-directory.js";
import { counted, quote } from "../../util/words.js";
import { connect } from "../connect.js";
import type { ConnectionFlags } from "../flags.js";
import type { Terminal } from "../terminal.js";

export interface ExportFlags extends ConnectionFlags {
  readonly output?: string;
  readonly format?: DocumentFormat;
}

const sectionsOf = (type: ElementType): ElementType["section"][] => [
  type.section,
  ...Object.values(type.children).flatMap(sectionsOf),
];

async function fetchWhole(name: string, flags: ExportFlags) {
  const client = connect(flags);
  const { rights } = await client.session();
  // The server leaves out what its reader may not see, and applying such an export would delete it.
  const hidden = [...new Set(sectionsOf(configurationType))].filter((section) => rights[section] === "None");
  if (hidden.length > 0)
    throw new Error(`An export would be incomplete without the right to read ${hidden.join(", ")}`);
  return client.configuration(name);
}

function warnOfSize(terminal: Terminal, bytes: number): void {
  if (bytes <= LARGEST_SOURCE) return;
  const [size, limit] = [bytes, LARGEST_SOURCE].map((each) => Math.ceil(each / 2 ** 20));
  terminal.complain([
    [
      "yellow",
      `Warning: this export cannot be planned or applied: it has ${size} MiB with its prompts in base64, and the limit is ${limit} MiB.`,
    ],
  ]);
}

function formatOfFile(name: string): "json" | "yaml" | undefined {
  if (/\.json$/i.test(name)) return "json";
  return /\.ya?ml$/i.test(name) ? "yaml" : undefined;
}

function sourceAt(output: string, warn: Replacing["warn"]): Replacing | undefined {
  try {
    const earlier = readEarlierSource(output, warn);
    return earlier && { ...earlier, environment: process.env, warn };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    warn(`What was in ${output} could not be read, so its comments and variables are not kept: ${error.message}`);
    return undefined;
  }
}

export async function exportConfiguration(terminal: Terminal, name: string, flags: ExportFlags): Promise<void> {
  const { output } = flags;
  const named = formatOfFile(output ?? "");
  if (named && flags.format && named !== flags.format)
    throw new Error(`${output} is no name for a ${flags.format} file`);
  const configuration = await terminal.during(`Reading ${quote(name)}`, () => fetchWhole(name, flags));
  warnOfSize(terminal, requestBytes(configuration));
  if (output === undefined) {
    terminal.out.write(exportText(configuration, flags.format ?? (flags.json ? "json" : "yaml")));
    return;
  }

  const warnings: string[] = [];
  const { files, removed } = await terminal.during(`Writing ${output}`, () => {
    const over = sourceAt(output, (warning) => warnings.push(warning));
    if (isDirectory(output) || !(named || existsSync(output))) {
      const format = flags.format ?? (existsSync(join(output, "configuration.json")) ? "json" : "yaml");
      const exported = exportFiles(configuration, format, over);
      return {
        files: [...exported.keys()].map((file) => join(output, file)),
        removed: writeDirectory(output, exported),
      };
    }
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, exportText(configuration, named ?? flags.format ?? "yaml", over));
    return { files: [output], removed: [] };
  });
  terminal.complain(warnings.map((warning) => ["yellow", `Warning: ${warning}.`]));
  const message = `${quote(name)} is in ${output}${files.length > 1 ? `, as ${counted(files.length, "file")}` : ""}`;
  terminal.result(flags, { message, files, removed }, [...removed.map((file) => `Removed ${file}`), `${message}.`]);
}
