/** The store of several nodes. They take turns by locking one row, and each keeps the whole tree in memory. */
import { blobsFrom, type Blobs } from "../../tree/draft.js";
import { Failure, messageOf } from "../../util/failure.js";
import type { Log } from "../../util/log.js";
import { lockDirectory } from "../directory-lock.js";
import { advance, QueuedStore, writeFailure, type Batch } from "../queued-store.js";
import { blobsOf } from "../snapshot.js";
import type { Contents, Sharing } from "../store.js";
import { migrate } from "./migrations.js";
import { Replica } from "./replica.js";
import { Session, transaction, Unavailable, type Sql } from "./session.js";
import {
  announce,
  append,
  CHANNEL,
  checkWhole,
  readAll,
  readFile,
  readHead,
  readSince,
  writeAll,
  writeSnapshot,
  type Head,
} from "./tables.js";

/** Also how soon a lost notification is made up for, and a lost connection tried again. */
const POLL_MILLISECONDS = 1000;

export class PostgresStore extends QueuedStore implements Sharing {
  readonly blobs: Blobs = blobsFrom((hash) => this.replica.files.readInSteps(hash));
  readonly sharing: Sharing = this;
  onChange: (() => void) | undefined;
  private readonly session: Session;
  /** That of `position`. Unknown while that comes from the replica. */
  private token: string | undefined;
  private isDueForSnapshot = false;
  private nextRefresh: Promise<void> | undefined;
  private poller: NodeJS.Timeout | undefined;
  /** Why what a reachable database holds cannot be taken in. */
  private cannotFollow: string | undefined;
  private reported: string | undefined;

  private constructor(
    url: string,
    private readonly replica: Replica,
    private readonly unlock: () => Promise<void>,
    private readonly log: Log,
  ) {
    super();
    this.session = new Session(url, {
      prepare: async (sql) => {
        await migrate(sql);
        await sql(`LISTEN ${CHANNEL}`);
      },
      onNotification: (token) => {
        if (token !== this.token) void this.refresh();
      },
    });
  }

  /** While the database is down, a node that has run before starts from its copy. */
  static async open(url: string, data: string, log: Log): Promise<PostgresStore> {
    const unlock = await lockDirectory(data);
    const store = new PostgresStore(url, new Replica(data, log), unlock, log);
    try {
      store.position = await store.replica.open();
      await store.session
        .connect()
        .then(() => store.readLatest())
        .catch((error: unknown) => {
          if (!(error instanceof Unavailable)) throw error;
          if (store.position.sequence === 0) throw new Error(`Cannot use the database: ${error.reason}`);
        });
    } catch (error) {
      await store.release();
      throw error;
    }
    store.report();
    store.poller = setInterval(() => void store.poll(), POLL_MILLISECONDS).unref();
    return store;
  }

  get problem(): string | undefined {
    return this.session.problem ?? this.cannotFollow;
  }

  /** Calls share one look at the database, provided that it starts after they were made. */
  refresh(): Promise<void> {
    return (this.nextRefresh ??= this.readLatest(() => (this.nextRefresh = undefined)).catch((error: unknown) => {
      this.nextRefresh = undefined;
      if (!(error instanceof Unavailable)) this.cannotFollow = messageOf(error);
    }));
  }

  protected commit(build: () => Promise<Batch>): Promise<void> {
    return this.session.run(async (sql) => {
      const { batch, token } = await transaction(sql, "", async () => {
        const head = await readHead(sql, "FOR UPDATE");
        await this.catchUp(sql, head);
        const built = await build();
        for (const [hash, content] of built.blobs) await this.keepFile(hash, content);
        this.isDueForSnapshot = head.isDueForSnapshot;
        return { batch: built, token: built.entries.length > 0 ? await append(sql, head, built) : head.token };
      });
      this.position = { state: batch.state, sequence: batch.sequence };
      this.token = token;
      if (batch.entries.length > 0) await announce(sql, token);
      await this.replica.follow(this.position, batch.entries);
    });
  }

  protected async overwrite(contents: Contents): Promise<void> {
    await this.session.run(async (sql) => {
      const token = await transaction(sql, "", async () => writeAll(sql, await readHead(sql, "FOR UPDATE"), contents));
      await announce(sql, token);
    });
    await this.refresh();
  }

  protected async tidy(): Promise<void> {
    if (!this.isDueForSnapshot) return;
    this.isDueForSnapshot = false;
    const snapshot = async (sql: Sql) => {
      const head = await readHead(sql, "FOR UPDATE");
      await this.catchUp(sql, head);
      if (head.isDueForSnapshot) await writeSnapshot(sql, this.position);
    };
    await this.session
      .run((sql) => transaction(sql, "", () => snapshot(sql)))
      .catch((error: unknown) =>
        this.log("warn", `The database's journal could not be compacted: ${messageOf(error)}`),
      );
  }

  protected async release(): Promise<void> {
    clearInterval(this.poller);
    await this.session.close();
    await this.replica.close();
    await this.unlock();
  }

  private async poll(): Promise<void> {
    await this.session.connect().then(
      () => this.refresh(),
      () => undefined,
    );
    this.report();
  }

  private report(): void {
    const { problem } = this;
    if (problem === this.reported || problem === "closed") return;
    this.log(
      problem === undefined ? "info" : "error",
      problem === undefined ? "The database is back" : `The database is unavailable: ${problem}`,
    );
    this.reported = problem;
  }

  private readLatest(onStart?: () => void): Promise<void> {
    return this.session.run(async (sql) => {
      onStart?.();
      if ((await readHead(sql)).token !== this.token) {
        await transaction(sql, "ISOLATION LEVEL REPEATABLE READ READ ONLY", async () =>
          this.catchUp(sql, await readHead(sql)),
        );
      }
      this.cannotFollow = undefined;
    });
  }

  private async catchUp(sql: Sql, head: Head): Promise<void> {
    if (head.token === this.token) return;
    // An empty database is more likely the wrong one than the end of everything that this node is running.
    if (head.sequence === 0 && this.position.sequence > 0) {
      throw new Failure(
        503,
        "The database is empty, but this data directory has a copy of one that was not. Restore a backup, or give another --data directory",
      );
    }
    const entries = await readSince(sql, this.position.sequence, this.token);
    const position = entries ? checkWhole(entries.reduce(advance, this.position), head) : await readAll(sql, head);
    for (const hash of blobsOf(position.state.root))
      if (!this.replica.files.has(hash)) await this.keepFile(hash, await readFile(sql, hash));
    this.position = position;
    this.token = head.token;
    await this.replica.follow(position, entries);
    this.onChange?.();
  }

  private async keepFile(hash: string, content: Buffer): Promise<void> {
    await this.replica.files.write(hash, content).catch((error: unknown) => {
      throw writeFailure(error);
    });
  }
}
