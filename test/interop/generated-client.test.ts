import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { basic, PASSWORD, startApi } from "../support/api.js";
import { run } from "../support/processes.js";
import { temporaryDirectory } from "../support/resources.js";

/** A user's program, with no casts. Its annotations hold the types to what the calls really return. */
const PROGRAM = `
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

const api = createClient<paths>(OPTIONS);
function ok<Data>({ data, error }: { data?: Data; error?: { message: string } }): Data {
  if (data === undefined) throw new Error(error?.message);
  return data;
}

const NAPS = "/configurations/{configuration}/naps";
const NAP = "/configurations/{configuration}/naps/{nap}";
const ROUTES = "/configurations/{configuration}/routes";
const path = { configuration: "config_1" };
const pbx = { ...path, nap: "pbx" };

ok(await api.POST(NAPS, { params: { path }, body: { name: "pbx", sip_cfg: { proxy_address: "127.0.0.1" } } }));
ok(await api.PUT(NAPS, { params: { path }, body: { carrier: { sip_cfg: { proxy_address: "127.0.0.2" } }, spare: {} } }));
const out = { name: "out", nap: "pbx", remapped_nap: "carrier", custom_attributes: { priority: "1" } };
ok(await api.POST(ROUTES, { params: { path }, body: out }));
ok(await api.DELETE(NAP, { params: { path: { ...path, nap: "spare" } } }));

const read = await api.GET(NAP, { params: { path: pbx } });
const address: string = ok(read).sip_cfg.proxy_address;
const etag = read.response.headers.get("ETag") ?? "";
const unchanged = await api.GET(NAP, { params: { path: pbx, header: { "If-None-Match": etag } } });
const guarded = { path: pbx, header: { "If-Match": etag } };
ok(await api.PUT(NAP, { params: guarded, body: { ...ok(read), sip_cfg: { proxy_port: 5070 } } }));
const stale = await api.PUT(NAP, { params: guarded, body: { enabled: false } });
const complaint: string | undefined = stale.error?.message;

const routes = ok(await api.GET(ROUTES, { params: { path, query: { recursive: "yes", limit: 10 } } }));
const target: string | undefined = routes.out?.remapped_nap;
const csv: string = ok(await api.GET(ROUTES, { params: { path, query: { format: "csv" } }, parseAs: "text" }));
const call = { call_params: { nap: "pbx", called: "5550100" } };
const reason: string = ok(await api.POST("/configurations/{configuration}/simulate", { params: { path }, body: call })).reason;

const system = { path: { system: "system_1" } };
ok(await api.PUT("/systems/{system}", { params: system, body: { target_configuration: "config_1", confirm_within: "1 hour" } }));
ok(await api.POST("/systems/{system}/confirm", { params: system }));
const health = ok(await api.GET("/configurations/{configuration}/naps/{name}/status", { params: { path: { ...path, name: "pbx" } } }));
const isAvailable = health.availability_percent === 100;
const whole = await api.GET("/configurations/{configuration}", { params: { path, query: { recursive: "yes" } } });
const header = { "If-Match": whole.response.headers.get("ETag") ?? "" };
ok(await api.POST("/configurations/{configuration}/apply", { params: { path, header }, body: { ...ok(whole), routes: {} } }));
ok(await api.POST("/systems/{system}/rollback", { params: system, body: {} }));
const revision: number = ok(await api.GET("/status")).system.revision;

export const mistakes = () => [
  // @ts-expect-error: a NAP has no such attribute
  ok(read).enbled,
  // @ts-expect-error: it is a switch
  api.PUT(NAP, { params: { path: pbx }, body: { enabled: 3 } }),
];

const statuses = [unchanged.response.status, stale.response.status];
console.log(JSON.stringify({ address, statuses, complaint, target, csv, reason, isAvailable, revision }));
`;

it("serves a description from which openapi-typescript makes a client that compiles and works", async () => {
  const api = await startApi();
  const cwd = temporaryDirectory();
  const node = async (...args) => {
    const { code, stdout, stderr } = await run(process.execPath, args, { cwd });
    if (code !== 0) throw new Error(stdout + stderr);
    return stdout;
  };
  const options = { baseUrl: api.url, headers: basic("root", PASSWORD) };
  const described = await fetch(`${api.url}/openapi.yaml`, options);
  writeFileSync(join(cwd, "openapi.yaml"), await described.text());
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(cwd, "program.ts"), PROGRAM.replace("OPTIONS", JSON.stringify(options)));
  symlinkSync(packageFile("node_modules"), join(cwd, "node_modules"));

  await node("node_modules/openapi-typescript/bin/cli.js", "openapi.yaml", "-o", "api.ts");
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: [], skipLibCheck: true };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["program.ts"] }));
  await node("node_modules/typescript/bin/tsc");
  expect(JSON.parse(await node("program.js"))).toEqual({
    address: "127.0.0.1",
    statuses: [304, 412],
    complaint: expect.stringContaining("Someone else has changed this"),
    target: "carrier",
    csv: expect.stringMatching(/^name,.*\nout,/s),
    reason: "ok",
    isAvailable: true,
    revision: 4,
  });
});
