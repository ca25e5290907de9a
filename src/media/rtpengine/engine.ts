/** Sipwise's rtpengine, which runs as a process of its own, here or on another machine. */
import { every, type Clock, type Timer } from "../../util/clock.js";
import type { MediaEngine } from "../engine.js";
import { NgClient } from "./client.js";
import { Interfaces } from "./interfaces.js";
import { RtpengineSession } from "./session.js";

/** Two of these are well within rtpengine's --timeout, which is a minute unless it is set. */
const KEEP_ALIVE_MILLISECONDS = 10_000;

export class Rtpengine implements MediaEngine {
  private readonly client: NgClient;
  private readonly interfaces: Interfaces;
  /** One for each session that is open. */
  private readonly keepAlives = new Set<Timer>();

  constructor(
    address: string,
    private readonly clock: Clock,
  ) {
    this.client = new NgClient(address);
    this.interfaces = new Interfaces(this.client);
  }

  /** Sessions that are open. */
  get load(): number {
    return this.keepAlives.size;
  }

  get problem(): string | undefined {
    return this.client.problem;
  }

  /** Brings `problem` up to date. The daemon may also have been restarted with other interfaces. */
  async ping(): Promise<void> {
    this.interfaces.forget();
    await this.client.request({ command: "ping" }).catch(() => undefined);
  }

  open(callId: string, onLost: () => void): RtpengineSession {
    const keepAlive = every(this.clock, KEEP_ALIVE_MILLISECONDS, () => void session.keepAlive());
    const onClose = () => {
      keepAlive.cancel();
      this.keepAlives.delete(keepAlive);
    };
    const session = new RtpengineSession(this.client, callId, onLost, onClose, this.interfaces);
    this.keepAlives.add(keepAlive);
    return session;
  }

  stop(): Promise<void> {
    for (const keepAlive of this.keepAlives) keepAlive.cancel();
    this.client.close();
    return Promise.resolve();
  }
}
