/** Server transactions (RFC 3261 §17.2, as amended by RFC 6026). */
import type { Timer } from "../../util/clock.js";
import { composeResponse, NOTHING, randomId, viaLines, type Content } from "../compose.js";
import type { Message } from "../message.js";
import { defaultPort, type Hop } from "../transport/transport.js";
import type { Tap, TransactionLayer } from "./layer.js";
import { Retransmission, T2 } from "./timers.js";

/** 100 Trying is needless if a real response follows this soon (§17.2.1 allows 200 ms). */
const TRYING_DELAY = 100;
/** A proxy may cancel an INVITE that has had no news for three minutes (§13.3.1.1). */
const PROGRESS_INTERVAL = 60_000;
const LONGEST_EXPIRY_SECONDS = 86_400;

/** Where a request's responses go (§18.2.2, RFC 3581 §4). */
export function replyHop({ via }: Message, source: Hop): Hop {
  const { listener, address, flow } = source;
  if (listener.transport === "UDP" && /;\s*rport\b/i.test(via)) return source;
  const written = Number(/^[^;]*:\s*(\d{1,5})\s*(?:;|$)/.exec(via)?.[1]);
  const port = written > 0 && written <= 65535 ? written : defaultPort(listener.transport);
  return port === source.port ? source : { listener, address, port, flow };
}

export class ServerTransaction {
  /** The final status, once there is one. */
  status = 0;
  /** The To tag of responses that name none. */
  tag = "";
  onCancel: ((cancel: Message) => void) | undefined;
  /** A 2xx to an INVITE was never acknowledged. */
  onUnacknowledged: (() => void) | undefined;
  /** An INVITE has had only 100 Trying for a minute, and needs another provisional response. */
  onStalled: (() => void) | undefined;
  private readonly vias: string;
  private last = "";
  private timer: Timer | undefined;
  private expiryTimer: Timer | undefined;

  constructor(
    private readonly endpoint: TransactionLayer,
    readonly key: string,
    readonly request: Message,
    readonly source: Hop,
    readonly destination: Hop,
    readonly tap: Tap | undefined,
  ) {
    this.vias = viaLines(request, source);
    if (request.method === "INVITE") this.timer = endpoint.clock.after(TRYING_DELAY, () => this.sendTrying());
  }

  /** Does nothing after a final response. */
  respond(status: number, content: Content = NOTHING, tag = this.tag): void {
    if (this.status !== 0) return;
    this.timer?.cancel();
    if (status > 100 && tag === "" && this.request.toTag === "") {
      tag = randomId(6);
      this.tag = tag;
    }
    const text = composeResponse(this.request, this.vias, status, status === 100 ? "" : tag, content);
    this.last = this.tap?.rewrite(text) ?? text;
    this.repeat();
    if (status < 200) return this.keepInProgress(status);
    this.expiryTimer?.cancel();
    this.status = status;
    const isUnreliable = this.destination.listener.transport === "UDP";
    if (this.request.method !== "INVITE") return this.finish(isUnreliable ? this.last : undefined);
    // Timers G and H. A 2xx is repeated over any transport, since a later hop may be UDP (§13.3.1.4).
    const repeat = isUnreliable || status < 300 ? () => this.repeat() : undefined;
    this.timer = new Retransmission(this.endpoint.clock, repeat, () => this.giveUp(), T2);
  }

  /** Calls `expired` if the request's Expires runs out before its final response (§13.3.1). */
  watchExpiry(expired: () => void): void {
    const seconds = Number(this.request.get("expires"));
    if (seconds > 0 && seconds <= LONGEST_EXPIRY_SECONDS)
      this.expiryTimer = this.endpoint.clock.after(1000 * seconds, expired);
  }

  /** Sends the latest response again. */
  repeat(): void {
    if (this.last !== "") this.endpoint.transmit(this.last, this.destination, this.tap);
    else if (this.request.method === "INVITE") this.sendTrying();
  }

  /** The ACK has come. From now on a repeated INVITE is only absorbed. */
  acknowledge(): void {
    if (this.status !== 0) this.finish("");
  }

  stop(): void {
    this.timer?.cancel();
    this.expiryTimer?.cancel();
  }

  /** §8.2.6.1. */
  private sendTrying(): void {
    this.respond(100, { headers: this.request.copy("timestamp") });
  }

  private keepInProgress(status: number): void {
    if (this.request.method !== "INVITE") return;
    this.timer = this.endpoint.clock.after(PROGRESS_INTERVAL, () => {
      if (status === 100) return this.onStalled?.();
      this.repeat();
      this.keepInProgress(status);
    });
  }

  private giveUp(): void {
    this.finish(undefined);
    if (this.status < 300) this.onUnacknowledged?.();
  }

  private finish(finalResponse: string | undefined): void {
    this.stop();
    this.endpoint.finishServer(this, finalResponse);
  }
}
