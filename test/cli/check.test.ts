import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { directoryOf, fileOf } from "../documents/files.js";
import { run } from "../support/processes.js";
import { temporaryDirectory } from "../support/resources.js";
import { THREE_NAPS } from "../support/tree.js";
import { cli } from "./run.js";

const EXAMPLE = packageFile("examples/carrier");
const sourceOf = (body) => fileOf("a.json", JSON.stringify({ name: "a", ...THREE_NAPS, ...body }, undefined, 2));
const ROUTED = { routes: { out: { remapped_nap: "carrier" } } };
const testOf = (nap) => ({ call_params: { nap: "pbx", called: "1" }, expect: { nap } });

it("passes the example, with its secret or without", async () => {
  expect(await cli(["check", EXAMPLE], { env: { CARRIER_A_PASSWORD: "x" } })).toEqual({
    code: 0,
    stdout: `${EXAMPLE} is valid: 0 warnings, 10 route tests passed, 3 route rules passed.\n`,
    stderr: "",
  });
  expect(await cli(["check", EXAMPLE])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/yaml:\d+:9: warning: .*CARRIER_A_PASSWORD is not set/),
  });
});

it("names the file, line and attribute of every fault", async () => {
  const directory = directoryOf({
    "configuration.yaml": "name: a\nnaps:\n  pbx:\n    enbled: true",
    "routes.csv": "name,called\ngood,1\nbad,/(/",
  });
  const { code, stderr } = await cli(["check", directory]);
  expect(code).toBe(1);
  expect(stderr.replaceAll(`${directory}/`, "").split("\n")).toEqual([
    'configuration.yaml:4:5: error: naps/pbx: "enbled" is not an attribute (did you mean "enabled"?)',
    expect.stringMatching(/^routes\.csv:3: error: routes\/bad: called "\/\(\/" /),
    "",
  ]);
});

it("skips unknown attributes only when told to", async () => {
  expect(await cli(["check", sourceOf({ ...ROUTED, vendors: 1 }), "--no-strict"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("skipped"),
  });
});

it("reports route tests as JSON and as JUnit", async () => {
  const source = sourceOf({ ...ROUTED, route_tests: { "a<b": testOf("backup"), good: testOf("carrier") } });
  const report = join(temporaryDirectory(), "reports/junit.xml");
  const { code, stdout } = await cli(["check", source, "--json", "--junit", report]);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    errors: [{ file: source, line: expect.any(Number), path: "route_tests/a<b/expect" }],
    tests: [{ passed: false }, { passed: true }],
  });
  const xml = readFileSync(report, "utf8");
  expect(xml).toContain('tests="3" failures="1"');
  expect(xml).toMatch(/name="a&#60;b"><failure message="expected nap &#34;backup&#34;.*a\.json:\d+/);
});

it("writes a failing report for a source that cannot be read", async () => {
  const report = join(temporaryDirectory(), "junit.xml");
  expect((await cli(["check", fileOf("a.yaml", "name: [a"), "--junit", report])).code).toBe(1);
  expect(readFileSync(report, "utf8")).toContain('tests="1" failures="1"');
});

it("knows the filters of an extension", async () => {
  const extension = fileOf("mine.mjs", 'export default { filters: [{ name: "mine", before() {} }] };');
  const source = sourceOf({ ...ROUTED, gateways: { gateway: { filters: ["mine"] } } });
  expect((await cli(["check", source])).code).toBe(1);
  expect((await cli(["check", source, "--extension", extension])).code).toBe(0);
});

it("runs the route tests of an export whose TLS key only the server has", async () => {
  const cwd = temporaryDirectory();
  await run("openssl", "req -x509 -newkey ed25519 -nodes -keyout key -out crt -subj /CN=a".split(" "), { cwd });
  const withKey = (key, nap) =>
    sourceOf({
      ...ROUTED,
      route_tests: { t: testOf(nap) },
      certificates: { own: { certificate: readFileSync(join(cwd, "crt"), "utf8"), private_key: key } },
      tls_profiles: { tls: { certificate: "own" } },
      sip_stacks: {
        sip: { sip_transport_servers: { a: {}, b: { port: 5061, transport: "TLS", tls_profile: "tls" } } },
      },
    });
  expect((await cli(["check", withKey("Not Shown", "carrier")])).stdout).toMatch(/is valid.*1 route test passed/);
  expect((await cli(["check", withKey("Not Shown", "backup")])).stdout).toMatch(/not valid.*0 of 1 route test/);
  expect((await cli(["check", withKey("", "carrier")])).stderr).toContain("has a private key");
});

it("simulates by a source, with no server", async () => {
  const simulate = (...args) => cli(["simulate", "--source", EXAMPLE, ...args]);
  const call = fileOf("call.yaml", "call_params: {nap: pbx, called: 911}");
  expect((await simulate("-i", call, "--down", "carrier_a")).stdout).toMatch(/Routed:\n {2}1\. carrier_b: 911 .*\n$/);
  expect(await simulate("-i", call, "--called", "1")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Refused: no_route\n$/),
  });
  expect((await simulate("-i", call, "--down", "carrier_x")).stderr).toContain("did you mean");
});
