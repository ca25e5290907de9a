import { createSocket } from "node:dgram";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { Challenge } from "../../src/sip/digest.js";
import { CONFIG, startProvisioned } from "../support/api.js";
import { Lab, startLab, withGateway, withNap } from "../support/lab.js";
import { defer, eventually, freePort } from "../support/resources.js";

const refusals = (lab) => lab.gateway.operations.refusals();
const lines = (lab) => lab.logged.filter(({ message }) => message.includes("was refused;"));
const alarms = (lab, type) => lab.status().conditions.filter((condition) => condition.type === type);
const CREDENTIALS = { user: "us", password: "hunter2" };

describe("a refused request", () => {
  it("names the NAP that has its address, and is counted without its retransmissions", async () => {
    const lab = await startLab();
    const stranger = lab.peer(5999);
    stranger.dial("5550100").take(403);
    stranger.send(stranger.dial("5550101").invite.text);
    const message = "127.0.0.1:5999 was refused; NAP pbx has this address but expects port 6001";
    expect(await refusals(lab)).toMatchObject([
      { address: "127.0.0.1", port: 5999, method: "INVITE", calling: "5550199", called: "5550101", count: 2, message },
    ]);
    expect(lines(lab)).toMatchObject([{ level: "warn", message }]);
  });

  it.each([
    [{}, [5999], "pbx", "sip_cfg.proxy_port", "expects port 6001"],
    [{ naps: { pbx: { enabled: false } } }, [6001], "pbx", "enabled", "has this address but is disabled"],
    [{}, [6002, "127.0.0.9"], "carrier", "sip_cfg.proxy_address", "NAP carrier, expects 127.0.0.1:6002"],
    [withNap("pbx", { nap_sip_acls: ["127.7.0.0/24"] }), [1, "127.7.1.1"], "pbx", "sip_cfg.nap_sip_acls", "0.0/24"],
    [{}, [6001, "127.200.0.1"], undefined, undefined, "was refused; no NAP has this address"],
  ])("under %j from %j comes nearest to %s", async (body, [port, address], nap, setting, words) => {
    const lab = await startLab(body);
    lab.peer(port, address).dial().take(403);
    expect(await refusals(lab)).toMatchObject([{ nap, setting, message: expect.stringContaining(words) }]);
  });

  it("is bounded in the log and the list, where a scanner displaces only itself", async () => {
    const lab = await startLab();
    lab.peer(5999).dial();
    for (let port = 1; port <= 50; port++) lab.peer(port, "127.9.9.9").dial();
    expect(lines(lab)).toHaveLength(10);
    expect((await refusals(lab)).length).toBeLessThanOrEqual(11);
    expect((await refusals(lab)).at(-1).port).toBe(5999);
    lab.advance(60_000);
    for (let host = 1; host <= 250; host++) lab.peer(1, `127.8.8.${host}`).dial();
    expect(lines(lab)[10].unlogged).toBe(41);
    expect((await refusals(lab)).length).toBeLessThanOrEqual(200);
  });

  it("keeps the explanation of its time after an activation", async () => {
    const lab = await startLab();
    for (let host = 1; host <= 10; host++) lab.peer(1, `127.8.8.${host}`).dial();
    lab.peer(5999).dial();
    await lab.activate(withNap("pbx", { proxy_port: 5999 }));
    expect((await refusals(lab))[0].message).toContain("expects port 6001");
  });

  it("is no ordinary challenge, but is a third that goes unanswered", async () => {
    const lab = await startLab(
      withNap("pbx", { accept_only_authorized_users: true, authentication_parameters: CREDENTIALS }),
    );
    for (let count = 0; count < 2; count++) lab.pbx.dial().take(401);
    expect(await refusals(lab)).toEqual([]);
    lab.pbx.dial().take(401);
    expect(await refusals(lab)).toMatchObject([{ reason: "unauthorized", nap: "pbx", count: 3 }]);
    const answer = Challenge.from(lab.pbx.dial().take(401), { ...CREDENTIALS, realm: "" });
    const [, Authorization] = /: (.*)/.exec(answer.answer("INVITE", "sip:5550100@127.0.0.1:5060"));
    lab.pbx.dial("5550100", { headers: { Authorization } });
    lab.carrier.pickUp();
    expect(await refusals(lab)).toEqual([]);
  });

  it("says what is wrong with a known NAP's request", async () => {
    const lab = await startLab();
    const { text } = lab.pbx.dial("1", { headers: { Require: "teleport" } }).invite;
    lab.pbx.send(text.replaceAll("INVITE", "REGISTER"));
    lab.pbx.send(text.replace("SIP/2.0\r\n", "SIP/7.0\r\n"));
    expect(await refusals(lab)).toMatchObject([
      { reason: "malformed", status: 505 },
      { reason: "registration", message: expect.stringContaining("no registration domain") },
      { reason: "invalid", status: 420, nap: "pbx" },
    ]);
  });
});

