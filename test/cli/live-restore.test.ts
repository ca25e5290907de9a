import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { expect, it } from "@jest/globals";
import { basic, clientOf, CONFIG, PASSWORD, startApi, startProvisioned } from "../support/api.js";
import { defer, freePort, temporaryDirectory } from "../support/resources.js";
import { cli, cliFor } from "./run.js";

async function backupOf({ data }) {
  const file = join(temporaryDirectory(), "backup");
  expect((await cli(["backup", file, "--data", data])).code).toBe(0);
  return file;
}

async function fromAddress(localAddress, { url }, body) {
  const sent = request(`${url}/restore`, { method: "POST", localAddress, headers: basic("root", PASSWORD) }).end(body);
  return text((await once(sent, "response"))[0]);
}

const restore = (api, file) => cliFor(api)("restore", file, "--live", "--force");

it("brings back the tree, its files, what runs and its lock, and they last across a restart", async () => {
  const api = await startProvisioned();
  await api.ok("post", `${CONFIG}/file_dbs/File_DB/custom_files`, { name: "f", content: "kept" });
  await api.activate();
  const [before, file] = [await api.get(`${CONFIG}?recursive=yes`), await backupOf(api)];
  await api.ok("post", `${CONFIG}/apply`, {});
  await api.ok("post", "/systems/system_1/lock");

  expect(await restore(api, file)).toMatchObject({ code: 0, stderr: "" });
  expect((await api.put(CONFIG, { notes: "x" }, { "If-Match": before.headers.etag })).status).toBe(412);
  const check = async (server) => {
    expect(await server.read(`${CONFIG}?recursive=yes`)).toEqual(before.body);
    expect(await server.read("/status")).toMatchObject({
      system: { revision: 2, locked: false },
      naps: { available_nap_cnt: 3 },
    });
    expect((await server.read("/audit_log?action=restore")).entries).toMatchObject([{ user: "root" }]);
  };
  await check(api);
  await api.close();
  await check(await startApi({ data: api.data }));
});

it("ends a password that the backup does not have, though it was verified a moment before", async () => {
  const [api, other] = [await startApi(), await startApi({ rootPassword: "another" })];
  expect((await restore(api, await backupOf(other))).code).toBe(0);
  const statusFor = async (password) => (await clientOf(api.url, basic("root", password)).get("/users")).status;
  expect([await statusFor(PASSWORD), await statusFor("another")]).toEqual([401, 200]);
});

it("changes nothing for a backup that is not whole, cannot run here, or is not the sender's to restore", async () => {
  const sipPort = await freePort();
  const api = await startApi({ runtime: "sip", sipPort: await freePort() });
  const file = await backupOf(api);
  await api.ok("put", CONFIG, { notes: "later" });
  const squatter = createSocket("udp4").bind(sipPort, "127.0.0.1");
  defer(() => once(squatter.close(), "close"));
  const guarded = await startApi();
  await guarded.ok("put", "/systems/system_1", { allowed_addresses: ["127.0.0.1"] });
  const refusal = async (path) => {
    const { code, stderr } = await restore(api, path);
    return `${code} ${stderr}`;
  };

  const cut = join(temporaryDirectory(), "cut");
  writeFileSync(cut, gunzipSync(readFileSync(file)).subarray(0, -20));
  expect(await refusal(cut)).toMatch(/^1 .*cut short/);
  expect(await refusal(await backupOf(await startApi({ system: "other" })))).toMatch(/^1 .*"system_1" is running/);
  expect(await refusal(await backupOf(await startApi({ sipPort })))).toMatch(/^1 .*the port is in use/);
  const elsewhere = await fromAddress("127.0.0.2", api, readFileSync(await backupOf(guarded)));
  expect(elsewhere).toContain("would lock out your own address, 127.0.0.2");
  const partial = await api.userWith("partial", { system: "Read/Write", users: "Read/Write" });
  expect((await partial.post("/restore", readFileSync(file))).status).toBe(403);
  expect((await api.read(CONFIG)).notes).toBe("later");
});

it.each([
  [["--live"], "--force replaces it"],
  [["--live", "--force", "--data", "data"], "--data does not go with --live"],
  [["--force", "--url", "http://127.0.0.1:1"], "--url needs --live"],
])("refuses %j before it restores anything", async (args, complaint) => {
  const result = await cliFor({ url: "http://127.0.0.1:1" })("restore", "unread", ...args);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(complaint) });
});
