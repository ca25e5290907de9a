import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { IMPACT_SECTIONS } from "../../schemas/impact.js";
import { impactOnActive } from "../../src/api/actions/impact.js";
import { Client } from "../../src/client/index.js";
import { RecentCallWriter } from "../../src/runtime/recent-calls.js";
import { Failure } from "../../src/util/failure.js";
import { impactVerdict } from "../../src/util/impact-lines.js";
import { silent } from "../../src/util/log.js";
import { cli, cliFor } from "../cli/run.js";
import { CONFIG, PASSWORD, startApi } from "../support/api.js";
import { temporaryDirectory } from "../support/resources.js";
import { THREE_NAPS } from "../support/tree.js";

const route = (called, remapped_nap, priority = "") => ({
  nap: "pbx",
  called,
  remapped_nap,
  custom_attributes: { priority },
});
const ROUTES = {
  sos: route("911", "carrier"),
  out: route("/^1/", "carrier", "1"),
  spare: route("/^1/", "backup", "2"),
};
const EDITED = { out: ROUTES.out };

function sourceOf(body) {
  const file = join(temporaryDirectory(), "gateway.json");
  writeFileSync(file, JSON.stringify({ name: "config_1", ...THREE_NAPS, ...body }));
  return file;
}

async function running() {
  const api = await startApi();
  await api.ok("post", `${CONFIG}/apply`, { ...THREE_NAPS, routes: ROUTES });
  const writer = new RecentCallWriter(api.data, silent);
  for (const called of ["15550100", "15550101", "4420"]) writer.add([0, { nap: "pbx", called, calling: "" }, {}]);
  await writer.flush();
  return api;
}

test("the API compares with what runs, a name or a revision, and counts recent calls for those who may know", async () => {
  const api = await running();
  await api.ok("delete", `${CONFIG}/routes/spare`);
  const impact = await new Client({ url: api.url, user: "root", password: PASSWORD }).impact("config_1");
  expect(impact).toMatchObject({
    complete: true,
    changes: [{ kind: "fallback", nap: "pbx", called: "1…", recent_calls: 2 }],
  });
  expect((await api.ok("post", `${CONFIG}/simulate`, impact.changes[0].example)).attempts).toHaveLength(1);
  expect(await api.ok("post", `${CONFIG}/impact?against=config_1`)).toEqual({
    complete: true,
    unproven: [],
    changes: [],
  });
  expect((await api.ok("post", `${CONFIG}/impact?against=revision:1`)).changes[0].kind).toBe("gained");
  expect((await api.post(`${CONFIG}/impact?against=nowhere`)).status).toBe(404);
  expect(await api.ok("post", `${CONFIG}/replay`)).toMatchObject({
    changed: 0,
    fallbacks: { changed: 2, changes: [{ before: ["carrier", "backup"], after: ["carrier"], count: 2 }] },
  });

  const rights = Object.fromEntries(
    ["routes", "naps", "nap_columns", "file_db", "gateway", "sip"].map((each) => [each, "Read"]),
  );
  expect((await (await api.userWith("planner", rights)).ok("post", `${CONFIG}/impact`)).changes[0]).not.toHaveProperty(
    "recent_calls",
  );
  expect((await (await api.userWith("router", { routes: "Read" })).post(`${CONFIG}/impact`)).status).toBe(403);
});

describe("the impact in a plan", () => {
  const busy = { deployer: {}, validator: { requireRoutable: () => Promise.reject(new Failure(503, "Too busy")) } };
  const readerOf = (sections) => ({ levelOf: (section) => (sections.includes(section) ? "Read" : "None") });

  test("is no proof if the analysis fails", async () => {
    expect(await impactOnActive(busy, readerOf(IMPACT_SECTIONS), {})).toEqual({
      complete: false,
      unproven: [{ path: "", message: "Too busy" }],
      changes: [],
    });
  });

  test("is kept from one who may not read all that it tells of", async () => {
    for (const lacking of IMPACT_SECTIONS) {
      const reader = readerOf(IMPACT_SECTIONS.filter((section) => section !== lacking));
      expect(await impactOnActive(busy, reader, {})).toBeUndefined();
    }
  });
});

test("a broken rule stops an activation, with its example", async () => {
  const api = await running();
  await api.ok("post", `${CONFIG}/route_rules`, { name: "no premium", never: { called: "/^1900/" } });
  const { status, body } = await api.put("/systems/system_1", { target_configuration: "config_1" });
  expect([status, body.errors]).toMatchObject([422, [{ example: { call_params: { nap: "pbx", called: "1900" } } }]]);
  await api.ok("put", `${CONFIG}/route_rules/no%20premium`, { never: { naps: ["carier"] } });
  expect((await api.post(`${CONFIG}/validate`)).body.message).toMatch(/did you mean "carrier"/);
});

test("the verdict counts a change that several NAPs share once, as its line does", () => {
  const changes = ["pbx", "shop"].map((nap) => ({ kind: "source", nap, message: "it is no longer in use" }));
  expect(impactVerdict(Object({ complete: true, changes }))).toMatch(/^1 change to calls/);
});

test("plan prints it worst first, and as Markdown", async () => {
  const run = cliFor(await running());
  const source = sourceOf({ routes: { ...EDITED, "x|`y": route("a|`b", "backup") } });
  const { code, stdout } = await run("plan", source);
  expect(code).toBe(2);
  expect(stdout).toMatch(
    /lost +pbx: 911 went to carrier, and now has no route\n.*\n +gained[^]*now to nothing \(2 recent calls\)/,
  );
  expect(stdout).toMatch(/3 changes to calls\. Proved: no other call is routed differently\./);
  expect(stdout).toMatch(
    /2 calls would start as before, and fall back differently:\n {2}2 calls: carrier, then backup -> carrier/,
  );

  const markdown = (await run("plan", source, "--markdown")).stdout;
  expect(markdown).toContain("| **lost** | `pbx` | `911 went to carrier, and now has no route` | `911` | 0 |");
  expect(markdown).toContain("| `a\\|'b` |");
  expect(markdown).toMatch(/<details>[^]*- routes\/sos[^]*<\/details>/);
  expect((await run("plan", source, "--markdown", "--json")).code).toBe(1);
});

test("check compares two sources with no server, even when a rule is broken", async () => {
  const before = sourceOf({ routes: ROUTES });
  expect((await cli(["check", before, "--against", before])).stdout).toMatch(
    /^Proved: no call is routed differently\./,
  );
  const after = sourceOf({
    routes: EDITED,
    route_rules: { sos: { when: { naps: ["pbx"], called: "911" }, minimum_naps: 1 } },
  });
  const { code, stdout } = await cli(["check", after, "--against", before, "--json"]);
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    {
      message: expect.stringMatching(/0 of 1 route rule passed/),
      errors: [{ path: "route_rules/sos/minimum_naps", example: { call_params: { called: "911" } } }],
      impact: { complete: true, changes: [{ kind: "lost" }, { kind: "fallback" }] },
    },
  ]);
  const missing = await cli(["check", before, "--against", "nowhere.yaml"]);
  expect([missing.code, missing.stderr]).toEqual([
    1,
    expect.stringMatching(/nowhere\.yaml: error: there is no such file/),
  ]);
});
