/** A call is legs, one flow that drives them, and behaviours that see each event before the flow does. */
import { cause, type Cause } from "../routing/causes.js";
import type { Decision } from "../routing/types.js";
import { randomId } from "../sip/compose.js";
import type { Dialog } from "../sip/dialog.js";
import type { Message } from "../sip/message.js";
import type { Hop } from "../sip/transport/transport.js";
import type { Eventually } from "../util/async.js";
import type { Timer } from "../util/clock.js";
import { messageOf } from "../util/failure.js";
import type { JsonObject, MutableJson } from "../util/json.js";
import type { LogLevel } from "../util/log.js";
import type { ActiveConfiguration } from "./active-configuration.js";
import type { Core } from "./core.js";
import type { Leg } from "./legs/leg.js";
import type { OutgoingLeg } from "./legs/outgoing.js";
import type { Exchange } from "./legs/session.js";
import { DIRECT_MEDIA, Refusal, type MediaPath } from "./media-path.js";
import type { Side } from "./naps/nap-state.js";

export type CallEvent =
  /** An INVITE has come in, or is going out. */
  | { readonly type: "started"; readonly leg: Leg }
  /** Routing has decided on the incoming leg's call. Changes to an attempt's `call` go out on its INVITE. */
  | { readonly type: "routed"; readonly leg: Leg; readonly decision: Decision }
  /** A response from 100 to 199. It has a dialog if it has a To tag. */
  | {
      readonly type: "progress";
      readonly leg: OutgoingLeg;
      readonly response: Message;
      readonly dialog: Dialog | undefined;
    }
  /** The 2xx came, on an outgoing leg, or was sent, on an incoming one. */
  | { readonly type: "answered"; readonly leg: Leg; readonly response?: Message }
  /** The ACK of a 2xx that we sent. */
  | { readonly type: "acknowledged"; readonly leg: Leg; readonly ack: Message }
  /** A request within a dialog, such as a re-INVITE, INFO or REFER. Whoever consumes it must respond. */
  | { readonly type: "request"; readonly leg: Leg; readonly exchange: Exchange }
  /** The answer to a session refresh of ours has changed the peer's SDP. */
  | { readonly type: "moved"; readonly leg: Leg; readonly response: Message }
  | { readonly type: "ended"; readonly leg: Leg }
  /** The call's answered legs are back after a restart. */
  | { readonly type: "restored" }
  /** The last event: every leg has ended. */
  | { readonly type: "finished" };

/** "consume" hides the event from the rest of the chain. A promise holds back this call's events until it settles. */
export type Handling = Eventually<"consume" | void>;

export interface Behaviour {
  readonly name: string;
  on(event: CallEvent, call: Call): Handling;
}

export interface Flow {
  on(event: CallEvent): Eventually<void>;
}

/** Sees every SIP message of a call. */
export type Wiretap = (leg: Leg, direction: "in" | "out", text: string, hop: Hop) => void;

type Step = CallEvent | (() => Eventually<void>);

/** These free what a call holds, so they reach everyone. */
const isUnstoppable = (event: CallEvent) => event.type === "ended" || event.type === "finished";

const goesOn = (step: Step, result: Awaited<Handling>) =>
  typeof step !== "function" && (result !== "consume" || isUnstoppable(step));

export class Call {
  /** Those that have not ended. */
  readonly legs: Leg[] = [];
  /** A behaviour may put in another flow, usually on "routed". */
  flow: Flow | undefined;
  media: MediaPath = DIRECT_MEDIA;
  wiretap: Wiretap | undefined;
  /** What routing asked for in `params.bridge`. */
  bridge: JsonObject = {};
  /** Behaviours' own data, each under its name. That of an answered call survives a restart. */
  notes: MutableJson = {};
  /** Those of header rules. */
  variables: Map<string, string> | undefined;
  isFinished = false;
  private readonly steps: Step[] = [];
  /** From monotonic time to the wall time that the call began with. */
  private readonly clockOffset: number;
  private isRunning = false;
  private isSuspended = false;
  private timers: Timer[] | undefined;
  private aborter: AbortController | undefined;

  /** `id` is 128 bits in hex, the session id of call records. */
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

  /** Milliseconds since 1970. Setting the clock during the call does not move it, so differences are true spans. */
  now(): number {
    return this.core.clock.monotonic() + this.clockOffset;
  }

  /** Aborted when the call is over. */
  get signal(): AbortSignal {
    return (this.aborter ??= new AbortController()).signal;
  }

  /** Events and tasks run one at a time, in order. */
  emit(step: Step): void {
    if (this.isSuspended) return;
    this.steps.push(step);
    if (!this.isRunning) this.drain();
  }

  /** Runs `task` in its turn after a while, unless the call is over by then. */
  after(milliseconds: number, task: () => Eventually<void>): Timer {
    const timer = this.core.clock.after(milliseconds, () => this.emit(task));
    (this.timers ??= []).push(timer);
    return timer;
  }

  hangUp(why: Cause, by: Side = "system"): void {
    for (const leg of [...this.legs]) leg.terminate(why, by);
  }

  /** Leaves the call to the next process, as the journal has it. Nothing more happens to it in this one. */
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
