/** Datagrams between nodes, on a SIP port: encrypted, acknowledged, repeated until they are, and taken once. */
import { createCipheriv, createDecipheriv, createHash, randomBytes } from "node:crypto";
import { randomId } from "../../sip/compose.js";
import type { Hop } from "../../sip/transport/transport.js";
import type { Clock, Timer } from "../../util/clock.js";
import { parseOwn } from "../../util/json.js";
import { BoundedMap, obtain } from "../../util/maps.js";

export const LINK_PREFIX = "TRUNKLINE-NODE/1 ";

const CIPHER = "aes-256-gcm";
const IV_BYTES = 12;
const TAG_BYTES = 16;
const FIRST_WAIT = 100;
/** With waits that double, it gives up after 6.3 seconds. */
const MOST_TRIES = 6;
/** An older datagram is taken for a replay, so the nodes' clocks must agree this well. */
const OLDEST_MILLISECONDS = 30_000;
/** What UDP can carry, less the rest of a datagram. */
const LONGEST_BODY_BYTES = 64_000;
/** For each node, so that one which is down keeps nothing from the others. */
const MOST_WAITING = 10_000;
const MOST_REMEMBERED = 100_000;

interface Datagram<Body> {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly time: number;
  /** Without one, it acknowledges the datagram `id`. */
  readonly body?: Body;
}

export interface LinkUser<Body> {
  receive(node: string, body: Body, source: Hop): void;
  dropped(reason: string, address: string): void;
}

export class NodeLink<Body> {
  /** When each node last left a datagram unanswered, unless it has answered one since. */
  readonly silent = new Map<string, number>();
  private key: Buffer | undefined;
  /** By node, and then by the id of the datagram. */
  private readonly waiting = new Map<string, Map<string, Timer>>();
  private readonly taken = new BoundedMap<string, true>(MOST_REMEMBERED);

  constructor(
    private readonly name: string,
    private readonly clock: Clock,
    private readonly user: LinkUser<Body>,
  ) {}

  setSecret(secret: string): void {
    this.key = createHash("sha256").update(secret).digest();
  }

  send(node: string, hop: Hop, body: Body, failed?: () => void): void {
    const waiting = obtain(this.waiting, node, () => new Map<string, Timer>());
    // No answer could come to it, and its node would be taken for unreachable.
    const isTooLong = Buffer.byteLength(JSON.stringify(body)) > LONGEST_BODY_BYTES;
    if (isTooLong || waiting.size >= MOST_WAITING) return failed && this.clock.soon(failed);
    const id = randomId(12);
    const attempt = (tries: number) => {
      if (tries === MOST_TRIES) {
        waiting.delete(id);
        this.silent.set(node, this.clock.monotonic());
        return failed?.();
      }
      const next = this.clock.after(FIRST_WAIT * 2 ** tries, () => attempt(tries + 1));
      waiting.set(id, next);
      this.transmit(id, node, hop, body);
    };
    attempt(0);
  }

  /** `text` starts with LINK_PREFIX. */
  receive(text: string, source: Hop): void {
    const datagram = this.open(text);
    if (datagram?.to !== this.name) return this.user.dropped("it is not from a node of this cluster", source.address);
    const { id, from, time, body } = datagram;
    if (Math.abs(this.clock.now() - time) > OLDEST_MILLISECONDS)
      return this.user.dropped(`it is old, or the clock of the node "${from}" differs from ours`, source.address);
    if (body === undefined) {
      const waiting = this.waiting.get(from);
      waiting?.get(id)?.cancel();
      if (waiting?.delete(id)) this.silent.delete(from);
      return;
    }
    this.transmit(id, from, source);
    if (this.taken.has(id)) return;
    this.taken.set(id, true);
    this.user.receive(from, body, source);
  }

  close(): void {
    for (const waiting of this.waiting.values()) for (const timer of waiting.values()) timer.cancel();
    this.waiting.clear();
  }

  private transmit(id: string, to: string, hop: Hop, body?: Body): void {
    if (!this.key) return;
    const datagram: Datagram<Body> = { id, from: this.name, to, time: this.clock.now(), body };
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.key, iv);
    const sealed = Buffer.concat([iv, cipher.update(JSON.stringify(datagram)), cipher.final(), cipher.getAuthTag()]);
    hop.listener.send(LINK_PREFIX + sealed.toString("latin1"), hop);
  }

  private open(text: string): Datagram<Body> | undefined {
    const sealed = Buffer.from(text.slice(LINK_PREFIX.length), "latin1");
    if (!this.key || sealed.length < IV_BYTES + TAG_BYTES) return undefined;
    const decipher = createDecipheriv(CIPHER, this.key, sealed.subarray(0, IV_BYTES));
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    try {
      const plain = Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
      return parseOwn<Datagram<Body>>(plain.toString());
    } catch {
      return undefined;
    }
  }
}
