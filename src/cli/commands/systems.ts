import type { Alarm, Done, SystemStatus } from "../../client/index.js";
import { commaList } from "../../util/words.js";
import type { Target } from "../connect.js";
import { onEachSystem } from "../each-system.js";
import type { SystemFlags } from "../flags.js";
import { describeCanary } from "../show/canary.js";
import { table } from "../show/table.js";
import type { Line, Terminal } from "../terminal.js";

export interface LockFlags extends SystemFlags {
  readonly grace?: string;
}

export interface RollbackFlags extends SystemFlags {
  readonly message?: string;
}

export interface StatusFlags extends SystemFlags {
  readonly failOnAlarm?: boolean;
}

function order(terminal: Terminal, flags: SystemFlags, send: (target: Target) => Promise<Done>): Promise<void> {
  return onEachSystem(terminal, flags, async (target) => {
    const done = await terminal.during(`Waiting for ${target.system}`, () => send(target));
    const warnings = (done.warnings ?? []).map(({ message }): Line => ["yellow", `${message}.`]);
    return { json: done, lines: [`${done.message}.`, ...warnings] };
  });
}

export const confirm = (terminal: Terminal, flags: SystemFlags): Promise<void> =>
  order(terminal, flags, ({ client, system }) => client.confirm(system));

export async function rollback(terminal: Terminal, revision: number | undefined, flags: RollbackFlags): Promise<void> {
  if (revision !== undefined && commaList(flags.system ?? "").length > 1)
    throw new Error("Each system numbers its own revisions, so give a number with only one --system");
  await order(terminal, flags, ({ client, system }) => client.rollback(system, revision, flags.message));
}

export const lock = (terminal: Terminal, flags: LockFlags): Promise<void> =>
  order(terminal, flags, ({ client, system }) => client.lock(system, flags.grace));

export const unlock = (terminal: Terminal, flags: SystemFlags): Promise<void> =>
  order(terminal, flags, ({ client, system }) => client.unlock(system));

export function revisions(terminal: Terminal, flags: SystemFlags): Promise<void> {
  return onEachSystem(terminal, flags, async ({ client, system }) => {
    const all = await client.revisions(system);
    const rows = all.map(
      ({ revision, active, reverted, time, configuration, user, reason, commit = "", message = "" }) => [
        `${revision}${active ? " (active)" : ""}${reverted ? " (reverted)" : ""}`,
        time.replace(/\.\d+Z$/, "Z"),
        configuration,
        user,
        reason,
        commit.replace(/^([\da-f]{12})[\da-f]+/, "$1"),
        message,
      ],
    );
    const notes = all.some(({ commit, message }) => commit ?? message) ? ["COMMIT", "MESSAGE"] : [];
    return {
      json: { revisions: all },
      lines: table([["REVISION", "TIME", "CONFIGURATION", "USER", "REASON", ...notes], ...rows]),
    };
  });
}

function describeStatus({ system, naps, calls, canary }: SystemStatus): Line[] {
  const { runtime, reverted } = system;
  const lines: Line[] = table([
    ["System", `${system.name}, Trunkline ${system.version}`],
    ["Configuration", `${system.active_configuration}, revision ${system.revision}`],
    ...(reverted ? [["Reverted", `revision ${reverted.revision}, at ${reverted.time}, since ${reverted.reason}`]] : []),
    ["Runtime", `${runtime.name}, ${runtime.state}`],
    ["NAPs", `${naps.available_nap_cnt} available, ${naps.unavailable_nap_cnt} unavailable`],
    ["Calls", String(calls.active_call_cnt)],
  ]);
  if (runtime.problem) lines.push(["red", `The runtime is not running: ${runtime.problem}`]);
  if (canary) lines.push(describeCanary(canary));
  if (system.locked) lines.push(["yellow", "It is locked, and refuses new calls until: trunkline unlock"]);
  if (system.confirm_by) lines.push(["yellow", `It reverts at ${system.confirm_by} unless you run: trunkline confirm`]);
  return lines;
}

const isSerious = ({ severity }: Alarm) => severity === "critical" || severity === "major";

const describeAlarm = (alarm: Alarm): Line => [
  isSerious(alarm) ? "red" : "yellow",
  `Alarm (${alarm.severity}): ${alarm.type} ${alarm.subject}: ${alarm.message}`,
];

export function status(terminal: Terminal, flags: StatusFlags): Promise<void> {
  return onEachSystem(terminal, flags, async ({ client, system }) => {
    const found = await client.status(system);
    const alarms = await client.alarms(system);
    const isUnwell = found.system.runtime.state !== "running" || (flags.failOnAlarm && alarms.some(isSerious));
    const lines = [...describeStatus(found), ...alarms.map(describeAlarm)];
    return { json: { ...found, alarms }, lines, exitCode: isUnwell ? 1 : 0 };
  });
}
