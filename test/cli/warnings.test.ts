import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it } from "@jest/globals";
import { startApi } from "../support/api.js";
import { defer, temporaryDirectory } from "../support/resources.js";
import { cliFor } from "./run.js";

/** The command line of a server that gives these replies, by path. */
async function cliAnswered(replies) {
  const all = { "/session": { user: "root", system: "east", rights: {} }, ...replies };
  const server = createServer((request, response) => {
    response.writeHead(200, { "Content-Type": "application/json", Connection: "close" });
    response.end(JSON.stringify(all[request.url.split("?")[0]]));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  defer(() => server.close());
  return cliFor({ url: `http://127.0.0.1:${server.address().port}` });
}

it.each([
  ["critical", 1],
  ["major", 1],
  ["minor", 0],
])("status shows a %s alarm, for which --fail-on-alarm exits with %i", async (severity, code) => {
  const active = [{ severity, type: "nap_down", subject: "carrier", message: "Silent" }];
  const status = await (await startApi()).read("/status");
  const trunkline = await cliAnswered({ "/systems/east/status": status, "/alarms": { active } });
  const stdout = expect.stringContaining(`Alarm (${severity}): nap_down carrier: Silent\n`);
  expect(await trunkline("status")).toMatchObject({ code: 0, stdout });
  expect(await trunkline("status", "--fail-on-alarm")).toMatchObject({ code, stdout });
  expect(JSON.parse((await trunkline("status", "--json")).stdout).alarms).toEqual(active);
});

it.each([
  [1, /^$/],
  [97, /cannot be planned or applied: it has 130 MiB .* limit is 128 MiB/],
])("export of %i MiB of prompts says %s", async (mebibytes, warning) => {
  const audio_prompts = { "a.wav": { name: "a.wav", content: Buffer.alloc(mebibytes * 2 ** 20).toString("base64") } };
  const trunkline = await cliAnswered({
    "/configurations/big": { name: "big", file_dbs: { File_DB: { audio_prompts } } },
  });
  expect(await trunkline("export", "big", "-o", temporaryDirectory())).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(warning),
  });
});
