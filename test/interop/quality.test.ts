import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { ANCHORED, MediaLab, withMedia } from "../media/support/calls.js";
import { receiverReport } from "../media/support/phone.js";
import { launchRtpengine } from "../media/support/rtpengine.js";
import { napsOf, routerOf, scriptOf, withScript } from "../routing/support.js";
import { CONFIG } from "../support/api.js";
import { launch } from "../support/processes.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

const DELAY = 300;

/** A baresip that answers by itself, and echoes the audio. Resolves to its SIP port. */
async function startEcho() {
  const [directory, port] = [temporaryDirectory(), await freePort()];
  const write = (name, ...lines) => writeFileSync(join(directory, name), `${lines.join("\n")}\n`);
  write(
    "config",
    `sip_listen 127.0.0.1:${port}`,
    "net_interface 127.0.0.1",
    `dns_server 127.0.0.1:${port + 2}`,
    "rtp_ports 31000-31999",
    "audio_source aubridge,loop",
    "audio_player aubridge,loop",
    "audio_alert aubridge,alert",
    "module_path /usr/lib/baresip/modules",
    ...["g711", "aubridge"].map((name) => `module ${name}.so`),
    ...["account", "menu"].map((name) => `module_app ${name}.so`),
  );
  write("accounts", "<sip:echo@127.0.0.1>;answermode=auto;regint=0");
  await launch("baresip", ["-f", directory]).waitFor(/baresip is ready/);
  return port;
}

/** The network between the gateway and a peer. `carry` sends each media packet on, or does not. */
async function startLink(peerPort, carry) {
  const front = await freePort();
  const ports = [0, 2, 3].map((offset) => front + offset);
  const [sip, ...media] = ports.map((port) => createSocket("udp4").bind(port, "127.0.0.1"));
  await Promise.all([sip, ...media].map((socket) => once(socket, "listening")));
  let isOpen = true;
  defer(() => {
    isOpen = false;
    for (const socket of [sip, ...media]) socket.close();
  });
  const audio = { gateway: 0, peer: 0 };
  let gatewayPort = 0;
  sip.on("message", (bytes, { port }) => {
    const isFromPeer = port === peerPort;
    if (!isFromPeer) gatewayPort = port;
    // Every port has five digits, so the length of the body stays the same.
    const text = bytes.toString("latin1").replace(/(?<=m=audio )\d+/, (given) => {
      audio[isFromPeer ? "peer" : "gateway"] = Number(given);
      return String(front + 2);
    });
    const viaLink = isFromPeer
      ? text.replaceAll(`:${front}`, `:${gatewayPort}`).replaceAll(`:${peerPort}`, `:${front}`)
      : text.replaceAll(`:${front}`, `:${peerPort}`).replaceAll(`:${gatewayPort}`, `:${front}`);
    sip.send(Buffer.from(viaLink, "latin1"), isFromPeer ? gatewayPort : peerPort, "127.0.0.1");
  });
  for (const [offset, socket] of media.entries())
    socket.on("message", (bytes, { port }) => {
      const isFromGateway = port === audio.gateway + offset;
      const to = isFromGateway ? audio.peer : audio.gateway;
      const send = () => isOpen && to > 0 && socket.send(bytes, to + offset, "127.0.0.1");
      carry(send, { isRtcp: offset === 1, isFromGateway, sequence: bytes.readUInt16BE(2) });
    });
  return front;
}

