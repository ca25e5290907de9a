import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { clientOf, CONFIG, PASSWORD } from "../support/api.js";
import { launch, run } from "../support/processes.js";
import { freePort, temporaryDirectory } from "../support/resources.js";
import { serve } from "../support/serve.js";

it("completes a call by the README's quick start, as it stands", async () => {
  const [, script] = /## Quick start[^]*?```sh\n([^]*?)```/.exec(readFileSync(packageFile("README.md"), "utf8"));
  const gateway = await serve({ env: { TRUNKLINE_ROOT_PASSWORD: "change-me" } });
  // Only the ports differ, so that the test can run beside a real server.
  const ports = {
    12358: new URL(gateway.url).port,
    5060: gateway.sipPort,
    5061: await freePort(),
    5062: await freePort(),
  };
  const pasted = script.replace(/\b(12358|506[012])\b/g, (port) => ports[port]);
  const { code, stdout } = await run("bash", ["-e", "-c", pasted], { cwd: temporaryDirectory(), detached: true });
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/Successful call +\| +\d+ +\| +1 [^]*"total_answered_call_cnt":1/),
  ]);
});

it("serves, and gives its types, when installed elsewhere from its tarball", async () => {
  const cwd = temporaryDirectory();
  const npm = async (...args) => {
    const { code, stdout, stderr } = await run("npm", args, { cwd });
    if (code !== 0) throw new Error(stdout + stderr);
    return stdout;
  };
  const tarball = (await npm("pack", "--ignore-scripts", packageFile())).trim().split("\n").at(-1);
  writeFileSync(join(cwd, "package.json"), '{"type": "module"}');
  await npm("install", "--prefer-offline", `./${tarball}`);
  const args = ["serve", "--port", "0", "--sip-port", String(await freePort())];
  const server = launch(join(cwd, "node_modules/.bin/trunkline"), args, {
    cwd,
    env: { TRUNKLINE_ROOT_PASSWORD: PASSWORD },
  });
  const api = clientOf((await server.waitFor(/listening on ([^"\s]+)/))[1]);
  await api.read("/health/ready");
  const script =
    "require 'base_routing'\ndef init_routes(routes) end\ndef route(call, naps) raise RoutingException, :user_busy end";
  await api.ok("put", CONFIG, {
    routing_scripts: { "mine.rb": { content: script } },
    gateways: { gateway: { routing_script: "mine" } },
  });
  expect((await api.ok("post", `${CONFIG}/simulate`)).reason).toBe("user_busy");
  expect([(await api.get("/openapi.yaml")).status, (await fetch(`${api.url}/portal/`)).status]).toEqual([200, 200]);

  const program =
    'import { createServer, type Nap } from "trunkline";\nexport const port = (nap: Nap): string => nap.sip_cfg.proxy_port;\nawait createServer({ port: 0 });';
  writeFileSync(join(cwd, "program.ts"), program);
  const { stdout } = await run(
    packageFile("node_modules/.bin/tsc"),
    ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "program.ts"],
    { cwd },
  );
  expect(stdout).toMatch(/^program.ts\(2,\d+\): error TS2322: Type 'number' is not assignable to type 'string'.\n$/);
});
