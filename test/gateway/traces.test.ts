import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { maskMessage, maskNote } from "../../src/gateway/traces/mask.js";
import { NOWHERE, Ring } from "../../src/gateway/traces/ring.js";
import { Lab, startLab, WITH_BACKUP, withGateway } from "../support/lab.js";
import { OFFER } from "../support/peer.js";
import { SEED } from "../support/resources.js";

const list = (lab, filter = {}, more = {}) => lab.gateway.operations.call_traces({ filter, limit: 1000, ...more });
const calledOf = async (lab, filter = {}, more = {}) => (await list(lab, filter, more)).map((call) => call.called);
const latest = async (lab) => (await list(lab, {}, { recursive: true, limit: 1 }))[0];
const entriesOf = (call): { [key: string]: string }[] => Object.values(call.call_traces);
const story = (call) =>
  entriesOf(call).map(({ direction, trace_info }) => `${["note", "in", "out"][direction]} ${trace_info}`);

function complete(lab, called = "5550100", invite = {}) {
  const { caller, callee } = lab.connect({ called, invite });
  caller.request("BYE");
  caller.take(200);
  callee.accept("BYE");
}

function fail(lab, called = "5550100", status = 486) {
  const caller = lab.pbx.dial(called);
  const callee = lab.carrier.pickUp();
  callee.respond(status);
  callee.take("ACK");
  caller.take(status);
  caller.ack();
}

describe("a trace", () => {
  it("has every message of both legs, from the first INVITE to the last 200", async () => {
    const lab = await startLab({ routes: { out: { remapped_called: "/^/1/" } } });
    const { caller, callee } = lab.connect();
    lab.advance(12_000);
    expect(await latest(lab)).toMatchObject({ call_state: "active", call_duration: 12, terminate_reason: "" });
    caller.request("BYE");
    callee.accept("BYE");
    const call = await latest(lab);
    expect(call).toMatchObject({
      leg_id: expect.stringMatching(/^0x[\dA-F]{8}$/),
      nap: "pbx",
      timestamp: "2026/01/05 12:00:00 +0000",
      calling: "5550199",
      called: "5550100",
      terminate_reason: "normal",
      call_duration: 12,
      route: "out",
      call_id: caller.callId,
      call_state: "completed",
      incomplete: false,
      legs: [{ terminated_by: "remote" }, { nap: "carrier", called: "15550100", call_id: callee.callId }],
    });
    expect(story(call).join(", ")).toBe(
      "in INVITE, note Routing: ok, out INVITE, in 200 Reason, out ACK, out 200 OK, in ACK, in BYE, out 200 OK, out BYE, in 200 Reason",
    );
    expect(entriesOf(call)[0]).toMatchObject({
      trace_tooltip: caller.invite.text,
      source: "127.0.0.1:6001",
      destination: "127.0.0.1:5060",
    });
    expect(entriesOf(call)[1].trace_tooltip).toBe('1. Route "out" to "carrier", calling "5550199", called "15550100"');
  });

  it("says why a call found no route", async () => {
    const lab = await startLab({ routes: { out: { called: "911" } } });
    const caller = lab.pbx.dial();
    caller.take(404);
    caller.ack();
    const call = await latest(lab);
    expect(call).toMatchObject({ call_state: "failed", terminate_reason: "no_route", incomplete: false });
    expect(story(call)).toEqual([
      "in INVITE",
      "note Routing: no_route",
      "out 404 Not Found",
      "note Ended: no_route",
      "in ACK",
    ]);
    expect(entriesOf(call)[1].trace_tooltip).toBe("No route matches");
  });

  it("shows each attempt, and the timer that ended one", async () => {
    const lab = await startLab(WITH_BACKUP);
    lab.pbx.dial();
    lab.advance(5000);
    const call = await latest(lab);
    expect(call.legs).toMatchObject([
      { nap: "pbx" },
      { nap: "carrier", terminate_reason: "timeout", terminated_by: "system" },
      { nap: "backup", route: "second" },
    ]);
    expect(story(call)).toContain("note Ended: timeout");
  });

  const endings = (call) =>
    entriesOf(call).flatMap(({ trace_info: title, trace_tooltip: text }) => (title.startsWith("Ended") ? [text] : []));

  it("says that an ACK never came", async () => {
    const lab = await startLab();
    lab.pbx.dial();
    lab.carrier.pickUp().respond(200);
    lab.advance(32_000);
    expect(endings(await latest(lab))).toEqual(
      ["pbx", "carrier"].map((nap) => `The leg of "${nap}" was ended by the gateway: "pbx" sent no ACK for our 200 OK`),
    );
  });

  it("names the profile that allows none of the codecs", async () => {
    const lab = await startLab({
      profiles: { wide: { codecs: ["G722"] } },
      naps: { carrier: { default_profile: "wide" } },
    });
    lab.pbx.dial();
    expect(endings(await latest(lab)).at(-1)).toContain(
      'the offer of "pbx" has no codec that the profile "wide" of "carrier" allows (G722)',
    );
  });

  it("has the answer of a look-up, which is counted too", async () => {
    const lab = new Lab();
    const before = (routing) =>
      void (routing.params = { http: { result: "ok", tariff: "gold", api_token: "hunter2" } });
    lab.filters = [{ name: "answered", before }];
    await lab.start(withGateway({ filters: ["answered"] }));
    lab.pbx.dial();
    const { trace_info, trace_tooltip } = entriesOf(await latest(lab))[1];
    expect([trace_info, JSON.parse(trace_tooltip)]).toEqual([
      "Look-up http: ok",
      { result: "ok", tariff: "gold", api_token: "Not Shown" },
    ]);
    expect(lab.gateway.operations.call_statistics().look_ups).toEqual([["http", "ok", 1]]);
  });

  it("is found by the id that the call's log lines carry", async () => {
    const lab = await startLab();
    const { caller } = lab.connect();
    [...lab.gateway.calls][0].log("info", "Something");
    const { call_id: id } = lab.logged.at(-1);
    expect(await lab.gateway.operations.call_trace({ id })).toMatchObject({ session_id: id, call_id: caller.callId });
    await expect(lab.gateway.operations.call_trace({ id: "" })).rejects.toMatchObject({ status: 404 });
  });

  it("goes on after a restart", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    lab.crash();
    await lab.start();
    caller.request("BYE");
    callee.accept("BYE");
    expect(story(await latest(lab)).slice(0, 2)).toEqual(["note Restored", "in BYE"]);
  });

  it("of a call that never stops talking is cut short, but has its end", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    for (let count = 0; count < 100; count++) {
      caller.request("INFO");
      callee.accept("INFO");
    }
    caller.request("BYE");
    const call = await latest(lab);
    expect([call.incomplete, entriesOf(call).length, story(call).at(-1)]).toEqual([true, 252, "out BYE"]);
  });

  it("is not made while tracing is off", async () => {
    const lab = await startLab(withGateway({ call_trace: { enabled: false } }));
    complete(lab);
    expect(await list(lab)).toEqual([]);
  });
});

