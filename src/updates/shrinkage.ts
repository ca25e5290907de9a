/** Counts what a new version holds, against the one that runs. */
import type { AutomaticUpdate } from "../../schemas/automatic-update.js";
import { configurationType } from "../../schemas/tree.js";
import { Compilation, type StoredFile } from "../deploy/compilation.js";
import { readStoredDeck, readStoredTable } from "../deploy/file-tables.js";
import { prefixesOf } from "../rating/deck.js";
import type { Blobs } from "../tree/draft.js";
import { childOf, elementAt, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { eachInSteps, type Steps } from "../util/steps.js";
import { quote } from "../util/words.js";
import type { Candidate } from "./candidate.js";
import { FILE_COLLECTIONS } from "./records.js";

/** Text says why it cannot be read. */
function* prefixesIn(configuration: Element, blobs: Blobs, file: StoredFile): Steps<number | string> {
  if (file.path.at(-2) !== FILE_COLLECTIONS.rate_deck) {
    const table = yield* readStoredTable(configuration, blobs, file);
    return typeof table === "string" ? table : table.size;
  }
  const deck = yield* readStoredDeck(configuration, blobs, file);
  if (typeof deck === "string") return deck;
  let count = 0;
  yield* eachInSteps(prefixesOf(deck.table), () => count++);
  return count;
}

interface Count {
  readonly what: string;
  readonly before: number;
  readonly after: number;
}

const isOwnFile = ({ kind, file }: AutomaticUpdate, { name, path }: StoredFile) =>
  kind !== "source" && name === file && path.at(-2) === FILE_COLLECTIONS[kind];

/** Throws if the update's own file cannot be read, as validation reads only those in use, or if a file is left empty. */
function* countsOf(update: AutomaticUpdate, { running, content, blobs }: Candidate): Steps<Count[]> {
  const counts = Object.keys(configurationType.children).map((what): Count => ({
    what,
    before: childOf(running, what).size,
    after: childOf(content, what).size,
  }));
  for (const file of Object.values(FILE_COLLECTIONS).flatMap(new Compilation(running, blobs, []).files)) {
    const hash = elementAt(content, file.path)?.values.content;
    const isOwn = isOwnFile(update, file);
    if (hash === file.hash && !isOwn) continue;
    const isKept = typeof hash === "string";
    const after = isKept ? yield* prefixesIn(content, blobs, { ...file, hash }) : 0;
    if (typeof after === "string" && isOwn) throw new Failure(422, `The file is not valid: ${after}`);
    const before = yield* prefixesIn(running, blobs, file);
    // Validation only warns of an empty list, and nobody is there to read a warning.
    if (isKept && after === 0 && (isOwn || (typeof before === "number" && before > 0)))
      throw new Failure(422, `${quote(file.name)} would have no rows. To empty it, upload it yourself`);
    if (typeof after === "number" && typeof before === "number")
      counts.push({ what: `prefixes in ${quote(file.name)}`, before, after });
  }
  return counts;
}

/** Says what has shrunk by more than the update allows, if anything has. */
export function* findShrinkage(update: AutomaticUpdate, candidate: Candidate): Steps<string | undefined> {
  const { maximum_shrink_percent: most } = update;
  for (const { what, before, after } of yield* countsOf(update, candidate)) {
    // One entry is a large share of a few, and no cause for doubt unless it was the last.
    const isSlight = most > 0 && before - after === 1 && after > 0;
    if (!isSlight && (before - after) * 100 > before * most)
      return `The number of ${what} would fall from ${before} to ${after}, and maximum_shrink_percent is ${most}`;
  }
  return undefined;
}
