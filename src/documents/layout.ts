/** Where the parts of a configuration lie in its directory: files at their path in the tree, and routes in a table. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { configurationType, type ElementType } from "../../schemas/tree.js";
import { isWorkbook } from "../csv/table.js";
import { workbookToCsv } from "../csv/workbook/workbook.js";
import type { Path } from "../tree/element.js";
import { decodeText } from "../util/encoding.js";
import { own } from "../util/json.js";

export const MAIN_FILES = ["configuration.yaml", "configuration.yml", "configuration.json"];
export const ROUTES_FILE = "routes.csv";
const ROUTES_WORKBOOK = "routes.xlsx";

/** The file that holds a directory's routes, if it has one. A workbook beside the CSV is what that was saved from. */
export const routesFileOf = (directory: string): string | undefined =>
  [ROUTES_FILE, ROUTES_WORKBOOK].map((name) => join(directory, name)).find((file) => existsSync(file));

/** A text file, or the CSV of a workbook. Throws if its encoding would have to be guessed. */
export const textIn = (bytes: Buffer): string => (isWorkbook(bytes) ? workbookToCsv(bytes) : decodeText(bytes));

/** The attribute of an element that is kept as a file. */
export interface Content {
  readonly key: string;
  readonly encoding: "text" | "base64";
}

export function contentOf(type: ElementType): Content | undefined {
  if (Object.keys(type.children).length > 0) return undefined;
  for (const [key, { "x-blob": encoding }] of Object.entries(type.schema.properties))
    if (encoding) return { key, encoding };
  return undefined;
}

export const holdsFiles = (type: ElementType): boolean =>
  contentOf(type) !== undefined || Object.values(type.children).some(holdsFiles);

/** A file's bytes as its attribute takes them. Throws if text is in an encoding that would have to be guessed. */
export function decodeContent(bytes: Buffer, { encoding }: Content): string {
  return encoding === "base64" ? bytes.toString("base64") : textIn(bytes);
}

const percent = (text: string) => Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");

/** A name that Linux, macOS and Windows all take. No element's name holds a %, so `nameOf` undoes it. */
export const fileNameOf = (name: string): string =>
  name
    .replace(/[<>:"/\\|?*%\x00-\x1f]|^[. ]|^~(?=\$.*\.xlsx$)|[. ~]$/gi, percent)
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)|thumbs\.db$)./i, percent);

export function nameOf(fileName: string): string {
  return fileName.replace(/%[0-7][0-9A-F]/gi, (code) => String.fromCharCode(parseInt(code.slice(1), 16)));
}

/** What editors, git, spreadsheets and file managers leave about. */
const isLitter = (name: string) => /^\.|~$|^~\$.*\.xlsx$|^thumbs\.db$/i.test(name);
const entriesOf = (folder: string) =>
  readdirSync(folder)
    .filter((name) => !isLitter(name))
    .sort();
export const isDirectory = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

export interface Listing {
  readonly files: { readonly file: string; readonly path: Path; readonly content: Content }[];
  /** What has no place in the layout. */
  readonly strays: { readonly file: string; readonly isAtTop: boolean; readonly expected: string[] }[];
}

export function listDirectory(directory: string): Listing {
  const listing: Listing = { files: [], strays: [] };
  function element(folder: string, type: ElementType, path: Path): void {
    const isAtTop = path.length === 0;
    const expected = Object.entries(type.children).flatMap(([key, child]) => (holdsFiles(child) ? [key] : []));
    for (const key of entriesOf(folder)) {
      const file = join(folder, key);
      const child = own(type.children, key);
      if (child && holdsFiles(child) && isDirectory(file)) collection(file, child, [...path, key]);
      else if (!(isAtTop && (MAIN_FILES.includes(key) || file === routesFileOf(directory))))
        listing.strays.push({ file, isAtTop, expected: isAtTop ? [...expected, ROUTES_FILE] : expected });
    }
  }
  function collection(folder: string, type: ElementType, path: Path): void {
    const content = contentOf(type);
    for (const entry of entriesOf(folder)) {
      const file = join(folder, entry);
      const member = [...path, nameOf(entry)];
      if (content && !isDirectory(file)) listing.files.push({ file, path: member, content });
      else if (!content && isDirectory(file)) element(file, type, member);
      else listing.strays.push({ file, isAtTop: false, expected: [] });
    }
  }
  element(directory, configurationType, []);
  return listing;
}
