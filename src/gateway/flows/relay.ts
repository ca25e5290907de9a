/** Passes a request within one leg's dialog on to the other's, and the response back. */
import { cause } from "../../routing/causes.js";
import { withHeaders, type Content } from "../../sip/compose.js";
import type { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import { line, parameter, withoutParameters } from "../../sip/syntax.js";
import { transportParameter } from "../../sip/transport/transport.js";
import { formatUri, parseAddress, uriOf } from "../../sip/uri.js";
import { splitHostPort } from "../../util/addresses.js";
import type { Eventually } from "../../util/async.js";
import { switchOf } from "../../util/json.js";
import { carry, unlessRefused } from "../media-path.js";
import type { Call, Exchange, Leg, Outcome } from "../model.js";
import { passedLines, relayedFailure } from "../parameters/crossing.js";
import { OWN_PARAMETERS } from "../parameters/words.js";
import { causeWith } from "../reasons.js";
import { hideCallId } from "./replaces.js";

export const forwardsUui = ({ bridge, configuration }: Call): boolean =>
  switchOf(bridge.uui_forward_enabled) ?? configuration.settings.forward_uui;

/** The User-to-User lines of a message (RFC 7433), if this call passes them on. */
export function uuiLines(message: Message | undefined, call: Call): string {
  return message && forwardsUui(call) ? message.copy("user-to-user") : "";
}

/** The headers of a message from `from` that go on to `to`. `always` names some that need no setting. */
export function crossingLines(message: Message | undefined, from: Leg, to: Leg, ...always: readonly string[]): string {
  return uuiLines(message, to.call) + passedLines(message, from, to, ...always);
}

/** An address of the other side, moved to our own host: the new call is to come through us, and nothing leaks. */
function rehosted(name: string, value: string | undefined, to: Leg): string {
  const uri = value === undefined ? undefined : uriOf(value);
  if (!uri) return "";
  const { listener } = to.hop;
  const scheme = uri.scheme === "sips" && listener.transport === "TLS" ? "sips" : "sip";
  const headers = hideCallId(uri.headers, to.call.core);
  const kind = uri.parameters.includes("user=phone") ? ";user=phone" : "";
  // Without a user, only the parameters say who is meant.
  const kept = uri.user === "" ? withoutParameters(uri.parameters, OWN_PARAMETERS) : kind;
  const parameters = kept + transportParameter(listener.transport, scheme);
  return line(
    name,
    `<${formatUri(uri.scheme === "tel" ? uri : { ...uri, scheme, ...splitHostPort(listener.sentBy), parameters, headers })}>`,
  );
}

/** Of a transfer's report, the status line is enough (RFC 3515 §2.4.5). Its headers would name the other side's hosts. */
function bodyOf(message: Message): Content {
  const type = message.get("content-type");
  const isReport = message.method === "NOTIFY" && /^message\/sipfrag\b/i.test(type ?? "");
  return { type, body: isReport ? message.body.replace(/\r?\n.*/s, "\r\n") : message.body };
}

const CONCERNS_ONE_LEG = new Map([
  [401, 403],
  [407, 403],
  [420, 488],
  [422, 488],
]);

/** A request on its way from one leg to the other. */
interface Relayed {
  readonly from: Leg;
  readonly exchange: Exchange;
  readonly to: Leg;
  /** That of `to`. */
  readonly dialog: Dialog;
  readonly method: string;
  readonly hasOffer: boolean;
  /** It has an offer, or asks for one. */
  readonly negotiates: boolean;
}

/** An offer that came in an UPDATE or a PRACK goes on in whichever request `to` can take. */
function methodFor({ method }: Message, to: Leg): string {
  if (method !== "PRACK" && method !== "UPDATE") return method;
  return to.state === "answered" && !to.session.allowsUpdate ? "INVITE" : "UPDATE";
}

/** Another fork has answered. */
const hasLost = (leg: Leg, dialog: Dialog) => (leg.dialog ?? dialog) !== dialog;

const hasFailed = (leg: Leg) => leg.state === "ended" && !leg.dialog;

const isBusy = ({ to, dialog }: Relayed) => to.session.isBusy || dialog.offerAnswer.state !== "stable";

function relayFailure({ from, exchange, to, hasOffer }: Relayed, status: number, response?: Message): Eventually<void> {
  const relayedStatus = status < 400 ? 488 : (CONCERNS_ONE_LEG.get(status) ?? status);
  const isAsItCame = response !== undefined && relayedStatus === response.status;
  const advice = ["retry-after", "allow"];
  exchange.respond(
    relayedStatus,
    isAsItCame ? relayedFailure(response, to, from, ...advice) : { headers: response?.copy(...advice) },
  );
  if (hasOffer) return from.call.media.withdraw?.(from, to);
}

function relayResponse(relayed: Relayed, status: number, response: Message | undefined): Eventually<void> {
  const { from, to, exchange } = relayed;
  // The media path now serves another dialog, and must not hear of this one.
  const isPast = hasLost(to, relayed.dialog) || hasLost(from, exchange.dialog) || [from, to].some(hasFailed);
  if (relayed.negotiates && isPast) return exchange.respond(487);
  if (!response || status >= 300) return relayFailure(relayed, status, response);
  const headers = passedLines(response, to, from, "refer-sub");
  if (!relayed.negotiates) return exchange.respond(status, { headers, ...bodyOf(response) });
  return unlessRefused(
    () => carry(response, relayed.hasOffer ? "answer" : "offer", to, from),
    (content) => exchange.respond(status, withHeaders(content, headers)),
    // One peer has accepted what the other cannot, so they no longer agree on a session.
    (why) => from.call.hangUp(why),
  );
}

export class Relay {
  /** A REFER's number in the dialog that we sent it in, and in the one that it came from. NOTIFYs name it (RFC 3515 §2.4.6). */
  private refer: { readonly sent: number; readonly received: number } | undefined;

  /** `dialog` is that of `to`, if it is still early. */
  request(from: Leg, exchange: Exchange, to: Leg, dialog: Dialog | undefined = to.dialog): Eventually<void> {
    const { request, respond } = exchange;
    if (!dialog || to.state === "ended" || hasLost(to, dialog) || hasLost(from, exchange.dialog)) return respond(481);
    const method = methodFor(request, to);
    const hasOffer = sdpOf(request) !== "" && /^(INVITE|UPDATE|PRACK)$/.test(request.method);
    const negotiates = hasOffer || method === "INVITE";
    const relayed = { from, exchange, to, dialog, method, hasOffer, negotiates };
    // Our ACK to the called party leaves before the caller's comes, and a PBX may offer again as soon as it has it.
    const again = () => (from.state === "ended" ? undefined : this.request(from, exchange, to, dialog));
    if (negotiates && to.session.afterAck(again)) return;
    // The other peer has an offer of its own under way. Ours tries again, as after any glare (RFC 3261 §14.1).
    if (negotiates && isBusy(relayed)) return respond(491);
    if (!hasOffer) return this.send(relayed, bodyOf(request));
    return unlessRefused(
      () => carry(request, "offer", from, to),
      (offer) => this.send(relayed, offer),
      (why) => respond(why.sip),
    );
  }

  /** An ACK has the answer if the 2xx had the offer, and then the other leg's ACK has been waiting for it. */
  acknowledgement(from: Leg, ack: Message, to: Leg): Eventually<void> {
    if (!to.session.owesAck) return;
    if (sdpOf(ack) === "")
      return from.call.hangUp(causeWith("incompatible_media", `"${from.nap.name}" did not answer the SDP offer`));
    return unlessRefused(
      () => carry(ack, "answer", from, to),
      (content) => to.session.acknowledge(content),
      (why) => from.call.hangUp(why),
    );
  }

  /** A caller that knows nothing of forks takes our placeholder for the offer, and ignores the one in the 2xx. */
  offerAgain(from: Leg, to: Leg): void {
    const { call, dialog, session } = from;
    const answered: Outcome = (status, response) =>
      call.emit(() =>
        response && status < 300 ? this.acknowledgement(from, response, to) : call.hangUp(cause("incompatible_media")),
      );
    session.send("INVITE", { body: dialog?.state.localSdp }, answered);
  }

  private send(relayed: Relayed, content: Content): Eventually<void> {
    const { to, dialog, method } = relayed;
    const { request } = relayed.exchange;
    if (relayed.exchange.isCancelled) return relayFailure(relayed, 487);
    // The other peer may have made an offer while the media engine worked on this one.
    if (relayed.negotiates && isBusy(relayed)) return relayFailure(relayed, 491);
    const headers = this.headersFor(request, to, dialog) + crossingLines(request, relayed.from, to);
    const outcome: Outcome = (status, response) => to.call.emit(() => relayResponse(relayed, status, response));
    to.session.send(method, withHeaders(content, headers), outcome, dialog);
    // The other peer decides, so that both agree on whether the offer stands (RFC 3261 §9.2).
    relayed.exchange.onCancel = () => to.session.cancelReinvite();
  }

  private headersFor(request: Message, to: Leg, dialog: Dialog): string {
    if (request.method === "REFER") {
      this.refer = { sent: dialog.state.localSequence + 1, received: request.sequence };
      return (
        rehosted("Refer-To", request.get("refer-to"), to) +
        rehosted("Referred-By", request.get("referred-by"), to) +
        request.copy("refer-sub")
      );
    }
    if (request.method !== "NOTIFY") return request.copy("info-package", "content-disposition");
    const event = parseAddress(request.get("event") ?? "");
    const isOurs = event.uri === "refer" && Number(parameter(event.parameters, "id")) === this.refer?.sent;
    return (
      (isOurs ? `Event: refer;id=${this.refer?.received}\r\n` : request.copy("event")) +
      request.copy("subscription-state")
    );
  }
}
