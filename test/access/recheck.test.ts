import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { cli } from "../cli/run.js";
import { basic, CONFIG, PASSWORD, startApi, startProvisioned } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { eventually, temporaryDirectory } from "../support/resources.js";
import { begin, everyRight, holderOf } from "./support.js";

const REQUESTS = [
  ["PUT", CONFIG, { notes: "late" }],
  ["POST", "/users", { name: "late", user_group: "Admin" }],
  ["POST", "/tokens", { name: "late", user_group: "Admin" }],
  ["POST", `${CONFIG}/apply`, {}],
  ["POST", `${CONFIG}/apply?activate=no`, {}],
  ["POST", `${CONFIG}/plan`, {}],
  ["PUT", `${CONFIG}/naps/pbx/status`, { reset_stats: "Yes" }],
  ["PUT", "/systems/system_1", { target_configuration: "config_1" }],
  ["POST", "/systems/system_1/rollback", {}],
  ["POST", "/systems/system_1/lock", {}],
  ["POST", "/systems/system_1/test_call", { called: "1", nap: "pbx" }],
  ["POST", "/restore", {}],
];

it("runs no kind of request whose body arrives after its token was deleted, or its group lost a right", async () => {
  const api = await startProvisioned();
  await api.activate();
  const changes = [
    ["gone", 401, () => api.ok("delete", "/tokens/gone")],
    ["less", 403, () => api.ok("put", "/user_groups/less", { authorization_sections: everyRight("Read") })],
  ];
  for (const [name, status, change] of changes) {
    const { headers } = await holderOf(api, name, everyRight());
    const begun = await Promise.all(REQUESTS.map(([method, path]) => begin(api.url + path, method, headers)));
    await change();
    const replies = await Promise.all(begun.map((finish, at) => finish(REQUESTS[at][2])));
    expect(replies.map((reply) => reply.status)).toEqual(REQUESTS.map(() => status));
    const { entries } = await api.read(`/audit_log?user=token:${name}`);
    expect(entries.filter(({ action }) => action !== "refused")).toEqual([]);
  }
});

it("refuses it once its user is demoted, disabled, deleted or given another password, but not for a promotion", async () => {
  const api = await startApi();
  await api.ok("post", "/user_groups", { name: "editors", authorization_sections: { configurations: "Read/Write" } });
  await api.ok("post", "/users", { name: "ann", user_group: "editors", pass: PASSWORD });
  const statusAfter = async (method, change, password = PASSWORD) => {
    const finish = await begin(api.url + CONFIG, "PUT", basic("ann", password));
    await api.ok(method, "/users/ann", change);
    return (await finish({ notes: JSON.stringify(change ?? method) })).status;
  };
  expect(await statusAfter("put", { user_group: "Admin" })).toBe(200);
  expect(await statusAfter("put", { user_group: "Monitor" })).toBe(403);
  expect(await statusAfter("put", { user_group: "Admin", account_enabled: false })).toBe(401);
  await api.ok("put", "/users/ann", { account_enabled: true });
  expect(await statusAfter("put", { pass: "another" })).toBe(401);
  expect(await statusAfter("delete", undefined, "another")).toBe(401);
  expect((await api.read(CONFIG)).notes).toBe('{"user_group":"Admin"}');
});

it("refuses it once its token has expired, or its cookie has logged out", async () => {
  const clock = new FakeClock();
  const api = await startApi({ clock });
  const { token } = await api.ok("post", "/tokens", { name: "t", user_group: "Admin", expires: "1 second" });
  const Cookie = (await api.get("/session")).headers["set-cookie"][0].split(";")[0];
  const byToken = await begin(api.url + CONFIG, "PUT", { Authorization: `Bearer ${token}` });
  const byCookie = await begin(api.url + CONFIG, "PUT", { Cookie });
  await clock.advance(2000);
  await api.ok("delete", "/session");
  expect([(await byToken({ notes: "x" })).status, (await byCookie({ notes: "x" })).status]).toEqual([401, 401]);
});

/** A runtime that, while the file `hold` exists, makes the file `held` and waits before it takes a plan. */
function slowRuntime() {
  const directory = temporaryDirectory();
  const [runtime, hold, held] = ["runtime.mjs", "hold", "held"].map((name) => join(directory, name));
  writeFileSync(
    runtime,
    `import { existsSync, writeFileSync } from "node:fs";
    export default () => ({
      async prepare() {
        while (existsSync(${JSON.stringify(hold)})) {
          writeFileSync(${JSON.stringify(held)}, "");
          await new Promise((resolve) => setTimeout(resolve, 5));
        }
        return { commit() {}, discard() {} };
      },
      status: () => ({ activeCalls: 0, naps: new Map() }),
      setLock() {},
      stop() {},
    });`,
  );
  return { runtime, hold, held };
}

it.each([`${CONFIG}/apply`, "/restore"])(
  "refuses %s if its token is deleted while the runtime prepares",
  async (path) => {
    const { runtime, hold, held } = slowRuntime();
    const api = await startApi({ runtime });
    const sender = await holderOf(api, "gone", everyRight());
    const backup = join(temporaryDirectory(), "backup");
    await cli(["backup", backup, "--data", api.data]);
    writeFileSync(hold, "");
    const reply = sender.post(path, path === "/restore" ? readFileSync(backup) : {});
    await eventually(() => expect(existsSync(held)).toBe(true));
    await api.ok("delete", "/tokens/gone");
    rmSync(hold);
    expect((await reply).status).toBe(401);
    expect([(await api.read("/status")).system.revision, await api.read("/tokens")]).toEqual([1, {}]);
  },
);
