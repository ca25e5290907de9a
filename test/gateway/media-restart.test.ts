import { createSocket } from "node:dgram";
import { once } from "node:events";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { Outlet } from "../../src/media/embedded/outlet.js";
import { reaches } from "../media/support/agents.js";
import { channelsOf, withPrompts } from "../media/support/audio.js";
import { ANCHORED, forCarrier, MediaLab, sendKey, withColumns, withMedia } from "../media/support/calls.js";
import { Phone, portIn, takenPorts } from "../media/support/phone.js";
import { withGateway, withNap } from "../support/lab.js";
import { defer, eventually } from "../support/resources.js";

const RECORDS = withGateway({ cdr: { mode: "text", start_template: "BEG @{NAP}", end_template: "END @{NAP}" } });
const BEHIND_NAT = withNap("pbx", { network_address_translation: { remote_method_rtp: "Source Address" } });

class RestartLab extends MediaLab {
  start(...bodies) {
    this.bodies = bodies;
    return super.start(...bodies);
  }

  get thread() {
    return this.gateway.services.find(({ name }) => name === "media").engines.embeddedEngine.thread;
  }

  /** As kill -9 would, once all that the media thread has told so far is in the journal. */
  async kill() {
    const { thread } = this;
    await thread.rpc.call("measure", 0);
    await this.settle();
    this.crash();
    await thread.worker.removeAllListeners("exit").terminate();
  }

  /** As SIGUSR2 would. The clock stands still, so it cannot be waiting for calls to end. */
  async handOver() {
    await this.settle();
    await this.gateway.stop(3_600_000, { keepCalls: true });
  }

  async restart(how) {
    await this[how]();
    await this.start(...this.bodies);
  }

  filesIn(folder) {
    const path = join(this.data, folder);
    return readdirSync(path)
      .sort()
      .map((name) => join(path, name));
  }

  get warnings() {
    return this.logged.filter(({ level }) => level === "warn").map(({ message }) => message);
  }

  async enter(room) {
    const phone = await Phone.open();
    const member = this.pbx.dial(room, { body: phone.sdp() });
    phone.aim(await member.next(200));
    member.ack();
    return { phone, member };
  }
}

const start = (...bodies) => new RestartLab().start(...bodies);
const bothWays = (alice, bob) => Promise.all([reaches(alice, bob), reaches(bob, alice)]);
const stepsOf = (sequences) => sequences.slice(1).map((sequence, at) => (sequence - sequences[at]) & 0xffff);

describe.each(["kill", "handOver"])("after %s and a new start", (how) => {
  it("a call keeps its ports, laws, packet time, payload types, way of keys and latched address", async () => {
    const coders = [{ codec: "telephone-event", payload_type: 96 }];
    const lab = await start(
      ANCHORED,
      BEHIND_NAT,
      forCarrier({ transcode_to: ["PCMA"], dtmf_method: "rfc4733", coders }),
    );
    const [alice, bob] = [await Phone.open(0), await Phone.open(8)];
    const unreachable = await Phone.open(0);
    const answer = bob.sdp({ formats: "8 96", attributes: ["a=rtpmap:96 telephone-event/8000", "a=ptime:10"] });
    const { caller, callee } = await lab.talk({ alice, bob, offer: unreachable.sdp(), answer });
    alice.sing(400);
    bob.sing(700);
    await Promise.all([alice.hears(700), eventually(() => expect(bob.packets.length).toBeGreaterThan(10))]);
    for (let restarts = 0; restarts < 2; restarts++) {
      // Silent, she can be found only where the port had latched.
      alice.hush();
      await lab.restart(how);
      await alice.hears(700);
      const before = bob.packets.length;
      alice.sing(400);
      await bob.receives(before + 10);
    }
    expect(new Set(bob.packets.map(({ type, payload }) => `${type} ${payload.length}`))).toEqual(new Set(["8 80"]));
    sendKey(caller, "5");
    await caller.next(200);
    await eventually(() => expect(bob.keys(96)).toBe("5"));
    // RFC 3550 §A.1: one source, whose numbers only go forward, and by less than MAX_DROPOUT.
    const steps = stepsOf(bob.headers.map(({ sequence }) => sequence));
    expect(new Set(bob.headers.map(({ ssrc }) => ssrc))).toEqual(new Set([alice.ssrc]));
    expect(steps.filter((step) => step === 0 || step > (how === "kill" ? 3000 : 600))).toEqual([]);
    expect([await lab.hangUp(caller, callee), lab.warnings]).toEqual([[], []]);
    if (how === "handOver") expect(lab.ended.carrier.sentPackets).toBeGreaterThanOrEqual(bob.packets.length);
  });

  it("a conference has its members again, and one that was muted still is", async () => {
    const muted = { called: "2", nap: "pbx", remapped_nap: "carrier" };
    const columns = { priority: "0", conference: "1", conference_muted: "true" };
    const lab = await start(withColumns({ conference: "1" }), withMedia({ conference_size: 3 }), {
      routes: { muted: { ...muted, custom_attributes: columns } },
    });
    const [one, two, listener] = [await lab.enter("1"), await lab.enter("1"), await lab.enter("2")];
    await lab.restart(how);
    one.phone.sing(400);
    two.phone.sing(700);
    listener.phone.sing(1500);
    await Promise.all([one.phone.hears(700), two.phone.hears(400), listener.phone.hears(400, 700)]);
    expect(lab.status().details.media.conferences).toEqual([{ name: "1", member_cnt: 3 }]);
    await lab.pbx.dial("1", { body: one.phone.sdp() }).next(486);

    const moved = await Phone.open();
    two.member.request("INVITE", { body: moved.sdp() });
    expect(portIn((await two.member.next(200)).body)).toBe(two.phone.target);
    two.member.ack();
    await moved.hears(400);
    for (const { member } of [one, two, listener]) member.request("BYE");
    expect([await lab.finished(), lab.status().details.media.conferences]).toEqual([[], []]);
  });
});

