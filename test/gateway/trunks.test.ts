import { describe, expect, it } from "@jest/globals";
import { digestFields, digestResponse } from "../support/digest.js";
import { Lab, startLab, withNap, withProfile } from "../support/lab.js";
import { exampleOf } from "../support/manual.js";
import { ANSWER, OFFER, sdp } from "../support/peer.js";
import { faultsOf, napAt } from "../support/tree.js";

const ACCOUNT = { user: "trunk", password: "s3cret" };
const SECOND_ADDRESS = { alternate_proxies: ["127.0.0.1:7002"] };
const HOLD = sdp(4000, { origin: "alice 1 2", attributes: ["a=sendonly"] });

const registering = (address_to_register = "sip:trunk@carrier.test", more = {}) => ({
  authentication_parameters: ACCOUNT,
  registration_parameters: { register_to_proxy: true, address_to_register, ...more },
});

function answer(peer, method, status, headers = {}) {
  const request = peer.take(method);
  peer.party().respond(status, { to: request, headers: { Contact: undefined, ...headers } });
  return request;
}

let nonces = 0;
const challenge = (status, realm = "carrier") => ({
  [status === 401 ? "WWW-Authenticate" : "Proxy-Authenticate"]: `Digest realm="${realm}", nonce="n${++nonces}"`,
});

async function withTwoAddresses(sip) {
  const lab = new Lab();
  const second = lab.peer(7002);
  await lab.start(withNap("carrier", { ...SECOND_ADDRESS, ...sip }));
  return { lab, second };
}

