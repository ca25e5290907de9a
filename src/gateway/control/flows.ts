/** The flows of controlled legs: a caller's, and one that is back after a restart. */
import { cause, type Cause } from "../../routing/causes.js";
import type { Attempt, CallParams } from "../../routing/types.js";
import { sdpOf } from "../../sip/sdp.js";
import type { Eventually } from "../../util/async.js";
import type { CallEvent, Flow, IncomingLeg, Leg } from "../model.js";
import type { Side } from "../naps/nap-state.js";
import { ControlledLeg, type SavedLeg, type Signalling } from "./leg.js";
import type { Registry } from "./registry.js";

/** What a leg's peer may do at any time. The gateway is its other party, and answers it. */
export function converse(controlled: ControlledLeg, event: CallEvent): Eventually<void> {
  if (event.type === "request") return controlled.audio.request(event.leg, event.exchange);
  if (event.type === "acknowledged") return controlled.audio.acknowledged(event.leg, event.ack);
  if (event.type === "moved") return controlled.audio.accepted(event.leg, sdpOf(event.response));
  if (event.type === "ended" && event.leg.ending) return controlled.ended(event.leg.ending);
}

/** A call that a route has handed to an application. */
export class CallerFlow implements Flow, Signalling {
  private readonly controlled: ControlledLeg;
  private isAnswering = false;

  constructor(
    registry: Registry,
    readonly sip: IncomingLeg,
    { route, application = "", call: { called, calling } }: Attempt,
  ) {
    const { call } = sip;
    sip.route = route.name;
    sip.columns = route.custom_attributes;
    sip.profile = call.configuration.profiles.get(route.remapped_source_leg_profile) ?? sip.nap.profile;
    // An earlier route's SDP binds the dialog that it came in (RFC 3261 §13.2.1).
    if (sip.otherLegId !== 0 && sip.earlySdp) sip.fork();
    sip.otherLegId = 0;
    this.controlled = new ControlledLeg(registry, call, this, { id: "", application, numbers: { called, calling } });
    this.controlled.started();
    call.after(sip.profile.noAnswerTimeout, () => {
      if (sip.state === "setup" && call.flow === this) sip.terminate(cause("no_answer_from_user"), "system");
    });
  }

  get parameters(): CallParams {
    return this.sip.params;
  }

  on(event: CallEvent): Eventually<void> {
    if (!("leg" in event)) return;
    // The legs of earlier routes may still be ending.
    if (event.leg !== this.sip) return event.type === "request" ? event.exchange.respond(481) : undefined;
    return event.type === "answered" ? this.controlled.reached("answered") : converse(this.controlled, event);
  }

  hangUp(why: Cause, by: Side): void {
    this.sip.terminate(why, by);
  }

  ring(): void {
    if (this.isAnswering || this.controlled.state !== "setup") return;
    this.sip.progress(180);
    this.controlled.reached("ringing");
  }

  answer(): void {
    const { sip, controlled } = this;
    if (this.isAnswering) return;
    this.isAnswering = true;
    sip.call.emit(async () => {
      if (sip.invite) sip.answer({ body: await controlled.audio.describe(sip, sip.invite) });
    });
  }

  /** Takes the caller away from an application that has not acted on it. Resolves to whether it did. */
  async withdraw(): Promise<boolean> {
    const { sip, controlled } = this;
    if (sip.state !== "setup" || controlled.wasActedOn) return false;
    await controlled.ended({ cause: cause("timeout"), by: "system" });
    delete sip.call.notes.control;
    return sip.state === "setup";
  }
}

export class RestoredFlow implements Flow, Signalling {
  readonly controlled: ControlledLeg;

  constructor(
    registry: Registry,
    readonly sip: Leg,
    saved: SavedLeg,
  ) {
    this.controlled = new ControlledLeg(registry, sip.call, this, saved);
    this.controlled.resume(saved);
  }

  get parameters(): CallParams {
    return this.sip.params;
  }

  on(event: CallEvent): Eventually<void> {
    if (event.type === "restored")
      return this.sip.state === "answered" ? this.controlled.audio.resume(this.sip) : undefined;
    return converse(this.controlled, event);
  }

  hangUp(why: Cause, by: Side): void {
    this.sip.terminate(why, by);
  }
}