describe("a call that has come back", () => {
  it("is still on hold, takes re-INVITEs at the same ports, and ends with its tone", async () => {
    const lab = await start(withPrompts({ "bye.wav": [1500] }), withColumns({ disconnect_tone: "bye" }));
    const { caller, callee, alice, bob } = await lab.talk();
    await lab.renegotiate(
      caller,
      alice.sdp({ attributes: ["a=sendonly"] }),
      callee,
      bob.sdp({ attributes: ["a=recvonly"] }),
    );
    await lab.restart("kill");
    bob.sing(700);
    alice.sing(400);
    await bob.hears(400);
    expect(alice.packets).toEqual([]);

    const moved = await Phone.open();
    const [offer, ok] = await lab.renegotiate(caller, moved.sdp(), callee, bob.sdp());
    expect([portIn(ok.body), portIn(offer.body)]).toEqual([alice.target, bob.target]);
    await bothWays(moved.aim(ok), bob);
    callee.request("BYE");
    await moved.hears(1500);
    await caller.next("BYE");
  });

  it("is as it was before an offer that had no answer, and is watched for dead media", async () => {
    const lab = await start(ANCHORED, withMedia({ dead_media_timeout: "10 seconds" }));
    const { caller, callee, alice, bob } = await lab.talk();
    const moved = await Phone.open();
    caller.request("INVITE", { body: `${moved.sdp()}m=video ${portIn(moved.sdp())} RTP/AVP 34\r\n` });
    await callee.next("INVITE");
    await lab.restart("kill");
    await bothWays(alice, bob);
    expect(await takenPorts(lab.range)).toHaveLength(4);
    await eventually(() => {
      lab.advance(2500);
      expect(lab.ended.pbx?.cause).toBe("data_path_not_available");
    });
  });

  it("is recorded in a further file, and all that the first holds can be played", async () => {
    const lab = await start(withColumns({ record_legs: "both" }));
    const { caller, callee, alice, bob } = await lab.talk();
    const isRecorded = () => eventually(() => expect(lab.nap("pbx").inst_incoming_file_recordings).toBe(1));
    await isRecorded();
    alice.sing(400);
    await bob.hears(400);
    await lab.handOver();
    alice.hush();
    const [first] = lab.filesIn("recordings");
    // As if a crash had come between a write and its header.
    appendFileSync(first, Buffer.alloc(640, 1));
    const written = readFileSync(first).subarray(44);
    await lab.start(...lab.bodies);
    await isRecorded();
    bob.sing(700);
    await alice.hears(700);
    caller.request("INVITE", { body: alice.sdp({ formats: "18" }) });
    await caller.next(488);
    caller.ack();
    await lab.hangUp(caller, callee);
    await lab.stop();

    expect(lab.filesIn("recordings")).toEqual([first, first.replace(/1\.wav$/, "2.wav")]);
    const [before, after] = lab.filesIn("recordings").map((path) => readFileSync(path));
    expect([before.readUInt32LE(40), before.subarray(44).equals(written)]).toEqual([written.length, true]);
    expect(channelsOf(after)[1]).toContain("700");
  });

  it("outlasts a restart that follows at once, and a BYE that comes at once frees its ports", async () => {
    const lab = await start(ANCHORED);
    const { caller, callee, alice, bob } = await lab.talk();
    await lab.restart("kill");
    await lab.restart("handOver");
    await bothWays(alice, bob);
    await lab.restart("kill");
    expect(await lab.hangUp(caller, callee)).toEqual([]);
    await eventually(async () => expect(await takenPorts(lab.range)).toEqual([]));
  });
});

