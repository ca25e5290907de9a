import { describe, expect, it } from "@jest/globals";
import { credentials, digestFields } from "../support/digest.js";
import { startLab, withGateway, withNap, withProfile } from "../support/lab.js";
import { LOCAL, phoneOf, withDomains } from "../support/phones.js";
import { defer } from "../support/resources.js";

const OFFICE = withDomains({ office: LOCAL });

describe("an asserted identity", () => {
  const CLAIM = { "P-Asserted-Identity": "<sip:5550911@office.test>" };
  const isPassedOn = (lab) => lab.carrier.take("INVITE").text.includes("5550911");

  it.each([
    ["P-Asserted-Identity", true],
    ["None", false],
  ])("from a NAP whose privacy_type is %s counts: %s", async (privacy_type, counts) => {
    const lab = await startLab(withNap("pbx", { advanced_parameters: { privacy_type } }));
    lab.pbx.dial("555", { headers: CLAIM });
    expect(isPassedOn(lab)).toBe(counts);
  });

  it("never counts from a phone", async () => {
    const lab = await startLab(OFFICE);
    const alice = phoneOf(lab, "alice", 7001);
    alice.logIn();
    alice.call("555", CLAIM);
    expect(isPassedOn(lab)).toBe(false);
  });
});

describe("a caller who is challenged", () => {
  const TRUNK_ACCOUNT = withNap("phones", { authentication_parameters: { user: "trunk", password: "t-pass" } });

  it.each([
    ["alice@office.test", "alice", "a-pass", ["INVITE"], []],
    ["alice@office.test", "trunk", "t-pass", ["INVITE"], []],
    ["alice@office.test", "bob", "b-pass", [], [403]],
    ["alice@office.test", "bob", "t-pass", [], [403]],
    ["alice@other.test", "alice", "a-pass", [], [403]],
  ])("as %s, with the name %s and the password %s", async (address, name, password, onward, back) => {
    const lab = await startLab(OFFICE, TRUNK_ACCOUNT);
    const phone = lab.peer(7001);
    const from = `<sip:${address}>`;
    const challenge = phone.dial("555", { from }).take(401);
    phone.dial("555", { from, headers: credentials(challenge, name, password, "INVITE") });
    expect([lab.carrier.drain(), phone.drain()]).toEqual([onward, back]);
  });

  it.each([
    ["office.test", "mine", "office.test"],
    ["other.test", "mine", "mine"],
    ["other.test", "", "trunkline"],
  ])("from %s, on a NAP with the realm %j, is asked for %s", async (host, realm, asked) => {
    const lab = await startLab(OFFICE, withNap("phones", { authentication_parameters: { realm } }));
    const caller = lab.peer(7001).dial("555", { from: `<sip:alice@${host}>` });
    expect(caller.take(401).get("www-authenticate")).toContain(`realm="${asked}"`);
  });
});

describe("a request outside any dialog", () => {
  it.each([
    ["OPTIONS", { headers: { Require: "unheard-of" } }, 420],
    ["INVITE", { headers: { Require: "unheard-of" } }, 420],
    ["INVITE", { headers: { "Max-Forwards": "many" } }, 400],
    ["INVITE", { uri: "mailto:someone@pbx.example" }, 416],
    ["INVITE", { uri: "sip:" }, 400],
    ["PUBLISH", {}, 405],
  ])("%s with %j gets %i, and is counted", async (method, options, status) => {
    const lab = await startLab();
    lab.pbx.party().request(method, options);
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([[status], []]);
    expect(lab.gateway.admission.refused.invalid).toBe(1);
  });

  it.each([
    [{}, [421], []],
    [{ Supported: "100rel" }, [], ["INVITE"]],
    [{ Require: "100rel" }, [], ["INVITE"]],
  ])("with %j, where PRACK is required", async (headers, back, onward) => {
    const lab = await startLab(withProfile({ prack: "required" }));
    lab.pbx.dial("555", { headers });
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([back, onward]);
  });

  it("is told to come back soon once the gateway has maximum_calls", async () => {
    const lab = await startLab(withGateway({ maximum_calls: 1 }));
    lab.connect();
    expect(lab.pbx.dial().take(503).get("retry-after")).toBe("1");
    expect(lab.status().conditions).toMatchObject([{ type: expect.stringContaining("overload") }]);
  });
});

it.each([
  [10, 0, ["INVITE"]],
  [15, 0.24, []],
  [15, 0.25, ["INVITE"]],
  [30, 0.99, []],
])("sheds calls in proportion between a NAP's thresholds: at %i ms, on a draw of %d", async (lag, draw, onward) => {
  const call_rate_limiting = {
    processing_delay_low_threshold: "10 milliseconds",
    processing_delay_high_threshold: "30 milliseconds",
  };
  const lab = await startLab(withNap("pbx", {}, { call_rate_limiting }));
  const { random } = Math;
  defer(() => (Math.random = random));
  Math.random = () => draw;
  lab.network.lag = lag;
  lab.pbx.dial();
  expect(lab.carrier.drain()).toEqual(onward);
});

it.each([
  ["MD5", ["MD5"]],
  ["both", ["SHA-256", "MD5"]],
])("challenges under the algorithm %s with %j", async (algorithm, offered) => {
  const lab = await startLab(OFFICE, withNap("phones", { authentication_parameters: { algorithm } }));
  const challenges = [...lab.peer(7001).dial().take(401).lines("www-authenticate")];
  expect(challenges.map((challenge) => digestFields(challenge).algorithm)).toEqual(offered);
});