describe("registration", () => {
  const isRegistered = (lab) => lab.nap("carrier").registration_struct.registered === "Yes";

  it.each([
    ["rewrites our Contact's address", { Contact: "<sip:trunk@203.0.113.9:40000>;expires=6" }],
    ["rewrites the whole Contact", { Contact: "<sip:x71@203.0.113.9>;expires=6" }],
    ["lists an older one too", { Contact: "<sip:trunk@192.0.2.1>;expires=900, <sip:trunk@192.0.2.2>;expires=6" }],
    ["rewrites it and has Expires too", { Contact: "<sip:trunk@203.0.113.9>;expires=6", Expires: 3600 }],
    ["lists another device", { Contact: "<sip:trunk@192.0.2.1>;expires=2, <sip:trunk@127.0.0.1:5060>;expires=6" }],
    ["gives only Expires", { Expires: 6 }],
  ])("is renewed in time when the registrar %s", async (_how, headers) => {
    const lab = await startLab(withNap("carrier", registering()));
    answer(lab.carrier, "REGISTER", 200, headers);
    lab.advance(2999);
    expect(lab.carrier.drain()).toEqual([]);
    lab.advance(1);
    expect([lab.carrier.drain(), isRegistered(lab)]).toEqual([["REGISTER"], true]);
    lab.advance(3000);
    expect(isRegistered(lab)).toBe(false);
  });

  it("does not count a grant of 0 seconds", async () => {
    const lab = await startLab(withNap("carrier", registering()));
    answer(lab.carrier, "REGISTER", 200, { Expires: 0 });
    expect(lab.status().conditions).toMatchObject([{ message: "Cannot register: the registrar granted 0 seconds" }]);
  });

  it.each(["401 423 401", "423 401", "407 401 423 407 401", "401 423 423 401", "407 401 407", "423 407 423 401"])(
    "gets through %s",
    async (statuses) => {
      const lab = await startLab(withNap("carrier", registering()));
      let least = 3600;
      for (const status of statuses.split(" ").map(Number))
        answer(lab.carrier, "REGISTER", status, status === 423 ? { "Min-Expires": (least += 100) } : challenge(status));
      const last = answer(lab.carrier, "REGISTER", 200);
      const fields = digestFields(last.get(statuses.endsWith("407") ? "proxy-authorization" : "authorization"));
      expect(fields).toMatchObject({ nonce: `n${nonces}`, response: digestResponse(fields, "s3cret", "REGISTER") });
      expect([last.get("expires"), isRegistered(lab)]).toEqual([String(least), true]);
    },
  );

  it.each([
    ["a wrong password", 2, () => [401, challenge(401)]],
    ["endless challenges", 7, (round) => [401, challenge(401, `realm${round}`)]],
    ["endless interval refusals", 5, (round) => [423, { "Min-Expires": 4000 + round }]],
  ])("gives up on %s", async (_what, expected, responseTo) => {
    const lab = await startLab(withNap("carrier", registering()));
    let rounds = 0;
    while (lab.carrier.inbox.length > 0 && rounds < 50) answer(lab.carrier, "REGISTER", ...responseTo(rounds++));
    expect([rounds, lab.status().conditions[0].type]).toEqual([expected, "registration_failing"]);
  });

  it.each([
    ["5", 5],
    ["120 (maintenance);duration=60", 120],
    ["0", 1],
    ["99999999", 3600],
    ["soon", 30],
  ])("obeys Retry-After: %s", async (value, seconds) => {
    const lab = await startLab(withNap("carrier", registering()));
    answer(lab.carrier, "REGISTER", 503, { "Retry-After": value });
    lab.advance(1000 * seconds - 1);
    expect(lab.carrier.drain()).toEqual([]);
    lab.advance(1);
    expect(lab.carrier.drain()).toEqual(["REGISTER"]);
  });

  it("asks for the expiry that is set, and again when that changes", async () => {
    const lasting = (expires) => withNap("carrier", registering(undefined, { expires }));
    const lab = await startLab(lasting("2 minutes"));
    expect(answer(lab.carrier, "REGISTER", 200).get("expires")).toBe("120");
    await lab.activate(lasting("5 minutes"));
    expect(answer(lab.carrier, "REGISTER", 200).get("expires")).toBe("300");
  });

  it.each(["ordered", "round_robin"])("sends calls and refreshes to the server that holds it: %s", async (order) => {
    const { lab, second } = await withTwoAddresses({ ...registering(), proxy_selection: order });
    answer(lab.carrier, "REGISTER", 500);
    lab.advance(0);
    answer(second, "REGISTER", 200, { Expires: 100 });
    lab.advance(50_000);
    lab.pbx.dial();
    lab.pbx.dial();
    expect([lab.carrier.drain(), second.drain()]).toEqual([[], ["REGISTER", "INVITE", "INVITE"]]);
  });

  it("moves at once when its server fails a poll", async () => {
    const polled = { poll_remote_proxy: true, available_statuses: [200] };
    const { lab, second } = await withTwoAddresses({ ...registering(), ...polled });
    const poll = lab.carrier.take("OPTIONS");
    answer(lab.carrier, "REGISTER", 200);
    lab.carrier.party().respond(503, { to: poll });
    expect(second.drain()).toEqual(["OPTIONS", "REGISTER"]);
  });
});

