import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { expandVariables } from "../../src/documents/environment.js";
import { CONFIG, startApi, startProvisioned } from "../support/api.js";
import { temporaryDirectory } from "../support/resources.js";
import { cliFor } from "./run.js";

const SYSTEM = "/systems/system_1";
const SOURCE = `# The office
name: config_1
naps:
  # Our carrier
  carrier:
    enabled: true # until June
    sip_cfg:
      proxy_address: \${env:HOST}
      proxy_port: \${env:PORT:-6002}
      alternate_proxies:
        - 127.0.0.3 # east
        - 127.0.0.4 # west
      authentication_parameters: { user: trunk, password: "\${env:SECRET}" }

routes:
  # Everything goes out
  out:
    called: "0114455" # as dialled
    remapped_nap: carrier
# The end
`;
const ENVIRONMENT = { HOST: "127.0.0.2", SECRET: "hush", PATH: process.env.PATH };

async function applied() {
  const api = await startApi();
  const directory = temporaryDirectory();
  const file = join(directory, "configuration.yaml");
  writeFileSync(file, SOURCE);
  const trunkline = cliFor(api, ENVIRONMENT);
  expect(await trunkline("apply", directory)).toMatchObject({ code: 0 });
  return { api, directory, file, trunkline };
}

describe("drift", () => {
  it("is named by plan, stops apply --refuse-drift, and ends once the source has it", async () => {
    const { api, directory, trunkline } = await applied();
    expect((await trunkline("plan", directory)).stdout).not.toContain("since the last apply");
    await api.ok("put", `${CONFIG}/routes/out`, { called: "999" });
    await api.activate("config_1", { message: "night fix" });
    expect((await trunkline("plan", directory)).stdout).toMatch(
      /root activated revision 3 at 20\S+: "night fix"[^]*overwrites this drift/,
    );
    expect(await trunkline("apply", directory, "--refuse-drift")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"root" activated revision 3'),
    });
    expect((await api.read(`${CONFIG}/routes/out`)).called).toBe("999");
    await trunkline("export", "config_1", "-o", directory);
    expect(await trunkline("apply", directory, "--refuse-drift")).toMatchObject({ code: 0 });
    expect(JSON.parse((await trunkline("plan", directory, "--json")).stdout)).not.toHaveProperty("drift");
  });
});

describe("a revision", () => {
  it("keeps its message, and the commit that apply came from", async () => {
    const { api, directory, file, trunkline } = await applied();
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], { cwd: directory })
        .toString()
        .trim();
    git("init", "-q");
    git("add", ".");
    git("commit", "-qm", "First");
    writeFileSync(file, SOURCE.replace("0114455", "1"));
    await trunkline("apply", directory, "-m", "Shorter");
    await trunkline("rollback", "-m", "Too short");
    const [back, forth, first] = (await api.read(`${SYSTEM}/revisions`)).revisions;
    expect(back.message).toBe("Too short");
    expect(forth).toMatchObject({ message: "Shorter", commit: `${git("rev-parse", "HEAD")}-dirty` });
    expect(first).not.toHaveProperty("commit");
    expect((await trunkline("revisions")).stdout).toMatch(/apply +[\da-f]{12}-dirty +Shorter/);
  });
});

describe("an activation", () => {
  it("is refused, with the cause, if its terms are wrong, its configuration has changed or the runtime cannot", async () => {
    const api = await startProvisioned();
    const { etag } = (await api.get(CONFIG)).headers;
    await api.ok("put", `${CONFIG}/routes/out`, { called: "999" });
    for (const [more, status, words] of [
      [{ target_version: etag }, 412, "Someone changed"],
      [{ canary: {} }, 501, "cannot run a canary"],
      [{ canary: 10 }, 422, "must be an object"],
      [{ canary: { percent: 0 } }, 422, "from 1 to 100"],
      [{ canary: { precent: 5 } }, 422, 'did you mean "percent"'],
      [{ canary: { duration: "10" } }, 422, "not a duration"],
      [{ canary: {}, confirm_within: "1 hour" }, 422, "not both"],
      [{ canary: {}, target_configuration: undefined }, 422, "canary needs target_configuration"],
    ]) {
      const reply = await api.put(SYSTEM, { target_configuration: "config_1", ...more });
      expect(reply).toMatchObject({ status, body: { message: expect.stringContaining(words) } });
    }
    expect((await api.post(`${CONFIG}/plan?probe=yes`, {})).status).toBe(501);
    expect((await api.post(`${CONFIG}/apply?canary_for=1h`, {})).status).toBe(422);
    const monitor = await api.userWith("reader", { configurations: "Read", system: "Read" });
    expect((await monitor.post(`${CONFIG}/plan?probe=yes`, {})).body.message).toContain("system");
    expect(await api.activate("config_1", { target_version: (await api.get(CONFIG)).headers.etag })).toMatchObject({
      revision: 2,
    });
  });
});

describe("an export over a source", () => {
  it("keeps its comments and variables, and takes the server's changes", async () => {
    const { api, directory, file, trunkline } = await applied();
    await api.ok("put", `${CONFIG}/naps/carrier`, { sip_cfg: { alternate_proxies: ["127.0.0.4", "127.0.0.5"] } });
    await api.ok("put", `${CONFIG}/routes/out`, { called: "0999" });
    await api.activate();
    expect(await trunkline("export", "config_1", "-o", directory)).toMatchObject({ code: 0, stderr: "" });
    const text = readFileSync(file, "utf8");
    for (const kept of [
      "# The office",
      "# Our carrier",
      "enabled: true # until June",
      "${env:HOST}",
      "${env:PORT:-6002}",
      "${env:SECRET}",
      "127.0.0.4 # west",
      "# Everything goes out",
      '"0999" # as dialled',
      "# The end",
    ])
      expect(text).toContain(kept);
    expect(await trunkline("plan", directory)).toMatchObject({ code: 0 });
    await trunkline("export", "config_1", "-o", directory);
    expect(readFileSync(file, "utf8")).toBe(text);

    expect((await cliFor(api)("export", "config_1", "-o", directory)).stderr).toContain(
      "keeps ${env:HOST}, which is not set",
    );
    expect(readFileSync(file, "utf8")).toBe(text);
    await api.ok("put", `${CONFIG}/naps/carrier`, {
      sip_cfg: { proxy_port: 7000, authentication_parameters: { password: "hush" } },
    });
    const { stderr } = await trunkline("export", "config_1", "-o", directory);
    expect(stderr).toContain("proxy_port no longer has ${env:PORT:-6002}");
    expect(readFileSync(file, "utf8")).toContain("proxy_port: 7000");
  });
});

it("takes a variable's default if it is unset or empty", () => {
  const expand = (text) => expandVariables(text, { SET: "x", EMPTY: "" });
  expect(expand("${env:SET:-a}|${env:EMPTY:-a:b}|${env:NONE:-}|$${env:NONE:-a}")).toBe("x|a:b||${env:NONE:-a}");
  for (const wrong of ["${env:A-a}", "${env:A:=a}", "${env:A:-${env:B}}", "${A:-a}"])
    expect(() => expand(wrong)).toThrow("is written");
});
