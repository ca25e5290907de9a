/** Sending provisional responses reliably (RFC 3262 §3). */
import { randomInt } from "node:crypto";
import { withHeaders, type Content } from "../../sip/compose.js";
import { splitSdp } from "../../sip/sdp.js";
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
  /** The latest PRACK of each, until there is another response to acknowledge. */
  private readonly pracks = new Map<string, ServerTransaction>();
  private readonly tasks: (() => void)[] = [];
  private current: (Provisional & { timer: Retransmission }) | undefined;
  private next: (() => void) | undefined;

  constructor(
    private readonly invite: ServerTransaction,
    private readonly clock: Clock,
    private readonly giveUp: () => void,
  ) {}

  /** One at a time: the next goes when this one is acknowledged. */
  send(provisional: Provisional): void {
    // The call has been answered, and only the 2xx is still to go.
    if (this.next) return;
    if (this.current) {
      if (this.waiting.length < MOST_WAITING) this.waiting.push(provisional);
      return;
    }
    const { status, content, tag } = provisional;
    const sequence = (this.sequences.get(tag) ?? randomInt(2 ** 20)) + 1;
    this.sequences.set(tag, sequence);
    this.pracks.delete(tag);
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

  /** Puts off `task` while a 2xx, or a body in the dialog with this tag, waits for a PRACK. Returns whether it did. */
  afterPrack(tag: string, task: () => void): boolean {
    const isAwaited = [this.current, ...this.waiting].some((each) => each?.tag === tag && each.content.body);
    if (!isAwaited && !this.next) return false;
    this.tasks.push(task);
    return true;
  }

  /** Whether `prack` names an unacknowledged response. One that we refused may be tried again (RFC 6337 §2.3). */
  takes(prack: ServerTransaction): boolean {
    const { request } = prack;
    const earlier = this.pracks.get(request.toTag);
    if (earlier && earlier.status < 300) return false;
    const [sequence, inviteSequence, method] = request.get("rack")?.split(/\s+/) ?? [];
    const isOurs = Number(inviteSequence) === this.invite.request.sequence && method === "INVITE";
    if (!isOurs || Number(sequence) !== this.sequences.get(request.toTag)) return false;
    this.pracks.set(request.toTag, prack);
    return true;
  }

  /** Whether the response that awaits a PRACK in the dialog with this tag has SDP. */
  hasSdpIn(tag: string): boolean {
    const { current } = this;
    return current?.tag === tag && splitSdp(current.content.body, current.content.type) !== undefined;
  }

  /** Call once the PRACK that it `takes` has been answered. */
  proceed(tag: string): void {
    if (this.current?.tag !== tag || !this.pracks.has(tag)) return;
    const { next } = this;
    this.forgetCurrent();
    const following = this.waiting.shift();
    if (following) this.send(following);
    next?.();
    this.runTasks();
  }

  stop(): void {
    this.forgetCurrent();
    this.waiting.length = 0;
    this.runTasks();
  }

  private forgetCurrent(): void {
    this.current?.timer.cancel();
    this.current = undefined;
    this.next = undefined;
  }

  private runTasks(): void {
    for (const task of this.tasks.splice(0)) task();
  }
}
