import type { Blobs, Draft, State } from "../tree/draft.js";
import { within, type Eventually } from "../util/async.js";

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
  /** Whether long work, such as a large edit or a snapshot, keeps updates waiting. */
  readonly isBusy: boolean;
  /**
   * Runs `edit` on the latest state, alone, and resolves once its changes are durable and in `state`.
   * If it throws, or the changes cannot be stored, nothing has changed. An edit that pauses is still alone: nobody
   * sees its changes meanwhile, and later updates wait. So it must never wait for one of those.
   */
  update<T>(edit: (draft: Draft) => Eventually<T>): Promise<T>;
  /** Puts another history in the place of this one, between two updates. If it fails, nothing has changed. */
  replace(contents: Contents): Promise<void>;
  close(): Promise<void>;
}

const LONGEST_WAIT = 2000;

/**
 * Waits for work on a store, and says whether it ended. A database that has fallen silent takes long to count as down,
 * and must not hold up what can do without it. Nor must a store that is busy.
 */
export async function endsSoon({ sharing, isBusy }: Store, work: Promise<void>): Promise<boolean> {
  let hasEnded = false;
  const watched = work.then(() => void (hasEnded = true));
  await (sharing || isBusy ? within(isBusy ? 0 : LONGEST_WAIT, watched) : watched);
  return hasEnded;
}
