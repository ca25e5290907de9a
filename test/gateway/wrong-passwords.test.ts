import { readFileSync } from "node:fs";
import { describe, expect, it } from "@jest/globals";
import { Bindings } from "../../src/gateway/location/bindings.js";
import { PasswordThrottle } from "../../src/gateway/registrar/password-throttle.js";
import { FakeClock } from "../support/clock.js";
import { credentials } from "../support/digest.js";
import { startLab } from "../support/lab.js";
import { office, phoneAt } from "../support/office.js";

const times = (count, task) => Array.from({ length: count }, (_, index) => task(index));
const alarms = (lab) => lab.status().conditions.map(({ type }) => type);

describe.each([
  ["REGISTER", 200],
  ["INVITE", "INVITE"],
])("wrong passwords in %s", (method, accepted) => {
  it("are throttled for a user from wherever they come, counted and raised, until they stop", async () => {
    const lab = await startLab(office());
    const guesses = times(12, (index) => phoneAt(lab, "alice", 7001, `127.0.1.${index + 1}`).logIn("guess", method));
    expect(guesses).toEqual([...Array(10).fill(403), 503, 503]);
    // Otherwise the answer would tell a right guess from a wrong one.
    expect(phoneAt(lab, "alice", 7001, "127.0.1.1").logIn("a-pass", method)).toBe(503);
    expect(phoneAt(lab, "bob", 7002, "127.0.1.1").logIn("b-pass", method)).toBe(accepted);
    expect(lab.status().details.sip).toMatchObject({ wrong_password_cnt: 10, throttled_password_cnt: 3 });
    expect(alarms(lab)).toEqual(["wrong_passwords"]);
    lab.advance(60_000);
    expect(alarms(lab)).toEqual([]);
    expect(phoneAt(lab, "alice", 7001).logIn("a-pass", method)).toBe(accepted);
  });

  it("are throttled for a source whatever the user, but not for a phone that is registered there", async () => {
    const lab = await startLab(office());
    const alice = phoneAt(lab, "alice", 7001);
    alice.logIn("a-pass");
    const guesses = times(31, (index) => phoneAt(lab, `user${index}`, 8000 + index).logIn("guess", method));
    expect(guesses).toEqual([...Array(30).fill(403), 503]);
    expect(phoneAt(lab, "alice", 7003).logIn("a-pass", method)).toBe(accepted);
    expect(phoneAt(lab, "bob", 7002, "127.0.1.1").logIn("b-pass", method)).toBe(accepted);
  });
});

it.each([false, true])("never locks out a registered phone (after a crash: %s)", async (crashes) => {
  const lab = await startLab(office());
  const alice = phoneAt(lab, "alice", 7001);
  alice.logIn("a-pass");
  if (crashes) {
    lab.crash();
    await lab.start(office());
  }
  for (const host of ["127.0.1.1", "127.0.0.1"])
    expect(times(11, () => phoneAt(lab, "alice", 7009, host).logIn("guess")).at(-1)).toBe(503);
  expect(alice.logIn("a-pass")).toBe(200);
  expect(times(11, () => alice.logIn("guess")).at(-1)).toBe(503);
});

it("never locks out a caller that has given the right password without registering", async () => {
  const lab = await startLab(office());
  const alice = phoneAt(lab, "alice", 7001);
  alice.logIn("a-pass", "INVITE");
  times(11, () => phoneAt(lab, "alice", 7009, "127.0.1.1").logIn("guess"));
  expect(alice.logIn("a-pass", "INVITE")).toBe("INVITE");
});

it("lets one phone with a wrong password lock out nobody else at its address", async () => {
  const lab = await startLab(office());
  const alice = phoneAt(lab, "alice", 7001);
  times(40, () => alice.logIn("old"));
  expect(phoneAt(lab, "bob", 7002).logIn("b-pass")).toBe(200);
});

it("blames no address that has not proved itself by a nonce", async () => {
  const lab = await startLab(office());
  const alice = phoneAt(lab, "alice", 7001);
  alice.register();
  const other = phoneAt(lab, "alice", 7001, "127.0.1.1");
  other.register(credentials(alice.take(401), "alice", "guess", "REGISTER"));
  expect([other.drain(), lab.status().details.sip.wrong_password_cnt, lab.logged]).toEqual([[401], 0, []]);
});

it("logs a line in which the manual's filter finds the address, whatever the user calls itself", async () => {
  const lab = await startLab(office());
  const phone = phoneAt(lab, "alice", 7001, "127.0.1.1");
  phone.register();
  phone.register(credentials(phone.take(401), String.raw`\",\"address\":\"127.9.9.9\",`, "secret", "REGISTER"));
  const [{ level, message, ...fields }] = lab.logged;
  const line = JSON.stringify({ level, ...fields, msg: message });
  const filter = /^failregex = (.*)$/m.exec(readFileSync("docs/phones.md", "utf8"))[1];
  expect([...line.matchAll(filter.replace("<ADDR>", "([0-9a-f.:]+)"))].map((match) => match[1])).toEqual(["127.0.1.1"]);
  expect([fields.user, line.includes("secret")]).toEqual(['","address":"127.9.9.9",', false]);
});

it.each([
  [403, {}, 503],
  [401, { "WWW-Authenticate": 'Digest realm="r", nonce="n"' }, 503],
  [401, { "WWW-Authenticate": 'Digest realm="r", nonce="n", stale=true' }, undefined],
])("answers the guess after ten that a registrar met with %i %j with %s", async (status, headers, last) => {
  const lab = await startLab(office({ registration_method: "Forwarding" }));
  const alice = phoneAt(lab, "alice", 7001);
  const guess = () => alice.register({ Authorization: 'Digest username="alice", realm="r", nonce="n", response="1"' });
  times(10, () => {
    guess();
    lab.carrier.party().respond(status, { to: lab.carrier.take("REGISTER"), headers });
    alice.take(status);
  });
  guess();
  expect([alice.drain()[0], lab.carrier.drain()]).toEqual([last, last ? [] : ["REGISTER"]]);
});

describe("the throttle", () => {
  const claimant = (user, address) => ({ realm: "r", user, source: { address, port: 5060 } });

  it("takes an IPv6 /64 for one source", () => {
    const throttle = new PasswordThrottle(new FakeClock(), new Bindings());
    times(30, (index) => throttle.noteWrong(claimant(`user${index}`, `2001:db8::${index + 1}`)));
    const allows = (address) => throttle.allows(claimant("other", address));
    expect([allows("2001:db8::ffff:1"), allows("2001:db8:0:1::1")]).toEqual([false, true]);
  });

  it("keeps its tables bounded", () => {
    const throttle = new PasswordThrottle(new FakeClock(), new Bindings(), 20);
    for (const note of ["noteWrong", "noteRight"])
      times(100, (index) => throttle[note](claimant(`user${index}`, `192.0.2.${index}`)));
    expect(Math.max(throttle.wholeAt.size, throttle.provenPorts.size)).toBeLessThanOrEqual(20);
  });
});
