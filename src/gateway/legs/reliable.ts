/** Sending provisional responses reliably (RFC 3262 §3). */
import { randomInt } from "node:crypto";
import { withHeaders, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { Retransmission } from "../../sip/transaction/timers.js";
import type { Clock } from "../../util/clock.js";

const MOST_WAITING = 16;

interface Provisional {
  readonly status: number;
  readonly content: Content;
  readonly tag: string;
}

export class ReliableProvisionals {
  private readonly waiting: Provisional[] = [];
  /** The last RSeq of each early dialog. */
  private readonly sequences = new Map<string, number>();
  private current: (Provisional & { timer: Retransmission }) | undefined;
  private next: (() => void) | undefined;

  constructor(
    private readonly invite: ServerTransaction,
    private readonly clock: Clock,
    private readonly giveUp: () => void,
  ) {}

  /** One at a time: the next goes when this one is acknowledged. */
  send(provisional: Provisional): void {
    if (this.current) {
      if (this.waiting.length < MOST_WAITING) this.waiting.push(provisional);
      return;
    }
    const { status, content, tag } = provisional;
    const sequence = (this.sequences.get(tag) ?? randomInt(2 ** 20)) + 1;
    this.sequences.set(tag, sequence);
    this.invite.respond(status, withHeaders(content, `Require: 100rel\r\nRSeq: ${sequence}\r\n`), tag);
    this.current = {
      ...provisional,
      timer: new Retransmission(this.clock, () => this.invite.repeat(), this.giveUp, Infinity),
    };
  }

  /** A 2xx may not overtake a provisional response that has SDP. */
  beforeAnswering(answer: () => void): void {
    this.waiting.length = 0;
    if (this.current?.content.body) this.next = answer;
    else answer();
  }

  matches(prack: Message): boolean {
    return (
      prack.get("rack")?.split(/\s+/).join(" ") ===
      `${this.sequences.get(prack.toTag)} ${this.invite.request.sequence} INVITE`
    );
  }

  /** Call once the PRACK that `matches` has been answered. */
  proceed(tag: string): void {
    if (this.current?.tag !== tag) return;
    const { next } = this;
    this.stop();
    const following = this.waiting.shift();
    if (following) this.send(following);
    next?.();
  }

  stop(): void {
    this.current?.timer.cancel();
    this.current = undefined;
    this.next = undefined;
  }
}