describe("a carrier that refuses our password", () => {
  const challenge = { headers: { "Proxy-Authenticate": 'Digest realm="carrier", nonce="abc"' } };
  const withPassword = (password) => withNap("carrier", { authentication_parameters: { user: "us", password } });
  function call(lab, ...statuses) {
    lab.pbx.dial();
    const callee = lab.carrier.pickUp();
    for (const [at, status] of statuses.entries()) {
      callee.respond(status, {
        ...(status === 407 && challenge),
        to: at === 0 ? callee.invite : callee.take("INVITE"),
      });
      callee.take("ACK");
    }
  }

  it.each([407, 403])("by %i raises an alarm at the third call, until one gets past it", async (status) => {
    const lab = await startLab(withPassword("hunter2"));
    for (let count = 0; count < 2; count++) call(lab, 407, status);
    expect(alarms(lab, "password_refused")).toEqual([]);
    call(lab, 407, status);
    call(lab, 500);
    expect(alarms(lab, "password_refused")).toMatchObject([
      { subject: "carrier", message: `It refuses our user or password, with ${status}` },
    ]);
    call(lab, 407, 486);
    expect(alarms(lab, "password_refused")).toEqual([]);
  });

  it("is not one that forbids calls without asking for it", async () => {
    const lab = await startLab(withPassword("hunter2"));
    for (let count = 0; count < 3; count++) call(lab, 403);
    expect(alarms(lab, "password_refused")).toEqual([]);
  });

  it("may want one that we lack, until an activation gives it", async () => {
    const lab = await startLab();
    for (let count = 0; count < 3; count++) call(lab, 407);
    await lab.activate();
    expect(alarms(lab, "password_refused")).toMatchObject([{ message: expect.stringContaining("lacks") }]);
    await lab.activate(withPassword("new"));
    expect(alarms(lab, "password_refused")).toEqual([]);
  });
});

