import { describe, expect, it } from "@jest/globals";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { packageFile } from "../../src/util/package.js";
import { temporaryDirectory } from "../support/resources.js";
import { cli } from "./run.js";

function edit(file, from, to) {
  const text = readFileSync(file, "utf8");
  expect(text).toMatch(from);
  writeFileSync(file, text.replace(from, to));
}

describe("init", () => {
  async function started() {
    const directory = join(temporaryDirectory(), "new", "our gateway");
    const result = await cli(["init", directory]);
    expect(result).toMatchObject({ code: 0, stderr: "" });
    return { directory, main: join(directory, "configuration.yaml"), stdout: result.stdout };
  }

  it("writes a source that passes check with no warning, as do its settings in comments", async () => {
    const { directory, main, stdout } = await started();
    expect(stdout).toContain(`trunkline check '${directory}'`);
    const valid = { code: 0, stdout: expect.stringMatching(/is valid: .*7 route tests.*3 route rules/), stderr: "" };
    expect(await cli(["check", directory])).toEqual(valid);
    edit(main, /# (\w+_parameters:)/g, "$1");
    expect(await cli(["check", directory], { env: { CARRIER_A_PASSWORD: "secret" } })).toEqual(valid);
  });

  it("names only addresses for documentation, and a schema and a source that are there", async () => {
    const { directory, main } = await started();
    const text = readFileSync(main, "utf8");
    const addresses = Object.values(parse(text).naps).map((nap) => nap.sip_cfg.proxy_address);
    expect(addresses).toEqual(["192.0.2.10", "198.51.100.10", "203.0.113.10"]);
    const schema = readFileSync(join(directory, /\$schema=(.*)/.exec(text)[1]), "utf8");
    expect(schema).toBe((await cli(["schema"])).stdout);
    const workflow = parse(readFileSync(join(directory, ".github/workflows/gateway.yml"), "utf8"));
    expect(join(directory, workflow.env.SOURCE)).toBe(directory);
  });

  it("has rules that catch a lost barring and a lost spare for emergency calls", async () => {
    const { directory, main } = await started();
    edit(join(directory, "file_dbs/File_DB/custom_files/barred.csv"), "+1900", "+19005");
    edit(main, / {2}emergency_b:\n( {4}.*\n)+/, "");
    const { code, stderr } = await cli(["check", directory]);
    expect(code).toBe(1);
    expect(stderr).toContain("route_rules/premium numbers never go out");
    expect(stderr).toContain("route_rules/emergency calls have a spare");
  });

  it.each(["configuration.yaml", ".env"])("refuses a directory that has %s, and a file", async (name) => {
    const directory = temporaryDirectory();
    writeFileSync(join(directory, name), "mine");
    for (const given of [directory, `${directory}/missing/..`])
      expect(await cli(["init", given])).toMatchObject({ code: 1, stderr: expect.stringContaining(`it has ${name}`) });
    expect((await cli(["init", join(directory, name)])).stderr).toContain("is a file");
    expect((await cli(["init", join(directory, name, "below")])).stderr).toContain("Cannot write");
    expect([readdirSync(directory), readFileSync(join(directory, name), "utf8")]).toEqual([[name], "mine"]);
  });

  it("refuses an empty name", async () => {
    expect(await cli(["init", ""])).toMatchObject({ code: 1, stderr: expect.stringContaining("Name the directory") });
  });

  it("fills a new repository, and says where the workflow belongs if it is below the top of one", async () => {
    const repository = temporaryDirectory();
    mkdirSync(join(repository, ".git"));
    expect(await cli(["init", repository])).toMatchObject({ code: 0, stdout: expect.not.stringContaining("git init") });
    expect((await cli(["init", join(repository, "a")])).stdout).toContain(`move its .github to ${repository} and`);
    const { files } = JSON.parse((await cli(["init", join(repository, "b"), "--json"])).stdout);
    expect(files.map(existsSync)).toEqual([true, true, true, true]);
  });
});

describe("demo", () => {
  it.each([
    [["--data", "data"], "unknown option '--data'"],
    [["data"], "too many arguments"],
    [["--duration", "9 hours"], "at most 8 hours"],
    [["--duration", "10"], "is not a duration"],
  ])("refuses %j", async (args, complaint) => {
    expect(await cli(["demo", ...args])).toMatchObject({ code: 1, stderr: expect.stringContaining(complaint) });
  });
});

it("refuses to complete for a shell that it does not know", async () => {
  expect(await cli(["completion", "tcsh"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/bash, zsh, fish/),
  });
});

describe("the files that install it", () => {
  const read = (path) => readFileSync(packageFile(path), "utf8");

  it("put all of the package in the image, and let the build see its sources", () => {
    const { files } = JSON.parse(read("package.json"));
    const copied = read("Dockerfile").match(/(?<= \/src\/)\S+/g);
    expect(copied).toEqual(expect.arrayContaining([...files, "package.json", "node_modules"]));
    const needed = [...copied, ...JSON.parse(read("tsconfig.json")).include];
    const seen = ["dist", "node_modules", ...read(".dockerignore").match(/(?<=^!).*/gm)];
    expect(seen).toEqual(expect.arrayContaining(needed));
  });

  it("name the release of Node.js that CI tries", () => {
    const majors = `${read("Dockerfile")}${read("examples/github-actions.yml")}`.match(/(?<=node:|node-version: )\d+/g);
    expect(new Set(majors)).toEqual(new Set(read(".ci/quick-start-on-lts").match(/(?<=^major=)\d+/m)));
  });

  it("give the container only variables that serve reads, and the database's own port", async () => {
    const { trunkline, postgres } = parse(read("compose.yaml")).services;
    expect((await cli(["completion", "bash"], { env: trunkline.environment })).stderr).toBe("");
    expect(postgres.ports).toEqual([`${new URL(trunkline.environment.TRUNKLINE_STORE).host}:5432`]);
  });
});
