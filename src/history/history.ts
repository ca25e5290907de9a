/** The server's side of the history. It starts the history's process only once there is something to do. */
import { existsSync } from "node:fs";
import type { HistorySettings } from "../../schemas/gateway-history.js";
import type { Condition } from "../runtime/runtime.js";
import { within } from "../util/async.js";
import { every, type Clock, type Timer } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { Failure } from "../util/failure.js";
import type { Log } from "../util/log.js";
import type { Rpc } from "../util/rpc.js";
import { Chore } from "./chore.js";
import type { WrittenTimes } from "./import/record-times.js";
import type { Place } from "./keeper.js";
import { HistoryProcess } from "./process.js";
import type { KeeperApi } from "./protocol.js";
import type { Search } from "./search.js";
import { databaseFile, segmentsIn, spoolFolder, type SpoolName } from "./segments.js";
import type { SummaryRequest } from "./summary.js";

const TICK = 1000;
/** A question loads all that waits, so a database that nobody else reads can have large, cheap batches. */
const LOCAL_LOAD_INTERVAL = 10_000;
const BOUNDS_INTERVAL = 10 * 60_000;
const LAST_LOAD_MILLISECONDS = 3000;
const MOST_QUESTIONS = 32;

interface Parts extends Place {
  readonly clock: Clock;
  readonly log: Log;
  /** Those of the active configuration. */
  readonly settings: () => HistorySettings;
}

export class History {
  private readonly process: HistoryProcess;
  private readonly loading: Chore;
  private readonly pushing: Chore;
  private readonly bounding: Chore;
  private readonly timer: Timer;
  /** Each spool's segments and their sizes, as of the last time that it was worked off. */
  private readonly drained = { spool: "[]", push: "[]" };
  private questions = 0;

  constructor(private readonly parts: Parts) {
    const { data, system, store, clock, log } = parts;
    this.process = new HistoryProcess({ data, system, store }, log);
    this.loading = new Chore(clock, store ? TICK : LOCAL_LOAD_INTERVAL, () => this.load());
    this.pushing = new Chore(clock, TICK, () => this.push());
    this.bounding = new Chore(clock, BOUNDS_INTERVAL, () => this.applyBounds());
    this.timer = every(clock, TICK, () => {
      for (const chore of [this.loading, this.pushing, this.bounding]) chore.runIfDue();
    });
  }

  search(request: Search) {
    return this.ask((rpc) => rpc.call("search", request));
  }

  summarize(request: SummaryRequest) {
    return this.ask((rpc) => rpc.call("summarize", request));
  }

  import(content: Buffer, times: WrittenTimes) {
    return this.ask((rpc) => rpc.call("import", { content, times, keepSince: this.keepSince }));
  }

  conditions(): Condition[] {
    const chores = [
      ["database", this.loading, "Calls wait in the spool, since the history cannot take them"],
      ["push", this.pushing, "Records wait in the spool, since they cannot be pushed"],
      ["retention", this.bounding, "Old calls cannot be deleted"],
    ] as const;
    return chores.flatMap(([subject, { problem }, what]): Condition[] =>
      problem ? [{ type: "history_failing", severity: "major", subject, message: `${what}: ${problem}` }] : [],
    );
  }

  async stop(): Promise<void> {
    this.timer.cancel();
    // The other nodes would lack this one's last calls until it is back.
    if (this.parts.store && !this.loading.problem) {
      const lastLoad = this.loading.run().then(() => this.loading.run());
      await within(LAST_LOAD_MILLISECONDS, lastLoad);
    }
    await this.process.stop();
  }

  private get keepSince(): number {
    return this.parts.clock.now() - milliseconds(this.parts.settings().keep_for);
  }

  private async ask<T>(question: (rpc: Rpc<KeeperApi>) => Promise<T>): Promise<T> {
    if (this.questions >= MOST_QUESTIONS) throw new Failure(429, "Too many questions to the history are under way");
    this.questions++;
    try {
      return await this.process.ask(question);
    } catch (error) {
      if (error instanceof Failure) throw error;
      this.loading.fail(error);
      throw new Failure(503, `The call history is unavailable: ${this.loading.problem}`);
    } finally {
      this.questions--;
    }
  }

  private load(): Promise<boolean> {
    // Only a load that succeeds shows that a fault is over.
    if (this.loading.problem) this.drained.spool = "";
    return this.drain("spool", (rpc) => rpc.call("load", undefined));
  }

  private async push(): Promise<boolean> {
    const settings = this.parts.settings();
    return settings.push_url === "" || this.drain("push", (rpc) => rpc.call("push", settings));
  }

  private async drain(name: SpoolName, work: (rpc: Rpc<KeeperApi>) => Promise<boolean>): Promise<boolean> {
    const contents = JSON.stringify(segmentsIn(spoolFolder(this.parts.data, name)));
    if (contents === this.drained[name]) return true;
    const isDone = await this.process.ask(work);
    if (isDone) this.drained[name] = contents;
    return isDone;
  }

  private async applyBounds(): Promise<boolean> {
    const { data, store, settings } = this.parts;
    if (!store && !existsSync(databaseFile(data))) return true;
    const bounds = { keepSince: this.keepSince, mostBytes: settings().maximum_megabytes * 2 ** 20 };
    await this.process.ask((rpc) => rpc.call("applyBounds", bounds));
    return true;
  }
}
