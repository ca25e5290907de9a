import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { cliFor } from "../cli/run.js";
import { CONFIG } from "../support/api.js";
import { eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller, sippHolder } from "../support/sipp.js";
import { napAt, PATIENT_NAP } from "../support/tree.js";

/** Callers keep repeating a request for as long as a busy machine may take to restart the gateway. */
const PATIENT = ["-max_retrans", 30, "-max_invite_retrans", 30, "-max_non_invite_retrans", 30];

it("exports, plans, applies, stops a broken edit and reverts an unconfirmed one, and no call fails", async () => {
  const office = await freePort();
  let gateway = await serveTrunk(() => ({
    naps: { office: napAt(office, {}, PATIENT_NAP) },
    routes: { office: { nap: "office", remapped_nap: "carrier" } },
    route_tests: { "calls go out": { call_params: { nap: "pbx", called: "5550100" }, expect: { called: "5550100" } } },
  }));
  const { ports, sipPort } = gateway;
  const directory = temporaryDirectory();
  const cli = (...args) => cliFor(gateway)(...args);
  const routeOut = (nap, called = "") => {
    const table = readFileSync(join(directory, "routes.csv"), "utf8");
    writeFileSync(join(directory, "routes.csv"), table.replace(/^out,.*/m, `out,pbx,${called},,,${nap}`));
  };
  const answeredBy = async (nap) =>
    (await gateway.read(`${CONFIG}/naps/${nap}/status`)).asr_stats_outgoing_struct.total_answered_call_cnt;
  const callsReach = async (nap) => {
    const before = await answeredBy(nap);
    await eventually(async () => expect(await answeredBy(nap)).toBeGreaterThan(before + 5));
  };
  const revisions = async () => (await gateway.read("/systems/system_1/revisions")).revisions;
  const revertsAs = (revision) =>
    eventually(async () => expect((await revisions())[0]).toMatchObject({ revision, reason: "unconfirmed" }));
  const traffic = () => sippCaller(ports.pbx, sipPort, { calls: 1_000_000, rate: 50, hold: 200, args: PATIENT });

  await Promise.all([sippCallee(ports.carrier), sippCallee(ports.backup)]);
  const before = traffic();
  await callsReach("carrier");

  expect((await cli("export", "config_1", "-o", directory)).code).toBe(0);
  routeOut("backup");
  const plan = await cli("plan", directory);
  expect(plan.stdout).toMatch(/\d+ calls would move: carrier \(out\) -> backup \(out\)\n +5550100 from sipp on pbx/);
  expect(plan.code).toBe(2);
  expect((await cli("apply", directory)).stdout).toContain("as revision 3");
  await callsReach("backup");
  expect((await cli("plan", directory)).code).toBe(0);

  const stored = await gateway.read(`${CONFIG}?recursive=yes`);
  routeOut("backup", "/^1/");
  expect(await cli("apply", directory)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/configuration\.yaml:\d+:5: error: route_tests\/calls go out: .* got no_route/),
  });
  expect(await gateway.read(`${CONFIG}?recursive=yes`)).toEqual(stored);
  expect(await revisions()).toHaveLength(3);

  routeOut("carrier");
  expect((await cli("apply", directory, "--confirm-within", "1 second")).stdout).toContain("as revision 4");
  await revertsAs(5);
  await callsReach("backup");

  // Only answered calls outlive a crash. So some are up when it comes, more arrive while the gateway is down, and
  // none is half set up.
  const results = [await before.finish()];
  const held = sippHolder(office, sipPort, 10);
  await eventually(async () => {
    const { asr_stats_incoming_struct: calls } = await gateway.read(`${CONFIG}/naps/office/status`);
    expect(calls.total_answered_call_cnt).toBe(10);
    expect((await gateway.read("/status")).sip.transaction_cnt).toBe(0);
  });
  expect((await cli("apply", directory, "--confirm-within", "4 seconds")).stdout).toContain("as revision 6");
  await gateway.process.stop("SIGKILL");
  const after = traffic();
  gateway = await gateway.restart();
  await revertsAs(7);
  await callsReach("backup");

  expect(await held.hangUp()).toEqual({ completed: 10, failed: 0 });
  for (const { completed, failed } of [...results, await after.finish()]) {
    expect(completed).toBeGreaterThan(5);
    expect(failed).toBe(0);
  }
});
