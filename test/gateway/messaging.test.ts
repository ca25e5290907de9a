import { describe, expect, it } from "@jest/globals";
import { REGISTERED_USERS } from "../../schemas/route.js";
import { credentials, digestFields, digestResponse } from "../support/digest.js";
import { startLab, withNap, withProfile } from "../support/lab.js";
import { exampleOf } from "../support/manual.js";
import { office, phoneAt } from "../support/office.js";
import { Party } from "../support/peer.js";
import { withDomains } from "../support/phones.js";
import { faultsOf } from "../support/tree.js";

const MWI = { Event: "message-summary" };
const WAITING = "Messages-Waiting: yes\r\nVoice-Message: 2/0\r\n";
const SUMMARY = { ...MWI, "Content-Type": "application/simple-message-summary" };
const messaging = (nap, routes, more = {}) => ({ naps: { [nap]: { messaging: { routes, ...more } } } });
const route = (method, nap, more = {}) => ({ method, remapped_nap: nap, ...more });
const TO_VOICEMAIL = [route("SUBSCRIBE", "carrier", { event: "message-summary" })];
const LAMPS = [
  messaging("phones", [...TO_VOICEMAIL, route("MESSAGE", REGISTERED_USERS)]),
  messaging("carrier", [route("NOTIFY", REGISTERED_USERS), route("MESSAGE", REGISTERED_USERS)]),
];

const reply = (peer, request, status = 200, headers = {}) => new Party(peer).respond(status, { to: request, headers });
const count = (lab) => lab.status().details.sip.subscription_cnt;
const refusals = (lab) => lab.gateway.operations.refusals();
const targetOf = (message) => /<(.*?)>/.exec(message.get("contact"))[1];

/** Sends a request outside any dialog, and returns its party. */
function ask(peer, method, { user = "alice", from = "<sip:alice@office.test>", headers = {}, ...options } = {}) {
  const party = peer.party(user, from);
  party.remote = `<sip:${user}@office.test>`;
  party.target = `sip:${user}@office.test`;
  const usual = {
    SUBSCRIBE: { headers: { ...MWI, Expires: 600, Contact: "<sip:alice@10.0.0.9>" } },
    NOTIFY: { headers: SUMMARY, body: WAITING },
    MESSAGE: { headers: { "Content-Type": "text/plain" }, body: "hello" },
  }[method];
  party.again = (more = {}, rest = {}) =>
    party.request(method, { ...usual, ...options, ...rest, headers: { ...usual.headers, ...headers, ...more } });
  party.again();
  return party;
}

function notifierAt(peer) {
  const party = peer.pickUp(peer.take("SUBSCRIBE"));
  party.notify = (state = "active;expires=600", headers = {}, options = {}) =>
    party.request("NOTIFY", {
      headers: { ...SUMMARY, "Subscription-State": state, ...headers },
      body: WAITING,
      ...options,
    });
  return party;
}

function takeOk(subscriber) {
  const ok = subscriber.take(200);
  Object.assign(subscriber, { remote: ok.to, target: targetOf(ok) });
  return ok;
}

/** A subscription that has had its first NOTIFY. */
function subscribed(lab, phone, options = {}) {
  const subscriber = ask(phone, "SUBSCRIBE", options);
  const notifier = notifierAt(lab.carrier);
  notifier.respond(200, { headers: { Expires: 600 } });
  const ok = takeOk(subscriber);
  notifier.notify();
  const notify = subscriber.accept("NOTIFY");
  notifier.take(200);
  return { subscriber, notifier, ok, notify };
}

async function withAlice(...bodies) {
  const lab = await startLab(office(), ...LAMPS, ...bodies);
  const alice = phoneAt(lab, "alice", 7001);
  alice.logIn("a-pass", "REGISTER", { Expires: 3600 });
  return { lab, alice };
}

/** Both parties are told that it is over. */
function expectEnded(lab, { subscriber, notifier }, reason) {
  expect(subscriber.accept("NOTIFY").get("subscription-state")).toBe(`terminated;reason=${reason}`);
  expect(notifier.accept("SUBSCRIBE").get("expires")).toBe("0");
  expect(count(lab)).toBe(0);
}

