import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { copyFileSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { basic, PASSWORD } from "../support/api.js";
import { certificateFor } from "../support/certificates.js";
import { CLI, launch } from "../support/processes.js";
import { temporaryDirectory } from "../support/resources.js";

const RUNTIME = `export default ({ log }) => ({
  prepare: () => ({ commit() {}, discard() {} }),
  status: () => ({ activeCalls: 0, naps: new Map() }),
  setLock() {},
  stop: (grace, options) => log("info", "stopped: " + grace + " " + options.keepCalls),
  operations: { reopen: () => (log("info", "reopened"), null) },
});`;

it("starts among Kubernetes' variables, reloads on SIGHUP, and stops for a restart on SIGUSR2", async () => {
  const [used, renewed, other] = [certificateFor(), certificateFor("IP:127.0.0.1", 90), certificateFor()];
  const data = temporaryDirectory();
  writeFileSync(join(data, "runtime.mjs"), RUNTIME);
  const tls = ["--tls-cert", used.certFile, "--tls-key", used.keyFile];
  const args = [CLI, "serve", "--data", data, "--port", "0", "--runtime", join(data, "runtime.mjs"), ...tls];
  const env = {
    TRUNKLINE_ROOT_PASSWORD: PASSWORD,
    TRUNKLINE_PORT: "tcp://127.0.0.1:12358",
    TRUNKLINE_SIP_PORT: "udp://[::1]:5060",
  };
  const server = launch(process.execPath, args, { env });
  const [, url] = await server.waitFor(/TRUNKLINE_SIP_PORT is passed over[^]*listening on (https:[^"\s]+)/);
  const metricsTrusting = async ({ cert }) => {
    const headers = basic("root", PASSWORD);
    const [reply] = await once(get(`${url}/metrics`, { ca: cert, agent: false, headers }), "response");
    return Buffer.concat(await reply.toArray()).toString();
  };
  const expiryOf = ({ cert }) => `"--tls-cert"} ${Date.parse(new X509Certificate(cert).validTo) / 1000}`;

  copyFileSync(renewed.certFile, used.certFile);
  copyFileSync(other.keyFile, used.keyFile);
  server.child.kill("SIGHUP");
  await server.waitFor(/reopened[^]*old certificate stays: the key is not the certificate's/);
  expect(await metricsTrusting(used)).toContain(expiryOf(used));

  copyFileSync(renewed.keyFile, used.keyFile);
  server.child.kill("SIGHUP");
  await server.waitFor(/Reloaded/);
  expect(await metricsTrusting(renewed)).toContain(expiryOf(renewed));

  expect(await server.stop("SIGUSR2")).toBe(0);
  expect(server.stdout).toContain("stopped: 30000 true");
});
