import { join } from "node:path";
import { Low } from "lowdb";
import { blobsFrom, type Blobs } from "../tree/draft.js";
import { messageOf } from "../util/failure.js";
import type { Log } from "../util/log.js";
import { lockDirectory } from "./directory-lock.js";
import { JournalAdapter } from "./journal-adapter.js";
import { emptyPosition, QueuedStore, writeFailure, type Batch } from "./queued-store.js";
import type { Contents } from "./store.js";

export const storeFolder = (data: string): string => join(data, "store");

/** The store of a single machine: lowdb, in the data directory. */
export class LocalStore extends QueuedStore {
  readonly blobs: Blobs;
  private readonly database: Low<Batch>;

  private constructor(
    private readonly adapter: JournalAdapter,
    private readonly unlock: () => Promise<void>,
    private readonly log: Log,
  ) {
    super();
    this.blobs = blobsFrom((hash) => adapter.blobs.readInSteps(hash));
    this.database = new Low<Batch>(adapter, { ...emptyPosition, entries: [], blobs: new Map() });
  }

  static async open(data: string, log: Log): Promise<LocalStore> {
    const store = new LocalStore(new JournalAdapter(storeFolder(data), log), await lockDirectory(data), log);
    try {
      await store.database.read();
    } catch (error) {
      await store.release();
      throw error;
    }
    store.position = store.database.data;
    return store;
  }

  protected async commit(build: () => Promise<Batch>): Promise<void> {
    const batch = await build();
    this.database.data = batch;
    try {
      await this.database.write();
      this.position = { state: batch.state, sequence: batch.sequence };
    } catch (error) {
      throw writeFailure(error);
    } finally {
      this.database.data = { ...batch, entries: [], blobs: new Map() };
    }
  }

  protected async overwrite({ position: { state }, blobs }: Contents): Promise<void> {
    const position = { state, sequence: this.position.sequence + 1 };
    await this.adapter.overwrite({ position, blobs }).catch((error: unknown) => {
      throw writeFailure(error);
    });
    this.position = position;
  }

  protected async tidy(): Promise<void> {
    if (!this.adapter.isDueForCompaction) return;
    await this.adapter.compact(this.position).catch((error: unknown) => {
      this.log("warn", `The store's journal could not be compacted, and keeps growing: ${messageOf(error)}`);
    });
  }

  protected async release(): Promise<void> {
    await this.adapter.close();
    await this.unlock();
  }
}
