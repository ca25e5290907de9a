/** Adds a directory's route table and files to its main document. */
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { configurationType, type ElementType } from "../../schemas/tree.js";
import { readRouteTable } from "../csv/routes.js";
import { decodeCsv, isWorkbook } from "../csv/table.js";
import type { Path } from "../tree/element.js";
import { assign, isObject, objectOf, own, type Json, type JsonObject, type MutableJson } from "../util/json.js";
import { didYouMean, quote } from "../util/words.js";
import { impliedMembers } from "./compact.js";
import { LARGEST_SOURCE, parseFile, SourceError, type Finding } from "./document.js";
import { decodeContent, listDirectory, MAIN_FILES, routesFileOf, textIn } from "./layout.js";
import { declaredColumns, routeOfRow } from "./route-table.js";

export function mainFileOf(directory: string): string {
  const [file, rival] = MAIN_FILES.map((name) => join(directory, name)).filter((path) => existsSync(path));
  if (file && !rival) return file;
  const message = file
    ? `it has both ${basename(file)} and ${basename(rival ?? "")}; remove one`
    : "it has no configuration.yaml or configuration.json";
  throw new SourceError([{ file: directory, path: "", message }]);
}

export interface Assembly {
  readonly body: JsonObject;
  /** Where the elements that are not in the main document came from, by path. */
  readonly origins: ReadonlyMap<string, { readonly file: string; readonly line?: number }>;
  readonly warnings: readonly Finding[];
}

/** A document that is copied where it is changed, once. */
class Assembler {
  readonly body: MutableJson;
  private readonly copies = new Map<Json | undefined, MutableJson>();

  constructor(document: JsonObject) {
    this.body = { ...document };
  }

  /** The collection or element at `path`, made if need be. Undefined if the document has something else there. */
  open(path: Path): MutableJson | undefined {
    let at: MutableJson = this.body;
    let type: ElementType | undefined = configurationType;
    for (const [index, key] of path.entries()) {
      if (index % 2 === 0) type = own(type?.children, key);
      const written = own(at, key);
      const given = written === undefined && index % 2 === 0 && type ? impliedMembers(type).members : written;
      if (given !== undefined && given !== null && !isObject(given)) return undefined;
      const copy: MutableJson = this.copies.get(given) ?? { ...given };
      this.copies.set(copy, copy);
      assign(at, key, copy);
      at = copy;
    }
    return at;
  }
}

const isForPeople = (file: string) => /^(readme|license|makefile)|\.md$|\.schema\.json$/i.test(basename(file));

/** What a repository has at its top to install the command and run it in CI. */
const TOOLING =
  /^(node_modules|package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|renovate\.json|CODEOWNERS|Jenkinsfile|Dockerfile|(docker-)?compose\.ya?ml|(azure|bitbucket)-pipelines\.ya?ml)$/;

export function assemble(directory: string, main: string, document: JsonObject): Assembly {
  const assembler = new Assembler(document);
  const origins = new Map<string, { file: string; line?: number }>();
  const errors: Finding[] = [];
  const warnings: Finding[] = [];
  const attempt = (read: () => void) => {
    try {
      read();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      errors.push(...error.findings);
    }
  };

  const table = routesFileOf(directory);
  attempt(() => {
    if (table === undefined) return;
    const rows = parseFile(table, (bytes) => readRouteTable(textIn(bytes), declaredColumns(document)));
    const routes = assembler.open(["routes"]) ?? {};
    for (const [name, row] of rows) {
      const origin = { file: table, line: row.row };
      const path = `routes/${name}`;
      if (own(objectOf(document.routes), name) !== undefined)
        errors.push({ ...origin, path, message: `the route ${quote(name)} is also in ${basename(main)}` });
      assign(routes, name, routeOfRow(row));
      origins.set(path, origin);
    }
  });

  const { files, strays } = listDirectory(directory);
  let size = 0;
  for (const { file, path, content } of files) {
    attempt(() => {
      // A deck is the carrier's file, not the operator's to save again, and its code page bears only on names.
      const isDeck = path.at(-2) === "rate_decks";
      const text = parseFile(file, (bytes) =>
        isDeck && !isWorkbook(bytes) ? decodeCsv(bytes) : decodeContent(bytes, content),
      );
      size += text.length;
      if (size > LARGEST_SOURCE)
        throw new Error(`The files of ${directory} have more than 128 MiB, with prompts counted as base64`);
      const element = assembler.open(path) ?? {};
      if (element[content.key])
        errors.push({ file, path: path.join("/"), message: `its ${content.key} is also in ${basename(main)}` });
      element[content.key] = text;
      origins.set([...path, content.key].join("/"), { file });
      origins.set([...path, "name"].join("/"), { file });
    });
  }
  for (const { file, isAtTop, expected } of strays.filter((stray) => !isForPeople(stray.file))) {
    if (isAtTop && TOOLING.test(basename(file))) continue;
    const hint = didYouMean(basename(file), expected);
    // Passing over a misspelt routes.csv would delete every route.
    const isMistake = !isAtTop || expected.some((name) => hint.includes(name) && !existsSync(join(directory, name)));
    (isMistake ? errors : warnings).push({ file, path: "", message: `it is no part of a configuration${hint}` });
  }
  if (errors.length > 0) throw new SourceError(errors);
  return { body: assembler.body, origins, warnings };
}
