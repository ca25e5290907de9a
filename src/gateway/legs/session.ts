/** Requests within a leg's dialog, in both directions (RFC 3261 §12.2, §14, §15; RFC 3311). */
import { cause } from "../../routing/causes.js";
import { NOTHING, withHeaders, type Content } from "../../sip/compose.js";
import type { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { continueSession, decline, sdpOf, splitSdp } from "../../sip/sdp.js";
import type { ClientTransaction } from "../../sip/transaction/client.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { TRANSACTION_LIFETIME } from "../../sip/transaction/timers.js";
import type { Hop } from "../../sip/transport/transport.js";
import type { Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import { ALLOW, unsupportedBy } from "../capabilities.js";
import type { Exchange, Leg, Outcome, Session, SessionTimer } from "../model.js";
import { Credentials } from "../naps/credentials.js";
import { NORMAL, reasonIn } from "../reasons.js";
import { SipSessionTimer } from "./session-timer.js";

const RELAYED = ["INVITE", "UPDATE", "INFO", "REFER", "NOTIFY", "PRACK"];
const MOST_OPEN_REQUESTS = 32;
const refreshesSession = (method: string) => method === "INVITE" || method === "UPDATE";

export class SipSession implements Session {
  timer: SessionTimer | undefined;
  allowsUpdate = false;
  /** Whose INVITE, or UPDATE with an offer, is under way. */
  private negotiating: "ours" | "theirs" | undefined;
  private open: ServerTransaction[] | undefined;
  /** Our 2xx to an INVITE, until its ACK, and what waits for that. */
  private unacknowledged: { transaction: ServerTransaction; bye?: Content; next?: () => Eventually<void> } | undefined;
  /** Their 2xx with an offer, whose ACK waits for our answer. */
  private owed: { transaction: ClientTransaction; response: Message; dialog: Dialog } | undefined;

  constructor(private readonly leg: Leg) {}

  get isBusy(): boolean {
    return this.negotiating !== undefined || this.unacknowledged !== undefined || this.owed !== undefined;
  }

  get owesAck(): boolean {
    return this.owed !== undefined;
  }

  afterAck(task: () => Eventually<void>): boolean {
    if (!this.unacknowledged || this.unacknowledged.next || this.negotiating) return false;
    this.unacknowledged.next = task;
    return true;
  }

  outgoing(dialog: Dialog, content: Content): Content {
    const parts = splitSdp(content.body, content.type);
    if (!parts) return content;
    const sdp = (dialog.state.localSdp = continueSession(dialog.state.localSdp, parts.sdp));
    return sdp === parts.sdp ? content : { ...content, body: parts.before + sdp + parts.after };
  }

  awaitAck(transaction: ServerTransaction): void {
    this.unacknowledged = { transaction };
    transaction.onUnacknowledged = () => {
      // §13.3.1.4.
      this.leg.terminate(cause("timeout"), "system");
      this.settle();
    };
  }

  received2xx(transaction: ClientTransaction, response: Message, dialog: Dialog, hadOffer: boolean): void {
    this.owed = { transaction, response, dialog };
    if (hadOffer || sdpOf(response) === "") this.acknowledge(NOTHING);
    else if (this.leg.state === "ended") this.acknowledge();
  }

  acknowledge(answer?: Content): void {
    const { owed } = this;
    if (!owed) return;
    this.owed = undefined;
    const { transaction, response, dialog } = owed;
    const content = this.outgoing(dialog, answer ?? { body: decline(sdpOf(response)) });
    transaction.acknowledge(dialog.request("ACK", content, response.sequence), dialog.nextHop);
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
    const { leg } = this;
    const { core } = leg.call;
    const hasOffer = splitSdp(content.body, content.type) !== undefined;
    const negotiates = method === "INVITE" || (method === "UPDATE" && hasOffer);
    const earlierSdp = dialog.state.localSdp;
    let headers = method === "BYE" || method === "PRACK" || method === "INFO" ? "" : leg.contact;
    if (refreshesSession(method)) headers += this.timer?.requestHeaders() ?? "";
    if (negotiates) this.negotiating = "ours";
    const bare = dialog.request(method, withHeaders(this.outgoing(dialog, content), headers));
    const request = credentials
      ? { ...bare, content: withHeaders(bare.content, credentials.headers(method, bare.uri)) }
      : bare;
    let timeout: Timer | undefined;
    const final = (status: number, received: Message | undefined) => {
      timeout?.cancel();
      const response = received && leg.incoming(received);
      if (negotiates) this.negotiating = undefined;
      if (status >= 300 && hasOffer) dialog.state.localSdp = earlierSdp;
      const asked = status === 401 || status === 407 ? (credentials ?? new Credentials(leg.nap)) : undefined;
      if (response && (asked?.accepts(response) || this.timer?.raise(response)))
        return this.send(method, content, outcome, dialog, asked ?? credentials);
      if (response && status < 300 && refreshesSession(method)) this.refreshed(dialog, response);
      if (response && status < 300 && method === "INVITE") this.received2xx(transaction, response, dialog, hasOffer);
      outcome?.(response?.status ?? status, response);
      // §12.2.1.2: the dialog is gone.
      const isGone = !response || status === 408 || status === 481;
      if (isGone && refreshesSession(method) && leg.state === "answered" && dialog === leg.dialog)
        leg.terminate(cause(status === 481 ? 481 : "timeout"), "system");
    };
    // After a provisional response, no timer of the transaction would end it.
    const provisional = () =>
      void (method === "INVITE" && (timeout ??= core.clock.after(TRANSACTION_LIFETIME, () => transaction.cancel())));
    const transaction = core.endpoint.send(request, dialog.nextHop, { final, provisional }, { tap: leg });
    if (leg.state === "answered" && method !== "BYE") core.touch(leg.call);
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
    const hasOffer = sdpOf(request) !== "";
    const negotiates =
      method === "INVITE" || (method !== "INFO" && method !== "NOTIFY" && method !== "REFER" && hasOffer);
    const refusal = this.rejection(request, negotiates);
    if (refusal) return transaction.respond(...refusal);
    const exchange = this.exchangeFor(transaction, request, dialog, negotiates);
    if (!negotiates && (method === "UPDATE" || method === "PRACK")) exchange.respond(200);
    else leg.call.emit({ type: "request", leg, exchange });
  }

  private finishExchanges(): void {
    this.acknowledge();
    // §15.1.2.
    for (const transaction of this.open ?? []) transaction.respond(487);
  }

  private rejection(request: Message, negotiates: boolean): [number, Content] | undefined {
    // A re-INVITE shows that the 2xx before it arrived. Its ACK is then only needed if it brings the answer.
    const earlier = request.method === "INVITE" ? this.unacknowledged?.transaction.request : undefined;
    if (earlier && sdpOf(earlier) !== "") this.settle();
    // §14.2.
    if (negotiates && (this.negotiating === "ours" || this.owed)) return [491, NOTHING];
    const isEarly =
      negotiates &&
      (this.negotiating === "theirs" || (request.method === "INVITE" && (this.leg.state === "setup" || this.isBusy)));
    if (isEarly || (this.open?.length ?? 0) >= MOST_OPEN_REQUESTS)
      return [500, { headers: `Retry-After: ${Math.floor(Math.random() * 11)}\r\n` }];
    return refreshesSession(request.method) ? SipSessionTimer.rejection(request, this.leg.profile) : undefined;
  }

  private exchangeFor(transaction: ServerTransaction, request: Message, dialog: Dialog, negotiates: boolean): Exchange {
    const { leg } = this;
    const open = (this.open ??= []);
    open.push(transaction);
    if (negotiates) this.negotiating = "theirs";
    const respond = (status: number, content: Content = NOTHING) => {
      if (transaction.status !== 0) return;
      open.splice(open.indexOf(transaction), 1);
      if (negotiates) this.negotiating = undefined;
      if (status >= 300 || !(negotiates || refreshesSession(request.method)))
        return transaction.respond(status, withHeaders(content, status === 202 ? leg.contact : ""));
      dialog.refreshTarget(request);
      dialog.state.remoteSdp = sdpOf(request) || dialog.state.remoteSdp;
      const timing =
        leg.state === "answered" && refreshesSession(request.method) ? SipSessionTimer.agree(leg, request) : "";
      transaction.respond(status, withHeaders(this.outgoing(dialog, content), leg.contact + timing));
      if (request.method === "INVITE") this.awaitAck(transaction);
      if (leg.state === "answered") leg.call.core.touch(leg.call);
    };
    return { request, dialog, respond };
  }

  private refreshed(dialog: Dialog, response: Message): void {
    dialog.refreshTarget(response);
    dialog.state.remoteSdp = sdpOf(response) || dialog.state.remoteSdp;
    if (this.leg.state !== "answered") return;
    SipSessionTimer.follow(this.leg, response);
    this.leg.call.core.touch(this.leg.call);
  }

  private receiveAck(original: Message, source: Hop, dialog: Dialog): void {
    const { leg } = this;
    if (original.sequence !== this.unacknowledged?.transaction.request.sequence) return;
    leg.saw("in", original.text, source);
    const ack = leg.incoming(original);
    dialog.state.remoteSdp = sdpOf(ack) || dialog.state.remoteSdp;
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
