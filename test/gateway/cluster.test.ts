import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { mergePages } from "../../src/api/cluster-registrations.js";
import { RolloutRecovery, runningRollouts } from "../../src/api/rollout-recovery.js";
import { Exchange, LEASE_MILLISECONDS } from "../../src/cluster/exchange.js";
import { beginRollout, rolloutsIn } from "../../src/deploy/rollouts.js";
import { CallLease, RateLease } from "../../src/gateway/cluster/lease.js";
import { NodeLink } from "../../src/gateway/cluster/node-link.js";
import { SharedRegistrations } from "../../src/gateway/cluster/shared-registrations.js";
import { Bindings } from "../../src/gateway/location/bindings.js";
import { partyOf } from "../../src/gateway/media/party.js";
import { seededRandom } from "../../src/util/random.js";
import { FakeClock } from "../support/clock.js";
import { credentials } from "../support/digest.js";
import { Lab, withGateway, withNap, withProfile } from "../support/lab.js";
import { MemoryStore } from "../support/memory-store.js";
import { ANSWER, sdp } from "../support/peer.js";
import { LOCAL, phoneOf, withDomains } from "../support/phones.js";
import { SEED } from "../support/resources.js";
import { faultsOf } from "../support/tree.js";

/** Nodes on one fake clock, each with a network of its own that only other nodes can reach into. */
class Nodes {
  clock = new FakeClock();
  labs = [];
  leases = new Map();
  changes = [];
  /** The nodes that cannot reach the database. */
  cutOff = new Set();
  trades = 0;

  offersOf(name) {
    const connect = async () => {
      if (this.cutOff.has(name)) throw new Error("down");
    };
    let cursor = { epoch: "", at: 0 };
    const trade = async ({ epoch, state, changes }) => {
      this.trades++;
      this.leases.set(name, { name, state, renewed: this.clock.now() });
      this.changes.push(...changes.map((change) => ({ ...change, node: name })));
      const unread = this.changes.slice(cursor.epoch === epoch ? cursor.at : 0);
      cursor = { epoch, at: this.changes.length };
      const nodes = [...this.leases.values()].filter((lease) => lease.name !== name);
      return { nodes, changes: unread.filter(({ node }) => node !== name) };
    };
    const expire = async () => {
      for (const lease of this.leases.values())
        if (this.clock.now() - lease.renewed > LEASE_MILLISECONDS) this.leases.delete(lease.name);
    };
    return { connect, trade, expire };
  }

  async start(names, ...bodies) {
    for (const [index, name] of [...names].entries()) {
      const port = 5060 + index;
      const lab = Object.assign(new Lab(), { clock: this.clock, system: name, port });
      lab.peer = (own) => Lab.prototype.peer.call(lab, own, "127.0.0.1", port);
      Object.assign(lab, { pbx: lab.peer(6001), carrier: lab.peer(6002) });
      lab.bodies = [...bodies, { sip_stacks: { sip: { sip_transport_servers: { voip0_ts_5060: { port } } } } }];
      this.labs.push(await lab.start(...lab.bodies));
      const log = (level, message) => lab.logged.push({ level, message });
      const membership = () => ({ secret: "shared", systems: names.length });
      const operate = async (operation, input) => lab.gateway.operations[operation](input);
      new Exchange({ offers: this.offersOf(name), clock: this.clock, log, membership, operate });
    }
    for (const from of this.labs) {
      for (const to of this.labs) {
        const receive = (text) => {
          const listener = to.network.listeners.get(`127.0.0.1 ${to.port}`);
          this.clock.soon(() => listener?.receiver.receive(text, { listener, address: "127.0.0.1", port: from.port }));
        };
        from.network.peers.set(`127.0.0.1 ${to.port}`, { receive });
      }
    }
    await this.pass(1000);
    return this.labs;
  }

  async pass(milliseconds = 600) {
    for (let passed = 0; passed < milliseconds; passed += 200) await nextTurn().then(() => this.clock.advance(200));
    await nextTurn();
  }
}

