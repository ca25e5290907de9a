import { describe, expect, it } from "@jest/globals";
import { keysIn, keyTones, sine, withPrompts } from "../media/support/audio.js";
import { ANCHORED, forCarrier, sendKey, startMediaLab, withColumns } from "../media/support/calls.js";
import { Phone } from "../media/support/phone.js";
import { withNap, withProfile } from "../support/lab.js";
import { eventually } from "../support/resources.js";

const BEHIND_NAT = withNap("pbx", { network_address_translation: { remote_method_rtp: "Source Address" } });

describe("the embedded engine behind NAT", () => {
  it("lets no late packet from the old port undo a re-INVITE", async () => {
    const lab = await startMediaLab(ANCHORED, BEHIND_NAT);
    const { caller, callee, alice, bob } = await lab.talk();
    alice.burst(400, 1);
    await bob.receives(1);
    const moved = await Phone.open();
    await lab.renegotiate(caller, moved.sdp(), callee, bob.sdp());
    alice.burst(400, 1);
    await bob.receives(2);
    bob.burst(1000, 5);
    await moved.receives(5);
    expect(alice.packets).toEqual([]);
  });

  it("latches anew after a re-INVITE that keeps the private address", async () => {
    const lab = await startMediaLab(ANCHORED, BEHIND_NAT);
    const offer = (await Phone.open(0, "127.0.0.3")).sdp({ address: "127.0.0.3" });
    const { caller, callee, ok, alice, bob } = await lab.talk({ offer });
    alice.burst(400, 1);
    await bob.receives(1);
    await lab.renegotiate(caller, offer, callee, bob.sdp());
    const moved = (await Phone.open()).aim(ok).sing(700);
    bob.sing(1000);
    expect(await Promise.all([bob.hears(700), moved.hears(1000)])).toEqual(["700", "1000"]);
  });
});

describe("digits in the embedded engine", () => {
  it("are collected from an offer of telephone-event/8000/1", async () => {
    const lab = await startMediaLab(withColumns({ collect_digits: "2", collect_as_called: "true" }));
    const alice = await Phone.open();
    const early = await lab.pbx.dial("1", { body: alice.sdp().replace("event/8000", "event/8000/1") }).next(183);
    expect(early.body).toContain("a=rtpmap:101 telephone-event/8000");
    alice.aim(early).press("42");
    expect((await lab.carrier.nextCall()).invite.uri).toMatch(/^sip:42@/);
  });

  it("cross both ways when the answer numbers them 96 against 101", async () => {
    const lab = await startMediaLab(ANCHORED);
    const bob = await Phone.open();
    const { alice, ok } = await lab.talk({ bob, answer: bob.sdp().replace(/\b101\b/g, "96") });
    alice.press("12", Number(/(\d+) telephone-event/.exec(ok.body)[1]));
    bob.press("34", 101);
    await eventually(() => expect([bob.keys(96), alice.keys(101)]).toEqual(["12", "34"]));
  });
});

const isGapless = ({ headers }) =>
  headers.every(
    ({ sequence, ssrc }, at) => ssrc === headers[0].ssrc && sequence === (headers[0].sequence + at) % 65_536,
  );

describe("dtmf_method", () => {
  /** How each kind of peer describes itself, presses keys, and tells which it has got. */
  const PEERS = {
    rfc4733: { formats: "0 101", press: (phone, _party, keys) => phone.press(keys) },
    info: { formats: "0", press: (_phone, party, keys) => [...keys].forEach((key) => sendKey(party, key)) },
    inband: { formats: "0", press: (phone, _party, keys) => phone.play(keyTones(keys)) },
  };
  function keysAt(phone, peer) {
    const infos = peer.history.filter(({ method, status }) => method === "INFO" && !status);
    const info = [...new Map(infos.map(({ sequence, body }) => [sequence, /^Signal=(.)/.exec(body)[1]])).values()];
    return { rfc4733: phone.keys(), info: info.join(""), inband: keysIn(phone.samples) };
  }
  const only = (method, keys) => ({ rfc4733: "", info: "", inband: "", [method]: keys });

  it.each([
    ["rfc4733", "info"],
    ["inband", "rfc4733"],
    ["info", "inband"],
  ])("carries keys both ways between %s and %s", async (near, far) => {
    const lab = await startMediaLab(ANCHORED, withProfile({ dtmf_method: near }), forCarrier({ dtmf_method: far }));
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const [offer, answer] = [alice.sdp({ formats: PEERS[near].formats }), bob.sdp({ formats: PEERS[far].formats })];
    const { caller, callee, ok } = await lab.talk({ alice, bob, offer, answer });
    const hasEvents = [ok, callee.invite].map(({ body }) => body.includes("telephone-event"));
    expect(hasEvents).toEqual([near === "rfc4733", far === "rfc4733"]);
    for (const phone of [alice, bob]) phone.play(Array(160).fill(0));
    await Promise.all([alice.receives(1), bob.receives(1)]);
    PEERS[near].press(alice, caller, "11#");
    PEERS[far].press(bob, callee, "*D");
    await eventually(async () => {
      await lab.settle();
      expect([keysAt(bob, lab.carrier), keysAt(alice, lab.pbx)]).toEqual([only(far, "11#"), only(near, "*D")]);
    });
    expect([isGapless(alice), isGapless(bob)]).toEqual([true, true]);
  });

  it("passes on once a key that comes in two ways, and relays any other INFO", async () => {
    const lab = await startMediaLab(forCarrier({ dtmf_method: "rfc4733" }));
    const bob = await Phone.open();
    const { caller, callee, alice } = await lab.talk({ bob, answer: bob.sdp().replace(/\b101\b/g, "96") });
    alice.burst(400, 1);
    await bob.receives(1);
    sendKey(caller, "5");
    alice.press("5");
    await caller.next(200);
    await eventually(() => expect(bob.keys(96)).toBe("5"));
    sendKey(caller, "16");
    expect((await callee.next("INFO")).body).toContain("Signal=16");
    alice.sing(400);
    await bob.hears(400);
    expect([bob.keys(96), bob.keys(101), isGapless(bob)]).toEqual(["5", "", true]);
  });

  it("auto leaves INFO as it comes", async () => {
    const lab = await startMediaLab(ANCHORED);
    const { caller, callee } = await lab.talk();
    sendKey(caller, "11", 20);
    expect((await callee.next("INFO")).body).toBe("Signal=11\r\nDuration=20\r\n");
  });

  it("inband has tones collected", async () => {
    const collecting = withColumns({ collect_digits: "2", collect_as_called: "true" });
    const lab = await startMediaLab(ANCHORED, withProfile({ dtmf_method: "inband" }), collecting);
    const alice = await Phone.open();
    alice.aim(await lab.pbx.dial("1", { body: alice.sdp({ formats: "0" }) }).next(183)).play(keyTones("42"));
    expect((await lab.carrier.nextCall()).invite.uri).toMatch(/^sip:42@/);
  });
});