describe("addressing", () => {
  const invited = async (sip, called = "+15550100", options = {}) => {
    const lab = await startLab(withNap("carrier", sip));
    lab.pbx.dial(called, options);
    return lab.carrier.take("INVITE");
  };
  const asserted = { headers: { "P-Asserted-Identity": "<sip:+15550199@pbx.example>" } };
  const urisOf = (invite) => [
    invite.uri,
    ...["to", "from", "p-asserted-identity"].map((key) => /<(.*)>/.exec(invite.get(key))[1]),
  ];

  it("names the NAP's domain, and marks numbers with user=phone", async () => {
    expect(urisOf(await invited({ domain: "carrier.test", user_phone: true }, "+15550100", asserted))).toEqual([
      "sip:+15550100@carrier.test;user=phone",
      "sip:+15550100@carrier.test;user=phone",
      "sip:5550199@carrier.test;user=phone",
      "sip:+15550199@carrier.test;user=phone",
    ]);
  });

  it("does not mark a name with user=phone", async () => {
    expect((await invited({ user_phone: true }, "alice")).uri).toBe("sip:alice@127.0.0.1:6002");
  });

  it("sends polls, registrations, calls and their CANCELs through the outbound proxy", async () => {
    const lab = new Lab();
    const proxy = lab.peer(7002);
    const sip = { proxy_address: "carrier.test", proxy_port: 0, outbound_proxy: "127.0.0.1:7002" };
    await lab.start(withNap("carrier", { ...sip, ...registering("trunk"), poll_remote_proxy: true }));
    const requests = [answer(proxy, "OPTIONS", 200), answer(proxy, "REGISTER", 200)];
    const caller = lab.pbx.dial("1");
    requests.push(answer(proxy, "INVITE", 100));
    caller.cancel();
    requests.push(proxy.take("CANCEL"));
    expect(requests.map(({ uri }) => uri.slice(4))).toEqual([
      "carrier.test",
      "carrier.test",
      "1@carrier.test",
      "1@carrier.test",
    ]);
    expect(requests.map((request) => request.get("route"))).toEqual(Array(4).fill("<sip:127.0.0.1:7002;lr>"));
  });

  it("takes calls from the outbound proxy and from the far end itself", async () => {
    const lab = await startLab(withNap("carrier", { outbound_proxy: "127.0.0.1:7002" }));
    lab.peer(7002).dial();
    lab.carrier.dial();
    expect(lab.recorded.map(({ nap }) => nap)).toEqual(["carrier", "carrier"]);
  });

  const trunk_group = { local: "TG-1", remote: "TG-2", context: "carrier.test" };

  it("puts trunk groups in the Request-URI and the Contact", async () => {
    const invite = await invited({ trunk_group });
    expect([invite.uri, invite.get("contact")]).toEqual([
      "sip:+15550100;tgrp=TG-2;trunk-context=carrier.test@127.0.0.1:6002;user=phone",
      "<sip:5550199;tgrp=TG-1;trunk-context=carrier.test@127.0.0.1:5060;user=phone>",
    ]);
  });

  it("keeps a withheld number out of a trunk group's Contact", async () => {
    const invite = await invited({ trunk_group }, "1", { headers: { Privacy: "id" } });
    expect(invite.get("contact")).toMatch(/^<sip:0;tgrp=TG-1;/);
  });

  it.each([
    [{ trunk_group: { local: "a" } }, "trunk_group needs a context"],
    [{ trunk_group: { context: "carrier.test" } }, "trunk_group needs a context"],
    [{ trunk_group: { local: "a", context: "1630" } }, "neither a domain nor a prefix"],
    [{ proxy_address: "", outbound_proxy: "127.0.0.1:7002" }, "proxy_address is empty"],
    [{ polls_to_fail: 3 }, "it is not polled"],
  ])("finds fault with %j", async (sip, words) => {
    const { errors, warnings } = await faultsOf(withNap("carrier", sip));
    expect([...errors, ...warnings]).toContainEqual(expect.stringContaining(words));
  });
});

