import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { NgClient } from "../../src/media/rtpengine/client.js";
import { keysIn, keyTones, sine } from "../media/support/audio.js";
import { ANCHORED, forCarrier, MediaLab, sendKey, withMedia } from "../media/support/calls.js";
import { Phone } from "../media/support/phone.js";
import { launchRtpengine, srtpOf } from "../media/support/rtpengine.js";
import { withProfile } from "../support/lab.js";
import { defer, eventually } from "../support/resources.js";

async function start(bodies = [], options = undefined) {
  const lab = new MediaLab();
  lab.daemon = await launchRtpengine(lab.range, undefined, options);
  return lab.start(ANCHORED, withMedia({ engine: "rtpengine", rtpengine_address: lab.daemon.address }), ...bodies);
}

async function converse(alice, bob) {
  alice.sing(400);
  bob.sing(1000);
  expect(await Promise.all([bob.hears(400), alice.hears(1000)])).toEqual(["400", "1000"]);
}

const eventsIn = ({ body }) => [...body.matchAll(/(\d+) telephone-event/g)].map(([, type]) => Number(type));

describe("digits through rtpengine", () => {
  it.each([
    ["the offer says telephone-event/8000/1", 0, "/8000/1", 101, {}],
    ["the answer numbers them 96 against our 101", 0, "/8000", 96, {}],
    ["the answer numbers them 96, and the audio is transcoded", 8, "/8000", 96, { transcode_to: ["PCMU"] }],
  ])("cross both ways when %s", async (_name, law, rate, type, profile) => {
    const lab = await start([forCarrier(profile)]);
    const [alice, bob] = [await Phone.open(law), await Phone.open()];
    const [offer, answer] = [alice.sdp().replace("/8000", rate), bob.sdp().replace(/\b101\b/g, type)];
    const { caller, callee, ok } = await lab.talk({ alice, bob, offer, answer });
    expect(eventsIn(ok)).toEqual([101]);
    await lab.offerInVain(caller, offer, callee);
    await converse(alice, bob);
    alice.press("12");
    bob.press("3", 101);
    bob.press("4", type);
    await eventually(() => expect([bob.keys(type), alice.keys(101)]).toEqual(["12", "34"]));
  });
});

describe("dtmf_method with rtpengine", () => {
  /** rtpengine makes tones and events in place of audio, so the party has to send some. */
  const whileSilent = (phone, check) =>
    eventually(() => {
      phone.play(Array(320).fill(0));
      check();
    });

  it.each([
    ["is inband", "inband"],
    ["turns RFC 4733 down", "rfc4733"],
  ])("goes between RFC 4733 and the tones of a callee that %s", async (_name, dtmf_method) => {
    const lab = await start([forCarrier({ dtmf_method })]);
    const bob = await Phone.open();
    const { alice, ok, callee } = await lab.talk({ bob, answer: bob.sdp({ formats: "0" }) });
    expect([eventsIn(callee.invite), eventsIn(ok)]).toEqual([dtmf_method === "inband" ? [] : [101], [101]]);
    alice.play(Array(320).fill(0));
    const timestamp = alice.timestamp + 160;
    for (const step of [1, 2, 3, 4, 5, 5, 5])
      alice.send(alice.packet(Buffer.from([7, step === 5 ? 138 : 10, (160 * step) >> 8, 160 * step]), 101, timestamp));
    bob.play(keyTones("4#"));
    await eventually(() => expect([keysIn(bob.samples), bob.keys(), alice.keys()]).toEqual(["7", "", "4#"]));
  });

  it("gives a callee by RFC 4733 the tones and the INFO of a caller that has none", async () => {
    const lab = await start([forCarrier({ dtmf_method: "rfc4733" })]);
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const answer = bob.sdp().replace(/\b101\b/g, "96");
    const { caller, callee, ok } = await lab.talk({ alice, bob, offer: alice.sdp({ formats: "0" }), answer });
    expect([eventsIn(callee.invite), eventsIn(ok)]).toEqual([[96], []]);
    alice.play(keyTones("1"));
    await eventually(() => expect(bob.keys(96)).toBe("1"));
    sendKey(caller, "#");
    await caller.next(200);
    await whileSilent(alice, () => expect(bob.keys(96)).toBe("1#"));
    expect(lab.carrier.drain()).toEqual([]);
  });

  it("gives a caller the INFO of an inband callee", async () => {
    const lab = await start([forCarrier({ dtmf_method: "inband" })]);
    const { callee, alice, bob } = await lab.talk();
    bob.play(Array(320).fill(0));
    await alice.receives(1);
    sendKey(callee, "9");
    await callee.next(200);
    await whileSilent(bob, () => expect(alice.keys()).toBe("9"));
  });
});

