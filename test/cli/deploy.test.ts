import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { describeReplay } from "../../src/cli/show/replay.js";
import { directoryOf, fileOf, filesIn } from "../documents/files.js";
import { CONFIG, PASSWORD, startProvisioned } from "../support/api.js";
import { temporaryDirectory } from "../support/resources.js";
import { THREE_NAPS } from "../support/tree.js";
import { cli, cliFor } from "./run.js";

async function running(options = {}) {
  const api = await startProvisioned(options);
  await api.activate();
  return { api, trunkline: cliFor(api) };
}

const routeTo = (nap) => ({ out: { nap: "pbx", remapped_nap: nap } });
const sourceOf = (body) =>
  fileOf("a.json", JSON.stringify({ name: "config_1", ...THREE_NAPS, routes: routeTo("carrier"), ...body }, null, 2));
const revisionOf = async (api) => (await api.read("/status")).system.revision;

describe("export", () => {
  it("gives the same bytes twice in each form, and applies as no change", async () => {
    const { api, trunkline } = await running({ meta: true });
    await api.ok("put", CONFIG, {
      naps: { carrier: { sip_cfg: { authentication_parameters: { user: "u", password: "hunter2" } } } },
      file_dbs: { File_DB: { custom_files: { "a.txt": { content: "text" } } } },
    });
    await api.activate();
    for (const name of ["a.yaml", "a.json", "a"]) {
      const [one, other] = [temporaryDirectory(), temporaryDirectory()];
      for (const directory of [one, other]) await trunkline("export", "config_1", "-o", join(directory, name));
      expect(filesIn(other)).toEqual(filesIn(one));
      expect(JSON.stringify(filesIn(one))).not.toMatch(/hunter2|\*meta\*/);
      expect(await trunkline("plan", join(one, name))).toMatchObject({ code: 0 });
      expect((await trunkline("apply", join(one, name))).stdout).toMatch(/^No changes/);
    }
    expect(await revisionOf(api)).toBe(3);
  });

  it("is refused to someone who would get only a part", async () => {
    const { api, trunkline } = await running();
    await api.userWith("partial", { configurations: "Read", routes: "Read" });
    expect(await trunkline("export", "config_1", "--user", "partial")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(/incomplete without the right to read .*naps/),
    });
  });
});

