/** All that is done with the history. It runs in a process of its own: see process.ts. */
import { createRequire } from "node:module";
import type { HistorySettings } from "../../schemas/gateway-history.js";
import { Serial, within } from "../util/async.js";
import { complaintOf, Failure } from "../util/failure.js";
import type { Log } from "../util/log.js";
import { counted } from "../util/words.js";
import type { Database } from "./database.js";
import { drain } from "./drain.js";
import { importCalls, type ImportRequest } from "./import/import.js";
import { loaderOf } from "./loader.js";
import { pusherOf } from "./pusher.js";
import { applyBounds, type Bounds } from "./retention.js";
import { search, type Search } from "./search.js";
import { databaseFile, spoolFolder } from "./segments.js";
import { summarize, type SummaryRequest } from "./summary.js";

/** A long backlog is worked off in turns of this length. */
const TURN_MILLISECONDS = 10_000;
/** How long a question waits for the calls that have ended before it. */
const CATCH_UP_MILLISECONDS = 15_000;

export interface Place {
  readonly data: string;
  readonly system: string;
  /** PostgreSQL's URL, if the store is there. */
  readonly store: string | undefined;
}

/** `require` can be tried again. A failed import would end a process of Node 20, and the push with it. */
function demandDuckDb(): void {
  const complaint = complaintOf(() => void createRequire(import.meta.url)("@duckdb/node-api"));
  if (complaint === undefined) return;
  const advice = "Install Trunkline on this machine with npm's optional dependencies, or use --store";
  throw new Error(`DuckDB cannot be loaded. ${advice}. ${complaint}`);
}

/** Each library is loaded only by those who use it. The push needs neither. */
async function openDatabase({ data, store }: Place): Promise<Database> {
  if (store) return new (await import("./postgres.js")).PostgresHistory(store);
  demandDuckDb();
  return (await import("./duckdb.js")).DuckDb.open(databaseFile(data));
}

export class Keeper {
  private opening: Promise<Database> | undefined;
  private readonly loads = new Serial();

  constructor(
    private readonly place: Place,
    private readonly log: Log,
  ) {}

  /** Resolves to whether nothing is left, as `push` does. */
  load(): Promise<boolean> {
    const { data, system } = this.place;
    return this.loads.run(async () => {
      const loader = loaderOf(await this.database(), system, this.onDamage);
      return drain(spoolFolder(data, "spool"), loader, TURN_MILLISECONDS);
    });
  }

  push(settings: HistorySettings): Promise<boolean> {
    const folder = spoolFolder(this.place.data, "push");
    return drain(folder, pusherOf(folder, settings, this.place.system, this.onDamage), TURN_MILLISECONDS);
  }

  async applyBounds(bounds: Bounds): Promise<void> {
    const deleted = await applyBounds(await this.database(), bounds);
    if (deleted > 0)
      this.log("warn", `The history is at its maximum_megabytes, so its oldest ${counted(deleted, "call")} had to go`);
  }

  async search(request: Search) {
    const database = await this.database();
    const complete = await this.catchUp();
    return { ...(await search(database, request)), complete };
  }

  async summarize(request: SummaryRequest) {
    const database = await this.database();
    const complete = await this.catchUp();
    return { ...(await summarize(database, request)), complete };
  }

  async import(request: ImportRequest) {
    // A call that is still in the spool would come a second time.
    if (!(await this.load())) throw new Failure(503, "The history is still loading recent calls. Try again soon");
    return importCalls(await this.database(), request, this.place.system);
  }

  private readonly onDamage = (count: number) =>
    this.log("error", `The history's spool has ${counted(count, "damaged line")}, which an import can make up for`);

  private database(): Promise<Database> {
    this.opening ??= openDatabase(this.place).catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
    return this.opening;
  }

  /** What is loaded can be asked about even while no more can be, as on a full disk. */
  private async catchUp(): Promise<boolean> {
    let isComplete = false;
    const loading = this.load().then((isDone) => void (isComplete = isDone));
    await within(CATCH_UP_MILLISECONDS, loading).catch(() => undefined);
    return isComplete;
  }
}
