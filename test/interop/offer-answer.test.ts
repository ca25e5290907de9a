import { randomBytes } from "node:crypto";
import { describe, it } from "@jest/globals";
import { expectSuccessor, reaches } from "../media/support/agents.js";
import { ANCHORED, MediaLab, withMedia } from "../media/support/calls.js";
import { earlyScenarios, faxOf, laterScenarios, modelTest } from "../media/support/offer-answer.js";
import { Phone } from "../media/support/phone.js";
import { launchRtpengine, srtpOf } from "../media/support/rtpengine.js";

async function start(...bodies) {
  const lab = new MediaLab();
  const { address } = await launchRtpengine(lab.range);
  lab.bodies = [ANCHORED, withMedia({ engine: "rtpengine", rtpengine_address: address }), ...bodies];
  return lab.start(...lab.bodies);
}

const SUITE = "AES_CM_128_HMAC_SHA1_80";

/** A phone that `learn`s the gateway's port and key from a message, and can `describe` its own. */
async function phoneFor(hasSrtp) {
  const phone = Object.assign(await Phone.open(), { sequence: 1 });
  if (!hasSrtp) return Object.assign(phone, { learn: phone.aim, describe: phone.sdp });
  const master = randomBytes(30);
  let tag = "1";
  phone.protect = srtpOf(master).protect;
  phone.describe = () =>
    phone.sdp({ attributes: [`a=crypto:${tag} ${SUITE} inline:${master.toString("base64")}`] }).replace("AVP", "SAVP");
  phone.learn = (message) => {
    const line = new RegExp(`a=crypto:(\\d+) ${SUITE} inline:([^\\s|]+)`).exec(message.body);
    const { unprotect } = srtpOf(Buffer.from(line[2], "base64"));
    tag = line[1];
    phone.unprotect = (packet) => {
      try {
        return unprotect(packet);
      } catch {
        // Under another key it is noise, which `reaches` does not take for what was sent.
        return packet;
      }
    };
    return phone.aim(message);
  };
  return phone;
}

describe("with rtpengine", () => {
  earlyScenarios(start);
  laterScenarios(start);
  modelTest(start, 20);

  it.each([
    ["callee", "caller"],
    ["caller", "callee"],
    ["callee", "callee"],
    ["both", "caller"],
    ["callee", "caller, after a restart,"],
  ])("SRTP for %s is still heard when the %s has a T.38 offer refused", async (secured, offerer) => {
    const naps = { caller: ["pbx"], callee: ["carrier"], both: ["pbx", "carrier"] }[secured];
    const settings = {
      profiles: { secure: { media_mode: "anchored", srtp: "required" } },
      naps: Object.fromEntries(naps.map((name) => [name, { default_profile: "secure" }])),
    };
    const lab = await start(settings);
    const [alice, bob] = [await phoneFor(naps.includes("pbx")), await phoneFor(naps.includes("carrier"))];
    const converse = () => Promise.all([reaches(alice, bob), reaches(bob, alice)]);
    const caller = lab.pbx.dial("1", { body: alice.describe() });
    const callee = await lab.carrier.nextCall();
    callee.respond(200, { body: bob.learn(callee.invite).describe() });
    callee.take("ACK");
    alice.learn(await caller.next(200));
    caller.ack();
    await converse();
    if (offerer.includes("restart")) {
      await lab.gateway.stop(60_000, { keepCalls: true });
      await lab.start(...lab.bodies);
    }

    if (offerer === "callee") await lab.offerInVain(callee, faxOf(bob), caller);
    else await lab.offerInVain(caller, faxOf(alice), callee);
    await converse();

    const before = lab.carrier.history.findLast(({ body }) => body !== "");
    caller.request("INVITE", { body: alice.describe() });
    const offer = await callee.next("INVITE");
    expectSuccessor(before.body, offer.body);
    callee.respond(200, { to: offer, body: bob.learn(offer).describe() });
    alice.learn(await caller.next(200));
    await converse();
  });
});
