import { Draft, emptyState, type Blobs, type Change, type State } from "../tree/draft.js";
import { andThen, Serial, type Eventually } from "../util/async.js";
import { Failure } from "../util/failure.js";
import { isDiskFull } from "../util/files.js";
import type { Contents, Position, Store } from "./store.js";

/** One update, as the journal keeps it. */
export interface Entry {
  readonly sequence: number;
  readonly changes: readonly Change[];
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
  readonly run: (draft: Draft) => Eventually<() => void>;
  readonly reject: (error: unknown) => void;
}

const MOST_WAITING = 10_000;

/** Group commit: updates that arrive while one batch is being written share the next. */
export abstract class QueuedStore implements Store {
  abstract readonly blobs: Blobs;
  isBusy = false;
  protected position = emptyPosition;
  /** The batch that has not begun yet. */
  private waiting: Update[] = [];
  private readonly writes = new Serial();
  private isClosed = false;

  /** Calls `build` once, when no other writer can come between, makes its batch durable, and moves `position` there. */
  protected abstract commit(build: () => Promise<Batch>): Promise<void>;
  /** Makes `contents` durable, and moves `position` there. */
  protected abstract overwrite(contents: Contents): Promise<void>;
  /** Housekeeping between batches. Never rejects. */
  protected abstract tidy(): Promise<void>;
  protected abstract release(): Promise<void>;

  get state(): State {
    return this.position.state;
  }

  update<T>(edit: (draft: Draft) => Eventually<T>): Promise<T> {
    if (this.isClosed) return Promise.reject(new Failure(503, "The server is stopping"));
    if (this.waiting.length >= MOST_WAITING) return Promise.reject(new Failure(503, "Too many writes are waiting"));
    return new Promise((resolve, reject) => {
      const run = (draft: Draft) => andThen(edit(draft), (result) => () => resolve(result));
      const { waiting } = this;
      if (waiting.push({ run, reject }) === 1) void this.writes.run(() => this.work(waiting));
    });
  }

  replace(contents: Contents): Promise<void> {
    if (this.isClosed) return Promise.reject(new Failure(503, "The server is stopping"));
    // Later updates must not join a batch that comes before this.
    this.waiting = [];
    return this.writes.run(() => this.busyIfSlow(this.overwrite(contents)).finally(() => this.finish()));
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    await this.writes.run(() => undefined);
    await this.release();
  }

  private async work(updates: readonly Update[]): Promise<void> {
    if (this.waiting === updates) this.waiting = [];
    const outcomes: (() => void)[] = [];
    try {
      await this.commit(() => this.busyIfSlow(this.build(updates, outcomes)));
      for (const settle of outcomes) settle();
    } catch (error) {
      for (const update of updates) update.reject(error);
    }
    await this.finish();
  }

  private async finish(): Promise<void> {
    await this.busyIfSlow(this.tidy());
    this.isBusy = false;
  }

  /** Work that outlasts this turn of the event loop is taken to be long. */
  private busyIfSlow<T>(work: Promise<T>): Promise<T> {
    const nextTurn = setImmediate(() => (this.isBusy = true));
    return work.finally(() => clearImmediate(nextTurn));
  }

  private async build(updates: readonly Update[], outcomes: (() => void)[]): Promise<Batch> {
    let { state, sequence } = this.position;
    const entries: Entry[] = [];
    const blobs = new Map<string, Buffer>();
    for (const update of updates) {
      const draft = new Draft(state);
      try {
        outcomes.push(await update.run(draft));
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
