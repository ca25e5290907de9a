import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { BLANK_ROUTE } from "../../schemas/route.js";
import { RuntimeHost } from "../../src/runtime/host.js";
import { MOST_RECENT_CALLS, readRecentCalls, RecentCallWriter } from "../../src/runtime/recent-calls.js";
import { RouteReceiver, RouteSender } from "../../src/runtime/route-transfer.js";
import { silent } from "../../src/util/log.js";
import { CONFIG, startApi, startProvisioned } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { planOf } from "../support/tree.js";

function moduleOf(source) {
  const path = join(temporaryDirectory(), "runtime.mjs");
  writeFileSync(path, source);
  return path;
}

const fragile = (onReset) => `export default () => {
  let naps = [];
  return {
    prepare(plan) {
      if (plan.naps.some((nap) => nap.name === "refused")) throw new Error("no such trunk");
      return { commit: () => void (naps = plan.naps), discard() {} };
    },
    status: () => ({ activeCalls: 0, naps: new Map(naps.map((nap) => [nap.name, { isAvailable: true, details: {} }])) }),
    setLock() {},
    stop() {},
    operations: { reset() { setImmediate(() => { ${onReset} }); return null; } },
  };
};`;

it.each(['throw new Error("bug")', "for (;;);"])(
  "restarts a runtime with the active plan after it does: %s",
  async (fault) => {
    const clock = new FakeClock();
    const api = await startProvisioned({ runtime: moduleOf(fragile(fault)), clock });
    await api.activate();
    await api.put(`${CONFIG}/naps/pbx/status`, { reset_stats: "Yes" });
    await eventually(() => {
      clock.advance(5000);
      expect(api.logged.some((line) => line.message.includes("The runtime crashed"))).toBe(true);
    });
    await eventually(async () => {
      expect(await api.read("/status")).toMatchObject({
        system: { runtime: { state: "running", restarts: 1 } },
        naps: { available_nap_cnt: 3 },
      });
    });
  },
);

it("changes neither the stored nor the running configuration if the runtime refuses", async () => {
  const api = await startApi({ runtime: moduleOf(fragile("")) });
  const { status, body } = await api.post(`${CONFIG}/apply`, { naps: { refused: { enabled: false } } });
  expect([status, body.message]).toEqual([422, expect.stringContaining("no such trunk")]);
  expect([await api.read(`${CONFIG}/naps`), (await api.read("/status")).system.revision]).toEqual([{}, 1]);
});

it("does not start with a module that is no runtime", async () => {
  await expect(startApi({ runtime: moduleOf("export default 5") })).rejects.toThrow(
    "a function that creates a runtime",
  );
  await expect(startApi({ runtime: "no-such-runtime" })).rejects.toThrow("no file or package");
});

it("serves the API while the SIP port is taken, says why, and starts once it is free", async () => {
  const sipPort = await freePort();
  const squatter = createSocket("udp4").bind(sipPort, "127.0.0.1").unref();
  await once(squatter, "listening");
  const api = await startApi({ runtime: "sip", sipPort });
  expect((await api.read("/status")).system.runtime).toMatchObject({
    state: "failed",
    problem: expect.stringContaining("the port is in use"),
  });
  squatter.close();
  await eventually(() => api.read("/health/ready"));
});

it("sends the runtime only the routes that it lacks", async () => {
  const [sender, receiver] = [new RouteSender(), new RouteReceiver()];
  const routes = Array.from({ length: 1200 }, (_, index) => ({ ...BLANK_ROUTE, name: `r${index}` }));
  let sent = 0;
  const transfer = async (all) =>
    receiver.assemble(
      await sender.send(all, async (part) => void ((sent += JSON.parse(part).length), receiver.receive(part))),
    );
  expect(await transfer(routes)).toEqual(routes);
  const changed = routes.toSpliced(5, 2, {
    ...routes[5],
    custom_attributes: { ...BLANK_ROUTE.custom_attributes, cost: "1" },
  });
  expect([await transfer(changed), sent]).toEqual([changed, 1201]);
});

it("keeps the last 100,000 calls across a restart, and no more", async () => {
  const data = temporaryDirectory();
  for (const first of [0, 60_000]) {
    const writer = new RecentCallWriter(data, silent);
    for (let time = first; time < first + 60_000; time++)
      writer.add([time, { nap: "a", called: "1", calling: "2" }, {}]);
    await writer.flush();
  }
  const calls = [...readRecentCalls(data)];
  expect([calls.length, calls[0][0], calls.at(-1)[0]]).toEqual([MOST_RECENT_CALLS, 119_999, 20_000]);
});

it("starts a new runtime after a first commit that failed, rather than commit again in the half-started one", async () => {
  const runtime = moduleOf(`import { existsSync, writeFileSync } from "node:fs";
    export default ({ data }) => {
      let commits = 0;
      const commit = () => {
        commits++;
        if (existsSync(data + "/tried")) return;
        writeFileSync(data + "/tried", "");
        throw new Error("the journal cannot be read");
      };
      return { prepare: () => ({ commit, discard() {} }), status: () => ({ activeCalls: commits, naps: new Map() }), setLock() {}, stop() {} };
    };`);
  const host = new RuntimeHost({ runtime, data: temporaryDirectory(), system: "s", extensions: [], log: silent });
  defer(() => host.stop(0));
  await host.resume(planOf([]));
  await eventually(async () => expect(await host.status()).toBeDefined());
  expect((await host.status()).activeCalls).toBe(1);
});
