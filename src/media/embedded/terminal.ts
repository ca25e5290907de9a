/** One stream of one leg: its ports, what it has measured, and where its packets go on to. */
import { randomBytes, randomInt } from "node:crypto";
import type { Measurements } from "../engine.js";
import { convert, FRAME_SAMPLES, lawOf, otherLaw, SAMPLE_RATE, type Law } from "../g711.js";
import { meanOpinionScore } from "../quality.js";
import { Latch } from "./latch.js";
import type { Playout } from "./playout.js";
import type { PortPair } from "./ports.js";
import type { Place, Settings } from "./protocol.js";
import { Reception } from "./reception.js";
import { HEADER_BYTES, payloadEnd, payloadStart, readControl, senderReport } from "./rtp.js";

/** Far above any real stream. It ends a loop, such as SDP that names one of our own ports makes. */
const MOST_PACKETS_A_SECOND = 3000;
const FRAMES_PER_REPORT = 250;
// RFC 4733 §3.2.
const DIGITS = "0123456789*#ABCD";
const MOST_REPORTED_SOURCES = 16;

export class Terminal {
  /** Relayed packets keep their source, numbers and timestamps, so that each party's RTCP is true for the other. */
  peer: Terminal | undefined;
  /** While a prompt plays, nothing else is sent. */
  isPlaying = false;
  /** They get its audio, decoded. */
  readonly taps = new Set<Playout>();
  private settings: Settings | undefined;
  private law: Law | undefined;
  private readonly rtp = new Latch();
  private readonly rtcp = new Latch();
  private readonly reception = new Reception();
  private readonly name = randomBytes(12).toString("base64");
  /** The source of the audio that is made here. */
  private readonly own = { ssrc: randomInt(2 ** 32), timestamp: 0, packets: 0, bytes: 0, frame: -1 };
  private readonly offsets = { sequence: randomInt(2 ** 15), timestamp: randomInt(2 ** 31) };
  private readonly counts = { sent: 0, sentBytes: 0, refused: 0, signs: 0, energy: 0, samples: 0 };
  private readonly rate = { since: 0, packets: 0 };
  private readonly remoteLosses = new Map<number, number>();
  private remoteJitter = 0;
  private lastEvent = -1;

  constructor(
    readonly ports: PortPair,
    private readonly onDigit: (digit: string) => void,
  ) {
    ports.rtp.on("message", (packet, from) => this.receive(packet, from));
    ports.rtcp.on("message", (packet, from) => this.receiveControl(packet, from));
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.law = settings.kind === "audio" ? settings.payloadTypes.map(lawOf).find(Boolean) : undefined;
    this.rtp.expect(settings.rtp, settings.signallingAddress, settings.latches);
    this.rtcp.expect(settings.rtcp, settings.signallingAddress, settings.latches);
  }

  link(peer: Terminal | undefined): void {
    for (const former of [this.peer, peer?.peer]) if (former) former.peer = undefined;
    this.peer = peer;
    if (peer) peer.peer = this;
  }

  /** Sends audio that is made here. `frame` counts periods of 20 ms, so timestamps run on through pauses. */
  speak(samples: Int16Array | Int32Array, frame: number): void {
    const { law, own, offsets } = this;
    if (!law || !this.settings?.listens) return;
    const packet = Buffer.allocUnsafe(HEADER_BYTES + FRAME_SAMPLES);
    own.timestamp = (offsets.timestamp + frame * FRAME_SAMPLES) >>> 0;
    packet[0] = 0x80;
    // The marker opens a talkspurt (RFC 3551 §4.1).
    packet[1] = law.payloadType | (frame === own.frame + 1 ? 0 : 0x80);
    packet.writeUInt16BE((offsets.sequence + own.packets) & 0xffff, 2);
    packet.writeUInt32BE(own.timestamp, 4);
    packet.writeUInt32BE(own.ssrc, 8);
    for (let at = 0; at < FRAME_SAMPLES; at++) packet[HEADER_BYTES + at] = law.encode(samples[at] ?? 0);
    this.send(packet, FRAME_SAMPLES);
    own.frame = frame;
    own.bytes = own.bytes + FRAME_SAMPLES;
    if (own.packets++ % FRAMES_PER_REPORT === 0) this.sendControl(senderReport(own, this.name));
  }