describe("a subscription", () => {
  it("is made, refreshed and ended by a phone behind NAT, and neither side sees the other", async () => {
    const { lab, alice } = await withAlice();
    const { subscriber, notifier, ok, notify } = subscribed(lab, alice, { headers: { Accept: "a/b", "X-Own": "1" } });
    const { invite: subscribe } = notifier;
    expect([subscribe.uri, subscribe.get("accept"), subscribe.get("max-forwards")]).toEqual([
      "sip:alice@127.0.0.1:6002",
      "a/b",
      "69",
    ]);
    expect(subscribe.from).toMatch(/^<sip:alice@office.test>;tag=/);
    expect(subscribe.text).not.toMatch(/10\.0\.0\.9|:7001|pbx\.example|X-Own/);
    expect(ok.get("expires")).toBe("600");
    expect([notify.uri, notify.callId, notify.from, notify.to]).toEqual([
      "sip:alice@10.0.0.9",
      ok.callId,
      ok.to,
      ok.from,
    ]);
    expect([notify.body, notify.get("content-type")]).toEqual([WAITING, SUMMARY["Content-Type"]]);
    expect(notify.text).not.toContain(":6002");
    expect(lab.nap("phones").subscription_cnt).toBe(1);

    lab.advance(590_000);
    subscriber.again();
    const refresh = notifier.accept("SUBSCRIBE", { headers: { Expires: 300 } });
    expect([refresh.callId, refresh.toTag, refresh.sequence]).toEqual([subscribe.callId, notifier.tag, 2]);
    expect(subscriber.take(200).get("expires")).toBe("300");
    lab.advance(290_000);
    subscriber.again({ Expires: 0 });
    expect(notifier.accept("SUBSCRIBE", { headers: { Expires: 0 } }).get("expires")).toBe("0");
    subscriber.take(200);
    notifier.notify("terminated;reason=timeout");
    expect(subscriber.accept("NOTIFY").get("subscription-state")).toBe("terminated;reason=timeout");
    notifier.take(200);
    expect([count(lab), lab.leftovers(), alice.drain(), lab.carrier.drain()]).toEqual([0, 0, [], []]);
    expect(lab.recorded).toEqual([]);
  });

  it("is answered before a NOTIFY that overtook the 200, and takes its route set from that NOTIFY", async () => {
    const { lab, alice } = await withAlice();
    const proxy = lab.peer(6010);
    const subscriber = ask(alice, "SUBSCRIBE");
    const notifier = notifierAt(lab.carrier);
    notifier.notify("active;expires=120", { "Record-Route": "<sip:127.0.0.1:6010;lr>" });
    expect(takeOk(subscriber).get("expires")).toBe("120");
    subscriber.accept("NOTIFY");
    notifier.take(200);
    notifier.respond(200, { tag: "another-fork", headers: { Expires: 120 } });
    expect(alice.drain()).toEqual([]);
    subscriber.again();
    expect(proxy.take("SUBSCRIBE")).toMatchObject({ toTag: notifier.tag, sequence: 2 });
  });

  it("turns away what is not its own, and goes on", async () => {
    const { lab, alice } = await withAlice();
    const { subscriber, notifier } = subscribed(lab, alice);
    const active = "active";
    notifier.notify(active, { From: "<sip:fork@x>;tag=other" });
    notifier.notify(active, { "Call-ID": "other" });
    notifier.notify(active, { Event: "dialog" });
    notifier.notify(active, {}, { sequence: 1 });
    notifier.notify(active, { "Max-Forwards": 0 });
    notifier.request("INVITE");
    expect(lab.carrier.drain()).toEqual([481, 481, 481, 500, 483, 405]);
    subscriber.again({ Event: "message-summary;id=2" });
    expect(alice.drain()).toEqual([403]);
    for (let sent = 0; sent < 33; sent++) notifier.notify();
    expect([alice.drain().length, lab.carrier.drain(), count(lab)]).toEqual([32, [500], 1]);
  });

  it.each([
    [481, 481, 0],
    [405, 501, 0],
    [503, 500, 1],
    [403, 403, 1],
  ])("whose refresh gets %i gives %i, and leaves %i", async (status, relayed, left) => {
    const { lab, alice } = await withAlice();
    const { subscriber, notifier } = subscribed(lab, alice);
    subscriber.again();
    notifier.respond(status, { to: notifier.take("SUBSCRIBE") });
    expect([alice.drain(), count(lab)]).toEqual([[relayed], left]);
  });

  it("ends when its phone has gone silent", async () => {
    const { lab, alice } = await withAlice();
    subscribed(lab, alice).notifier.notify();
    lab.advance(12_000);
    expect([lab.carrier.drain(), count(lab)]).toEqual([[481], 0]);
  });

  it("ends when it is not refreshed, or never gets a NOTIFY", async () => {
    const { lab, alice } = await withAlice();
    const parties = subscribed(lab, alice);
    lab.advance(631_999);
    expect(count(lab)).toBe(1);
    lab.advance(1);
    expectEnded(lab, parties, "timeout");

    const subscriber = ask(alice, "SUBSCRIBE");
    const notifier = notifierAt(lab.carrier);
    notifier.respond(202, { headers: { Expires: 600 } });
    subscriber.take(202);
    lab.advance(32_000);
    expectEnded(lab, { subscriber, notifier }, "timeout");
  });

  it("lasts no longer than its NAP allows, and passes on a 423", async () => {
    const { lab, alice } = await withAlice(
      messaging("phones", TO_VOICEMAIL, { maximum_subscription_duration: "2 minutes" }),
    );
    ask(alice, "SUBSCRIBE");
    notifierAt(lab.carrier).respond(423, { headers: { "Min-Expires": 900 } });
    expect([alice.take(423).get("min-expires"), count(lab)]).toEqual(["900", 0]);
    const parties = subscribed(lab, alice);
    expect([parties.ok.get("expires"), parties.notify.get("subscription-state")]).toEqual([
      "120",
      "active;expires=120",
    ]);
    lab.advance(152_000);
    expectEnded(lab, parties, "timeout");
  });

  it("follows its phone to a new port, and ends with the registration", async () => {
    const { lab, alice } = await withAlice();
    const { notifier } = subscribed(lab, alice);
    const moved = phoneAt(lab, "alice", 7002);
    moved.logIn("a-pass", "REGISTER", { Contact: "<sip:alice@10.0.0.9:7001>" });
    notifier.notify();
    reply(moved, moved.take("NOTIFY"));
    notifier.take(200);
    lab.gateway.operations.remove_registration({ domain: "office", user: "alice" });
    lab.advance(0);
    expectEnded(lab, { subscriber: new Party(moved), notifier }, "deactivated");
  });

  it("outlasts the registration without unsubscribe_on_unregister", async () => {
    const { lab, alice } = await withAlice(office({ advanced_parameters: { unsubscribe_on_unregister: false } }));
    subscribed(lab, alice);
    alice.logIn("a-pass", "REGISTER", { Expires: 0 });
    expect([lab.gateway.bindings.size, count(lab)]).toEqual([0, 1]);
  });

  it.each([
    ["its route", messaging("phones", [route("SUBSCRIBE", "backup")])],
    ["its notifier's address", withNap("carrier", { proxy_port: 6020 })],
    ["its notifier's NAP", { naps: { carrier: { enabled: false } } }],
  ])("outlasts an activation, unless that takes away %s", async (_what, change) => {
    const { lab, alice } = await withAlice();
    const parties = subscribed(lab, alice);
    await lab.activate(office(), ...LAMPS, withNap("carrier", { user_phone: true }));
    expect([alice.drain(), count(lab)]).toEqual([[], 1]);
    await lab.activate(office(), ...LAMPS, change);
    expectEnded(lab, parties, "deactivated");
  });

  it("is told to come back after a restart", async () => {
    const { lab, alice } = await withAlice();
    const { subscriber } = subscribed(lab, alice);
    await lab.stop();
    expect(alice.take("NOTIFY").get("subscription-state")).toBe("terminated;reason=probation;retry-after=10");
    await lab.start(office(), ...LAMPS);
    alice.drain();
    subscriber.again();
    alice.take(481);
  });

  it("goes to the next route after silence, whose late NOTIFY is refused", async () => {
    const { lab, alice } = await withAlice(
      messaging("phones", [
        route("SUBSCRIBE", "backup"),
        route("SUBSCRIBE", "carrier", { remapped_called: "/^/vm-/" }),
      ]),
    );
    const subscriber = ask(alice, "SUBSCRIBE");
    const late = notifierAt(lab.backup);
    lab.advance(12_000);
    const notifier = notifierAt(lab.carrier);
    expect(notifier.invite.uri).toBe("sip:vm-alice@127.0.0.1:6002");
    late.notify();
    expect(lab.backup.drain().at(-1)).toBe(481);
    notifier.notify();
    takeOk(subscriber);
  });
});

