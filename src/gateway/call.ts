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
  isRouting = false;
  private readonly steps: Step[] = [];
  /** From monotonic time to the wall time that the call began with. */
  private readonly clockOffset: number;
  private isRunning = false;
  private isSuspended = false;
  private timers: Set<Timer> | undefined;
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
    this.aborter ??= new AbortController();
    return this.aborter.signal;
  }

  emit(step: Step): void {
    if (this.isSuspended) return;
    this.steps.push(step);
    if (!this.isRunning) this.drain();
  }

  after(milliseconds: number, task: () => Eventually<void>): Timer {
    this.timers ??= new Set();
    const { timers } = this;
    const timer = this.core.clock.after(milliseconds, () => {
      timers.delete(timer);
      this.emit(task);
    });
    timers.add(timer);
    const cancel = () => {
      timers.delete(timer);
      timer.cancel();
    };
    return { cancel };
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
    for (;;) {
      const step = this.steps.shift() ?? this.finish();
      if (!step) break;
      const pending = this.guard(step);
      if (pending) {
        void pending.then(() => this.drain());
        return;
      }
    }
    this.isRunning = false;
  }

  private finish(): CallEvent | undefined {
    if (this.isFinished || this.legs.length > 0 || this.isRouting) return undefined;
    this.isFinished = true;
    this.core.calls.delete(this.id);
    for (const timer of this.timers ?? []) timer.cancel();
    this.aborter?.abort();
    return { type: "finished" };
  }

  /** Runs a task, or passes an event down the behaviours to the flow. Returns a promise if one of them has to wait. */
  private guard(step: Step, from = 0): Promise<void> | undefined {
    const last = this.core.behaviours.length;
    const first = typeof step === "function" ? last : from;
    for (let at = first; at <= last; at++) {
      const handling = this.handle(step, at);
      if (handling instanceof Promise) return this.resume(handling, step, at + 1);
      if (handling !== undefined && !goesOn(step, handling)) break;
    }
    return undefined;
  }

  /** The flow's place is after the last behaviour. A fault in one call ends that call, and nothing else. */
  private handle(step: Step, at: number): Handling {
    const { behaviours } = this.core;
    try {
      if (typeof step === "function") return step();
      if (at < behaviours.length) return behaviours[at]?.on(step, this);
      return this.flow?.on(step);
    } catch (error) {
      return this.fail(error);
    }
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
