/** What a ledger hands to the journal, and what a later process learns from it. */

/**
 * Text and its place, or a mark, which has no text. `synced`: the disk has all before the offset, and nothing waits.
 * `waiting`: the file did not take what comes from the offset on.
 */
export type Entry = readonly [file: string, offset: number, text: string, mark?: "synced" | "waiting"];

/** The offset of the last mark of a file that the ledger has given up. No file is that long. */
export const GIVEN_UP = Number.MAX_SAFE_INTEGER;

export interface History {
  readonly texts: Entry[];
  synced: number;
  waitingFrom: number | undefined;
}

/** By the name of each file. */
export function historiesOf(entries: readonly Entry[]): Map<string, History> {
  const histories = new Map<string, History>();
  for (const entry of entries) {
    const [name, offset, , mark] = entry;
    const history = histories.get(name) ?? { texts: [], synced: 0, waitingFrom: undefined };
    histories.set(name, history);
    if (mark === undefined) history.texts.push(entry);
    else history.waitingFrom = mark === "waiting" ? offset : undefined;
    if (mark === "synced") history.synced = Math.max(history.synced, offset);
  }
  return histories;
}
