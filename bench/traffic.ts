/** The two systems that call benchmarks compare, and SIPp between them. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "../test/support/processes.js";
import { freePort, temporaryDirectory } from "../test/support/resources.js";
import { serveTrunk } from "../test/support/serve.js";
import { sippCallee, sippCaller } from "../test/support/sipp.js";
import { cpuSeconds, manyRoutes, percentile } from "./measure.js";
import { needs } from "./peers.js";

/** With 2,000 routes, and otherwise as it comes: text records, traces and call recovery are on. */
export async function trunkline(more = {}) {
  const gateway = await serveTrunk(() => ({
    ...more,
    routes: { ...manyRoutes(2000), ...more.routes, out: { called: "none" } },
  }));
  return { ...gateway, pid: gateway.process.pid };
}

/** A stateful proxy that tracks dialogs, with one worker: with more, a 200 can overtake its 180. It has no routes to look up. */
export async function kamailio() {
  needs("/usr/sbin/kamailio", "kamailio");
  const [directory, sipPort, ports] = [
    temporaryDirectory(),
    await freePort(),
    { pbx: await freePort(), carrier: await freePort() },
  ];
  const settings = {
    debug: 0,
    children: 1,
    maxbuffer: 4194304,
    disable_tcp: "yes",
    auto_aliases: "no",
    dns: "no",
    rev_dns: "no",
    listen: `udp:127.0.0.1:${sipPort}`,
  };
  const lines = [
    "#!KAMAILIO",
    ...Object.entries(settings).map((setting) => setting.join("=")),
    ...["tm", "sl", "rr", "pv", "maxfwd", "siputils", "textops", "dialog"].map((name) => `loadmodule "${name}.so"`),
    'modparam("dialog", "dlg_match_mode", 1)',
    "request_route {",
    '  if (!mf_process_maxfwd_header("10")) exit;',
    "  if (has_totag()) { loose_route(); } else { record_route(); }",
    "  dlg_manage();",
    `  $du = "sip:127.0.0.1:${ports.carrier}";`,
    "  t_relay();",
    "}",
  ];
  writeFileSync(join(directory, "kamailio.cfg"), `${lines.join("\n")}\n`);
  const { pid } = launch(
    "/usr/sbin/kamailio",
    ["-f", join(directory, "kamailio.cfg"), "-DD", "-E", "-m", "1024", "-Y", directory],
    { detached: true },
  );
  await sleep(1500);
  return { pid, sipPort, ports };
}

export const CALLED = "90010005550100";

export function calling({ ports, sipPort }, rate, seconds, more = {}) {
  return sippCaller(ports.pbx, sipPort, { called: CALLED, rate, calls: rate * seconds, ...more });
}

/** Starts the called side, and gives the compiler calls to warm up on. */
export async function warmed(system) {
  needs("sipp", "sip-tester");
  await sippCallee(system.ports.carrier);
  await calling(system, 500, 4).result();
  await calling(system, 1000, 6).result();
  return system;
}

export const TIMED = ["-trace_rtt", "-rtt_freq", "100"];

/** The times from INVITE to 200 of a finished caller that ran with TIMED. SIPp's clock ticks every few milliseconds. */
function setUpTimesOf({ directory, pid }) {
  const [, ...rows] = readFileSync(join(directory, `uac_${pid}_rtt.csv`), "utf8")
    .trim()
    .split("\n");
  return rows.map((row) => Number(row.split(";")[1]));
}

export const slowSetUpOf = (caller) => percentile(setUpTimesOf(caller), 0.99);

/** Microseconds of CPU per call, and the mean set-up delay in milliseconds. */
export async function costAt(system, rate, seconds, args = []) {
  const before = cpuSeconds(system.pid);
  const caller = calling(system, rate, seconds, { args: [...TIMED, ...args] });
  const { completed, failed } = await caller.result();
  const cpu = (1e6 * (cpuSeconds(system.pid) - before)) / completed;
  const times = setUpTimesOf(caller);
  return { cpu, delay: times.reduce((sum, time) => sum + time, 0) / times.length, failed };
}
