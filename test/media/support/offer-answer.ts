/** Cases of offer and answer that every media path must get right. `start` gives a lab with that path. */
import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { withProfile } from "../../support/lab.js";
import { SEED } from "../../support/resources.js";
import { AgentCall, expectSuccessor, ISUP, reaches } from "./agents.js";
import { Phone } from "./phone.js";

const RELIABLY = { isReliable: true };
export const faxOf = (phone) =>
  phone.sdp().replace(/m=audio (\d+).*/s, "m=image $1 udptl t38\r\na=T38FaxVersion:0\r\n");
const mediaLines = ({ body }) => body.match(/^m=\S+ \d/gm).map((line) => line.replace(/[1-9]$/, "live"));

export function earlyScenarios(start) {
  async function ringing(caller = {}, allowsUpdate = "yes") {
    const call = await AgentCall.dial(await start(), caller);
    return { call, callee: await call.fork(allowsUpdate) };
  }

  it("keeps the port of an UPDATE when the 200 repeats the answer of a reliable 183", async () => {
    const { call, callee } = await ringing();
    await callee.progress(183, RELIABLY);
    expect(await callee.offer("UPDATE")).toBe(200);
    await callee.pickUp();
    await call.expectAudio();
    expect([call.callerEnds.length, call.caller.requests]).toEqual([1, ["UPDATE"]]);
  });

  it("selects the first of two forks with reliable answers by its 200 without SDP", async () => {
    const { call, callee } = await ringing();
    await callee.progress(183, RELIABLY);
    await (await call.fork()).progress(183, RELIABLY);
    await callee.pickUp({ body: "" });
    await call.expectAudio();
  });

  it.each(["caller", "callee"])("selects a fork's own SDP after the %s's UPDATE in another", async (offerer) => {
    const { call, callee } = await ringing();
    const other = await call.fork();
    await callee.progress(183, RELIABLY);
    await other.progress(183, RELIABLY);
    const ends = { caller: call.callerEnds[1], callee: other };
    for (const end of Object.values(ends)) end.moves = true;
    expect(await ends[offerer].offer("UPDATE")).toBe(200);
    await callee.pickUp({ body: "" });
    await call.expectAudio();
  });

  it("keeps audio with the winner when a fork that lost answers an UPDATE late", async () => {
    const { call, callee } = await ringing();
    const other = await call.fork();
    await other.progress(183, RELIABLY);
    other.isSlow = true;
    await call.callerEnds[0].offer("UPDATE");
    await callee.pickUp();
    await other.release();
    await call.expectAudio();
    expect(await call.caller.offer("INVITE")).toBe(200);
  });

  it("lets a 200 cross an UPDATE in its own dialog", async () => {
    const { call, callee } = await ringing();
    await callee.progress(183, RELIABLY);
    Object.assign(callee, { isSlow: true, moves: true });
    await call.callerEnds[0].offer("UPDATE");
    await callee.pickUp();
    await callee.release();
    expect([call.ok.body, call.caller.status]).toEqual(["", 200]);
    await call.expectAudio();
  });

  it.each(["Supported", "Require", ""])(
    "never changes an answer within a dialog when the 200 differs from an unreliable 183 (100rel in '%s')",
    async (prack) => {
      const { call, callee } = await ringing({ prack });
      await callee.progress(183);
      await callee.changeAnswer();
      await callee.pickUp();
      await call.expectAudio();
    },
  );

  it("keeps the caller's new port when the answer changes after its PRACK with an offer", async () => {
    const { call, callee } = await ringing();
    call.offersInPrack = true;
    await callee.progress(183);
    await callee.changeAnswer();
    await callee.pickUp();
    expect([call.moves, call.callerEnds.length]).toEqual([1, 1]);
    await call.expectAudio();
  });

  it.each(["yes", "no", "unknown"])("accepts a PRACK with an offer (the callee has UPDATE: %s)", async (allows) => {
    const { call, callee } = await ringing({}, allows);
    call.offersInPrack = true;
    await callee.progress(183, RELIABLY);
    expect(call.callerEnds[0].status).toBe(200);
    await callee.pickUp();
    await call.expectAudio();
  });

  it.each([{ allowsUpdate: "no" }, { prack: "" }])(
    "sends no early UPDATE to a caller with %j, and still moves its audio",
    async (caller) => {
      const { call, callee } = await ringing(caller);
      await callee.progress(183, RELIABLY);
      expect(await callee.offer("UPDATE")).toBe(200);
      await call.expectAudio(call.callerEnds.at(-1), callee);
      await callee.pickUp();
      await call.expectAudio();
      expect(call.callerEnds.flatMap((end) => end.requests)).toEqual([]);
    },
  );

  it("holds the callee's early UPDATE until the caller's PRACK", async () => {
    const { call, callee } = await ringing();
    call.delaysPrack = true;
    await callee.progress(183, RELIABLY);
    expect(await callee.offer("UPDATE")).toBeUndefined();
    await call.callerEnds[0].prack();
    await call.settle();
    expect([callee.status, call.callerEnds[0].requests]).toEqual([200, ["UPDATE"]]);
    await callee.pickUp();
    await call.expectAudio();
  });

  it("rings for an INVITE with no offer and Require: 100rel", async () => {
    const { call, callee } = await ringing({ hasOffer: false, prack: "Require" });
    await callee.progress(180);
    expect(call.statuses).toEqual([180]);
    await callee.pickUp();
    await call.expectAudio();
  });

  it("gives a plain caller the SDP in force when the 200 has only an ISUP body", async () => {
    const { call, callee } = await ringing({ prack: "" });
    await callee.progress(183, RELIABLY);
    await callee.pickUp(ISUP);
    expect([call.ok.get("content-type"), call.ok.body]).toEqual(["application/sdp", call.caller.remote]);
    await call.expectAudio();
  });
}

