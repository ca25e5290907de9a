import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { Lab, startLab, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { office, phoneAt } from "../support/office.js";
import { USERS } from "../support/phones.js";

const RECORDS = withGateway({
  cdr: { mode: "text", start_template: "BEG @{NAP}", end_template: "END @{NAP}" },
});

function recordsOf({ data }) {
  const texts = readdirSync(join(data, "cdr")).map((name) => readFileSync(join(data, "cdr", name), "utf8"));
  return texts.join("").trim().split("\n").sort();
}

async function beginRestart(lab, grace = 0) {
  void lab.gateway.stop(grace, { keepCalls: true });
  await lab.settle();
}

async function finishRestart(lab, grace = 0) {
  let isStopped = false;
  const stopped = lab.gateway.stop(grace, { keepCalls: true }).finally(() => (isStopped = true));
  while (!isStopped) await lab.settle().then(() => lab.advance(20));
  await stopped;
}

describe("a planned restart", () => {
  it("keeps an answered call without waiting for it, and its legs get each record once", async () => {
    const lab = await startLab(RECORDS);
    const { caller, callee } = lab.connect();
    for (let restarts = 0; restarts < 2; restarts++) {
      await beginRestart(lab, 3_600_000);
      expect(lab.logged.at(-1).message).toBe("Calls kept for the next start: 1");
      await finishRestart(lab);
      await lab.start(RECORDS);
    }
    expect([lab.status().activeCalls, lab.pbx.drain(), lab.carrier.drain()]).toEqual([1, [], []]);
    caller.request("BYE");
    callee.accept("BYE");
    await lab.stop();
    expect(recordsOf(lab)).toEqual(["BEG carrier", "BEG pbx", "END carrier", "END pbx"]);
  });

  it("refuses new calls, keeps one that is answered in time, and ends one that rings on", async () => {
    const lab = await startLab();
    const [first, answering] = [lab.pbx.dial(), lab.carrier.pickUp()];
    const [second, ringing] = [lab.pbx.dial(), lab.carrier.pickUp()];
    for (const callee of [answering, ringing]) callee.respond(180);
    lab.pbx.drain();
    await beginRestart(lab, 10_000);
    lab.pbx.dial().take(503);
    lab.advance(5000);
    await lab.settle();
    lab.pbx.drain();
    answering.respond(200, { body: ANSWER });
    first.take(200);
    first.ack();
    answering.take("ACK");
    lab.advance(5000);
    await lab.settle();
    expect(lab.pbx.inbox.filter(({ callId }) => callId === second.callId)).toMatchObject([{ status: 503 }]);
    ringing.take("CANCEL");
    await finishRestart(lab);
    await lab.start();
    expect(lab.status().activeCalls).toBe(1);
  });

  it("lets a re-INVITE that is under way finish", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    caller.request("INVITE", { body: ANSWER });
    await beginRestart(lab);
    callee.respond(200, { to: callee.take("INVITE"), body: ANSWER });
    expect(lab.pbx.drain()).toContain(200);
  });

  it("does nothing more with a call once it is left to the next process", async () => {
    const lab = await startLab(withProfile({ maximum_call_duration: "1 minute" }));
    const { caller } = lab.connect();
    const [call] = lab.gateway.calls;
    const listener = lab.network.listeners.get("127.0.0.1 5060");
    listener.close = async () => undefined;
    await finishRestart(lab);
    caller.request("BYE");
    lab.advance(120_000);
    expect([lab.pbx.drain(), lab.carrier.drain(), call.legs.length]).toEqual([[], [], 2]);
  });

  it("becomes a stop if one is asked for meanwhile", async () => {
    const lab = await startLab();
    lab.connect();
    lab.pbx.dial();
    await beginRestart(lab, 10_000);
    await lab.stop();
    expect(lab.carrier.drain()).toContain("BYE");
  });

  it.each([
    ["its listener is no longer in the plan", (lab) => lab.activate({ sip_stacks: { sip: MOVED } })],
    ["the journal cannot be written", (lab) => (lab.gateway.journal.problem = "ENOSPC")],
    ["its audio ends with the process", (lab) => ([...lab.gateway.calls][0].media = {})],
  ])("gives a call its time and then hangs it up, if %s", async (_, spoil) => {
    const lab = await startLab();
    lab.connect();
    await spoil(lab);
    await beginRestart(lab, 10_000);
    expect(lab.carrier.drain()).toEqual([]);
    await finishRestart(lab);
    expect(lab.carrier.drain()).toContain("BYE");
  });

  it.each([
    [finishRestart, []],
    [(lab) => lab.stop(), ["REGISTER"]],
  ])("leaves the gateway registered at a carrier, unlike a stop", async (stop, sent) => {
    const registration = { register_to_proxy: true, address_to_register: "gateway" };
    const lab = await startLab(withNap("carrier", { registration_parameters: registration }));
    lab.carrier.party().respond(200, { to: lab.carrier.take("REGISTER") });
    await stop(lab);
    expect([...new Set(lab.carrier.drain())]).toEqual(sent);
  });
});

