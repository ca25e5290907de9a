import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { parse } from "yaml";
import { defer, temporaryDirectory } from "../support/resources.js";
import { cli } from "./run.js";

const META = { "***meta***": { valid_url: false } };

const nap = (name, sip = {}) => ({
  name,
  enabled: true,
  default_profile: "trunks",
  port_ranges: ["Host.pr_lan"],
  sip_transport_servers: ["lan_5060"],
  sip_cfg: { proxy_address: "192.0.2.55", proxy_port: 5060, proxy_port_type: "UDP", ...sip, ...META },
  ...META,
});
const route = (name, more) => ({
  name,
  nap: "pbx",
  called: "",
  remapped_nap: "carrier",
  custom_attributes: { priority: "1" },
  ...more,
});

const UNIT = {
  name: "live.1",
  validation_status: "Successful",
  privilege_level: 0,
  web_profile: { sip: false, ...META },
  firewalls: {},
  hardware_units: { TB001: { name: "TB001" } },
  gateways: {},
  routing_scripts: { "spare.rb": { name: "spare.rb", content: "# Nothing loads this." } },
  profiles: {},
  sip_stacks: {
    main: { name: "main", sip_transport_servers: { wan_a: { port: 5060 }, wan_b: { port: 5060 }, ...META } },
  },
  naps: {
    pbx: nap("pbx", { network_address_translation: { remote_method_rtp: "Force Passive Mode" }, new_option: true }),
    carrier: nap("carrier", {
      proxy_address: "192.0.2.56",
      authentication_parameters: { user: "trunk", password: "hunter2-secret" },
      advanced_parameters: { privacy_type: "Something New" },
    }),
    listed: nap("listed", { proxy_address: "192.0.2.57", authentication_parameters: { user: "hidden", password: "" } }),
    secure: nap("secure", { proxy_address: "192.0.2.58", proxy_port_type: "TLS" }),
    ...META,
  },
  nap_columns_values: {
    pbx: { routesets_digitmap: "map.csv", weight: "50" },
    listed: { black_white_list: "gone.csv" },
  },
  routes: {
    out: route("out", { called: "/^555/", custom_attributes: { priority: "1", customer: "acme" } }),
    misprinted: route("misprinted", { called: "/^(9/" }),
    stale: route("stale", { nap: "deleted" }),
    off: route("off", { enabled: false }),
    "a/b": route("a/b"),
    ...META,
  },
  file_dbs: { File_DB: { name: "File_DB", routesets_digitmaps: { "map.csv": {}, ...META } } },
  ...META,
};
const MAP = "called,calling,routeset_name\r\n5555550100,,acme\r\n";