describe("a limit that holds for the cluster", () => {
  const limited = (limits) => withNap("carrier", {}, { call_rate_limiting: { scope: "cluster", ...limits } });
  /** How many of `count` calls at once the node lets through. They stay connected. */
  function admitted(lab, count = 1) {
    lab.calls ??= [];
    const before = lab.calls.length;
    for (let call = 0; call < count; call++) {
      const caller = lab.pbx.dial();
      const invite = lab.carrier.inbox.splice(0).find(({ method }) => method === "INVITE");
      if (invite) lab.carrier.pickUp(invite).respond(200, { body: ANSWER });
      caller.learn(lab.pbx.inbox.splice(0).at(-1));
      caller.ack();
      if (invite) lab.calls.push(caller);
    }
    return lab.calls.length - before;
  }

  it("gives two calls to whichever of three nodes ask, and a call that ends to the next", async () => {
    const nodes = new Nodes();
    const [a, b, c] = await nodes.start("abc", limited({ maximum_simultaneous_total_calls: 2 }));
    const results = [];
    for (const lab of [c, c, a, b, c]) await nodes.pass().then(() => results.push(admitted(lab)));
    expect(results).toEqual([1, 1, 0, 0, 0]);
    expect(a.nap("carrier").cluster_limits).toEqual({
      maximum_simultaneous_total_calls: { share: 0, cluster_calls: 2 },
    });
    c.calls[0].request("BYE");
    await nodes.pass();
    const trades = nodes.trades;
    expect(admitted(b, 2)).toBe(1);
    expect(nodes.trades).toBe(trades);
  });

  it("lets one busy node use all of it, follows a change of it, and holds for each node without the setting", async () => {
    const nodes = new Nodes();
    const [a, b] = await nodes.start("abc", limited({ maximum_simultaneous_outgoing_calls: 12 }));
    for (let round = 0; round < 8; round++) await nodes.pass(200).then(() => admitted(a, 4));
    await nodes.pass();
    expect([a.calls.length, admitted(b)]).toEqual([12, 0]);
    await b.activate(...b.bodies, limited({ maximum_simultaneous_outgoing_calls: 13 }));
    await nodes.pass();
    expect(admitted(b, 3)).toBe(1);
    await b.activate(...b.bodies, limited({ maximum_simultaneous_outgoing_calls: 3, scope: "node" }));
    expect(admitted(b, 3)).toBe(2);
  });

  it("keeps every share through an outage of the database, and takes back only that of a node which stays away", async () => {
    const nodes = new Nodes();
    const [a, b] = await nodes.start("ab", limited({ maximum_simultaneous_total_calls: 6 }));
    nodes.cutOff = new Set("ab");
    await nodes.pass(2 * LEASE_MILLISECONDS);
    expect([admitted(a, 5), admitted(b, 5)]).toEqual([3, 3]);
    expect(a.status().conditions).toMatchObject([{ type: "sharing_failing" }]);
    expect(a.logged.filter(({ message }) => message.includes("cannot be shared: down"))).toHaveLength(1);
    nodes.cutOff.delete("a");
    await nodes.pass(LEASE_MILLISECONDS / 2);
    // It has not heard of b's calls, and so borrows the one call of the overshoot.
    expect(admitted(a, 5)).toBe(1);
    await nodes.pass(1000);
    expect(admitted(a, 5)).toBe(0);
    await nodes.pass(LEASE_MILLISECONDS);
    expect([admitted(a, 5), a.status().conditions]).toEqual([2, []]);
  });

  it("takes no room from a busy node when another joins", () => {
    const [busy, joining] = [new CallLease(100), new CallLease(100)];
    busy.settle([]);
    joining.shareEvenly(2);
    const claim = busy.offer(80, 0, 0);
    busy.settle([joining.offer(0, 0, 0)]);
    joining.settle([claim]);
    expect([busy.share, joining.share]).toEqual([100, 20]);
  });

  it("is split evenly by nodes that start without the database", async () => {
    const nodes = Object.assign(new Nodes(), { cutOff: new Set("abc") });
    const [a] = await nodes.start("abc", limited({ maximum_simultaneous_total_calls: 5 }));
    expect(admitted(a, 5)).toBe(2);
  });

  it("lets an emergency call through a node that has no share and no database", async () => {
    const nodes = new Nodes();
    const limits = limited({ maximum_simultaneous_total_calls: 1 });
    const [a, b] = await nodes.start("ab", limits, withGateway({ emergency_numbers: ["112"] }));
    expect(admitted(a)).toBe(1);
    await nodes.pass();
    nodes.cutOff = new Set("ab");
    await nodes.pass();
    expect(admitted(b)).toBe(0);
    b.pbx.dial("112");
    expect(b.carrier.drain()).toEqual(["INVITE"]);
  });

  it("moves a rate to the node that has the calls", async () => {
    const nodes = new Nodes();
    const [a, b] = await nodes.start("ab", limited({ maximum_calls_per_second: 5 }));
    const during = async (seconds, busy) => {
      let calls = 0;
      for (let round = 0; round < 5 * seconds; round++)
        await nodes.pass(200).then(() => busy.forEach((lab) => (calls += admitted(lab, 2))));
      return calls;
    };
    await during(2, [a]);
    expect(Math.abs((await during(4, [a])) - 20)).toBeLessThanOrEqual(1);
    expect(await during(4, [a, b])).toBeLessThanOrEqual(20 + 5);
  });

  it("is never passed by more than one call for each other node, in whatever order nodes act", () => {
    const random = seededRandom(SEED);
    const pick = (count) => Math.floor(random() * count);
    let mostOver = 0;
    for (let run = 0; run < 120; run++) {
      const [limit, count] = [1 + pick(run % 2 ? 4 : 40), 2 + pick(3)];
      const Kind = run % 5 === 0 ? RateLease : CallLease;
      const nodes = Array.from({ length: count }, () => ({ lease: new Kind(limit), used: 0, asked: 0, phase: 0 }));
      for (const node of nodes) node.lease.share = 0;
      const steps = [
        (node, now) => (node.offered = node.lease.offer(node.used, node.asked, now)),
        (node) => (node.stored = node.offered),
        (node) => (node.read = nodes.flatMap((other) => (other !== node && other.stored) || [])),
        (node) => node.lease.settle(node.read),
      ];
      let most = 0;
      for (let step = 0; step < 600; step++) {
        // The last node is slow, as one that has lost the database is.
        const node = nodes[Math.floor(count * random() ** 2)];
        const event = pick(10);
        if (event < 6) steps[node.phase++ % 4](node, 10 * step);
        else if (event < 7) node.used = Math.max(0, node.used - pick(4));
        else for (let call = pick(5); call > 0; call--) node.used += ++node.asked && node.used < node.lease.share;
        const total = nodes.reduce((sum, each) => sum + (Kind === CallLease ? each.used : each.lease.share), 0);
        most = Math.max(most, total);
      }
      expect(most).toBeLessThanOrEqual(Kind === CallLease ? limit + count - 1 : limit + 1e-6);
      mostOver = Math.max(mostOver, most - limit);
    }
    expect(mostOver).toBeGreaterThanOrEqual(1);
  });
});