describe("a failed call's trace", () => {
  const NO_ROUTE = { routes: { out: { called: "911" } } };
  const traceOf = (lab, id) => lab.gateway.operations.call_trace({ id });
  const filesOf = (lab) => readdirSync(join(lab.data, "traces")).map((name) => join(lab.data, "traces", name));
  function fail(lab, headers = {}) {
    const caller = lab.pbx.dial("5550100", { headers });
    caller.take(404);
    caller.ack();
    return caller.callId;
  }

  it("outlasts a crash whole, past a torn line, with no secret on disk", async () => {
    const lab = await startLab(NO_ROUTE);
    const first = fail(lab, { "X-Api-Key": "hunter2", Subject: "caf\xc3\xa9" });
    const before = await traceOf(lab, first);
    lab.advance(500);
    await eventually(() => expect(readFileSync(filesOf(lab)[0], "utf8")).toContain("No route matches"));
    lab.crash();
    appendFileSync(filesOf(lab)[0], '\n[{"id":"torn');
    await lab.start(NO_ROUTE);
    const second = fail(lab);
    await lab.stop();
    await lab.start(NO_ROUTE);
    expect(await traceOf(lab, before.session_id)).toEqual(before);
    const listed = await lab.gateway.operations.call_traces({ filter: {}, limit: 9 });
    expect(listed.map((call) => call.call_id)).toEqual([second, first]);
    expect(readFileSync(filesOf(lab)[0], "utf8")).not.toContain("hunter2");
  });

  it("is found by each of its ids once memory has lost it", async () => {
    const lab = await startLab(NO_ROUTE);
    const before = await traceOf(lab, fail(lab));
    await lab.stop();
    await lab.start(NO_ROUTE);
    await lab.activate(NO_ROUTE, withGateway({ call_trace: { memory: 3 } }));
    const spaced = before.session_id.match(/.{8}/g).join(" ");
    for (const id of [before.session_id, spaced, spaced.toUpperCase(), before.leg_id, before.call_id])
      expect(await traceOf(lab, id)).toEqual(before);
    await expect(traceOf(lab, "5550100")).rejects.toMatchObject({ status: 404 });
  });

  it("makes room for newer ones within the bound, and goes when that is 0", async () => {
    const bounded = (disk) => [NO_ROUTE, withGateway({ call_trace: { disk, memory: 8 } })];
    const lab = await startLab(...bounded(1));
    fail(lab);
    lab.advance(500);
    await eventually(() => expect(statSync(filesOf(lab)[0]).size).toBeGreaterThan(0));
    await lab.settle();
    const ids = Array.from({ length: 150 }, () => fail(lab, { Subject: "x".repeat(8000) }));
    await lab.stop();
    const size = filesOf(lab).reduce((sum, path) => sum + statSync(path).size, 0);
    expect([size > 2 ** 19, size <= 2 ** 20]).toEqual([true, true]);
    await lab.start(...bounded(1));
    await expect(traceOf(lab, ids[0])).rejects.toMatchObject({ status: 404 });
    expect(await traceOf(lab, ids.at(-1))).toMatchObject({ incomplete: false });
    await lab.activate(...bounded(0));
    await eventually(() => expect(filesOf(lab)).toEqual([]));
  });

  it("is found among lines and files that a person has changed", async () => {
    const lab = await startLab(NO_ROUTE);
    const callId = fail(lab);
    await lab.stop();
    const [file] = filesOf(lab);
    const [summary, hasStart, entries] = JSON.parse(readFileSync(file, "utf8"));
    const changed = [
      [null, hasStart, entries],
      [{ ...summary, legs: null }, hasStart, entries],
      [{ ...summary, legs: [{ ...summary.legs[0], called: 5550100 }] }, hasStart, entries],
      [{ ...summary, startedAt: 1e300 }, hasStart, entries],
      [summary, hasStart, [[0, null, 7]]],
      [summary, hasStart, [["noon", "", ""]]],
    ];
    appendFileSync(file, changed.map((line) => `\r\n${JSON.stringify(line)}`).join(""));
    mkdirSync(join(lab.data, "traces/8.v1.jsonl"));
    writeFileSync(join(lab.data, "traces/09.v1.jsonl"), "");
    await lab.start(NO_ROUTE);
    const listed = await lab.gateway.operations.call_traces({ filter: {}, limit: 9, recursive: true });
    expect(listed.map((call) => call.call_id)).toEqual([callId]);
    const later = fail(lab);
    await lab.stop();
    expect(readFileSync(file, "utf8")).toContain(later);
  });

  it("raises an alarm while it cannot be saved", async () => {
    const lab = new Lab();
    writeFileSync(join(lab.data, "traces"), "");
    await lab.start(NO_ROUTE);
    await eventually(() => expect(alarms(lab, "disk")).toMatchObject([{ subject: "traces" }]));
    rmSync(join(lab.data, "traces"));
    fail(lab);
    lab.advance(500);
    await eventually(() => expect(alarms(lab, "disk")).toEqual([]));
  });
});

describe("HEP", () => {
  it("masks secrets, and joins an outgoing leg to its caller", async () => {
    const server = createSocket("udp4").bind(0, "127.0.0.1");
    await once(server, "listening");
    defer(() => server.close());
    const packets = [];
    server.on("message", (bytes) => packets.push(bytes.toString("latin1")));
    const lab = await startLab(withGateway({ hep: { server: `127.0.0.1:${server.address().port}` } }));
    const { caller, callee } = lab.connect({ invite: { headers: { "X-Api-Key": "hunter2" } } });
    await eventually(() => expect(packets).toHaveLength(6));
    const correlation = `\0\0\0\x11\0${String.fromCharCode(6 + caller.callId.length)}${caller.callId}`;
    expect(packets.map((text) => text.includes(correlation))).toEqual(
      packets.map((text) => text.includes(callee.callId)),
    );
    expect(packets[0]).toContain("X-Api-Key: XXXXXXX");
  });

  it("raises an alarm while nothing listens, and carries calls", async () => {
    const lab = await startLab(withGateway({ hep: { server: `127.0.0.1:${await freePort()}` } }));
    lab.connect();
    await eventually(() => expect(alarms(lab, "hep_failing")).toHaveLength(1));
    await lab.activate();
    expect(alarms(lab, "hep_failing")).toEqual([]);
  });
});