async function routeRoundBaresips() {
  const linked = async (carry) => startLink(await startEcho(), carry);
  const [good, slow, lossy] = await Promise.all([
    linked((send) => send()),
    linked((send, { isRtcp, isFromGateway }) => (isRtcp && isFromGateway ? setTimeout(send, DELAY) : send())),
    linked((send, { isRtcp, isFromGateway, sequence }) => (isRtcp || isFromGateway || sequence % 3 > 0) && send()),
  ]);
  const tested = (port, thresholds, more = {}) => {
    const test_call = { called: "echo", interval: "1 second", duration: "6 seconds", failures_to_alarm: 1, ...more };
    return napAt(port, {}, { quality: { ...thresholds, minimum_calls: 1, test_call } });
  };
  const naps = {
    down: tested(await freePort(), {}, { timeout: "500 milliseconds" }),
    slow: tested(slow, { maximum_round_trip: "200 milliseconds" }),
    lossy: tested(lossy, { maximum_loss_percent: 10 }),
    good: tested(good, { maximum_loss_percent: 50 }),
  };
  const routeTo = (nap, priority) => ({ nap: "pbx", remapped_nap: nap, custom_attributes: { priority } });
  const gateway = await serveTrunk(() => ({
    gateways: { gateway: { filters: ["quality_routing"], overload_delay: "1 minute" } },
    host_port_ranges: { "Host.pr_voip0": { min_port: 30_000, max_port: 30_999 } },
    naps,
    routes: { out: routeTo("slow", "1"), second: routeTo("lossy", "2"), third: routeTo("good", "3") },
  }));
  const qualityOf = async (nap) => (await gateway.read(`${CONFIG}/naps/${nap}/status`)).quality_struct;
  await eventually(async () => {
    const { active } = await gateway.read("/alarms");
    expect(active.map(({ type, subject }) => `${type} ${subject}`)).toEqual(
      expect.arrayContaining(["test_call_failing down", "nap_quality_poor slow", "nap_quality_poor lossy"]),
    );
    expect((await qualityOf("good")).state).toBe("good");
  });
  expect((await qualityOf("slow")).round_trip_ms).toBeGreaterThan(DELAY - 50);
  expect((await qualityOf("lossy")).loss_percent).toBeGreaterThan(25);

  const pbx = await udpPeer(gateway.ports.pbx, gateway.sipPort);
  pbx.dial("5550100");
  await eventually(async () => {
    const [id] = Object.keys(await gateway.read("/call_trace?called=5550100"));
    const trace = JSON.stringify(await gateway.read(`/call_trace/${id}`));
    expect(trace).toMatch(/goes last: ..slow.. has poor quality \(its round-trip.*goes last: ..lossy/);
  });
  const metrics = (await gateway.get("/metrics")).text;
  expect(metrics).toContain('nap_quality_poor{nap="slow"} 1');
  expect(metrics).toContain('nap_quality_poor{nap="good"} 0');
  expect(metrics).toMatch(/nap_packet_loss_ratio\{nap="lossy"\} 0\.\d/);
  expect(metrics).toMatch(/nap_test_calls_failed_total\{nap="down"\} [1-9]/);
}

/** Answers the last sender report that `phone` got, as though the network had taken `delay` longer than it did. */
async function answerReport(phone, arrivals, delay) {
  await eventually(() => expect(arrivals).not.toHaveLength(0));
  await sleep(delay + 20);
  const { bytes, at } = arrivals.findLast((arrival) => performance.now() - arrival.at > delay + 10) ?? arrivals[0];
  const answer = receiverReport(phone.ssrc, bytes.readUInt32BE(4), 0);
  answer.writeUInt32BE(bytes.readUInt32BE(10), 24);
  answer.writeUInt32BE(Math.floor(65.536 * (performance.now() - at - delay)), 28);
  phone.sendControl(answer);
}

async function measureRelayedCall(engine) {
  const lab = new MediaLab();
  const address = engine === "rtpengine" ? (await launchRtpengine(lab.range)).address : "";
  const quality = { maximum_round_trip: "200 milliseconds", minimum_calls: 1 };
  await lab.start(ANCHORED, withMedia({ engine, rtpengine_address: address }), { naps: { carrier: { quality } } });
  const began = performance.now();
  const { caller, callee, alice, bob } = await lab.talk();
  const [atAlice, atBob] = [alice, bob].map((phone) => {
    const arrivals = [];
    phone.rtcp.on("message", (bytes) => bytes[1] === 200 && arrivals.push({ bytes, at: performance.now() }));
    phone.sing(400);
    return arrivals;
  });
  const audioHasCrossed = () => Promise.all([alice, bob].map((phone) => phone.receives(phone.packets.length + 10)));
  await audioHasCrossed();
  // The embedded engine relays these. rtpengine sends its own, after some seconds.
  for (const phone of [alice, bob]) {
    const report = Buffer.from([0x80, 200, 0, 6, ...Buffer.alloc(24)]);
    report.writeUInt32BE(phone.ssrc, 4);
    report.writeUInt32BE(0x1234_0000, 10);
    phone.sendControl(report);
  }
  await answerReport(alice, atAlice, 0);
  await audioHasCrossed();
  await answerReport(bob, atBob, DELAY);
  await audioHasCrossed();
  await lab.hangUp(caller, callee);

  const { state, round_trip_ms: measured } = lab.nap("carrier").quality_struct;
  expect(measured).toBeGreaterThan(DELAY - 5);
  expect(measured).toBeLessThan(performance.now() - began);
  expect(state).toBe("poor");
}

// Together, since each waits seconds for RTCP.
it("finds baresips down, slow and lossy by test calls, and a slow party through either engine", async () => {
  await Promise.all([routeRoundBaresips(), measureRelayedCall("rtpengine"), measureRelayedCall("embedded")]);
});

it("gives a script the figures, as in the manual, and runs the filter after it", async () => {
  const [, code] = /```ruby\n([^]*?)```/.exec(readFileSync(packageFile("docs", "quality.md"), "utf8"));
  const naps = { carrier: { quality: { minimum_mos: 3 } }, backup: { quality: { maximum_loss_percent: 5 } } };
  const decide = await routerOf(withScript(scriptOf(code), { naps, settings: { filters: ["quality_routing"] } }));
  const order = async (carrier, backup) =>
    napsOf(
      await decide("1", {
        nap_list: [
          { name: "carrier", ...carrier },
          { name: "backup", ...backup },
        ],
      }),
    );
  expect(await order({ quality_mos: 3.5 }, { quality_mos: 4 })).toEqual(["backup", "carrier"]);
  expect(await order({}, { quality_mos: 4 })).toEqual(["carrier", "backup"]);
  expect(await order({ quality_mos: 3.5 }, { quality_mos: 4, quality_loss_percent: 6 })).toEqual(["carrier", "backup"]);
});
