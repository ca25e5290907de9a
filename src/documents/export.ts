/** A configuration as text or as a set of files. Unless it replaces a source, the same configuration gives the same bytes. */
import { configurationType, type ElementType } from "../../schemas/tree.js";
import { META } from "../tree/values.js";
import { complaintOf } from "../util/failure.js";
import { assign, objectOf, own, textOf, type JsonObject, type MutableJson } from "../util/json.js";
import { writeWithComments } from "./comments.js";
import { compactElement, isEmpty } from "./compact.js";
import type { EarlierSource } from "./earlier-source.js";
import { escapeVariables, type Environment } from "./environment.js";
import { contentOf, decodeContent, fileNameOf, holdsFiles, ROUTES_FILE, type Content } from "./layout.js";
import { declaredColumns, tabulate } from "./route-table.js";
import { keepVariables } from "./variables-kept.js";
import { writeYaml } from "./yaml.js";

export type DocumentFormat = "yaml" | "json";
/** By path from the directory, with / between the steps. */
export type Files = Map<string, Buffer>;

const LONGEST_FILE_NAME = 240;

/** The source that an export replaces, and whose comments and variables it keeps. */
export interface Replacing extends EarlierSource {
  readonly environment: Environment;
  readonly warn: (message: string) => void;
}

function print(configuration: JsonObject, format: DocumentFormat, over: Replacing | undefined): string {
  const document = compactElement(configurationType, configuration);
  const schema = over?.main.$schema;
  const written = schema === undefined ? document : { $schema: schema, ...document };
  const commented = format === "yaml" && over?.commented && writeWithComments(over.commented, written, configuration);
  if (commented) return commented;
  if (over?.commented) over.warn("The comments of the source could not be kept");
  return format === "yaml" ? writeYaml(written) : `${JSON.stringify(written, undefined, 2)}\n`;
}

function withVariables(configuration: JsonObject, over: Replacing | undefined): JsonObject {
  const escaped = escapeVariables(configuration);
  return over ? keepVariables(escaped, over.body, over.environment, over.warn) : escaped;
}

/** `configuration` is as a recursive GET gives it. */
export const exportText = (configuration: JsonObject, format: DocumentFormat, over?: Replacing): string =>
  print(withVariables(configuration, over), format, over);

/** The size of the request that plans or applies an export. */
export const requestBytes = (configuration: JsonObject): number =>
  Buffer.byteLength(JSON.stringify(compactElement(configurationType, configuration)));

/** The file's bytes, if reading them gives this very content. */
function bytesOf(text: string, content: Content): Buffer | undefined {
  const bytes = Buffer.from(text, content.encoding === "text" ? "utf8" : "base64");
  let read: string | undefined;
  complaintOf(() => (read = decodeContent(bytes, content)));
  return read === text ? bytes : undefined;
}

/** Moves contents into `files`. One that no file can safely hold, for its name or its bytes, stays in the document. */
function withoutFiles(element: JsonObject, type: ElementType, folder: string, files: Files): JsonObject {
  const result: MutableJson = { ...element };
  for (const [key, child] of Object.entries(type.children)) {
    if (!holdsFiles(child) || element[key] === undefined) continue;
    const content = contentOf(child);
    const given = objectOf(element[key]);
    const members: MutableJson = { ...given };
    const taken = new Set<string>();
    for (const name of Object.keys(given).sort()) {
      const member = objectOf(given[name]);
      const fileName = fileNameOf(name);
      // macOS and Windows take names that differ only in case, or in how an accent is encoded, for one.
      const folded = fileName.normalize("NFD").toUpperCase();
      if (name === META || taken.has(folded) || Buffer.byteLength(fileName) > LONGEST_FILE_NAME) continue;
      taken.add(folded);
      const path = `${folder}${key}/${fileName}`;
      if (!content) assign(members, name, withoutFiles(member, child, `${path}/`, files));
      const bytes = content && bytesOf(textOf(member[content.key]), content);
      if (!bytes) continue;
      files.set(path, bytes);
      const rest = compactElement(child, { ...member, name: "", [content.key]: "" });
      if (isEmpty(rest)) delete members[name];
      else assign(members, name, rest);
    }
    result[key] = members;
  }
  return result;
}

export function exportFiles(configuration: JsonObject, format: DocumentFormat, over?: Replacing): Files {
  const files: Files = new Map();
  const rest = withoutFiles(withVariables(configuration, over), configurationType, "", files);
  const all = objectOf(rest.routes);
  // A table has no place for comments.
  const beside = objectOf(over?.commented && over.main.routes);
  const names = Object.keys(all).filter((name) => name !== META && own(beside, name) === undefined);
  const routes = names.sort().map((name) => ({ ...objectOf(all[name]), name }));
  const { table, names: tabulated } = tabulate(routes, declaredColumns(rest));
  // Without the mark, Excel reads UTF-8 as the local code page.
  files.set(ROUTES_FILE, Buffer.from(/[^\0-\x7f]/.test(table) ? `\uFEFF${table}` : table));
  const others = Object.fromEntries(Object.entries(all).filter(([name]) => !tabulated.has(name)));
  return files.set(`configuration.${format}`, Buffer.from(print({ ...rest, routes: others }, format, over)));
}