describe("traces", () => {
  it("are filtered and paged, newest first", async () => {
    const lab = await startLab();
    const start = lab.clock.now();
    const { callee } = lab.connect({ called: "100" });
    for (const [index, place] of [complete, fail, complete, fail].entries()) {
      lab.advance(1000);
      place(lab, `20${index}`);
    }
    expect(await calledOf(lab)).toEqual(["203", "202", "201", "200", "100"]);
    expect(await calledOf(lab, {}, { limit: 1 })).toEqual(["203"]);
    expect(await calledOf(lab, {}, { limit: 2, offset: 2 })).toEqual(["201", "200"]);
    expect(await calledOf(lab, { call_state: "failed" })).toEqual(["203", "201"]);
    expect(await calledOf(lab, { call_state: "active" })).toEqual(["100"]);
    expect(await calledOf(lab, { called: "00", nap: "carrier", route: "out", calling: "199" })).toEqual(["200", "100"]);
    expect(await calledOf(lab, { start: start + 1000, end: start + 2000 })).toEqual(["201", "200"]);
    expect(await calledOf(lab, { call_id: callee.callId })).toEqual(["100"]);
    for (const key of ["nap", "route", "calling", "call_id"]) expect(await list(lab, { [key]: "none" })).toEqual([]);
  });

  it("stay within their memory, where completed calls cannot push out a failed one", async () => {
    const lab = await startLab(withGateway({ call_trace: { memory: 2 } }));
    fail(lab, "1");
    lab.connect({ called: "2" });
    for (let count = 0; count < 150; count++) complete(lab, "3", { headers: { "X-Padding": "x".repeat(8000) } });
    expect((await list(lab, { call_state: "completed" })).length).toBeLessThan(100);
    const [live, failed] = (await list(lab, {}, { recursive: true })).slice(-2);
    expect([failed.called, failed.incomplete, story(failed)[0]]).toEqual(["1", false, "in INVITE"]);
    expect(live).toMatchObject({ called: "2", call_state: "active", incomplete: true });
  });

  it("let an operator hang up a live call, once", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    const { leg_id: id } = await latest(lab);
    await lab.gateway.operations.hang_up({ id });
    await lab.settle();
    caller.accept("BYE");
    callee.accept("BYE");
    expect(story(await latest(lab))).toContain("note Hung up by an operator");
    await expect(lab.gateway.operations.hang_up({ id })).rejects.toMatchObject({ status: 409 });
    expect(lab.leftovers()).toBe(0);
  });
});