describe("coders with rtpengine", () => {
  const timed = (phone, time) => phone.sdp({ attributes: [`a=ptime:${time}`] });

  /** Each sends in packets of its size. Resolves to the size of the last that each gets. */
  async function sizesOf(alice, aliceSends, bob, bobSends) {
    const wanted = [alice, bob].map(({ packets }) => packets.length + 5);
    alice.play(sine(400, 2400), aliceSends);
    bob.play(sine(400, 2400), bobSends);
    await Promise.all([alice.receives(wanted[0]), bob.receives(wanted[1])]);
    return [alice, bob].map(({ packets }) => packets.at(-1).payload.length);
  }

  it("obey each peer's packet time, also when a re-INVITE changes it", async () => {
    const lab = await start();
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const { caller, callee } = await lab.talk({ alice, bob, answer: timed(bob, 10) });
    expect(await sizesOf(alice, 160, bob, 80)).toEqual([160, 80]);
    await eventually(() => expect([alice.packets.length, bob.packets.length]).toEqual([15, 30]));
    await lab.renegotiate(callee, timed(bob, 30), caller, timed(alice, 30));
    expect(await sizesOf(alice, 240, bob, 240)).toEqual([240, 240]);
  });

  it("declare the profile's packet time, and use it for a peer that states none", async () => {
    const lab = await start([forCarrier({ coders: [{ codec: "PCMU", packet_time: "30 milliseconds" }] })]);
    const { callee, alice, bob } = await lab.talk();
    expect(callee.invite.body.match(/a=ptime:\d+/g)).toEqual(["a=ptime:30"]);
    expect(await sizesOf(alice, 160, bob, 240)).toEqual([160, 240]);
  });

  it("obey a peer that asks for another time than its profile's", async () => {
    const lab = await start([forCarrier({ coders: [{ codec: "PCMU", packet_time: "30 milliseconds" }] })]);
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    await lab.talk({ alice, bob, answer: timed(bob, 20) });
    expect(await sizesOf(alice, 160, bob, 240)).toEqual([160, 160]);
  });

  it("refuse T.38 under fax_mode g711, and the audio goes on", async () => {
    const lab = await start([forCarrier({ fax_mode: "g711" })]);
    const { caller, alice, bob } = await lab.talk();
    caller.request("INVITE", { body: alice.sdp().replace(/m=audio (\d+).*/s, "m=image $1 udptl t38\r\n") });
    await caller.next(488);
    caller.ack();
    expect(lab.carrier.drain()).toEqual([]);
    await converse(alice, bob);
  });
});

describe("SRTP through rtpengine", () => {
  const crypto = (suite, { tag = 1, key = randomBytes(30), more = "" } = {}) =>
    `a=crypto:${tag} ${suite} inline:${key.toString("base64")}${more}`;
  const secure = (phone, ...attributes) => phone.sdp({ attributes }).replace("AVP", "SAVP");
  const REAL = "AES_CM_128_HMAC_SHA1_80";
  const WEAK = [
    crypto("NULL_HMAC_SHA1_80"),
    crypto("NULL_HMAC_SHA1_32"),
    crypto(REAL, { more: " UNENCRYPTED_SRTP" }),
    crypto(REAL, { more: "|2^31 UNENCRYPTED_SRTCP" }),
    crypto(REAL, { more: " UNAUTHENTICATED_SRTP" }),
    crypto(REAL, { key: randomBytes(8) }),
  ];

  it.each(["off", "optional"])("is plain RTP for RTP/AVP with a=crypto, under srtp %s", async (srtp) => {
    const lab = await start([withProfile({ srtp })]);
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const [offer, answer] = [alice, bob].map((phone) => phone.sdp({ attributes: [crypto(REAL)] }));
    const { ok, callee } = await lab.talk({ alice, bob, offer, answer });
    expect(ok.body + callee.invite.body).not.toMatch(/SAVP|crypto/);
    await converse(alice, bob);
  });

  it("gives 488 to an offer without a real suite, and picks the real one from among others", async () => {
    const lab = await start([withProfile({ srtp: "required" }), forCarrier({})]);
    const [alice, key] = [await Phone.open(), randomBytes(30)];
    for (const line of WEAK) {
      const caller = lab.pbx.dial("1", { body: secure(alice, line) });
      await caller.next(488);
      caller.ack();
    }
    const { ok, bob } = await lab.talk({ alice, offer: secure(alice, WEAK[0], crypto(REAL, { tag: 2, key })) });
    const [, ours] = new RegExp(`a=crypto:2 ${REAL} inline:([^\\s|]+)`).exec(ok.body);
    [alice.protect, alice.unprotect] = [srtpOf(key).protect, srtpOf(Buffer.from(ours, "base64")).unprotect];
    alice.sequence = bob.sequence = 1;
    await converse(alice, bob);
  });

  it("offers no NULL cipher, and ends a leg that answers with one", async () => {
    const lab = await start([forCarrier({ srtp: "required" })]);
    const caller = lab.pbx.dial();
    const callee = await lab.carrier.nextCall();
    expect(callee.invite.body).toContain(REAL);
    expect(callee.invite.body).not.toContain("NULL");
    callee.respond(200, { body: secure(await Phone.open(), crypto("NULL_HMAC_SHA1_80", { tag: 11 })) });
    expect((await caller.next(488)).status).toBe(488);
  });
});

