/** To the tree a file is one element, so a dry run of a list, a digit map or a rate deck also counts what is in it. */
import type { StoredFile } from "../deploy/compilation.js";
import { blobsOf } from "../deploy/deployer.js";
import { readStoredDeck, readStoredTable } from "../deploy/file-tables.js";
import { deckChangeAt } from "../deploy/rate-decks/change.js";
import { prefixesOf } from "../rating/deck.js";
import { entryAt, exactEntry } from "../routing/prefix-table.js";
import type { Draft } from "../tree/draft.js";
import { elementAt, lastOf, type Element, type Path } from "../tree/element.js";
import { existing } from "../tree/resolve.js";
import { inSlices } from "../util/async.js";
import { textOf, type JsonObject } from "../util/json.js";
import { inTurns } from "../util/steps.js";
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

const fileAt = (configuration: Element | undefined, path: Path): StoredFile => ({
  path,
  name: lastOf(path),
  hash: textOf(configuration && elementAt(configuration, path)?.values.content),
});

async function previewTable(path: Path, { before, after, blobs }: Versions): Promise<JsonObject> {
  const table = await inTurns(readStoredTable(after, blobs, fileAt(after, path)));
  if (typeof table === "string") return { problem: table };
  const stored = await inTurns(readStoredTable(after, blobs, fileAt(before, path)));
  const old = typeof stored === "string" ? undefined : stored;
  const rows = { added: 0, changed: 0, deleted: old?.size ?? 0 };
  await inSlices(Array(table.size).keys(), (index) => {
    const { called, calling, value } = entryAt(table, index);
    const earlier = old && exactEntry(old, called, calling);
    if (earlier) rows.deleted--;
    else rows.added++;
    if (earlier && earlier.value !== value) rows.changed++;
  });
  return { prefixes: table.size, rows };
}

async function previewDeck(path: Path, versions: Versions, now: number): Promise<JsonObject> {
  const deck = await inTurns(readStoredDeck(versions.after, versions.blobs, fileAt(versions.after, path)));
  if (typeof deck === "string") return { problem: deck };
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
  return ["custom_files", "routesets_digitmaps"].includes(collection) ? previewTable(path, versions) : undefined;
}
