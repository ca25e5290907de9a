import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { Phone, portRange } from "../media/support/phone.js";
import { eventually } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { endingAfter, sippCallee, sippHolder } from "../support/sipp.js";
import { udpPeer } from "../support/sockets.js";

const CALLS = 100;
const UNIT = "examples/trunkline.service";

it("keeps SIPp's calls through the restart of the systemd unit, with each record once", async () => {
  const cdr = { mode: "text", start_template: "BEG @{LegId}", end_template: "END @{LegId}" };
  const gateway = await serveTrunk(() => ({ gateways: { gateway: { cdr } } }));
  const callee = await sippCallee(gateway.ports.carrier, endingAfter(CALLS));
  const caller = sippHolder(gateway.ports.pbx, gateway.sipPort, CALLS);
  await eventually(async () =>
    expect(await gateway.read("/status")).toMatchObject({
      call_legs: { call_legs_answered: 2 * CALLS },
      sip: { transaction_cnt: 0 },
    }),
  );
  const [, signal] = /^RestartKillSignal=(\w+)$/m.exec(readFileSync(UNIT, "utf8"));
  expect(await gateway.process.stop(signal)).toBe(0);
  const restarted = await gateway.restart();
  expect([await caller.hangUp(), await callee.result()]).toEqual(Array(2).fill({ completed: CALLS, failed: 0 }));
  expect(await restarted.process.stop()).toBe(0);

  const folder = join(gateway.data, "cdr");
  const records = readdirSync(folder).flatMap((name) => readFileSync(join(folder, name), "utf8").trim().split("\n"));
  expect([records.length, new Set(records).size]).toEqual([4 * CALLS, 4 * CALLS]);
  expect(gateway.process.stdout + restarted.process.stdout).not.toMatch(/nap_down|"level":"error"/);
});

it("keeps an anchored call's audio through SIGUSR2 and kill -9", async () => {
  const first = await serveTrunk(() => ({
    gateways: { gateway: { media: { dead_media_timeout: "0 seconds" } } },
    profiles: { default: { media_mode: "anchored" } },
    host_port_ranges: { "Host.pr_voip0": portRange() },
  }));
  const [pbx, carrier] = [
    await udpPeer(first.ports.pbx, first.sipPort),
    await udpPeer(first.ports.carrier, first.sipPort),
  ];
  const [alice, bob] = [await Phone.open(), await Phone.open()];
  const caller = pbx.dial("5550100", { body: alice.sdp() });
  const callee = await carrier.nextCall();
  callee.respond(200, { body: bob.sdp() });
  await callee.next("ACK");
  alice.aim(await caller.next(200)).sing(400);
  caller.ack();
  bob.aim(callee.invite);
  await bob.hears(400);

  let gateway = first;
  for (const [signal, hertz] of [
    ["SIGUSR2", 700],
    ["SIGKILL", 1500],
  ]) {
    await gateway.process.stop(signal);
    alice.sing(hertz);
    bob.sing(hertz + 200);
    gateway = await gateway.restart();
    await Promise.all([bob.hears(hertz), alice.hears(hertz + 200)]);
  }
  caller.request("BYE");
  callee.respond(200, { to: await callee.next("BYE") });
});
