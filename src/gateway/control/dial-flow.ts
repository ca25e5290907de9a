/** The flow of a leg that an application dials. */
import { BLANK_ROUTE } from "../../../schemas/route.js";
import type { Dial } from "../../live/types.js";
import { cause, type Cause } from "../../routing/causes.js";
import { CallRates } from "../../routing/rates.js";
import type { Attempt, CallParams, Decision } from "../../routing/types.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import { andThen, type Eventually } from "../../util/async.js";
import { milliseconds } from "../../util/duration.js";
import { SipCall } from "../call.js";
import { limitedAttempts } from "../flows/destinations.js";
import { Dialer, type DialerOwner } from "../flows/dialer.js";
import type { Failed } from "../flows/failures.js";
import { unlessRefused } from "../media-path.js";
import type { Call, CallEvent, Ending, Flow, Invitation, Leg, OutgoingLeg } from "../model.js";
import type { Side } from "../naps/nap-state.js";
import { NORMAL } from "../reasons.js";
import { converse } from "./flows.js";
import { ControlledLeg, type Signalling } from "./leg.js";
import type { Registry } from "./registry.js";

const MAX_FORWARDS = 70;

export class DialFlow implements Flow, DialerOwner, Signalling {
  readonly controlled: ControlledLeg;
  readonly parameters: CallParams;
  private readonly call: Call;
  private readonly dialer: Dialer;
  /** Set once it is known that the leg is over, whether or not an attempt is under way. */
  private ending: Ending | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly input: Dial,
  ) {
    const { core } = registry;
    this.parameters = { nap: input.nap || input.incoming_nap, called: input.called, calling: input.calling };
    this.call = new SipCall(core, core.configuration);
    this.call.flow = this;
    this.dialer = new Dialer(this.call, this);
    this.controlled = new ControlledLeg(registry, this.call, this, input);
    this.controlled.started();
    this.call.after(milliseconds(input.timeout), () => {
      if (!this.sip?.answeredAt) this.controlled.end(cause("no_answer_from_user"), "system");
    });
    this.start();
  }

  get sip(): Leg | undefined {
    return this.dialer.leg;
  }

  hangUp(why: Cause, by: Side): void {
    this.ending ??= { cause: why, by };
    this.call.hangUp(why, by);
    this.dialer.stop(why);
    // A call that is still being routed has no leg whose end would finish it.
    this.call.emit(() => undefined);
  }

  async invitation(leg: OutgoingLeg): Promise<Invitation> {
    return { content: { body: await this.controlled.audio.offer(leg) }, maxForwards: MAX_FORWARDS };
  }

  failed({ cause: why, response }: Failed): void {
    this.ending ??= { cause: why, by: response ? "remote" : "system" };
  }

  on(event: CallEvent): Eventually<void> {
    if (event.type === "finished") return this.finish();
    if (!("leg" in event)) return;
    const { leg } = event;
    if (!this.dialer.owns(leg)) return event.type === "request" ? event.exchange.respond(481) : undefined;
    if (event.type === "ended" && leg.answeredAt === 0) return this.dialer.on(event);
    if (event.type === "progress") return andThen(this.dialer.on(event), () => this.progress(leg, event.response));
    if (event.type === "answered") return andThen(this.dialer.on(event), () => this.answered(leg, event.response));
    return converse(this.controlled, event);
  }

  private start(): void {
    const { call, parameters } = this;
    const { nap } = this.input;
    if (nap === "") return void andThen(call.core.route(call, parameters, {}), (decision) => this.routed(decision));
    const cost = new CallRates(this.registry.rating, parameters, call.now()).cost(nap);
    const direct: Attempt = { route: { ...BLANK_ROUTE, remapped_nap: nap }, call: { ...parameters }, tier: 0, cost };
    this.dialer.startCall([direct]);
  }

  private routed(decision: Decision): void {
    if (this.ending || this.registry.isStopped) return;
    if (decision.reason !== "ok") return this.hangUp(cause(decision.reason), "system");
    this.dialer.startCall(limitedAttempts(decision, this.parameters.nap));
  }

  /** Early media that cannot be used is no reason to give up before the answer. */
  private progress(leg: Leg, response: Message): Eventually<void> {
    const sdp = sdpOf(response);
    if (response.status === 180 || sdp !== "") this.controlled.reached("ringing");
    if (sdp === "" || leg !== this.sip || leg.state === "ended") return;
    const nothing = () => undefined;
    return unlessRefused(() => this.controlled.audio.accepted(leg, sdp), nothing, nothing);
  }

  private async answered(leg: Leg, response: Message | undefined): Promise<void> {
    if (leg.state !== "ended")
      await this.controlled.audio.accepted(leg, (response && sdpOf(response)) || (leg.dialog?.state.remoteSdp ?? ""));
    this.controlled.reached("answered");
  }

  private finish(): Promise<void> {
    this.dialer.stop(NORMAL);
    return this.controlled.ended(this.ending ?? this.sip?.ending ?? { cause: cause("signaling_error"), by: "system" });
  }
}
