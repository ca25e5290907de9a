import { Worker } from "node:worker_threads";
import { loadedScripts } from "../routing/ruby/loaded.js";
import { Failure, messageOf } from "../util/failure.js";
import type { Log } from "../util/log.js";
import { builtFile } from "../util/package.js";
import { Rpc } from "../util/rpc.js";
import type { Plan } from "./plan.js";
import type { HostCalls, RuntimeCalls, Start } from "./protocol.js";
import { RouteSender } from "./route-transfer.js";
import type { CanaryPlan } from "./runtime.js";

// Most of what a call allocates is dead within a second. A large nursery lets it die there instead of being copied.
const NURSERY_MEGABYTES = 96;

/** One life of the runtime's thread. */
export class RuntimeThread {
  readonly rpc: Rpc<RuntimeCalls>;
  /** Resolves once the runtime's module is imported. */
  readonly loaded: Promise<void>;
  private readonly worker: Worker;
  private readonly routes = new RouteSender();
  private started: Promise<void> | undefined;

  constructor(url: string, log: Log, onExit: (reason: string) => void) {
    this.worker = new Worker(builtFile("runtime/worker.js"), {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
    const calls: HostCalls = { log: (line) => log(...line) };
    this.rpc = new Rpc<RuntimeCalls>(this.worker, calls);
    let reason = "it exited";
    this.worker.on("error", (error) => (reason = error.stack ?? messageOf(error)));
    this.worker.on("exit", () => {
      this.rpc.close(new Failure(503, `The runtime stopped: ${reason.split("\n", 1).join("")}`));
      onExit(reason);
    });
    this.loaded = this.rpc.call("load", url);
    // Whoever needs the runtime awaits this, and gets the error then.
    this.loaded.catch(() => undefined);
  }

  async prepare(plan: Plan, start: Start, canary?: Omit<CanaryPlan, "plan">): Promise<void> {
    await this.loaded;
    await (this.started ??= this.rpc.call("start", start).catch((error: unknown) => {
      this.started = undefined;
      throw error;
    }));
    const order = await this.routes.send(plan.routing.routes, (part) => this.rpc.call("receiveRoutes", part));
    const bare = { ...plan, routing: { ...plan.routing, routes: [] } };
    await this.rpc.call("prepare", { plan: bare, order, script: loadedScripts.get(plan.routing), canary });
  }

  async kill(): Promise<void> {
    await this.worker.terminate();
  }
}