export function laterScenarios(start) {
  it("raises the o= version of the G.711 offer after a refused T.38 offer", async () => {
    const lab = await start();
    const { caller, callee, alice, bob } = await lab.talk();
    await lab.offerInVain(caller, faxOf(alice), callee);
    const fax = lab.carrier.history.findLast(({ method }) => method === "INVITE");
    await Promise.all([reaches(alice, bob), reaches(bob, alice)]);
    const [offer, ok] = await lab.renegotiate(caller, alice.sdp(), callee, bob.sdp());
    expectSuccessor(callee.invite.body, fax.body);
    expectSuccessor(fax.body, offer.body);
    await Promise.all([reaches(alice.aim(ok), bob), reaches(bob.aim(offer), alice)]);
  });

  async function transferred(sdpOfAlice, sdpOfCarol) {
    const onward = { routes: { onward: { nap: "carrier", remapped_nap: "backup" } } };
    const lab = await start(withProfile({ transfer_mode: "local" }), onward);
    const [alice, bob, carol] = [await Phone.open(), await Phone.open(), await Phone.open()];
    const { caller, callee } = await lab.talk({ alice, bob, offer: sdpOfAlice(alice), answer: sdpOfAlice(bob) });
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@anywhere.example>" } });
    const target = await lab.backup.nextCall();
    target.respond(200, { body: sdpOfCarol(carol) });
    return { lab, caller, target, alice, carol, offer: await caller.next("INVITE") };
  }

  const VIDEO = "m=video 0 RTP/AVP 34\r\n";

  it.each([
    ["after", (phone) => phone.sdp() + VIDEO, ["m=audio live", "m=video 0"]],
    ["before", (phone) => phone.sdp().replace("m=audio", `${VIDEO}m=audio`), ["m=video 0", "m=audio live"]],
  ])("keeps an m= line %s the audio in the offers after a local transfer", async (_where, withVideo, lines) => {
    const { lab, caller, target, alice, carol, offer } = await transferred(withVideo, (phone) => phone.sdp());
    caller.respond(200, { to: offer, body: withVideo(alice) });
    caller.take("ACK");
    const ack = await target.next("ACK");
    expect([mediaLines(offer), mediaLines(ack)]).toEqual([lines, ["m=audio live"]]);
    await Promise.all([reaches(alice.aim(offer), carol.aim(ack)), reaches(carol, alice)]);

    const [again, ok] = await lab.renegotiate(target, carol.sdp(), caller, withVideo(alice));
    expect([mediaLines(again), mediaLines(ok)]).toEqual([lines, ["m=audio live"]]);
    await Promise.all([reaches(alice.aim(again), carol.aim(ok)), reaches(carol, alice)]);

    const [back, accepted] = await lab.renegotiate(caller, withVideo(alice), target, carol.sdp() + VIDEO);
    expect([mediaLines(back), mediaLines(accepted)]).toEqual([["m=audio live", "m=video 0"], lines]);
    await Promise.all([reaches(alice.aim(accepted), carol.aim(back)), reaches(carol, alice)]);
  });

  it("gives payload 96 no new meaning in the offer after a local transfer", async () => {
    const withOpus = (phone) => phone.sdp({ formats: "0 96 101", attributes: ["a=rtpmap:96 opus/48000/2"] });
    const withDigits = (phone) => phone.sdp({ formats: "0 96", attributes: ["a=rtpmap:96 telephone-event/8000"] });
    const { caller, target, alice, carol, offer } = await transferred(withOpus, withDigits);
    expect(offer.body.match(/^a=rtpmap:(9[6-9]|1\d\d) .*/gm)).toEqual(["a=rtpmap:101 telephone-event/8000"]);
    caller.respond(200, { to: offer, body: alice.sdp() });
    await target.next("ACK");
    const again = await target.next("INVITE");
    expect(again.body).toContain("a=rtpmap:101 telephone-event/8000");
    target.respond(200, { to: again, body: carol.sdp() });
    await Promise.all([reaches(alice.aim(offer), carol.aim(again)), reaches(carol, alice)]);
    alice.press("5");
    await reaches(alice, carol);
    expect(carol.packets.map(({ type }) => type)).toContain(101);
  });
}

