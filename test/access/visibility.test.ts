import { expect, it } from "@jest/globals";
import { CONFIG, startApi } from "../support/api.js";
import { napAt } from "../support/tree.js";
import { holderOf } from "./support.js";

it("names nothing from a section that the reader may not read, in an error, a hint, a warning or the audit log", async () => {
  const api = await startApi();
  await api.ok("put", CONFIG, {
    profiles: { gold: {} },
    naps: { hush1: napAt(6001, {}, { default_profile: "gold" }) },
    routes: { r: { routeset_name: "hush_label" } },
  });
  await api.ok("post", "/configurations/broken?copy_from=config_1", {
    gateways: { gateway: { filters: ["hush_filter"] } },
  });
  await api.ok("post", "/users", { name: "hush_user", user_group: "nobody" });
  await api.ok("post", "/configurations/hush2");
  await api.ok("post", "/configurations/typo?copy_from=config_1", { routes: { r: { remapped_nap: "hus" } } });
  // The rights, and a request whose reply says "hush" to an administrator.
  const cases = [
    [{ profiles: "Read/Write" }, "delete", `${CONFIG}/profiles/gold`],
    [{ routes: "Read" }, "post", "/configurations/broken/simulate", {}],
    [{ routes: "Read" }, "post", "/configurations/broken/replay", { calls: [{ called: "1" }] }],
    [{ routes: "Read" }, "post", "/configurations/hus/simulate", {}],
    [{ routes: "Read" }, "post", `${CONFIG}/simulate`, { call_params: { nap: "hus" } }],
    [{ routes: "Read", configurations: "Read" }, "post", "/configurations/typo/validate"],
    [{ gateway: "Read", configurations: "Read" }, "post", `${CONFIG}/validate`],
    [{ routes: "Read/Write" }, "post", `${CONFIG}/routes/{who}`, { nap: "hus" }],
    [{ system: "Read/Write" }, "put", "/systems/system_1", { target_configuration: "hus" }],
    [{ logs: "Read" }, "get", "/audit_log?action=create&user=root"],
  ];
  for (const [at, [rights, method, path, body]] of cases.entries()) {
    const full = await api[method](path.replace("{who}", "a"), body);
    const limited = await (await holderOf(api, `g${at}`, rights))[method](path.replace("{who}", "b"), body);
    expect(`${path} ${full.text}`).toContain("hush");
    expect(`${path} ${limited.text}`).not.toContain("hush");
    expect(limited.status).toBe(full.status);
  }

  const manager = await holderOf(api, "manager", {
    ...Object.fromEntries(["gateway", "profiles", "sip", "ip_interfaces"].map((section) => [section, "Read/Write"])),
    configurations: "Read/Write",
  });
  expect((await manager.delete("/configurations/typo")).body.message).toBe(
    "Changing /configurations/typo/naps needs Read/Write in the section naps",
  );
});
