import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { CONFIG, startApi, startProvisioned } from "../support/api.js";
import { certificateFor } from "../support/certificates.js";
import { exampleOf } from "../support/manual.js";
import { startPostgres } from "../support/postgres.js";
import { launch } from "../support/processes.js";
import { eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { LIST, listOf, UPDATE, updateFrom, webServer, WITH_LIST } from "../support/updates.js";

/** Caddy's file server, over HTTPS and behind a password. /slow is passed on to a server that never finishes. */
async function startCaddy({ user, password }) {
  const home = temporaryDirectory();
  const port = await freePort();
  const { cert, certFile, keyFile } = certificateFor();
  const slow = await webServer((response) => response.write("called,action\n"));
  mkdirSync(join(home, "files"));
  writeFileSync(
    join(home, "Caddyfile"),
    `{
      admin off
      auto_https off
    }
    https://:${port} {
      bind 127.0.0.1
      tls ${certFile} ${keyFile}
      log
      encode gzip
      @stranger not header Authorization "Basic ${btoa(`${user}:${password}`)}"
      respond @stranger 401
      redir /latest /barred.csv
      reverse_proxy /slow ${new URL(slow.url).host}
      root * ${join(home, "files")}
      file_server
    }\n`,
  );
  const env = { HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  const caddy = launch("caddy", ["run", "--config", join(home, "Caddyfile"), "--adapter", "caddyfile"], { env });
  await caddy.waitFor(/serving initial configuration/);
  let version = 0;
  const publish = (content) => {
    const file = join(home, "files", "barred.csv");
    writeFileSync(file, content);
    // Caddy's ETag goes by the second.
    const time = 1_700_000_000 + ++version;
    utimesSync(file, time, time);
  };
  return { caddy, cert, publish, origin: `https://127.0.0.1:${port}` };
}

it("runs the manual's example against Caddy, and changes nothing while that is wrong, slow or down", async () => {
  const example = exampleOf("automatic-update.md", "A list of barred numbers");
  const [{ caddy, cert, publish, origin }, api] = await Promise.all([startCaddy(example), startProvisioned()]);
  await api.ok("put", CONFIG, WITH_LIST);
  await api.activate();
  await api.ok("post", "/user_groups", { name: "files", authorization_sections: { file_db: "Read/Write" } });
  publish(listOf(99));
  await api.ok("post", "/automatic_updates", { ...example, url: `${origin}/latest`, trusted_certificates: cert });
  await eventually(async () => expect((await api.read(`${UPDATE}/status`)).state).toBe("ok"));
  expect((await api.read(LIST)).content).toBe(listOf(99));

  const run = async (settings = {}) => {
    await api.ok("put", UPDATE, { interval: "", ...settings });
    return (await api.post(`${UPDATE}/run`)).body.message;
  };
  expect(await run()).toBe("The file has not changed");
  await caddy.waitFor(/"status":304/);
  publish("<html><form>Log in</form></html>");
  expect(await run()).toMatch(/a web page/);
  publish(listOf(50));
  expect(await run()).toMatch(/from 99 to 50/);
  expect(await run({ trusted_certificates: "" })).toMatch(/certificate is not trusted/);
  expect(await run({ trusted_certificates: cert, password: "wrong" })).toMatch(/answered 401/);
  expect(await run({ password: example.password, url: `${origin}/missing` })).toMatch(/answered 404/);
  expect(await run({ url: `${origin}/slow`, timeout: "1 second" })).toMatch(/did not come within timeout/);
  await caddy.stop("SIGKILL");
  expect(await run({ timeout: "1 minute" })).toMatch(/ECONNREFUSED/);

  const alarm = { type: "update_failing", message: expect.stringMatching(/ECONNREFUSED/) };
  await eventually(async () =>
    expect((await api.read("/alarms")).active).toContainEqual(expect.objectContaining(alarm)),
  );
  expect((await api.read("/systems/system_1/revisions")).revisions).toHaveLength(3);
  expect((await api.read(LIST)).content).toBe(listOf(99));
  expect(JSON.stringify([api.logged, await api.read("/audit_log"), await api.read(UPDATE)])).not.toContain(
    example.password,
  );
});

it("is fetched by one node of a cluster, and reaches the other only if its canary is promoted", async () => {
  const database = await startPostgres();
  const node = async (system) => ({ store: database.url, system, runtime: "sip", sipPort: await freePort() });
  const a = await startProvisioned(await node("a"));
  await a.ok("put", CONFIG, WITH_LIST);
  await a.activate("config_1", {}, "a");
  const b = await startApi(await node("b"));
  const web = await webServer(listOf(11));
  const canary = { percent: 10, duration: "1 hour" };
  await b.ok("post", "/automatic_updates", updateFrom(web.url, { interval: "1 hour", canary }));
  const activations = async () => (await a.read(`${UPDATE}/status`)).activations.map(({ system }) => system);
  await eventually(async () => expect(await activations()).toHaveLength(1));
  const [first] = await activations();
  expect(web.requests).toHaveLength(1);
  const second = first === "a" ? "b" : "a";
  const waiting = { state: "waiting", message: `A canary is running on ${first}` };
  await eventually(async () => expect(await a.read(`${UPDATE}/status?system=${second}`)).toMatchObject(waiting));

  await a.ok("post", `/systems/${first}/rollback`);
  const run = async (system) => (await a.ok("post", `${UPDATE}/run?system=${system}`)).message;
  expect(await run(second)).toMatch(/has not changed. It was rolled back/);
  expect(await activations()).toEqual([first]);

  web.answer = listOf(12);
  expect(await run(first)).toMatch(/has 10% of new calls/);
  await a.ok("post", `/systems/${first}/confirm`);
  await eventually(async () => expect(await activations()).toEqual([first, second]));
  for (const system of ["a", "b"]) expect(await a.read(`${CONFIG}/diff?system=${system}`)).toEqual({ changes: [] });
  expect((await a.read(LIST)).content).toBe(listOf(12));
  expect(web.requests).toHaveLength(3);
});
