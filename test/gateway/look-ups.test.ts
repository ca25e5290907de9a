import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, it } from "@jest/globals";
import { REGISTERED_USERS } from "../../schemas/route.js";
import { substitute } from "../../src/routing/filters/naptr.js";
import { startLab, withGateway } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { attribute, fakeDns, fakeRadius, naptr, radiusAt, SECRET, vendorAttribute } from "../support/records.js";
import { defer, eventually } from "../support/resources.js";
import { faultsOf, simulatorOf } from "../support/tree.js";

describe("radius_authorization", () => {
  async function startAuthorized(answer, gateway = {}, more = {}) {
    const server = await fakeRadius(answer);
    const lab = await startLab(
      withGateway({ filters: ["radius_authorization"], ...gateway }),
      { radius_servers: { main: radiusAt(server) } },
      more,
    );
    return { lab, server };
  }

  it("limits an accepted call to the least time allowed, and hands Class on to accounting", async () => {
    const billing = await fakeRadius();
    const attributes = [attribute(27, 60), vendorAttribute(9, 102, "h323-credit-time=30"), attribute(25, "ticket")];
    const { lab, server } = await startAuthorized(
      () => ({ attributes }),
      { cdr: { mode: "radius" } },
      {
        radius_servers: { billing: radiusAt(billing, { server_type: "Accounting" }) },
      },
    );
    const caller = lab.pbx.dial();
    (await lab.carrier.nextCall()).respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    const [request] = server.requests;
    expect([1, 30, 31].map((id) => String(request[id]))).toEqual(["pbx", "5550100", "5550199"]);
    await eventually(() =>
      expect(billing.requests[0]).toMatchObject({ 25: Buffer.from("ticket"), "9.24": request["9.24"] }),
    );
    lab.advance(29_999);
    expect(lab.pbx.drain()).toEqual([]);
    lab.advance(1);
    caller.accept("BYE");
  });

  it.each([
    ["a rejection", { code: 3 }],
    ["a challenge", { code: 11 }],
    ["no credit", { attributes: [vendorAttribute(9, 102, "0")] }],
  ])("gives 403 on %s", async (_what, reply) => {
    const { lab } = await startAuthorized(() => reply);
    await lab.pbx.dial().next(403);
    expect(lab.carrier.drain()).toEqual([]);
  });

  it("gives 503 and raises an alarm on a timeout, unless told to continue", async () => {
    const { lab } = await startAuthorized(() => undefined);
    const caller = lab.pbx.dial();
    lab.advance(3000);
    await caller.next(503);
    expect(lab.status().conditions).toMatchObject([{ type: "server_down", subject: "radius_servers/main" }]);
    expect(JSON.stringify([[...lab.status().elements], lab.logged])).not.toContain(SECRET);
    const simulate = simulatorOf({
      ...withGateway({ filters: ["radius_authorization"], authorization: { on_timeout: "continue" } }),
      routes: { out: { remapped_nap: "carrier" } },
    });
    expect((await simulate("1")).reason).toBe("ok");
  });

  it("holds up no other call, and stops asking once the caller cancels", async () => {
    const { lab } = await startAuthorized((request) => String(request[30]) === "2" && {});
    const slow = lab.pbx.dial("1");
    lab.pbx.dial("2");
    expect((await lab.carrier.nextCall()).invite.uri).toMatch(/^sip:2@/);
    slow.cancel();
    await lab.settle();
    expect(lab.status().elements.get("radius_servers/main")).toMatchObject({ pending_request_cnt: 0, request_cnt: 2 });
    expect(lab.carrier.drain()).toEqual([]);
  });

  it("brings the attributes of a dictionary file to routing", async () => {
    const content = "VENDOR Example 32473\nATTRIBUTE Example-Plan 1 string Example\n";
    const { lab } = await startAuthorized(
      () => ({ attributes: [vendorAttribute(32473, 1, "gold")] }),
      {},
      {
        file_dbs: { File_DB: { radius_dictionaries: { example: { content } } } },
      },
    );
    const seen = [];
    lab.gateway.context.recordCall = (_call, params) => seen.push(params.authorization);
    lab.pbx.dial();
    await lab.carrier.nextCall();
    expect(seen).toEqual([{ result: "accept", "Example-Plan": "gold" }]);
  });
});

