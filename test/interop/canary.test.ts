import { expect, it } from "@jest/globals";
import { cliFor } from "../cli/run.js";
import { fileOf } from "../documents/files.js";
import { startApi } from "../support/api.js";
import { startPostgres } from "../support/postgres.js";
import { eventually } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";
import { napAt, PATIENT_GATEWAY, PATIENT_NAP } from "../support/tree.js";

it("probes, keeps a canary and its figures across a restart, and fails the apply when it reverts", async () => {
  const first = await serveTrunk();
  const { ports, sipPort } = first;
  const [pbx, carrier] = [await udpPeer(ports.pbx, sipPort), await udpPeer(ports.backup, sipPort)];
  const naps = { pbx: napAt(ports.pbx, {}, PATIENT_NAP), carrier: napAt(ports.backup) };
  const source = fileOf(
    "a.json",
    JSON.stringify({
      name: "config_1",
      ...PATIENT_GATEWAY,
      naps,
      routes: { out: { nap: "pbx", remapped_nap: "carrier" } },
    }),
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

/** A runtime whose canary is reviewed by `review`, and that has as many calls as its plan in force has NAPs. */
const runtimeWith = (review) =>
  fileOf(
    "runtime.mjs",
    `let activeCalls = 0;
     export default () => ({
       prepare: ({ naps }) => ({ commit() { activeCalls = naps.length; }, discard() {} }),
       prepareCanary: () => ({ commit() {}, discard() {} }),
       reviewCanary(isOver) { ${review}; return { version: 1, series: [], verdict: isOver ? { outcome: "too_few_calls", reason: "few" } : undefined }; },
       status: () => ({ activeCalls, naps: new Map() }), setLock() {}, stop() {},
     });`,
  );

it("promotes a rollout's canaries, and reverts them all when one crashes its runtime", async () => {
  const { url: store } = await startPostgres();
  const a = await startApi({ store, system: "a", sipPort: 5060, runtime: runtimeWith("") });
  await startApi({ store, system: "b", sipPort: 5061, runtime: runtimeWith("if (activeCalls > 0) process.exit(1)") });
  const apply = (naps, duration) => {
    const source = fileOf("a.json", JSON.stringify({ name: "config_1", naps }));
    return cliFor(a)("apply", source, "--system", "a,b", "--canary", "10%", "--canary-for", duration);
  };
  expect(await apply({ one: napAt(6001) }, "1 second")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("promoted UNPROVEN"),
  });
  const reverted = await apply({ one: napAt(6001), two: napAt(6002) }, "1 hour");
  expect(reverted).toMatchObject({ code: 1, stderr: expect.stringContaining("since on b, the runtime crashed") });
  await eventually(async () => {
    for (const system of ["a", "b"])
      expect(await a.read(`/systems/${system}/status`)).toMatchObject({
        system: { reverted: { revision: 3 } },
        calls: { active_call_cnt: 1 },
      });
  });
});
