import { Worker } from "node:worker_threads";
import { messageOf } from "../../util/failure.js";
import { builtFile } from "../../util/package.js";
import { Rpc } from "../../util/rpc.js";
import { MediaError, type Measurements, type PortRange } from "../engine.js";
import type { BoundPlace, Checkpoint, KeyHandlers, MediaCalls, Settings, SignallingCalls } from "./protocol.js";

export interface OpenTerminal extends BoundPlace {
  readonly id: number;
  /** The latest of each, for a restart. */
  settings?: Settings;
  checkpoint?: Checkpoint;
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
      checkpoint: ({ id, checkpoint }) => this.terminals.get(id)?.onCheckpoint(checkpoint),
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
    const terminal = await this.bind(ranges, handlers, undefined);
    if (!terminal) throw new MediaError("no_port", "no port of host_port_ranges is free");
    return terminal;
  }

  /** Opens a terminal of an earlier process, at the ports that it had. */
  async reopen(saved: Omit<OpenTerminal, "id" | "settings">, handlers: KeyHandlers): Promise<OpenTerminal> {
    const { address, boundAddress, port, checkpoint } = saved;
    const range = { address: boundAddress, advertisedAddress: address, first: port, last: port + 1 };
    const terminal = await this.bind([range], handlers, checkpoint);
    if (!terminal) throw new MediaError("no_port", `port ${port} or ${port + 1} of ${boundAddress} is in use`);
    return terminal;
  }

  configure(terminal: OpenTerminal, settings: Settings, peer: number | undefined): Promise<void> {
    terminal.settings = settings;
    return this.rpc.call("configure", { id: terminal.id, settings, peer });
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

  private async bind(
    ranges: readonly PortRange[],
    handlers: KeyHandlers,
    checkpoint: Checkpoint | undefined,
  ): Promise<OpenTerminal | undefined> {
    const id = ++this.lastId;
    const place = await this.rpc.call("open", { id, ranges, checkpoint }).catch((error: unknown) => {
      throw error instanceof MediaError ? error : new MediaError("no_port", messageOf(error));
    });
    if (!place) return undefined;
    const terminal: OpenTerminal = { id, ...place, checkpoint };
    const onCheckpoint = (latest: Checkpoint) => {
      terminal.checkpoint = latest;
      handlers.onCheckpoint(latest);
    };
    this.terminals.set(id, { ...handlers, onCheckpoint });
    return terminal;
  }
}
