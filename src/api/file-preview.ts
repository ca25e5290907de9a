/** To the tree a file is one element, so a dry run of a list, a digit map or a rate deck also counts what is in it. */
import { badRows, decodeCsv } from "../csv/table.js";
import { Compilation } from "../deploy/compilation.js";
import { blobsOf } from "../deploy/deployer.js";
import { deckChangeAt, loadDeckInSteps } from "../deploy/rate-decks/change.js";
import { prefixesOf } from "../rating/deck.js";
import { readListInSteps } from "../routing/lists.js";
import { DIGIT_MAP, readPrefixFileInSteps } from "../routing/prefix-files.js";
import { entryAt, exactEntry, type PrefixTable } from "../routing/prefix-table.js";
import { blobInSteps, type Blobs, type Draft } from "../tree/draft.js";
import { elementAt, lastOf, type Element, type Path } from "../tree/element.js";
import { existing } from "../tree/resolve.js";
import { inSlices } from "../util/async.js";
import { messageOf } from "../util/failure.js";
import { HeapFull } from "../util/heap.js";
import { own, textOf, type JsonObject } from "../util/json.js";
import { inTurns, type Steps } from "../util/steps.js";
import { COUNT, listWith, replyWith, TEXT } from "./actions/action.js";
import { FILE_CHANGE, type Versions } from "./actions/file-changes.js";
import type { Services } from "./request.js";

export const FILE_PREVIEW = replyWith({
  "problem?": TEXT,
  "prefixes?": COUNT,
  "rows?": replyWith({ added: COUNT, changed: COUNT, deleted: COUNT }),
  "rates?": FILE_CHANGE["rates?"],
  "warnings?": listWith(TEXT),
});

type ReadTable = (text: string) => Steps<PrefixTable>;

/** By their collections. */
const TABLES: Readonly<Record<string, ReadTable>> = {
  custom_files: readListInSteps,
  routesets_digitmaps: (text) => readPrefixFileInSteps(text, DIGIT_MAP),
};

const hashAt = (configuration: Element | undefined, path: Path) =>
  textOf(configuration && elementAt(configuration, path)?.values.content);

/** Text says why it cannot be read. */
function* tableIn(blobs: Blobs, hash: string, read: ReadTable): Steps<PrefixTable | string> {
  const content = yield* blobInSteps(blobs, hash);
  try {
    return yield* read(decodeCsv(content));
  } catch (error) {
    if (error instanceof HeapFull) throw error;
    return messageOf(error);
  }
}

async function previewTable(path: Path, { before, after, blobs }: Versions, read: ReadTable): Promise<JsonObject> {
  const table = await inTurns(tableIn(blobs, hashAt(after, path), read));
  if (typeof table === "string") return { problem: table };
  const badRow = badRows.get(table);
  if (badRow) return { problem: badRow.message };
  const stored = await inTurns(tableIn(blobs, hashAt(before, path), read));
  const old = typeof stored === "string" ? await inTurns(read("")) : stored;
  const rows = { added: 0, changed: 0, deleted: old.size };
  await inSlices(Array(table.size).keys(), (index) => {
    const { called, calling, value } = entryAt(table, index);
    const earlier = exactEntry(old, called, calling);
    if (earlier) rows.deleted--;
    else rows.added++;
    if (earlier && earlier.value !== value) rows.changed++;
  });
  return { prefixes: table.size, rows };
}

async function previewDeck(path: Path, versions: Versions, now: number): Promise<JsonObject> {
  const compilation = new Compilation(versions.after, versions.blobs, [], true);
  const file = { path, name: lastOf(path), hash: hashAt(versions.after, path) };
  const deck = await inTurns(loadDeckInSteps(compilation, file));
  const [fault] = compilation.errors.list();
  if (!deck || fault) return { problem: fault?.message.replace(`${path.slice(-2).join("/")}: `, "") };
  let prefixes = 0;
  await inSlices(prefixesOf(deck.table), () => prefixes++);
  return { prefixes, rates: await deckChangeAt(path, versions, now), warnings: deck.warnings };
}

/** Undefined unless `written` is such a file. */
export async function previewFile(
  draft: Draft,
  written: Path,
  { store, clock }: Services,
): Promise<JsonObject | undefined> {
  const configuration = written.slice(0, 2);
  const path = written.slice(2);
  const [databases, , collection = "", name] = path;
  if (databases !== "file_dbs" || name === undefined || !draft.get(written)) return undefined;
  const blobs = blobsOf(draft, store);
  const versions = {
    before: elementAt(draft.base.root, configuration),
    after: existing(draft.root, configuration),
    blobs,
  };
  if (collection === "rate_decks") return previewDeck(path, versions, clock.now());
  const read = own(TABLES, collection);
  return read && previewTable(path, versions, read);
}