const MOVED = { sip_transport_servers: { voip0_ts_5060: { port: 5070 } } };

it("raises no alarm by stopping, and clears none", async () => {
  const registration = { register_to_proxy: true, address_to_register: "gateway" };
  const lab = await startLab(withNap("carrier", { registration_parameters: registration }));
  lab.carrier.party().respond(403, { to: lab.carrier.take("REGISTER") });
  await lab.stop();
  const { conditions, naps } = lab.status();
  expect([conditions.map(({ type }) => type), naps.get("pbx").isAvailable]).toEqual([["registration_failing"], true]);
});

describe("registrations", () => {
  const fileOf = (lab) => join(lab.data, "registrations.v1.jsonl");
  const registered = (lab) => lab.gateway.bindings.all().map(({ user }) => user);

  async function withPhones() {
    const lab = await startLab(office());
    const [alice, bob] = [phoneAt(lab, "alice", 7001), phoneAt(lab, "bob", 7002)];
    expect([alice.logIn("a-pass"), bob.logIn("b-pass")]).toEqual([200, 200]);
    return { lab, alice, bob };
  }

  it.each([
    ["a stop", (lab) => lab.stop()],
    ["a planned restart", finishRestart],
    ["a crash", (lab) => lab.crash()],
  ])("survive %s, until they expire", async (_, end) => {
    const { lab, alice, bob } = await withPhones();
    bob.logIn("b-pass", "REGISTER", { Expires: 0 });
    for (let restarts = 0; restarts < 2; restarts++) {
      await end(lab);
      lab.advance(200_000);
      await lab.start(office());
    }
    lab.pbx.dial("alice");
    expect([alice.take("INVITE").uri, registered(lab)]).toEqual(["sip:alice@10.0.0.9:7001", ["alice"]]);
    lab.advance(300_000);
    expect(registered(lab)).toEqual([]);
  });

  it.each([
    ["a new password", office({ sip_registration_users: { ...USERS, bob: { password: "new" } } }), 0, ["alice"]],
    [
      "a domain without their NAP",
      { ...office({ naps: ["pbx"] }), ...withNap("phones", { sip_use_proxy: false }) },
      0,
      [],
    ],
    ["another listener", { ...office(), sip_stacks: { sip: MOVED } }, 0, []],
    ["a start after they expired", office(), 700_000, []],
  ])("do not survive %s", async (_, next, downtime, left) => {
    const { lab } = await withPhones();
    await lab.stop();
    lab.advance(downtime);
    await lab.start(next);
    expect(registered(lab)).toEqual(left);
  });

  it("are read from version 1 of their file, whose damaged lines are dropped and logged", async () => {
    const lab = new Lab();
    writeFileSync(fileOf(lab), readFileSync("test/fixtures/registrations.v1.jsonl"));
    appendFileSync(fileOf(lab), '\nnull\n{"set":{"domain":"off');
    await lab.start(office());
    expect(registered(lab)).toEqual(["alice"]);
    expect(lab.logged[0].message).toBe("Damaged lines of registrations.v1.jsonl were dropped: 2");
  });

  it("keep their file small", async () => {
    const { lab, alice } = await withPhones();
    for (let refreshes = 0; refreshes < 510; refreshes++) alice.logIn("a-pass");
    expect(readFileSync(fileOf(lab), "utf8").split("\n").length).toBeLessThan(100);
    lab.crash();
    await lab.start(office());
    expect(registered(lab).sort()).toEqual(["alice", "bob"]);
  });

  it("go on under an alarm while their file cannot be written, and are saved once it can", async () => {
    const { lab, alice } = await withPhones();
    lab.allowsErrors = true;
    rmSync(fileOf(lab));
    mkdirSync(fileOf(lab));
    expect(alice.logIn("a-pass")).toBe(200);
    expect(lab.status().conditions).toMatchObject([{ type: "disk", subject: "registrations" }]);
    rmSync(fileOf(lab), { recursive: true });
    lab.advance(5000);
    expect(lab.status().conditions).toEqual([]);
    lab.crash();
    await lab.start(office());
    expect(registered(lab).sort()).toEqual(["alice", "bob"]);
  });
});