describe("a NOTIFY without a subscription, or a MESSAGE", () => {
  it("reaches all of a user's phones, and gets the first 2xx or else the best failure", async () => {
    const { lab, alice } = await withAlice();
    const second = phoneAt(lab, "alice", 7002);
    second.logIn("a-pass");
    for (const [first, last, answer] of [
      [481, 200, 200],
      [200, 489, 200],
      [500, 415, 415],
    ]) {
      ask(lab.carrier, "NOTIFY", { from: "<sip:voicemail@10.9.9.9>" });
      const notify = alice.take("NOTIFY");
      expect([notify.uri, notify.to, notify.body]).toEqual([
        "sip:alice@10.0.0.9:7001",
        "<sip:alice@office.test>",
        WAITING,
      ]);
      expect(notify.from).toMatch(/^<sip:voicemail@office.test>/);
      reply(alice, notify, first);
      reply(second, second.take("NOTIFY"), last);
      expect(lab.carrier.drain()).toEqual([answer]);
    }
    ask(lab.carrier, "NOTIFY");
    lab.advance(12_000);
    expect([lab.carrier.drain(), lab.leftovers()]).toEqual([[504], 0]);
  });

  it("keeps its bytes and its sender's privacy, and obeys the profile's headers and the NAP's password", async () => {
    const lab = await startLab(
      messaging("pbx", [route("MESSAGE", "carrier")]),
      withProfile({ headers: { pass: ["X-*", "P-*"], strip: ["Subject"] } }),
      withNap("carrier", { domain: "carrier.test", authentication_parameters: { user: "trunk", password: "secret" } }),
    );
    const headers = {
      Privacy: "id",
      Subject: "s",
      "X-Id": "7",
      "P-Asserted-Identity": "<sip:alice@x>",
      Authorization: "Digest x",
    };
    ask(lab.pbx, "MESSAGE", { user: "bob", headers, body: "\xff\x00\r\n\r\n" });
    reply(lab.carrier, lab.carrier.take("MESSAGE"), 401, { "WWW-Authenticate": 'Digest realm="r", nonce="n"' });
    const message = lab.carrier.take("MESSAGE");
    const given = digestFields(message.get("authorization"));
    expect(given.response).toBe(digestResponse(given, "secret", "MESSAGE"));
    expect([message.uri, message.body, message.get("x-id")]).toEqual(["sip:bob@carrier.test", "\xff\x00\r\n\r\n", "7"]);
    expect(message.text).not.toMatch(/alice|Subject|Contact|Digest x/);
    reply(lab.carrier, message, 401, { "WWW-Authenticate": 'Digest realm="r", nonce="m"' });
    expect(lab.pbx.take(403).get("www-authenticate")).toBeUndefined();
  });

  it("is stopped when it comes round again", async () => {
    const lab = await startLab(
      messaging("pbx", [route("MESSAGE", "carrier")]),
      messaging("carrier", [route("MESSAGE", "carrier")]),
    );
    const passes = (userOf) => {
      ask(lab.pbx, "MESSAGE");
      for (let pass = 1; ; pass++) {
        const { callId } = lab.carrier.take("MESSAGE");
        ask(lab.carrier, "MESSAGE", { user: userOf(pass), headers: { "Call-ID": callId } });
        if (lab.carrier.inbox[0].status) return [pass, ...lab.carrier.drain()];
      }
    };
    expect(passes(() => "alice")).toEqual([2, 482]);
    expect(passes((pass) => `user${pass}`)).toEqual([4, 482]);
  });
});

