/** Client transactions (RFC 3261 §17.1, as amended by RFC 6026). */
import type { Timer } from "../../util/clock.js";
import { composeRequest, newBranch, NOTHING, withHeaders, type Content, type OutgoingRequest } from "../compose.js";
import { parseMessage, type Message } from "../message.js";
import { parameter } from "../syntax.js";
import type { Hop } from "../transport/transport.js";
import { parseAddress } from "../uri.js";
import type { Ack } from "./ack-cache.js";
import { noteStreamFailure, overStream, STREAM_TIMEOUT, streamHopFor } from "./large-requests.js";
import type { Tap, TransactionLayer } from "./layer.js";
import { Retransmission, T2, TRANSACTION_LIFETIME } from "./timers.js";

export interface ResponseHandler {
  provisional?(response: Message): void;
  /** Called once. Without a response, the status is 408 for silence and 503 for a transport failure (§8.1.3.1). */
  final(status: number, response: Message | undefined): void;
}

export const UNHEEDED: ResponseHandler = { final: () => undefined };

/** The ACK of a 2xx has the same credentials as its INVITE (§13.2.2.4). */
function withCredentials(ack: OutgoingRequest, { content }: OutgoingRequest): OutgoingRequest {
  const lines = content.headers?.match(/^(?:proxy-)?authorization:.*\r\n/gim);
  return lines ? { ...ack, content: withHeaders(ack.content, lines.join("")) } : ack;
}

export interface Sending {
  readonly tap?: Tap;
  /** How long to wait for a response, if not 64*T1. */
  readonly timeout?: number;
  /** A 2xx that nobody wants is then hung up at the INVITE's hop, whatever its Contact. */
  readonly isBehindNat?: boolean;
}

export class ClientTransaction {
  private readonly request: OutgoingRequest;
  private timer: Retransmission;
  /** Runs while a large request has had no response over TCP. */
  private streamTimer: Timer | undefined;
  private hasProvisional = false;
  private isFinished = false;
  /** The handler has been told of a timeout, and hears nothing more. */
  private isAbandoned = false;
  private cancellation: Content | undefined;
  /** That of an INVITE's final response. */
  private ack: Ack | undefined;
  private isInAckCache = false;

  constructor(
    private readonly endpoint: TransactionLayer,
    readonly branch: string,
    request: OutgoingRequest,
    public hop: Hop,
    private readonly handler: ResponseHandler,
    private readonly sending: Sending,
  ) {
    const composed = composeRequest(request, hop, branch);
    const text = sending.tap?.rewrite(composed) ?? composed;
    // A CANCEL, and the ACK of a failure, must match what was really sent (§9.1, §17.1.1.3).
    const sent = text === composed ? undefined : parseMessage(text);
    this.request = sent
      ? { ...request, uri: sent.uri, from: sent.from, to: sent.to, routes: sent.copy("route") }
      : request;
    const stream = request.method === "CANCEL" ? undefined : streamHopFor(text, hop, sending.tap, endpoint.clock);
    this.timer = stream ? this.tryStream(text, stream) : this.transmit(text, hop, () => this.fail(503));
  }

  get method(): string {
    return this.request.method;
  }

  /** The Request-URI that was really sent. */
  get uri(): string {
    return this.request.uri;
  }

  receive(response: Message): void {
    this.sending.tap?.saw("in", response.text, this.hop);
    this.keepTransport();
    if (response.status >= 200) return this.complete(response);
    if (this.method !== "INVITE") this.timer.slowDown();
    else if (!this.hasProvisional) {
      this.timer.cancel();
      this.hasProvisional = true;
      if (this.cancellation) this.sendCancel(this.cancellation);
    }
    if (!this.isAbandoned) this.handler.provisional?.(response);
  }

  /** Cancels an INVITE, as soon as a provisional response allows it (§9.1). The handler still gets the outcome. */
  cancel(content: Content = NOTHING): void {
    if (this.isFinished || this.cancellation) return;
    this.cancellation = content;
    // Repeating it now could only make a phone ring for a call that is over. But an unanswered re-INVITE ends its call.
    if (!parameter(parseAddress(this.request.to).parameters, "tag")) this.timer.stopRepeating();
    if (this.hasProvisional) this.sendCancel(content);
  }