describe("a call whose audio cannot go on", () => {
  it("is ended with its records if another program has its port, while others go on", async () => {
    const lab = await start(ANCHORED, RECORDS);
    const [lost, kept] = [await lab.talk(), await lab.talk()];
    await lab.kill();
    const port = lost.bob.target;
    const other = createSocket("udp4").bind(port + 1, "127.0.0.1");
    defer(() => other.close());
    await once(other, "listening");
    await lab.start(...lab.bodies);
    for (const party of [lost.caller, lost.callee]) party.respond(200, { to: await party.next("BYE") });
    await eventually(() =>
      expect([lab.ended.pbx?.cause, lab.ended.carrier?.cause]).toEqual(["sync_drop", "sync_drop"]),
    );
    expect(lab.warnings).toEqual([
      `The call is ended, since its audio cannot go on after the restart: port ${port} or ${port + 1} of 127.0.0.1 is in use`,
    ]);
    await bothWays(kept.alice, kept.bob);
    expect([await lab.hangUp(kept.caller, kept.callee), lab.conditions()]).toEqual([[port + 1], []]);
    await lab.stop();
    const records = lab.filesIn("cdr").flatMap((path) => readFileSync(path, "utf8").match(/END \w+/g));
    expect(records.sort()).toEqual(["END carrier", "END carrier", "END pbx", "END pbx"]);
  });

  it.each([
    ["0.1.0", (call) => delete call.media, "its anchored audio was not saved"],
    ["a later release", (call) => (call.media = '{"version":2}'), "a later release saved it"],
  ])("is ended if %s saved it", async (_release, change, why) => {
    const lab = await start(ANCHORED);
    await lab.talk();
    await lab.kill();
    const [journal] = lab.filesIn("calls");
    const lines = readFileSync(journal, "utf8")
      .trim()
      .split(/\n+/)
      .map((line) => JSON.parse(line));
    for (const { calls } of lines) calls.forEach(change);
    writeFileSync(journal, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
    await lab.start(ANCHORED);
    await lab.finished();
    expect([lab.pbx.drain(), lab.carrier.drain(), lab.ended.pbx.cause]).toEqual([["BYE"], ["BYE"], "sync_drop"]);
    expect(lab.warnings).toEqual([expect.stringContaining(why)]);
  });

  it("is not kept by a planned restart while it only hears its last tone", async () => {
    const lab = await start(withPrompts({ "bye.wav": [1500] }), withColumns({ disconnect_tone: "bye:-1" }));
    const { caller, callee, alice } = await lab.talk();
    callee.request("BYE");
    await alice.hears(1500);
    void lab.gateway.stop(0, { keepCalls: true });
    await caller.next("BYE");
  });
});

describe("packets that the engine numbers itself", () => {
  it.each([1, 499, 500, 501, 70_000])("go forward after a crash that follows %i of them", (count) => {
    const sent = [];
    const frame = { type: 0, isMarked: false, timestamp: 0, payload: new Uint8Array(1) };
    const send = (packet) => sent.push(packet.readUInt16BE(2));
    let saved;
    const outlet = new Outlet(send, () => (saved = outlet.save(false)));
    for (let at = 0; at < count; at++) outlet.insert(frame);
    const next = new Outlet(send);
    next.resume(saved);
    next.insert(frame);
    const [step] = stepsOf(sent.slice(-2));
    expect([step > 0, step <= 601]).toEqual([true, true]);
  });
});
