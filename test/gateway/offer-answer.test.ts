import { describe, expect, it } from "@jest/globals";
import { ISUP } from "../media/support/agents.js";
import { ANCHORED, startMediaLab } from "../media/support/calls.js";
import { earlyScenarios, laterScenarios, modelTest } from "../media/support/offer-answer.js";
import { startLab } from "../support/lab.js";
import { ANSWER, OFFER, sdp } from "../support/peer.js";

describe.each([
  ["on the direct path", [], 50],
  ["with the embedded engine", [ANCHORED], 20],
])("%s", (_path, bodies, runs) => {
  const start = (...more) => startMediaLab(...bodies, ...more);
  earlyScenarios(start);
  laterScenarios(start);
  modelTest(start, runs);
});

const MOVED = sdp(4002, { origin: "alice 1 2" });
const reliable = (RSeq, more = {}) => ({ Require: "100rel", RSeq, ...more });
const prack = (caller, response, options = {}) =>
  caller.request("PRACK", { headers: { RAck: `${response.get("rseq")} 1 INVITE` }, ...options });

async function dialling(invite = { headers: { Supported: "100rel" } }) {
  const lab = await startLab();
  const caller = lab.pbx.dial("1", invite);
  return { lab, caller, callee: lab.carrier.pickUp() };
}

describe("PRACK", () => {
  it("goes to the Contact of the reliable response, and not to that of an earlier one", async () => {
    const { lab, callee } = await dialling();
    const server = lab.peer(7001);
    callee.respond(180);
    callee.respond(183, { body: ANSWER, headers: reliable(1, { Contact: "<sip:media@127.0.0.1:7001>" }) });
    expect(server.take("PRACK").uri).toBe("sip:media@127.0.0.1:7001");
  });

  it("is still sent in a known dialog when no more forks are taken", async () => {
    const { callee } = await dialling();
    for (let fork = 0; fork < 16; fork++) callee.respond(180, { tag: `fork${fork}` });
    callee.respond(183, { tag: "fork0", body: ANSWER, headers: reliable(1) });
    expect(callee.take("PRACK").toTag).toBe("fork0");
  });

  it("is not sent for a response out of order, or for a 100", async () => {
    const { lab, callee } = await dialling();
    callee.respond(100, { headers: reliable(4) });
    callee.respond(180, { headers: reliable(5) });
    callee.respond(183, { body: ANSWER, headers: reliable(7) });
    expect([lab.carrier.drain(), lab.pbx.drain()]).toEqual([["PRACK"], [180]]);
  });

  it("gets 481 for a response that has been acknowledged", async () => {
    const { lab, caller, callee } = await dialling();
    callee.respond(183, { body: ANSWER });
    const progress = caller.take(183);
    prack(caller, progress);
    prack(caller, progress);
    expect([progress.lists("allow", "update"), lab.pbx.drain()]).toEqual([true, [200, 481]]);
  });

  it("is accepted after the 200 that overtook its response", async () => {
    const { lab, caller, callee } = await dialling({ headers: { Require: "100rel" } });
    callee.respond(180);
    const ringing = caller.take(180);
    callee.respond(200, { body: ANSWER });
    caller.take(200);
    prack(caller, ringing);
    expect(lab.pbx.drain()).toEqual([200]);
  });

  it("may be sent again without the offer that had no codec of the callee's", async () => {
    const { lab, caller, callee } = await dialling();
    callee.respond(183, { body: ANSWER });
    const progress = caller.take(183);
    prack(caller, progress, { body: sdp(4000, { formats: "18" }) });
    prack(caller, progress);
    expect(lab.pbx.drain()).toEqual([488, 200]);
  });

  it("with an offer is accepted in the dialog of an attempt that has failed", async () => {
    const { caller, callee } = await dialling();
    callee.respond(183, { tag: "lost", body: ANSWER });
    const progress = caller.take(183);
    callee.respond(200, { body: sdp(7000) });
    prack(caller, progress, { body: MOVED });
    const [accepted, ok] = [caller.take(200), caller.take(200)];
    expect([accepted.method, accepted.get("contact"), ok.body]).toEqual(["PRACK", undefined, sdp(7000)]);
    expect(accepted.body).toContain("m=audio 5000 ");
  });
});

