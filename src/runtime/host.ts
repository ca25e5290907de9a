/** Runs a runtime in its own thread, and keeps it running with the active plan. */
import { pathToFileURL } from "node:url";
import { Serial } from "../util/async.js";
import { every, systemClock, type Clock, type Timer } from "../util/clock.js";
import { Failure, messageOf } from "../util/failure.js";
import type { Json, JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";
import { moduleUrl } from "../util/modules.js";
import { builtFile } from "../util/package.js";
import { inTurns } from "../util/steps.js";
import type { CanaryFigures } from "./canary/figures.js";
import type { Plan } from "./plan.js";
import type { Start } from "./protocol.js";
import type { CanaryPlan, Lock, Probe, RuntimeStatus, StopOptions } from "./runtime.js";
import { unpackStatus } from "./status-transfer.js";
import { RuntimeThread } from "./thread.js";

const BUILT_IN = new Map([
  ["sip", "gateway/runtime.js"],
  ["dry-run", "runtime/dry-run.js"],
]);
const RETRY_MILLISECONDS = 1000;
const CHECK_MILLISECONDS = 5000;
/** A thread that leaves this many checks unanswered is stuck. */
const MOST_MISSED_CHECKS = 6;

export interface HostOptions extends Start {
  /** sip, dry-run, or a module. */
  readonly runtime: string;
  readonly log: Log;
  readonly clock?: Clock;
}

export class RuntimeHost {
  /** Why calls are not being carried, if they are not. */
  problem: string | undefined = "it has no configuration yet";
  restarts = 0;
  isStopping = false;
  private readonly url: string;
  private readonly clock: Clock;
  private readonly changes = new Serial();
  private readonly watchdog: Timer;
  private thread: RuntimeThread | undefined;
  private plan: Plan | undefined;
  private canary: CanaryPlan | undefined;
  private lock: Lock | undefined;
  private retry: Timer | undefined;
  private lastExit = -Infinity;
  private missedChecks = 0;

  /** Starts the thread at once, so that it loads while the store does. It touches no file until it gets a plan. */
  constructor(private readonly options: HostOptions) {
    const builtIn = BUILT_IN.get(options.runtime);
    this.url = builtIn ? pathToFileURL(builtFile(builtIn)).href : moduleUrl(options.runtime);
    this.clock = options.clock ?? systemClock;
    this.running();
    this.watchdog = every(this.clock, CHECK_MILLISECONDS, () => this.check());
  }

  /** Rejects if the module is no runtime at all, which no retry would mend. */
  loaded(): Promise<void> {
    return this.running().loaded;
  }

  /** Makes `plan` the one to run. If it cannot be loaded, `problem` says why and the host keeps trying. */
  resume(plan: Plan, canary?: CanaryPlan): Promise<void> {
    this.plan = plan;
    this.canary = canary;
    this.problem ??= "it is loading a configuration";
    return this.reload();
  }

  /** Prepares `plan`, runs `record`, and commits. If either of the first two fails, the running plan is untouched. */
  swap<T>(plan: Plan, record: () => Promise<T>): Promise<T> {
    return this.change(plan, undefined, record);
  }

  /** As `swap`, but the running plan stays in force beside it, until the next `swap` or `resume`. */
  async startCanary<T>(canary: CanaryPlan, record: () => Promise<T>): Promise<T> {
    this.demandRunning();
    return this.change(canary.plan, canary, record);
  }

  /** The latest figures of the canary, if one runs. They outlast the thread. */
  async reviewCanary(isOver: boolean): Promise<CanaryFigures | undefined> {
    const { canary, thread } = this;
    if (!canary || canary.figures?.verdict || this.problem !== undefined) return canary?.figures;
    const figures = await thread?.rpc.call("reviewCanary", isOver).catch(() => undefined);
    if (figures && this.canary?.plan === canary.plan && !this.canary.figures?.verdict)
      this.canary = { ...canary, figures };
    return this.canary?.figures;
  }

  async probe(plan: Plan): Promise<Probe[]> {
    return this.demandRunning().rpc.call("probe", plan);
  }

  /** Undefined while there is a problem. Naming the few NAPs that are wanted spares both threads the rest. */
  async status(naps?: readonly string[]): Promise<RuntimeStatus | undefined> {
    if (this.problem !== undefined) return undefined;
    const packed = await this.thread?.rpc.call("status", naps).catch(() => undefined);
    return packed && inTurns(unpackStatus(packed));
  }

  async operate(name: string, input: JsonObject = {}): Promise<Json> {
    return this.demandRunning().rpc.call("operate", { name, input });
  }

  /** Resolves once the calls routed so far are on disk for replay. */
  async flushRecentCalls(): Promise<void> {
    await this.thread?.rpc.call("flush", undefined).catch(() => undefined);
  }

  /** Has the runtime open its files anew. One that is not running, or has no such operation, holds none open. */
  async reopenFiles(): Promise<void> {
    await this.operate("reopen").catch((error: unknown) => {
      if (!(error instanceof Failure && [501, 503].includes(error.status))) throw error;
    });
  }

  async setLock(lock: Lock | undefined): Promise<void> {
    this.lock = lock;
    // A runtime that is not running gets the lock with its plan.
    await this.thread?.rpc.call("setLock", lock).catch(() => undefined);
  }

  /** A second call with less grace hurries the first. */
  async stop(graceMilliseconds: number, options: StopOptions = {}): Promise<void> {
    this.isStopping = true;
    this.retry?.cancel();
    await this.changes.run(() => undefined);
    await this.reviewCanary(false);
    await this.thread?.rpc.call("stop", { graceMilliseconds, options }).catch(() => undefined);
    this.watchdog.cancel();
    await this.thread?.kill();
  }

  private running(): RuntimeThread {
    return (this.thread ??= new RuntimeThread(this.url, this.options.log, (reason) => this.exited(reason)));
  }

  private demandRunning(): RuntimeThread {
    if (this.problem !== undefined || !this.thread)
      throw new Failure(503, `The runtime is not running: ${this.problem}`);
    return this.thread;
  }

  private change<T>(plan: Plan, canary: CanaryPlan | undefined, record: () => Promise<T>): Promise<T> {
    return this.changes.run(async () => {
      if (this.isStopping) throw new Failure(503, "The server is stopping");
      const thread = this.running();
      await this.prepare(thread, plan, canary).catch((error: unknown) => {
        if (canary && error instanceof Failure && error.status === 501) throw error;
        throw new Failure(422, `The runtime refused the configuration: ${messageOf(error)}`);
      });
      const recorded = await record().catch(async (error: unknown) => {
        await thread.rpc.call("finish", "discard").catch(() => undefined);
        throw error;
      });
      this.canary = canary;
      if (!canary) this.plan = plan;
      try {
        await thread.rpc.call("finish", "commit");
        this.problem = undefined;
      } catch {
        // The plan is on record, so the way forward is a new thread that runs it.
        await thread.kill();
        await this.load();
      }
      return recorded;
    });
  }

  private async prepare(thread: RuntimeThread, plan: Plan, canary?: CanaryPlan): Promise<void> {
    const { data, system, extensions } = this.options;
    await thread.prepare(
      plan,
      { data, system, extensions },
      canary && { percent: canary.percent, figures: canary.figures },
    );
    await thread.rpc.call("setLock", this.lock);
  }

  /** One that cannot be loaded must not keep the plan in force from carrying calls. */
  private async loadCanary(thread: RuntimeThread): Promise<void> {
    const { canary } = this;
    if (!canary || canary.figures?.verdict) return;
    try {
      await this.prepare(thread, canary.plan, canary);
      await thread.rpc.call("finish", "commit");
    } catch (error) {
      this.condemnCanary(`it could not be loaded again: ${messageOf(error)}`);
      if (this.thread !== thread) throw error;
    }
  }

  private condemnCanary(reason: string): void {
    const { canary } = this;
    if (!canary || canary.figures?.verdict) return;
    const series = canary.figures?.series ?? [];
    this.canary = { ...canary, figures: { version: 1, series, verdict: { outcome: "worse", reason } } };
  }

  private reload(): Promise<void> {
    return this.changes.run(() => this.load());
  }

  private async load(): Promise<void> {
    if (this.problem === undefined || this.isStopping || !this.plan) return;
    try {
      const thread = this.running();
      await this.prepare(thread, this.plan);
      await thread.rpc.call("finish", "commit").catch(async (error: unknown) => {
        // It may be half started, and a second commit would take it for a running one.
        await thread.kill();
        throw error;
      });
      await this.loadCanary(thread);
      this.problem = undefined;
    } catch (error) {
      if (this.problem !== messageOf(error)) this.options.log("error", `The runtime cannot start: ${messageOf(error)}`);
      this.problem = messageOf(error);
      this.retryAfter(RETRY_MILLISECONDS);
    }
  }

  private retryAfter(milliseconds: number): void {
    this.retry?.cancel();
    this.retry = this.clock.after(milliseconds, () => void this.reload());
  }

  private exited(reason: string): void {
    this.thread = undefined;
    this.missedChecks = 0;
    this.problem = this.isStopping ? "it has stopped" : "it crashed, and is being restarted";
    if (this.isStopping) return;
    this.restarts++;
    this.condemnCanary("the runtime crashed while it ran");
    this.options.log("error", `The runtime crashed: ${reason}`);
    // At once the first time, but a runtime that keeps crashing must not take the whole processor.
    if (this.clock.monotonic() - this.lastExit < 5 * RETRY_MILLISECONDS) this.retryAfter(RETRY_MILLISECONDS);
    else void this.reload();
    this.lastExit = this.clock.monotonic();
  }

  private check(): void {
    if (!this.thread) return;
    if (++this.missedChecks > MOST_MISSED_CHECKS) {
      this.options.log("error", "The runtime has stopped answering");
      void this.thread.kill();
    } else void this.flushRecentCalls().then(() => (this.missedChecks = 0));
  }
}
