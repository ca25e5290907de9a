/** One stream of one leg: its ports, what it has measured, and where its packets go on to. */
import { randomBytes, randomInt } from "node:crypto";
import { KEYS, type Key, type KeyMethod } from "../digits.js";
import type { Measurements } from "../engine.js";
import { convert, encodeAll, FRAME_SAMPLES, lawOf, otherLaw, SAMPLE_RATE, type Law } from "../g711.js";
import { meanOpinionScore } from "../quality.js";
import { KeyReader } from "./key-reader.js";
import { KeySender } from "./key-sender.js";
import { Latch } from "./latch.js";
import { renumberPacket, reversed, type Numbering } from "./numbering.js";
import { Outlet } from "./outlet.js";
import type { Playout } from "./playout.js";
import type { PortPair } from "./ports.js";
import type { Checkpoint, KeyHandlers, Place, Settings } from "./protocol.js";
import { Reception } from "./reception.js";
import { RoundTrip } from "./round-trip.js";
import { payloadEnd, payloadStart, readControl, senderReport } from "./rtp.js";
import { frameNow, type Ticker } from "./ticker.js";

/** Far above any real stream. It ends a loop, such as SDP that names one of our own ports makes. */
const MOST_PACKETS_A_SECOND = 3000;
const FRAMES_PER_REPORT = 250;
const MOST_REPORTED_SOURCES = 16;
/** Taps copy what they are given, so all terminals share it. */
const decoded = new Int16Array(SAMPLE_RATE / 5);

/** What an application asks of a terminal. Beside a peer, it holds back some of what would be relayed. */
export interface Control {
  /** The party's keys do not go on to the peer. */
  readonly keepsKeys: boolean;
  /** The party is sent audio that is made here, in place of the peer's. */
  readonly isSpeaking: boolean;
}

export class Terminal {
  /** Relayed packets keep their source and timestamps, so that each party's RTCP is true for the other. */
  peer: Terminal | undefined;
  /** While a prompt plays, nothing else is sent. */
  isPlaying = false;
  /** They get its audio, decoded. */
  readonly taps = new Set<Playout>();
  control: Control | undefined;
  /** Whether the agreed codec is G.711, as against a later choice that the party may not be using. */
  isG711 = false;
  /** Whether the latest key is kept from the peer. That is settled as it goes down, so none crosses in part. */
  isKeyKept = false;
  readonly keys = new KeyReader(
    (digit) => this.pressed(digit),
    (key, method) => this.isKeyKept || this.peer?.takeKey(key, method),
  );
  private keptEventTimestamp: number | undefined;
  private settings: Settings | undefined;
  /** From the party's payload types to the call's, if they differ. */
  private arriving: Numbering | undefined;
  private readonly relayed = new Outlet(
    (packet, bytes) => this.send(packet, bytes),
    () => this.checkpoint(),
  );
  private readonly spoken = new Outlet((packet, bytes) => this.send(packet, bytes));
  private readonly keySender: KeySender;
  private readonly ownKeySender: KeySender;
  private law: Law | undefined;
  private readonly rtp = new Latch(() => this.checkpoint());
  private readonly rtcp = new Latch(() => this.checkpoint());
  private readonly reception = new Reception();
  private name = randomBytes(12).toString("base64");
  /** The source of the audio that is made here. After a restart it is a new one, with its own numbers (RFC 3550 §5.1). */
  private readonly own = { ssrc: randomInt(2 ** 32), timestamp: 0, frames: 0, bytes: 0, frame: -1 };
  private readonly firstTimestamp = randomInt(2 ** 31);
  private readonly counts = { sent: 0, sentBytes: 0, refused: 0, signs: 0, energy: 0, samples: 0 };
  private readonly rate = { since: 0, packets: 0 };
  private readonly remoteLosses = new Map<number, number>();
  private remoteJitter = 0;
  private readonly roundTrip = new RoundTrip();

  constructor(
    readonly ports: PortPair,
    ticker: Ticker,
    private readonly handlers: KeyHandlers,
  ) {
    this.keySender = new KeySender(this.relayed, ticker);
    this.ownKeySender = new KeySender(this.spoken, ticker);
    ports.rtp.on("message", (packet, from) => this.receive(packet, from));
    ports.rtcp.on("message", (packet, from) => this.receiveControl(packet, from));
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.law = settings.kind === "audio" ? settings.payloadTypes.map(lawOf).find(Boolean) : undefined;
    this.isG711 = this.law !== undefined && /^PCM[AU]$/.test(settings.codec);
    this.arriving = settings.numbering && reversed(settings.numbering);
    this.relayed.packetTime = settings.packetTime;
    this.spoken.packetTime = settings.packetTime;
    this.rtp.expect(settings.rtp, settings.signallingAddress, settings.latches);
    this.rtcp.expect(settings.rtcp, settings.signallingAddress, settings.latches);
  }