  /** Sends the ACK of a 2xx, and again whenever the 2xx is repeated (§13.2.2.4). */
  acknowledge(ack: OutgoingRequest, hop: Hop, branch = newBranch()): void {
    const composed = composeRequest(branch === this.branch ? ack : withCredentials(ack, this.request), hop, branch);
    const text = this.sending.tap?.rewrite(composed) ?? composed;
    this.ack &&= { tag: this.ack.tag, text, hop };
    if (this.ack && this.isInAckCache) this.endpoint.ackCache.acknowledge(this.branch, this.ack);
    this.endpoint.transmit(text, hop, this.sending.tap);
  }

  stop(): void {
    this.isFinished = true;
    this.timer.cancel();
    this.keepTransport();
  }

  private transmit(text: string, hop: Hop, failed: () => void): Retransmission {
    const { endpoint, sending } = this;
    this.hop = hop;
    const send = () => endpoint.transmit(text, hop, sending.tap, failed);
    const timer = new Retransmission(
      endpoint.clock,
      hop.listener.transport === "UDP" ? send : undefined,
      () => this.timeOut(),
      this.method === "INVITE" ? Infinity : T2,
      sending.timeout,
    );
    send();
    return timer;
  }

  /** A peer that does not take the connection gets the request over UDP after all (§18.1.1). */
  private tryStream(text: string, stream: Hop): Retransmission {
    const { clock } = this.endpoint;
    const datagram = this.hop;
    const fallBack = () => {
      if (!this.streamTimer) return;
      this.keepTransport();
      noteStreamFailure(stream, clock.monotonic());
      if (this.cancellation) return;
      this.timer.cancel();
      this.timer = this.transmit(text, datagram, () => this.fail(503));
    };
    // UDP must have its turn before the whole request is given up.
    this.streamTimer = clock.after(Math.min(STREAM_TIMEOUT, (this.sending.timeout ?? Infinity) / 2), fallBack);
    return this.transmit(overStream(text, stream), stream, fallBack);
  }

  private keepTransport(): void {
    this.streamTimer?.cancel();
    this.streamTimer = undefined;
  }

  private sendCancel(content: Content): void {
    this.endpoint.send(
      { ...this.request, method: "CANCEL", content },
      this.hop,
      UNHEEDED,
      { tap: this.sending.tap },
      this.branch,
    );
    this.timer = new Retransmission(this.endpoint.clock, undefined, () => this.fail(408), TRANSACTION_LIFETIME);
  }

  private complete(response: Message): void {
    const { hop, request } = this;
    if (this.isAbandoned && response.status < 300) {
      this.fail(408);
      return this.endpoint.receiveResponse(response, hop);
    }
    this.stop();
    this.endpoint.finishClient(this);
    if (this.method === "INVITE") this.ack = { tag: response.toTag, text: "", hop };
    if (this.ack && response.status >= 300)
      this.acknowledge({ ...request, method: "ACK", to: response.to, content: NOTHING }, hop, this.branch);
    if (!this.isAbandoned) this.handler.final(response.status, response);
    // Last, since by now it usually has its ACK.
    this.cacheAck();
  }

  private cacheAck(): void {
    if (this.method !== "INVITE") return;
    const { hop, request, ack } = this;
    const hadOffer = Boolean(request.content.body);
    const isBehindNat = this.sending.isBehindNat ?? false;
    this.endpoint.ackCache.add(this.branch, { hop, hadOffer, isBehindNat, acks: ack ? [ack] : [] });
    this.isInAckCache = true;
  }

  /** An INVITE may have arrived although nothing came back in time. If it does ring, it has to be cancelled. */
  private timeOut(): void {
    if (this.method !== "INVITE" || this.sending.timeout === undefined) return this.fail(408);
    this.isAbandoned = true;
    this.cancellation = this.cancellation ?? NOTHING;
    this.timer = new Retransmission(this.endpoint.clock, undefined, () => this.fail(408), TRANSACTION_LIFETIME);
    this.handler.final(408, undefined);
  }

  private fail(status: number): void {
    if (this.isFinished) return;
    this.stop();
    this.endpoint.finishClient(this);
    // A 2xx may still come, and then has to be turned away.
    this.cacheAck();
    if (!this.isAbandoned) this.handler.final(status, undefined);
  }
}