  measure(): Measurements {
    const { reception, counts, settings, remoteLosses } = this;
    const { packets, lost, duplicates, jitterMilliseconds } = reception;
    const codec = settings?.codec ?? "";
    const remoteLost = remoteLosses.size > 0 ? [...remoteLosses.values()].reduce((a, b) => a + b) : undefined;
    return {
      codec: codec || undefined,
      localAddress: this.ports.range.advertisedAddress,
      localPort: this.ports.port,
      remoteAddress: this.rtp.destination?.address,
      remotePort: this.rtp.destination?.port,
      receivedPackets: packets,
      receivedBytes: reception.bytes,
      lostPackets: lost,
      duplicatePackets: duplicates,
      reorderedPackets: reception.reordered,
      refusedPackets: counts.refused,
      sentPackets: counts.sent,
      sentBytes: counts.sentBytes,
      remoteLostPackets: remoteLost,
      jitterMilliseconds: packets > 0 ? jitterMilliseconds : undefined,
      mosIngress:
        packets > 0 ? meanOpinionScore(codec, lost / (packets - duplicates + lost), jitterMilliseconds) : undefined,
      mosEgress:
        remoteLost !== undefined && counts.sent > 0
          ? meanOpinionScore(codec, remoteLost / counts.sent, this.remoteJitter)
          : undefined,
      signsOfLife: counts.signs,
      level: counts.samples > 0 ? 10 * Math.log10(Math.max(1, counts.energy / counts.samples) / 2 ** 30) : undefined,
    };
  }

  private admits(latch: Latch, from: Place, ssrc: number, now: number): boolean {
    if (!latch.admits(from, ssrc, now)) return false;
    const { rate } = this;
    if (now - rate.since > 1000) {
      rate.since = now;
      rate.packets = 0;
    }
    this.counts.signs++;
    return ++rate.packets <= MOST_PACKETS_A_SECOND;
  }

  private receive(packet: Buffer, from: Place): void {
    const { settings, peer } = this;
    if (!settings) return;
    const now = performance.now();
    if (settings.kind === "opaque") {
      if (this.admits(this.rtp, from, 0, now) && peer?.settings?.listens) peer.send(packet, packet.length);
      return;
    }
    const start = payloadStart(packet);
    const ssrc = start < 0 ? 0 : packet.readUInt32BE(8);
    if (start < 0 || !this.admits(this.rtp, from, ssrc, now)) {
      this.counts.refused++;
      return;
    }
    const end = payloadEnd(packet);
    const type = (packet[1] ?? 0) & 0x7f;
    const timestamp = packet.readUInt32BE(4);
    const law = settings.kind === "audio" ? lawOf(type) : undefined;
    this.reception.count(ssrc, packet.readUInt16BE(2), end - start);
    if (!settings.eventTypes.includes(type)) this.reception.time(timestamp, settings.clockRate, now);
    else if (!peer && end - start >= 4) this.event(packet[start] ?? 0, timestamp);
    if (law && (!peer || this.taps.size > 0)) this.hear(packet.subarray(start, end), law, ssrc, timestamp);
    if (!peer?.settings?.listens || peer.isPlaying) return;
    if (law && peer.law === otherLaw(law) && !peer.settings.payloadTypes.includes(type)) {
      convert(packet, start, end, peer.law);
      packet[1] = ((packet[1] ?? 0) & 0x80) | peer.law.payloadType;
    }
    peer.send(packet, end - start);
  }

  private hear(codes: Uint8Array, law: Law, ssrc: number, timestamp: number): void {
    const samples = new Int16Array(Math.min(codes.length, SAMPLE_RATE / 5));
    for (let at = 0; at < samples.length; at++) {
      const sample = law.samples[codes[at] ?? 0] ?? 0;
      samples[at] = sample;
      this.counts.energy += sample * sample;
    }
    this.counts.samples += samples.length;
    for (const tap of this.taps) tap.write(ssrc, timestamp, samples);
  }

  /** Every packet of one key press has its timestamp (RFC 4733 §2.5.1.2), and the last may come after the next press. */
  private event(code: number, timestamp: number): void {
    const behind = (this.lastEvent - timestamp) | 0;
    if (this.lastEvent >= 0 && behind >= 0 && behind < 2 * SAMPLE_RATE) return;
    this.lastEvent = timestamp;
    const digit = DIGITS[code];
    if (digit !== undefined) this.onDigit(digit);
  }

  private receiveControl(packet: Buffer, from: Place): void {
    const { settings, remoteLosses } = this;
    const control = settings && readControl(packet, this.name);
    if (!control || !this.admits(this.rtcp, from, control.ssrc, performance.now())) return;
    const { report } = control;
    if (report && (remoteLosses.size < MOST_REPORTED_SOURCES || remoteLosses.has(report.ssrc))) {
      remoteLosses.set(report.ssrc, report.lost);
      this.remoteJitter = (1000 * report.jitter) / settings.clockRate;
    }
    this.peer?.sendControl(control.scrubbed);
  }

  private send(packet: Buffer, payloadBytes: number): void {
    const to = this.rtp.destination;
    if (!to) return;
    this.counts.sent++;
    this.counts.sentBytes += payloadBytes;
    this.ports.rtp.send(packet, to.port, to.address);
  }

  private sendControl(packet: Buffer): void {
    const to = this.rtcp.destination;
    if (to) this.ports.rtcp.send(packet, to.port, to.address);
  }
}
