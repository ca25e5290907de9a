import { expect, it } from "@jest/globals";
import { sendFrom } from "../access/support.js";
import { basic, CONFIG, PASSWORD, startApi } from "../support/api.js";
import { startPostgres } from "../support/postgres.js";

it("holds a node's allowed_addresses for requests that come through another node", async () => {
  const { url: store } = await startPostgres();
  const a = await startApi({ store, system: "a" });
  const b = await startApi({ store, system: "b" });
  await b.ok("put", "/systems/b", { allowed_addresses: ["127.0.0.1"] });
  const from = (address, [method, path, body]) =>
    sendFrom(address, a.url + path, { method, body, headers: basic("root", PASSWORD) });
  const requests = [
    ["GET", "/systems/b/status"],
    ["GET", "/alarms?system=b"],
    ["POST", "/systems/b/lock"],
    ["POST", `${CONFIG}/rollout?systems=a,b`, {}],
    ["PUT", "/systems/b", { target_configuration: "config_1" }],
    ["PUT", "/systems/b", { allowed_addresses: [] }],
  ];
  for (const request of [...requests, ["DELETE", "/systems/b"]]) {
    const { status, body } = await from("127.0.0.2", request);
    expect([request, status, body.message]).toEqual([
      request,
      403,
      '127.0.0.2 is not among the allowed_addresses of "b"',
    ]);
  }
  expect((await from("127.0.0.2", ["GET", "/status"])).body.system.revision).toBe(1);
  for (const request of requests) expect([request, (await from("127.0.0.1", request)).status]).toEqual([request, 200]);
});
