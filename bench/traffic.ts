/** The two systems that call benchmarks compare, and SIPp between them. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "../test/support/processes.js";
import { freePort, temporaryDirectory } from "../test/support/resources.js";
import { serveTrunk } from "../test/support/serve.js";
import { sippCallee, sippCaller } from "../test/support/sipp.js";
import { manyRoutes, percentile } from "./measure.js";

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
  await sippCallee(system.ports.carrier);
  await calling(system, 500, 4).result();
  await calling(system, 1000, 6).result();
  return system;
}

/** The 99th percentile of the time from INVITE to 200, of a finished caller that ran with -trace_rtt. */
export function slowSetUpOf({ directory, pid }) {
  const [, ...rows] = readFileSync(join(directory, `uac_${pid}_rtt.csv`), "utf8")
    .trim()
    .split("\n");
  const times = rows.map((row) => Number(row.split(";")[1]));
  return percentile(times, 0.99);
}
