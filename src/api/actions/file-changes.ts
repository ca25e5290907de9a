/** A diff knows a file only by its hash, which tells a reviewer nothing. This adds what changed in it. */
import { configurationType } from "../../../schemas/tree.js";
import { deckChangeAt } from "../../deploy/rate-decks/change.js";
import { blobInSteps, type Blobs } from "../../tree/draft.js";
import { elementAt, type Element } from "../../tree/element.js";
import { typeAt } from "../../tree/values.js";
import { needHeap } from "../../util/heap.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { briefDiff } from "../../util/line-diff.js";
import { eachInSteps, inTurns, isStepOver, type Steps } from "../../util/steps.js";
import { COUNT, listWith, replyWith, TEXT } from "./action.js";

export const MOST_FILES_COMPARED = 20;
const LARGEST_COMPARED = 2 ** 20;

const RISE = {
  prefix: TEXT,
  destination: TEXT,
  before: TEXT,
  after: TEXT,
  "calling_prefix?": TEXT,
  "effective?": TEXT,
};
export const FILE_CHANGE = {
  "lines?": replyWith({
    total: COUNT,
    shown: listWith(replyWith({ op: { enum: ["add", "remove"] }, line: COUNT, text: TEXT })),
  }),
  "rates?": replyWith({
    new: COUNT,
    removed: COUNT,
    dearer: COUNT,
    cheaper: COUNT,
    largest_rises: listWith(replyWith(RISE)),
  }),
};

export interface Versions {
  readonly before: Element | undefined;
  readonly after: Element;
  readonly blobs: Blobs;
}

/** The hashes of a change's text file before and after it, if it is a change of one. */
function textFileOf(change: JsonObject, { before, after }: Versions): string[] | undefined {
  const steps = textOf(change.path).split("/").slice(1);
  if (change.rates || (change.op === "change" && (steps.pop() !== "content" || steps.length % 2 === 1)))
    return undefined;
  const files = [before && elementAt(before, steps), elementAt(after, steps)];
  const isText =
    files.some(Boolean) && typeAt(steps, configurationType).schema.properties.content?.["x-blob"] === "text";
  return isText ? files.map((file) => textOf(file?.values.content)) : undefined;
}

function* withLines(changes: readonly JsonObject[], versions: Versions): Steps<JsonObject[]> {
  const described = [...changes];
  let compared = 0;
  for (const [place, change] of changes.entries()) {
    if (isStepOver()) yield;
    const hashes = textFileOf(change, versions);
    if (!hashes) continue;
    if (++compared > MOST_FILES_COMPARED) break;
    const contents: Buffer[] = [];
    for (const hash of hashes) contents.push(yield* blobInSteps(versions.blobs, hash));
    if (contents.some(({ length }) => length > LARGEST_COMPARED)) continue;
    // At worst, each byte is a line that differs.
    needHeap(Buffer.concat(contents).length * 100);
    const [old = "", now = ""] = contents.map(String);
    described[place] = { ...change, lines: briefDiff(old, now) };
    yield;
  }
  return described;
}

/** A deck's comparison goes with the change of its content, or else with the first of its settings. */
async function withRates(changes: readonly JsonObject[], versions: Versions, now: number): Promise<JsonObject[]> {
  const places = new Map<string, number>();
  const notePlace = ([place, change]: [number, JsonObject]) => {
    const [, deck, rest] = /^\/(file_dbs\/[^/]+\/rate_decks\/[^/]+)(.*)/.exec(textOf(change.path)) ?? [];
    if (deck !== undefined && (rest === "/content" || !places.has(deck))) places.set(deck, place);
  };
  await inTurns(eachInSteps(changes.entries(), notePlace));
  const described = [...changes];
  for (const [deck, place] of [...places].slice(0, MOST_FILES_COMPARED)) {
    const rates = await deckChangeAt(deck.split("/"), versions, now);
    if (rates) described[place] = { ...changes[place], rates };
  }
  return described;
}

/** Rate decks are always compared, and other text files if `wantsLines`. */
export async function withFileChanges(
  changes: readonly JsonObject[],
  versions: Versions,
  now: number,
  wantsLines: boolean,
): Promise<JsonObject[]> {
  const described = await withRates(changes, versions, now);
  return wantsLines ? inTurns(withLines(described, versions)) : described;
}
