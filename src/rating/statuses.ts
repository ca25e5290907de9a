/** Whether a row of a deck offers its prefixes, blocks them or deletes them. */
import { switchOf } from "../util/json.js";
import { BoundedMap, obtain } from "../util/maps.js";
import type { Conditions } from "./deck.js";
import { wordsOf, type DeckHeader } from "./titles.js";

type Status = Conditions["status"];

export function statusIn(cell: string): Status {
  if (
    /\b(block(ed)?|barred|closed|inactive|disabled|suspended|unsupported|not (offered|supported|available))\b/i.test(
      cell,
    )
  )
    return "blocked";
  return /\b(delet|remov|terminated|discontinu|withdrawn)/i.test(cell) ? "deleted" : "offered";
}

/** A comment may be any sentence, so it counts only if it is a word or two. */
const statusInComment = (cell: string): Status => (/^\S+( \S+)?$/.test(cell) ? statusIn(cell) : "offered");

function statusInTick(cell: string): Status {
  const isTicked = switchOf(cell) ?? /^[xy]$/i.test(cell);
  return isTicked ? "blocked" : statusIn(cell);
}

/** Many decks have one status for the prefix and another for the rate, or keep it among their comments. */
export class StatusReader {
  private readonly columns;

  constructor({ titles, meanings }: DeckHeader) {
    this.columns = meanings.flatMap((meaning, place) => {
      if (meaning !== "status" && meaning !== "comment") return [];
      const inStatus = wordsOf(titles[place] ?? "") === "blocked" ? statusInTick : statusIn;
      const read = meaning === "comment" ? statusInComment : inStatus;
      return [{ place, read, known: new BoundedMap<string, Status>(1000) }];
    });
  }

  of(cells: readonly string[]): Status {
    for (const { place, read, known } of this.columns) {
      const status = obtain(known, cells[place] ?? "", read);
      if (status !== "offered") return status;
    }
    return "offered";
  }
}
