import { randomBytes } from "node:crypto";
import { describe, expect, it } from "@jest/globals";
import { expectSuccessor, reaches } from "../media/support/agents.js";
import { ANCHORED, MediaLab, withMedia } from "../media/support/calls.js";
import { earlyScenarios, faxOf, laterScenarios, modelTest } from "../media/support/offer-answer.js";
import { Phone } from "../media/support/phone.js";
import { launchRtpengine, srtpOf } from "../media/support/rtpengine.js";

async function start(...bodies) {
  const lab = new MediaLab();
  const { address } = await launchRtpengine(lab.range);
  return lab.start(ANCHORED, withMedia({ engine: "rtpengine", rtpengine_address: address }), ...bodies);
}

describe("with rtpengine", () => {
  earlyScenarios(start);
  laterScenarios(start);
  modelTest(start, 30);

  it.each(["caller", "callee"])("an SRTP party still hears after the %s's T.38 offer is refused", async (offerer) => {
    const far = { media_mode: "anchored", srtp: "required" };
    const lab = await start({ profiles: { far }, naps: { carrier: { default_profile: "far" } } });
    const [alice, bob, master] = [await Phone.open(), await Phone.open(), randomBytes(30)];
    bob.protect = srtpOf(master).protect;
    for (const phone of [alice, bob]) phone.sequence = 1;
    const SUITE = "AES_CM_128_HMAC_SHA1_80";
    const keyIn = ({ body }) => new RegExp(`a=crypto:(\\d+) ${SUITE} inline:([^\\s|]+)`).exec(body);
    const secure = (tag) =>
      bob.sdp({ attributes: [`a=crypto:${tag} ${SUITE} inline:${master.toString("base64")}`] }).replace("AVP", "SAVP");
    async function converse(toAlice, toBob) {
      const { unprotect } = srtpOf(Buffer.from(keyIn(toBob)[2], "base64"));
      bob.unprotect = (packet) => {
        try {
          return unprotect(packet);
        } catch {
          return packet;
        }
      };
      await Promise.all([reaches(alice.aim(toAlice), bob.aim(toBob)), reaches(bob, alice)]);
    }

    const caller = lab.pbx.dial("1", { body: alice.sdp() });
    const callee = await lab.carrier.nextCall();
    callee.respond(200, { body: secure(keyIn(callee.invite)[1]) });
    callee.take("ACK");
    const ok = await caller.next(200);
    caller.ack();
    await converse(ok, callee.invite);

    if (offerer === "caller") await lab.offerInVain(caller, faxOf(alice), callee);
    else await lab.offerInVain(callee, faxOf(bob), caller);
    await converse(ok, callee.invite);

    const before = lab.carrier.history.findLast(({ body }) => body !== "");
    caller.request("INVITE", { body: alice.sdp() });
    const offer = await callee.next("INVITE");
    callee.respond(200, { to: offer, body: secure(keyIn(offer)[1]) });
    expectSuccessor(before.body, offer.body);
    await converse(await caller.next(200), offer);
  });
});