describe("plan", () => {
  it("shows additions, changes and deletions, exits with 2, and changes nothing", async () => {
    const { api, trunkline } = await running();
    const { pbx, carrier } = THREE_NAPS.naps;
    const source = sourceOf({
      naps: { pbx, carrier },
      routes: {
        out: { nap: "pbx", remapped_nap: "carrier", called: "1" },
        back: { nap: "carrier", remapped_nap: "pbx" },
      },
    });
    const { code, stdout } = await trunkline("plan", source);
    expect(code).toBe(2);
    expect(stdout.replace(/version \S+/, "version V.")).toBe(`The stored "config_1" is version V.

Changes to what system_1 runs:
  + routes/back
      nap: "carrier"
      remapped_nap: "pbx"
  ~ routes/out
      called: "" -> "1"
  - naps/backup  (DELETED)
      sip_cfg.proxy_address: "127.0.0.1"
      sip_cfg.proxy_port: 6003
      sip_cfg.poll_remote_proxy: false

Of all possible calls:
  lost      pbx: (empty), [02-9]…, 1x…, +…, *…, #… and text such as "1+" went to carrier, and now has no route
            such as 0
  gained    carrier: any number had no route, and now goes to pbx
            such as 0
  source    backup: it is no longer in use, with 127.0.0.1:6003
  refused   backup: any number had no route, and now is refused with 403_forbidden
            such as 0
4 changes to calls. Proved: no other call is routed differently.

There are no recent calls to replay.

Plan: 1 to add, 1 to change, 1 to DELETE.
`);
    expect(await api.read(`${CONFIG}/routes`)).toEqual({ out: {} });
    const env = { TRUNKLINE_URL: api.url, TRUNKLINE_PASSWORD: PASSWORD };
    const onTerminal = await cli(["plan", source], { env, isTTY: true });
    expect(onTerminal.stdout).toContain("\x1b[31m  - naps/backup");
    expect(onTerminal.stderr).toContain("Planning on system_1…");
    expect((await cli(["plan", source], { env: { ...env, NO_COLOR: "1" }, isTTY: true })).stdout).toBe(stdout);
  });

  it("summarises a large change, unless asked for all", async () => {
    const { trunkline } = await running();
    const rows = Array.from({ length: 1500 }, (_, at) => `r${at},${at},carrier`);
    const source = directoryOf({
      "configuration.json": JSON.stringify({ name: "config_1", ...THREE_NAPS }),
      "routes.csv": ["name,called,remapped_nap", ...rows].join("\n"),
    });
    const { stdout } = await trunkline("plan", source);
    expect(stdout.split("\n").length).toBeLessThan(50);
    expect(stdout).toMatch(/and 1,490 more to add in routes[^]*routes\/out {2}\(DELETED\)[^]*1,500 to add/);
    expect((await trunkline("plan", source, "--all")).stdout.match(/\+ routes/g)).toHaveLength(1500);
  });

  it("shows edits on the server that applying would overwrite", async () => {
    const { api, trunkline } = await running();
    await api.ok("post", `${CONFIG}/routes`, { name: "by hand" });
    const { code, stdout } = await trunkline("plan", sourceOf({}));
    expect(code).toBe(2);
    expect(stdout).toMatch(
      /overwrite it:\n {2}- routes\/by hand {2}\(DELETED\)\n\nWhat system_1 runs would not change/,
    );
  });

  it("says that a secret changes, and never what to", async () => {
    const { api } = await running();
    const naps = {
      ...THREE_NAPS.naps,
      x: { enabled: false, sip_cfg: { sip_use_proxy: false, authentication_parameters: { password: "${env:P}" } } },
    };
    const source = sourceOf({ naps });
    const first = await cliFor(api, { P: "hunter2" })("apply", source, "--json");
    const second = await cliFor(api, { P: "hunter3" })("plan", source);
    expect(JSON.parse(first.stdout)).toMatchObject({ applied: true, revision: 3 });
    expect(second.stdout).toContain("password: (a secret changes)");
    const { token } = await api.ok("post", "/tokens", { name: "reader", user_group: "Monitor" });
    expect((await cliFor(api, { P: "Not Shown" })("plan", source, "--token", token)).code).toBe(0);
    expect((await cliFor(api, { P: "hunter2" })("plan", source, "--token", token)).stderr).toContain("Read/Write");
    expect(JSON.stringify([first, second])).not.toContain("hunter");
    expect(await cliFor(api)("apply", source)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("P is not set"),
    });
  });

  it("lists lost calls first, and how numbers would change", () => {
    const [old, refused] = [
      { reason: "ok", naps: ["a"], routes: ["r"] },
      { reason: "no_route", naps: [], routes: [] },
    ];
    const call = { nap: "pbx", called: "1", calling: "2", before: [{ called: "1", calling: "2" }] };
    const changes = [
      {
        kind: "redialled",
        count: 9,
        before: old,
        after: old,
        examples: [{ ...call, after: [{ called: "+1", calling: "2" }] }],
      },
      { kind: "lost", count: 1, before: old, after: refused, examples: [{ ...call, after: [] }] },
    ];
    expect(describeReplay({ replayed: 20, changed: 10, changes }, false)).toEqual([
      ["bold", "Of 20 recent calls, 10 would be routed differently:"],
      ["red", "  1 call would be LOST: a (r) -> no_route"],
      "      1 from 2 on pbx",
      ["yellow", "  9 calls would be dialled differently: a (r) -> a (r)"],
      "      1 from 2 on pbx: 1 from 2 -> +1 from 2",
    ]);
  });
});

