/** The engine that needs nothing installed. Its thread starts with the first anchored call. */
import type { MediaEngine } from "../engine.js";
import { EmbeddedSession } from "./session.js";
import { MediaThread } from "./thread.js";

export interface EngineFaults {
  crashed(reason: string): void;
  recordingFailed(reason: string): void;
}

export class EmbeddedEngine implements MediaEngine {
  /** A thread that dies is replaced, so there is none that lasts. */
  readonly problem = undefined;
  private thread: MediaThread | undefined;
  private readonly losses = new Set<() => void>();
  private isStopped = false;

  constructor(private readonly faults: EngineFaults) {}

  get portsInUse(): number {
    return 2 * (this.thread?.openTerminals ?? 0);
  }

  open(_callId: string, onLost: () => void): EmbeddedSession {
    this.thread ??= new MediaThread(
      (reason) => this.faults.recordingFailed(reason),
      (reason) => this.exited(reason),
    );
    this.losses.add(onLost);
    return new EmbeddedSession(this.thread, () => this.losses.delete(onLost));
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await this.thread?.stop();
  }

  private exited(reason: string): void {
    if (this.isStopped) return;
    const losses = [...this.losses];
    this.thread = undefined;
    this.losses.clear();
    this.faults.crashed(reason);
    for (const onLost of losses) onLost();
  }
}
