/** The usual flow: route the incoming leg, dial out, and join the two. */
import { cause, type Cause } from "../../routing/causes.js";
import { isEmergency } from "../../routing/emergency.js";
import type { Attempt, CallParams, Decision } from "../../routing/types.js";
import { withHeaders, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import { line, toWire } from "../../sip/syntax.js";
import { andThen, type Eventually } from "../../util/async.js";
import { objectOf, textOf } from "../../util/json.js";
import { afterTone, carry, unlessRefused } from "../media-path.js";
import type { Call, CallEvent, Flow, IncomingLeg, Invitation, Leg, OutgoingLeg } from "../model.js";
import { contactLines, contactsToSend, readContacts, terminationLines } from "../parameters/contacts.js";
import { relayedFailure } from "../parameters/crossing.js";
import { NORMAL, reasonIn, reasonLine } from "../reasons.js";
import { Conversation } from "./conversation.js";
import { Dialer, type DialerOwner } from "./dialer.js";
import { EarlyDialogs } from "./early-dialogs.js";
import { EarlyMedia, type Progress } from "./early-media.js";
import type { Failed } from "./failures.js";
import { maxBreadthOf } from "./fork.js";
import { crossingLines, forwardsUui, uuiLines } from "./relay.js";
import { replacesLine } from "./replaces.js";

const MOST_FORWARDS = 70;

export class Bridge implements Flow, DialerOwner {
  private readonly call: Call;
  private readonly dialer: Dialer;
  private readonly early: EarlyDialogs;
  private earlyMedia: EarlyMedia | undefined;

  constructor(
    private readonly incoming: IncomingLeg,
    private readonly invite: Message,
  ) {
    this.call = incoming.call;
    this.dialer = new Dialer(this.call, this);
    this.early = new EarlyDialogs(incoming, invite, (leg) => this.dialer.owns(leg));
  }

  get parameters(): CallParams {
    return this.incoming.params;
  }

  get caller(): IncomingLeg {
    return this.incoming;
  }

  get maxBreadth(): number {
    return maxBreadthOf(this.invite);
  }

  on(event: CallEvent): Eventually<void> {
    if (!("leg" in event)) return;
    const { leg } = event;
    if (event.type === "request") return this.early.request(leg, event.exchange);
    if (leg === this.incoming) return this.onIncoming(event);
    const successor = event.type === "ended" ? this.earlyMedia?.release(leg) : undefined;
    if (!this.dialer.owns(leg)) return;
    if (event.type === "ended" && leg.answeredAt !== 0) return this.incoming.terminate(leg.ending?.cause ?? NORMAL);
    const dialling = this.dialer.on(event);
    if (successor) return andThen(dialling, () => this.progress(successor));
    if (event.type === "progress" && event.response.status > 100) return this.progress(event);
    return event.type === "answered" && event.response ? this.answer(leg, event.response) : dialling;
  }

  /** The caller's leg takes the route of the leg that stands for the call, and in the end the winner's. */
  selected(leg: OutgoingLeg, { route }: Attempt): void {
    const { incoming, call } = this;
    incoming.profile = call.configuration.profiles.get(route.remapped_source_leg_profile) ?? incoming.nap.profile;
    incoming.route = leg.route;
    incoming.columns = leg.columns;
    incoming.otherLegId = leg.id;
  }

  invitation(leg: OutgoingLeg): Eventually<Invitation> {
    const { incoming, invite, call } = this;
    leg.otherLegId = incoming.id;
    const uui = textOf(call.bridge.uui);
    const headers =
      (uui !== "" && forwardsUui(call) ? line("User-to-User", toWire(uui)) : "") +
      replacesLine(invite.get("replaces"), leg, call.core) +
      (this.isRegistrar(leg) ? invite.copy("authorization", "proxy-authorization") : "");
    const maxForwards = Math.min(MOST_FORWARDS, Number(invite.get("max-forwards") ?? MOST_FORWARDS)) - 1;
    return andThen(carry(invite, "offer", incoming, leg), (offer) => ({
      content: withHeaders(offer, headers),
      maxForwards,
      original: incoming.params,
      invite,
    }));
  }

  /** A phone answers the challenges of its own registrar. */
  isFinal({ status }: Message, leg: Leg | undefined): boolean {
    return (status === 401 || status === 407) && this.isRegistrar(leg);
  }

  failed({ cause: why, response }: Failed): Eventually<void> {
    const { incoming, call } = this;
    if (response && this.isFinal(response, this.dialer.leg)) {
      return incoming.terminate(cause(response.status), "local", {
        headers: response.copy("www-authenticate", "proxy-authenticate"),
      });
    }
    // The caller gets the numbers of a redirection, and not the other side's hosts.
    const contacts =
      response && why.sip < 400 ? readContacts(response).map((contact) => ({ ...contact, sip_uri: "" })) : [];
    const headers = contactLines(contacts, incoming) + uuiLines(response, call);
    const content = withHeaders(this.explanation(why, response), headers);
    const end = () => incoming.terminate(why, "local", content);
    return why.sip < 400 ? end() : afterTone(incoming, end);
  }

  /** A failure that keeps its status keeps its words. Of any other, only the Q.850 cause still holds. */
  private explanation(why: Cause, response: Message | undefined): Content {
    const { leg } = this.dialer;
    const reason = reasonIn(response);
    if (!leg || response?.status !== why.sip) return { headers: reason && reasonLine(reason) };
    const { phrase, headers = "" } = relayedFailure(response, leg, this.incoming);
    const hasQ850 = response.all("reason").some((value) => /^Q\.850\b/i.test(value));
    return { phrase, headers: hasQ850 ? headers : headers + reasonLine(why) };
  }

  /** Anyone else could use the phone's credentials to call in its name, or to guess its password. */
  private isRegistrar(leg: Leg | undefined): boolean {
    return leg !== undefined && this.incoming.domain?.isRegistrar(leg.nap.name) === true;
  }

  private onIncoming(event: CallEvent): Eventually<void> {
    const { call, incoming } = this;
    const outgoing = this.dialer.leg;
    if (event.type === "routed") return this.routed(event.decision);
    if (event.type === "started" && incoming.state === "setup") {
      const uui = this.invite.get("user-to-user");
      const params =
        uui === undefined ? {} : { bridge: { uui, uui_forward_enabled: call.configuration.settings.forward_uui } };
      // Not awaited: the caller can cancel during a look-up.
      void andThen(call.core.route(call, incoming.params, params), (decision) => {
        if (incoming.state !== "setup") return;
        call.bridge = objectOf(decision.params.bridge);
        call.emit({ type: "routed", leg: incoming, decision });
      });
    } else if (event.type === "answered" && outgoing?.answeredAt) {
      call.flow = new Conversation(incoming, outgoing, incoming.hasPlaceholderOffer);
      return this.early.catchUp(outgoing);
    } else if (event.type === "ended") {
      const { cause: why = NORMAL, message } = incoming.ending ?? {};
      this.dialer.stop(why, (leg) => ({ headers: crossingLines(message, incoming, leg) }));
    }
  }

  private routed({ reason, attempts, params }: Decision): Eventually<void> {
    const { incoming } = this;
    if (incoming.state !== "setup") return;
    if (reason === "ok") {
      // Routing has the last word, since it knows the number that is really called.
      const [first] = attempts;
      if (first?.call.emergency !== undefined) incoming.params.emergency = isEmergency(first.call);
      incoming.accept();
      return this.dialer.start(attempts);
    }
    const terminate = objectOf(params.terminate);
    const why = cause(reason);
    const isRedirection = contactsToSend(terminate).length > 0 && why.name === "redirection";
    incoming.terminate(isRedirection ? cause(302) : why, "local", {
      headers: terminationLines(terminate, incoming),
    });
  }

  /** Without an offer in the INVITE, no branch has early media. */
  private isHeard(progress: Progress): boolean {
    if (!this.dialer.isForking || sdpOf(this.invite) === "") return true;
    this.earlyMedia ??= new EarlyMedia();
    return this.earlyMedia.admits(progress);
  }

  private progress(progress: Progress): Eventually<void> {
    const { leg, response, dialog } = progress;
    if (this.incoming.state !== "setup" || !this.dialer.owns(leg)) return;
    // A branch that is not heard may still send an UPDATE.
    if (!this.isHeard(progress)) return this.early.open(leg, dialog);
    const send = (content: Content) => {
      const headers = crossingLines(response, leg, this.incoming, "p-early-media");
      this.incoming.progress(response.status, withHeaders(content, headers), this.early.callerFor(leg, dialog));
    };
    const { media } = this.call;
    if (media.ring && response.status === 180 && sdpOf(response) === "")
      return andThen(media.ring(leg, this.incoming), (isTold) => (isTold ? this.early.deselect() : send({})));
    return unlessRefused(
      () => this.early.carry(leg, response, dialog),
      send,
      (why) => leg.terminate(why, "system"),
    );
  }

  private answer(leg: Leg, response: Message): Eventually<void> {
    const { incoming } = this;
    if (incoming.state === "ended") return leg.terminate(NORMAL);
    return unlessRefused(
      () => this.early.carry(leg, response, leg.dialog),
      (content) =>
        incoming.answer(
          withHeaders(content, crossingLines(response, leg, incoming)),
          this.early.callerFor(leg, leg.dialog),
        ),
      (why) => this.call.hangUp(why),
    );
  }
}
