import { describe, expect, it } from "@jest/globals";
import { startLab } from "../support/lab.js";
import { LOCAL, phoneOf, USERS, withDomains } from "../support/phones.js";

const office = (more = {}) => withDomains({ office: { ...LOCAL, ...more } });
const usersIn = (lab, domain = "office") =>
  lab.status().elements.get(`sip_registration_domains/${domain}`).registered_users;
const contactAt = (port) => ({ Contact: `<sip:alice@127.0.0.1:${port}>` });
const portsOf = (response) => response.all("contact").map((contact) => Number(/:(\d+)>/.exec(contact)[1]));

describe("a number that two domains share", () => {
  async function startTenants() {
    const lab = await startLab(withDomains({ office: LOCAL, shop: LOCAL }));
    const phones = [phoneOf(lab, "alice", 7001), phoneOf(lab, "alice", 7002, "shop.test")];
    for (const phone of phones) phone.logIn();
    return { lab, phones };
  }

  it.each([
    ["office.test", [["INVITE"], []], []],
    ["SHOP.test", [[], ["INVITE"]], []],
    ["elsewhere.test", [[], []], [480]],
  ])("rings, for a call to %s, no other domain's phone", async (host, rung, back) => {
    const { lab, phones } = await startTenants();
    lab.pbx.dial("alice", { headers: { To: `<sip:alice@${host}>` } });
    expect([phones.map((phone) => phone.drain()), lab.pbx.drain()]).toEqual([rung, back]);
  });

  it("counts in each, and leaves each by itself", async () => {
    const { lab, phones } = await startTenants();
    phones[0].logIn({ Contact: "*", Expires: 0 });
    expect([usersIn(lab), usersIn(lab, "shop")]).toEqual([0, 1]);
  });

  it("lets a phone of one call unchallenged only in its own", async () => {
    const { phones } = await startTenants();
    phones[0].dial("555", { from: "<sip:alice@shop.test>" });
    expect(phones[0].drain()).toEqual([401]);
  });
});

describe("a user's contacts", () => {
  it("are the newest five, and count as one user", async () => {
    const lab = await startLab(office({ max_registered_users: 1 }));
    const alice = phoneOf(lab, "alice", 7001);
    const responses = [1, 2, 3, 4, 5, 6, 4].map((port) => alice.logIn(contactAt(port)));
    expect([portsOf(responses.at(-1)), usersIn(lab)]).toEqual([[4, 6, 5, 3, 2], 1]);
  });

  it("are removed one at a time, and only listed by a REGISTER without one", async () => {
    const lab = await startLab(office());
    const alice = phoneOf(lab, "alice", 7001);
    for (const port of [1, 2]) alice.logIn(contactAt(port));
    expect(portsOf(alice.logIn({ Contact: undefined, Expires: 5 }))).toEqual([2, 1]);
    expect([portsOf(alice.logIn({ ...contactAt(2), Expires: 0 })), usersIn(lab)]).toEqual([[1], 1]);
  });

  it("last for the grace time past their expiry, but are no longer listed then", async () => {
    const lab = await startLab(office());
    const alice = phoneOf(lab, "alice", 7001);
    alice.logIn();
    lab.advance(60_000);
    expect(portsOf(alice.logIn({ Contact: undefined }))).toEqual([]);
    lab.advance(59_000);
    expect(usersIn(lab)).toBe(1);
    lab.advance(2000);
    expect(usersIn(lab)).toBe(0);
  });

  it("are not changed by a REGISTER that comes out of order (RFC 3261 §10.3, step 7)", async () => {
    const lab = await startLab(office());
    const alice = phoneOf(lab, "alice", 7001);
    const { sequence } = alice.logIn();
    alice.register({ Expires: 0 }, { sequence });
    alice.register({ "Call-ID": "after-a-reboot" }, { sequence: 1 });
    expect([alice.drain(), usersIn(lab)]).toEqual([[500, 401], 1]);
  });

  it.each([
    ["Register Source", "127.0.0.1:7002", 0],
    ["Contact", "127.0.0.1:7002", 1],
    ["Contact", "phone.test:7002", 0],
  ])("are called by %s, given the contact %s", async (routing_method, place, rung) => {
    const lab = await startLab(office({ routing_method }));
    const peers = [phoneOf(lab, "alice", 7001), lab.peer(7002)];
    peers[0].logIn({ Contact: `<sip:alice@${place}>` });
    lab.pbx.dial("alice");
    expect(peers.findIndex((peer) => peer.drain().includes("INVITE"))).toBe(rung);
  });

  it.each([
    [{ poll_registered_users: false }, []],
    [{ poll_registered_users: true, poll_registered_users_user_agent: "Soft" }, []],
    [{ poll_registered_users: true, poll_registered_users_user_agent: "Desk" }, ["OPTIONS"]],
  ])("are polled under %j, but not once they have left", async (poll_registered_users_parameters, polls) => {
    const lab = await startLab(office({ advanced_parameters: { poll_registered_users_parameters } }));
    const [alice, bob] = [phoneOf(lab, "alice", 7001), phoneOf(lab, "bob", 7002)];
    for (const phone of [alice, bob]) phone.logIn({ "User-Agent": "Desk phone" });
    bob.logIn({ Expires: 0 });
    lab.advance(20_000);
    expect([alice.drain(), bob.drain()]).toEqual([polls, []]);
  });
});

