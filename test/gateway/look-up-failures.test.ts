import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, it } from "@jest/globals";
import { errorOf } from "../../src/enum/wire.js";
import { lookUpEnum } from "../../src/enum/look-up.js";
import { askService } from "../../src/gateway/look-ups/http.js";
import { problemWith } from "../../src/routing/filters/http-routing.js";
import { startLab, withGateway, withProfile } from "../support/lab.js";
import { fakeDns, naptr } from "../support/records.js";
import { defer, eventually, freePort } from "../support/resources.js";

const warningsOf = (lab) => lab.logged.filter(({ level }) => level === "warn").map(({ message }) => message);
const json = (body) => (response) => response.end(JSON.stringify(body));
const unauthorized = (response) => response.writeHead(401).end("Bearer hush is wrong");

async function traceOf(lab) {
  const { operations } = lab.gateway;
  const listed = await operations.call_traces({ filter: {}, limit: 1 });
  const [, id] = /"session_id":"(\w+)"/.exec(JSON.stringify(listed));
  return JSON.stringify(await operations.call_trace({ id }));
}

describe("an http_routing service", () => {
  async function startService(respond) {
    const service = { respond };
    const server = createServer((_request, response) => service.respond(response)).listen(0, "127.0.0.1");
    await once(server, "listening");
    defer(() => server.close().closeAllConnections());
    const url = `http://127.0.0.1:${server.address().port}/`;
    service.settings = { url, authorization: "Bearer hush", timeout: "30 seconds", on_failure: "refuse" };
    return service;
  }
  const routedBy = (http_routing) => withGateway({ filters: ["http_routing"], http_routing });
  const problemOf = async (settings) => problemWith(await askService(settings, {}, new AbortController().signal));

  it("that answers 401 raises an alarm, is logged once a minute, and is named in the trace", async () => {
    const lab = await startLab(routedBy((await startService(unauthorized)).settings));
    for (let count = 0; count < 3; count++) await lab.pbx.dial().next(503);
    const message = "A look-up failed: it answered 401 Unauthorized";
    expect(lab.status().conditions).toEqual([
      { type: "look_up_failing", severity: "major", subject: "http_routing", message },
    ]);
    expect(await traceOf(lab)).toContain("it answered 401 Unauthorized");
    expect(await traceOf(lab)).not.toContain("hush");
    lab.advance(60_000);
    expect(lab.status().conditions).toEqual([]);
    lab.pbx.drain();
    await lab.pbx.dial().next(503);
    expect(warningsOf(lab)).toEqual([
      "A look-up by http_routing failed: it answered 401 Unauthorized",
      "A look-up by http_routing failed: it answered 401 Unauthorized (and 2 other failures since the last such line)",
    ]);
  });

  it("that worked is a major alarm only after three failures in a row, and none under new settings", async () => {
    const service = await startService(json({ reason: 486 }));
    const lab = await startLab(routedBy(service.settings));
    await lab.pbx.dial().next(486);
    service.respond = json({ reason: "nope" });
    const severities = [];
    for (let count = 0; count < 3; count++) {
      await lab.pbx.dial().next(503);
      severities.push(lab.status().conditions[0].severity);
    }
    expect(severities).toEqual(["minor", "minor", "major"]);
    await lab.activate(routedBy(service.settings));
    expect(lab.status().conditions).toHaveLength(1);
    await lab.activate(routedBy({ ...service.settings, authorization: "Bearer new" }));
    expect(lab.status().conditions).toEqual([]);
  });

  it("is not blamed for a caller who hangs up", async () => {
    let asked;
    const service = await startService((response) => (asked = response));
    const lab = await startLab(routedBy(service.settings));
    const caller = lab.pbx.dial();
    await eventually(() => expect(asked).toBeDefined());
    caller.cancel();
    await once(asked, "close");
    await lab.settle();
    expect([lab.status().conditions, warningsOf(lab)]).toEqual([[], []]);
  });

  it.each([
    ["it answered 307 Temporary Redirect", (response) => response.writeHead(307, { Location: "/" }).end()],
    ["its reply is empty", (response) => response.writeHead(204).end()],
    ["its reply is not a JSON object", (response) => response.end("<html>")],
    ["its reply is longer than 64 KiB", json({ more: "x".repeat(70_000) })],
    ["its reason is neither text nor a number", json({ reason: { code: 403 } })],
    ["its naps is not a list of names", json({ naps: "backup" })],
    ["its naps is not a list of names", json({ naps: [{ name: "backup" }] })],
    ["its call is not an object", json({ call: "5550100" })],
    [undefined, json({ reason: null, naps: null, call: [] })],
  ])("has the problem: %s", async (problem, respond) => {
    expect(await problemOf((await startService(respond)).settings)).toBe(problem);
  });

  it("that is silent or cannot be asked has that named, without its secrets", async () => {
    const { settings } = await startService(() => undefined);
    expect(await problemOf({ ...settings, timeout: "10 milliseconds" })).toBe(
      "it did not answer within 10 milliseconds",
    );
    expect(await problemOf({ ...settings, url: `http://127.0.0.1:${await freePort()}/` })).toBe(
      "the connection failed: ECONNREFUSED",
    );
    for (const wrong of [{ url: settings.url.replace("//", "//user:hush@") }, { authorization: "hush€" }])
      expect(await problemOf({ ...settings, ...wrong })).toMatch(
        /^its url has a user or a password, or [a-zA-Z ]+allow$/,
      );
  });
});