describe("a listing of routes", () => {
  it("is sorted by a column and searched by a number, and refuses what it cannot do", async () => {
    const api = await startProvisioned();
    const route = (called, cost) => ({ called, remapped_nap: "carrier", custom_attributes: { cost } });
    const routes = { a: route("/^\\+44/", "0.5"), b: route("plan:1xx", "0.25"), c: route("112", "10") };
    await api.ok("put", CONFIG, { route_columns: { cost: { type: "float" } }, routes });
    await api.ok("put", `${CONFIG}/routes/out`, { called: "9" });
    const names = async (query) => Object.keys(await api.read(`${CONFIG}/routes?${query}`)).join();
    expect(await names("sort=custom_attributes.cost")).toBe("b,a,c,out");
    expect(await names("sort=-custom_attributes.cost")).toBe("c,a,b,out");
    expect([await names("called=112"), await names("called=%2B4420")]).toEqual(["b,c", "a"]);
    for (const path of [
      "routes?sort=caled",
      "routes?called=+44",
      "naps?called=1",
      "naps?sort=sip_cfg.authentication_parameters.password",
    ])
      expect([path, (await api.get(`${CONFIG}/${path}`)).status]).toEqual([path, 400]);
    for (const server of ["udp:127.0.0.1:9060", "sip://127.0.0.1"])
      expect((await api.put(`${CONFIG}/gateways/gateway`, { hep: { server } })).status).toBe(422);
  });

  it("is searched by a number as routing sees it, after number rules and digit maps", async () => {
    const api = await startProvisioned();
    const to = (more) => ({ remapped_nap: "carrier", ...more });
    await api.ok("put", CONFIG, {
      routes: {
        out: { called: "/^44/" },
        london: to({ routeset_name: "london" }),
        leeds: to({ routeset_name: "leeds" }),
        boss: to({ called: "/^44/", calling: "100" }),
      },
    });
    const search = (headers = {}) => api.get(`${CONFIG}/routes?called=02079460000`, headers);
    const before = await search();
    expect(before.body).toEqual({});
    await api.ok("put", CONFIG, {
      gateways: { gateway: { filters: ["label_routing"] } },
      number_rules: { uk: { called: ["/^0/44/"] } },
      file_dbs: {
        File_DB: { routesets_digitmaps: { map: { content: "called,routeset_name\n4420,london\n44113,leeds" } } },
      },
      naps: { pbx: { incoming_number_rules: "uk" } },
      nap_columns_values: { pbx: { routesets_digitmap: "map" } },
    });
    expect(Object.keys((await search({ "If-None-Match": before.headers.etag })).body)).toEqual([
      "boss",
      "london",
      "out",
    ]);
  });
});

it("counts the rows of a list, a digit map and a rate deck in a dry run, or names the one at fault", async () => {
  const api = await startProvisioned();
  const files = `${CONFIG}/file_dbs/File_DB`;
  const preview = async (method, path, body) => (await api.ok(method, `${files}/${path}?dry_run=yes`, body)).file;
  const list = "called,action\n1,blacklist\n2,blacklist\n3,blacklist\n4,blacklist";
  await api.ok("put", files, {
    custom_files: { barred: { content: list } },
    rate_decks: { cost: { content: "prefix,rate\n44,0.1\n33,0.2" } },
  });
  const content = "called;action\n1;blacklist\n2;whitelist\n5;blacklist\n6*;blacklist\n7;blacklist";
  expect(await preview("put", "custom_files/barred", { content })).toEqual({
    prefixes: 5,
    rows: { added: 3, changed: 1, deleted: 2 },
  });
  expect((await api.read(`${files}/custom_files/barred`)).content).toBe(list);
  const map = (rows) =>
    preview("post", "routesets_digitmaps", { name: "map", content: `called,routeset_name\n${rows}` });
  expect(await map("44,uk")).toEqual({ prefixes: 1, rows: { added: 1, changed: 0, deleted: 0 } });
  expect(await map("44,uk\n44,gb")).toEqual({ problem: expect.stringContaining("row 3") });
  expect(await map("any,uk")).toEqual({ problem: expect.stringContaining("not a number prefix") });
  const deck = (rows) => preview("put", "rate_decks/cost", { content: `prefix,rate\n${rows}` });
  expect(await deck("44,0.3\n49,0.1\n48,0.1")).toMatchObject({ prefixes: 3, rates: { new: 2, removed: 1, dearer: 1 } });
  expect(await deck("44,cheap")).toEqual({ problem: expect.stringMatching(/^row 2/) });
});
