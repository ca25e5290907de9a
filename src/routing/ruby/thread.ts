/** A thread that runs Ruby, as its owner sees it. It keeps the process alive only while it has work. */
import { MessageChannel, Worker, type MessagePort } from "node:worker_threads";
import { milliseconds } from "../../util/duration.js";
import { messageOf } from "../../util/failure.js";
import { builtFile } from "../../util/package.js";
import { Rpc } from "../../util/rpc.js";
import type { RoutingPlan, RubyProgram, ScriptWarning } from "../types.js";
import { flatten } from "./flat-routes.js";
import { loadedScripts, type LoadedScript } from "./loaded.js";
import type { Snapshot } from "./machine.js";
import type { Control, Job, Result, ScriptOutcome, Start } from "./protocol.js";

const ROUTES_PER_PART = 500;
/** The thread stops a script itself. This is for when even that fails. */
const STUCK_MILLISECONDS = 15_000;

/** Ruby as it is before any script, from the first thread that booted it. */
let booted: Snapshot | undefined;

/** Time to load grows with what there is to load. */
function loadingTime({ routes, settings }: RoutingPlan, { files }: RubyProgram): number {
  const bytes = Object.values(files).reduce((sum, file) => sum + file.length, 0);
  const least = Math.max(10_000, 12 * milliseconds(settings.script_timeout));
  return Math.min(least + routes.length / 2 + bytes / 500, 120_000);
}

export class RubyThread {
  /** The plan that it has loaded. */
  plan: WeakRef<RoutingPlan> | undefined;
  /** What loading that plan showed. */
  warnings: readonly ScriptWarning[] = [];
  isAlive = true;
  private readonly worker: Worker;
  private readonly rpc: Rpc<Control>;
  private readonly port: MessagePort;
  private readonly bell = new Int32Array(new SharedArrayBuffer(4));
  private readonly pending = new Map<number, { resolve(outcome: ScriptOutcome): void; reject(error: Error): void }>();
  private readonly watchdog: NodeJS.Timeout;
  private isBooted = false;
  private lastId = 0;
  private oldest: number | undefined;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.worker = new Worker(builtFile("routing/ruby/worker.js"), {
      execArgv: [],
      env: {},
      workerData: { port: port2, bell: this.bell } satisfies Start,
      transferList: [port2],
      resourceLimits: { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 6, stackSizeMb: 4 },
    });
    this.rpc = new Rpc<Control>(this.worker);
    this.port = port1.on("message", (result: Result) => this.settle(result));
    this.worker.on("error", (error) => this.kill(messageOf(error))).on("exit", () => this.kill("it exited"));
    this.watchdog = setInterval(() => this.check(), STUCK_MILLISECONDS).unref();
    this.port.unref();
  }

  /** Resolves once the script is as just loaded, with nothing left of any other. */
  async open(plan: RoutingPlan, ruby: RubyProgram): Promise<void> {
    this.ring();
    this.worker.ref();
    try {
      if (this.plan?.deref() === plan) return await this.rpc.call("reset", null);
      this.plan = undefined;
      const loaded = loadedScripts.get(plan);
      this.warnings = await (loaded ? this.resume(plan, ruby, loaded) : this.load(plan, ruby));
      this.plan = new WeakRef(plan);
    } finally {
      this.worker.unref();
    }
  }

  run(job: Omit<Job, "id">): Promise<ScriptOutcome> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      this.port.postMessage({ ...job, id } satisfies Job);
      this.ring();
      if (this.pending.size === 0) this.watchdog.ref();
      this.pending.set(id, { resolve, reject });
    });
  }

  kill(reason: string): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    const error = new Error(`Ruby stopped: ${reason}`);
    clearInterval(this.watchdog);
    this.rpc.close(error);
    for (const job of this.pending.values()) job.reject(error);
    this.pending.clear();
    this.port.close();
    void this.worker.terminate();
  }

  private async load(plan: RoutingPlan, ruby: RubyProgram): Promise<readonly ScriptWarning[]> {
    if (!this.isBooted) {
      const snapshot = await this.rpc.call("boot", booted);
      booted = booted ?? snapshot;
      this.isBooted = true;
    }
    // In parts, so that calls get a turn between them.
    for (let at = 0; at < plan.routes.length; at += ROUTES_PER_PART)
      await this.rpc.call("addRoutes", JSON.stringify(plan.routes.slice(at, at + ROUTES_PER_PART).map(flatten)));
    const program = { plan: { ...plan, routes: [] }, ruby, milliseconds: loadingTime(plan, ruby) };
    const { warnings, loaded } = await this.rpc.call("load", program);
    if (loaded) loadedScripts.set(plan, loaded);
    return warnings;
  }

  private resume(plan: RoutingPlan, ruby: RubyProgram, loaded: LoadedScript): Promise<readonly ScriptWarning[]> {
    booted = loaded.snapshot.base;
    this.isBooted = true;
    return this.rpc.call("resume", { plan: { ...plan, routes: [] }, ruby, loaded });
  }

  private ring(): void {
    Atomics.add(this.bell, 0, 1);
    Atomics.notify(this.bell, 0);
  }

  private settle({ id, outcome }: Result): void {
    this.pending.get(id)?.resolve(outcome);
    this.pending.delete(id);
    if (this.pending.size === 0) this.watchdog.unref();
  }

  private check(): void {
    const [oldest] = this.pending.keys();
    if (oldest !== undefined && oldest === this.oldest) this.kill("it no longer answered");
    this.oldest = oldest;
  }
}
