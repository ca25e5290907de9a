import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "@jest/globals";
import { CONFIG } from "../support/api.js";
import { eventually } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";

it("carries 10,000 calls at up to 500 a second while a changed configuration is activated every second", async () => {
  const gateway = await serveTrunk();
  await sippCallee(gateway.ports.carrier);
  // A machine that cannot keep up slows the caller, rather than queue calls until they time out.
  const caller = sippCaller(gateway.ports.pbx, gateway.sipPort, { calls: 10_000, rate: 500, hold: 200, atOnce: 300 });
  let activations = 0;
  while (!caller.isOver) {
    const second = sleep(1000);
    await gateway.ok("put", `${CONFIG}/routes/out`, { remapped_called: `/^/${++activations}/` });
    await gateway.activate();
    await second;
  }
  expect(await caller.result()).toEqual({ completed: 10_000, failed: 0 });
  expect(activations).toBeGreaterThan(5);

  const counts = { total_call_cnt: 10_000, total_answered_call_cnt: 10_000, global_asr_percent: 100 };
  await eventually(async () => {
    expect(await gateway.read(`${CONFIG}/naps/pbx/status`)).toMatchObject({
      asr_stats_incoming_struct: counts,
      inst_incoming_call_cnt: 0,
    });
    expect(await gateway.read(`${CONFIG}/naps/carrier/status`)).toMatchObject({
      asr_stats_outgoing_struct: counts,
      inst_outgoing_call_cnt: 0,
    });
    expect(await gateway.read("/status")).toMatchObject({
      calls: { active_call_cnt: 0 },
      sip: { dialog_cnt: 0, transaction_cnt: 0 },
    });
  });
});