describe("a phone at another node", () => {
  async function office(...bodies) {
    const nodes = new Nodes();
    const [a, b] = await nodes.start("ab", withDomains({ office: { ...LOCAL, scope: "cluster" } }), ...bodies);
    const alice = phoneOf(a, "alice", 7001);
    alice.logIn({ Expires: 600 });
    await nodes.pass();
    return { nodes, a, b, alice };
  }
  function connect(lab, phone) {
    const caller = lab.pbx.dial("alice");
    const callee = phone.pickUp();
    callee.respond(200, { body: ANSWER });
    callee.take("ACK");
    caller.take(200);
    caller.ack();
    return { caller, callee };
  }

  it("hears only from its own node, while the call, its audio and its record stay on the other", async () => {
    const { a, b, alice } = await office();
    const { caller, callee } = connect(b, alice);
    expect([callee.invite.uri, callee.target]).toEqual(["sip:alice@127.0.0.9", expect.stringContaining(":5060")]);
    expect([a.status().activeCalls, b.status().activeCalls]).toEqual([0, 1]);
    const [, leg] = [...b.gateway.calls][0].legs;
    b.network.listeners.get("127.0.0.1 5061").address = "127.0.0.2";
    expect(partyOf(leg, false).listenerAddress).toBe("127.0.0.2");
    callee.request("BYE");
    caller.accept("BYE");
    callee.take(200);
    expect(b.leftovers()).toBe(0);
  });

  it("rings together with the user's other phones, and once if it has moved", async () => {
    const { nodes, b, alice } = await office(withProfile({ forking: "parallel" }));
    const [desk, moved] = [phoneOf(b, "alice", 7002), phoneOf(b, "alice", 7003)];
    desk.logIn({ Contact: "<sip:alice@127.0.0.10>", Expires: 600 });
    b.pbx.dial("alice");
    alice.pickUp().respond(180);
    desk.pickUp().respond(200, { body: ANSWER });
    expect([alice.drain(), desk.drain()]).toEqual([["CANCEL"], ["ACK"]]);
    moved.logIn({ Expires: 600 });
    await nodes.pass(200);
    b.pbx.dial("alice");
    expect([alice.drain(), moved.drain()]).toEqual([[], ["INVITE"]]);
  });

  it("is forgotten when it leaves, when its node is gone, and when it expires without the database", async () => {
    const { nodes, a, b, alice } = await office();
    const isReached = () => {
      b.pbx.dial("alice");
      const invite = alice.inbox.splice(0)[0];
      if (invite) alice.pickUp(invite).respond(486);
      alice.drain();
      return invite !== undefined;
    };
    alice.logIn({ Expires: 0 });
    await nodes.pass();
    expect(isReached()).toBe(false);
    nodes.cutOff.add("a");
    await nodes.pass();
    alice.logIn();
    nodes.cutOff.clear();
    await nodes.pass(2000);
    expect(isReached()).toBe(true);
    nodes.cutOff.add("a");
    await nodes.pass(LEASE_MILLISECONDS + 2000);
    expect(isReached()).toBe(false);
    a.advance(3600_000);
    expect(b.status().details.cluster).toEqual({ remote_registration_cnt: 0 });
  });

  it("is not reached unless its domain says so", async () => {
    const { b, alice } = await office(withDomains({ office: { scope: "node" } }));
    b.pbx.dial("alice");
    expect([alice.drain(), b.pbx.drain()]).toEqual([[], [480]]);
  });

  it("gets each message once although datagrams are lost, and raises an alarm if all are", async () => {
    const { a, b, alice } = await office();
    let acks = 0;
    a.network.loses = (text) => text.startsWith("TRUNKLINE") && ++acks < 3;
    b.pbx.dial("alice");
    b.advance(400);
    expect([acks, alice.drain()]).toEqual([3, ["INVITE"]]);
    b.network.loses = (text) => text.startsWith("TRUNKLINE");
    b.pbx.dial("alice");
    b.advance(6300);
    expect(b.pbx.drain()).toContain(503);
    expect(b.status().conditions).toMatchObject([{ type: "node_unreachable", subject: "a" }]);
  });

  it("gets nothing that is changed, old or under another key, and opens no way past admission", async () => {
    const { a, b, alice } = await office();
    const sent = [];
    b.network.loses = (text) => text.startsWith("TRUNKLINE") && sent.push(text) > 0;
    b.pbx.dial("alice");
    expect(sent[0]).not.toContain("alice");
    const stranger = a.peer(7999);
    stranger.send(`${sent[0].slice(0, 40)}${sent[0].slice(41)}`);
    stranger.send("TRUNKLINE-NODE/1 x");
    a.clock.step(31_000);
    stranger.send(sent[0]);
    a.clock.step(-31_000);
    a.gateway.cluster.relay.link.setSecret("another");
    stranger.send(sent[0]);
    expect([alice.drain(), a.status().details.sip.dropped_message_cnt]).toEqual([[], 4]);

    const [, { callId }] = [...b.gateway.calls][0].legs;
    alice.dial("5550100", { headers: { "Call-ID": callId } });
    expect(alice.drain()).toEqual([401]);
  });

  it("keeps its call when either node restarts, even without the database", async () => {
    const { nodes, a, b, alice } = await office();
    const { caller, callee } = connect(b, alice);
    nodes.cutOff = new Set("ab");
    for (const lab of [a, b]) {
      let isStopped = false;
      void lab.gateway.stop(0, { keepCalls: true }).then(() => (isStopped = true));
      while (!isStopped) await nodes.pass(200);
      await lab.start(...lab.bodies);
    }
    await nodes.pass(1400);
    expect([alice.drain(), b.status().activeCalls]).toEqual([[], 1]);
    callee.request("BYE");
    caller.accept("BYE");
    callee.take(200);
  });

  it("gets a MESSAGE, whose answer comes back", async () => {
    const messaging = { routes: [{ method: "MESSAGE", remapped_nap: "Registered or DNS users" }] };
    const { b, alice } = await office({ naps: { pbx: { messaging } } });
    b.pbx.party("alice").request("MESSAGE", { body: "hello", headers: { "Content-Type": "text/plain" } });
    alice.party().respond(200, { to: alice.take("MESSAGE") });
    expect(b.pbx.drain()).toEqual([200]);
  });

  it("stays subscribed to through an activation", async () => {
    const messaging = { routes: [{ method: "SUBSCRIBE", remapped_nap: "Registered or DNS users" }] };
    const { b, alice } = await office({ naps: { pbx: { messaging } } });
    const headers = { Event: "dialog", Expires: 600, Contact: "<sip:pbx@127.0.0.1:6001>" };
    b.pbx.party("alice").request("SUBSCRIBE", { headers });
    alice.pickUp(alice.take("SUBSCRIBE")).respond(200, { headers: { Expires: 600 } });
    expect(b.pbx.drain()).toEqual([200]);
    await b.activate(...b.bodies);
    expect([b.pbx.drain(), b.status().details.sip.subscription_cnt]).toEqual([[], 1]);
  });

  it("is found by its registrar's alias at the node that it has moved to, whichever is heard of last", () => {
    const shared = new SharedRegistrations(
      { bindings: new Bindings(), clock: new FakeClock() },
      { hopAt: (node) => ({ address: node }) },
    );
    const advanced_parameters = { contact_expire_grace_time: "1 seconds" };
    const domain = { enabled: true, scope: "cluster", domain_name: "d.test", advanced_parameters };
    shared.configure({ domains: [{ domain }] });
    const binding = JSON.stringify({ version: 1, domain: "d.test", user: "alice", alias: "r1", grace: 0 });
    const foundAfter = (node, lifetime) => {
      shared.settle({ nodes: [{ name: "a" }, { name: "b" }], changes: [{ node, id: "1", binding, lifetime }] });
      return shared.named("r1")?.source.address;
    };
    const found = [foundAfter("b", 9000), foundAfter("a", 1000), foundAfter("a", 0), foundAfter("b", 0)];
    expect(found).toEqual(["b", "b", "b", undefined]);
  });

  it("is kept from nothing by a node that is down, or by a message that no datagram can hold", () => {
    const [clock, sent, failed] = [new FakeClock(), [], []];
    const link = new NodeLink("a", clock, {});
    const hop = { listener: { send: (text) => sent.push(text.length) } };
    // Without a key, nothing is sent.
    for (let count = 0; count < 10_000; count++) link.send("down", hop, "");
    link.setSecret("shared");
    link.send("down", hop, "", () => failed.push("one too many"));
    link.send("b", hop, "\u00e9".repeat(32_700), () => failed.push("too long"));
    link.send("b", hop, "x".repeat(63_000), () => failed.push("fits"));
    clock.advance(1);
    expect([sent.length, failed]).toEqual([1, ["one too many", "too long"]]);
  });

  it("is listed once for each node, and no page splits the two", () => {
    const page = (system, users, next = null) => ({
      system,
      body: { registrations: users.map((user) => ({ domain: "d", user, contact: "c" })), total: users.length, next },
    });
    const merged = mergePages([page("b", ["1", "2"]), page("a", ["2", "3"])], 2);
    expect(merged.registrations.map(({ user, system }) => user + system)).toEqual(["1b", "2a", "2b"]);
    expect([merged.total, Buffer.from(merged.next, "base64url").toString()]).toEqual([4, "d\u00002\0c"]);
    expect(mergePages([page("a", ["1"], "more"), page("b", [])], 1).next).not.toBeNull();
    expect(mergePages([page("a", ["1"]), page("b", [])], 1).next).toBeNull();
  });
});