const contactOfLength = (length) => ({ Contact: `<${"sip:a@".padEnd(length - 2, "h.")}hh>` });

it.each([
  ["an unknown domain", { To: "<sip:alice@other.test>" }, 403],
  ["no user", { To: "<sip:office.test>" }, 404],
  ["the longest user", { To: `<sip:${"a".repeat(128)}@office.test>` }, 401],
  ["a longer user", { To: `<sip:${"a".repeat(129)}@office.test>` }, 404],
  ["the longest contact", contactOfLength(512), 401],
  ["a longer contact", contactOfLength(513), 400],
  ["a contact without a host", { Contact: "<tel:5550100>" }, 400],
  ["* and an expiry", { Contact: "*" }, 400],
  ["the shortest expiry", { Expires: 30 }, 401],
  ["a shorter expiry in its contact", { Contact: "<sip:alice@127.0.0.9>;expires=29" }, 423],
])("answers a REGISTER with %s", async (_what, headers, status) => {
  const alice = phoneOf(await startLab(office()), "alice", 7001);
  alice.register(headers);
  expect(alice.drain()).toEqual([status]);
});

it.each([undefined, "soon"])("gives the default expiry for Expires: %s", async (Expires) => {
  const alice = phoneOf(await startLab(office({ default_contact_expire: "5 minutes" })), "alice", 7001);
  expect(alice.logIn({ Expires }).get("contact")).toMatch(/;expires=300$/);
});

it("takes no registration through a NAP that the domain does not list", async () => {
  const pbx = phoneOf(await startLab(office()), "alice", 6001);
  pbx.register();
  expect(pbx.drain()).toEqual([403]);
});

it.each([
  ["another user's password changes", { sip_registration_users: { ...USERS, bob: { password: "new" } } }, 1],
  ["its NAP is taken away", { naps: ["pbx"] }, 0],
  ["its domain is disabled", { enabled: false }, 0],
])("keeps or ends a registration when %s", async (_what, change, left) => {
  const lab = await startLab(office());
  phoneOf(lab, "alice", 7001).logIn();
  const account = { authentication_parameters: { user: "trunk", password: "t-pass" } };
  await lab.activate(office(change), { naps: { phones: { sip_cfg: account } } });
  expect(lab.gateway.bindings.size).toBe(left);
});

it("knows a registered phone only by its address, its port and the listener that it used", async () => {
  const second = { sip_stacks: { sip: { sip_transport_servers: { second: { port: 5070 } } } } };
  const lab = await startLab(office(), second);
  phoneOf(lab, "alice", 7001).logIn();
  const answers = [
    ["127.0.0.2", 5060],
    ["127.0.0.1", 5070],
    ["127.0.0.1", 5060],
  ].map(([address, listener]) => {
    const peer = lab.peer(7001, address, listener);
    peer.dial("555", { from: "<sip:alice@office.test>" });
    return peer.drain();
  });
  expect(answers).toEqual([[401], [401], []]);
});

it("keeps no transaction for a REGISTER that it challenges", async () => {
  const lab = await startLab(office());
  phoneOf(lab, "alice", 7001).register();
  expect(lab.status().details.sip).toMatchObject({ transaction_cnt: 0, lingering_transaction_cnt: 0 });
});
