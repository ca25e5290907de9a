/** What operators bring from the vendor's units: values, routes, requests and billing. */
import { describe, expect, it } from "@jest/globals";
import { Query } from "../../src/api/request.js";
import { timeFormat } from "../../src/cdr/times.js";
import { Validator } from "../../src/deploy/validator.js";
import { partyOf } from "../../src/gateway/media/party.js";
import { readStreams } from "../../src/media/description.js";
import { settingsOf } from "../../src/media/embedded/negotiation.js";
import { flagsFor } from "../../src/media/rtpengine/negotiation.js";
import { basic, clientOf, CONFIG, startApi, startProvisioned } from "../support/api.js";
import { startLab, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, OFFER, sdp } from "../support/peer.js";
import { attribute, fakeRadius, radiusAt, recordLines } from "../support/records.js";
import { eventually, freePort } from "../support/resources.js";
import { configurationOf, faultsOf, napAt, simulatorOf, THREE_NAPS } from "../support/tree.js";

function hangUp({ caller, callee }) {
  caller.request("BYE");
  caller.take(200);
  callee.accept("BYE");
}

describe("the vendor's values", () => {
  it.each([
    ["Automatic NAT traversal", "Force Passive Mode"],
    ["Force Use of Public IP/Port or FQDN", "Force Passive Mode"],
  ])("%s and %s follow the source", async (remote_method_sip, remote_method_rtp) => {
    const lab = await startLab(
      withNap("pbx", { network_address_translation: { remote_method_sip, remote_method_rtp } }),
    );
    lab.connect();
    const [call] = lab.gateway.calls;
    expect(call.legs.map((leg) => [leg.isBehindNat, partyOf(leg, false).latches])).toEqual([
      [true, true],
      [false, false],
    ]);
  });

  it("Parse Direction Attribute follows the source only of an SDP with a=direction:active", async () => {
    const lab = await startLab(
      withNap("pbx", { network_address_translation: { remote_method_rtp: "Parse Direction Attribute" } }),
    );
    lab.connect();
    const [call] = lab.gateway.calls;
    const [parsing, plain] = call.legs.map((leg) => partyOf(leg, false));
    const latching = (party, offer) => {
      const streams = readStreams(offer);
      const flags = flagsFor({ party, streams }, plain);
      return [settingsOf(party, streams[0], streams[0]).latches, !flags.includes("asymmetric")];
    };
    const forSession = OFFER.replace("m=audio", "a=direction:active\r\nm=audio");
    for (const offer of [`${OFFER}a=direction:active\r\n`, `${OFFER}a=direction:active IN IP4\r\n`, forSession])
      expect([latching(parsing, offer), latching(plain, offer)]).toEqual([
        [true, true],
        [false, false],
      ]);
    for (const offer of [OFFER, `${OFFER}a=direction:both\r\n`, `${forSession}a=direction:passive\r\n`])
      expect(latching(parsing, offer)).toEqual([false, false]);
  });

  it("warn where NAT is not detected, or audio is not anchored", async () => {
    const nat = withNap("pbx", {
      network_address_translation: {
        remote_method_sip: "Automatic NAT traversal",
        remote_method_rtp: "Force Passive Mode",
      },
    });
    const undetected = expect.stringContaining("NAT is not detected");
    const warningsOf = async (...more) =>
      (await faultsOf(nat, ...more)).warnings.filter((warning) => !warning.endsWith("no route uses it")).toSorted();
    expect(await warningsOf()).toEqual([expect.stringContaining("no effect on direct audio"), undetected]);
    expect(await warningsOf(withProfile({ media_mode: "anchored" }))).toEqual([undetected]);
  });

  it("import under ?strict=no without faulty routes, and with faulty NAPs disabled", async () => {
    const api = await startApi();
    const body = {
      naps: {
        pbx: napAt(6001),
        guarded: napAt(6002, { nap_sip_acls: ["127.0.0.0/33", "127.0.0.0/24"] }),
        remapped: napAt(6003),
        "50%": napAt(6004),
      },
      nap_columns_values: { remapped: { called_pre_remap: "/(/1/", weight: "5" }, "50%": { weight: "1" } },
      routes: { good: { called: "1" }, bad: { called: "/(/" }, "a/b": {}, off: { enabled: false } },
    };
    expect((await api.post("/configurations/unit", body)).status).toBe(422);
    const { warnings } = await api.ok("post", "/configurations/unit?strict=no", body);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^routes\/bad: it is left out, .*called "\/\(\/"/),
      expect.stringMatching(/^routes\/a\/b: it is left out, .*may not hold/),
      expect.stringMatching(/^routes\/off: it is left out, .*not enabled/),
      expect.stringMatching(/^naps\/guarded: the NAP is disabled, .*127.0.0.0\/33/),
      expect.stringMatching(/^nap_columns_values\/remapped: the NAP is disabled, .*called_pre_remap/),
      expect.stringMatching(/^naps\/50%: it is left out/),
    ]);
    const { routes, naps, nap_columns_values } = await api.read("/configurations/unit?recursive=yes");
    expect([Object.keys(routes), Object.keys(naps)]).toEqual([["good"], ["guarded", "pbx", "remapped"]]);
    expect(naps).toMatchObject({
      pbx: { enabled: true },
      guarded: { enabled: false, sip_cfg: { nap_sip_acls: ["127.0.0.0/24"] } },
      remapped: { enabled: false },
    });
    expect(nap_columns_values.remapped.weight).toBe("5");

    const many = Object.fromEntries(Array.from({ length: 501 }, (_, index) => [`r${index}`, { called: "/(/" }]));
    const refused = [
      ["other", { routes: many }],
      ["other", { route_rules: { safe: { never: { called: "/(/" } } } }],
      ["other/apply", { routes: { bad: { called: "/(/" } } }],
    ];
    for (const [path, faulty] of refused)
      expect((await api.post(`/configurations/${path}?strict=no`, faulty)).status).toBe(422);
  });

  it("are skipped under ?strict=no where they are unknown, but a faulty pattern is not", async () => {
    const api = await startProvisioned();
    const sip_cfg = {
      proxy_port_type: "SCTP",
      proxy_port: 5070,
      proxy_polling_interval: "Never",
      polls_to_fail: 0,
      domain: null,
    };
    const body = { naps: { pbx: { sip_cfg } } };
    expect((await api.put(CONFIG, body)).status).toBe(422);
    const { warnings } = await api.ok("put", `${CONFIG}?strict=no`, body);
    expect(warnings).toHaveLength(4);
    expect(warnings[0].message).toBe('naps/pbx: sip_cfg.proxy_port_type cannot be "SCTP" here; it stays "UDP"');
    expect((await api.read(`${CONFIG}/naps/pbx`)).sip_cfg).toMatchObject({ proxy_port_type: "UDP", proxy_port: 5070 });
    expect((await api.put(`${CONFIG}/routes/out?strict=no`, { called: "/(/" })).status).toBe(422);
  });
});

