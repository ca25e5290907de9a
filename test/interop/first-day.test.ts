import { describe, expect, it } from "@jest/globals";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../src/util/package.js";
import { cli } from "../cli/run.js";
import { CLI, launch, run, trunkline } from "../support/processes.js";
import { eventually, freePort, temporaryDirectory } from "../support/resources.js";

describe("demo", () => {
  it("carries calls, does what its printed commands promise, and leaves nothing, whatever the variables say", async () => {
    const real = temporaryDirectory();
    const scratch = temporaryDirectory();
    const unused = await freePort();
    const env = {
      TMPDIR: scratch,
      TRUNKLINE_DATA: real,
      TRUNKLINE_STORE: `postgres://trunkline@127.0.0.1:${unused}/trunkline`,
      TRUNKLINE_URL: `http://127.0.0.1:${unused}`,
      TRUNKLINE_PORT: String(unused),
      TRUNKLINE_RUNTIME: "dry-run",
      TRUNKLINE_TOKEN: "of-a-real-gateway",
      TRUNKLINE_SYSTEM: "production",
    };
    // Detached, so that Ctrl-C reaches the history's process too, as it does in a terminal.
    const demo = launch(process.execPath, [CLI, "demo"], { cwd: real, env, detached: true });
    await demo.waitFor(/Ctrl-C stops/);
    const [, url, password] = /Open (http:\/\/127\.0\.0\.1:\d+)\/portal .* password (\w+)/.exec(demo.stdout);
    const [cd, calls, report, plan, canary] = demo.stdout.match(/^ {2}.*/gm);
    const paste = (command) => run("sh", ["-ec", `${cd}\n${command}`], { cwd: real, env, detached: true });
    const ask = async (...args) =>
      JSON.parse(
        (await cli([...args, "--json"], { env: { TRUNKLINE_URL: url, TRUNKLINE_PASSWORD: password } })).stdout,
      );
    const untilThereIsACall = (...filter) =>
      eventually(async () => expect((await ask("calls", "--limit", "1", ...filter)).records).toHaveLength(1));
    expect([url.endsWith(`:${unused}`), readdirSync(scratch)]).toEqual([false, [expect.stringMatching(/demo/)]]);

    const tried = await paste(canary);
    expect([tried.code, tried.stderr]).toEqual([1, expect.stringMatching(/The canary of revision 3 was reverted/)]);
    const { canary: verdict } = await ask("status");
    const refusing = verdict.naps.filter(({ canary, baseline }) => canary.failures.media && !baseline.failures.media);
    expect(refusing.map(({ nap }) => nap)).toContain("alpha");

    await untilThereIsACall("--called", "1416555");
    await untilThereIsACall("--answered", "--outgoing-nap", "alpha");
    const [listed, summed, planned] = await Promise.all([calls, report, plan].map(paste));
    expect([listed.code, listed.stdout]).toEqual([0, expect.stringMatching(/london|toronto/)]);
    expect([summed.code, summed.stdout]).toEqual([0, expect.stringMatching(/^alpha +\d+ +[1-9].* EUR$/m)]);
    expect([planned.code, planned.stdout]).toEqual([2, expect.stringMatching(/lost +toronto: [^]* would be LOST/)]);

    expect(await demo.stop("SIGINT")).toBe(0);
    expect([readdirSync(scratch), readdirSync(real)]).toEqual([[], []]);
  });

  it("stops by itself", async () => {
    const scratch = temporaryDirectory();
    const { code, stdout } = await trunkline(["demo", "--duration", "0 seconds"], { env: { TMPDIR: scratch } });
    expect([code, stdout, readdirSync(scratch)]).toEqual([0, expect.stringMatching(/is running[^]*has stopped/), []]);
  });
});

