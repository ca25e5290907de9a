import { describe, expect, it } from "@jest/globals";
import { startLab, withNap } from "../support/lab.js";
import { phoneOf, USERS, withDomains } from "../support/phones.js";

const TWO_REGISTRARS = {
  sip_registration_registrars: { a: { nap: "backup", priority: 2 }, b: { nap: "carrier", priority: 1 } },
};

async function start(forwarding_parameters = {}, more = {}) {
  const lab = await startLab(withDomains({ office: { forwarding_parameters, ...more } }));
  return { lab, alice: phoneOf(lab, "alice", 7001) };
}

/** Returns the REGISTER that it answered. */
function answer(registrar, status, headers = {}) {
  const to = registrar.take("REGISTER");
  registrar.party().respond(status, { to, headers: { Contact: to.get("contact"), Expires: 3600, ...headers } });
  return to;
}

async function startRegistered(forwarding = {}, granted = 3600, more = {}) {
  const { lab, alice } = await start(forwarding, more);
  alice.register();
  const forwarded = answer(lab.carrier, 200, { Expires: granted });
  alice.take(200);
  return { lab, alice, forwarded };
}

describe("the registrar", () => {
  it.each([
    [{}, {}, [expect.stringMatching(/^<sip:r\w{24}@/), "3600", "Desk phone"]],
    [{ forwarding_mode: "Keep User" }, {}, [expect.stringMatching(/^<sip:alice@/), "3600", "Desk phone"]],
    [
      { forwarding_mode: "Contact Passthrough" },
      { Contact: "<sip:desk@127.0.0.1:7001>" },
      ["<sip:desk@127.0.0.1:7001>", "3600", "Desk phone"],
    ],
    [{ override_received_user_agent: true }, { Contact: "*", Expires: 0 }, ["*", "0", "Trunkline"]],
    [{}, { Contact: undefined }, [undefined, undefined, "Desk phone"]],
  ])("is sent, under %j for %j, the right Contact, Expires and User-Agent", async (settings, headers, sent) => {
    const { lab, alice } = await start(settings);
    alice.register({ "User-Agent": "Desk phone", ...headers });
    const register = lab.carrier.take("REGISTER");
    expect(["contact", "expires", "user-agent"].map((name) => register.get(name))).toEqual(sent);
  });

  it.each([408, 503])("gives way to the next by priority after a %i", async (status) => {
    const { lab, alice } = await start({}, TWO_REGISTRARS);
    alice.register();
    answer(lab.carrier, status);
    answer(lab.backup, 200, { Expires: 45 });
    expect(alice.take(200).get("contact")).toMatch(/;expires=45$/);
  });

  it.each([300, 403])("has the last word with a %i", async (status) => {
    const { lab, alice } = await start({}, TWO_REGISTRARS);
    alice.register();
    answer(lab.carrier, status);
    expect([alice.drain(), lab.backup.drain(), lab.gateway.bindings.size]).toEqual([[status], [], 0]);
  });

  it.each([
    ["is down", { poll_remote_proxy: true }],
    ["has no address", { sip_use_proxy: false, proxy_address: "", nap_sip_acls: ["127.0.1.0/24"] }],
  ])("is the next by priority while the first %s", async (_how, sip) => {
    const lab = await startLab(withDomains({ office: TWO_REGISTRARS }), withNap("carrier", sip));
    lab.advance(120_000);
    expect(lab.status().elements.get("sip_registration_domains/office").active_registrar).toBe("backup");
  });

  it("has its NAP's whole time to answer when it has no other address to try", async () => {
    const { lab, alice } = await start({}, TWO_REGISTRARS);
    alice.register();
    lab.advance(3000);
    expect(lab.backup.drain()).toEqual([]);
  });

  it("takes one registration after another under a limit of one at a time", async () => {
    const { lab } = await startRegistered({ max_simultaneous_register_forward: 1 });
    phoneOf(lab, "bob", 7002).register();
    expect(lab.carrier.drain()).toEqual(["REGISTER"]);
  });

  it("reaches a phone no more by its contact once that has left", async () => {
    const { lab, alice, forwarded } = await startRegistered();
    alice.register({ Expires: 0 });
    answer(lab.carrier, 200);
    lab.carrier.dial("5550123", { uri: /<(.*)>/.exec(forwarded.get("contact"))[1] });
    expect([alice.drain(), lab.carrier.drain()]).toEqual([[200], [480]]);
  });
});

describe("a refresh", () => {
  it.each([
    [91, []],
    [89, ["REGISTER"]],
  ])("for 60 seconds, of a registration with %i left at the registrar, sends %j", async (granted, sent) => {
    const { lab, alice } = await startRegistered({}, granted);
    alice.register();
    expect(lab.carrier.drain()).toEqual(sent);
  });

  it("goes to the registrar if it has another Call-ID, or comes from another place", async () => {
    const { lab, alice, forwarded } = await startRegistered();
    const { callId } = alice.register();
    phoneOf(lab, "alice", 7002).register({ "Call-ID": callId }, { sequence: forwarded.sequence + 5 });
    alice.register({ "Call-ID": "after-a-reboot" });
    expect(lab.carrier.drain()).toEqual(["REGISTER", "REGISTER"]);
  });

  it.each([
    [true, ["REGISTER"]],
    [false, []],
  ])("goes to a registrar that has taken over under forward_after_switchover: %s", async (forwards, sent) => {
    const forwarding_parameters = { forward_after_switchover: forwards };
    const { lab, alice } = await startRegistered(forwarding_parameters);
    const sip_registration_registrars = { main: { nap: "backup" } };
    await lab.activate(withDomains({ office: { forwarding_parameters, sip_registration_registrars } }));
    alice.register();
    expect([lab.backup.drain(), lab.status().elements.get("sip_registration_domains/office")]).toMatchObject([
      sent,
      { active_registrar: "backup" },
    ]);
  });

  it.each([
    [true, 200, "<sip:alice@127.0.0.9>;expires=60"],
    [false, 503, undefined],
  ])("during an outage, under survive_outage: %s, gets %i", async (survive_outage, status, contact) => {
    const { lab, alice } = await startRegistered({ survive_outage }, 60, { sip_registration_users: USERS });
    alice.register({ Expires: 600 });
    answer(lab.carrier, 503);
    expect(alice.take(status).get("contact")).toBe(contact);
  });
});
