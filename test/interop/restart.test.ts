import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { eventually } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";

const CALLS = 100;
const UNIT = "examples/trunkline.service";

it("keeps SIPp's calls through the restart of the systemd unit, with each record once", async () => {
  const cdr = { mode: "text", start_template: "BEG @{LegId}", end_template: "END @{LegId}" };
  const gateway = await serveTrunk(() => ({ gateways: { gateway: { overload_delay: "1 minute", cdr } } }));
  const callee = await sippCallee(gateway.ports.carrier, ["-m", String(CALLS)]);
  const caller = sippCaller(gateway.ports.pbx, gateway.sipPort, { calls: CALLS, rate: 1000, hold: 6000 });
  await eventually(async () =>
    expect(await gateway.read("/status")).toMatchObject({
      call_legs: { call_legs_answered: 2 * CALLS },
      sip: { transaction_cnt: 0 },
    }),
  );
  const [, signal] = /^RestartKillSignal=(\w+)$/m.exec(readFileSync(UNIT, "utf8"));
  expect(await gateway.process.stop(signal)).toBe(0);
  const restarted = await gateway.restart();
  expect([await caller.result(), await callee.result()]).toEqual(Array(2).fill({ completed: CALLS, failed: 0 }));
  expect(await restarted.process.stop()).toBe(0);

  const folder = join(gateway.data, "cdr");
  const records = readdirSync(folder).flatMap((name) => readFileSync(join(folder, name), "utf8").trim().split("\n"));
  expect([records.length, new Set(records).size]).toEqual([4 * CALLS, 4 * CALLS]);
  expect(gateway.process.stdout + restarted.process.stdout).not.toMatch(/nap_down|"level":"error"/);
});
