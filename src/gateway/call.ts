/** Runs a call's events through its behaviours and its flow, one at a time. */
import { cause, type Cause } from "../routing/causes.js";
import { randomId } from "../sip/compose.js";
import type { Eventually } from "../util/async.js";
import type { Timer } from "../util/clock.js";
import { messageOf } from "../util/failure.js";
import type { JsonObject, MutableJson } from "../util/json.js";
import type { LogLevel } from "../util/log.js";
import type { ActiveConfiguration } from "./active-configuration.js";
import { DIRECT_MEDIA, Refusal } from "./media-path.js";
import type { Call, CallEvent, Core, Flow, Handling, Leg, MediaPath, Step, Wiretap } from "./model.js";
import type { Side } from "./naps/nap-state.js";

/** These free what a call holds, so they reach everyone. */
const isUnstoppable = (event: CallEvent) => event.type === "ended" || event.type === "finished";

const goesOn = (step: Step, result: Awaited<Handling>) =>
  typeof step !== "function" && (result !== "consume" || isUnstoppable(step));

export class SipCall implements Call {
  readonly legs: Leg[] = [];
  flow: Flow | undefined;
  media: MediaPath = DIRECT_MEDIA;
  wiretap: Wiretap | undefined;
  bridge: JsonObject = {};
  notes: MutableJson = {};
  variables: Map<string, string> | undefined;
  isFinished = false;
  private readonly steps: Step[] = [];
  /** From monotonic time to the wall time that the call began with. */
  private readonly clockOffset: number;
  private isRunning = false;
  private isSuspended = false;
  private timers: Timer[] | undefined;
  private aborter: AbortController | undefined;

  constructor(
    readonly core: Core,
    readonly configuration: ActiveConfiguration,
    readonly id = randomId(16),
  ) {
    this.clockOffset = core.clock.now() - core.clock.monotonic();
    core.calls.set(id, this);
  }

  /** @deprecated Use `configuration`. */
  get directory(): ActiveConfiguration {
    return this.configuration;
  }

  now(): number {
    return this.core.clock.monotonic() + this.clockOffset;
  }

  get signal(): AbortSignal {
    return (this.aborter ??= new AbortController()).signal;
  }

  emit(step: Step): void {
    if (this.isSuspended) return;
    this.steps.push(step);
    if (!this.isRunning) this.drain();
  }

  after(milliseconds: number, task: () => Eventually<void>): Timer {
    const timer = this.core.clock.after(milliseconds, () => this.emit(task));
    (this.timers ??= []).push(timer);
    return timer;
  }

  hangUp(why: Cause, by: Side = "system"): void {
    for (const leg of [...this.legs]) leg.terminate(why, by);
  }

  suspend(): void {
    this.isSuspended = true;
    this.core.calls.delete(this.id);
    for (const timer of this.timers ?? []) timer.cancel();
    for (const leg of this.legs) leg.session.timer?.stop();
  }

  log(level: LogLevel, message: string): void {
    this.core.context.log(level, message, { call_id: this.id });
  }

  private drain(): void {
    this.isRunning = true;
    for (let step; (step = this.steps.shift() ?? this.finish());) {
      const pending = this.guard(step);
      if (pending) return void pending.then(() => this.drain());
    }
    this.isRunning = false;
  }

  private finish(): CallEvent | undefined {
    if (this.isFinished || this.legs.length > 0) return undefined;
    this.isFinished = true;
    this.core.calls.delete(this.id);
    for (const timer of this.timers ?? []) timer.cancel();
    this.aborter?.abort();
    return { type: "finished" };
  }

  /** A fault in one call ends that call, and nothing else. */
  private guard(step: Step, from = 0): Promise<void> | undefined {
    const chain = this.core.behaviours;
    for (let at = typeof step === "function" ? chain.length : from; at <= chain.length; at++) {
      let handling: Handling;
      try {
        handling =
          typeof step === "function" ? step() : at < chain.length ? chain[at]?.on(step, this) : this.flow?.on(step);
      } catch (error) {
        handling = this.fail(error);
      }
      if (handling instanceof Promise) return this.resume(handling, step, at + 1);
      if (handling !== undefined && !goesOn(step, handling)) break;
    }
    return undefined;
  }

  private async resume(handling: Promise<Awaited<Handling>>, step: Step, from: number): Promise<void> {
    if (goesOn(step, await handling.catch((error: unknown) => this.fail(error)))) await this.guard(step, from);
  }

  /** The event goes on, since call records may depend on it. Legs that have ended ignore whatever is asked of them. */
  private fail(error: unknown): undefined {
    if (!(error instanceof Refusal))
      this.log("error", `The call failed: ${error instanceof Error ? error.stack : messageOf(error)}`);
    this.hangUp(error instanceof Refusal ? error.why : cause("signaling_error"));
    return undefined;
  }
}