  /** Tells what a restart needs. `isLast` if it is about to close. */
  checkpoint(isLast = false): void {
    const { sent, sentBytes, refused } = this.counts;
    const { packets, bytes, lost, duplicates, reordered } = this.reception;
    this.handlers.onCheckpoint({
      rtp: this.rtp.save(),
      rtcp: this.rtcp.save(),
      name: this.name,
      sequence: this.relayed.save(isLast),
      counts: { sent, sentBytes, refused },
      received: { packets, bytes, lost, duplicates, reordered },
    });
  }

  /** Before it is configured. */
  resume({ rtp, rtcp, name, sequence, counts, received }: Checkpoint): void {
    const now = performance.now();
    this.rtp.resume(rtp, now);
    this.rtcp.resume(rtcp, now);
    this.name = name;
    this.relayed.resume(sequence);
    Object.assign(this.counts, counts);
    Object.assign(this.reception, received);
  }

  link(peer: Terminal | undefined): void {
    for (const former of [this.peer, peer?.peer]) if (former) former.peer = undefined;
    this.peer = peer;
    if (peer) peer.peer = this;
  }

  close(): void {
    this.link(undefined);
    this.keySender.stop();
    this.ownKeySender.stop();
  }

  /** Sends audio that is made here. `frame` counts periods of 20 ms, so timestamps run on through pauses. */
  speak(samples: Int16Array | Int32Array, frame: number): void {
    const { law, own, spoken } = this;
    if (!law || !this.settings?.listens || this.ownKeySender.isSending) return;
    const payload = Buffer.allocUnsafe(FRAME_SAMPLES);
    encodeAll(samples, payload, law);
    own.timestamp = (this.firstTimestamp + frame * FRAME_SAMPLES) >>> 0;
    spoken.follow(own.ssrc, own.timestamp + FRAME_SAMPLES, performance.now());
    // The marker opens a talkspurt (RFC 3551 §4.1).
    spoken.insertAudio({ type: law.payloadType, isMarked: frame !== own.frame + 1, timestamp: own.timestamp, payload });
    own.frame = frame;
    own.bytes = own.bytes + FRAME_SAMPLES;
    if (own.frames++ % FRAMES_PER_REPORT === 0)
      this.sendControl(senderReport({ ...own, packets: spoken.packets }, this.name));
  }

  /** Sends a key as part of the audio that the party is getting (RFC 4733 §2.1). Resolves to whether it was sent. */
  speakKey(key: Key): Promise<boolean> {
    const { law, settings } = this;
    if (!settings?.listens) return Promise.resolve(false);
    const { keyMethod, eventType, clockRate } = settings;
    const format = keyMethod === "inband" || eventType === undefined ? law && { law } : { eventType, clockRate };
    if (!format) return Promise.resolve(false);
    if (this.peer && !this.control?.isSpeaking)
      return new Promise((resolve) => this.keySender.send(key, format, resolve));
    this.spoken.follow(this.own.ssrc, this.firstTimestamp + frameNow() * FRAME_SAMPLES, performance.now());
    return new Promise((resolve) => this.ownKeySender.send(key, format, resolve));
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
      roundTripMilliseconds: this.roundTrip.milliseconds,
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
    if (this.arriving) renumberPacket(packet, this.arriving);
    const end = payloadEnd(packet);
    const type = (packet[1] ?? 0) & 0x7f;
    const timestamp = packet.readUInt32BE(4);
    this.reception.count(ssrc, packet.readUInt16BE(2), end - start);
    const eventRate = settings.eventTypes.get(type);
    if (eventRate !== undefined) return this.receiveEvent(packet, start, end, eventRate);
    const law = settings.kind === "audio" ? lawOf(type) : undefined;
    this.reception.time(timestamp, settings.clockRate, now);
    // Tones that go on in another way are silenced, or the key would arrive twice.
    const isConverted = peer?.settings?.keyMethod !== "inband";
    const isKeyed = law && settings.keyMethod === "inband" && (isConverted || this.control !== undefined);
    const hasTones = isKeyed && this.keys.audio(packet.subarray(start, end), law);
    if (hasTones && (isConverted || this.isKeyKept)) packet.fill(law.encode(0), start, end);
    if (law && (!peer || this.taps.size > 0)) this.hear(packet, start, end, law);
    peer?.relayed.follow(ssrc, timestamp + (law ? end - start : 0), now);
    peer?.relay(packet, start, end, law);
  }

