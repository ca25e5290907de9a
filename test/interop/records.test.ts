import { expect, it } from "@jest/globals";
import { freeRadius } from "../support/daemons.js";
import { run } from "../support/processes.js";
import { recordFiles, textRecords } from "../support/records.js";
import { eventually } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";

const withCdr = (cdr) => ({ gateways: { gateway: { cdr } } });
// On a busy machine messages are repeated, which SIPp would take for a fault.
const args = ["-default_behaviors", "all,-abortunexp"];
const recordsOf = async (gateway) => (await gateway.read("/status")).records;

it("delivers every Stop of 1,000 calls although FreeRADIUS is stopped in the middle", async () => {
  const radius = await freeRadius();
  const gateway = await serveTrunk(() => ({ ...withCdr({ mode: "both" }), radius_servers: radius.servers }));
  await sippCallee(gateway.ports.carrier);
  const half = () =>
    sippCaller(gateway.ports.pbx, gateway.sipPort, { calls: 500, rate: 200, hold: 500, args }).result();
  const first = half();
  await eventually(() => expect(radius.detail().length).toBeGreaterThan(1000));
  await radius.stop();
  // However late the stop came, these calls find the server down.
  const second = first.then(half);
  await eventually(async () => {
    expect((await gateway.read("/configurations/config_1/radius_servers/accounting/status")).state).toBe("Fault");
  });
  await radius.start();
  expect([await first, await second]).toEqual(Array(2).fill({ completed: 500, failed: 0 }));
  await eventually(async () => expect(await recordsOf(gateway)).toMatchObject({ radius_cnt: 4000, spooled_cnt: 0 }));

  const stops = radius.detail().filter((record) => record["Acct-Status-Type"] === "Stop");
  const legs = textRecords(gateway.data, "END").map(
    (end) => `${end.LegId}-${end.SessionId.replaceAll(" ", "").toLowerCase()}`,
  );
  expect(legs).toHaveLength(2000);
  expect(new Set(stops.map((stop) => stop["Acct-Session-Id"]))).toEqual(new Set(legs));
  expect(stops.some((stop) => Number(stop["Acct-Delay-Time"]) > 0)).toBe(true);
});

it("has exactly one end record for each answered leg across kill -9, rotation and SIGTERM", async () => {
  let gateway = await serveTrunk(() => withCdr({ rotate_every: "1 second" }));
  const { ports } = gateway;
  await sippCallee(ports.carrier);
  const caller = sippCaller(ports.pbx, gateway.sipPort, { calls: 1_000_000, rate: 150, hold: 1000, args });
  const carried = () => eventually(async () => expect((await recordsOf(gateway)).text_cnt).toBeGreaterThan(1000));
  for (let kills = 0; kills < 3; kills++) {
    await carried();
    await gateway.process.stop("SIGKILL");
    gateway = await gateway.restart();
  }
  await carried();
  await caller.stop("SIGKILL");
  const completed = caller.statistic("SuccessfulCall(C)");
  // A lock without grace ends the calls that SIPp has left behind.
  await gateway.ok("post", "/systems/system_1/lock", { grace: "0 seconds" });
  await gateway.process.stop("SIGTERM");

  const legsOf = (records) => records.map((record) => `${record.SessionId} ${record.LegId}`).sort();
  const started = legsOf(textRecords(gateway.data, "BEG"));
  const ended = textRecords(gateway.data, "END").filter((end) => end.ConnectedTime !== "0");
  expect(legsOf(ended)).toEqual(started);
  expect(new Set(started).size).toBe(started.length);
  expect(started.length).toBeGreaterThanOrEqual(Math.max(1000, 2 * completed));
  expect(recordFiles(gateway.data).filter((name) => name.endsWith(".gz")).length).toBeGreaterThan(2);
});

it("carries calls while no file can grow, and then writes their records whole", async () => {
  const gateway = await serveTrunk(() => withCdr({}));
  // To the gateway, a limit on the size of its files is a disk that fills up in the middle of a write.
  const limit = async (bytes) =>
    expect((await run("prlimit", [`--pid=${gateway.process.pid}`, `--fsize=${bytes}:`])).code).toBe(0);
  const alarms = async () => JSON.stringify(await gateway.read("/alarms"));
  await sippCallee(gateway.ports.carrier);
  await limit(20_000);
  expect(await sippCaller(gateway.ports.pbx, gateway.sipPort, { calls: 100, args }).result()).toEqual({
    completed: 100,
    failed: 0,
  });
  await eventually(async () => expect(await alarms()).toContain("Call records cannot be written"));
  await limit("unlimited");
  await eventually(() => expect(textRecords(gateway.data, "END").filter((end) => end.Direction)).toHaveLength(200));
  expect(textRecords(gateway.data, "BEG")).toHaveLength(200);
});