describe("another product's pattern", () => {
  const routes = {
    out: { nap: "pbx", called: "/^1900\\d{7}$/", remapped_nap: "carrier" },
    spare: { nap: "pbx", called: "911", remapped_nap: "backup" },
  };

  it.each([
    [{ never: { called: "1900*" } }, 'never.called "1900*" is matched as exact text; write /^1900/'],
    [{ never: { calling: "_1900." }, allow_unproven: true }, "never.calling .*write /^1900.+$/"],
    [{ when: { called: "1900%" }, never: { naps: ["carrier"] } }, "when.called .*write /^1900/"],
    [{ always: { called: "^1900" } }, "always.called .*as in /^1900/"],
  ])("fails the route rule %j", async (mine, message) => {
    const { element, blobs } = configurationOf(THREE_NAPS, { routes, route_rules: { mine } });
    const { errors, warnings, rules } = await new Validator([]).prove(element, blobs);
    expect([errors.length, warnings, rules[0].passed]).toEqual([1, [], false]);
    for (const part of message.split(".*")) expect(errors[0].message).toContain(part);
  });

  const testing = (called, expect) =>
    faultsOf({ routes, route_tests: { mine: { call_params: { nap: "pbx", called }, expect } } });

  it.each([
    ["1900*", "/^1900/"],
    ["/^1900/", "/^1900/"],
    ["1900xxxxxxx", "plan:1900xxxxxxx#"],
  ])("fails a route test that expects %s to be refused", async (called, form) => {
    expect(await testing(called, { reason: "no_route" })).toEqual({
      errors: [
        expect.stringContaining(
          `is taken as exact text; give one number, or write a route rule with when.called ${form}`,
        ),
      ],
      warnings: [],
    });
  });

  it.each(["*67", "*21*555#", "(555) 010-0100", "x100", "alex"])(
    "is not seen in a test that dials %s",
    async (called) => {
      expect(await testing(called, { reason: "no_route" })).toEqual({ errors: [], warnings: [] });
    },
  );

  it("is named where a test expects it, and warned of where a test dials it and is routed", async () => {
    expect((await testing("19005550100", { called: "1900*" })).errors).toEqual([
      expect.stringContaining("route rule with always.called /^1900/"),
    ]);
    const any = { routes: { ...routes, out: { nap: "pbx", remapped_nap: "carrier" } } };
    expect(await faultsOf(any, { route_tests: { mine: { call_params: { nap: "pbx", called: "1900*" } } } })).toEqual({
      errors: [],
      warnings: [expect.stringContaining("is taken as exact text")],
    });
  });
});