describe("completion", () => {
  /** What is typed before Tab, and the one way to go on. The directory has only "our gateway.yaml". */
  const CASES = [
    ["trunkline rollb", "trunkline rollback"],
    ["trunkline --vers", "trunkline --version"],
    ["trunkline help rollb", "trunkline help rollback"],
    ["trunkline plan x --mark", "trunkline plan x --markdown"],
    ["trunkline apply x --no-act", "trunkline apply x --no-activate"],
    ["trunkline serve --log-level w", "trunkline serve --log-level warn"],
    ["trunkline serve --log-level=w", "trunkline serve --log-level=warn"],
    ["trunkline completion z", "trunkline completion zsh"],
    ["trunkline check ou", "trunkline check our gateway.yaml"],
    ["trunkline export x -o ou", "trunkline export x -o our gateway.yaml"],
    // A NAP is no file, and --markdown is another command's.
    ["trunkline simulate --nap ou", "trunkline simulate --nap ou"],
    ["trunkline status --mark", "trunkline status --mark"],
  ];

  async function prepare(shell) {
    const cwd = temporaryDirectory();
    const home = temporaryDirectory();
    writeFileSync(join(cwd, "our gateway.yaml"), "");
    writeFileSync(join(home, "script"), (await cli(["completion", shell])).stdout);
    return { cwd, env: { HOME: home, ZDOTDIR: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home, TERM: "dumb" } };
  }

  it.each([
    ["bash", "bash --noprofile -i", ".bashrc", ""],
    ["zsh", "zsh -d -i", ".zshrc", "autoload -U compinit; compinit -u -D; bindkey -e"],
  ])("completes at the Tab key in %s", async (shell, command, startup, preparation) => {
    const { cwd, env } = await prepare(shell);
    const logging = 'trunkline() { echo "trunkline $*" >> ~/typed; echo "ran $(wc -l < ~/typed)."; }';
    writeFileSync(join(env.HOME, startup), `${preparation}\n. ~/script\n${logging}\nPS1='ready> '\n`);
    // script gives the shell a terminal.
    const terminal = launch("script", ["-qc", command, "/dev/null"], { cwd, env: { ...env, SHELL: "/bin/sh" } });
    await terminal.waitFor(/ready> /);
    for (const [index, [typed]] of CASES.entries()) {
      terminal.child.stdin.write(`${typed}\t\r`);
      await terminal.waitFor(new RegExp(`ran ${index + 1}\\.[^]*ready> `));
    }
    terminal.child.stdin.write("exit\r");
    await terminal.exited;
    expect(readFileSync(join(env.HOME, "typed"), "utf8").trim().split("\n")).toEqual(CASES.map(([, whole]) => whole));
  });

  it("completes in fish", async () => {
    const asking = CASES.map(([typed]) => `complete -C '${typed}'; echo ====`);
    const script = ["function trunkline; end", "source ~/script", ...asking].join("\n");
    const { stdout, stderr } = await run("fish", ["--no-config", "-c", script], await prepare("fish"));
    const offers = stdout.split("====\n").map((lines) => lines.replace(/\t.*/g, "").trim());
    const completed = CASES.map(([typed], index) => typed.replace(/\S+$/, (word) => offers[index] || word));
    expect([completed, stderr]).toEqual([CASES.map(([, whole]) => whole), ""]);
  });
});

it("has a systemd unit that never gives up, may bind low ports, and in which systemd finds no fault", async () => {
  const unit = packageFile("examples/trunkline.service");
  expect(readFileSync(unit, "utf8").match(/^(StartLimit|\w*Capabilit).*/gm)).toEqual([
    "StartLimitIntervalSec=0",
    "AmbientCapabilities=CAP_NET_BIND_SERVICE",
    "CapabilityBoundingSet=CAP_NET_BIND_SERVICE",
  ]);
  const { code, stderr } = await run("systemd-analyze", ["verify", unit]);
  // Of a setting that is mistyped or in the wrong section it only warns. Other units of the machine may have faults.
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("trunkline.service")]);
});