describe("behind a dispatcher", () => {
  const BEHIND = withGateway({ cluster: { dispatchers: ["127.0.0.1:5090"] } });
  const from = (source) => ({ headers: { "Trunkline-Source": source } });
  const start = async (...bodies) => {
    const lab = await new Lab().start(BEHIND, ...bodies);
    return { lab, dispatcher: lab.peer(5090) };
  };

  it("tells NAPs apart by what the dispatcher says, answers the dispatcher, and passes its header to nobody", async () => {
    const { lab, dispatcher } = await start(
      withProfile({ headers: { pass: ["*"] } }),
      withNap("pbx", { proxy_address: "127.0.0.5" }),
    );
    for (const source of ["udp 127.0.0.5 6001", "tcp 127.0.0.5 40000"]) {
      const caller = dispatcher.dial("5550100", from(source));
      const callee = lab.carrier.pickUp();
      expect(callee.invite.text).not.toMatch(/trunkline-source/i);
      callee.respond(486);
      callee.take("ACK");
      caller.take(486);
    }
    expect(lab.recorded.map((call) => [call.nap, call.sip_remote_port])).toEqual([
      ["pbx", 6001],
      ["pbx", 40000],
    ]);
    dispatcher.dial("5550100", from("udp [2001:db8::1] 5060"));
    expect(dispatcher.drain()).toEqual([403]);
    expect(await lab.gateway.operations.refusals()).toMatchObject([{ address: "2001:db8::1", port: 5060 }]);
  });

  it("believes nobody else, and no doubtful header", async () => {
    const { lab, dispatcher } = await start();
    const stranger = lab.peer(5091);
    stranger.dial("5550100", from("udp 127.0.0.1 6001"));
    expect(stranger.drain()).toEqual([403]);
    // A NAP that takes any address must not get what the dispatcher fails to explain.
    await lab.activate(BEHIND, withNap("pbx", { nap_sip_acls: ["0.0.0.0/0"] }));
    const good = "udp 127.0.0.1 6001";
    for (const source of [
      undefined,
      [good, good],
      "udp 127.0.0.1",
      "udp 1.2.3 5060",
      "udp 127.0.0.1 70000",
      "ws ::1 1",
    ])
      dispatcher.dial("5550100", from(source));
    expect([dispatcher.drain(), lab.carrier.drain()]).toEqual([Array(6).fill(403), []]);
  });

  it("refuses registrations, and throttles and logs wrong passwords by who sent them", async () => {
    const { lab, dispatcher } = await start(withDomains({ office: LOCAL }));
    const phone = { from: "<sip:alice@office.test>", ...from("udp 127.0.0.7 7001") };
    dispatcher.party("alice", phone.from).request("REGISTER", { headers: { ...phone.headers, To: phone.from } });
    expect(dispatcher.drain()).toEqual([403]);
    dispatcher.dial("5550100", phone);
    const answer = credentials(dispatcher.take(401), "alice", "wrong", "INVITE");
    dispatcher.dial("5550100", { ...phone, headers: { ...phone.headers, ...answer } });
    expect(lab.logged).toContainEqual(expect.objectContaining({ message: "Wrong SIP password", address: "127.0.0.7" }));
  });

  it("takes nobody behind it for a phone that had registered through it before", async () => {
    const lab = await new Lab().start(withDomains({ office: LOCAL }));
    const dispatcher = phoneOf(lab, "alice", 5090);
    dispatcher.logIn();
    await lab.activate(BEHIND, withDomains({ office: LOCAL }));
    dispatcher.call("5550100", from("udp 127.0.0.7 7001").headers);
    expect(dispatcher.drain()).toEqual([401]);
  });

  it("still expects a caller's audio from the caller after a restart", async () => {
    const bodies = [BEHIND, withNap("pbx", { proxy_address: "127.0.0.5" })];
    const { lab, dispatcher } = await start(...bodies);
    const caller = dispatcher.dial("5550100", from("udp 127.0.0.5 6001"));
    lab.carrier.pickUp().respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    let isStopped = false;
    void lab.gateway.stop(0, { keepCalls: true }).then(() => (isStopped = true));
    while (!isStopped) await nextTurn().then(() => lab.advance(200));
    await lab.start(...bodies);
    const leg = [...lab.gateway.calls][0].legs.find(({ direction }) => direction === "incoming");
    expect([partyOf(leg, false).address, leg.hop.port]).toEqual(["127.0.0.5", 5090]);
  });

  it("sends it even a large request over UDP", async () => {
    const tcp = { sip_stacks: { sip: { sip_transport_servers: { tcp: { transport: "TCP", port: 5062 } } } } };
    const { lab, dispatcher } = await start(tcp, withNap("carrier", { outbound_proxy: "127.0.0.1:5090" }));
    lab.pbx.dial("5550100", { body: sdp(4000, { attributes: [`a=x:${"y".repeat(1300)}`] }) });
    expect(dispatcher.take("INVITE").via).toContain("/UDP");
  });

  it("answers probes, and while locked leaves calls to another node without recording them", async () => {
    const { lab, dispatcher } = await start();
    dispatcher.party().request("OPTIONS");
    lab.gateway.setLock({});
    dispatcher.party().request("OPTIONS");
    expect(dispatcher.drain()).toEqual([200, 503]);
    dispatcher.dial("5550100", from("udp 127.0.0.1 6001"));
    expect([dispatcher.take(503).get("retry-after"), lab.gateway.traffic.all.totals.started]).toEqual(["1", 0]);
  });

  it("refuses settings that could not work", async () => {
    const tcp = { sip_stacks: { sip: { sip_transport_servers: { voip0_ts_5060: { transport: "TCP" } } } } };
    const cluster = { dispatchers: ["lb.example", "127.0.0.1:6001"], transport_server: "voip0_ts_5060" };
    const shared = withDomains({ office: { ...LOCAL, scope: "cluster" } });
    const { errors, warnings } = await faultsOf(tcp, shared, withGateway({ cluster }));
    for (const part of ["must be the address that it sends from", "nodes talk over UDP", "and there is none"])
      expect(errors).toContainEqual(expect.stringContaining(part));
    expect(warnings).toContainEqual(expect.stringContaining("is a dispatcher, so no request"));
  });
});

