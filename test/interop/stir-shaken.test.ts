import { execFile } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "@jest/globals";
import { certificateFor } from "../support/certificates.js";
import { Lab } from "../support/lab.js";
import { defer, temporaryDirectory } from "../support/resources.js";
import { CALLED, CALLING, certificateRepository, INTERMEDIATE, issue, PROVIDER, ROOT } from "../support/stir.js";
import { signing, verifying } from "../support/stir.js";

const run = promisify(execFile);
const secsipidx = async (...words) => (await run("secsipidx", words, { timeout: 30_000 })).stdout.trim();
const from = `<sip:+${CALLING}@pbx.example>`;

function fileOf(content) {
  const path = join(temporaryDirectory(), "file");
  writeFileSync(path, content);
  return path;
}

/** secsipidx goes by the real time. */
function startNow(body) {
  const lab = new Lab();
  lab.clock.step(Date.now() - lab.clock.now());
  return lab.start(body);
}

it("verifies what secsipidx signs, and refuses it for another number or key", async () => {
  const { url } = await certificateRepository();
  const lab = await startNow(verifying({ refuse: "failed" }, { maximum_age: "10 minutes" }));
  const signedBy = ({ privateKey }) => {
    const key = fileOf(privateKey.export({ type: "sec1", format: "pem" }));
    return secsipidx("-sign-full", "-k", key, "-x5u", url, "-a", "B", "-o", CALLING, "-d", CALLED, "-orig-id", "id-1");
  };
  const headers = { Identity: await signedBy(PROVIDER) };

  lab.pbx.dial(CALLED, { from, headers });
  await lab.carrier.next("INVITE");
  expect(lab.recorded).toMatchObject([{ stir_result: "passed", stir_attestation: "B", stir_origination_id: "id-1" }]);
  lab.pbx.dial("12025550111", { from, headers });
  lab.pbx.dial(CALLED, { from, headers: { Identity: await signedBy(issue("Other", INTERMEDIATE)) } });
  expect(lab.pbx.drain()).toEqual([438, 438]);
});

it("signs what secsipidx verifies against the test authority, and against no other", async () => {
  const lab = await startNow(signing());
  lab.pbx.dial(CALLED, { from });
  const identity = lab.carrier.take("INVITE").get("identity");
  // 5 checks the certificate's dates, and its chain to the roots in the file.
  const words = ["-check", "-identity", identity, "-p", fileOf(PROVIDER.chain), "-expire", "600", "-cert-verify", "5"];
  const check = (root) => secsipidx(...words, "-ca-file", fileOf(root.pem));

  expect(await check(ROOT)).toBe("ok");
  await expect(check(issue("Other", undefined))).rejects.toMatchObject({ stdout: expect.stringContaining("not-ok") });
});

it("fetches by https only from a server that Node.js trusts", async () => {
  const { cert, key, certFile } = certificateFor("DNS:localhost");
  const server = createServer({ cert, key }, (_request, response) => response.end("file")).listen(0, "127.0.0.1");
  await once(server, "listening");
  defer(() => server.close());
  const script = `
    import { fetchFile, resolverOf } from "./dist/src/stir/fetch.js";
    const rules = { allowed: [{ has: (address) => address === "127.0.0.1" }], resolve: resolverOf([]) };
    const url = new URL("https://localhost:${server.address().port}/");
    console.log(await fetchFile(url, rules, AbortSignal.timeout(30_000)).then(String, (error) => error.code));`;
  const fetchWith = async (env) => (await run(process.execPath, ["--input-type=module", "-e", script], { env })).stdout;

  expect(await fetchWith({ NODE_EXTRA_CA_CERTS: certFile })).toBe("file\n");
  expect(await fetchWith({})).toBe("DEPTH_ZERO_SELF_SIGNED_CERT\n");
});
