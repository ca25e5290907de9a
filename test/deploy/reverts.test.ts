import { expect, it } from "@jest/globals";
import { rollbackTarget, standingRevert } from "../../src/deploy/reverts.js";
import { deploymentOf, takeBack } from "../../src/deploy/revisions.js";
import { beginRollout, nextStep, recordedTurn, ROLLOUT_HEADER, rolloutsIn } from "../../src/deploy/rollouts.js";
import { LocalStore } from "../../src/store/local-store.js";
import { Draft } from "../../src/tree/draft.js";
import { cliFor } from "../cli/run.js";
import { CONFIG, startApi, startProvisioned } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { defer, eventually } from "../support/resources.js";
import { THREE_NAPS } from "../support/tree.js";

const SYSTEM = "/systems/system_1";
const statusOf = async (api) => (await api.read("/status")).system;
const runningNumber = async (api) => (await api.read(`${CONFIG}/diff`)).changes[0]?.before;

/** Revision 2 routes "good", and each of `unconfirmed` follows it with two seconds to be confirmed. */
async function startWith(...unconfirmed) {
  const clock = new FakeClock();
  const api = await startProvisioned({ clock });
  const edit = (called) => api.ok("put", `${CONFIG}/routes/out`, { called });
  await edit("good").then(() => api.activate());
  for (const called of unconfirmed)
    await edit(called).then(() => api.activate("config_1", { confirm_within: "2 seconds" }));
  await edit("stored");
  const expire = () => {
    clock.advance(2000);
    return eventually(async () => expect(await statusOf(api)).not.toHaveProperty("confirm_by"));
  };
  return { api, clock, expire };
}

it("skips all that a revert took back, across a restart, unless it is asked for by number", async () => {
  const { api: first, clock, expire } = await startWith("bad", "worse");
  await expire();
  await first.close();
  const api = await startApi({ data: first.data, clock });
  const { revisions } = await api.read(`${SYSTEM}/revisions`);
  expect(revisions.filter(({ reverted }) => reverted).map(({ revision }) => revision)).toEqual([4, 3]);
  expect(await api.ok("post", `${SYSTEM}/rollback`)).toMatchObject({
    message: "Revision 2 is active again, as revision 6",
    warnings: [
      { message: expect.stringContaining("4 was skipped") },
      { message: expect.stringContaining("3 was skipped") },
    ],
  });
  expect(await runningNumber(api)).toBe("good");
  expect((await api.ok("post", `${SYSTEM}/rollback`, { revision: 3 })).warnings).toHaveLength(1);
  expect(await runningNumber(api)).toBe("bad");
});

it("shows a revert in the status and as an alarm, until the next rollback", async () => {
  const { api, clock, expire } = await startWith("bad");
  const alarms = async () => {
    clock.advance(1000);
    return (await api.read("/alarms")).active.filter(({ type }) => type === "activation_reverted");
  };
  expect(await statusOf(api)).not.toHaveProperty("reverted");
  await expire();
  expect((await statusOf(api)).reverted).toEqual({
    revision: 3,
    configuration: "config_1",
    time: "2026-01-05T12:00:02.000Z",
    reason: "it was not confirmed in time",
  });
  await eventually(async () => expect(await alarms()).toMatchObject([{ severity: "major", subject: "revisions/3" }]));
  expect((await api.post(`${SYSTEM}/confirm`)).body.message).toContain('Revision 3 of "config_1" was reverted');
  const trunkline = cliFor(api);
  expect(await trunkline("status", "--fail-on-alarm")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Reverted +revision 3, at 2026-01-05T12:00:02.000Z, since it was not confirmed/),
  });
  expect((await trunkline("revisions")).stdout).toContain("3 (reverted)");
  expect((await trunkline("rollback")).stdout).toContain("Revision 3 was skipped");
  expect(await statusOf(api)).not.toHaveProperty("reverted");
  await eventually(async () => expect(await alarms()).toEqual([]));
});

it("shows a revert that is due before the store has recorded it", async () => {
  const { api, clock } = await startWith("bad");
  clock.time += 2000;
  expect(await statusOf(api)).toMatchObject({ revision: 3, reverted: { revision: 3 } });
});

it("keeps the timer when a rollback lands on a change that is unconfirmed too", async () => {
  const { api, expire } = await startWith("bad", "worse");
  await api.ok("post", `${SYSTEM}/rollback`);
  expect(await runningNumber(api)).toBe("bad");
  await expire();
  expect(await runningNumber(api)).toBe("good");
});

it("stops the timer when a rollback lands on what was confirmed", async () => {
  const { api } = await startWith("bad");
  await api.ok("post", `${SYSTEM}/rollback`);
  expect(await statusOf(api)).not.toHaveProperty("confirm_by");
});

it("takes a failed rollout for a revert", async () => {
  const { api } = await startWith();
  await api.activate();
  await api.close();
  const store = await LocalStore.open(api.data, () => undefined);
  defer(() => store.close());
  const draft = new Draft(store.state);
  const before = { ...deploymentOf(draft.root, "system_1"), revision: 2 };
  takeBack(draft, "system_1", before, { user: "root", now: 0, why: "its rollout failed" }, store.blobs);
  expect(standingRevert(draft.root, "system_1", 0)).toMatchObject({ revision: 3, reason: "its rollout failed" });
  expect(rollbackTarget(draft.root, "system_1", undefined).restored).toBe(2);
});

it("takes an apply for a rollout's turn only if that rollout sent it", async () => {
  const first = await startProvisioned();
  await first.close();
  const inStore = async (use) => {
    const store = await LocalStore.open(first.data, () => undefined);
    return store.update(use).finally(() => store.close());
  };
  const rollout = { version: 1, actor: { name: "root" }, configuration: "config_1", systems: ["system_1"], steps: [] };
  const began = await inStore((draft) => {
    const pending = nextStep(draft.root, "system_1");
    for (const id of ["interrupted", "running"]) beginRollout(draft, { ...rollout, id, pending });
    return pending.revision;
  });
  const api = await startApi({ data: first.data });
  await api.ok("post", `${CONFIG}/apply`, THREE_NAPS);
  await api.ok("post", `${CONFIG}/apply`, THREE_NAPS, { [ROLLOUT_HEADER]: "running" });
  await api.close();
  const turns = await inStore(({ root }) =>
    rolloutsIn(root).map((each) => [each.id, recordedTurn(root, each)?.revision]),
  );
  expect(Object.fromEntries(turns)).toEqual({ interrupted: undefined, running: began + 1 });
});