describe("user@host", () => {
  it.each([
    ["alice@Sales.example", "alice", "SALES.example", true],
    ["sip:alice@sales.example", "alice", "sales.example", true],
    ["alice@sales.example", "alice", "other.example", false],
    ["alice@sales.example", "alice2", "sales.example", false],
    ["alice@sales.example", "alice@sales.example", "other.example", true],
    ["/^(1|12@)[^@]*@?sales\\.example$/", "12", "sales.example", true],
    ["/@sales\\.example$/", "12", "sales.example", true],
    ["/@sales\\.example$/", "12", "", false],
    ["/^[^@]+$/", "12", "sales.example", true],
    ["/[^@]*example$/", "12", "sales.example", false],
  ])("in %s, for %s at %s, matches: %s", async (pattern, called, called_host, matches) => {
    const simulate = simulatorOf({ routes: { out: { called: pattern, remapped_nap: "carrier" } } });
    expect((await simulate({ called, called_host })).attempts).toHaveLength(matches ? 1 : 0);
  });

  it("is matched and rewritten for a script too", async () => {
    const content = `require 'base_routing'
class Own < BaseRouting
  route_match :call_field_name => :called
  route_remap :call_field_name => :called, :route_field_name => :remapped_called
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
end
@@routing = Own.new
def init_routes(routes) = @@routing.init(routes)
def route(call, nap_list) = @@routing.route(call, nap_list)`;
    const simulate = simulatorOf({
      ...withGateway({ routing_script: "own.rb" }),
      routing_scripts: { "own.rb": { content } },
      routes: { out: { called: "/@a\\.example$/", remapped_called: "/@a\\./@b./", remapped_nap: "carrier" } },
    });
    expect(JSON.stringify((await simulate({ called: "12", called_host: "a.example" })).attempts)).toContain(
      '"12@b.example"',
    );
  });

  it("is dialled through the NAP, with the host in the Request-URI, To and From", async () => {
    const out = {
      called: "/@127\\.0/",
      remapped_called: "/^(.*)@.*$/\\1@sales.example/",
      remapped_calling: "desk@pbx.example",
    };
    const lab = await startLab({ routes: { out } });
    lab.pbx.dial("alice");
    const invite = lab.carrier.take("INVITE");
    expect([invite.uri, invite.to]).toEqual(["sip:alice@sales.example", "<sip:alice@sales.example>"]);
    expect(invite.from).toContain("<sip:desk@pbx.example>");
  });

  it("lets no caller choose the host by an @ in the number", async () => {
    const lab = await startLab({ routes: { out: { remapped_called: "/^/9/" } } });
    lab.pbx.dial("1%40elsewhere.example");
    expect(lab.carrier.take("INVITE").uri).toBe("sip:91%40elsewhere.example@127.0.0.1:6002");
  });
});

it("lets a user without rights change their own password, and nothing else", async () => {
  const api = await startApi();
  const user = await api.userWith("support", {});
  await api.userWith("other", {});
  for (const [name, body] of [
    ["other", { pass: "new" }],
    ["support", { pass: "new", user_group: "Admin" }],
    ["support", { pass: "new", name: "renamed" }],
    ["support", { pass: "" }],
  ])
    expect((await user.put(`/users/${name}`, body)).status).toBe(403);
  await user.ok("put", "/users/support", { name: "support", pass: "new" });
  expect((await user.get("/session")).status).toBe(401);
  expect((await clientOf(api.url, basic("support", "new")).read("/session")).user).toBe("support");
});

