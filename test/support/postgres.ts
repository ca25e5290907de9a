import { execFileSync } from "node:child_process";
import { chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { launch, run } from "./processes.js";
import { defer, freePort, temporaryDirectory } from "./resources.js";

/** A new database's files, made once for each test file, since initdb is slow. */
let template;
const removeTemplate = () => template && rmSync(template, { recursive: true, force: true });
// A benchmark runs without Jest.
if (globalThis.afterAll) globalThis.afterAll(removeTemplate);
else process.once("exit", removeTemplate);

/**
 * Debian's PostgreSQL in a temporary directory, on loopback. `start` brings it back after `stop`. `files` are put in
 * its data directory first, by name.
 */
export async function startPostgres({ files = {} } = {}) {
  const programs = join("/usr/lib/postgresql", readdirSync("/usr/lib/postgresql").sort().at(-1), "bin");
  const [directory, port] = [temporaryDirectory(), await freePort()];
  // It refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "postgres"]));
  const user = { cwd: directory, ...(process.getuid() === 0 && { uid: idOf("-u"), gid: idOf("-g") }) };
  if (user.uid) chownSync(directory, user.uid, user.gid);
  const mustRun = async (program, args) => {
    const { code, stderr } = await run(program, args, user);
    if (code !== 0) throw new Error(stderr);
  };
  if (!template) {
    template = mkdtempSync(join(tmpdir(), "trunkline-"));
    if (user.uid) chownSync(template, user.uid, user.gid);
    await mustRun(join(programs, "initdb"), [
      "-D",
      template,
      "-U",
      "trunkline",
      "-A",
      "trust",
      "-E",
      "UTF8",
      "--no-sync",
    ]);
  }
  await mustRun("cp", ["-a", template, "data"]);
  for (const [name, content] of Object.entries(files)) {
    const path = join(directory, "data", name);
    writeFileSync(path, content, { mode: 0o600 });
    if (user.uid) chownSync(path, user.uid, user.gid);
  }
  let server;
  const start = async () => {
    const running = (server = launch(
      join(programs, "postgres"),
      ["-D", "data", "-h", "127.0.0.1", "-p", String(port), "-k", directory],
      user,
    ));
    defer(() => running.stop("SIGQUIT"));
    await running.waitFor(/ready to accept (read.only )?connections/);
  };
  await start();
  const url = `postgres://trunkline:db-secret@127.0.0.1:${port}/postgres`;
  const query = async (text) => {
    const client = new pg.Client(url);
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  };
  // SIGQUIT is its immediate shutdown: no checkpoint, and recovery at the next start.
  return {
    url,
    port,
    socketDirectory: directory,
    start,
    stop: () => server.stop("SIGQUIT"),
    query,
    pid: () => server.pid,
  };
}
