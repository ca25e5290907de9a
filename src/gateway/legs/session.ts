/** Requests within a leg's dialog, in both directions (RFC 3261 §12.2, §14, §15; RFC 3311). */
import { cause } from "../../routing/causes.js";
import { NOTHING, withHeaders, type Content, type OutgoingRequest } from "../../sip/compose.js";
import type { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { changeSdp, decline, sdpOf, splitSdp } from "../../sip/sdp.js";
import type { ClientTransaction } from "../../sip/transaction/client.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { TRANSACTION_LIFETIME } from "../../sip/transaction/timers.js";
import type { Hop } from "../../sip/transport/transport.js";
import type { Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import { ALLOW, supportedLine, unsupportedBy } from "../capabilities.js";
import type { Exchange, Leg, Outcome, Session, SessionTimer } from "../model.js";
import { Credentials } from "../naps/credentials.js";
import { causeWith, NORMAL, reasonIn } from "../reasons.js";
import { SipSessionTimer } from "./session-timer.js";

const RELAYED = ["INVITE", "UPDATE", "INFO", "REFER", "NOTIFY", "PRACK"];
const MOST_OPEN_REQUESTS = 32;
const refreshesSession = (method: string) => method === "INVITE" || method === "UPDATE";
const mayOffer = (method: string) => refreshesSession(method) || method === "PRACK";
const needsContact = (method: string) => method !== "BYE" && method !== "PRACK" && method !== "INFO";

/** A request of ours, with all that it takes to send it again. */
interface OwnRequest {
  readonly method: string;
  readonly content: Content;
  readonly dialog: Dialog;
  readonly hasOffer: boolean;
  /** It has an offer, or asks for one. */
  readonly negotiates: boolean;
  readonly outcome: Outcome | undefined;
  readonly credentials: Credentials | undefined;
}

export class SipSession implements Session {
  timer: SessionTimer | undefined;
  allowsUpdate = false;
  /** Our re-INVITE, until its final response. */
  private reinvite: ClientTransaction | undefined;
  private open: ServerTransaction[] | undefined;
  /** Our 2xx to an INVITE, until its ACK, and what waits for that. */
  private unacknowledged: { transaction: ServerTransaction; bye?: Content; next?: () => Eventually<void> } | undefined;
  /** Their 2xx with an offer, whose ACK waits for our answer. */
  private owed: { transaction: ClientTransaction; response: Message; dialog: Dialog } | undefined;

  constructor(private readonly leg: Leg) {}

  get isBusy(): boolean {
    return (
      this.leg.dialog?.offerAnswer.requester !== undefined ||
      this.unacknowledged !== undefined ||
      this.owed !== undefined
    );
  }

  get owesAck(): boolean {
    return this.owed !== undefined;
  }

  afterAck(task: () => Eventually<void>): boolean {
    if (!this.unacknowledged || this.unacknowledged.next || this.leg.dialog?.offerAnswer.requester) return false;
    this.unacknowledged.next = task;
    return true;
  }

  outgoing(dialog: Dialog, content: Content): Content {
    return changeSdp(content, (sdp) => dialog.offerAnswer.describe(sdp));
  }

  awaitAck(transaction: ServerTransaction): void {
    this.unacknowledged = { transaction };
    transaction.onUnacknowledged = () => {
      // §13.3.1.4.
      this.leg.terminate(causeWith("timeout", `"${this.leg.nap.name}" sent no ACK for our 200 OK`), "system");
      this.settle();
    };
  }

  received2xx(transaction: ClientTransaction, response: Message, dialog: Dialog, hadOffer: boolean): void {
    this.owed = { transaction, response, dialog };
    if (hadOffer || dialog.offerAnswer.state !== "owingLateAnswer") this.acknowledge(NOTHING);
    else if (this.leg.state === "ended") this.acknowledge();
  }

  acknowledge(answer?: Content): void {
    const { owed } = this;
    if (!owed) return;
    this.owed = undefined;
    const { transaction, response, dialog } = owed;
    const given = answer ?? { body: decline(dialog.state.remoteSdp) };
    const content = changeSdp(given, (sdp) => dialog.offerAnswer.sendAcknowledgement(sdp));
    transaction.acknowledge(dialog.request("ACK", content, response.sequence), dialog.nextHop);
  }

  cancelReinvite(): void {
    this.reinvite?.cancel();
  }

  hangUp(content: Content): void {
    this.finishExchanges();
    // §15: no BYE before the ACK has come or failed to.
    if (this.unacknowledged) this.unacknowledged.bye = content;
    else this.send("BYE", content);
  }

  close(): void {
    this.timer?.stop();
    this.finishExchanges();
    if (!this.unacknowledged?.bye) this.settle();
  }

  send(method: string, content: Content, outcome?: Outcome, dialog = this.leg.dialog, credentials?: Credentials): void {
    if (!dialog) return outcome?.(481, undefined);
    const hasOffer = splitSdp(content.body, content.type) !== undefined;
    const negotiates = method === "INVITE" || (method === "UPDATE" && hasOffer);
    this.transmit({ method, content, dialog, hasOffer, negotiates, outcome, credentials });
  }

  receive(original: Message, source: Hop, dialog: Dialog): void {
    const { leg } = this;
    if (original.method === "ACK") return this.receiveAck(original, source, dialog);
    const transaction = leg.call.core.endpoint.accept(original, source, leg, dialog.isBehindNat);
    const request = leg.incoming(original);
    const { method } = request;
    if (request.sequence <= dialog.state.remoteSequence) return transaction.respond(500);
    dialog.state.remoteSequence = request.sequence;
    if (method === "BYE") return this.receiveBye(transaction, request);
    if (leg.state === "ended") return transaction.respond(481);
    if (dialog.follow(source)) leg.call.core.touch(leg.call);
    const unsupported = unsupportedBy(request, leg.profile);
    if (unsupported) return transaction.respond(420, unsupported);
    if (!RELAYED.includes(method)) return transaction.respond(method === "OPTIONS" ? 200 : 405, { headers: ALLOW });
    if (method === "PRACK" && !leg.acknowledgeProvisional?.(transaction)) return transaction.respond(481);
    const bringsAnswer = method === "PRACK" && dialog.offerAnswer.state === "awaitingLateAnswer";
    if (bringsAnswer) dialog.offerAnswer.receiveAcknowledgement(sdpOf(request));
    const negotiates = method === "INVITE" || (mayOffer(method) && !bringsAnswer && sdpOf(request) !== "");
    const refusal = this.rejection(request, dialog, negotiates);
    if (refusal) return transaction.respond(...refusal);
    const exchange = this.exchangeFor(transaction, request, dialog, negotiates);
    if (!negotiates && (method === "UPDATE" || method === "PRACK")) exchange.respond(200);
    else leg.call.emit({ type: "request", leg, exchange });
  }

  private transmit(own: OwnRequest): void {
    const { leg } = this;
    const { core } = leg.call;
    let timeout: Timer | undefined;
    const provisional = () => {
      // After a provisional response, no timer of the transaction would end it.
      if (own.method === "INVITE") timeout ??= core.clock.after(TRANSACTION_LIFETIME, () => transaction.cancel());
    };
    const final = (status: number, response: Message | undefined) => {
      timeout?.cancel();
      if (this.reinvite === transaction) this.reinvite = undefined;
      this.conclude(own, transaction, status, response && leg.incoming(response));
    };
    const transaction = core.endpoint.send(this.compose(own), own.dialog.nextHop, { final, provisional }, { tap: leg });
    if (own.method === "INVITE") this.reinvite = transaction;
    if (leg.state === "answered" && own.method !== "BYE") core.touch(leg.call);
  }

  private compose({ method, content, dialog, negotiates, credentials }: OwnRequest): OutgoingRequest {
    // Every request lists `timer` (RFC 4028 §7.1).
    let headers = (needsContact(method) ? this.leg.contact : "") + supportedLine(false);
    if (refreshesSession(method)) headers += this.timer?.requestHeaders() ?? "";
    const described = negotiates ? changeSdp(content, (sdp) => dialog.offerAnswer.sendRequest(sdp)) : content;
    const request = dialog.request(method, withHeaders(described, headers));
    if (!credentials) return request;
    return { ...request, content: withHeaders(request.content, credentials.headers(method, request.uri)) };
  }

  private conclude(
    own: OwnRequest,
    transaction: ClientTransaction,
    status: number,
    response: Message | undefined,
  ): void {
    const { method, dialog } = own;
    if (!response || status >= 300) return this.failed(own, status, response);
    if (own.negotiates) dialog.offerAnswer.receiveResponse(sdpOf(response));
    if (refreshesSession(method)) this.refreshed(dialog, response);
    if (method === "INVITE") this.received2xx(transaction, response, dialog, own.hasOffer);
    own.outcome?.(response.status, response);
  }

  private failed(own: OwnRequest, status: number, response: Message | undefined): void {
    const { leg } = this;
    if (own.negotiates) own.dialog.offerAnswer.refuse();
    // The journal has the offer as our SDP.
    if (own.hasOffer && leg.state === "answered") leg.call.core.touch(leg.call);
    const isChallenge = status === 401 || status === 407;
    const credentials = own.credentials ?? (isChallenge ? new Credentials(leg.nap) : undefined);
    if (response && credentials?.accepts(response)) return this.transmit({ ...own, credentials });
    if (response && refreshesSession(own.method) && SipSessionTimer.retries(leg, response)) return this.transmit(own);
    own.outcome?.(response?.status ?? status, response);
    // §12.2.1.2: the dialog is gone.
    const isGone = !response || status === 408 || status === 481;
    if (isGone && refreshesSession(own.method) && leg.state === "answered" && own.dialog === leg.dialog) {
      const detail = `our ${own.method} to "${leg.nap.name}" got ${response ? status : "no response"}`;
      leg.terminate(causeWith(status === 481 ? 481 : "timeout", detail), "system");
    }
  }

  private finishExchanges(): void {
    this.acknowledge();
    // §15.1.2.
    for (const transaction of this.open ?? []) transaction.respond(487);
  }

  private rejection(request: Message, dialog: Dialog, negotiates: boolean): [number, Content] | undefined {
    // A re-INVITE shows that the 2xx before it arrived. Its ACK is then only needed if it brings the answer.
    const earlier = request.method === "INVITE" ? this.unacknowledged?.transaction.request : undefined;
    if (earlier && sdpOf(earlier) !== "") this.settle();
    // §14.2, RFC 3311 §5.2.
    const { state, requester } = dialog.offerAnswer;
    const isInvite = request.method === "INVITE";
    const awaitsAnswer = state === "awaitingFirstAnswer" || (state === "awaitingLateAnswer" && !isInvite);
    if (negotiates && (requester === "us" || this.owed || awaitsAnswer)) return [491, NOTHING];
    const isEarly = negotiates && (state !== "stable" || (isInvite && (this.leg.state === "setup" || this.isBusy)));
    if (isEarly || (this.open?.length ?? 0) >= MOST_OPEN_REQUESTS)
      return [500, { headers: `Retry-After: ${Math.floor(Math.random() * 11)}\r\n` }];
    return refreshesSession(request.method) ? SipSessionTimer.rejection(request, this.leg.profile) : undefined;
  }

  private exchangeFor(transaction: ServerTransaction, request: Message, dialog: Dialog, negotiates: boolean): Exchange {
    const { leg } = this;
    this.open ??= [];
    const { open } = this;
    open.push(transaction);
    const { offerAnswer } = dialog;
    if (negotiates) offerAnswer.receiveRequest(sdpOf(request));
    const respond = (status: number, content: Content = NOTHING) => {
      if (transaction.status !== 0) return;
      open.splice(open.indexOf(transaction), 1);
      if (negotiates && status >= 300) offerAnswer.refuse();
      if (status >= 300 || !(negotiates || refreshesSession(request.method)))
        return transaction.respond(status, withHeaders(content, status === 202 ? leg.contact : ""));
      const described = negotiates ? changeSdp(content, (sdp) => offerAnswer.sendResponse(sdp)) : content;
      // A PRACK is no target refresh, and its 2xx has no Contact (RFC 3262 §4).
      if (request.method === "PRACK") return transaction.respond(status, described);
      dialog.refreshTarget(request);
      const timing =
        leg.state === "answered" && refreshesSession(request.method) ? SipSessionTimer.agree(leg, request) : "";
      transaction.respond(status, withHeaders(described, leg.contact + timing));
      if (request.method === "INVITE") this.awaitAck(transaction);
      if (leg.state === "answered") leg.call.core.touch(leg.call);
    };
    const exchange: Exchange = { request, dialog, respond };
    transaction.onCancel = () => {
      exchange.isCancelled = true;
      exchange.onCancel?.();
    };
    return exchange;
  }

  private refreshed(dialog: Dialog, response: Message): void {
    dialog.refreshTarget(response);
    if (this.leg.state !== "answered") return;
    SipSessionTimer.follow(this.leg, response);
    this.leg.call.core.touch(this.leg.call);
  }

  private receiveAck(original: Message, source: Hop, dialog: Dialog): void {
    const { leg } = this;
    if (original.sequence !== this.unacknowledged?.transaction.request.sequence) return;
    leg.saw("in", original.text, source);
    const ack = leg.incoming(original);
    dialog.offerAnswer.receiveAcknowledgement(sdpOf(ack));
    this.settle();
    if (leg.state === "answered") leg.call.emit({ type: "acknowledged", leg, ack });
  }

  private receiveBye(transaction: ServerTransaction, bye: Message): void {
    const { leg } = this;
    transaction.respond(200);
    if (this.unacknowledged) this.unacknowledged.bye = undefined;
    if (leg.state === "setup") leg.terminate(cause(487), "remote");
    else leg.end({ cause: reasonIn(bye) ?? NORMAL, by: "remote", message: bye });
    this.settle();
  }

  /** Our 2xx needs no more repeating. */
  private settle(): void {
    const waiting = this.unacknowledged;
    this.unacknowledged = undefined;
    waiting?.transaction.acknowledge();
    if (waiting?.bye) this.send("BYE", waiting.bye);
    if (this.leg.state === "ended") this.leg.unregister();
    if (waiting?.next) this.leg.call.emit(waiting.next);
  }
}