describe("several accounts at one provider", () => {
  const group = (label) => ({ trunk_group: { local: label, remote: `far-${label}`, context: "carrier.test" } });
  const accounts = (first, second) => ({ naps: { carrier: { sip_cfg: first }, other: napAt(6002, second) } });
  const USERS = accounts(registering("sip:one@carrier.test"), registering("sip:two@carrier.test"));
  const DOMAINS = accounts(registering("sip:100@a.test"), registering("sip:100@b.test"));
  const GROUPS = accounts(group("a"), group("b"));
  const contact = { Contact: "<sip:1;tgrp=far-b;trunk-context=carrier.test@127.0.0.1:6002>" };

  it.each([
    ["the Request-URI", USERS, { uri: "sip:two@127.0.0.1", headers: { To: "<sip:one@carrier.test>" } }, "other"],
    ["To", USERS, { headers: { To: "<sip:two@carrier.test>" } }, "other"],
    ["P-Called-Party-ID", USERS, { headers: { "P-Called-Party-ID": "<sip:two@carrier.test>" } }, "other"],
    ["their order, if nothing else", USERS, {}, "carrier"],
    ["their domain", DOMAINS, { uri: "sip:100@127.0.0.1", headers: { To: "<sip:100@B.test>" } }, "other"],
    ["our trunk group", GROUPS, { uri: "sip:1;tgrp=b;trunk-context=carrier.test@127.0.0.1" }, "other"],
    ["its trunk group", GROUPS, { headers: contact }, "other"],
    ["no label without its context", GROUPS, { uri: "sip:1;tgrp=b@127.0.0.1" }, "carrier"],
  ])("are told apart by %s", async (_sign, body, options, nap) => {
    const lab = await startLab(body);
    lab.carrier.dial("5550100", options);
    expect(lab.recorded.map((call) => call.nap)).toEqual([nap]);
  });

  it("cannot be claimed from a less specific address", async () => {
    const range = { sip_cfg: { sip_use_proxy: false, nap_sip_acls: ["127.0.0.0/8"] } };
    const wider = { sip_cfg: { sip_use_proxy: false, nap_sip_acls: ["0.0.0.0/0"], domain: "b.test" } };
    const lab = await startLab({ naps: { range, wider } });
    lab.peer(7009).dial("1", { uri: "sip:1@b.test" });
    expect(lab.recorded.map((call) => call.nap)).toEqual(["range"]);
  });

  it.each([
    [USERS, 0],
    [accounts(group("a"), group("a")), 1],
    [accounts(group("a"), {}), 1],
  ])("get a warning only if nothing tells them apart (%#)", async (body, count) => {
    const { warnings } = await faultsOf(body);
    expect(warnings.filter((text) => text.includes("cannot be told"))).toHaveLength(count);
  });
});

describe("polls", () => {
  const polled = (sip = {}) => withNap("carrier", { poll_remote_proxy: true, ...sip });
  const isUp = (lab) => lab.nap("carrier").availability_percent === 100;

  it("carry a Contact", async () => {
    const lab = await startLab(polled());
    expect(lab.carrier.take("OPTIONS").get("contact")).toBe("<sip:127.0.0.1:5060>");
  });

  it("count in a row towards their thresholds, and come sooner while in doubt", async () => {
    const lab = await startLab(polled({ polls_to_fail: 2, polls_to_recover: 2, available_statuses: [404] }));
    const seen = [503, 404, 503, 503, 200, 503, 404, 200].map((status) => {
      answer(lab.carrier, "OPTIONS", status);
      const state = isUp(lab) ? "up" : "down";
      lab.advance(5000);
      if (lab.carrier.inbox.length > 0) return `${state} 5`;
      lab.advance(55_000);
      return `${state} 60`;
    });
    expect(seen).toEqual(["up 5", "up 60", "up 5", "down 5", "down 5", "down 5", "down 5", "up 60"]);
  });

  it.each([
    ["INVITE", "20", 20],
    ["INVITE", "86400", 300],
    ["OPTIONS", "20", 20],
  ])("put an address last after its 503 to %s with Retry-After: %s", async (method, value, seconds) => {
    const { lab, second } = await withTwoAddresses({ poll_remote_proxy: method === "OPTIONS" });
    if (method === "INVITE") lab.pbx.dial();
    answer(lab.carrier, method, 503, { "Retry-After": value });
    answer(second, method, method === "INVITE" ? 486 : 200);
    const firstTried = () => {
      lab.carrier.drain();
      second.drain();
      lab.pbx.dial();
      return [lab.carrier, second].find((peer) => peer.inbox.length > 0).port;
    };
    lab.advance(1000 * seconds - 1);
    expect(firstTried()).toBe(7002);
    lab.advance(1);
    expect(firstTried()).toBe(6002);
  });

  it("leave a NAP's only address in use after 503 with Retry-After", async () => {
    const lab = await startLab();
    lab.pbx.dial();
    answer(lab.carrier, "INVITE", 503, { "Retry-After": 60 });
    lab.pbx.dial();
    expect(lab.carrier.drain()).toEqual(["ACK", "INVITE"]);
  });
});

