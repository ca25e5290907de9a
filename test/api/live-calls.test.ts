import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { ADMIN_SECTIONS } from "../../schemas/user-group.js";
import { guardAccounts, rightsOf } from "../../src/access/rights.js";
import { EventStream } from "../../src/api/event-stream.js";
import { Query } from "../../src/api/request.js";
import { Client } from "../../src/index.js";
import { Draft, emptyState } from "../../src/tree/draft.js";
import { portRange } from "../media/support/phone.js";
import { basic, CONFIG, PASSWORD, startApi } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { eventually, freePort } from "../support/resources.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

it("dials under a right of its own, streams the events and audits each action", async () => {
  const [sipPort, port] = [await freePort(), await freePort()];
  const api = await startApi({ runtime: "sip", sipPort });
  await api.ok("put", CONFIG, { naps: { carrier: napAt(port) }, host_port_ranges: { "Host.pr_voip0": portRange() } });
  await api.activate();
  const carrier = await udpPeer(port, sipPort);
  const app = await api.userWith("app", { live_calls: "Read/Write" });
  const watcher = await api.userWith("watcher", { live_calls: "Read" });
  const tester = await api.userWith("tester", { test_call: "Read/Write", call_trace: "Read/Write", logs: "Read" });
  const dial = { id: "a", nap: "carrier", called: "5550100" };
  const refused = [
    tester.post("/legs", dial),
    tester.get("/legs"),
    watcher.post("/legs", dial),
    watcher.get("/events"),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 403, 403, 403]);

  const events = new Client({ url: api.url, user: "app", password: PASSWORD }).liveCalls.events();
  const next = async () => (await events.next()).value;
  expect(await next()).toMatchObject({ type: "snapshot", system: "system_1", legs: [], mixers: [] });
  expect(await app.ok("post", "/legs", dial)).toMatchObject({ id: "a", system: "system_1" });
  const started = await next();
  (await carrier.nextCall()).respond(180);
  expect([started.type, (await next()).type]).toEqual(["leg_started", "leg_ringing"]);
  await app.ok("post", "/mixers", { id: "room" });
  await app.ok("post", "/mixers/room/join", { leg: "a", direction: "receive" });
  expect(await watcher.read("/legs")).toMatchObject({
    total: 1,
    legs: [{ state: "ringing", joins: [{ mixer: "room", direction: "send" }] }],
  });
  const { name } = await app.ok("post", "/mixers/room/record");
  await app.ok("delete", "/mixers/room/record");
  expect((await api.get(`/systems/system_1/recordings/${name}`)).type).toBe("audio/wav");
  expect((await app.read("/events/next")).events).toMatchObject([{ event: { mixers: [{ id: "room" }] } }]);
  expect((await app.post("/legs/a/answer", { code: 200 })).status).toBe(422);
  expect((await app.get("/events?application=no/good")).status).toBe(422);
  await app.ok("post", "/legs/a/hang_up");
  expect((await app.get("/legs/a")).status).toBe(404);

  const resumed = await fetch(`${api.url}/events`, {
    headers: { ...basic("root", PASSWORD), "Last-Event-ID": started.id },
  });
  const controls = async (reader) =>
    (await reader.read("/audit_log")).entries.filter(({ action }) => action === "control");
  expect((await controls(api)).map(({ user, path }) => `${user} ${path}`).reverse()).toEqual([
    ...["app /legs", "app /mixers", "app /mixers/room/join", "app /mixers/room/record", "app /mixers/room/record"],
    "app /legs/a/hang_up",
  ]);
  expect(JSON.stringify(await controls(tester))).not.toContain("5550100");

  await api.ok("put", "/user_groups/app", { authorization_sections: { live_calls: "Read" } });
  const rest = async () => {
    for await (const event of events) expect(event.type).not.toBe("snapshot");
  };
  await expect(rest()).rejects.toMatchObject({ status: 403 });
  // The stream ends in good order as the server stops.
  const [text] = await Promise.all([resumed.text(), api.close()]);
  expect(text).toMatch(/^retry: 1000\n\nid: system_1=\S+\ndata: \{"type":"leg_ringing"/);
});

it("names a runtime that cannot control calls", async () => {
  const api = await startApi();
  for (const reply of [await api.post("/mixers", {}), await api.get("/events")])
    expect([reply.status, reply.body.message]).toEqual([501, 'The runtime "dry-run" cannot control live calls']);
});

it("gives the right to no group of an earlier release, and lets its Admin give it out", () => {
  const rootWith = (groups) => {
    const draft = new Draft(emptyState);
    for (const [name, authorization_sections] of Object.entries(groups))
      draft.set(["user_groups", name], { name, authorization_sections });
    return draft.root;
  };
  const apps = { live_calls: "Read/Write" };
  const Admin = Object.fromEntries(ADMIN_SECTIONS.map((section) => [section, "Read/Write"]));
  const give = (groups, group) => () => {
    const before = rootWith(groups);
    const draft = new Draft({ root: before, stamp: 100 });
    draft.set(["user_groups", "apps"], { name: "apps", authorization_sections: apps });
    guardAccounts(before, draft.root, { levelOf: rightsOf(before, group) });
  };
  expect(rightsOf(rootWith({ Admin }), "Admin")("live_calls")).toBe("None");
  expect(give({ Admin }, "Admin")).not.toThrow();
  expect(give({ Admin, clerks: { users: "Read/Write" } }, "clerks")).toThrow(/live_calls/);
  expect(give({ Admin: { ...Admin, ...apps }, deputies: Admin }, "deputies")).toThrow(/live_calls/);
});

describe("a stream of events", () => {
  const request = { headers: {}, query: new Query(""), actor: { name: "app" } };
  const servicesOf = (operate, logged = []) => ({
    system: "a",
    clock: new FakeClock(),
    host: { operate },
    log: (_level, message) => logged.push(message),
  });

  it("cuts off a reader that falls behind, and asks for no more", async () => {
    const logged = [];
    let polls = 0;
    const operate = () => nextTurn({ events: [{ id: String(++polls), event: { label: "x".repeat(2 ** 18) } }] });
    const stream = await EventStream.open(request, servicesOf(operate, logged), "menu");
    stream.on("error", () => undefined).read(0);
    await eventually(() => expect(stream.destroyed).toBe(true));
    expect([polls, logged]).toEqual([9, [expect.stringContaining("too slow")]]);
  });

  it("is refused beyond 32, until one has closed", async () => {
    const services = servicesOf((_name, { wait }) => (wait === 0 ? { events: [] } : new Promise(() => undefined)));
    const open = () => EventStream.open(request, services, "menu");
    const streams = await Promise.all(Array.from({ length: 32 }, open));
    for (const stream of streams) stream.read(0);
    await expect(open()).rejects.toMatchObject({ status: 429 });
    streams[0].destroy();
    await expect(open()).resolves.toBeInstanceOf(EventStream);
  });
});
