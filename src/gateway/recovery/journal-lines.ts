/** What a line of the journal of calls says, and what all its lines add up to. */
import type { Entry } from "../../cdr/ledger.js";
import { complaintOf } from "../../util/failure.js";
import { parseOwn } from "../../util/json.js";
import type { SavedCall, SavedNap } from "./saved.js";

/** One turn, on one line, so that a torn write loses all of it or nothing. A call without legs is over. */
export interface Line {
  readonly naps?: readonly SavedNap[];
  readonly calls: readonly SavedCall[];
  readonly over: readonly string[];
  /** What each journaled file is about to write. */
  readonly ahead?: Readonly<Record<string, readonly Entry[]>>;
  /** `ahead` is all that they have not written, and stands in for that of every earlier line. */
  readonly isRestated?: boolean;
}

interface Replayed {
  calls: SavedCall[];
  naps: Map<string, SavedNap>;
  aheads: Line["ahead"][];
}

/** Takes the content of each file, oldest first. A torn line is skipped. */
export function replayLines(contents: readonly Buffer[]): Replayed {
  const calls = new Map<string, SavedCall>();
  const naps = new Map<string, SavedNap>();
  let aheads: Line["ahead"][] = [];
  for (const text of contents.flatMap((content) => content.toString().split("\n"))) {
    if (text === "") continue;
    complaintOf(() => {
      const line = parseOwn<Line>(text);
      for (const saved of line.naps ?? []) naps.set(saved.nap.name, saved);
      for (const saved of line.calls) calls.set(saved.id, saved);
      for (const id of line.over) calls.delete(id);
      if (line.isRestated) aheads = [];
      aheads.push(line.ahead);
    });
  }
  return { calls: [...calls.values()], naps, aheads };
}
