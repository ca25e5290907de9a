import { gzipSync } from "node:zlib";
import { expect, it } from "@jest/globals";
import { toLine } from "../../src/store/lines.js";
import { CONFIG } from "../support/api.js";
import { serve } from "../support/serve.js";

const joined = (count, make, between = ",") => Array.from({ length: count }, (_, at) => make(at)).join(between);
const members = (count) => `{${joined(count, (at) => `"m${at}":{}`)}}`;
const YAML = { "Content-Type": "application/yaml" };
const CSV = { "Content-Type": "text/csv" };

it("refuses whatever a small heap cannot hold, and goes on serving", async () => {
  const api = await serve({ args: ["--runtime", "dry-run"], env: { NODE_OPTIONS: "--max-old-space-size=96" } });
  const refused = async (what, pending, expected = 413) => {
    const { status, body } = await pending;
    expect([what, status, body.message]).toEqual([what, expected, expect.stringContaining("heap of")]);
  };
  const plan = (body, headers) => api.post(`${CONFIG}/plan`, body, headers);

  await refused("values", plan(gzipSync(`[${"{},".repeat(1_900_000)}{}]`)));
  await refused("text", plan(gzipSync(`{"notes": "€${"x".repeat(60_000_000)}"}`, { level: 1 })));
  await refused("routes", plan(`{"routes": ${members(120_000)}}`));
  await refused("seeded elements", api.put("/configurations", members(15_000)));
  await refused("YAML nodes", plan(`[${"{},".repeat(1_000_000)}]`, YAML));
  await refused("quoted YAML", plan(`notes: "${"x".repeat(4_000_000)}"`, YAML));
  await refused("aliases", plan(`a: &a ${"x".repeat(100_000)}\nb: [${"*a,".repeat(1000)}]`, YAML));
  const wide = `name,${joined(10_000, (at) => `c${at}`)}\n${joined(3000, (at) => `r${at}`, "\n")}`;
  await refused("cells", api.put(`${CONFIG}/routes`, wide, CSV));
  const elements = (at) => joined(2000, (index) => `["r${index}",[${at * 2000 + index},{"name":"r"}]]`);
  const bucket = (at) => toLine(`{"bucket":${at},"of":["configurations","*","routes"],"members":[${elements(at)}]}`);
  const backup = toLine('{"trunkline_backup":1,"time":""}') + joined(200, bucket, "");
  await refused("backup", api.post("/restore", gzipSync(backup, { level: 1 })));
  const tooMany = await api.put(`${CONFIG}/routes`, `name\n${"r\n".repeat(2_000_001)}`, CSV);
  expect([tooMany.status, tooMany.body.message]).toEqual([413, expect.stringContaining("2,000,000 routes")]);

  // Each of these is filed under 32 long prefixes, in the thread that carries calls.
  const route = (at) => `"r${at}":{"called":"/^${at}${"0".repeat(200)}[1234][1234][12]a/"}`;
  await refused("index", api.post(`${CONFIG}/apply`, `{"routes":{${joined(15_000, route)}}}`), 422);
  expect((await api.get("/health/ready")).status).toBe(200);

  // Copies share their elements, and a reply does not.
  await api.ok("put", `${CONFIG}/routes`, members(5000));
  for (let copy = 0; copy < 40; copy++) await api.ok("post", `/configurations/c${copy}?copy_from=config_1`, {});
  await refused("reply", api.get("/configurations?recursive=yes"));
  expect(Object.keys(await api.read(`${CONFIG}/routes?recursive=yes`))).toHaveLength(5000);
});