describe("enum_called_remap", () => {
  const NAME = "0.0.1.0.5.5.5.e164.arpa";
  const BY_RN = {
    routes: { ported: { called: "/^\\+1972/", remapped_nap: "backup", custom_attributes: { priority: "0" } } },
  };

  async function startEnum(zone, settings = {}, ...bodies) {
    const server = await fakeDns(zone);
    const lab = await startLab(
      withGateway({ filters: ["enum_called_remap"], enum: { dns_group: "main", ...settings } }),
      { dns_groups: { main: { servers: [server.address] } } },
      ...bodies,
    );
    return { lab, server };
  }

  it.each([
    ["!^\\+(555)(.*)$!sip:\\2-\\1@a!", "sip:0100-555@a"],
    ["/^+555.*$/sip:a\\/b@c/i", "sip:a/b@c"],
    ["!^\\+44.*$!sip:a@b!", undefined],
    ["!^(.*$!sip:a@b!", undefined],
    ["!^.*$!sip:a@b", undefined],
  ])("applies %s", (expression, uri) => expect(substitute(expression, "+5550100")).toBe(uri));

  it("asks the only group if none is named", async () => {
    const { lab } = await startEnum({ [NAME]: [naptr("!^.*$!sip:777@a.test!")] }, { dns_group: "" });
    lab.pbx.dial();
    expect((await lab.carrier.next("INVITE")).uri).toMatch(/^sip:777@/);
  });

  it("dials the best record that fits", async () => {
    const { lab } = await startEnum({
      [NAME]: [
        naptr("!^.*$!sip:late@a.test!", { order: 20 }),
        naptr("!^\\+44!sip:no@a.test!", { order: 1 }),
        naptr("!^\\+555(.*)$!sip:9\\1@a.test!"),
      ],
    });
    lab.pbx.dial();
    expect((await lab.carrier.nextCall()).invite.uri).toBe("sip:90100@127.0.0.1:6002");
  });

  it("routes a ported number by its rn, and sends the data on", async () => {
    const { lab } = await startEnum(
      { [NAME]: [naptr("!^.*$!tel:+5550100;npdi;rn=+1-972-555-0000;spid=999F!", { services: "E2U+pstn:tel" })] },
      {},
      BY_RN,
    );
    lab.pbx.dial();
    expect((await lab.backup.nextCall()).invite.uri).toBe(
      "sip:+5550100;npdi;rn=+19725550000;spid=999F@127.0.0.1:6003;user=phone",
    );
  });

  it.each([
    [false, "carrier", 1],
    [true, "backup", 0],
  ])("with trust_npdi %s, sends a call that brings its own rn to %s", async (trust_npdi, nap, queries) => {
    const { lab, server } = await startEnum({}, { trust_npdi }, BY_RN);
    lab.pbx.dial("5550100", { uri: "sip:5550100;npdi;rn=+19725550000@127.0.0.1;user=phone" });
    await lab[nap].nextCall();
    expect(server.asked).toHaveLength(queries);
  });

  it("routes by the rn of a 302 with ported_number_routing", async () => {
    const lab = await startLab(withGateway({ filters: ["ported_number_routing"] }), BY_RN, {
      profiles: { default: { redirect_mode: "follow" } },
    });
    lab.pbx.dial();
    lab.carrier.pickUp().respond(302, { headers: { Contact: "<tel:+5550100;rn=+19725550000;npdi>" } });
    expect((await lab.backup.nextCall()).invite.uri).toMatch(/^sip:\+5550100;npdi;rn=\+19725550000@/);
  });

  it.each([
    ["nxdomain", "unallocated_number"],
    ["servfail", "temporary_failure"],
    ["timeout", "temporary_failure"],
  ])("leaves the number on %s, or refuses with %s", async (result, reason) => {
    const simulate = (settings) =>
      simulatorOf({
        ...withGateway({ filters: ["enum_called_remap"], enum: settings }),
        routes: { out: { remapped_nap: "carrier" } },
      })("555", { params: { enum_query: { result } } });
    expect((await simulate({})).attempts).toMatchObject([{ called: "555" }]);
    expect((await simulate({ on_not_found: "refuse", on_failure: "refuse" })).reason).toBe(reason);
  });

  it("adds a route for each address that is a NAP's, and tries them in order", async () => {
    const srv = (priority, target, port) => ({ type: "SRV", data: { priority, target, port } });
    const zone = {
      [NAME]: [naptr("!^.*$!sip:100@a.test!")],
      "_sip._udp.a.test": [srv(1, "stranger.test", 6002), srv(2, "here.test", 6003), srv(3, "here.test", 6002)],
      "stranger.test": [{ type: "A", data: "127.0.0.9" }],
      "here.test": [{ type: "A", data: "127.0.0.1" }],
    };
    const { lab } = await startEnum(
      zone,
      { dns_query: true, add_dynamic_routes: true },
      { routes: { out: { remapped_nap: REGISTERED_USERS } } },
    );
    const stranger = lab.peer(6002, "127.0.0.9");
    lab.pbx.dial();
    (await lab.backup.nextCall()).respond(503);
    expect(lab.carrier.pickUp().invite.uri).toMatch(/^sip:100@/);
    expect([stranger.history, lab.nap("backup").asr_stats_outgoing_struct.total_call_cnt]).toEqual([[], 1]);
  });
});

it.each([
  [{ radius_servers: { a: { address: "127.0.0.1" } } }, /needs its secret/],
  [{ radius_servers: { a: radiusAt({ port: 1 }, { associated_server: "a" }) } }, /other server_type/],
  [{ dns_groups: { a: { servers: ["dns.test"] } } }, /has to be an address/],
  [withGateway({ enum: { add_dynamic_routes: true } }), /needs enum.dns_query/],
  [{ file_dbs: { File_DB: { radius_dictionaries: { a: { content: "nonsense" } } } } }, /line 1/],
])("refuses to activate %j", async (body, message) => {
  expect((await faultsOf(body)).errors).toEqual([expect.stringMatching(message)]);
});

it("asks the http_routing service of the plan that routes a redirection, not of the one that the call began with", async () => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Connection", "close").end("{}");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/new`;
  const lab = await startLab();
  lab.pbx.dial("5550100");
  const callee = lab.carrier.pickUp();
  await lab.activate(withGateway({ filters: ["http_routing"], http_routing: { url, timeout: "5 seconds" } }));
  callee.respond(302, { headers: { Contact: "<sip:777@127.0.0.1>" } });
  await eventually(() => expect(asked).toEqual(["/new"]));
});