async function mockUnit(more = {}) {
  const replies = {
    "/configurations": { "live.1": {}, spare: {}, ...META },
    "/systems?recursive=yes": { system_1: { target_configuration: "live.1" } },
    "/configurations/live%2E1?recursive=yes": UNIT,
    "/configurations/live%2E1/file_dbs/File_DB/routesets_digitmaps/map%2Ecsv": { name: "map.csv", content: MAP },
    "/users": { root: {}, support: {}, ...META },
    ...more,
  };
  const methods = [];
  const server = createServer(({ method, url, headers }, response) => {
    methods.push(method);
    const reply = replies[url] ?? 404;
    const isKnown = headers.authorization === `Basic ${btoa("root:unit password")}`;
    if (!isKnown || typeof reply === "number") response.writeHead(isKnown ? reply : 401, { Location: "/users" }).end();
    else response.end(typeof reply === "string" || Buffer.isBuffer(reply) ? reply : JSON.stringify(reply));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(() => once(server.close(), "close"));
  return { url: `http://127.0.0.1:${server.address().port}`, methods };
}

const LOGIN = { TRUNKLINE_UNIT_PASSWORD: "unit password" };
async function migrate(source, args = [], env = LOGIN) {
  const output = join(temporaryDirectory(), "gateway");
  const result = await cli(["migrate", source, "-o", output, ...args], { env });
  return { ...result, output, read: (file) => readFileSync(join(output, file), "utf8") };
}

function fileOf(value) {
  const file = join(temporaryDirectory(), "unit.json");
  writeFileSync(file, JSON.stringify(value));
  return file;
}

it("reads a unit by GET alone, and writes a directory that passes check and routes as it did", async () => {
  const { url, methods } = await mockUnit();
  const { code, stdout, output, read } = await migrate(url, ["--json"]);
  expect([code, new Set(methods)]).toEqual([0, new Set(["GET"])]);
  expect((await cli(["check", output])).code).toBe(0);
  const simulated = async (called) =>
    (await cli(["simulate", "--source", output, "--nap", "pbx", "--called", called, "--json"])).stdout;
  expect(JSON.parse(await simulated("5551")).attempts).toHaveLength(1);
  expect(JSON.parse(await simulated("9001")).attempts).toEqual([]);
  expect(read("file_dbs/File_DB/routesets_digitmaps/map.csv")).toBe(MAP);
  expect(read("routes.csv")).toContain("acme");

  const { naps, gateways } = parse(read("configuration.yaml"));
  expect(gateways.gateway.vendor_script_values).toBe(true);
  expect(naps.pbx.sip_cfg.network_address_translation).toEqual({ remote_method_rtp: "Force Passive Mode" });
  expect(naps.carrier.sip_cfg.authentication_parameters.password).toBe("${env:NAPS_CARRIER_PASSWORD}");
  expect(naps.listed).toMatchObject({
    enabled: false,
    sip_cfg: { authentication_parameters: { password: "${env:NAPS_LISTED_PASSWORD}" } },
  });
  expect(naps.secure).toMatchObject({ enabled: false, sip_cfg: { proxy_port_type: "TLS" } });
  expect(stdout + read("configuration.yaml") + read("README.md")).not.toContain("hunter2");

  const report = JSON.parse(stdout);
  expect(report.carried).toEqual(
    expect.arrayContaining([
      { collection: "naps", read: 4, carried: 4 },
      { collection: "routes", read: 5, carried: 1 },
    ]),
  );
  expect(report.skipped).toEqual([
    { path: "", message: "Trunkline has no hardware_units" },
    { path: "naps/pbx", message: "Trunkline has no sip_cfg.new_option" },
    { path: "routes/off", message: "Trunkline has no enabled" },
    { path: "routes/off", message: "it is disabled on the unit" },
  ]);
  for (const line of [
    /users: .*root, support/,
    /naps\/carrier: .*privacy_type cannot be "Something New"/,
    /routes\/misprinted: it is left out: called "\/\^\(9\/"/,
    /routes\/stale: it is left out/,
    /routes\/a\/b: it is left out/,
    /wan_a, .*wan_b, .*lan_5060: set its address/,
    /profiles\/trunks: /,
    /A 603 ends the call/,
    /not been tried against a real unit/,
  ])
    expect(read("README.md")).toMatch(line);
});

it("tells what it can of what the vendor does not publish, from a reply in Latin-1", async () => {
  const unit = {
    name: "live.1",
    notes: "Société",
    sip_stacks: { main: { sip_transport_servers: { lan_5060: { listen_on: "192.0.2.1" } } } },
    profiles: { trunks: { use_timer: true, pin_code: 4321, realm_word: "hunter2" } },
    naps: {
      pbx: nap("pbx", { proxy_port_type: "TCP" }),
      carrier: nap("carrier", { proxy_address: "192.0.2.56", proxy_port_type: "TCP" }),
      off: { ...nap("off"), enabled: "false", sip_transport_servers: [] },
    },
    nap_columns_values: { pbx: { black_white_list: "barred.csv" } },
    routes: { out: route("out", { custom_attributes: { forward_sip_domain: "false" } }) },
    file_dbs: { File_DB: { custom_files: { "barred.csv": { content: "called,calling,action\n1900,,blacklist\n" } } } },
  };
  const { url } = await mockUnit({
    "/configurations/live%2E1?recursive=yes": Buffer.from(JSON.stringify(unit), "latin1"),
  });
  const { output, read } = await migrate(url);
  const { notes, naps, gateways } = parse(read("configuration.yaml"));
  expect([notes, naps.pbx.enabled, naps.off.enabled]).toEqual(["Société", undefined, false]);
  expect(gateways.gateway.filters).toEqual(["label_routing", "black_white_listing"]);
  const { stdout } = await cli(["simulate", "--source", output, "--nap", "pbx", "--called", "19005550100", "--json"]);
  expect(JSON.parse(stdout).attempts).toEqual([]);
  for (const line of ["listen_on, which was 192.0.2.1", "use_timer, which was true", "read as Windows-1252"])
    expect(read("README.md")).toContain(line);
  expect(read("README.md")).not.toMatch(/which was (4321|hunter2)/);
});

it("reads a saved reply, of one configuration or of all", async () => {
  const small = {
    name: "small",
    naps: { pbx: nap("pbx") },
    file_dbs: { File_DB: { custom_files: { "list.csv": {} } } },
  };
  const one = await migrate(fileOf(small));
  expect(one.stdout).toContain("- naps: 1 of 1");
  expect(one.stdout).toMatch(/custom_files\/list.csv: .*content/);
  expect((await migrate(fileOf({ ...small, name: null }))).stderr).toContain("has no name");
  const all = fileOf({ small, other: { ...small, name: "other" } });
  expect((await migrate(all)).stderr).toContain('has "small", "other"');
  expect((await migrate(all, ["--configuration", "other"])).read("configuration.yaml")).toContain("name: other");
});

it.each([
  [{}, { TRUNKLINE_PASSWORD: "unit password" }, "TRUNKLINE_UNIT_PASSWORD"],
  [{}, { TRUNKLINE_UNIT_PASSWORD: "wrong" }, "refused the user"],
  [{ "/configurations": 302 }, LOGIN, "with status 302"],
  [{ "/configurations": "<html>" }, LOGIN, "no JSON object"],
  [{ "/systems?recursive=yes": 403 }, LOGIN, 'The unit has "live.1", "spare"'],
  [{ "/configurations/live%2E1?recursive=yes": { name: "live.1", routes: { out: {} } } }, LOGIN, "?recursive=yes"],
  [{ "/configurations/live%2E1?recursive=yes": { message: "Not found" } }, LOGIN, "no configuration"],
])("writes nothing if the unit gives %j under %j", async (replies, env, message) => {
  const { code, stderr, output } = await migrate((await mockUnit(replies)).url, [], env);
  expect([code, stderr, existsSync(output)]).toEqual([1, expect.stringContaining(message), false]);
});

it("leaves a directory that holds anything as it is", async () => {
  const output = temporaryDirectory();
  writeFileSync(join(output, "configuration.yaml"), "name: typed");
  const { stderr } = await cli(["migrate", fileOf(UNIT), "-o", output]);
  expect([stderr, readdirSync(output)]).toEqual([
    expect.stringContaining("not an empty directory"),
    ["configuration.yaml"],
  ]);
});