describe("/call_trace", () => {
  it("finds calls by the vendor's filters", async () => {
    const lab = await startLab();
    lab.connect({ called: "1" });
    lab.pbx.dial("2");
    lab.carrier.pickUp().respond(486);
    const list = (filter) => lab.gateway.operations.call_traces({ filter, limit: 10 });
    const found = async (filter) => (await list(filter)).map((call) => call.called).sort();
    const [{ legs }] = await list({ called: "1" });
    expect(await found({ leg_id: Number(legs[1].leg_id) })).toEqual(["1"]);
    expect(await found({ terminate_reason: "486_busy_here" })).toEqual(["2"]);
    expect(await found({ direction: "outgoing", nap: "carrier", protocol: "sip" })).toEqual(["1", "2"]);
    expect(await found({ direction: "incoming", nap: "carrier" })).toEqual([]);
    expect(await found({ protocol: "isdn" })).toEqual([]);
  });

  it("takes them in the vendor's spelling, and names one that is wrong", async () => {
    const api = await startApi({ meta: true });
    const good = "call_state=Active&protocol=SIP&direction=Incoming&leg_id=0x0E47AC0F&terminate_reason=TOOLPACK_NORMAL";
    // This runtime has no traces, and says so only of a sound request.
    expect((await api.get(`/call_trace?${good}&recursive=yes&nb_result=1000`)).status).toBe(501);
    for (const name of ["call_state", "protocol", "direction", "leg_id", "terminate_reason"])
      expect((await api.get(`/call_trace?${name}=zz`)).body.message).toContain(`The parameter ${name} must be`);
  });

  it.each([
    ["2026-07-01 12:00:00", "2026-07-01T10:00:00Z"],
    ["2026/01/05 12:00", "2026-01-05T11:00:00Z"],
    ["2026-01-05T12:00:00", "2026-01-05T11:00:00Z"],
    ["2026-01-05", "2026-01-04T23:00:00Z"],
    ["2026/01/05 12:00:00 +0400", "2026-01-05T08:00:00Z"],
  ])("reads %s in Paris as %s", (text, time) => {
    expect(new Query(`start=${encodeURIComponent(text)}`).time("start", "Europe/Paris")).toBe(Date.parse(time));
  });
});

describe("times in records", () => {
  it.each([
    ["Europe/Paris", "2026-03-29T00:59:59Z", "2026-03-29 01:59:59 +0100 CET"],
    ["Europe/Paris", "2026-03-29T01:00:00Z", "2026-03-29 03:00:00 +0200 CEST"],
    ["America/St_Johns", "2026-01-01T01:00:00Z", "2025-12-31 21:30:00 -0330 -0330"],
  ])("in %s show %s as %s", (zone, time, text) => {
    expect(timeFormat("%F %T %z %Z", zone)(Date.parse(time))).toBe(text);
  });

  it.each([
    [{ format: "csv" }, /^2026-01-05T17:30:00\.000\+05:30,Start/],
    [{ format: "jsonl", time_format: "%d/%m %I:%M %p" }, /"StartTime":"05\/01 05:30 PM"/],
    [{}, /^2026-01-05 17:30:00\.000\+0530,BEG.*StartTime='1767614400'/],
    [{ start_template: "@{StartTime} @{StartTime:%Y}", time_format: "%H:%M" }, /^17:30 2026$/],
  ])("follow cdr %j", async (cdr, line) => {
    const lab = await startLab(withGateway({ cdr: { time_zone: "Asia/Kolkata", ...cdr } }));
    lab.connect();
    expect(recordLines(lab.data).at(-1)).toMatch(line);
  });

  it("refuse a format of another kind", async () => {
    const { errors } = await faultsOf(withGateway({ cdr: { time_format: "yyyy-MM-dd" } }), {
      radius_clients: { radius_client: { time_format: "%Q" } },
    });
    expect(errors).toEqual([expect.stringContaining("no field of strftime"), expect.stringContaining("has %Q")]);
  });
});