describe("coders in the embedded engine", () => {
  const sizesAt = ({ packets }) => [...new Set(packets.map(({ payload }) => payload.length))];
  const stepsAt = ({ headers }) => [
    ...new Set(headers.slice(1).map(({ timestamp }, at) => timestamp - headers[at].timestamp)),
  ];

  it("obey each peer's ptime and maxptime, and lose no audio", async () => {
    const lab = await startMediaLab(ANCHORED);
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const [offer, answer] = [alice.sdp({ attributes: ["a=ptime:30"] }), bob.sdp({ attributes: ["a=maxptime:10"] })];
    await lab.talk({ alice, bob, offer, answer });
    for (const phone of [alice, bob]) phone.play(sine(440, 960));
    await Promise.all([alice.receives(4), bob.receives(12)]);
    expect([alice, bob].map((phone) => [sizesAt(phone), stepsAt(phone), isGapless(phone)])).toEqual([
      [[240], [240], true],
      [[80], [80], true],
    ]);
    expect(alice.samples).toEqual(bob.samples);
  });

  it("play a prompt at the caller's packet time", async () => {
    const lab = await startMediaLab(withPrompts({ hello: [400] }), withColumns({ announcement_tone: "hello" }));
    const alice = await Phone.open();
    await lab.pbx.dial("1", { body: alice.sdp({ attributes: ["a=ptime:10"] }) }).next(183);
    await alice.receives(10);
    expect(sizesAt(alice)).toEqual([80]);
  });

  it("declare the profile's packet time, and use it until the peer states its own", async () => {
    const lab = await startMediaLab(forCarrier({ coders: [{ codec: "pcmu", packet_time: "40 milliseconds" }] }));
    const { caller, callee, alice, bob } = await lab.talk();
    expect(callee.invite.body.match(/a=ptime:\d+/g)).toEqual(["a=ptime:40"]);
    alice.play(sine(400, 640));
    await bob.receives(2);
    await lab.renegotiate(caller, alice.sdp(), callee, bob.sdp({ attributes: ["a=ptime:10"] }));
    alice.play(sine(400, 160));
    await bob.receives(4);
    expect(sizesAt(bob)).toEqual([320, 80]);
  });

  it("give a leg its own payload type, in exchange with the codec that had it, through a re-INVITE", async () => {
    const lab = await startMediaLab(forCarrier({ coders: [{ codec: "telephone-event", payload_type: 96 }] }));
    const [alice, bob] = [await Phone.open(96), await Phone.open(101)];
    const offer = alice.sdp({ attributes: ["a=rtpmap:96 iLBC/8000"] });
    const answer = bob
      .sdp({ formats: "96 101", attributes: ["a=rtpmap:96 iLBC/8000"] })
      .replace(/\b(96|101)\b/g, (type) => 197 - type);
    const { caller, callee, ok } = await lab.talk({ alice, bob, offer, answer });
    const [later] = await lab.renegotiate(callee, answer, caller, offer);
    const typesIn = ({ body }) => [/(\d+) iLBC/, /(\d+) telephone-event/].map((name) => name.exec(body)[1]).join();
    expect([callee.invite, ok, later].map(typesIn)).toEqual(["101,96", "96,101", "96,101"]);
    for (const phone of [alice, bob]) phone.send(phone.packet(Buffer.alloc(38)));
    alice.press("1", 101);
    bob.press("2", 96);
    await eventually(() => expect([bob.keys(96), alice.keys(101)]).toEqual(["1", "2"]));
    expect([alice.packets[0].type, bob.packets[0].type]).toEqual([96, 101]);
  });

  it("keep fax in G.711: T.38 alone is refused, and beside audio it is turned down", async () => {
    const lab = await startMediaLab(forCarrier({ fax_mode: "g711" }));
    const { caller, callee, alice, bob } = await lab.talk();
    callee.request("INVITE", { body: bob.sdp().replace(/m=audio (\d+).*/s, "m=image $1 udptl t38\r\n") });
    await callee.next(488);
    callee.ack();
    const [both, audioOnly] = [`${alice.sdp()}m=image 4444 udptl t38\r\n`, `${bob.sdp()}m=image 0 udptl t38\r\n`];
    const [offer] = await lab.renegotiate(caller, both, callee, audioOnly);
    expect(offer.body).toContain("m=image 0 ");
    alice.sing(400);
    await bob.hears(400);
  });
});
