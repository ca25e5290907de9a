/** CPU and loss of 300 anchored G.711 calls through a real server, for each engine. It needs Linux, for /proc. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { portIn } from "../../test/media/support/phone.js";
import { launchRtpengine } from "../../test/media/support/rtpengine.js";
import { sdp } from "../../test/support/peer.js";
import { defer, runDeferred } from "../../test/support/resources.js";
import { serveTrunk } from "../../test/support/serve.js";
import { udpPeer } from "../../test/support/sockets.js";
import { cpuSeconds } from "../measure.js";
import { needs } from "../peers.js";

const CALLS = 300;
const SECONDS = Number(process.env.BENCH_MEDIA_SECONDS ?? 10);
const RANGE = { min_port: 24_000, max_port: 25_999 };
/** Real calls do not all send at the same instant, so each millisecond has its share of the streams. */
const SLOTS = 20;

async function openStream(ssrc, counts) {
  const socket = createSocket({ type: "udp4", lookup: (host, _options, done) => done(null, host, 4) });
  const listening = once(socket, "listening");
  socket.on("message", (packet) => void (packet.length === 172 && counts.received++)).bind(0, "127.0.0.1");
  await listening;
  defer(() => socket.close());
  const packet = Buffer.alloc(172, 0xff);
  packet.writeUInt16BE(0x8000, 0);
  packet.writeUInt32BE(ssrc, 8);
  const { port } = socket.address();
  // The port after this one may be another program's.
  return { socket, packet, description: sdp(port, { formats: "0", attributes: [`a=rtcp:${port}`] }), target: 0 };
}

async function connect({ ports, sipPort }, counts) {
  const [pbx, carrier] = [await udpPeer(ports.pbx, sipPort), await udpPeer(ports.carrier, sipPort)];
  const streams = [];
  for (let call = 0; call < CALLS; call++) {
    const [one, other] = [await openStream(2 * call + 1, counts), await openStream(2 * call + 2, counts)];
    const caller = pbx.dial("5550100", { body: one.description });
    const callee = await carrier.nextCall();
    callee.respond(200, { body: other.description });
    await callee.next("ACK");
    [one.target, other.target] = [portIn((await caller.next(200)).body), portIn(callee.invite.body)];
    caller.ack();
    streams.push(one, other);
  }
  return streams;
}

/** Sends packets `from` up to `to` of every stream, at their real pace. Resolves to the seconds that it took. */
async function talk(streams, from, to, counts) {
  const start = performance.now();
  for (let slot = 0; slot < (to - from) * SLOTS; slot++) {
    // A sender that has fallen behind must still read, or its own sockets would lose packets.
    await (performance.now() - start < slot ? sleep(1) : nextTurn());
    const number = from + Math.floor(slot / SLOTS);
    for (let at = slot % SLOTS; at < streams.length; at += SLOTS) {
      const { socket, packet, target } = streams[at];
      packet.writeUInt16BE(number % 65_536, 2);
      packet.writeUInt32BE(160 * number, 4);
      socket.send(packet, target, "127.0.0.1");
      counts.sent++;
    }
  }
  const seconds = (performance.now() - start) / 1000;
  for (let before = -1; before !== counts.received; await sleep(300)) before = counts.received;
  return seconds;
}

async function measure(engine) {
  try {
    const daemon = engine === "rtpengine" ? await launchRtpengine(RANGE) : undefined;
    const gateway = await serveTrunk(() => ({
      gateways: { gateway: { media: { engine, rtpengine_address: daemon?.address ?? "" } } },
      profiles: { default: { media_mode: "anchored" } },
      host_port_ranges: { "Host.pr_voip0": RANGE },
    }));
    const used = () => cpuSeconds(gateway.process.pid) + (daemon ? cpuSeconds(daemon.pid) : 0);
    const counts = { sent: 0, received: 0 };
    const streams = await connect(gateway, counts);
    await talk(streams, 0, 50, counts);
    Object.assign(counts, { sent: 0, received: 0 });
    const before = used();
    const seconds = await talk(streams, 50, 50 + 50 * SECONDS, counts);
    const loss = 1 - counts.received / counts.sent;
    return { cores: (used() - before) / SECONDS, loss, keptPace: seconds < 1.05 * SECONDS };
  } finally {
    await runDeferred();
  }
}

export default async function media() {
  needs("rtpengine", "rtpengine-daemon");
  const [embedded, rtpengine] = [await measure("embedded"), await measure("rtpengine")];
  const perCall = ({ cores }) => `${((100 * cores) / CALLS).toFixed(3)}% of a core`;
  const lost = ({ loss, keptPace }) => `${(100 * loss).toFixed(3)}%${keptPace ? "" : ", but the sender fell behind"}`;
  return [
    {
      what: `CPU per anchored G.711 call, of ${CALLS}, embedded engine`,
      value: perCall(embedded),
      beside: `rtpengine in userspace: ${perCall(rtpengine)}`,
      target: `${CALLS} calls on one core`,
      isMet: embedded.cores < 1,
    },
    {
      what: `Packets lost with ${CALLS} anchored calls, embedded engine`,
      value: lost(embedded),
      beside: `rtpengine in userspace: ${lost(rtpengine)}`,
      target: "under 0.1%",
      isMet: embedded.loss < 0.001 && embedded.keptPace,
    },
  ];
}