const NAME = "0.0.1.0.5.5.5.e164.arpa";
const pointingTo = (uri) => ({ [NAME]: [naptr(`!^.*$!${uri}!`)] });
const NS = { type: "NS", name: "e164.arpa", ttl: 60, data: "ns.test" };
const SOA = { type: "SOA", name: "e164.arpa", ttl: 60, data: { mname: "ns.test", rname: "x.test", minimum: 30 } };

function startEnum(servers, settings = {}, ...bodies) {
  const refusing = { dns_group: "main", on_not_found: "refuse", on_failure: "refuse" };
  return startLab(
    withGateway({ filters: ["enum_called_remap"], enum: { ...refusing, ...settings } }),
    { dns_groups: { main: { servers: servers.map(({ address }) => address) } } },
    ...bodies,
  );
}

describe("a DNS referral", () => {
  const answering = async (...authorities) => Object.assign(await fakeDns({}), { rcode: 0, authorities });

  it("has the next server asked, and is a minor alarm", async () => {
    const lab = await startEnum([await answering(NS), await fakeDns(pointingTo("tel:+15550111"))]);
    lab.pbx.dial();
    expect((await lab.carrier.nextCall()).invite.uri).toContain("+15550111");
    expect(lab.status().conditions).toMatchObject([{ type: "look_up_failing", severity: "minor" }]);
  });

  it("from every server is a failure, which the alarm, the log and the trace name", async () => {
    const server = await answering(NS);
    const lab = await startEnum([server]);
    await lab.pbx.dial().next(503);
    const problem = expect.stringContaining(`${server.address} answered with a referral`);
    expect(lab.status().conditions).toMatchObject([
      { severity: "major", subject: "dns_groups/main", message: problem },
    ]);
    expect([warningsOf(lab), await traceOf(lab)]).toEqual([[problem], problem]);
  });

  it("is told from each form of no data, from NXDOMAIN and from an answer", () => {
    expect([[SOA, NS], [SOA], []].map((authorities) => errorOf({ flags: 0, authorities }, false))).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(errorOf({ flags: 3, authorities: [NS] }, false)).toBeUndefined();
    expect(errorOf({ flags: 0, authorities: [NS] }, true)).toBeUndefined();
  });
});

describe("a DNS error", () => {
  it("may be in the OPT record alone", () => {
    expect(errorOf({ flags: 0, additionals: [{ type: "OPT", extendedRcode: 1 }] }, false)).toBe("error 16");
  });

  it("is not hidden by a name that does not exist", async () => {
    const onward = (replacement) => ({ type: "NAPTR", data: { flags: "", order: 1, preference: 1, replacement } });
    const replies = {
      first: { result: "ok", records: [onward("gone"), onward("broken")] },
      gone: { result: "nxdomain", records: [] },
      broken: { result: "servfail", records: [] },
    };
    expect((await lookUpEnum(async (name) => replies[name], "first", ["sip"])).result).toBe("servfail");
  });

  it("is the result of a dns_query that it leaves with no address", async () => {
    const server = Object.assign(await fakeDns(pointingTo("sip:1@carrier.test:5060")), { rcode: 0, authorities: [NS] });
    const lab = await startEnum([server], { dns_query: true });
    lab.pbx.dial();
    await lab.carrier.nextCall();
    expect(await traceOf(lab)).toContain("Look-up dns_query: servfail");
    expect(lab.status().conditions).toMatchObject([{ message: expect.stringContaining("carrier.test") }]);
  });
});

describe("rn-context", () => {
  const BY_RN = {
    routes: { ported: { called: "/^\\+1972/", remapped_nap: "backup", custom_attributes: { priority: "0" } } },
  };
  const LOCAL = "rn=9725550000;rn-context=+1";

  it.each([
    [LOCAL, "backup", LOCAL],
    ["rn=9725550000;rn-context=np.test", "carrier", "rn=9725550000;rn-context=np.test"],
    ["rn=+19725550000;rn-context=+1", "backup", "rn=+19725550000"],
  ])("from ENUM, as in %s, leads to %s and goes out", async (given, nap, sent) => {
    const lab = await startEnum([await fakeDns(pointingTo(`tel:+15550100;npdi;${given}`))], {}, BY_RN);
    lab.pbx.dial();
    expect((await lab[nap].nextCall()).invite.uri).toContain(`;npdi;${sent}@`);
  });

  it.each([
    ["15550100", "backup"],
    ["5550100", "carrier"],
  ])("from a 302 for %s leads to %s, and goes out", async (called, nap) => {
    const lab = await startLab(
      withGateway({ filters: ["ported_number_routing"] }),
      withProfile({ redirect_mode: "follow" }),
      BY_RN,
    );
    lab.pbx.dial();
    const callee = lab.carrier.pickUp();
    callee.respond(302, { headers: { Contact: `<tel:${called};npdi;${LOCAL}>` } });
    callee.take("ACK");
    expect((await lab[nap].nextCall()).invite.uri).toContain(`${called};npdi;${LOCAL}@`);
  });

  it("crosses from an INVITE, as does cic-context", async () => {
    const lab = await startLab();
    const user = `5550100;cic=0288;cic-context=+1;npdi;${LOCAL}`;
    lab.pbx.dial(user);
    expect(lab.carrier.pickUp().invite.uri).toContain(`sip:${user}@`);
  });
});