describe("accounting", () => {
  async function start(accept = [], ...bodies) {
    const auth = await fakeRadius(() => ({ attributes: accept }));
    const billing = await fakeRadius();
    const lab = await startLab(
      withGateway({ filters: ["radius_authorization"], cdr: { mode: "radius" } }),
      { radius_servers: { auth: radiusAt(auth), billing: radiusAt(billing, { server_type: "Accounting" }) } },
      ...bodies,
    );
    const caller = lab.pbx.dial();
    const callee = await lab.carrier.nextCall();
    callee.respond(200, { body: sdp(5000, { formats: "8 101", address: "127.0.0.9" }) });
    callee.take("ACK");
    caller.take(200);
    caller.ack();
    const records = (count) =>
      eventually(() => [lab.advance(0), expect(billing.requests).toHaveLength(count)]).then(() => billing.requests);
    return { lab, auth, caller, callee, records };
  }
  const ofLeg = (records, nap) => records.findLast((record) => String(record["21776.5"]) === nap);

  it("has our address, the codec and the peer's media address of a direct call, and the chosen times", async () => {
    const call = await start([], {
      radius_clients: { radius_client: { time_zone: "Europe/Paris", time_format: "%T %Z" } },
    });
    hangUp(call);
    const records = await call.records(4);
    expect([call.auth.requests[0], ...records].map((request) => request[4].join("."))).toEqual(
      Array(5).fill("127.0.0.1"),
    );
    const texts = (nap) => ["21776.29", "21776.17", 1].map((id) => String(ofLeg(records, nap)[id]));
    expect(texts("pbx")).toEqual(["PCMA@127.0.0.1:4000", "13:00:00 CET", "pbx"]);
    expect(texts("carrier")).toEqual(["PCMA@127.0.0.9:5000", "13:00:00 CET", "pbx"]);
  });

  it.each([
    [120, "0 seconds", 120_000],
    [5, "0 seconds", 60_000],
    [120, "90 seconds", 90_000],
  ])("obeys an Access-Accept's User-Name, and its interval of %i under %s", async (asked, interim_interval, wait) => {
    const accept = [attribute(1, "account-7"), attribute(85, asked)];
    const { lab, records } = await start(accept, { radius_clients: { radius_client: { interim_interval } } });
    await records(2);
    await eventually(() => expect(lab.status().details.records.spooled_cnt).toBe(0));
    lab.advance(wait - 1);
    expect(lab.status().details.records).toMatchObject({ spooled_cnt: 0, radius_cnt: 2 });
    lab.advance(1);
    expect((await records(4)).map((record) => `${record[1]} ${record[40][3]}`)).toEqual(
      [1, 1, 3, 3].map((status) => `account-7 ${status}`),
    );
  });

  it("gives a transfer's leg the h323-conf-id of its own authorization", async () => {
    const onward = { routes: { onward: { nap: "carrier", called: "777", remapped_nap: "backup" } } };
    const { lab, auth, callee, records } = await start([], withProfile({ transfer_mode: "local" }), onward);
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@inside.example>" } });
    (await lab.backup.nextCall()).respond(200, { body: OFFER });
    const third = ofLeg(await records(3), "backup");
    const [first, second] = auth.requests.map((request) => String(request["9.24"]).split("=").at(-1));
    expect(second).not.toBe(first);
    expect(["9.24", "9.35"].map((id) => String(third[id]).split("=").at(-1))).toEqual([second, first]);
  });

  it("bills a transfer's leg to the User-Name of its own authorization, and no other leg", async () => {
    const onward = { routes: { onward: { nap: "carrier", called: "777", remapped_nap: "backup" } } };
    const accept = [attribute(1, "caller")];
    const { lab, caller, callee, records } = await start(accept, withProfile({ transfer_mode: "local" }), onward);
    accept[0] = attribute(1, "transferor");
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@inside.example>" } });
    (await lab.backup.nextCall()).respond(200, { body: OFFER });
    caller.accept("INVITE", { body: OFFER });
    callee.request("BYE");
    const all = await records(4);
    expect(["carrier", "backup"].map((nap) => `${ofLeg(all, nap)[1]} ${ofLeg(all, nap)[40][3]}`)).toEqual([
      "caller 2",
      "transferor 1",
    ]);
  });

  it("takes a server out of service over the API, on the record", async () => {
    const api = await startApi({ runtime: "sip", sipPort: await freePort() });
    const servers = { main: radiusAt(await fakeRadius()), spare: radiusAt(await fakeRadius()) };
    await api.ok("put", `${CONFIG}/radius_servers`, servers);
    await api.activate();
    const path = `${CONFIG}/radius_servers/main/status`;
    expect((await api.put(path, {})).status).toBe(422);
    await api.ok("put", path, { state: "inactive" });
    expect((await api.read(path)).state).toBe("Inactive");
    expect((await api.put(path.replace("main", "spare"), { state: "Inactive" })).status).toBe(409);
    expect((await api.read("/audit_log?filter=is inactive")).total).toBe(1);
  });

  it("fails over when told to, but never from the last server", async () => {
    const [main, spare] = [await fakeRadius(), await fakeRadius()];
    const filters = withGateway({ filters: ["radius_authorization"] });
    const lab = await startLab(filters, { radius_servers: { main: radiusAt(main), spare: radiusAt(spare) } });
    const set = (name, isInactive) => lab.gateway.operations.radius_server_state({ name, isInactive });
    const call = async () => {
      lab.pbx.dial();
      (await lab.carrier.nextCall()).respond(200, { body: ANSWER });
      lab.carrier.drain();
      return [main, spare].map(({ requests }) => requests.length);
    };
    set("main", true);
    expect(lab.status().elements.get("radius_servers/main").state).toBe("Inactive");
    expect(() => set("spare", true)).toThrow("No other Authorization server");
    expect(await call()).toEqual([0, 1]);
    set("main", false);
    expect(await call()).toEqual([1, 1]);
    set("main", true);
    await lab.activate(filters, { radius_servers: { main: radiusAt(main) } });
    expect(await call()).toEqual([2, 1]);
  });
});
