/** A diff knows a file only by its hash, which tells a reviewer nothing. This adds what changed in it. */
import { configurationType } from "../../../schemas/tree.js";
import { deckChangeAt } from "../../deploy/rate-decks/change.js";
import type { Blobs } from "../../tree/draft.js";
import { elementAt, type Element } from "../../tree/element.js";
import { typeAt } from "../../tree/values.js";
import { needHeap } from "../../util/heap.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { briefDiff } from "../../util/line-diff.js";
import { eachInSteps, inTurns, mapInSteps, type Steps } from "../../util/steps.js";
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

function withLines(changes: readonly JsonObject[], { before, after, blobs }: Versions): Steps<JsonObject[]> {
  let compared = 0;
  return mapInSteps(changes, (change) => {
    const steps = textOf(change.path).split("/").slice(1);
    if (change.rates || (change.op === "change" && (steps.pop() !== "content" || steps.length % 2 === 1)))
      return change;
    const files = [before && elementAt(before, steps), elementAt(after, steps)];
    const isText =
      files.some(Boolean) && typeAt(steps, configurationType).schema.properties.content?.["x-blob"] === "text";
    if (!isText || ++compared > MOST_FILES_COMPARED) return change;
    const contents = files.map((file) => blobs(textOf(file?.values.content)));
    if (contents.some(({ length }) => length > LARGEST_COMPARED)) return change;
    // At worst, each byte is a line that differs.
    needHeap(Buffer.concat(contents).length * 100);
    const [old = "", now = ""] = contents.map(String);
    return { ...change, lines: briefDiff(old, now) };
  });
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