const reaction = { refuses: fc.constantFrom(false, false, true), moves: fc.boolean() };
const calls = fc.record({
  caller: fc.record({
    hasOffer: fc.constantFrom(true, true, true, true, false),
    prack: fc.constantFrom("Supported", "Require", ""),
    allowsUpdate: fc.constantFrom("yes", "no"),
  }),
  forks: fc.array(fc.constantFrom("yes", "no", "unsaid", "unknown"), { minLength: 1, maxLength: 3 }),
  early: fc.array(
    fc.record({
      kind: fc.constantFrom("ring", "preview", "change", "answer", "answer", "callee", "callee", "caller", "caller"),
      fork: fc.nat(5),
      offersInPrack: fc.boolean(),
      ...reaction,
    }),
    { maxLength: 10, size: "max" },
  ),
  winner: fc.nat(5),
  final: fc.constantFrom("repeat", "empty", "isup", "change"),
  later: fc.array(
    fc.record({
      from: fc.constantFrom("caller", "callee"),
      kind: fc.constantFrom("INVITE", "UPDATE", "empty"),
      ...reaction,
    }),
    { maxLength: 3 },
  ),
});

/** Whoever gets the offer that `offering` leads to reacts as the step says. */
async function reacting(call, { refuses, moves }, offering) {
  const ends = [...call.callerEnds, ...call.forks];
  for (const end of ends) Object.assign(end, { refuses, moves });
  await offering();
  for (const end of ends) Object.assign(end, { refuses: false, moves: false });
}

/** A step that the RFCs do not allow at this point becomes one that they do. */
async function playEarly(call, step) {
  const fork = call.forks[step.fork % call.forks.length];
  const caller = call.callerEnds[step.fork % call.callerEnds.length];
  call.offersInPrack = step.offersInPrack;
  if (step.kind === "ring") return fork.progress(180);
  if (step.kind === "caller" && caller?.isAgreed && call.hasOffer)
    return reacting(call, step, () => caller.offer("UPDATE"));
  if (step.kind === "callee" && fork.isAgreed) return reacting(call, step, () => fork.offer("UPDATE"));
  if (step.kind === "change" && !fork.isAgreed) await fork.changeAnswer();
  const isReliable = step.kind !== "preview" && step.kind !== "change" && call.invite.lists("supported", "100rel");
  return reacting(call, step, () => fork.progress(183, { isReliable }));
}

async function play(lab, { caller, forks, early, winner, final, later }) {
  const call = await AgentCall.dial(lab, caller);
  for (const allowsUpdate of forks) await call.fork(allowsUpdate);
  for (const step of early) await playEarly(call, step);

  const callee = call.forks[winner % forks.length];
  if (final === "change" && !callee.isAgreed) await callee.changeAnswer();
  await callee.pickUp(callee.isAgreed ? { empty: { body: "" }, isup: ISUP }[final] : {});
  await call.expectAudio();

  for (const step of later) {
    const isEmpty = step.kind === "empty";
    await reacting(call, step, () => call[step.from].offer(isEmpty ? "INVITE" : step.kind, { isEmpty }));
    expect(call[step.from].status).toBe(step.refuses && !isEmpty ? 488 : 200);
  }
  await call.expectAudio();
  await call.hangUp();
  return call.moves;
}

export function modelTest(start, numRuns) {
  it("leaves both parties with each other's current address after any offers, answers, forks and refusals", async () => {
    const lab = await start();
    let moves = 0;
    // A call that failed would disturb the next in the same lab, so there is no shrinking.
    const property = fc.asyncProperty(calls, async (call) => void (moves += await play(lab, call)));
    await fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
    expect(moves).toBeGreaterThan(numRuns / 2);
  });
}
