import { Worker } from "node:worker_threads";
import { describe, expect, it, jest } from "@jest/globals";
import { STANDARD_TIMES } from "../../src/cdr/times.js";
import { accountingAttributes } from "../../src/gateway/records/attributes.js";
import { recordOf } from "../../src/gateway/records/leg-record.js";
import { STANDARD_DICTIONARY } from "../../src/radius/client.js";
import { ANCHORED, MediaLab, startMediaLab, withMedia } from "../media/support/calls.js";
import { Phone, portIn, portRange, receiverReport, takenPorts } from "../media/support/phone.js";
import { WITH_BACKUP, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, OFFER } from "../support/peer.js";
import { textRecords } from "../support/records.js";
import { defer, eventually } from "../support/resources.js";

const BEHIND_NAT = withNap("pbx", { network_address_translation: { remote_method_rtp: "Source Address" } });
const ANCHORED_BACKUP = {
  profiles: { relay: { media_mode: "anchored" } },
  naps: { backup: { default_profile: "relay" } },
};

function watchThreads() {
  const spy = jest.spyOn(Worker.prototype, "postMessage");
  defer(() => spy.mockRestore());
  return spy.mock;
}

describe("direct media", () => {
  it("uses no thread and waits for nothing, even beside an anchored NAP, and survives a restart", async () => {
    const threads = watchThreads();
    const lab = await startMediaLab(ANCHORED_BACKUP);
    const { caller, callee, ok } = lab.connect();
    expect([callee.invite.body, ok.body, threads.calls]).toEqual([OFFER, ANSWER, []]);
    lab.crash();
    await lab.start(ANCHORED_BACKUP);
    expect(lab.status().activeCalls).toBe(1);
    expect(await lab.hangUp(caller, callee)).toEqual([]);
  });
});