describe("RFC 4028", () => {
  const refuse = (lab, status, headers) => {
    const invite = answer(lab.carrier, "INVITE", status, headers);
    lab.carrier.take("ACK");
    return invite;
  };
  const intervalsOf = (request) => [parseInt(request.get("session-expires")), Number(request.get("min-se"))];

  it.each([true, false])("retries a 422 twice, around challenges, with session timers on: %s", async (enabled) => {
    const lab = await startLab(
      withProfile({ session_timer: { enabled } }),
      withNap("carrier", { authentication_parameters: ACCOUNT }),
    );
    const caller = lab.pbx.dial();
    refuse(lab, 407, challenge(407));
    refuse(lab, 422, { "Min-SE": 2000 });
    refuse(lab, 407, challenge(407));
    expect(intervalsOf(refuse(lab, 422, { "Min-SE": 3000 }))).toEqual([2000, 2000]);
    const callee = lab.carrier.pickUp();
    expect(intervalsOf(callee.invite)).toEqual([3000, 3000]);
    callee.respond(200, { body: ANSWER });
    caller.take(200);
  });

  it.each([
    ["the same 422", 2, () => 600],
    ["ever larger 422s", 5, (round) => 600 + round],
  ])("gives up on %s", async (_what, expected, leastOf) => {
    const lab = await startLab();
    lab.pbx.dial();
    let rounds = 0;
    while (lab.carrier.inbox.length > 0 && rounds < 50) refuse(lab, 422, { "Min-SE": leastOf(rounds++) });
    expect([rounds, lab.pbx.drain()]).toEqual([expected, [502]]);
  });

  it("retries a 422 to a relayed re-INVITE, with session timers off", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    caller.request("INVITE", { body: HOLD });
    refuse(lab, 422, { "Min-SE": 600 });
    expect(intervalsOf(callee.accept("INVITE", { body: ANSWER }))).toEqual([600, 600]);
    caller.take(200);
  });

  it("repeats the largest Min-SE of the dialog in its refreshes, and lists timer in each request", async () => {
    const lab = await startLab();
    const headers = { Supported: "timer", Allow: "UPDATE", "Session-Expires": "600;refresher=uas" };
    const { caller, callee } = lab.connect({ invite: { headers: { ...headers, "Min-SE": 400 } } });
    caller.request("UPDATE", { headers });
    caller.take(200);
    lab.advance(300_000);
    expect(intervalsOf(caller.accept("UPDATE"))).toEqual([600, 400]);
    callee.request("BYE");
    expect(caller.take("BYE").lists("supported", "timer")).toBe(true);
  });
});

