import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { createProgram } from "../../src/cli/program.js";
import { Terminal } from "../../src/cli/terminal.js";
import { fileOf } from "../documents/files.js";
import { CONFIG, PASSWORD, startApi } from "../support/api.js";
import { run, trunkline as spawned } from "../support/processes.js";
import { freePort, temporaryDirectory } from "../support/resources.js";
import { cli, cliFor } from "./run.js";

const ROUTES = `${CONFIG}/routes`;

it("sends JSON, YAML and CSV, and prints replies", async () => {
  const trunkline = cliFor(await startApi());
  await trunkline("post", ROUTES, '{"name":"a #1"}');
  await trunkline("put", `${ROUTES}/a #1`, "-i", fileOf("a.yml", "called: 0114455"));
  await trunkline("put", ROUTES, "-i", fileOf("a.csv", "name,called\nb,911"));
  expect((await trunkline("get", `${ROUTES}?format=csv`)).stdout).toMatch(/\na #1,,'0114455,.*\r\nb,,911,/);
  await trunkline("delete", `${ROUTES}/b`);
  expect(await trunkline("get", ROUTES)).toEqual({ code: 0, stdout: '{\n  "a #1": {}\n}\n', stderr: "" });
  expect((await trunkline("delete", `${ROUTES}/a #1`, "--if-match", "stale")).stderr).toContain("Someone else");
});

it("takes the vendor's argument order, with '-o file' as one argument", async () => {
  const api = await startApi();
  await api.ok("post", "/users", { name: "dash", user_group: "Admin", pass: "-secret" });
  const vendor = (...args) => cli(["request", api.url, "dash", "-secret", ...args], { env: { TRUNKLINE_TOKEN: "x" } });
  const file = join(temporaryDirectory(), "new route.json");
  expect(await vendor("GET", `${ROUTES}/new`, `-o ${file}`)).toEqual({ code: 0, stdout: "", stderr: "" });
  await vendor("POST", `${ROUTES}/a`, `-i ${file}`);
  await vendor("PUT", `${ROUTES}/a`, '{"name":"b"}');
  await vendor("get", ROUTES, "-o", file);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({ b: {} });
});

it("lists every fault of a refusal, or gives it as JSON", async () => {
  const trunkline = cliFor(await startApi());
  const args = ["post", ROUTES, '{"name":"r","a":1,"b":1,"c":1,"d":1}'];
  expect((await trunkline(...args)).stderr).toMatch(/^trunkline: Route creation failed: "a".*\n {2}"d" is not.*\n$/);
  const { code, stdout } = await trunkline(...args, "--json");
  expect([code, JSON.parse(stdout).errors.length]).toEqual([1, 4]);
});

it("logs in with a token, and lets a typed credential win", async () => {
  const api = await startApi();
  const { token } = await api.ok("post", "/tokens", { name: "ci", user_group: "Monitor" });
  expect((await cliFor(api)("get", "/session", "--token", token)).stdout).toContain('"token:ci"');
  const both = cliFor(api, { TRUNKLINE_TOKEN: token });
  expect((await both("get", "/session", "--password", PASSWORD)).stdout).toContain('"root"');
  expect((await both("get", "/session")).stderr).toContain("Give only one");
});

it("trusts the certificate that --ca names, and no other", async () => {
  const cwd = temporaryDirectory();
  const request =
    "req -x509 -newkey ed25519 -nodes -keyout key -out crt -subj /CN=a -addext subjectAltName=IP:127.0.0.1";
  await run("openssl", request.split(" "), { cwd });
  const trunkline = cliFor(await startApi({ tlsCert: join(cwd, "crt"), tlsKey: join(cwd, "key") }));
  expect((await trunkline("status")).stderr).toMatch(/^trunkline: .* certificate is not trusted .*\n$/);
  expect((await trunkline("status", "--ca", join(cwd, "crt"))).code).toBe(0);
});

it.each([
  [["status"], /^trunkline: Log in with TRUNKLINE_PASSWORD/],
  [["get", "/users", "{}", "--token", "t"], /GET takes no body/],
  [["put", "/users", "--token", "t"], /PUT needs a body/],
  [["put", "/users", "-i", "/no/such.json", "--token", "t"], /Cannot read \/no\/such.json: there is no such file/],
  [["simulate", "--called", "1", "--extension", "x.js"], /--extension needs --source/],
  [["rollback", "0"], /whole number above 0/],
  [["status", "--pasword=hunter2"], /unknown option '--pasword'/],
])("refuses %j before it connects", async (args, complaint) => {
  const env = { TRUNKLINE_URL: `http://127.0.0.1:${await freePort()}` };
  expect(await cli(args, { env })).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(complaint) });
});

it("says that TRUNKLINE_ROOT_PASSWORD is no login, to someone who has set it", async () => {
  const env = { TRUNKLINE_URL: `http://127.0.0.1:${await freePort()}` };
  expect((await cli(["status"], { env })).stderr).not.toContain("ROOT");
  const { stderr } = await cli(["status"], { env: { ...env, TRUNKLINE_ROOT_PASSWORD: "secret" } });
  expect(stderr).toMatch(/Log in with TRUNKLINE_PASSWORD .* TRUNKLINE_ROOT_PASSWORD only sets/);
});

it("as a process, reads standard input, and fails in one line", async () => {
  const api = await startApi();
  const env = { TRUNKLINE_URL: api.url, TRUNKLINE_PASSWORD: PASSWORD };
  const results = await Promise.all([
    spawned(["post", ROUTES, "-i", "-"], { env, input: '{"name":"piped"}' }),
    spawned(["status", "--password", "wrong"], { env }),
    spawned(["status", "--url", `http://127.0.0.1:${await freePort()}`], { env }),
  ]);
  expect(results).toEqual([
    { code: 0, stdout: expect.stringContaining("piped"), stderr: "" },
    { code: 1, stdout: "", stderr: "trunkline: Wrong user name or password\n" },
    { code: 1, stdout: "", stderr: expect.stringMatching(/^trunkline: Cannot connect .* refused.*\n$/) },
  ]);
});

it("has examples in the help of every command", async () => {
  for (const command of createProgram(undefined).commands) {
    const { code, stdout } = await cli([command.name(), "--help"]);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  trunkline ${command.name()}`)]);
  }
});

it("does not let what it shows drive the terminal", () => {
  let shown = "";
  new Terminal({ write: (text) => (shown += text) }, undefined).say(["555\x1b[2J\r"]);
  expect(shown).toBe("555\uFFFD[2J\uFFFD\n");
});