it("ends a rollout only once nobody runs it", async () => {
  const [store, clock, logged, gone] = [new MemoryStore(), new FakeClock(), [], new Set()];
  const record = { version: 1, actor: { name: "root", address: "" }, configuration: "c", systems: ["x"], steps: [] };
  await store.update((draft) => {
    beginRollout(draft, { ...record, id: "ours", owner: "a" });
    beginRollout(draft, { ...record, id: "theirs", owner: "b", steps: [{ system: "x" }] });
  });
  runningRollouts(store).add("ours");
  const log = (_level, message) => logged.push(message);
  const deployer = { catchUp: async () => void logged.push("followed") };
  new RolloutRecovery({ system: "a", store, clock, log, deployer }, { isGone: async (name) => gone.has(name) });
  const left = async () => {
    clock.advance(1000);
    await nextTurn();
    return rolloutsIn(store.state.root).map(({ id }) => id);
  };
  expect(await left()).toEqual(["ours", "theirs"]);
  gone.add("b");
  expect(await left()).toEqual(["ours"]);
  runningRollouts(store).clear();
  expect(await left()).toEqual([]);
  expect(logged).toEqual([
    expect.stringMatching(/on b.*is finished/),
    "followed",
    expect.stringMatching(/on a.*changed nothing/),
    "followed",
  ]);
});