describe("RFC 3261", () => {
  it("gives a merged request 482, but not a fork to another number or a retry after a failure", async () => {
    const lab = await startLab();
    const caller = lab.pbx.dial("1");
    const callee = lab.carrier.pickUp();
    const copy = (uri) => caller.request("INVITE", { sequence: 1, body: OFFER, uri });
    copy("sip:1@gateway.test");
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([[482], []]);
    copy("sip:2@gateway.test");
    expect(lab.carrier.drain()).toEqual(["INVITE"]);
    callee.respond(486);
    copy("sip:1@gateway.test");
    expect(lab.carrier.drain()).toEqual(["ACK", "INVITE"]);
  });

  it.each([487, 200])("passes on the CANCEL of a re-INVITE, and then its %i", async (status) => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    const { branch, sequence } = caller.request("INVITE", { body: HOLD });
    lab.carrier.take("INVITE");
    caller.request("CANCEL", { branch, sequence });
    expect(caller.take(200).method).toBe("CANCEL");
    // Its first copy was lost, and no CANCEL may go before a provisional response.
    lab.advance(500);
    const reinvite = callee.take("INVITE");
    callee.respond(100, { to: reinvite });
    expect(callee.accept("CANCEL").branch).toBe(reinvite.branch);
    callee.respond(status, { to: reinvite, body: status === 200 ? ANSWER : "" });
    caller.take(status);
    caller.ack();
    caller.request("INVITE", { body: HOLD });
    expect(lab.carrier.drain()).toEqual(["ACK", "INVITE"]);
  });

  it("gives 487 to a re-INVITE that is cancelled while it waits for the other party's ACK", async () => {
    const lab = await startLab();
    const caller = lab.pbx.dial();
    const callee = lab.carrier.pickUp();
    callee.respond(200, { body: ANSWER });
    callee.take("ACK");
    caller.take(200);
    const { branch, sequence } = callee.request("INVITE", { body: HOLD });
    callee.request("CANCEL", { branch, sequence });
    caller.ack();
    expect([lab.carrier.drain(), lab.pbx.drain()]).toEqual([[200, 487], []]);
  });

  it.each([
    [180, 180],
    [100, 183],
  ])("sends a provisional response each minute after the callee's %i", async (given, sent) => {
    const lab = await startLab();
    const caller = lab.pbx.dial();
    const callee = lab.carrier.pickUp();
    callee.respond(given);
    lab.advance(1000);
    lab.pbx.drain();
    lab.advance(120_000);
    expect(lab.pbx.drain()).toEqual([sent, sent]);
    callee.respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    lab.advance(120_000);
    expect(lab.pbx.drain()).toEqual([]);
  });

  it("ends an INVITE at its Expires, but not an answered call", async () => {
    const lab = await startLab();
    lab.connect({ invite: { headers: { Expires: 20 } } });
    lab.pbx.dial("1", { headers: { Expires: 20 } });
    lab.carrier.pickUp().respond(180);
    lab.advance(19_999);
    expect(lab.pbx.drain()).toEqual([180]);
    lab.advance(1);
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([[487], ["CANCEL"]]);
  });

  it("gives 415 to a body that is encoded", async () => {
    const lab = await startLab();
    const refusal = lab.pbx.dial("1", { headers: { "Content-Encoding": "gzip" } }).take(415);
    expect(refusal.get("accept-encoding")).toBe("identity");
    lab.pbx.dial("1", { headers: { "Content-Encoding": "identity" } });
    expect(lab.carrier.drain()).toEqual(["INVITE"]);
  });

  it("copies Timestamp into 100 Trying", async () => {
    const lab = await startLab();
    lab.pbx.dial("1", { headers: { Timestamp: "54.3" } });
    lab.advance(100);
    expect(lab.pbx.take(100).get("timestamp")).toBe("54.3");
  });

  it("answers two proxies' challenges, and gives the ACK the INVITE's credentials", async () => {
    const lab = await startLab(withNap("carrier", { authentication_parameters: ACCOUNT }));
    lab.pbx.dial();
    for (const realm of ["edge", "core"]) {
      answer(lab.carrier, "INVITE", 407, challenge(407, realm));
      lab.carrier.take("ACK");
    }
    const callee = lab.carrier.pickUp();
    callee.respond(200, { body: ANSWER });
    const sent = callee.invite.lines("proxy-authorization");
    expect(sent.map((value) => digestFields(value).realm)).toEqual(["edge", "core"]);
    expect(callee.take("ACK").lines("proxy-authorization")).toEqual(sent);
  });
});