describe("a phone of a forwarding domain", () => {
  async function forwarded() {
    const lab = await startLab(withDomains({ office: {} }), ...LAMPS);
    const alice = phoneAt(lab, "alice", 7001);
    alice.register();
    const register = lab.carrier.take("REGISTER");
    const accept = () => {
      reply(lab.carrier, register, 200, { Contact: register.get("contact"), Expires: 3600 });
      alice.take(200);
    };
    return { lab, alice, accept, alias: targetOf(register) };
  }
  const CHALLENGE = { "WWW-Authenticate": 'Digest realm="office.test", nonce="n"' };

  it("waits for its registration, and then answers its registrar's challenge itself", async () => {
    const { lab, alice, accept } = await forwarded();
    ask(alice, "SUBSCRIBE");
    expect(alice.take(480).get("retry-after")).toBe("10");
    accept();
    const subscriber = ask(alice, "SUBSCRIBE");
    const first = lab.carrier.take("SUBSCRIBE");
    reply(lab.carrier, first, 401, CHALLENGE);
    const answer = credentials(alice.take(401), "alice", "a-pass", "SUBSCRIBE");
    subscriber.again(answer);
    const second = lab.carrier.take("SUBSCRIBE");
    expect(second).toMatchObject({ uri: "sip:alice@office.test", callId: first.callId, from: first.from, sequence: 2 });
    expect(second.get("authorization")).toBe(answer.Authorization);
    reply(lab.carrier, second);
    alice.take(200);
    subscriber.again(answer);
    expect([lab.carrier.drain(), count(lab)]).toEqual([["SUBSCRIBE"], 1]);
  });

  it("gives its credentials to no other NAP", async () => {
    const { lab, alice, accept } = await forwarded();
    accept();
    await lab.activate(withDomains({ office: {} }), messaging("phones", [route("SUBSCRIBE", "backup")]));
    ask(alice, "SUBSCRIBE", { headers: { Authorization: "Digest mine" } });
    const subscribe = lab.backup.take("SUBSCRIBE");
    reply(lab.backup, subscribe, 401, CHALLENGE);
    expect([subscribe.get("authorization"), alice.drain()]).toEqual([undefined, [403]]);
  });

  it("is found by the contact that its registrar knows, and may challenge that", async () => {
    const { lab, alice, accept, alias } = await forwarded();
    accept();
    ask(lab.carrier, "NOTIFY", { uri: alias, headers: { To: `<${alias}>` } });
    const notify = alice.take("NOTIFY");
    expect(notify.to).toBe("<sip:alice@office.test>");
    reply(alice, notify, 401, CHALLENGE);
    expect(lab.carrier.take(401).get("www-authenticate")).toBe(CHALLENGE["WWW-Authenticate"]);
  });
});

