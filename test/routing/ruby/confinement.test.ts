import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, jest } from "@jest/globals";
import { Runaways } from "../../../src/routing/ruby/runaways.js";
import { RubyThread } from "../../../src/routing/ruby/thread.js";
import { defer, temporaryDirectory } from "../../support/resources.js";
import { simulatorOf } from "../../support/tree.js";
import { filterOf, routerOf, scriptOf, withScript } from "../support.js";

/** Runs the Ruby that a call brings, so that one VM serves many cases. */
async function evaluator(settings = {}) {
  const decide = await routerOf(withScript(scriptOf(filterOf("p eval(call[:code]) if call[:code]")), { settings }));
  let calls = 0;
  return (code, call = { called: String(++calls), calling: String(calls) }) => decide({ ...call, code });
}

/** Where a test waits for the limit to stop a script. */
const SHORT_LIMIT = { script_timeout: "500 milliseconds" };

describe("a script", () => {
  it("has no files, environment, processes, sockets or JavaScript", async () => {
    const run = await evaluator();
    const [present, absent] = ["present", "absent"].map((name) => join(temporaryDirectory(), name));
    writeFileSync(present, "text");
    expect((await run(`[ENV.to_h, File.exist?("${present}")]`)).output).toEqual(["[{}, false]"]);
    for (const [code, fault] of [
      [`File.read("${present}")`, "ENOENT"],
      [`File.write("${absent}", "")`, "Errno"],
      ['system("true")', "cannot start processes"],
      ["TCPSocket", "NameError"],
      ['require "js"', "cannot reach JavaScript"],
      ['require_library "js.so"; JS.eval("return 1")', "cannot reach JavaScript"],
      ['require_library "js.so"; JS.global', "cannot reach JavaScript"],
    ])
      expect([code, (await run(code)).fault]).toEqual([code, expect.stringContaining(fault)]);
    expect(existsSync(absent)).toBe(false);
  });

  it("fails one call with file and line when it raises, and keeps its state", async () => {
    const run = await evaluator();
    expect(await run('$kept = 1; puts "before"; nil.upcase')).toMatchObject({
      reason: "temporary_failure",
      output: ["before"],
      fault: expect.stringMatching(/lab\.rb:3: undefined method 'upcase' for nil \(NoMethodError\)/),
    });
    expect((await run("exit")).fault).toContain("SystemExit");
    expect((await run("$kept")).output).toEqual(["1"]);
  });

  it("fails only the call on which it runs away, and then starts as just loaded", async () => {
    const run = await evaluator(SHORT_LIMIT);
    for (const [code, fault] of [
      ["loop { begin; loop {}; rescue Exception; end }", /was stopped/],
      ['all = []; loop { all << "x" * 50_000_000 }', /was stopped|NoMemoryError/],
      ['"x" * 600_000_000', /NoMemoryError/],
      ["def deeper = [1].each { deeper }; deeper", /stack|out of bounds|was stopped/],
      ["exit!", /ended the interpreter/],
    ]) {
      const [, broken, next] = await Promise.all([run("$kept = 1"), run(code), run("$kept")]);
      expect([code, broken.fault]).toEqual([code, expect.stringMatching(fault)]);
      expect(next).toMatchObject({ reason: "ok", output: ["nil"] });
    }
  });

  it("is not run again and again on a number that makes it loop", async () => {
    const run = await evaluator(SHORT_LIMIT);
    const bad = (at) => run("loop {}", { called: "666", calling: String(at) });
    for (const at of [0, 1]) expect((await bad(at)).fault).toContain("was stopped after 500 milliseconds");
    const pairs = await Promise.all(Array.from({ length: 50 }, (_, at) => Promise.all([bad(at), run("1")])));
    expect(new Set(pairs.map(([broken]) => broken.fault))).toEqual(new Set([expect.stringContaining("like this one")]));
    expect(new Set(pairs.map(([, good]) => good.reason))).toEqual(new Set(["ok"]));
  });

  it("has its output and its result bounded", async () => {
    const run = await evaluator();
    const { output } = await run('puts "line\\n" * 100_000; STDERR.puts "more"');
    expect([output.length, output.at(-1)]).toEqual([201, "(further output is left out)"]);
    expect((await run('warn "a"; STDERR.puts "b"')).output).toEqual(["a", "b", "nil"]);
    expect((await run('params[:bridge][:a] = "x" * 1_100_000; 1')).fault).toContain("too much data");
  });

  it("gets a new thread if its own dies", async () => {
    const run = await evaluator();
    const original = RubyThread.prototype.run;
    const spy = jest.spyOn(RubyThread.prototype, "run").mockImplementationOnce(function (job) {
      const outcome = original.call(this, job);
      this.kill("a test");
      return outcome;
    });
    defer(() => spy.mockRestore());
    expect((await run("1")).fault).toContain("Ruby stopped: a test");
    expect(await run("params[:naps][:pbx][:usage_percent]")).toMatchObject({ reason: "ok", output: ['"0"'] });
  });

  it("has a bounded queue", async () => {
    const run = await evaluator();
    const decisions = await Promise.all(Array.from({ length: 2001 }, () => run(undefined)));
    expect(decisions.map(({ fault }) => fault?.includes("Too many calls") ?? false).indexOf(true)).toBe(2000);
  });
});

describe("a warm VM", () => {
  const counting = (head) => withScript(scriptOf(filterOf("p $count = ($count || 0) + 1, defined?(Mark)"), { head }));

  it("keeps nothing of an earlier simulation or another script", async () => {
    const [marked, plain] = [simulatorOf(counting("Mark = 1")), simulatorOf(counting(""))];
    for (const [simulate, mark] of [
      [marked, '"constant"'],
      [marked, '"constant"'],
      [plain, "nil"],
    ])
      expect((await simulate("1")).output).toEqual(["1", mark]);
  });

  it("serves more simulations at once than there are threads", async () => {
    const simulate = simulatorOf(counting(""));
    const replies = await Promise.all(Array.from({ length: 7 }, () => simulate("1")));
    expect(replies.map(({ output }) => output[0])).toEqual(Array(7).fill("1"));
  });
});

describe("the memory of runaway calls", () => {
  const call = (called, calling) => ({ nap: "pbx", called, calling });

  it("bars the same call at once, a shared number after two, and nothing after 30 seconds", () => {
    const runaways = new Runaways();
    runaways.add(call("666", "1"), 0);
    const barred = (now) =>
      [call("666", "1"), call("666", "3"), call("5", "1")].map((each) => runaways.bars(each, now));
    expect(barred(1)).toEqual([true, false, false]);
    runaways.add(call("666", "2"), 0);
    expect(barred(29_999)).toEqual([true, true, false]);
    expect(barred(30_000)).toEqual([false, false, false]);
  });

  it("does not bar a caller for dialling two bad numbers", () => {
    const runaways = new Runaways();
    for (const called of ["666", "667"]) runaways.add(call(called, "1"), 0);
    expect(runaways.bars(call("5", "1"), 1)).toBe(false);
  });
});
