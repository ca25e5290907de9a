import { expect, it } from "@jest/globals";
import { cliFor } from "../cli/run.js";
import { fileOf } from "../documents/files.js";
import { eventually } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

it("probes, keeps a canary and its figures across a restart, and fails the apply when it reverts", async () => {
  const first = await serveTrunk();
  const { ports, sipPort } = first;
  const [pbx, carrier] = [await udpPeer(ports.pbx, sipPort), await udpPeer(ports.backup, sipPort)];
  const naps = { pbx: napAt(ports.pbx), carrier: napAt(ports.backup) };
  const source = fileOf(
    "a.json",
    JSON.stringify({ name: "config_1", naps, routes: { out: { nap: "pbx", remapped_nap: "carrier" } } }),
  );
  const fail = async (calls) => {
    for (let at = 0; at < calls; at++) {
      const caller = pbx.dial();
      (await carrier.nextCall()).respond(488);
      await carrier.next("ACK");
      caller.learn(await pbx.next(488));
      caller.ack();
    }
  };

  const planning = cliFor(first)("plan", source, "--probe");
  carrier.pickUp(await carrier.next("OPTIONS")).respond(200);
  expect((await planning).stdout).toContain(`carrier 127.0.0.1:${ports.backup}: `);

  const applying = cliFor(first)("apply", source, "--canary", "100", "--canary-for", "1 hour");
  await eventually(async () => expect((await first.read("/status")).canary.state).toBe("running"));
  await fail(25);
  expect(await applying).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("was reverted, since 0 of 25 calls"),
  });
  expect((await first.read("/status")).system.reverted.revision).toBe(3);

  await first.activate("config_1", { canary: { percent: 100, duration: "1 hour" } });
  await fail(3);
  await first.process.stop("SIGTERM");
  const second = await first.restart();
  await fail(2);
  expect((await second.read("/systems/system_1/status")).canary).toMatchObject({
    state: "running",
    canary: { calls: 5, failures: { media: 5 } },
  });
  await second.ok("post", "/systems/system_1/confirm");
  expect((await second.read("/status")).canary).toMatchObject({ state: "promoted", reason: '"root" confirmed it' });
  await fail(1);
});
