/** A REFER that is routed here (RFC 3515, RFC 5589): a new leg takes the place of the one that asked. */
import { cause } from "../../routing/causes.js";
import type { CallParams, Decision } from "../../routing/types.js";
import { NOTHING, phraseOf, randomId } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { withSdp } from "../../sip/sdp.js";
import { fromWire } from "../../sip/syntax.js";
import { formatUri, numberOf, type Uri } from "../../sip/uri.js";
import { andThen, type Eventually } from "../../util/async.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { ownAccount, setAccount } from "../legs/accounts.js";
import { glareDelay } from "../legs/session-timer.js";
import { bodyOf, carry, carrySdp, unlessRefused } from "../media-path.js";
import type { Call, CallEvent, Invitation, Leg, OutgoingLeg } from "../model.js";
import { customHeaders } from "../parameters/headers.js";
import { NORMAL } from "../reasons.js";
import { limitedAttempts } from "./destinations.js";
import { Dialer, type DialerOwner } from "./dialer.js";
import type { Failed } from "./failures.js";
import { reoffer } from "./reoffer.js";
import { replacesIn, replacesLine } from "./replaces.js";

const MOST_GLARES = 3;

/** The number of the peer on a leg. */
const peerNumber = ({ direction, params }: Leg) => (direction === "incoming" ? params.calling : params.called);

export class Transfer implements DialerOwner {
  readonly parameters: CallParams;
  readonly params: JsonObject;
  private readonly call: Call;
  private readonly dialer: Dialer;
  private isOver = false;

  /** `done` gets the leg that now talks to `remaining`, or nothing if the transfer failed. */
  constructor(
    readonly transferor: Leg,
    private readonly remaining: Leg,
    private readonly refer: Message,
    private readonly target: Uri,
    private readonly done: (leg: Leg | undefined) => void,
  ) {
    const { call } = transferor;
    this.call = call;
    this.dialer = new Dialer(call, this, call.core.configuration);
    const incoming = [remaining, transferor].find((leg) => leg.direction === "incoming") ?? remaining;
    this.parameters = {
      ...(remaining.direction === "incoming" ? remaining.params : {}),
      // Whoever asks for the call must be allowed to make it.
      nap: transferor.nap.name,
      called: numberOf(target),
      calling: peerNumber(remaining),
      request_uri: fromWire(formatUri({ ...target, headers: "" })),
      request_uri_user: numberOf(target),
      // A transfer takes no call out of TLS (RFC 5630 §5.3).
      sip_scheme: [target.scheme, transferor.params.sip_scheme, remaining.params.sip_scheme].includes("sips")
        ? "sips"
        : "sip",
      // These spoke of the number that was first called.
      ported_number: undefined,
      npdi: undefined,
      spid: undefined,
      network_identification: undefined,
      called_isub: undefined,
      ...(target.user === "" && { called_parameters: { uri_param: fromWire(target.parameters.slice(1)) } }),
      original_called_number: textOf(incoming.params.original_called_number) || incoming.params.called,
      original_called_number_presentation: incoming.params.original_called_number_presentation,
      redirecting_number: peerNumber(transferor),
      redirecting_number_reason: "deflection",
      redirecting_number_presentation:
        transferor.direction === "incoming" ? transferor.params.calling_presentation : "allowed",
      redirecting_number_forward_enabled: call.core.configuration.settings.forward_redirecting_number,
    };
    // RADIUS authorizes and accounts the new leg under an h323-conf-id of its own.
    call.notes.transfer_conference_id = randomId(16);
    call.notes.original_nap ??= transferor.nap.name;
    const transfer = {
      original_nap: call.notes.original_nap,
      redirecting_nap: transferor.nap.name,
      remaining_nap: remaining.nap.name,
      request_uri: fromWire(refer.uri),
      uui: refer.get("user-to-user"),
      sip_header: (transferor.profile.settings.forward_custom_headers && customHeaders(refer)) || undefined,
    };
    this.params = { transfer };
  }

  start(): void {
    const { call, parameters, params } = this;
    this.notify(100);
    void andThen(call.core.route(call, parameters, params), (decision) => call.emit(() => this.routed(decision)));
  }

