/**
 * One source's packets on their way to a party. They keep their sequence numbers until one is left out or put in, and
 * are numbered without a gap from then on. G.711 is cut to the party's packet time.
 */
import { randomInt } from "node:crypto";
import type { PacketTime } from "../coders.js";
import { SAMPLE_RATE } from "../g711.js";
import { MOST_MISORDER } from "./reception.js";
import { HEADER_BYTES } from "./rtp.js";

const SAMPLES_PER_MILLISECOND = SAMPLE_RATE / 1000;
/** An outlet that numbers packets itself asks to be saved after this many. */
const PACKETS_PER_CHECKPOINT = 500;
/** After a crash it skips all that it may have used. Receivers take a gap below 3000 for loss (RFC 3550 §A.1). */
const PACKETS_RESERVED = PACKETS_PER_CHECKPOINT + 100;

interface Frame {
  readonly type: number;
  readonly isMarked: boolean;
  readonly timestamp: number;
  readonly payload: Uint8Array;
}

export class Outlet {
  packetTime: PacketTime = { wanted: undefined, most: undefined };
  /** How many it has sent. */
  packets = 0;
  private ssrc = randomInt(2 ** 32);
  /** Where the source's audio had got to, and when. */
  private timestamp = randomInt(2 ** 31);
  private timestampAt = performance.now();
  private highest = randomInt(2 ** 15);
  private offset = 0;
  /** Whether packets have been left out or put in since the last that passed. */
  private isEdited = false;
  /** Audio that does not fill a packet yet. */
  private rest: Frame | undefined;
  /** Whether it has ever given a packet another number than its source did. */
  private isRenumbering = false;
  /** `highest` when it was last saved. */
  private checkpointed: number | undefined;

  constructor(
    private readonly send: (packet: Buffer, payloadBytes: number) => void,
    private readonly checkpoint: () => void = () => undefined,
  ) {}

  /** The sequence number to go on after, if it is not the source's. `isLast` if nothing more will be sent. */
  save(isLast: boolean): number | undefined {
    if (!this.isRenumbering) return undefined;
    this.checkpointed = this.highest;
    return (this.highest + (isLast ? 0 : PACKETS_RESERVED)) & 0xffff;
  }

  resume(sequence: number | undefined): void {
    if (sequence === undefined) return;
    this.highest = sequence;
    this.isEdited = true;
    this.isRenumbering = true;
  }

  /** Notes the source and time of a packet of audio, so that what is put in can continue from it. */
  follow(ssrc: number, endTimestamp: number, now: number): void {
    if (ssrc !== this.ssrc) this.flush();
    this.ssrc = ssrc;
    this.timestamp = endTimestamp;
    this.timestampAt = now;
  }

  timestampNow(clockRate: number): number {
    return this.timestamp + Math.round(((performance.now() - this.timestampAt) * clockRate) / 1000);
  }

  pass(packet: Buffer, payloadBytes: number): void {
    this.flush();
    const given = packet.readUInt16BE(2);
    if (this.isEdited) this.offset = this.highest + 1 - given;
    this.isEdited = false;
    this.isRenumbering ||= this.offset !== 0;
    const sequence = (given + this.offset) & 0xffff;
    const behind = (this.highest - sequence) & 0xffff;
    if (this.packets === 0 || behind > MOST_MISORDER) this.highest = sequence;
    packet.writeUInt16BE(sequence, 2);
    this.transmit(packet, payloadBytes);
  }

  /** A packet of G.711, whose payload is from `start` to `end`. */
  passAudio(packet: Buffer, start: number, end: number): void {
    if (!this.rest && this.sizeFor(end - start) === end - start) return this.pass(packet, end - start);
    const second = packet.readUInt8(1);
    const timestamp = packet.readUInt32BE(4);
    // What is a little late has had its place taken.
    const behind = this.rest ? (this.rest.timestamp - timestamp) | 0 : 0;
    if (behind > 0 && behind < SAMPLE_RATE / 5) return this.skip();
    this.insertAudio({ type: second & 0x7f, isMarked: second > 0x7f, timestamp, payload: packet.subarray(start, end) });
  }

  skip(): void {
    this.isEdited = true;
  }

  insert(frame: Frame): void {
    this.flush();
    this.emit(frame);
  }

  insertAudio(frame: Frame): void {
    const { rest } = this;
    const { length } = frame.payload;
    if (!rest && length > 0 && this.sizeFor(length) === length) return this.emit(frame);
    const follows = rest?.type === frame.type && ((rest.timestamp + rest.payload.length - frame.timestamp) | 0) === 0;
    if (!follows) this.flush();
    let left = rest && follows ? { ...rest, payload: Buffer.concat([rest.payload, frame.payload]) } : frame;
    const size = this.sizeFor(left.payload.length);
    while (size > 0 && left.payload.length >= size) {
      this.emit({ ...left, payload: left.payload.subarray(0, size) });
      left = { ...left, isMarked: false, timestamp: left.timestamp + size, payload: left.payload.subarray(size) };
    }
    this.rest = left.payload.length > 0 ? left : undefined;
    this.isEdited = true;
  }

  private sizeFor(samples: number): number {
    const { wanted, most = Infinity } = this.packetTime;
    return wanted === undefined ? Math.min(samples, most * SAMPLES_PER_MILLISECOND) : wanted * SAMPLES_PER_MILLISECOND;
  }

  private flush(): void {
    if (this.rest) this.emit(this.rest);
    this.rest = undefined;
  }

  private emit({ type, isMarked, timestamp, payload }: Frame): void {
    const packet = Buffer.allocUnsafe(HEADER_BYTES + payload.length);
    this.highest = (this.highest + 1) & 0xffff;
    packet[0] = 0x80;
    packet[1] = type | (isMarked ? 0x80 : 0);
    packet.writeUInt16BE(this.highest, 2);
    packet.writeUInt32BE(timestamp >>> 0, 4);
    packet.writeUInt32BE(this.ssrc, 8);
    packet.set(payload, HEADER_BYTES);
    this.isEdited = true;
    this.isRenumbering = true;
    this.transmit(packet, payload.length);
  }

  private transmit(packet: Buffer, payloadBytes: number): void {
    const { checkpointed, highest } = this;
    const isDue = checkpointed === undefined || ((highest - checkpointed) & 0xffff) >= PACKETS_PER_CHECKPOINT;
    if (this.isRenumbering && isDue) this.checkpoint();
    this.packets++;
    this.send(packet, payloadBytes);
  }
}
