import { Draft, emptyState, type Blobs, type Change, type State } from "../tree/draft.js";
import { Failure } from "../util/failure.js";
import { isDiskFull } from "../util/files.js";
import type { Store } from "./store.js";

/** One update, as the journal keeps it. */
export interface Entry {
  readonly sequence: number;
  readonly changes: readonly Change[];
}

/** A state, and the sequence number of the last entry in it. */
export interface Position {
  readonly state: State;
  readonly sequence: number;
}

/** Updates that become durable together, and where they lead. */
export interface Batch extends Position {
  readonly entries: readonly Entry[];
  readonly blobs: ReadonlyMap<string, Buffer>;
}

export const emptyPosition: Position = { state: emptyState, sequence: 0 };

export function advance({ state, sequence }: Position, entry: Entry): Position {
  if (entry.sequence !== sequence + 1) throw new Error(`entry ${sequence + 1} is missing`);
  return { state: new Draft(state).replay(entry.changes).state, sequence: entry.sequence };
}

interface Update {
  /** Returns what settles the update once its batch is durable. */
  readonly run: (draft: Draft) => () => void;
  readonly reject: (error: unknown) => void;
}

const MOST_WAITING = 10_000;

/** Group commit: updates that arrive while one batch is being written share the next. */
export abstract class QueuedStore implements Store {
  abstract readonly blobs: Blobs;
  protected position = emptyPosition;
  private waiting: Update[] = [];
  private working: Promise<void> | undefined;
  private isClosed = false;

  /** Calls `build` once, when no other writer can come between, makes its batch durable, and moves `position` there. */
  protected abstract commit(build: () => Batch): Promise<void>;
  /** Housekeeping between batches. Never rejects. */
  protected abstract tidy(): Promise<void>;
  protected abstract release(): Promise<void>;

  get state(): State {
    return this.position.state;
  }

  update<T>(edit: (draft: Draft) => T): Promise<T> {
    if (this.isClosed) return Promise.reject(new Failure(503, "The server is stopping"));
    if (this.waiting.length >= MOST_WAITING) return Promise.reject(new Failure(503, "Too many writes are waiting"));
    return new Promise((resolve, reject) => {
      const run = (draft: Draft) => {
        const result = edit(draft);
        return () => resolve(result);
      };
      this.waiting.push({ run, reject });
      this.working ??= this.work();
    });
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    await this.working;
    await this.release();
  }

  private async work(): Promise<void> {
    while (this.waiting.length > 0) {
      const updates = this.waiting.splice(0);
      const outcomes: (() => void)[] = [];
      try {
        await this.commit(() => this.build(updates, outcomes));
        for (const settle of outcomes) settle();
      } catch (error) {
        for (const update of updates) update.reject(error);
      }
      await this.tidy();
    }
    this.working = undefined;
  }

  private build(updates: readonly Update[], outcomes: (() => void)[]): Batch {
    let { state, sequence } = this.position;
    const entries: Entry[] = [];
    const blobs = new Map<string, Buffer>();
    for (const update of updates) {
      const draft = new Draft(state);
      try {
        outcomes.push(update.run(draft));
      } catch (error) {
        outcomes.push(() => update.reject(error));
        continue;
      }
      if (draft.changes.length === 0) continue;
      state = draft.state;
      entries.push({ sequence: ++sequence, changes: draft.changes });
      for (const [hash, content] of draft.blobs) blobs.set(hash, content);
    }
    return { state, sequence, entries, blobs };
  }
}

/** What a write that failed is to throw. */
export const writeFailure = (error: unknown): unknown =>
  isDiskFull(error) ? new Failure(507, "The disk is full. Nothing was changed") : error;
