import { expect, it } from "@jest/globals";
import { eventually, freePort } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { endingAfter, sippCallee, sippCaller, sippHolder } from "../support/sipp.js";

it("carries SIPp's calls over TCP on both sides", async () => {
  const port = await freePort();
  const gateway = await serveTrunk(() => ({
    sip_stacks: { sip: { sip_transport_servers: { tcp: { transport: "TCP", port } } } },
    naps: { pbx: { sip_cfg: { proxy_port_type: "TCP" } }, carrier: { sip_cfg: { proxy_port_type: "TCP" } } },
    routes: { out: { nap: "" } },
  }));
  const tcp = ["-t", "t1", "-max_socket", "100"];
  await sippCallee(gateway.ports.carrier, tcp);
  expect(await sippCaller(gateway.ports.pbx, port, { calls: 200, args: tcp }).result()).toEqual({
    completed: 200,
    failed: 0,
  });
});

it("finishes SIPp's answered calls after kill -9 and a restart", async () => {
  const gateway = await serveTrunk();
  const callee = await sippCallee(gateway.ports.carrier, endingAfter(100));
  const caller = sippHolder(gateway.ports.pbx, gateway.sipPort, 100);
  await eventually(async () =>
    expect(await gateway.read("/status")).toMatchObject({
      call_legs: { call_legs_answered: 200 },
      sip: { transaction_cnt: 0 },
    }),
  );
  await gateway.process.stop("SIGKILL");
  const restarted = await gateway.restart();
  expect([await caller.hangUp(), await callee.result()]).toEqual(Array(2).fill({ completed: 100, failed: 0 }));
  await eventually(async () => expect((await restarted.read("/status")).calls.active_call_cnt).toBe(0));
});
