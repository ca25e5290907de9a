import { expect, it } from "@jest/globals";
import { startApi } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { eventually } from "../support/resources.js";

async function unconfirmed(clock) {
  const api = await startApi({ clock });
  await api.activate("config_1", { confirm_within: "10 seconds" });
  return api;
}

it("reverts on time although the clock was set back", async () => {
  const clock = new FakeClock();
  const api = await unconfirmed(clock);
  clock.step(-600_000);
  clock.advance(10_000);
  await eventually(async () => expect((await api.read("/status")).system.confirm_by).toBeUndefined());
});

it("can be confirmed in time although the clock was set forward", async () => {
  const clock = new FakeClock();
  const api = await unconfirmed(clock);
  clock.step(600_000);
  const { system } = await api.read("/status");
  expect([system.confirm_by, system.reverted]).toEqual(["2026-01-05T12:00:10.000Z", undefined]);
  expect((await api.post("/systems/system_1/confirm")).status).toBe(200);
});

it("takes a clock that has only wall time", async () => {
  const fake = new FakeClock();
  const api = await unconfirmed({ now: () => fake.now(), after: fake.after.bind(fake), soon: fake.soon.bind(fake) });
  fake.advance(10_000);
  await eventually(async () => expect((await api.read("/status")).system.confirm_by).toBeUndefined());
});
