/** The audio end of a peer, on real sockets. */
import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { sdp } from "../../support/peer.js";
import { defer, eventually } from "../../support/resources.js";
import { encode, LAWS, melodyOf, sine, tonesIn } from "./audio.js";

async function bound(port, address) {
  const socket = createSocket("udp4").bind(port, address);
  await once(socket, "listening").catch((error) => Promise.reject((socket.close(), error)));
  return socket;
}

let ranges = 0;

/** Ports for an engine. Each Jest worker has a thousand of its own, which it goes through in turn. */
export function portRange(size = 40) {
  const min_port = 24_000 + 1000 * (Number(process.env.JEST_WORKER_ID ?? 0) % 6) + 40 * (ranges++ % 25);
  return { min_port, max_port: min_port + size - 1 };
}

export async function takenPorts({ min_port, max_port }) {
  const taken = [];
  for (let port = min_port; port <= max_port; port++)
    await bound(port, "127.0.0.1").then(
      (socket) => once(socket.close(), "close"),
      () => taken.push(port),
    );
  return taken;
}

export const portIn = (description) => Number(/^m=audio ([1-9]\d*)/m.exec(description)[1]);

export class Phone {
  packets = [];
  /** That of each packet. */
  headers = [];
  /** The tones in each packet of audio. */
  sounds = [];
  controls = [];
  ssrc = randomInt(2 ** 32);
  sequence = 65_500;
  timestamp = 0;
  targetAddress = "127.0.0.1";
  /** For SRTP. */
  protect = (packet) => packet;
  unprotect = (packet) => packet;

  static async open(type = 0, address = "127.0.0.1") {
    const phone = Object.assign(new Phone(), { type, rtp: await bound(0, address), rtcp: await bound(0, address) });
    phone.rtp.on("message", (bytes) => phone.receive(phone.unprotect(bytes)));
    phone.rtcp.on("message", (bytes) => phone.controls.push(bytes));
    defer(() => [phone.hush(), phone.rtp.close(), phone.rtcp.close()]);
    return phone;
  }

  receive(bytes) {
    const [type, payload] = [bytes[1] & 127, bytes.subarray(12)];
    this.packets.push({ type, payload });
    this.headers.push({
      sequence: bytes.readUInt16BE(2),
      timestamp: bytes.readUInt32BE(4),
      ssrc: bytes.readUInt32BE(8),
    });
    if (type === this.type && LAWS[type]) this.sounds.push(tonesIn([...payload].map((code) => LAWS[type][code])));
  }

  sdp({ attributes = [], port = this.rtp.address().port, ...options } = {}) {
    return sdp(port, {
      formats: `${this.type} 101`,
      attributes: [`a=rtcp:${this.rtcp.address().port}`, ...attributes],
      ...options,
    });
  }

  /** Sends from now on to where a message's SDP says. */
  aim({ body }) {
    this.target = portIn(body);
    return this;
  }

  packet(payload, type = this.type, timestamp = (this.timestamp += 160)) {
    const header = Buffer.from([0x80, type, ...Buffer.alloc(10)]);
    header.writeUInt16BE(this.sequence++ % 65_536, 2);
    header.writeUInt32BE(timestamp, 4);
    header.writeUInt32BE(this.ssrc, 8);
    return this.protect(Buffer.concat([header, payload]));
  }

  send(packet) {
    this.rtp.send(packet, this.target, this.targetAddress);
  }

  sendControl(packet) {
    this.rtcp.send(packet, this.target + 1, "127.0.0.1");
  }

  /** Goes on until `hush`. `hertz` is a multiple of 100, so every packet is the same. */
  sing(hertz) {
    const payload = encode(sine(hertz, 160), this.type);
    const start = performance.now();
    let sent = 0;
    this.hush();
    this.timer = setInterval(() => {
      for (; sent < (performance.now() - start) / 20; sent++) this.send(this.packet(payload));
    }, 10);
    return this;
  }

  hush() {
    clearInterval(this.timer);
  }

  /** Sends `count` packets at once, less those that `isLost` picks. */
  burst(hertz, count, isLost = (index) => index < 0) {
    const payload = encode(sine(hertz, 160), this.type);
    for (let index = 0; index < count; index++) {
      const packet = this.packet(payload);
      if (!isLost(index)) this.send(packet);
    }
  }

  /** RFC 4733 §2.5.1: a start, and the end three times. */
  press(keys, type = 101) {
    for (const key of keys) {
      const timestamp = (this.timestamp += 800);
      for (const end of [0, 128, 128, 128])
        this.send(this.packet(Buffer.from(["0123456789*#ABCD".indexOf(key), end | 10, 1, 64]), type, timestamp));
    }
  }

  /** The keys that have come by RFC 4733 under this payload type, and have ended. */
  keys(type = 101) {
    const ends = this.packets.flatMap((packet, at) =>
      packet.type === type && packet.payload[1] & 128 ? [[this.headers[at].timestamp, packet.payload[0]]] : [],
    );
    return [...new Map(ends).values()].map((code) => "0123456789*#ABCD"[code]).join("");
  }

  /** Sends audio, in packets of `size` samples, all at once. */
  play(samples, size = 160) {
    for (let at = 0; at < samples.length; at += size) {
      const payload = encode(samples.slice(at, at + size), this.type);
      this.send(this.packet(payload, this.type, this.timestamp + 160));
      this.timestamp += payload.length;
    }
  }

  /** All the audio that has come. */
  get samples() {
    return this.packets.flatMap(({ type, payload }) =>
      LAWS[type] ? [...payload].map((code) => LAWS[type][code]) : [],
    );
  }

  get melody() {
    return melodyOf(this.sounds);
  }

  /** Resolves to the tones, such as "400+700", once five packets that come from now on hold just those. */
  hears(...pitches) {
    const from = this.sounds.length;
    return eventually(() => {
      const sounds = this.sounds.slice(from);
      if (sounds.filter((sound) => sound === pitches.join("+")).length < 5)
        throw new Error(`Expected ${pitches.join("+")} Hz, but heard [${[...new Set(sounds)]}]`);
      return pitches.join("+");
    });
  }

  async receives(count) {
    await eventually(() => {
      if (this.packets.length < count) throw new Error(`Expected ${count} packets, but got ${this.packets.length}`);
    });
  }
}

/** A receiver report on `about`, then a CNAME that gives the sender's address away. */
export function receiverReport(ssrc, about, lost) {
  const report = Buffer.from([0x81, 201, 0, 7, ...Buffer.alloc(28)]);
  [ssrc, about, lost].forEach((word, at) => report.writeUInt32BE(word, 4 + 4 * at));
  const name = Buffer.from("\x01\x0calice@10.9.8\0\0", "latin1");
  return Buffer.concat([report, Buffer.from([0x81, 202, 0, 5]), report.subarray(4, 8), name]);
}
