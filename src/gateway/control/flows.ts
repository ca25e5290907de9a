/** The flows of controlled legs: a caller's, and one that is back after a restart. */
import { cause, type Cause } from "../../routing/causes.js";
import type { CallParams, Decision } from "../../routing/types.js";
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
  private controlled: ControlledLeg | undefined;
  private isAnswering = false;

  constructor(
    private readonly registry: Registry,
    readonly sip: IncomingLeg,
    private readonly application: string,
  ) {}

  get parameters(): CallParams {
    return this.sip.params;
  }

  on(event: CallEvent): Eventually<void> {
    if (event.type === "routed") return this.start(event.decision);
    if (event.type === "answered") return this.controlled?.reached("answered");
    return this.controlled && converse(this.controlled, event);
  }

  hangUp(why: Cause, by: Side): void {
    this.sip.terminate(why, by);
  }

  ring(): void {
    if (this.isAnswering || this.controlled?.state !== "setup") return;
    this.sip.progress(180);
    this.controlled.reached("ringing");
  }

  answer(): void {
    const { sip, controlled } = this;
    if (this.isAnswering || !controlled) return;
    this.isAnswering = true;
    sip.call.emit(async () => {
      if (sip.invite) sip.answer({ body: await controlled.audio.describe(sip, sip.invite) });
    });
  }

  private start({ attempts }: Decision): void {
    const { sip } = this;
    const { call } = sip;
    if (sip.state !== "setup") return;
    const route = attempts[0]?.route;
    if (route) {
      sip.route = route.name;
      sip.columns = route.custom_attributes;
      sip.profile = call.configuration.profiles.get(route.remapped_source_leg_profile) ?? sip.nap.profile;
    }
    sip.accept();
    this.controlled = new ControlledLeg(this.registry, call, this, { id: "", application: this.application });
    this.controlled.started();
    call.after(sip.profile.noAnswerTimeout, () => {
      if (sip.state === "setup") sip.terminate(cause("no_answer_from_user"), "system");
    });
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
