import type { Blobs, Draft, State } from "../tree/draft.js";
import { within } from "../util/async.js";

/** What a store adds when other processes write to it too. */
export interface Sharing {
  /** Why it cannot be reached, if it cannot. `state` is then the last one known, and updates fail with 503. */
  readonly problem: string | undefined;
  /** Called when `state` has taken in what others wrote. */
  onChange: (() => void) | undefined;
  /** Takes in all that others had written by now. Never rejects. */
  refresh(): Promise<void>;
}

/** A state, and the sequence number of the last entry in it. */
export interface Position {
  readonly state: State;
  readonly sequence: number;
}

/** Everything in a store. */
export interface Contents {
  readonly position: Position;
  readonly blobs: Blobs;
}

/** Durable storage of the tree. */
export interface Store {
  /** The latest state known to be durable. */
  readonly state: State;
  readonly blobs: Blobs;
  readonly sharing?: Sharing;
  /**
   * Runs `edit` on the latest state, alone, and resolves once its changes are durable and in `state`.
   * If it throws, or the changes cannot be stored, nothing has changed.
   */
  update<T>(edit: (draft: Draft) => T): Promise<T>;
  /** Puts another history in the place of this one, between two updates. If it fails, nothing has changed. */
  replace(contents: Contents): Promise<void>;
  close(): Promise<void>;
}

const LONGEST_WAIT = 2000;

/**
 * Waits for work on a store, and says whether it ended. A database that has fallen silent takes long to count as down,
 * and must not hold up what can do without it.
 */
export async function endsSoon({ sharing }: Store, work: Promise<void>): Promise<boolean> {
  let hasEnded = false;
  const watched = work.then(() => void (hasEnded = true));
  await (sharing ? within(LONGEST_WAIT, watched) : watched);
  return hasEnded;
}
