/** The sip runtime on a fake network and a fake clock, with peers driven by hand. */
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { Gateway } from "../../src/gateway/gateway.js";
import { FakeClock } from "./clock.js";
import { ANSWER, Peer } from "./peer.js";
import { defer, temporaryDirectory } from "./resources.js";
import { planOf, THREE_NAPS } from "./tree.js";

export const TRUNK = {
  ...THREE_NAPS,
  routes: { out: { nap: "pbx", remapped_nap: "carrier", custom_attributes: { priority: "1" } } },
};
export const WITH_BACKUP = {
  routes: { second: { nap: "pbx", remapped_nap: "backup", custom_attributes: { priority: "2" } } },
};

export const withNap = (name, sip, more = {}) => ({ naps: { [name]: { sip_cfg: sip, ...more } } });
export const withProfile = (profile) => ({ profiles: { default: profile } });
export const withGateway = (gateway) => ({ gateways: { gateway } });

/** The default 96 MiB would cost each test a full garbage collection. */
const SMALL_TRACES = withGateway({ call_trace: { memory: 2 } });
/** A script runs by the real clock, and a busy machine must not fail its call. */
const SLOW_SCRIPTS = withGateway({ script_timeout: "5 seconds" });

class FakeNetwork {
  listeners = new Map();
  peers = new Map();
  /** By "address host", "srv name" or "naptr name". */
  records = new Map();
  lag = 0;
  /** Returns true for a packet to lose. */
  loses = () => false;

  listen(binding, settings, receiver) {
    const key = `${binding.address} ${binding.port}`;
    if (this.listeners.has(key)) return Promise.reject(Object.assign(new Error("in use"), { code: "EADDRINUSE" }));
    const listener = {
      ...binding,
      settings,
      receiver,
      get sentBy() {
        return this.settings.sentBy;
      },
      configure: (changed) => (listener.settings = changed),
      send: (text, hop) =>
        this.listeners.get(key) === listener &&
        !this.loses(text) &&
        this.peers.get(`${hop.address} ${hop.port}`)?.receive(text),
      lag: () => this.lag,
      close: async () => void this.listeners.delete(key),
    };
    this.listeners.set(key, listener);
    return Promise.resolve(listener);
  }

  dns() {
    const find = (type) => async (name) => this.records.get(`${type} ${name}`) ?? [];
    return { addresses: find("address"), srv: find("srv"), naptr: find("naptr") };
  }
}

/** A crashed gateway's promises still settle in this process. They must start no further work. */
const clockDuring = (life, clock) => ({
  now: () => clock.now(),
  monotonic: () => clock.monotonic(),
  after: (milliseconds, task) => clock.after(milliseconds, life.isOver ? () => undefined : task),
  soon: (task) => life.isOver || clock.soon(task),
});

export class Lab {
  clock = new FakeClock();
  network = new FakeNetwork();
  data = temporaryDirectory();
  system = "system_1";
  logged = [];
  recorded = [];
  /** Those of extensions. */
  filters = [];
  behaviours = [];
  applications = [];
  /** Set by a test that expects the gateway to log errors. */
  allowsErrors = false;
  pbx = this.peer(6001);
  carrier = this.peer(6002);
  backup = this.peer(6003);

  peer(port, address = "127.0.0.1", gatewayPort = 5060) {
    const send = (text) => {
      const listener = this.network.listeners.get(`127.0.0.1 ${gatewayPort}`);
      if (listener && !this.network.loses(text)) listener.receiver.receive(text, { listener, address, port });
      this.clock.flush();
    };
    const peer = new Peer({
      address,
      port,
      gateway: `127.0.0.1:${gatewayPort}`,
      send,
      wait: () => sleep(1).then(() => this.clock.flush()),
    });
    this.network.peers.set(`${address} ${port}`, peer);
    return peer;
  }

  /** Each body is merged into TRUNK. */
  async start(...bodies) {
    const log = (level, message, fields) => this.logged.push({ level, message, ...fields });
    const context = {
      data: this.data,
      system: this.system,
      extensions: [],
      log,
      recordCall: (call) => this.recorded.push(call),
    };
    const life = (this.life = { isOver: false });
    const { network, filters, behaviours, applications } = this;
    const clock = clockDuring(life, this.clock);
    const gateway = (this.gateway = new Gateway(context, { network, filters, behaviours, applications, clock }));
    defer(async () => {
      if (this.gateway === gateway) await this.stop();
      const error = this.logged.find((line) => line.level === "error");
      if (error && !this.allowsErrors) throw new Error(`The gateway logged an error: ${error.message}`);
    });
    await this.activate(...bodies);
    return this;
  }

  async activate(...bodies) {
    await (await this.gateway.prepare(planOf([TRUNK, SMALL_TRACES, SLOW_SCRIPTS, ...bodies], this.filters))).commit();
    this.clock.flush();
  }

  async stop(grace = 0) {
    let isStopped = false;
    const stopped = this.gateway.stop(grace).finally(() => (isStopped = true));
    while (!isStopped) await nextTurn().then(() => this.advance(20));
    await stopped;
  }

  /** As kill -9 would: nothing more of the old gateway runs. */
  crash() {
    this.life.isOver = true;
    this.clock.timers.clear();
    this.clock.tasks.length = 0;
    this.network.listeners.clear();
    this.gateway = undefined;
  }

  advance(milliseconds) {
    this.clock.advance(milliseconds);
  }

  /** Lets promises run that wait for nothing outside the process. */
  async settle() {
    for (let turn = 0; turn < 3; turn++) await nextTurn().then(() => this.clock.flush());
  }

  status() {
    return this.gateway.status();
  }

  nap(name) {
    return this.status().naps.get(name).details;
  }

  /** An answered call from pbx to carrier. */
  connect({ called = "5550100", invite = {}, answer = {} } = {}) {
    const caller = this.pbx.dial(called, invite);
    const callee = this.carrier.pickUp();
    callee.respond(200, { body: ANSWER, ...answer });
    callee.take("ACK");
    const ok = caller.take(200);
    caller.ack();
    return { caller, callee, ok };
  }

  /** What is left once every timer of a finished call has had time to run out. All is zero if nothing leaked. */
  leftovers() {
    this.advance(100_000);
    const { activeCalls, details } = this.status();
    const { dialog_cnt, transaction_cnt, lingering_transaction_cnt } = details.sip;
    return activeCalls + details.call_legs.call_legs + dialog_cnt + transaction_cnt + lingering_transaction_cnt;
  }
}

export const startLab = (...bodies) => new Lab().start(...bodies);