  /** The INVITE has no offer, so that the new party's can go to the remaining one (RFC 3725 §4.1). */
  invitation(leg: OutgoingLeg): Invitation {
    leg.otherLegId = this.remaining.id;
    setAccount(leg, { ...ownAccount(leg), conference_id: this.call.notes.transfer_conference_id });
    return {
      content: { headers: replacesLine(replacesIn(this.target.headers), leg, this.call.core) },
      maxForwards: 70,
      original: this.remaining.params,
    };
  }

  failed({ cause: why }: Failed): void {
    if (this.isOver) return;
    this.stop();
    this.notify(why.sip);
    this.done(undefined);
  }

  stop(): void {
    this.isOver = true;
    this.dialer.stop(NORMAL);
  }

  owns(leg: Leg): boolean {
    return this.dialer.owns(leg);
  }

  on(event: CallEvent): Eventually<void> {
    if (event.type === "request") return event.exchange.respond(491);
    if (event.type === "ended" && event.leg.answeredAt !== 0) return this.failed({ cause: NORMAL });
    const result = this.dialer.on(event);
    return event.type === "answered" && event.response ? this.connect(event.leg, event.response, 0) : result;
  }

  private routed(decision: Decision): Eventually<void> {
    if (this.isOver) return;
    if (decision.reason !== "ok") return this.failed({ cause: cause(decision.reason) });
    // Its redirections are emergency calls if the transfer is one, whatever the first call was.
    this.parameters.emergency = decision.attempts[0]?.call.emergency;
    return this.dialer.start(limitedAttempts(decision, this.parameters.nap));
  }

  private connect(leg: Leg, offer: Message, glares: number): Eventually<void> {
    const { call, remaining } = this;
    const refused = () => this.failed({ cause: cause("incompatible_media") });
    const retry = () => {
      if (glares >= MOST_GLARES) return refused();
      call.after(glareDelay(remaining), () => this.connect(leg, offer, glares + 1));
    };
    // It may have come in a provisional response.
    const sdp = leg.dialog?.state.remoteSdp ?? "";
    if (this.isOver || sdp === "") return refused();
    if (remaining.session.isBusy) return retry();
    call.notes.is_transferred = true;
    const answered = (status: number, response: Message | undefined): Eventually<void> => {
      if (!response || status >= 300)
        return andThen(call.media.withdraw?.(leg, remaining), status === 491 ? retry : refused);
      return unlessRefused(
        () => carry(response, "answer", remaining, leg),
        (answer) => this.complete(leg, answer),
        (why) => call.hangUp(why),
      );
    };
    return unlessRefused(
      () => andThen(carrySdp(sdp, "offer", leg, remaining), (carried) => withSdp(bodyOf(offer), carried)),
      (content) =>
        remaining.session.send("INVITE", content, (status, response) => call.emit(() => answered(status, response))),
      refused,
    );
  }

  private complete(leg: Leg, answer = NOTHING): Eventually<void> {
    // The remaining party already sends its audio to a peer that has gone.
    if (this.isOver) return this.call.hangUp(NORMAL, "local");
    this.isOver = true;
    leg.session.acknowledge(answer);
    this.done(leg);
    const hangUp = () => this.transferor.terminate(NORMAL);
    if (!this.notify(200, hangUp)) hangUp();
    // The new party is asked to take digits under the number that the remaining one will use.
    if (this.remaining.dialog?.offerAnswer.layout.hasRenumbered) return reoffer(this.remaining, leg);
  }

  private notify(status: number, then?: () => void): boolean {
    if (this.transferor.state !== "answered") return false;
    const state = status < 200 ? "active;expires=300" : "terminated;reason=noresource";
    const headers = `Event: refer;id=${this.refer.sequence}\r\nSubscription-State: ${state}\r\n`;
    this.transferor.session.send(
      "NOTIFY",
      { headers, type: "message/sipfrag;version=2.0", body: `SIP/2.0 ${status} ${phraseOf(status)}\r\n` },
      then,
    );
    return true;
  }
}
