import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { readStreams, writeStreams } from "../../src/media/description.js";
import { KeyReader } from "../../src/media/embedded/key-reader.js";
import { Latch } from "../../src/media/embedded/latch.js";
import { settingsOf } from "../../src/media/embedded/negotiation.js";
import { Outlet } from "../../src/media/embedded/outlet.js";
import { Playout } from "../../src/media/embedded/playout.js";
import { Reception } from "../../src/media/embedded/reception.js";
import { payloadEnd, payloadStart, readControl, senderReport } from "../../src/media/embedded/rtp.js";
import { ToneDetector } from "../../src/media/embedded/tones.js";
import { MU_LAW } from "../../src/media/g711.js";
import { Interfaces } from "../../src/media/rtpengine/interfaces.js";
import { RtpengineSession } from "../../src/media/rtpengine/session.js";
import { measurementsOf } from "../../src/media/rtpengine/statistics.js";
import { sdp } from "../support/peer.js";
import { eventually, SEED } from "../support/resources.js";
import { keyTones, sine } from "./support/audio.js";
import { receiverReport } from "./support/phone.js";

const NAME = "0123456789abcdef";

describe("reception", () => {
  it("tells loss from reordering and repeats, across a wrap and a change of source", () => {
    const reception = new Reception();
    for (const sequence of [65_533, 65_535, 65_534, 65_534, 2, 3]) reception.count(1, sequence, 160);
    for (const sequence of [900, 902]) reception.count(2, sequence, 160);
    expect(reception).toMatchObject({ packets: 8, lost: 3, reordered: 1, duplicates: 1 });
  });

  it("measures jitter as RFC 3550 does", () => {
    const reception = new Reception();
    for (let at = 0; at < 5000; at++) reception.time(160 * at, 8000, 20 * at + 10 * (at % 2));
    expect(reception.jitterMilliseconds).toBeCloseTo(10, 1);
  });
});

describe("a latch", () => {
  const at = (port, address = "192.0.2.1") => ({ address, port });
  const latched = () => {
    const latch = new Latch();
    latch.expect(at(4000, "10.0.0.1"), "192.0.2.1", true);
    latch.admits(at(1), 7, 0);
    return latch;
  };

  it("follows a NAT that gives a silent stream a new port, and nobody else", () => {
    const latch = latched();
    const tries = [latch.admits(at(2), 7, 20), latch.admits(at(2), 8, 5000), latch.admits(at(2, "192.0.2.9"), 7, 5000)];
    expect([tries, latch.destination]).toEqual([[false, false, false], at(1)]);
    expect([latch.admits(at(2), 7, 5000), latch.destination]).toEqual([true, at(2)]);
  });

  it("is not closed again by the old source's last packets after a move", () => {
    const latch = latched();
    latch.expect(at(4002, "10.0.0.1"), "192.0.2.1", true);
    latch.admits(at(1), 7, 20);
    expect([latch.admits(at(2), 8, 40), latch.destination]).toEqual([true, at(2)]);
  });

  it("returns to a source that goes on after a change of SDP", () => {
    const latch = latched();
    latch.expect(at(4002, "10.0.0.1"), "192.0.2.1", true);
    for (let now = 20; now < 600; now += 20) latch.admits(at(1), 7, now);
    expect(latch.destination).toEqual(at(1));
    expect([latch.admits(at(2), 8, 600), latch.destination]).toEqual([true, at(2)]);
  });

  it("is not taken back by late packets from the old port, however late", () => {
    const latch = latched();
    latch.expect(at(4002, "10.0.0.1"), "192.0.2.1", true);
    expect([latch.admits(at(1), 7, 3000), latch.destination]).toEqual([true, at(4002, "10.0.0.1")]);
    latch.admits(at(2), 7, 3020);
    expect([latch.admits(at(1), 7, 9000), latch.destination]).toEqual([false, at(2)]);
  });

  it("is not taken by a late packet from two moves ago", () => {
    const latch = latched();
    for (const port of [4002, 4004]) latch.expect(at(port, "10.0.0.1"), "192.0.2.1", true);
    latch.admits(at(1), 7, 20);
    expect([latch.admits(at(2), 8, 40), latch.destination]).toEqual([true, at(2)]);
  });

  it("follows a new NAT binding after an offer that keeps the address, unless the old one goes on", () => {
    const [moved, stayed] = [latched(), latched()];
    for (const latch of [moved, stayed]) latch.expect(at(4000, "10.0.0.1"), "192.0.2.1", true);
    expect([moved.admits(at(2), 8, 100), moved.admits(at(2), 8, 600)]).toEqual([false, true]);
    for (let now = 20; now < 6000; now += 20) stayed.admits(at(1), 7, now);
    expect(stayed.admits(at(2), 8, 9000)).toBe(false);
  });
});

