/** The history's process, as the server sees it. A crash, a slow query or a lack of memory there touches no call. */
import { fork, type ChildProcess } from "node:child_process";
import { constants, setPriority } from "node:os";
import { complaintOf, Failure, messageOf } from "../util/failure.js";
import type { Log } from "../util/log.js";
import { builtFile } from "../util/package.js";
import { Rpc } from "../util/rpc.js";
import type { Place } from "./keeper.js";
import type { KeeperApi, ServerApi } from "./protocol.js";

/** Well beyond the limits that it sets itself. */
const STUCK_MILLISECONDS = 10 * 60_000;
/** After such an error DuckDB refuses everything until it is opened anew. */
const FATAL = /FATAL|INTERNAL Error|invalidated/;

interface Running {
  readonly child: ChildProcess;
  readonly rpc: Rpc<KeeperApi>;
  readonly exited: Promise<void>;
}

export class HistoryProcess {
  private running: Running | undefined;
  private isStopped = false;

  constructor(
    private readonly place: Place,
    private readonly log: Log,
  ) {}

  /** Starts the process if it is not running. */
  async ask<T>(question: (rpc: Rpc<KeeperApi>) => Promise<T>): Promise<T> {
    if (this.isStopped) throw new Failure(503, "The server is stopping");
    this.running ??= this.start();
    const { child, rpc, exited } = this.running;
    const watchdog = setTimeout(() => child.kill("SIGKILL"), STUCK_MILLISECONDS).unref();
    try {
      return await question(rpc);
    } catch (error) {
      if (!(error instanceof Failure) && FATAL.test(messageOf(error))) {
        child.kill("SIGKILL");
        await exited;
      }
      throw error;
    } finally {
      clearTimeout(watchdog);
    }
  }

  /** All its writes are transactions, so it needs no warning. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.running?.child.kill("SIGKILL");
    await this.running?.exited;
  }

  private start(): Running {
    const child = fork(builtFile("history/main.js"), {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const { pid } = child;
    // It gets only the processor time that calls leave over. They can wait in the spool.
    if (pid) complaintOf(() => setPriority(pid, constants.priority.PRIORITY_LOW));
    const methods: ServerApi = { log: ({ level, message }) => this.log(level, message) };
    const rpc = new Rpc<KeeperApi>(
      {
        on: (event, listener) => child.on(event, listener),
        // A message fails only if the process has gone, and its end says why.
        postMessage: (message) => child.connected && child.send(message, () => undefined),
      },
      { ...methods },
    );
    let lastWords = "";
    child.stderr?.on("data", (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-2000)));
    const exited = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(messageOf(error)));
      child.on("close", (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((reason) => {
      this.running = undefined;
      if (!this.isStopped) this.log("warn", `The history's process has ended (${reason}). ${lastWords}`.trim());
      rpc.close(new Error(`its process has ended (${reason})`));
    });
    rpc.tell("start", this.place);
    return { child, rpc, exited };
  }
}