describe("an anchored call", () => {
  it("carries tones both ways, and digits, and frees its ports", async () => {
    const lab = await startMediaLab(ANCHORED);
    const { caller, callee, alice, bob } = await lab.talk();
    expect(await takenPorts(lab.range)).toEqual([alice.target, alice.target + 1, bob.target, bob.target + 1]);
    alice.sing(400).press("7");
    bob.sing(1000);
    await Promise.all([bob.hears(400), alice.hears(1000)]);
    expect(bob.packets.filter(({ type }) => type === 101).map(({ payload }) => payload[0])).toEqual([7, 7, 7, 7]);
    expect(await lab.hangUp(caller, callee)).toEqual([]);
  });

  it("converts between A-law and mu-law, also after a new offer from the other side", async () => {
    const lab = await startMediaLab(withProfile({ codecs: ["PCMA"] }), {
      profiles: { american: { media_mode: "anchored", codecs: ["PCMU"], transcode_to: ["PCMU"] } },
      naps: { carrier: { default_profile: "american" } },
    });
    const { caller, callee, ok, alice, bob } = await lab.talk({ alice: await Phone.open(8) });
    expect([callee.invite.body, ok.body]).toEqual([
      expect.stringMatching(/AVP 0 101\r/),
      expect.stringMatching(/AVP 8 101\r/),
    ]);
    alice.sing(400);
    bob.sing(1000);
    await Promise.all([bob.hears(400), alice.hears(1000)]);
    await lab.renegotiate(callee, bob.sdp(), caller, alice.sdp());
    await Promise.all([bob.hears(400), alice.hears(1000)]);
  });

  it("relays a codec that it does not know, byte for byte", async () => {
    const lab = await startMediaLab(ANCHORED);
    const [alice, bob] = [await Phone.open(96), await Phone.open(96)];
    const opus = { attributes: ["a=rtpmap:96 opus/48000/2"] };
    const { callee } = await lab.talk({ alice, bob, offer: alice.sdp(opus), answer: bob.sdp(opus) });
    alice.send(alice.packet(Buffer.from("any bytes")));
    await bob.receives(1);
    expect([bob.packets[0].payload.toString(), callee.invite.body]).toEqual([
      "any bytes",
      expect.stringContaining("opus/48000/2"),
    ]);
  });

  it("shows neither party's network to the other, in SDP or RTCP", async () => {
    const lab = await startMediaLab(ANCHORED);
    const alice = await Phone.open();
    const attributes = [
      "a=candidate:1 1 UDP 1 10.9.8.7 9 typ host",
      "a=ssrc:1 cname:alice@10.9.8.7",
      "a=crypto:1 X inline:secret",
    ];
    const { callee, bob } = await lab.talk({ alice, offer: alice.sdp({ attributes }) });
    expect(callee.invite.body).not.toMatch(/10\.9\.8|alice|secret|a=rtcp:/);
    const report = receiverReport(alice.ssrc, bob.ssrc, 3);
    alice.sendControl(report);
    await eventually(() => expect(bob.controls).toHaveLength(1));
    expect(bob.controls[0].subarray(0, 32)).toEqual(report.subarray(0, 32));
    expect(bob.controls[0].toString("latin1")).not.toMatch(/alice|10\.9\.8/);
  });

  it("measures injected loss, for the leg, its record, RADIUS and its NAP", async () => {
    const end_template = "0,END,lost='@{Stat:Rtp:Rx:Error:LostPackets}',reported='@{Stat:Rtp:Tx:Error:LostPackets}'";
    const lab = await startMediaLab(ANCHORED, withGateway({ cdr: { end_template } }));
    const { caller, callee, alice, bob } = await lab.talk();
    const [
      {
        legs: [leg],
      },
    ] = lab.gateway.calls;
    alice.burst(400, 100, (index) => index % 10 === 5);
    bob.sendControl(receiverReport(bob.ssrc, alice.ssrc, 10));
    await Promise.all([bob.receives(90), eventually(() => expect(alice.controls).toHaveLength(1))]);
    await lab.hangUp(caller, callee);
    expect(lab.ended.pbx).toMatchObject({ codec: "PCMU", receivedPackets: 90, receivedBytes: 14_400, lostPackets: 10 });
    expect(lab.ended.carrier).toMatchObject({ sentPackets: 90, remoteLostPackets: 10, lostPackets: 0 });
    await lab.settle();
    expect(textRecords(lab.data, "END")).toMatchObject([{ lost: "10" }, { lost: "0", reported: "10" }]);
    expect(lab.ended.pbx.mosIngress).toBeLessThan(3.5);
    expect(STANDARD_DICTIONARY.decode(accountingAttributes(STANDARD_TIMES)(recordOf(leg, "Stop"), {}))).toMatchObject({
      "Acct-Input-Packets": 90,
      "Telcob-RtpRxLostPackets": 10,
      "Telcob-RtcpJitter": Math.round(lab.ended.pbx.jitterMilliseconds),
      "Telcob-MosIngress": String(lab.ended.pbx.mosIngress),
    });
    expect(lab.nap("pbx")).toMatchObject({
      rtp_statistics_struct: { from_net_nb_packets: 90, from_net_nb_lost_packets: 10 },
      mos_struct: { current_hour_ingress: lab.ended.pbx.mosIngress },
    });
    await lab.gateway.operations.reset({ nap: "pbx", rtp: true });
    expect(lab.nap("pbx").rtp_statistics_struct.from_net_nb_packets).toBe(0);
  });

  it("follows a party behind NAT, and lets no other source take its place", async () => {
    const lab = await startMediaLab(ANCHORED, BEHIND_NAT);
    const [alice, stranger, neighbour] = [await Phone.open(), await Phone.open(0, "127.0.0.2"), await Phone.open()];
    const declared = await Phone.open(0, "127.0.0.3");
    const offer = declared.sdp({ address: "127.0.0.3" });
    const { caller, callee, ok, bob } = await lab.talk({ alice, offer });
    stranger.aim(ok).burst(2000, 5);
    alice.sing(400);
    bob.sing(1000);
    await alice.hears(1000);
    await lab.renegotiate(caller, offer, callee, bob.sdp());
    neighbour.aim(ok).sing(3000);
    await Promise.all([alice.hears(1000), bob.hears(400)]);
    expect([bob.melody, stranger.packets, neighbour.packets]).toEqual([["400"], [], []]);
  });

  it("sends to the address in the SDP unless the NAP says otherwise", async () => {
    const lab = await startMediaLab(ANCHORED);
    const { ok, alice, bob } = await lab.talk();
    const mouth = (await Phone.open()).aim(ok).sing(400);
    await bob.hears(400);
    bob.sing(1000);
    await alice.hears(1000);
    expect(mouth.packets).toEqual([]);
  });

  it("moves with a re-INVITE, but not with one that is turned down", async () => {
    const lab = await startMediaLab(ANCHORED);
    const { caller, callee, alice, bob } = await lab.talk();
    const moved = await Phone.open();
    bob.sing(1000);
    await lab.offerInVain(caller, `${moved.sdp()}m=video 4002 RTP/AVP 31\r\n`, callee);
    await alice.hears(1000);
    await eventually(() => expect(lab.status().details.media.port_cnt).toBe(4));
    expect(moved.packets).toEqual([]);
    const [, ok] = await lab.renegotiate(caller, moved.sdp(), callee, bob.sdp());
    await moved.hears(1000);
    expect(portIn(ok.body)).toBe(alice.target);
  });

  it("changes to T.38, whose packets are not RTP", async () => {
    const lab = await startMediaLab(ANCHORED);
    const { caller, callee, alice, bob } = await lab.talk();
    const fax = (phone) =>
      phone.sdp({ attributes: ["a=T38FaxVersion:0"] }).replace(/audio (\d+) .*/, "image $1 udptl t38");
    const [offer] = await lab.renegotiate(callee, fax(bob), caller, fax(alice));
    alice.send(Buffer.from("\0\0udptl.....page"));
    await bob.receives(1);
    expect([offer.body, bob.packets[0].payload.toString()]).toEqual([expect.stringContaining("T38FaxVersion"), "page"]);
  });

  it("takes an offer that comes in the 200", async () => {
    const lab = await startMediaLab(ANCHORED);
    const [alice, bob] = [await Phone.open(), await Phone.open()];
    const caller = lab.pbx.dial("1", { body: "" });
    const callee = await lab.carrier.nextCall();
    callee.respond(200, { body: bob.sdp() });
    alice.aim(await caller.next(200)).sing(400);
    caller.ack({ body: alice.sdp() });
    bob.aim(await callee.next("ACK")).sing(1000);
    expect(await Promise.all([bob.hears(400), alice.hears(1000)])).toEqual(["400", "1000"]);
  });

  it("gives the early media of each attempt in turn, and frees the failed one", async () => {
    const lab = await startMediaLab(ANCHORED, WITH_BACKUP);
    const [alice, first, second] = [await Phone.open(), await Phone.open(), await Phone.open()];
    const caller = lab.pbx.dial("1", { body: alice.sdp() });
    const failing = await lab.carrier.nextCall();
    failing.respond(183, { body: first.sdp() });
    await caller.next(183);
    first.aim(failing.invite).sing(400);
    await alice.hears(400);
    failing.respond(503);
    const callee = await lab.backup.nextCall();
    callee.respond(200, { body: second.sdp() });
    callee.take("ACK");
    alice.aim(await caller.next(200)).sing(700);
    caller.ack();
    second.aim(callee.invite).sing(1000);
    await Promise.all([alice.hears(1000), second.hears(700)]);
    expect([alice.melody, first.packets, (await takenPorts(lab.range)).length]).toEqual([["400", "1000"], [], 4]);
    expect(await lab.hangUp(caller, callee)).toEqual([]);
  });

  it("comes of a direct call that is transferred to an anchored NAP", async () => {
    const lab = await startMediaLab(ANCHORED_BACKUP, withProfile({ transfer_mode: "local" }), {
      routes: { onward: { nap: "carrier", remapped_nap: "backup" } },
    });
    const { caller, callee, alice } = await lab.talk();
    const carol = await Phone.open();
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@anywhere.example>" } });
    const target = await lab.backup.nextCall();
    target.respond(200, { body: carol.sdp() });
    const offer = await caller.next("INVITE");
    caller.respond(200, { to: offer, body: alice.sdp() });
    carol.aim(await target.next("ACK")).sing(700);
    alice.aim(offer).sing(400);
    await Promise.all([alice.hears(700), carol.hears(400)]);
    expect(await takenPorts(lab.range)).toEqual(expect.arrayContaining([alice.target, carol.target]));
  });

  it("leaves a call direct, and so restorable, if its transfer is to a direct NAP", async () => {
    const bodies = [
      ANCHORED_BACKUP,
      withProfile({ transfer_mode: "local" }),
      { routes: { back: { nap: "carrier", remapped_nap: "carrier" } } },
    ];
    const lab = await startMediaLab(...bodies);
    const { caller, callee } = lab.connect();
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@anywhere.example>" } });
    callee.take(202);
    callee.accept("NOTIFY");
    const target = lab.carrier.pickUp();
    callee.request("BYE");
    target.respond(200, { body: ANSWER });
    caller.accept("INVITE", { body: OFFER });
    lab.crash();
    await lab.start(...bodies);
    expect(lab.status().details.call_legs.call_legs_answered).toBe(2);
  });

  it("ends when a party falls silent, but not while it is on hold", async () => {
    const lab = await startMediaLab(ANCHORED, withMedia({ dead_media_timeout: "10 seconds" }));
    const { caller, callee, alice, bob } = await lab.talk();
    const held = [alice.sdp({ attributes: ["a=sendonly"] }), bob.sdp({ attributes: ["a=recvonly"] })];
    const [offer] = await lab.renegotiate(caller, held[0], callee, held[1]);
    expect(offer.body).toContain("a=sendonly");
    for (let round = 0; round < 3; round++) {
      lab.advance(10_000);
      // The engine answers in order, so the checks are done once this is.
      await lab.renegotiate(caller, held[0], callee, held[1]);
    }
    await lab.renegotiate(caller, alice.sdp(), callee, bob.sdp());
    bob.sing(1000);
    await eventually(() => {
      lab.advance(2500);
      expect(lab.ended.pbx?.cause).toBe("data_path_not_available");
    });
    expect(await lab.finished()).toEqual([]);
  });

  it("takes its ports from its NAP's ranges, and gives their advertised address", async () => {
    const own = portRange();
    const lab = await startMediaLab(ANCHORED, {
      host_port_ranges: { outside: { ...own, address: "127.0.0.1", advertised_address: "127.0.0.9" } },
      naps: { carrier: { port_ranges: ["outside"] }, pbx: { port_ranges: ["Host.pr_voip0"] } },
    });
    const { callee, alice, bob } = await lab.talk();
    expect([alice.target, bob.target]).toEqual([lab.range.min_port, own.min_port]);
    expect(callee.invite.body).toContain("c=IN IP4 127.0.0.9\r\n");
  });

  it("is refused with 503 and an alarm while no port is free", async () => {
    const lab = Object.assign(new MediaLab(), { range: portRange(6), allowsErrors: true });
    await lab.start(ANCHORED);
    const { caller, callee } = await lab.talk();
    const refused = lab.pbx.dial();
    await refused.next(503);
    refused.ack();
    expect(lab.conditions()).toEqual(["media_ports_exhausted"]);
    expect(lab.logged.filter(({ level }) => level === "error")).toMatchObject([{ call_id: expect.any(String) }]);
    expect(await lab.hangUp(caller, callee)).toEqual([]);
    lab.advance(60_000);
    expect(lab.conditions()).toEqual([]);
  });

  it("is refused with 488 if it offers only SRTP", async () => {
    const lab = await startMediaLab(ANCHORED);
    await lab.pbx.dial("1", { body: OFFER.replace("AVP", "SAVP") }).next(488);
    expect([lab.carrier.drain(), await lab.finished()]).toEqual([[], []]);
  });

  it("is hung up if the media thread dies, and the next call gets a new thread", async () => {
    const threads = watchThreads();
    const lab = await Object.assign(new MediaLab(), { allowsErrors: true }).start(ANCHORED);
    const { caller, callee } = await lab.talk();
    await threads.contexts[0].terminate();
    for (const party of [caller, callee]) party.respond(200, { to: await party.next("BYE") });
    expect([await lab.finished(), lab.conditions()]).toEqual([[], ["media_engine_down"]]);
    const { alice, bob } = await lab.talk();
    alice.sing(400);
    await bob.hears(400);
  });
});