it("plays packets out in the order of their timestamps, with silence for a lost one", () => {
  const playout = new Playout(1, 10);
  for (const number of [1, 3, 2, 5]) playout.write(9, (160 * number - 400) >>> 0, new Int16Array(160).fill(number));
  const frame = new Int16Array(160);
  expect(Array.from({ length: 7 }, () => (playout.read(frame), frame[80]))).toEqual([0, 1, 2, 3, 0, 5, 0]);
});

describe("keys as tones", () => {
  const ALL = "0123456789*#ABCD";
  function detect(samples) {
    let keys = "";
    const detector = new ToneDetector({ begin: (digit) => (keys += digit), hold: Boolean, release: Boolean });
    detector.write(
      Uint8Array.from(samples, (sample) => MU_LAW.encode(Math.round(sample))),
      MU_LAW.samples,
    );
    return keys;
  }

  it.each([
    ["for 40 ms, with pauses of 50 ms", { on: 40, off: 50 }],
    ["1.5% sharp", { on: 60, drift: 1.015 }],
    ["1.5% flat", { on: 60, drift: 0.985 }],
    ["at -25 dBm0", { on: 60, gains: [0.16, 0.16] }],
    ["with the row 8 dB stronger", { on: 60, gains: [1, 0.4] }],
    ["with the column 4 dB stronger", { on: 60, gains: [0.63, 1] }],
  ])("are recognized %s", (_name, options) => {
    expect(detect(keyTones(`${ALL}DD`, { off: 50, ...options }))).toBe(`${ALL}DD`);
  });

  it("count once across a break of 10 ms", () => {
    expect(detect(keyTones("55", { on: 60, off: 10 }))).toBe("5");
  });

  it.each([
    ["tones of 15 ms", keyTones(ALL, { on: 15, off: 30 })],
    ["tones that are 5% off", keyTones(ALL, { on: 50, off: 0, drift: 1.05 })],
    ["a faint echo", keyTones("159", { gains: [0.02, 0.02] })],
    ["one tone far above the other", keyTones("159", { gains: [2, 0.2] })],
    [
      "a chord with a key's tones in it",
      keyTones("1", { off: 0 }).map((sample, at) => sample + 9000 * Math.sin(at / 4)),
    ],
    ["fax tones", [...sine(1100, 800), ...sine(2100, 800)]],
  ])("are not found in %s", (_name, samples) => {
    expect(detect(samples)).toBe("");
  });
});

it("ends a key whose last packets are lost", async () => {
  const keys = [];
  new KeyReader(Boolean, (key) => keys.push(key)).event(Buffer.from([11, 10, 6, 64]), 160, 8000);
  await eventually(() => expect(keys).toEqual([{ digit: "#", milliseconds: 200 }]));
});

it("takes a key that comes in two ways once, whichever comes first", () => {
  const WAYS = [
    (reader) => reader.event(Buffer.from([5, 138, 6, 64]), 160, 8000),
    (reader) => reader.info({ digit: "5", milliseconds: 200 }),
  ];
  for (const ways of [WAYS, WAYS.toReversed()]) {
    const keys = [];
    const reader = new KeyReader(Boolean, (key) => keys.push(key.digit));
    for (const way of ways) way(reader);
    expect(keys).toEqual(["5"]);
  }
});