describe("admission", () => {
  it("gives 405 to a method without a route, and names those with one", async () => {
    const lab = await startLab(messaging("carrier", [route("MESSAGE", "pbx")]));
    for (const method of ["SUBSCRIBE", "NOTIFY", "MESSAGE"]) {
      ask(lab.pbx, method);
      expect(lab.pbx.take(405).get("allow")).toMatch(/REFER, NOTIFY$/);
    }
    lab.carrier.party().request("OPTIONS");
    expect(lab.carrier.take(200).get("allow")).toMatch(/NOTIFY, MESSAGE$/);
  });

  it("asks for the password of a user that is not registered from there", async () => {
    const { lab } = await withAlice();
    const stranger = phoneAt(lab, "alice", 7009);
    const party = ask(stranger, "SUBSCRIBE");
    party.again(credentials(stranger.take(401), "alice", "wrong", "SUBSCRIBE"));
    stranger.take(403);
    expect(lab.carrier.drain()).toEqual([]);
    party.again();
    party.again(credentials(stranger.take(401), "alice", "a-pass", "SUBSCRIBE"));
    lab.carrier.take("SUBSCRIBE");
  });

  it("refuses what it cannot relay, and notes why", async () => {
    const routes = [
      route("SUBSCRIBE", "carrier", { event: "message-summary", called: "/^a/" }),
      route("MESSAGE", REGISTERED_USERS),
    ];
    const { lab, alice } = await withAlice(messaging("phones", routes));
    const cases = [
      ["SUBSCRIBE", { headers: { Event: "presence" } }, 489, "only the events message-summary"],
      ["SUBSCRIBE", { headers: { Event: undefined } }, 489, "no Event"],
      ["SUBSCRIBE", { user: "bob" }, 404, "no SUBSCRIBE route"],
      ["SUBSCRIBE", { headers: { Expires: "-1" } }, 400, "Expires"],
      ["SUBSCRIBE", { headers: { Require: "eventlist, gruu" } }, 420, "extension"],
      ["SUBSCRIBE", { uri: "sips:alice@office.test" }, 480, "no NAP that is up"],
      ["MESSAGE", { user: "bob" }, 480, "no registered phone"],
      ["MESSAGE", { headers: { "Max-Forwards": 0 } }, 483, "loop"],
      ["MESSAGE", { headers: { "Max-Forwards": "x" } }, 400, "Max-Forwards"],
      ["MESSAGE", { headers: { "Content-Type": undefined } }, 400, "Content-Type"],
      ["MESSAGE", { uri: "im:alice@office.test" }, 416, "Request-URI"],
      ["MESSAGE", { user: "1".repeat(129) }, 484, "128"],
    ];
    for (const [method, options, status, why] of cases) {
      lab.advance(1);
      ask(alice, method, options);
      expect(alice.drain()).toEqual([status]);
      expect((await refusals(lab))[0]).toMatchObject({ method, status, message: expect.stringContaining(why) });
    }
  });

  it("bounds subscriptions by user and by NAP, and frees their room", async () => {
    const limits = { maximum_subscriptions: 3, maximum_subscriptions_per_user: 2 };
    const { lab, alice } = await withAlice(messaging("phones", TO_VOICEMAIL, limits));
    const bob = phoneAt(lab, "bob", 7002);
    bob.logIn("b-pass");
    const asBob = { from: "<sip:bob@office.test>" };
    const { notifier } = subscribed(lab, alice);
    subscribed(lab, alice);
    ask(alice, "SUBSCRIBE").take(503);
    subscribed(lab, bob, asBob);
    ask(bob, "SUBSCRIBE", asBob).take(503);
    expect((await refusals(lab)).map(({ setting }) => setting)).toEqual([
      "messaging.maximum_subscriptions",
      "messaging.maximum_subscriptions_per_user",
    ]);
    notifier.notify();
    reply(alice, alice.take("NOTIFY"), 481);
    notifier.take(481);
    subscribed(lab, alice);
  });

  it("has the rates of calls, but uses up none of theirs", async () => {
    const lab = await startLab(
      messaging("pbx", [route("MESSAGE", "carrier"), route("MESSAGE", "backup")]),
      withNap("pbx", {}, { call_rate_limiting: { maximum_incoming_calls_per_second: 2 } }),
      withNap("carrier", {}, { call_rate_limiting: { maximum_outgoing_calls_per_second: 1 } }),
    );
    for (let sent = 0; sent < 3; sent++) ask(lab.pbx, "MESSAGE");
    expect([lab.pbx.drain(), lab.carrier.drain(), lab.backup.drain()]).toEqual([[503], ["MESSAGE"], ["MESSAGE"]]);
    lab.connect();
  });

  it("refuses new requests under a lock or overload, while subscriptions go on", async () => {
    const { lab, alice } = await withAlice();
    const { notifier } = subscribed(lab, alice);
    lab.network.lag = 10_000;
    ask(alice, "SUBSCRIBE").take(503);
    lab.network.lag = 0;
    lab.gateway.setLock({});
    ask(alice, "SUBSCRIBE").take(503);
    notifier.notify();
    alice.take("NOTIFY");
  });
});