describe("a Refer-To with no user", () => {
  const PARAMETERS = ";x-m=8:orgid:0f3a;x-t=77c1";
  const refer = { headers: { "Refer-To": `<sip:far.test:5061;transport=tls${PARAMETERS}>` } };

  it("keeps its parameters when it is relayed, and in the call that follows", async () => {
    const lab = await startLab();
    lab.connect().callee.request("REFER", refer);
    const target = lab.pbx.take("REFER").get("refer-to");
    expect(target).toBe(`<sip:127.0.0.1:5060${PARAMETERS}>`);
    lab.pbx.dial("", { uri: target.slice(1, -1), headers: { To: target } });
    expect(lab.carrier.take("INVITE").uri).toBe(`sip:127.0.0.1:6002${PARAMETERS}`);
  });

  it("keeps its parameters in a local transfer", async () => {
    const back = { routes: { back: { nap: "carrier", remapped_nap: "backup" } } };
    const lab = await startLab(withProfile({ transfer_mode: "local" }), back);
    lab.connect().callee.request("REFER", refer);
    expect(lab.backup.take("INVITE").uri).toBe(`sip:127.0.0.1:6003${PARAMETERS}`);
  });
});

describe("the examples of carriers.md", () => {
  async function startWith(heading, ...more) {
    const lab = new Lab();
    const example = exampleOf("carriers.md", heading);
    lab.network.records
      .set("address sbc1.carrier.example", ["127.0.0.2"])
      .set("address sbc2.carrier.example", ["127.0.0.3"]);
    const [first, second] = [lab.peer(5060, "127.0.0.2"), lab.peer(5060, "127.0.0.3")];
    await lab.start(example, ...more);
    return { lab, example, first, second };
  }

  it("register a usual trunk, and carry calls both ways", async () => {
    const { lab, example, first, second } = await startWith("A usual trunk");
    const { errors, warnings } = await faultsOf(example);
    expect([...errors, ...warnings.filter((text) => !text.includes("no route uses it"))]).toEqual([]);
    answer(first, "OPTIONS", 404);
    answer(second, "OPTIONS", 200);
    answer(first, "REGISTER", 401, challenge(401));
    const register = answer(first, "REGISTER", 200);
    expect([register.to, register.get("expires")]).toEqual(["<sip:2025550100@carrier.example>", "600"]);

    const caller = lab.pbx.dial("2025550123");
    const callee = first.pickUp();
    expect(callee.invite.uri).toBe("sip:+12025550123@carrier.example;user=phone");
    callee.respond(200, { body: ANSWER });
    callee.take("ACK");
    caller.take(200);
    caller.ack();
    lab.pbx.dial("911");
    expect(first.take("INVITE").uri).toBe("sip:911@carrier.example;user=phone");

    second.dial("+12025550101", { headers: { To: "<sip:+13035550177@carrier.example>" } });
    expect(lab.pbx.take("INVITE").uri).toBe("sip:+12025550101@127.0.0.1:6001");
  });

  it("send the usual trunk an emergency call with the headers that it wants", async () => {
    const { lab, first } = await startWith("A usual trunk", exampleOf("carriers.md", "Identity and emergency calls"));
    first.drain();
    const headers = {
      "X-Account": "42",
      Priority: "emergency",
      "Resource-Priority": "esnet.1",
      Diversion: "<sip:2025550188@pbx.example>;reason=unconditional",
    };
    lab.pbx.dial("911", { uri: "urn:service:sos", headers });
    const invite = first.take("INVITE");
    expect(invite.uri).toBe("sip:911@carrier.example;user=phone");
    expect(Object.keys(headers).filter((name) => invite.get(name.toLowerCase()))).toEqual(["X-Account", "Priority"]);
    expect(invite.get("history-info")).toContain("2025550188@carrier.example");
  });

  it("tell two accounts apart by the Contact that each registered", async () => {
    const { lab, first } = await startWith("Several accounts at one provider");
    const contacts = first.inbox.filter(({ method }) => method === "REGISTER").map((each) => each.get("contact"));
    for (const contact of contacts) first.dial("5550100", { uri: contact.slice(1, -1) });
    expect(lab.recorded.map(({ nap }) => nap)).toEqual(["sales", "support"]);
  });
});
