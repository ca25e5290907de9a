import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { fileOf } from "../documents/files.js";
import { CONFIG, startApi } from "../support/api.js";
import { credentials } from "../support/digest.js";
import { startDispatcher } from "../support/dispatcher.js";
import { ANSWER } from "../support/peer.js";
import { LOCAL, withDomains } from "../support/phones.js";
import { startPostgres } from "../support/postgres.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serve } from "../support/serve.js";
import { sippCallee } from "../support/sipp.js";
import { streamPeer, udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

/** Sends a request until it has a final answer, as a phone does, whatever else the peer gets meanwhile. */
async function finalAnswer(party, request) {
  const { peer } = party;
  const isFinal = ({ branch, method, status }) =>
    branch === request.branch && method === request.method && status >= 200;
  let polls = 0;
  return eventually(() => {
    const found = peer.history.find(isFinal);
    if (found) return party.learn(found);
    if (++polls % 20 === 0 && peer.transport === "UDP") peer.send(request.text);
    throw new Error(`No answer to ${request.text}`);
  });
}

/** An answered call through a proxy. `hangUp` resolves to the status that its BYE gets. */
async function call(peer, called = "5550100", options = {}) {
  const caller = peer.dial(called, options);
  const answer = await finalAnswer(caller, caller.invite);
  const headers = { Route: answer.all("record-route").toReversed() };
  caller.ack(answer.status === 200 ? { headers } : {});
  const hangUp = async () => (await finalAnswer(caller, caller.request("BYE", { headers }))).status;
  return { caller, headers, status: answer.status, port: Number(/:(\d+)$/.exec(caller.target)?.[1]), hangUp };
}

/** Its Via and Contact name an address where nothing listens, as from behind NAT. */
async function tcpPeer(port, localAddress) {
  const socket = connect({ port, host: "127.0.0.1", localAddress });
  await once(socket, "connect");
  return Object.assign(streamPeer(socket, socket.localPort, port), { place: "127.0.0.9:5060" });
}

it("is one gateway behind Kamailio: one limit, one set of phones, and calls that outlast a kill and an upgrade", async () => {
  const database = await startPostgres();
  const ports = {};
  for (const name of ["front", "pbx", "carrier", "small", "stranger", "tcp"]) ports[name] = await freePort();
  const start = (system) => serve({ args: ["--store", database.url, "--system", system] });
  let [a, b] = await Promise.all([start("a"), start("b"), sippCallee(ports.carrier), sippCallee(ports.small)]);
  const patient = { advanced_parameters: { response_timeout: "32 seconds" } };
  const limits = { scope: "cluster", maximum_simultaneous_total_calls: 1 };
  const office = withDomains({ office: { ...LOCAL, scope: "cluster", sip_registration_registrars: {} } });
  await a.ok("put", CONFIG, {
    gateways: { gateway: { overload_delay: "1 minute", cluster: { dispatchers: [`127.0.0.1:${ports.front}`] } } },
    sip_stacks: { sip: { sip_transport_servers: { tcp: { transport: "TCP", port: ports.tcp } } } },
    naps: {
      pbx: napAt(ports.pbx, { nap_sip_acls: ["127.0.0.6"] }),
      carrier: napAt(ports.carrier, { ...patient, outbound_proxy: `127.0.0.1:${ports.front}` }),
      small: napAt(ports.small, patient, { call_rate_limiting: limits }),
      phones: { sip_transport_servers: ["tcp"], sip_cfg: { ...office.naps.phones.sip_cfg, ...patient } },
    },
    sip_registration_domains: office.sip_registration_domains,
    routes: {
      out: { nap: "pbx", called: "5550100", remapped_nap: "carrier" },
      small: { nap: "pbx", called: "5550101", remapped_nap: "small" },
      users: { nap: "pbx", called: "alice", remapped_nap: "Registered or DNS users" },
    },
  });
  const { listeners } = await a.read("/systems/b");
  await a.ok("put", "/systems/b", { listeners: [...listeners, { transport_server: "tcp", port: ports.tcp + 1 }] });
  for (const system of ["a", "b"]) await a.activate("config_1", {}, system);
  // Only the node that has been killed is meant to run into the timeout.
  startDispatcher(ports.front, [a.sipPort, b.sipPort], { NODE_TIMEOUT: 4000 });
  const [pbx, stranger] = [await udpPeer(ports.pbx, ports.front), await udpPeer(ports.stranger, ports.front)];
  const callOn = (node, called) =>
    eventually(async () => {
      const made = await call(pbx, called);
      if (made.status === 200 && made.port !== node.sipPort) await made.hangUp();
      expect([made.status, made.port]).toEqual([200, node.sipPort]);
      return made;
    });

  // Nobody can claim a NAP's address, or send through the dispatcher to anything but a node.
  const held = [await callOn(a), await callOn(b)];
  const claim = { headers: { "Trunkline-Source": `udp 127.0.0.1 ${ports.pbx}` } };
  expect((await call(stranger, "5550100", claim)).status).toBe(403);
  const astray = held[0].caller.request("INFO", { uri: `sip:x@127.0.0.1:${ports.stranger}`, headers: held[0].headers });
  expect((await finalAnswer(held[0].caller, astray)).text).toMatch(/^SIP\/2.0 403 Not For A Node/);

  const overTcp = await call(await tcpPeer(ports.front, "127.0.0.6"));
  expect([overTcp.status, await overTcp.hangUp()]).toEqual([200, 200]);

  // One call fills the limit on both nodes.
  const only = await callOn(a, "5550101");
  const shareOfB = async () =>
    (await b.read(`${CONFIG}/naps/small/status`)).cluster_limits.maximum_simultaneous_total_calls;
  await eventually(async () => expect(await shareOfB()).toEqual({ share: 0, cluster_calls: 1 }));
  expect((await call(pbx, "5550101")).status).toBe(503);
  await only.hangUp();
  await eventually(async () => expect(await shareOfB()).toEqual({ share: 1, cluster_calls: 0 }));

  // A phone on a connection to a is listed at b, and called from there.
  const phone = await tcpPeer(ports.tcp, "127.0.0.8");
  const alice = phone.party("alice", "<sip:alice@office.test>");
  const register = (headers) => alice.request("REGISTER", { headers: { To: "<sip:alice@office.test>", ...headers } });
  register();
  register(credentials(await phone.next(401), "alice", "a-pass", "REGISTER"));
  await phone.next(200);
  const remote = async () => (await b.read("/status")).cluster.remote_registration_cnt;
  await eventually(async () => expect(await remote()).toBe(1));
  expect(await b.read("/registrations")).toMatchObject({
    registrations: [{ system: "a", transport: "TCP" }],
    total: 1,
  });
  await a.ok("post", "/systems/a/lock");
  const calling = call(pbx, "alice");
  const callee = await phone.nextCall();
  callee.respond(200, { body: ANSWER });
  expect((await calling).port).toBe(b.sipPort);
  await callee.next("ACK");
  callee.request("BYE");
  await callee.next(200);
  const bye = await eventually(
    () => pbx.history.find(({ method }) => method === "BYE") ?? Promise.reject(new Error("no BYE")),
  );
  (await calling).caller.respond(200, { to: bye });
  await a.ok("post", "/systems/a/unlock");
  expect((await b.ok("delete", "/registrations?user=alice&domain=office.test")).removed).toMatchObject([
    { system: "a" },
  ]);
  await eventually(async () => expect(await remote()).toBe(0));

  // b is killed, and a is upgraded, while calls keep coming.
  await (await callOn(a)).hangUp();
  const statuses = new Set();
  const round = async () => {
    const calls = await Promise.all(Array.from({ length: 4 }, () => call(pbx)));
    for (const made of calls) statuses.add(made.status).add(await made.hangUp());
  };
  await b.process.stop("SIGKILL");
  await round();
  b = await b.restart();
  await (await callOn(b)).hangUp();
  let isUpgraded = false;
  const traffic = (async () => {
    while (!isUpgraded) await round();
  })();
  await a.process.stop("SIGUSR2");
  a = await a.restart().finally(() => (isUpgraded = true));
  await traffic;
  expect([...statuses]).toEqual([200]);
  expect(await Promise.all(held.map(({ hangUp }) => hangUp()))).toEqual([200, 200]);

  // Release 0.1.0 refuses a database with a later migration.
  expect(await database.query("SELECT version FROM trunkline_migrations")).toEqual([{ version: 1 }]);
});

it("reverts a rollout whose node has died, and refuses the turn that was under way", async () => {
  const database = await startPostgres();
  const [reached, released] = ["reached", "released"].map((name) => join(temporaryDirectory(), name));
  const runtime = fileOf(
    "runtime.mjs",
    `import * as fs from "node:fs";
     export default () => ({
       async prepare({ naps }) {
         if (naps.length > 0) fs.writeFileSync("${reached}", "");
         while (naps.length > 0 && !fs.existsSync("${released}")) await new Promise((done) => setTimeout(done, 10));
         return { commit() {}, discard() { fs.writeFileSync("${reached}.discarded", ""); } };
       },
       status: () => ({ activeCalls: 0, naps: new Map() }), setLock() {}, stop() {},
     });`,
  );
  const [a, b] = await Promise.all([
    serve({ args: ["--store", database.url, "--system", "a", "--runtime", "dry-run"] }),
    startApi({ store: database.url, system: "b" }),
    startApi({ store: database.url, system: "c", runtime }),
  ]);
  defer(() => writeFileSync(released, ""));
  // Stored already, so that no ETag stands in the way of the late turn.
  await b.ok("put", CONFIG, { naps: { pbx: napAt(6001) } });
  const rollout = a.post(`${CONFIG}/rollout?systems=b,c`, { naps: { pbx: napAt(6001) } }).catch(() => "cut off");
  await eventually(() => expect(existsSync(reached)).toBe(true));
  await a.process.stop("SIGKILL");
  expect(await rollout).toBe("cut off");
  await eventually(async () => {
    await database.query("UPDATE trunkline_nodes SET heartbeat = now() - interval '10 seconds' WHERE name = 'a'");
    const { system, naps } = await b.read("/status");
    expect([system.reverted?.reason, naps.available_nap_cnt]).toEqual(["its rollout was interrupted", 0]);
  });
  writeFileSync(released, "");
  await eventually(() => expect(existsSync(`${reached}.discarded`)).toBe(true));
  expect((await b.read("/systems/c/status")).system.revision).toBe(1);
});