describe("rtpengine's calls", () => {
  it("are not taken for dead when their first audio line is declined", async () => {
    const lab = await start();
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const [offer, answer] = [alice, bob].map((phone) => phone.sdp().replace("m=", "m=audio 0 RTP/AVP 18\r\nm="));
    const { caller, callee } = await lab.talk({ alice, bob, offer, answer });
    for (let check = 0; check < 7; check++) {
      lab.advance(15_000);
      await converse(alice, bob);
    }
    await lab.hangUp(caller, callee);
    expect(lab.ended.carrier).toMatchObject({ cause: "normal", remotePort: bob.rtp.address().port });
  });

  it("can be answered after silent early media that outlasts rtpengine's timeout", async () => {
    const ringing = withProfile({ no_answer_timeout: "1 hour" });
    const lab = await start([ringing], ["--interface=127.0.0.1", "--timeout=5"]);
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const caller = lab.pbx.dial("1", { body: alice.sdp() });
    const callee = await lab.carrier.nextCall();
    callee.respond(183, { body: bob.sdp() });
    await caller.next(183);
    // A call that nobody keeps alive, and that began later, shows when the timeout has struck.
    const client = new NgClient(lab.daemon.address);
    defer(() => client.close());
    const witness = { "call-id": "witness", "from-tag": "1", sdp: (await Phone.open()).sdp() };
    await client.request({ command: "offer", ...witness });
    await client.request({ command: "answer", ...witness, "to-tag": "2" });
    while ((await client.request({ command: "query", "call-id": "witness" })).result === "ok") {
      lab.advance(10_000);
      await sleep(200);
    }
    // Ringing is repeated each minute.
    lab.pbx.drain();
    callee.respond(200, { body: bob.sdp() });
    await converse(alice.aim(await caller.next(200)), bob.aim(callee.invite));
  });
});

describe("rtpengine's interfaces", () => {
  const INTERFACES = ["--interface=pub/127.0.0.2", "--interface=priv/127.0.0.1"];
  const facing = (name) => ({ naps: { carrier: { rtpengine_interface: name } } });
  const addressIn = ({ body }) => /^c=IN IP4 (\S+)/m.exec(body)[1];

  it("are bridged: the one that a NAP names, and the one at the other's listener", async () => {
    const lab = await start([facing("pub")], INTERFACES);
    const { caller, callee, ok, alice, bob } = await lab.talk();
    const later = await lab.renegotiate(callee, bob.sdp(), caller, alice.sdp());
    expect([ok, callee.invite, ...later].map(addressIn)).toEqual(["127.0.0.1", "127.0.0.2", "127.0.0.1", "127.0.0.2"]);
    bob.targetAddress = "127.0.0.2";
    await converse(alice, bob);
  });

  it("are listed in the log when a NAP names another, and the call gets 503", async () => {
    const lab = await start([facing("public")], INTERFACES);
    await lab.pbx.dial().next(503);
    expect(lab.logged.map(({ message }) => message).join()).toMatch(/no interface .public., only pub, priv/);
  });
});
