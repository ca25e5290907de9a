/** Counts what a new version holds, against the one that runs. */
import type { AutomaticUpdate } from "../../schemas/automatic-update.js";
import { configurationType } from "../../schemas/tree.js";
import { badRows, decodeCsv } from "../csv/table.js";
import { Compilation, type StoredFile } from "../deploy/compilation.js";
import { loadDeck } from "../deploy/rate-decks/compile.js";
import { prefixesOf } from "../rating/deck.js";
import { readList } from "../routing/lists.js";
import { DIGIT_MAP, readPrefixFile } from "../routing/prefix-files.js";
import type { Blobs } from "../tree/draft.js";
import { childOf, elementAt, type Element } from "../tree/element.js";
import { Failure, messageOf } from "../util/failure.js";
import { HeapFull } from "../util/heap.js";
import { quote } from "../util/words.js";
import { FILE_COLLECTIONS } from "./records.js";

/** Throws if the file cannot be read. */
function countPrefixes(compilation: Compilation, file: StoredFile): number {
  const collection = file.path.at(-2);
  if (collection === FILE_COLLECTIONS.rate_deck) {
    const deck = loadDeck(compilation, file);
    const [fault] = compilation.errors.list();
    if (!deck || fault) throw new Error(fault?.message.replace(`${file.path.slice(-2).join("/")}: `, ""));
    return Array.from(prefixesOf(deck.table), () => 0).length;
  }
  const text = decodeCsv(compilation.blobs(file.hash));
  const table = collection === FILE_COLLECTIONS.list ? readList(text) : readPrefixFile(text, DIGIT_MAP);
  const badRow = badRows.get(table);
  if (badRow) throw badRow;
  return table.size;
}

/** Text says why it cannot be read. */
function prefixesIn(configuration: Element, blobs: Blobs, file: StoredFile): number | string {
  try {
    return countPrefixes(new Compilation(configuration, blobs, [], true), file);
  } catch (error) {
    if (error instanceof HeapFull) throw error;
    return messageOf(error);
  }
}

interface Count {
  readonly what: string;
  readonly before: number;
  readonly after: number;
}

/** Throws if the update's own file cannot be read: validation reads only the files that are in use. */
function* countsOf(update: AutomaticUpdate, before: Element, after: Element, blobs: Blobs): Generator<Count> {
  for (const what of Object.keys(configurationType.children))
    yield { what, before: childOf(before, what).size, after: childOf(after, what).size };
  for (const file of Object.values(FILE_COLLECTIONS).flatMap(new Compilation(before, blobs, []).files)) {
    const hash = elementAt(after, file.path)?.values.content;
    if (hash === file.hash) continue;
    const now = typeof hash === "string" ? prefixesIn(after, blobs, { ...file, hash }) : 0;
    if (typeof now === "string" && update.kind !== "source") throw new Failure(422, `The file is not valid: ${now}`);
    const old = prefixesIn(before, blobs, file);
    if (typeof now === "number" && typeof old === "number")
      yield { what: `prefixes in ${quote(file.name)}`, before: old, after: now };
  }
}

/** Says what has shrunk by more than the update allows, if anything has. */
export function findShrinkage(
  update: AutomaticUpdate,
  running: Element,
  candidate: Element,
  blobs: Blobs,
): string | undefined {
  const { maximum_shrink_percent: most } = update;
  for (const { what, before, after } of countsOf(update, running, candidate, blobs)) {
    // One entry is a large share of a few, and no cause for doubt unless it was the last.
    const isSlight = most > 0 && before - after === 1 && after > 0;
    if (!isSlight && (before - after) * 100 > before * most)
      return `The number of ${what} would fall from ${before} to ${after}, and maximum_shrink_percent is ${most}`;
  }
  return undefined;
}