describe("apply", () => {
  it.each([
    ["a shape", { routes: { out: { called: "/(/" } } }, /a\.json:\d+:7: error: routes\/out: called/],
    ["a reference", { routes: routeTo("gone") }, /a\.json:\d+:7: error: routes\/out: remapped_nap "gone"/],
  ])("changes nothing for a fault in %s, and names its line", async (_kind, body, fault) => {
    const { api, trunkline } = await running();
    const before = await api.read(`${CONFIG}?recursive=yes`);
    for (const command of ["plan", "apply"]) {
      expect(await trunkline(command, sourceOf(body))).toEqual({
        code: 1,
        stdout: "",
        stderr: expect.stringMatching(fault),
      });
      expect(JSON.parse((await trunkline(command, sourceOf(body), "--json")).stdout).errors[0].line).toBeGreaterThan(1);
    }
    expect(await api.read(`${CONFIG}?recursive=yes`)).toEqual(before);
  });

  it("is refused if the configuration has changed since a plan", async () => {
    const { api, trunkline } = await running();
    const source = sourceOf({ routes: routeTo("backup") });
    const version = async () => /version (\S+)\./.exec((await trunkline("plan", source)).stdout)[1];
    const stale = await version();
    await api.ok("put", CONFIG, { notes: "someone else" });
    expect((await trunkline("apply", source, "--if-match", stale)).stderr).toContain("Someone else has changed");
    expect((await trunkline("apply", source, "--if-match", await version())).stdout).toContain("as revision 3");
  });

  it("only stores with --no-activate, and later activates the same content", async () => {
    const { api, trunkline } = await running();
    const source = sourceOf({ name: "next" });
    expect((await trunkline("apply", source, "--no-activate")).stdout).toContain("stored, and not activated");
    expect((await trunkline("plan", source, "--no-activate")).code).toBe(0);
    expect(await revisionOf(api)).toBe(2);
    expect((await trunkline("apply", source)).stdout).toMatch(/take the place of "config_1"[^]*"next" is active/);
    expect((await trunkline("apply", source, "--no-activate", "--confirm-within", "1m")).code).toBe(1);
  });

  it("is for the system that answers, and no other", async () => {
    const { trunkline } = await running();
    expect((await trunkline("apply", sourceOf({}), "--system", "b")).stderr).toContain('System "b" does not exist');
  });
});

it("confirms, lists, rolls back, locks and simulates on the system that answers", async () => {
  const api = await startProvisioned({ system: "east" });
  const trunkline = cliFor(api);
  const said = async (...args) => (await trunkline(...args)).stdout;
  await trunkline("apply", sourceOf({}));
  expect(await said("apply", sourceOf({}), "--confirm-within", "1 hour")).toContain("It reverts in 1 hour");
  expect(await said("status")).toMatch(/revision 3[^]*It reverts at/);
  expect(await said("confirm")).toBe("Revision 3 is confirmed.\n");
  expect(await trunkline("confirm")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("No activation is waiting"),
  });
  expect(await said("simulate", "--nap", "pbx", "--called", "011", "--calling", "+1")).toContain(
    "1. carrier: 011 from +1",
  );
  expect(await said("simulate", "--nap", "pbx", "--called", "1", "--down", "carrier")).toContain(
    "no_circuit_available",
  );
  expect(await said("rollback", "1")).toContain("Revision 1 is active again");
  expect(await said("rollback")).toContain("Revision 3 is active again");
  expect(await said("revisions")).toMatch(/^REVISION.*\n5 \(active\) .* config_1 +root +rollback\n/);
  expect(await said("lock", "--grace", "1 minute")).toBe("east is locked.\n");
  expect(await said("status")).toContain("It is locked");
  await trunkline("unlock");
  expect(JSON.parse(await said("status", "--json")).system.locked).toBe(false);
});

it("applies a system's changed listeners, though the source is the same", async () => {
  const { api, trunkline } = await running();
  const source = sourceOf({});
  await api.ok("put", "/systems/system_1", { listeners: [{ transport_server: "voip0_ts_5060", port: 5070 }] });
  expect(await trunkline("plan", source)).toMatchObject({ code: 2, stdout: expect.stringContaining("listeners") });
  await trunkline("apply", source);
  expect([await revisionOf(api), (await trunkline("plan", source)).code]).toEqual([3, 0]);
});
