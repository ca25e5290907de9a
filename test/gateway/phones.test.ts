import { describe, expect, it } from "@jest/globals";
import { registeredUsers } from "../../src/gateway/location/registered-users.js";
import { credentials } from "../support/digest.js";
import { startLab } from "../support/lab.js";
import { office, phoneAt } from "../support/office.js";
import { LOCAL, phoneOf, withDomains } from "../support/phones.js";

const list = (lab, input = {}) => lab.gateway.operations.registrations({ limit: 100, ...input });
const remove = (lab, input) => lab.gateway.operations.remove_registration({ domain: "office.test", ...input });
const contactsOf = ({ registrations }) => registrations.map(({ contact }) => contact);

describe("the list of registrations", () => {
  it("says who is registered and from where, also after a crash", async () => {
    const lab = await startLab(office());
    const headers = { Contact: "<sip:alice@10.0.0.9>;q=0.7", "User-Agent": "T\xc3\xa9l\xc3\xa9phone 1" };
    phoneAt(lab, "alice", 7001, "127.0.0.5").logIn("a-pass", "REGISTER", headers);
    lab.advance(100_000);
    const alice = {
      ...{ user: "alice", domain: "office.test", contact: "sip:alice@10.0.0.9", q: 0.7, nap: "phones" },
      ...{ address: "127.0.0.5", port: 7001, transport: "UDP", behind_nat: true },
      ...{ user_agent: "Téléphone 1", expires_in: 500 },
    };
    expect(await list(lab)).toEqual({ registrations: [alice], total: 1, next: null });
    lab.crash();
    await lab.start(office());
    expect((await list(lab)).registrations).toEqual([alice]);
  });

  it("filters, and refuses a domain, NAP or cursor that does not exist", async () => {
    const lab = await startLab(withDomains({ office: LOCAL, shop: LOCAL }));
    phoneAt(lab, "alice", 7001, "127.0.0.5").logIn("a-pass", "REGISTER", { "User-Agent": "Desk 2" });
    phoneAt(lab, "bob", 7002, "127.0.0.50").logIn("b-pass");
    phoneOf(lab, "bob", 7003, "shop.test").logIn();
    const ports = async (filter) => (await list(lab, filter)).registrations.map(({ port }) => port);
    expect(await ports({ user: "BO" })).toEqual([7002, 7003]);
    expect(await ports({ user: "bob@shop" })).toEqual([7003]);
    expect(await ports({ user: "shop" })).toEqual([]);
    expect(await ports({ domain: "SHOP.test" })).toEqual([7003]);
    expect(await ports({ domain: "office" })).toEqual([7001, 7002]);
    expect(await ports({ address: "127.0.0.5" })).toEqual([7001]);
    expect(await ports({ address: "127.0." })).toEqual([7001, 7002, 7003]);
    expect(await ports({ user_agent: "desk" })).toEqual([7001]);
    expect(await ports({ nap: "pbx" })).toEqual([]);
    await expect(ports({ domain: "ofice.test" })).rejects.toThrow('did you mean "office.test"');
    await expect(ports({ nap: "phone" })).rejects.toThrow('did you mean "phones"');
    await expect(ports({ cursor: "2" })).rejects.toThrow("cursor");
  });

  it("gives each registration once, though earlier ones leave between pages", async () => {
    const lab = await startLab(office());
    const contacts = [];
    for (const [at, user] of ["bob", "alice"].entries())
      for (const host of [3, 1, 5, 2, 4]) {
        contacts.push(`sip:${user}@10.0.0.${host}`);
        phoneOf(lab, user, 7000 + 10 * at + host).logIn({ Contact: `<${contacts.at(-1)}>` });
      }
    const seen = [];
    for (let cursor; cursor !== null;) {
      const page = await list(lab, { limit: 2, cursor });
      expect(page.total).toBe(10 - seen.length / 2);
      seen.push(...contactsOf(page));
      remove(lab, page.registrations[0]);
      cursor = page.next;
    }
    expect(seen).toEqual(contacts.sort());
  });

  it("removes one contact or all of a user's, for good", async () => {
    const lab = await startLab(office());
    for (const port of [7001, 7002, 7003]) phoneAt(lab, "alice", port).logIn("a-pass");
    phoneAt(lab, "bob", 7004).logIn("b-pass");
    expect(() => remove(lab, { user: "ali" })).toThrow('"ali@office.test" is not registered');
    expect(() => remove(lab, { user: "alice", contact: "" })).toThrow("is not registered with the contact");
    expect(remove(lab, { user: "alice", contact: "sip:alice@10.0.0.9:7002" }).removed).toMatchObject([{ port: 7002 }]);
    expect(remove(lab, { user: "alice" }).removed).toMatchObject([{ port: 7003 }, { port: 7001 }]);
    lab.pbx.dial("alice").take(480);
    lab.crash();
    await lab.start(office());
    expect(contactsOf(await list(lab))).toEqual(["sip:bob@10.0.0.9:7004"]);
  });
});

it("gives scripts the q of each contact", async () => {
  const lab = await startLab(office());
  const phone = phoneOf(lab, "alice", 7001);
  const values = {
    ";q=0.5": "0.50",
    ";Q=1": "1.00",
    "; q = .125": "0.125",
    "": "0.00",
    ";q=7": "0.00",
    ";q=-1": "0.00",
  };
  for (const [written, value] of Object.entries(values)) {
    phone.logIn({ Contact: `<sip:alice@10.0.0.9>${written}` });
    const users = registeredUsers({ nap: "pbx", called: "alice", calling: "" }, lab.gateway.bindings, 0);
    expect([written, users.registered_user.contact_list[0].q_value]).toEqual([written, value]);
  }
});

describe("user@domain as a digest user", () => {
  const logIn = (phone, name, password, method = "REGISTER") => {
    const send = method === "REGISTER" ? phone.register : phone.call;
    send();
    send(credentials(phone.take(401), name, password, method));
    return phone.drain()[0];
  };

  it("registers and calls, but not in another's name or domain", async () => {
    const lab = await startLab(office());
    const phone = phoneAt(lab, "alice", 7001);
    logIn(phone, "alice@office.test", "a-pass", "INVITE");
    lab.carrier.take("INVITE");
    expect(logIn(phone, "bob@office.test", "b-pass")).toBe(403);
    expect(logIn(phone, "alice@shop.test", "a-pass")).toBe(403);
    expect(logIn(phone, "alice@Office.Test", "a-pass")).toBe(200);
  });

  it("gives no further guesses", async () => {
    const lab = await startLab(office());
    const phone = phoneAt(lab, "alice", 7001);
    for (let guess = 0; guess < 10; guess++) expect(logIn(phone, "alice", "wrong")).toBe(403);
    expect(logIn(phone, "alice@OFFICE.test", "a-pass")).toBe(503);
  });
});
