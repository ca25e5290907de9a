import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../util/failure.js";
import type { Log } from "../../util/log.js";
import { JournalAdapter } from "../journal-adapter.js";
import { emptyPosition, type Entry } from "../queued-store.js";
import type { Position } from "../store.js";

/** A node's own copy of the database, to start from while that is down. It is also where file contents are read. */
export class Replica {
  private readonly folder: string;
  private adapter: JournalAdapter;
  /** The journal no longer leads to the present, so the next write is a snapshot. */
  private isBehind = false;

  constructor(
    data: string,
    private readonly log: Log,
  ) {
    this.folder = join(data, "replica");
    this.adapter = new JournalAdapter(this.folder, log);
  }

  get files() {
    return this.adapter.blobs;
  }

  /** Being a copy, a damaged one is started anew. */
  async open(): Promise<Position> {
    try {
      return await this.adapter.read();
    } catch (error) {
      const kept = `${this.folder}.damaged`;
      this.log("warn", `The local copy of the database is started anew, and the old one kept in ${kept}`, {
        cause: messageOf(error),
      });
      await this.adapter.close();
      rmSync(kept, { recursive: true, force: true });
      renameSync(this.folder, kept);
      this.adapter = new JournalAdapter(this.folder, this.log);
      await this.adapter.read();
      return emptyPosition;
    }
  }

  /** `entries` lead to `position` from the last one, if they are given. A failure is only logged: the database has the data. */
  async follow(position: Position, entries: readonly Entry[] | undefined): Promise<void> {
    try {
      if (entries && !this.isBehind) await this.adapter.write({ ...position, entries, blobs: new Map() });
      else await this.adapter.replace(position);
      this.isBehind = false;
      if (this.adapter.isDueForCompaction) await this.adapter.compact(position);
    } catch (error) {
      if (!this.isBehind) this.log("error", `The local copy of the database is out of date: ${messageOf(error)}`);
      this.isBehind = true;
    }
  }

  close(): Promise<void> {
    return this.adapter.close();
  }
}
