/** Reads one list, digit map or rate deck in steps, whether or not it is in use. It shares validation's caches. */
import type { ReadDeck } from "../rating/read.js";
import type { PrefixTable } from "../routing/prefix-table.js";
import type { Blobs } from "../tree/draft.js";
import type { Element } from "../tree/element.js";
import type { Steps } from "../util/steps.js";
import { Compilation, type StoredFile } from "./compilation.js";
import { parseList } from "./lists/read.js";
import { loadDeck } from "./rate-decks/compile.js";
import { parseDigitMap } from "./routing/compile.js";

type Parse<T> = (compilation: Compilation, file: StoredFile) => T | undefined;

export function* loadInSteps<T>(compilation: Compilation, file: StoredFile, parse: Parse<T>): Steps<T | undefined> {
  compilation.postponeWork();
  const known = parse(compilation, file);
  const [parsing] = compilation.takePostponed();
  if (!parsing) return known;
  compilation.hold([yield* parsing]);
  return parse(compilation, file);
}

/** Text says why the file cannot be read. */
function* read<T>(configuration: Element, blobs: Blobs, file: StoredFile, parse: Parse<T>): Steps<T | string> {
  const compilation = new Compilation(configuration, blobs, [], true);
  const result = yield* loadInSteps(compilation, file, parse);
  const [fault] = compilation.errors.list();
  return fault?.message.replace(`${file.path.slice(-2).join("/")}: `, "") ?? result ?? "it cannot be read";
}

export const readStoredDeck = (configuration: Element, blobs: Blobs, file: StoredFile): Steps<ReadDeck | string> =>
  read(configuration, blobs, file, loadDeck);

/** A list or a digit map, by its collection. */
export const readStoredTable = (configuration: Element, blobs: Blobs, file: StoredFile): Steps<PrefixTable | string> =>
  read(configuration, blobs, file, file.path.at(-2) === "custom_files" ? parseList : parseDigitMap);