describe("messaging routes", () => {
  it("are checked", async () => {
    const routes = [
      route("MESSAGE", "carrier", { event: "dialog" }),
      route("SUBSCRIBE", "carrier", { event: "message_summary", called: "_1XX" }),
      route("NOTIFY", REGISTERED_USERS),
    ];
    const { errors, warnings } = await faultsOf(messaging("pbx", routes));
    expect(errors).toEqual(["naps/pbx: a MESSAGE has no event to match"]);
    for (const part of ['did you mean "message-summary"', "_1XX", "NOTIFY route leads nowhere"])
      expect(warnings).toContainEqual(expect.stringContaining(part));
    const faultIn = (wrong) => faultsOf(messaging("pbx", [wrong])).then(({ errors }) => errors.join(), String);
    expect(await faultIn(route("PUBLISH", "pbx"))).toContain("method must be one of");
    expect(await faultIn(route("NOTIFY", "carier"))).toContain('did you mean "carrier"');
    expect(await faultIn({ method: "NOTIFY" })).toContain("remapped_nap");
  });

  it("are valid as the manual has them", async () => {
    const examples = ["Phones", "Message lamps"].map((heading) => exampleOf("phones.md", heading));
    const { errors, warnings } = await faultsOf(...examples);
    expect([errors, warnings.filter((warning) => /phones|voicemail|office/.test(warning))]).toEqual([[], []]);
  });
});