describe("an outlet", () => {
  function sentFor(numbers, wanted) {
    const sent = [];
    const outlet = new Outlet((packet, bytes) => sent.push([packet.readUInt16BE(2), packet.readUInt32BE(4), bytes]));
    outlet.packetTime = { wanted };
    for (const number of numbers) {
      const packet = Buffer.alloc(172);
      packet.writeUInt16BE(number, 2);
      packet.writeUInt32BE(160 * number, 4);
      outlet.passAudio(packet, 12, 172);
    }
    return sent;
  }

  it("leaves loss and order to be seen in packets that need no cutting", () => {
    expect(sentFor([1, 4, 3], 20).map(([sequence]) => sequence)).toEqual([1, 4, 3]);
  });

  it("joins no audio across a loss, and leaves out what comes too late", () => {
    expect(sentFor([1, 3, 2, 4], 40).map(([, ...rest]) => rest)).toEqual([
      [160, 160],
      [480, 320],
    ]);
  });
});

describe("packets", () => {
  it("have their payload after sources and extensions, and before padding", () => {
    const packet = Buffer.from([0xb1, 0, ...Buffer.alloc(14), 0, 0, 0, 1, 0, 0, 0, 0, 42, 0, 2]);
    expect([...packet.subarray(payloadStart(packet), payloadEnd(packet))]).toEqual([42]);
  });

  it("of ours are valid RTCP", () => {
    const report = senderReport({ ssrc: 5, timestamp: 1, packets: 2, bytes: 3 }, NAME);
    expect(readControl(report, NAME)).toEqual({ ssrc: 5, report: undefined, scrubbed: report });
  });

  it("that are damaged are never read beyond their end", () => {
    const valid = receiverReport(1, 2, 3);
    const edits = fc.array(fc.tuple(fc.nat(40), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(edits, fc.nat(valid.length), (changes, length) => {
      const packet = Buffer.from(valid.subarray(0, length));
      for (const [at, byte] of changes) packet[at] = byte;
      expect(payloadStart(packet)).toBeLessThanOrEqual(packet.length);
      expect(readControl(packet, NAME)?.scrubbed.includes("alice") ?? false).toBe(false);
    });
    fc.assert(property, { seed: SEED, numRuns: 3000 });
  });
});

describe("a description", () => {
  it("that holds with 0.0.0.0 is passed on as sendonly", () => {
    expect(writeStreams(readStreams(sdp(4000, { address: "0.0.0.0" })), 1)).toContain("a=sendonly");
  });

  it.each(["127.0.0.1", "phone.example", "2001:db8::1"])("from elsewhere cannot have audio sent to %s", (address) => {
    const [stream] = readStreams(sdp(4000, { address }));
    expect(() => settingsOf({ address: "192.0.2.1", latches: false }, stream, stream)).toThrow("cannot be sent");
  });
});

describe("an rtpengine session", () => {
  it("takes what a party has reported as its egress", () => {
    const tag = (SSRC, packets, errors) => ({
      medias: [{ type: "audio", codec: "PCMU/8000", streams: [{ SSRC, stats: { packets, errors } }] }],
    });
    const SSRC = { 88: { "cumulative loss": 35, "average MOS": { jitter: 5 } } };
    const reply = { SSRC, tags: { 1: tag(77, 706, 6), 2: tag(88, 500, 0) } };
    expect(measurementsOf(reply, "1")).toMatchObject({ receivedPackets: 700, remoteLostPackets: undefined });
    expect(measurementsOf(reply, "2")).toMatchObject({ remoteLostPackets: 35, mosEgress: expect.closeTo(3.9, 1) });
  });

  it("names interfaces unchecked, and stops asking, if their list never comes", async () => {
    const asked = [];
    const request = async ({ command }) => (asked.push(command), command === "ping" ? {} : Promise.reject(new Error()));
    const interfaces = new Interfaces({ request });
    for (let call = 0; call < 4; call++)
      expect(await interfaces.direction({ interfaceName: "a" }, { interfaceName: "b" })).toEqual(["a", "b"]);
    expect(asked.filter((command) => command === "statistics")).toHaveLength(2);
  });

  it("passes on no loopback address from a party elsewhere", async () => {
    const asked = [];
    const session = new RtpengineSession({ request: (command) => asked.push(command) }, "call");
    const party = { id: 1, address: "192.0.2.1", srtp: "off" };
    await expect(session.offer(party, { ...party, id: 2 }, sdp())).rejects.toThrow("loopback");
    expect(asked).toEqual([]);
  });
});
