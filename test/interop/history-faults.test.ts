import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { callLine, spool } from "../support/history.js";
import { run } from "../support/processes.js";
import { eventually, temporaryDirectory } from "../support/resources.js";
import { serve } from "../support/serve.js";

const CALLS = 3000;

/** For NODE_OPTIONS. While the file `flag` exists, Node finds no binary of DuckDB. */
const hidingDuckDb = (flag) => `
  const Module = require("node:module");
  const resolve = Module._resolveFilename;
  Module._resolveFilename = function (request, ...rest) {
    const isHidden = request.endsWith("duckdb.node") && require("node:fs").existsSync(${JSON.stringify(flag)});
    return resolve.call(this, isHidden ? request + ".absent" : request, ...rest);
  };`;

it("has each call once after DuckDB's binary was missing, and after DuckDB could write no more", async () => {
  const folder = temporaryDirectory();
  const flag = join(folder, "hidden");
  writeFileSync(flag, "");
  writeFileSync(join(folder, "hide.cjs"), hidingDuckDb(flag));
  const gateway = await serve({
    args: ["--runtime", "dry-run"],
    env: { NODE_OPTIONS: `--require ${join(folder, "hide.cjs")}` },
  });
  const alarms = async () => (await gateway.read("/alarms")).active.filter(({ type }) => type === "history_failing");
  const summary = () => gateway.read("/call_records/summary");
  spool(gateway.data, [callLine(Date.now())]);
  expect(await gateway.get("/call_records")).toMatchObject({
    status: 503,
    text: expect.stringMatching(/DuckDB cannot be loaded.*optional dependencies.*duckdb\.node/),
  });
  await eventually(async () => expect(await alarms()).toMatchObject([{ subject: "database" }]));
  rmSync(flag);
  await eventually(async () => expect(await summary()).toMatchObject({ complete: true, total: { calls: 1 } }));
  expect(gateway.process.stdout + gateway.process.stderr).not.toContain("process has ended");

  // A limit on the size of files fails a write part of the way through, as a full disk does.
  async function limitFiles(bytes) {
    const { pid } = gateway.process;
    const limit = (id) => run("prlimit", ["--pid", String(id), `--fsize=${bytes}:`]);
    // The server first, so that a process which it starts meanwhile has the new limit too.
    await limit(pid);
    for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean))
      await limit(child);
  }
  await limitFiles(300_000);
  spool(
    gateway.data,
    Array.from({ length: CALLS }, (_, at) => callLine(Date.now() - at)),
  );
  await eventually(async () => expect(await summary()).toMatchObject({ complete: false, total: { calls: 1 } }));
  expect((await gateway.get("/call_records?format=csv")).status).toBe(503);
  await limitFiles("unlimited");
  const all = { complete: true, total: { calls: CALLS + 1 } };
  await eventually(async () => expect(await summary()).toMatchObject(all));
  expect(readdirSync(join(gateway.data, "history/spool"))).toEqual([]);

  // The part that was written must not spoil what DuckDB reads back.
  await gateway.process.stop("SIGKILL");
  const restarted = await gateway.restart();
  await eventually(async () => expect(await restarted.read("/call_records/summary")).toMatchObject(all));
});
