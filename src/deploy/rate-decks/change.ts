import { compareDecks, type DeckChange } from "../../rating/compare.js";
import { isSameCurrency } from "../../rating/amounts.js";
import type { RateDeck } from "../../rating/deck.js";
import type { Blobs } from "../../tree/draft.js";
import { elementAt, lastOf, type Element, type Path } from "../../tree/element.js";
import { milliseconds } from "../../util/duration.js";
import { textOf } from "../../util/json.js";
import { inTurns, type Steps } from "../../util/steps.js";
import { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { loadInSteps } from "../file-tables.js";
import { loadDeck } from "./compile.js";

function* deckAt(configuration: Element | undefined, path: Path, blobs: Blobs): Steps<RateDeck | "faulty" | undefined> {
  const element = configuration && elementAt(configuration, path);
  if (!element) return undefined;
  const file = { path, name: lastOf(path), hash: textOf(element.values.content) };
  const table = (yield* loadInSteps(new Compilation(configuration, blobs, []), file, loadDeck))?.table;
  return table ? { ...table, name: file.name } : "faulty";
}

/** How the deck at `path` differs between two configurations. Undefined if the two cannot be compared. */
export async function deckChangeAt(
  path: Path,
  versions: { readonly before: Element | undefined; readonly after: Element; readonly blobs: Blobs },
  now: number,
): Promise<DeckChange | undefined> {
  const before = await inTurns(deckAt(versions.before, path, versions.blobs));
  const after = await inTurns(deckAt(versions.after, path, versions.blobs));
  if (before === "faulty" || after === "faulty") return undefined;
  if (before?.currency && after?.currency && !isSameCurrency(before.currency, after.currency)) return undefined;
  const average = textOf(elementAt(versions.after, GATEWAY)?.values.average_call_duration) || "1 minute";
  return compareDecks({ before, after, now, callLength: Math.max(1000, milliseconds(average)) });
}
