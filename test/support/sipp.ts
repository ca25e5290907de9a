import { existsSync, readFileSync } from "node:fs";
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
    "-mp",
    String(port + 20_000),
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

/** Places `calls` calls from `port` to the gateway, each held for `hold` milliseconds. */
export function sippCaller(port, gatewayPort, { called = "5550100", calls = 1, rate = 100, hold = 0, args = [] } = {}) {
  const load = ["-m", calls, "-r", rate, "-l", 1_000_000, "-d", hold, "-recv_timeout", 40_000 + hold];
  return sipp(port, [...scenarioOf(args, "uac"), "-s", called, ...load, `127.0.0.1:${gatewayPort}`]);
}
