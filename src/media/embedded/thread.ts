import { Worker } from "node:worker_threads";
import { messageOf } from "../../util/failure.js";
import { builtFile } from "../../util/package.js";
import { Rpc } from "../../util/rpc.js";
import { MediaError, type Measurements, type PortRange } from "../engine.js";
import type { KeyHandlers, MediaCalls, Place, SignallingCalls } from "./protocol.js";

export interface OpenTerminal extends Place {
  readonly id: number;
}

/** One life of the media thread. */
export class MediaThread {
  readonly rpc: Rpc<MediaCalls>;
  /** Each open terminal, and who gets its digits. */
  private readonly terminals = new Map<number, KeyHandlers>();
  private readonly worker = new Worker(builtFile("media/embedded/worker.js"), { execArgv: [] });
  private lastId = 0;

  constructor(onRecordingFailure: (reason: string) => void, onExit: (reason: string) => void) {
    const calls: SignallingCalls = {
      digit: ({ id, digit }) => this.terminals.get(id)?.onDigit(digit),
      infoKey: ({ id, key }) => this.terminals.get(id)?.onInfoKey(key),
      recordingFailed: onRecordingFailure,
    };
    this.rpc = new Rpc<MediaCalls>(this.worker, calls);
    let reason = "it exited";
    this.worker.on("error", (error) => (reason = messageOf(error)));
    this.worker.on("exit", () => {
      this.rpc.close(new MediaError("unreachable", `the media thread stopped: ${reason}`));
      onExit(reason);
    });
  }

  get openTerminals(): number {
    return this.terminals.size;
  }

  async open(ranges: readonly PortRange[], handlers: KeyHandlers): Promise<OpenTerminal> {
    const id = ++this.lastId;
    const place = await this.rpc.call("open", { id, ranges }).catch((error: unknown) => {
      throw error instanceof MediaError ? error : new MediaError("no_port", messageOf(error));
    });
    if (!place) throw new MediaError("no_port", "no port of host_port_ranges is free");
    this.terminals.set(id, handlers);
    return { id, ...place };
  }

  /** A thread that has died has closed its ports already. */
  close({ id }: OpenTerminal): Promise<Measurements | undefined> {
    this.terminals.delete(id);
    return this.rpc.call("close", id).catch(() => undefined);
  }

  async stop(): Promise<void> {
    await this.rpc.call("stop", undefined).catch(() => undefined);
    await this.worker.terminate();
  }
}
