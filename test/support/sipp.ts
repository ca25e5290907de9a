import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch } from "./processes.js";
import { eventually, temporaryDirectory } from "./resources.js";

const BUFFER = ["-buff_size", "4194304"];

const ERRORS = "errors.log";

/**
 * An INVITE is repeated when either side stalls for half a second (RFC 3261 §17.1.1.2). By default SIPp fails the call
 * if it has by then sent two responses, and then leaves the BYE unanswered.
 */
const TAKES_REPEATS = ["-default_behaviors", "all,-abortunexp", "-trace_err", "-error_file", ERRORS];

const headersOf = (message) => message.split(/\r?\n\r?\n/)[0];

/** The arguments for one of SIPp's own scenarios, with one step replaced. */
function scenarioWith(name, step, replacement) {
  const scenario = spawnSync("sipp", ["-sd", name], { encoding: "utf8" }).stdout;
  if (!step.test(scenario)) throw new Error(`SIPp's scenario ${name} has no ${step}`);
  const file = join(temporaryDirectory(), `${name}.xml`);
  writeFileSync(file, scenario.replace(step, replacement));
  return ["-sf", file];
}

/** For a callee that ends with its last call, rather than four seconds later. */
export const endingAfter = (calls) => [...scenarioWith("uas", /<timewait[^>]*>/, ""), "-m", calls];

function sipp(port, args) {
  const directory = temporaryDirectory();
  const common = [
    "-i",
    "127.0.0.1",
    "-mi",
    "127.0.0.1",
    "-ci",
    "127.0.0.1",
    "-p",
    String(port),
    // It takes this and the next but one, and ends if it cannot. freePort keeps both free.
    "-mp",
    String(port + 1),
    "-nostdin",
    ...BUFFER,
  ];
  const running = launch("sipp", [...common, "-trace_stat", "-stf", "stats.csv", "-fd", "1", ...args.map(String)], {
    cwd: directory,
  });
  /** A column of SIPp's statistics, such as SuccessfulCall(C), as of its last report. */
  const statistic = (name) => {
    const rows = readFileSync(join(directory, "stats.csv"), "utf8").trim().split("\n");
    return Number(rows.at(-1).split(";")[rows[0].split(";").indexOf(name)]);
  };
  /** The messages that a callee let pass, but for repeats of a call's first INVITE. */
  const strays = () => {
    const file = join(directory, ERRORS);
    const entries = existsSync(file) ? readFileSync(file, "utf8").split("Continuing call on unexpected").slice(1) : [];
    return entries.filter((entry) => !/^[^\n]*received 'INVITE /.test(entry) || /^To:.*;tag=/im.test(headersOf(entry)));
  };
  /** Waits for its end. */
  const result = async () => {
    if ((await running.exited) === "not started") throw new Error(running.stderr);
    return { completed: statistic("SuccessfulCall(C)"), failed: statistic("FailedCall(C)") + strays().length };
  };
  /** Places no more calls, lets the rest end, and gives the result. */
  const finish = () => running.stop("SIGUSR1").then(result);
  /** With -trace_msg -message_file messages.log. */
  const messages = () => readFileSync(join(directory, "messages.log"), "utf8");
  return Object.assign(running, { directory, statistic, result, finish, messages });
}

export const TRACED = ["-trace_msg", "-message_file", "messages.log"];

const scenarioOf = (args, standard) => (args.includes("-sf") ? args : ["-sn", standard, ...args]);

/** Answers calls and polls. Resolves once it listens. */
export async function sippCallee(port, args = []) {
  const callee = sipp(port, ["-aa", ...TAKES_REPEATS, ...scenarioOf(args, "uas")]);
  const hex = `:${port.toString(16).toUpperCase().padStart(4, "0")} `;
  await eventually(() => {
    if (
      !["udp", "tcp"].some((table) => readFileSync(`/proc/net/${table}`, "utf8").includes(`0100007F${hex}00000000`))
    ) {
      throw new Error(`SIPp does not listen on ${port}: ${callee.stderr}`);
    }
  });
  return callee;
}

/** Places `calls` calls from `port` to the gateway, each held for `hold` milliseconds, `atOnce` at most. */
export function sippCaller(
  port,
  gatewayPort,
  { called = "5550100", calls = 1, rate = 100, hold = 0, atOnce = 1_000_000, args = [] } = {},
) {
  const load = ["-m", calls, "-r", rate, "-l", atOnce, "-d", hold, "-recv_timeout", 40_000 + hold];
  return sipp(port, [...scenarioOf(args, "uac"), "-s", called, ...load, `127.0.0.1:${gatewayPort}`]);
}

/** Places `calls` calls at once. They stay up until `hangUp`, which is for when all are answered, and gives the result. */
export function sippHolder(port, gatewayPort, calls) {
  const scenario = scenarioWith("uac", /<pause\/>/, '<recv request="MESSAGE" timeout="300000"/>');
  const args = [...scenario, "-cid_str", `%u-${port}@held`];
  const caller = sippCaller(port, gatewayPort, { calls, rate: 1000, args });
  async function hangUp() {
    const socket = createSocket("udp4");
    for (let call = 1; call <= calls; call++) {
      const headers = `To: <sip:sipp@127.0.0.1>\r\nCall-ID: ${call}-${port}@held\r\nCSeq: 1 MESSAGE\r\nContent-Length: 0`;
      const cue = `MESSAGE sip:sipp@127.0.0.1 SIP/2.0\r\n${headers}\r\n\r\n`;
      await new Promise((resolve) => socket.send(cue, port, "127.0.0.1", resolve));
    }
    await once(socket.close(), "close");
    return caller.result();
  }
  return { hangUp };
}
