/** The delay from a key's first packet to its event at an application, while 200 controlled calls talk. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../../src/client/index.js";
import { portIn } from "../../test/media/support/phone.js";
import { PASSWORD } from "../../test/support/api.js";
import { sdp } from "../../test/support/peer.js";
import { defer, eventually } from "../../test/support/resources.js";
import { serveTrunk } from "../../test/support/serve.js";
import { udpPeer } from "../../test/support/sockets.js";
import { cpuSeconds, median, ms, percentile } from "../measure.js";

const CALLS = 200;
const SECONDS = 10;
/** The first keys meet code that has not been compiled yet. */
const WARM_UP_SECONDS = 2;
const KEYS_A_SECOND = 100;
/** Each millisecond has its share of the streams. */
const SLOTS = 20;

async function openPhone(ssrc) {
  const socket = createSocket({ type: "udp4", lookup: (host, _options, done) => done(null, host, 4) });
  const listening = once(socket, "listening");
  socket.bind(0, "127.0.0.1");
  await listening;
  defer(() => socket.close());
  const { port } = socket.address();
  const phone = { id: "", target: 0, description: sdp(port, { formats: "0 101", attributes: [`a=rtcp:${port}`] }) };
  let sequence = 0;
  const send = (type, frame, payload) => {
    const packet = Buffer.concat([Buffer.alloc(12), payload]);
    packet.writeUInt16BE(0x8000 | type, 0);
    packet.writeUInt16BE(sequence++ % 65_536, 2);
    packet.writeUInt32BE(160 * frame, 4);
    packet.writeUInt32BE(ssrc, 8);
    socket.send(packet, phone.target, "127.0.0.1");
  };
  return Object.assign(phone, { send });
}

/** Each call is handed to the application, answered, and joined to the one before or after it. */
async function connect({ ports, sipPort }, liveCalls, started) {
  const pbx = await udpPeer(ports.pbx, sipPort);
  const phones = [];
  for (let call = 0; call < CALLS; call++) {
    const phone = await openPhone(call + 1);
    const caller = pbx.dial("800", { body: phone.description });
    while (started.length <= call) await sleep(1);
    phone.id = started[call];
    await liveCalls.leg(phone.id).answer();
    phone.target = portIn((await caller.next(200)).body);
    caller.ack();
    if (call % 2 === 1) await liveCalls.leg(phone.id).join({ leg: phones[call - 1].id });
    phones.push(phone);
  }
  return phones;
}

export default async function keys() {
  const gateway = await serveTrunk(() => ({
    host_port_ranges: { "Host.pr_voip0": { min_port: 24_000, max_port: 25_999 } },
    gateways: { gateway: { route_applications: true } },
    routes: { out: { custom_attributes: { application: "bench" } } },
  }));
  const { liveCalls } = new Client({ url: gateway.url, password: PASSWORD });
  const stopping = new AbortController();
  defer(() => stopping.abort());
  const started = [];
  /** By leg, when each key that has no event yet was sent. */
  const pressed = new Map();
  const delays = [];
  const events = liveCalls.events("bench", { signal: stopping.signal });
  await events.next();
  void (async () => {
    for await (const { type, leg } of events) {
      if (type === "leg_started") started.push(leg);
      if (type === "digit") delays.push(performance.now() - pressed.get(leg).shift());
    }
  })();

  const phones = await connect(gateway, liveCalls, started);
  const audio = Buffer.alloc(160, 0xff);
  const before = cpuSeconds(gateway.process.pid);
  const start = performance.now();
  let sent = 0;
  for (let slot = 0; slot < 1000 * (WARM_UP_SECONDS + SECONDS); slot++) {
    while (performance.now() - start < slot) await sleep(1);
    const frame = Math.floor(slot / SLOTS);
    for (let at = slot % SLOTS; at < CALLS; at += SLOTS) phones[at].send(0, frame, audio);
    if (slot % (1000 / KEYS_A_SECOND) !== 0) continue;
    const phone = phones[sent++ % CALLS];
    pressed.set(phone.id, [...(pressed.get(phone.id) ?? []), performance.now()]);
    for (const end of [0, 128, 128, 128]) phone.send(101, frame, Buffer.from([5, end | 10, 3, 32]));
  }
  const cores = (1000 * (cpuSeconds(gateway.process.pid) - before)) / (performance.now() - start);
  await eventually(() => {
    if (delays.length < sent) throw new Error(`Only ${delays.length} of ${sent} keys had their event`);
  });

  const measured = delays.slice(WARM_UP_SECONDS * KEYS_A_SECOND);
  return [
    {
      what: `Delay from a key to its event, 99th percentile of ${measured.length}, with ${CALLS} controlled calls`,
      value: ms(percentile(measured, 0.99)),
      beside: `median ${ms(median(measured))}; the gateway used ${(100 * cores).toFixed(0)}% of a core`,
      target: "under 50 ms",
      isMet: percentile(measured, 0.99) < 50,
    },
  ];
}