describe("masking", () => {
  it("keeps a digest and an SRTP key out of the trace and the pcap", async () => {
    const lab = await startLab();
    const body = `${OFFER}a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:c2VjcmV0a2V5|2^20\r\n`;
    const caller = lab.pbx.dial("1", {
      body,
      headers: { Authorization: 'Digest username="pbx", response="0badc0de"' },
    });
    const call = await latest(lab);
    const pcap = Buffer.from(await lab.gateway.operations.call_pcap({ id: call.leg_id }), "base64").toString("latin1");
    const shown = entriesOf(call)[0].trace_tooltip;
    expect(shown).toContain('Digest username="pbx", response="XXXXXXXX"');
    expect(shown).toHaveLength(caller.invite.text.length);
    expect(pcap).toContain(shown);
    expect(JSON.stringify(call) + pcap).not.toMatch(/0badc0de|c2VjcmV0/);
  });

  it("keeps the password of a URI out of a call's numbers", async () => {
    const lab = await startLab();
    lab.pbx.dial("1:hunter2");
    lab.carrier.pickUp();
    expect(JSON.stringify(await latest(lab))).not.toContain("hunter2");
  });

  it.each([
    'proxy-authorization : Digest realm="a",\r\n response="SECRET", cnonce=SECRET',
    'Authorization: Digest response="a\\"SECRET',
    "Authorization: Basic SECRET==",
    "Authorization: Bearer uri=SECRET",
    "Authorization: SECRET",
    'Authentication-Info: rspauth="SECRET"',
    "a=crypto:1 X inline:SECRET|2^20|1:4;inline:SECRET",
    "a=key-mgmt:mikey SECRET",
    "a=ice-pwd:SECRET",
    "X-Carrier-Token: SECRET",
    "x-api-key : SECRET\r\n SECRET",
    "k=clear:SECRET",
    "Contact: <sip:user:SECRET@host:5060>",
  ])("hides %j", (line) => {
    const masked = maskMessage(`INVITE sip:1@h:5060 SIP/2.0\r\n${line}\r\nTo: <sip:1@h:5060>\r\n`);
    expect(masked).toMatch(/^INVITE sip:1@h:5060 SIP\/2.0\r\n.*X.*\r\nTo: <sip:1@h:5060>\r\n$/s);
    expect(masked).not.toContain("SECRET");
  });

  it.each([
    ["Signal=7\r\nDuration=160\r\n", "Signal=X\r\nDuration=160\r\n"],
    ["7", "X"],
  ])("hides the key in an INFO with %j", (body, shown) => {
    const head = "INFO sip:1@h SIP/2.0\r\nCSeq: 7 INFO\r\n\r\n";
    expect(maskMessage(head + body)).toBe(head + shown);
  });

  it.each([[{ sip: "SECRET", more: { a: "SECRET" } }], [["a]", "SECRET"]], [-1.5], [[]]])(
    "hides the whole of %j under a secret's name",
    (tokens) => {
      const shown = maskNote(JSON.stringify({ call: { tokens, called: "1" } }, undefined, 2));
      expect(JSON.parse(shown)).toEqual({ call: { tokens: "Not Shown", called: "1" } });
    },
  );

  it("hides a secret in a look-up's answer that was cut short", () => {
    expect(maskNote('{\n  "User-Password": "SECR')).toBe('{\n  "User-Password": "Not Shown"');
  });
});

it("a ring gives back the newest entries unchanged, however it has wrapped or been resized", () => {
  const step = fc.oneof({ weight: 20, arbitrary: fc.string({ maxLength: 60 }) }, fc.integer({ min: 200, max: 400 }));
  fc.assert(
    fc.property(fc.array(step, { size: "large" }), (steps) => {
      const ring = new Ring();
      ring.resize(300);
      const written = [];
      let last = NOWHERE;
      for (const text of steps) {
        if (typeof text === "number") ring.resize(text);
        else last = ring.append(last, written.unshift(text), "", text);
        const read = [...ring.chain(last)].map((entry) => entry.text);
        expect(read).toEqual(written.slice(0, Math.max(read.length, typeof text === "number" ? 0 : 1)));
      }
    }),
    { seed: SEED, numRuns: 30 },
  );
});

it("statistics count causes by direction, and the delay until ringing", async () => {
  const lab = await startLab();
  fail(lab);
  lab.pbx.dial();
  const callee = lab.carrier.pickUp();
  lab.advance(400);
  callee.respond(180);
  lab.advance(3000);
  callee.respond(200, { body: OFFER });
  const { causes, setup } = lab.gateway.operations.call_statistics();
  expect(causes).toEqual([
    ["outgoing", "486_busy_here", 1],
    ["incoming", "486_busy_here", 1],
  ]);
  expect(setup).toMatchObject({ count: 1, sum: 0.4 });
  expect(setup.buckets.slice(3, 6).map(({ count }) => count)).toEqual([0, 1, 1]);
});