describe("an offer that comes too soon", () => {
  it("gets 500 from the caller and 491 from the callee while the INVITE's has no answer", async () => {
    const { caller, callee } = await dialling({ headers: { Allow: "UPDATE" } });
    callee.respond(180);
    caller.take(180);
    caller.request("UPDATE", { body: MOVED });
    callee.request("UPDATE", { body: ANSWER });
    expect([caller.take(500).get("retry-after"), callee.take(491).method]).toEqual([expect.any(String), "UPDATE"]);
  });
});

describe("a re-INVITE of the gateway's own", () => {
  async function outdated(body) {
    const { lab, caller, callee } = await dialling();
    callee.respond(183, { body: ANSWER });
    prack(caller, caller.take(183), { body });
    callee.respond(200, { body: ANSWER });
    lab.pbx.inbox.shift();
    caller.take(200);
    caller.ack();
    callee.take("ACK");
    return { lab, callee, offer: callee.take("INVITE") };
  }

  it("is sent again after a 491", async () => {
    const { lab, callee, offer } = await outdated(MOVED);
    callee.respond(491, { to: offer });
    callee.take("ACK");
    lab.advance(4000);
    expect(callee.take("INVITE").body).toBe(MOVED);
  });

  it.each([
    ["ends the call if audio would go to a port that was left", MOVED, 0],
    ["leaves the call if only the codecs were to change", sdp(4000, { formats: "0" }), 1],
  ])("that is refused %s", async (_outcome, body, calls) => {
    const { lab, callee, offer } = await outdated(body);
    callee.respond(488, { to: offer });
    expect(lab.status().activeCalls).toBe(calls);
  });
});

it("offers again to a caller that took the offer in our 180 for the only one", async () => {
  const { caller, callee } = await dialling({ body: "", headers: { Require: "100rel" } });
  callee.respond(180);
  prack(caller, caller.take(180), { body: OFFER });
  caller.take(200);
  callee.respond(200, { body: ANSWER });
  caller.take(200);
  caller.ack();
  expect(caller.accept("INVITE", { body: MOVED }).body).toBe(ANSWER);
  expect(callee.take("ACK").body).toBe(MOVED);
});

it("gives a caller that sent ISUP both the SDP in force and the ISUP body of the 200", async () => {
  const part = (type, body) => `--b\r\nContent-Type: ${type}\r\n\r\n${body}\r\n`;
  const body = `${part("application/sdp", OFFER)}${part("application/isup", "\x01")}--b--\r\n`;
  const { caller, callee } = await dialling({ body, headers: { "Content-Type": "multipart/mixed;boundary=b" } });
  callee.respond(183, { body: ANSWER });
  caller.take(183);
  callee.respond(200, ISUP);
  const ok = caller.take(200);
  expect([ok.get("content-type"), ok.body]).toEqual([
    expect.stringMatching(/^multipart/),
    expect.stringContaining(ANSWER),
  ]);
  expect(ok.body).toContain(`\r\n\r\n${ISUP.body}\r\n--`);
});

it("knows the SDP in force and the version of a refused offer after a restart", async () => {
  const lab = await startLab();
  const { caller, callee } = lab.connect();
  caller.request("INVITE", { body: MOVED });
  callee.respond(488, { to: callee.take("INVITE") });
  caller.take(488);
  caller.ack();
  callee.take("ACK");
  await lab.settle();
  lab.crash();
  await lab.start();
  const [{ legs }] = lab.gateway.calls;
  expect(legs.find((leg) => leg.direction === "outgoing").dialog.state.localSdp).toBe(OFFER);
  caller.request("INVITE", { body: OFFER });
  expect(callee.take("INVITE").body).toBe(sdp(4000, { origin: "alice 1 3" }));
});
