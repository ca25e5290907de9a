/** What is left of our INVITEs after their final response: enough to acknowledge that again, and to turn away other 2xx. */
import type { Clock } from "../../util/clock.js";
import { parseOwn } from "../../util/json.js";
import { bindingKey, type Hop, type Listener } from "../transport/transport.js";
import { RetransmissionCache } from "./retransmission-cache.js";

export interface Ack {
  /** The To tag of the response. */
  readonly tag: string;
  /** Empty while it waits for an answer to carry. */
  readonly text: string;
  readonly hop: Hop;
}

export interface CompletedInvite {
  readonly hop: Hop;
  readonly hadOffer: boolean;
  readonly isBehindNat: boolean;
  readonly acks: readonly Ack[];
}

type PackedHop = [listener: number, address: string, port: number, flow: string, serverName: string];
type Packed = [
  hop: PackedHop,
  hadOffer: boolean,
  isBehindNat: boolean,
  acks: [tag: string, text: string, hop: PackedHop][],
];

export class AckCache {
  private readonly texts: RetransmissionCache;
  /** The latest listener of each binding. */
  private readonly listeners: Listener[] = [];

  constructor(clock: Clock) {
    this.texts = new RetransmissionCache(clock);
  }

  get size(): number {
    return this.texts.size;
  }

  get(branch: string): CompletedInvite | undefined {
    const text = this.texts.get(branch);
    if (text === undefined) return undefined;
    const [hop, hadOffer, isBehindNat, acks] = parseOwn<Packed>(text);
    return {
      hop: this.unpackHop(hop),
      hadOffer,
      isBehindNat,
      acks: acks.map(([tag, text, hop]) => ({ tag, text, hop: this.unpackHop(hop) })),
    };
  }

  add(branch: string, completed: CompletedInvite): void {
    this.texts.add(branch, this.pack(completed));
  }

  /** Adds the ACK for a To tag, or replaces it. */
  acknowledge(branch: string, ack: Ack): void {
    const completed = this.get(branch);
    if (!completed) return;
    const acks = [ack, ...completed.acks.filter(({ tag }) => tag !== ack.tag)];
    this.texts.replace(branch, this.pack({ ...completed, acks }));
  }

  clear(): void {
    this.texts.clear();
  }

  private pack({ hop, hadOffer, isBehindNat, acks }: CompletedInvite): string {
    const packed: Packed = [
      this.packHop(hop),
      hadOffer,
      isBehindNat,
      acks.map(({ tag, text, hop }) => [tag, text, this.packHop(hop)]),
    ];
    return JSON.stringify(packed);
  }

  private packHop({ listener, address, port, flow = "", serverName = "" }: Hop): PackedHop {
    const { listeners } = this;
    let index = listeners.indexOf(listener);
    if (index < 0) index = listeners.findIndex((known) => bindingKey(known) === bindingKey(listener));
    if (index < 0) index = listeners.length;
    listeners[index] = listener;
    return [index, address, port, flow, serverName];
  }

  private unpackHop([index, address, port, flow, serverName]: PackedHop): Hop {
    const listener = this.listeners[index];
    if (!listener) throw new Error("a completed INVITE names no listener");
    return { listener, address, port, flow: flow || undefined, serverName: serverName || undefined };
  }
}