  private receiveEvent(packet: Buffer, start: number, end: number, clockRate: number): void {
    const { peer } = this;
    const { keyMethod, eventType } = peer?.settings ?? {};
    const crossesAsItIs = peer !== undefined && keyMethod === undefined;
    if (crossesAsItIs && !this.control && !peer.control) return peer.relay(packet, start, end, undefined);
    const timestamp = packet.readUInt32BE(4);
    const counts = end - start >= 4 && this.keys.event(packet.subarray(start, end), timestamp, clockRate);
    if (this.isKeyKept && (packet[start] ?? 0) < KEYS.length) this.keptEventTimestamp = timestamp;
    // The last packets of a key may come after the next press.
    if (timestamp === this.keptEventTimestamp) return peer?.relayed.skip();
    if (crossesAsItIs) return peer.relay(packet, start, end, undefined);
    if (!counts || keyMethod !== "rfc4733" || eventType === undefined) return peer?.relayed.skip();
    packet[1] = ((packet[1] ?? 0) & 0x80) | eventType;
    peer?.relay(packet, start, end, undefined);
  }

  /** Sends a packet of the other party. `law` is that of its payload, if it is G.711. */
  private relay(packet: Buffer, start: number, end: number, law: Law | undefined): void {
    const { settings, relayed } = this;
    if (!settings?.listens || this.isPlaying) return;
    if (this.keySender.isSending || this.control?.isSpeaking) return relayed.skip();
    if (!law) return relayed.pass(packet, end - start);
    if (this.law === otherLaw(law) && !settings.payloadTypes.includes(law.payloadType)) {
      convert(packet, start, end, this.law);
      packet[1] = ((packet[1] ?? 0) & 0x80) | this.law.payloadType;
    }
    relayed.passAudio(packet, start, end);
  }

  private pressed(digit: string): void {
    this.isKeyKept = this.control?.keepsKeys === true;
    if (!this.peer || this.control) this.handlers.onDigit(digit);
  }

  /** The other party has let go of a key. */
  private takeKey(key: Key, came: KeyMethod): void {
    const { settings, law } = this;
    if (!settings) return;
    const { keyMethod, eventType, clockRate, listens } = settings;
    if (keyMethod === "info") return this.handlers.onInfoKey(key);
    const hasCrossed = came === "info" ? keyMethod === undefined : came === "inband" && keyMethod === "inband";
    if (!listens || hasCrossed) return;
    if (this.control?.isSpeaking) return void this.speakKey(key);
    if (keyMethod === "inband" && law) this.keySender.send(key, { law });
    // Events have been relayed as they came.
    if (keyMethod === "rfc4733" && came !== "rfc4733" && eventType !== undefined)
      this.keySender.send(key, { eventType, clockRate });
  }

  private hear(packet: Buffer, start: number, end: number, { samples: table }: Law): void {
    const length = Math.max(0, Math.min(end - start, decoded.length));
    let energy = 0;
    for (let at = 0; at < length; at++) {
      const sample = table[packet[start + at] ?? 0] ?? 0;
      decoded[at] = sample;
      energy += sample * sample;
    }
    this.counts.energy += energy;
    this.counts.samples += length;
    for (const tap of this.taps) tap.write(packet.readUInt32BE(8), packet.readUInt32BE(4), decoded.subarray(0, length));
  }

  private receiveControl(packet: Buffer, from: Place): void {
    const { settings, remoteLosses } = this;
    const control = settings && readControl(packet, this.name);
    if (!control || !this.admits(this.rtcp, from, control.ssrc, performance.now())) return;
    const { report } = control;
    if (report) this.roundTrip.noteReport(report, performance.now());
    if (report && (remoteLosses.size < MOST_REPORTED_SOURCES || remoteLosses.has(report.ssrc))) {
      remoteLosses.set(report.ssrc, report.lost);
      this.remoteJitter = (1000 * report.jitter) / settings.clockRate;
    }
    this.peer?.sendControl(control.scrubbed);
  }

  private send(packet: Buffer, payloadBytes: number): void {
    const to = this.rtp.destination;
    if (!to) return;
    if (this.settings?.numbering) renumberPacket(packet, this.settings.numbering);
    this.counts.sent++;
    this.counts.sentBytes += payloadBytes;
    this.ports.rtp.send(packet, to.port, to.address);
  }

  private sendControl(packet: Buffer): void {
    const to = this.rtcp.destination;
    if (!to) return;
    this.roundTrip.noteSent(packet, performance.now());
    this.ports.rtcp.send(packet, to.port, to.address);
  }
}
