import { spawn } from "node:child_process";
import { once } from "node:events";
import { builtFile } from "../../src/util/package.js";
import { defer, eventually, LONGEST_WAIT, temporaryDirectory } from "./resources.js";

/** Starts a program, which is killed after the test if it still runs. A missing program fails the test. */
export function launch(command, args, options = {}) {
  const child = spawn(command, args, {
    stdio: ["pipe", "pipe", "pipe"],
    ...options,
    env: { ...process.env, ...options.env },
  });
  const running = {
    child,
    pid: child.pid,
    stdout: "",
    stderr: "",
    isOver: false,
    exited: undefined,
    stop: undefined,
    waitFor: undefined,
  };
  for (const stream of ["stdout", "stderr"])
    child[stream]?.on("data", (chunk) => (running[stream] = (running[stream] + chunk).slice(-8_000_000)));
  child.stdin?.on("error", () => undefined);
  running.exited = once(child, "close")
    .then(
      ([code, signal]) => code ?? signal,
      (error) => (running.stderr += String(error)) && "not started",
    )
    .finally(() => (running.isOver = true));
  running.stop = (signal = "SIGTERM") => {
    // A program with children of its own is started detached, and ended as a group.
    if (!running.isOver && child.pid && child.exitCode === null && child.signalCode === null)
      process.kill(options.detached ? -child.pid : child.pid, signal);
    return running.exited;
  };
  /** Resolves to the match once the program has printed it. */
  running.waitFor = async (pattern, milliseconds = LONGEST_WAIT) => {
    const output = () => running.stdout + running.stderr;
    const isSettled = () => {
      if (!pattern.test(output()) && !running.isOver)
        throw new Error(`${command} has not printed ${pattern}:\n${output().slice(-3000)}`);
    };
    await eventually(isSettled, milliseconds);
    if (!pattern.test(output()))
      throw new Error(`${command} ended before printing ${pattern}:\n${output().slice(-3000)}`);
    return pattern.exec(output());
  };
  defer(() => running.stop("SIGKILL"));
  return running;
}

/** Runs a program to its end. */
export async function run(command, args, options = {}) {
  const running = launch(command, args, options);
  running.child.stdin.end(options.input);
  const code = await running.exited;
  if (code === "not started") throw new Error(running.stderr);
  return { code, stdout: running.stdout, stderr: running.stderr };
}

export const CLI = builtFile("cli/main.js");

export const trunkline = (args, options = {}) => run(process.execPath, [CLI, ...args], options);

/** `trunkline serve`, as a process. Resolves once its API answers. */
export async function launchServer({ data = temporaryDirectory(), args = [], env = {} } = {}) {
  const server = launch(process.execPath, [CLI, "serve", "--data", data, "--port", "0", ...args], { env });
  const [, url] = await server.waitFor(/listening on (https?:[^"\s]+)/);
  return Object.assign(server, { url, data });
}
