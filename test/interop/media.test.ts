import { randomBytes } from "node:crypto";
import { describe, expect, it } from "@jest/globals";
import { ANCHORED, forCarrier, MediaLab, withMedia } from "../media/support/calls.js";
import { Phone, portRange, receiverReport, takenPorts } from "../media/support/phone.js";
import { launchRtpengine, srtpOf } from "../media/support/rtpengine.js";
import { WITH_BACKUP, withGateway, withProfile } from "../support/lab.js";
import { eventually, freePort } from "../support/resources.js";

const through = (address) => withMedia({ engine: "rtpengine", rtpengine_address: address });

async function start(bodies = [], more = {}) {
  const lab = Object.assign(new MediaLab(), more);
  lab.daemon = await launchRtpengine(lab.range);
  return lab.start(ANCHORED, through(lab.daemon.address), ...bodies);
}

const portsAreFreed = (lab) => eventually(async () => expect(await takenPorts(lab.range)).toEqual([]));

async function converse(alice, bob) {
  alice.sing(400);
  bob.sing(1000);
  expect(await Promise.all([bob.hears(400), alice.hears(1000)])).toEqual(["400", "1000"]);
}

describe("rtpengine", () => {
  it("carries a call with SRTP on one side, and frees its ports", async () => {
    const lab = await start([forCarrier({ srtp: "required" })]);
    const [alice, bob, master] = [await Phone.open(), await Phone.open(), randomBytes(30)];
    alice.sequence = bob.sequence = 1;
    const caller = lab.pbx.dial("1", { body: alice.sdp({ attributes: ["a=ssrc:1 cname:alice@10.9.8.7"] }) });
    const callee = await lab.carrier.nextCall();
    const [, tag, key] = /a=crypto:(\d+) AES_CM_128_HMAC_SHA1_80 inline:([^\s|]+)/.exec(callee.invite.body);
    [bob.protect, bob.unprotect] = [srtpOf(master).protect, srtpOf(Buffer.from(key, "base64")).unprotect];
    const attributes = [`a=crypto:${tag} AES_CM_128_HMAC_SHA1_80 inline:${master.toString("base64")}`];
    const secure = bob.sdp({ attributes }).replace("AVP", "SAVP");
    callee.respond(200, { body: secure });
    callee.take("ACK");
    const ok = await caller.next(200);
    caller.ack();
    expect(callee.invite.body + ok.body).not.toMatch(/alice|10\.9\.8/);
    expect(ok.body).not.toMatch(/SAVP|crypto/);
    await converse(alice.aim(ok), bob.aim(callee.invite));
    const [offer] = await lab.renegotiate(callee, secure, caller, alice.sdp());
    expect(offer.body).not.toMatch(/SAVP|crypto/);
    await converse(alice, bob);
    await lab.hangUp(caller, callee);
    expect(lab.ended.carrier).toMatchObject({ codec: "PCMU", remotePort: bob.rtp.address().port });
    expect(lab.ended.carrier.receivedPackets).toBeGreaterThanOrEqual(10);
    expect(JSON.stringify([lab.logged, lab.ended])).not.toContain(master.toString("base64"));
    await portsAreFreed(lab);
  });

  it("refuses plain RTP from a leg that needs SRTP", async () => {
    const lab = await start([withProfile({ srtp: "required" })]);
    await lab.pbx.dial().next(488);
    expect(lab.carrier.drain()).toEqual([]);
  });

  it("transcodes, keeps a call as it was after a refused offer, and lets no stranger in", async () => {
    const lab = await start([forCarrier({ codecs: ["PCMU"], transcode_to: ["PCMU"] })]);
    const { caller, callee, ok, alice, bob } = await lab.talk({ alice: await Phone.open(8) });
    await converse(alice, bob);
    (await Phone.open(8, "127.0.0.2")).aim(ok).sing(3000);
    await lab.offerInVain(caller, (await Phone.open(8)).sdp(), callee);
    await lab.renegotiate(callee, bob.sdp(), caller, alice.sdp());
    await converse(alice, bob);
    expect(bob.melody).toEqual(["400"]);
  });

  it("fails over after early media, and passes on no CNAME", async () => {
    const lab = await start([WITH_BACKUP]);
    const [alice, first, second] = [await Phone.open(), await Phone.open(), await Phone.open()];
    const caller = lab.pbx.dial("1", { body: alice.sdp() });
    const failing = await lab.carrier.nextCall();
    failing.respond(183, { body: first.sdp() });
    await caller.next(183);
    first.aim(failing.invite).sing(700);
    await alice.hears(700);
    failing.respond(503);
    const callee = await lab.backup.nextCall();
    callee.respond(200, { body: second.sdp() });
    callee.take("ACK");
    alice.aim(await caller.next(200)).sendControl(receiverReport(alice.ssrc, second.ssrc, 0));
    caller.ack();
    await converse(alice, second.aim(callee.invite));
    await lab.offerInVain(caller, (await Phone.open()).sdp(), callee);
    await converse(alice, second);
    expect(Buffer.concat(second.controls).includes("alice")).toBe(false);
    await lab.hangUp(caller, callee);
    await portsAreFreed(lab);
  });

  it("follows a transfer, whose offer comes in the 200, and frees the ports of the party that left", async () => {
    const onward = { routes: { onward: { nap: "carrier", remapped_nap: "backup" } } };
    const lab = await start([withProfile({ transfer_mode: "local" }), onward]);
    const { caller, callee, alice } = await lab.talk();
    const carol = await Phone.open();
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@anywhere.example>" } });
    const target = await lab.backup.nextCall();
    callee.request("BYE");
    target.respond(200, { body: carol.sdp() });
    const offer = await caller.next("INVITE");
    caller.respond(200, { to: offer, body: alice.sdp() });
    await converse(alice.aim(offer), carol.aim(await target.next("ACK")));
    await eventually(async () => expect(await takenPorts(lab.range)).toHaveLength(4));
  });

  it("goes on relaying a call through a planned restart, and frees its ports after it", async () => {
    const lab = await start();
    const { caller, callee, alice, bob } = await lab.talk();
    await lab.gateway.stop(60_000, { keepCalls: true });
    await converse(alice, bob);
    await lab.start(ANCHORED, through(lab.daemon.address));
    await lab.hangUp(caller, callee);
    await portsAreFreed(lab);
  });

  it("keeps a call through our restart, and then ends it for dead media", async () => {
    const lab = await start();
    const { caller, callee, alice, bob } = await lab.talk();
    await lab.settle();
    const crashed = lab.gateway;
    lab.crash();
    await crashed.services.find((service) => service.name === "media").engines.stop();
    await lab.start(ANCHORED, through(lab.daemon.address));
    const [offer] = await lab.renegotiate(caller, alice.sdp(), callee, bob.sdp());
    expect(offer.body).toContain(`m=audio ${bob.target} `);
    await converse(alice, bob);
    bob.hush();
    await eventually(() => {
      if (lab.status().details.call_legs.call_legs > 0) lab.advance(15_000);
      expect(lab.ended.carrier?.cause).toBe("data_path_not_available");
    });
    await portsAreFreed(lab);
  });

  it("refuses calls with 503 and an alarm while it is down, or out of ports", async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const lab = Object.assign(new MediaLab(), { range: portRange(6), allowsErrors: true });
    const refused = async () => {
      const caller = lab.pbx.dial();
      await caller.next(503);
      caller.ack();
    };
    await lab.start(ANCHORED, through(address));
    await eventually(() => expect(lab.conditions()).toEqual(["media_engine_down"]));
    await refused();
    await launchRtpengine(lab.range, address);
    await eventually(() => expect((lab.advance(5000), lab.conditions())).toEqual([]));
    await lab.talk();
    await refused();
    expect(lab.conditions()).toEqual(["media_ports_exhausted"]);
  });

  it("is not asked for what a script wants and it cannot do", async () => {
    const filters = [{ name: "script", before: (routing) => routing.setBridge({ record_legs: "both" }) }];
    const lab = await start([withGateway({ filters: ["script"] })], { filters });
    await lab.pbx.dial().next(501);
    expect(lab.logged.at(-1).message).toContain("rtpengine cannot do record_legs");
  });
});
