/** The engines, each imported when it is first needed, and what has gone wrong with them. */
import type { EmbeddedEngine } from "../../media/embedded/engine.js";
import { MediaError } from "../../media/engine.js";
import type { Rtpengine } from "../../media/rtpengine/engine.js";
import type { Condition } from "../../runtime/runtime.js";
import { every, type Timer } from "../../util/clock.js";
import type { Call, Core } from "../model.js";
import { QUIET_MILLISECONDS } from "../service.js";

const PING_MILLISECONDS = 5000;
const MISHAPS = {
  media_ports_exhausted: "major",
  media_engine_down: "critical",
  recording_failing: "major",
} as const;

export class Engines {
  private embeddedEngine: EmbeddedEngine | undefined;
  /** By address. One that an earlier plan named stays until its calls are over. */
  private readonly rtpengines = new Map<string, Rtpengine>();
  private current = "";
  private pinger: Timer | undefined;
  private isStopped = false;
  private readonly faults = new Map<keyof typeof MISHAPS, { at: number; message: string }>();

  constructor(private readonly core: Pick<Core, "clock" | "context">) {}

  get portsInUse(): number {
    return this.embeddedEngine?.portsInUse ?? 0;
  }

  async embedded(): Promise<EmbeddedEngine> {
    const { EmbeddedEngine } = await import("../../media/embedded/engine.js");
    this.checkRunning();
    return (this.embeddedEngine ??= new EmbeddedEngine({
      crashed: (reason) => this.note("media_engine_down", `The media thread stopped, and its calls ended: ${reason}`),
      recordingFailed: (reason) => this.note("recording_failing", `A recording could not be written: ${reason}`),
    }));
  }

  async rtpengine(address: string): Promise<Rtpengine> {
    const { Rtpengine } = await import("../../media/rtpengine/engine.js");
    this.checkRunning();
    const engine = this.rtpengines.get(address) ?? new Rtpengine(address, this.core.clock);
    this.rtpengines.set(address, engine);
    return engine;
  }

  /** Keeps asking the rtpengine at `address` whether it is there, so that an alarm comes before a call fails. */
  watch(address: string): void {
    this.current = address;
    if (address === "" && this.rtpengines.size === 0) return;
    this.pinger ??= every(this.core.clock, PING_MILLISECONDS, () => this.ping());
    this.ping();
  }

  /** It is logged once, and is a condition until it has not happened for a while. */
  note(type: keyof typeof MISHAPS, message: string, about: Pick<Call, "log"> = this.core.context): void {
    const at = this.core.clock.monotonic();
    if (at - (this.faults.get(type)?.at ?? -Infinity) >= QUIET_MILLISECONDS) about.log("error", message);
    this.faults.set(type, { at, message });
  }

  conditions(): Condition[] {
    const problem = this.rtpengines.get(this.current)?.problem;
    const recent = [...this.faults].filter(([, { at }]) => this.core.clock.monotonic() - at < QUIET_MILLISECONDS);
    const conditions = recent.map(([type, { message }]) => ({
      type,
      severity: MISHAPS[type],
      subject: "media",
      message,
    }));
    if (problem !== undefined)
      conditions.push({ type: "media_engine_down", severity: "critical", subject: "rtpengine", message: problem });
    return conditions;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.pinger?.cancel();
    await Promise.all([this.embeddedEngine?.stop(), ...[...this.rtpengines.values()].map((engine) => engine.stop())]);
  }

  private checkRunning(): void {
    if (this.isStopped) throw new MediaError("unreachable", "the gateway has stopped");
  }

  private ping(): void {
    for (const [address, engine] of this.rtpengines) {
      if (address === this.current || engine.load > 0) continue;
      this.rtpengines.delete(address);
      void engine.stop();
    }
    if (this.current !== "")
      void this.rtpengine(this.current).then(
        (engine) => engine.ping(),
        () => undefined,
      );
  }
}
