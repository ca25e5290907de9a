import type { ReplayDestination, ReplayGroup, ReplayReport } from "../../client/index.js";
import { counted } from "../../util/words.js";
import type { Line } from "../terminal.js";

const MOST_GROUPS = 10;

const VERBS: Readonly<Record<ReplayGroup["kind"], string>> = {
  lost: "would be LOST",
  moved: "would move",
  redialled: "would be dialled differently",
  gained: "would gain a route",
  refused: "would be refused for another reason",
};

function destination({ reason, naps, routes }: ReplayDestination): string {
  if (reason !== "ok") return reason;
  return naps.length === 0 ? "various NAPs" : `${naps.join(" or ")} (${routes.join(", ")})`;
}

function example(kind: ReplayGroup["kind"], call: ReplayGroup["examples"][number]): string {
  const dialled = (sides: typeof call.before) =>
    [...new Set(sides.map(({ called, calling }) => `${called} from ${calling || "nobody"}`))].sort().join(" or ");
  const before = dialled(call.before);
  const after = dialled(call.after);
  const isRedialled = (kind === "moved" || kind === "redialled") && before !== after;
  return `      ${call.called} from ${call.calling || "nobody"} on ${call.nap}${isRedialled ? `: ${before} -> ${after}` : ""}`;
}

function describeMoves({ replayed, changed, changes }: ReplayReport, all: boolean): Line[] {
  if (changed === 0) return [`Of ${counted(replayed, "recent call")}, none would be routed differently.`];
  // Lost calls come first, however few, so that they are never among those left out.
  const groups = [...changes].sort((a, b) => Number(b.kind === "lost") - Number(a.kind === "lost"));
  const shown = all ? groups : groups.slice(0, MOST_GROUPS);
  const rest = groups.slice(shown.length).reduce((sum, { count }) => sum + count, 0);
  return [
    ["bold", `Of ${counted(replayed, "recent call")}, ${changed.toLocaleString("en-US")} would be routed differently:`],
    ...shown.flatMap(({ kind, count, before, after, examples }): Line[] => [
      [
        kind === "lost" ? "red" : "yellow",
        `  ${counted(count, "call")} ${VERBS[kind]}: ${destination(before)} -> ${destination(after)}`,
      ],
      ...examples.map((call) => example(kind, call)),
    ]),
    ...(rest > 0 ? [`  and ${counted(rest, "more call")} (--all lists them)`] : []),
  ];
}

function describeFallbacks({ fallbacks }: ReplayReport, all: boolean): Line[] {
  if (!fallbacks) return [];
  const order = (naps: readonly string[]) => naps.join(", then ") || "various NAPs";
  const shown = all ? fallbacks.changes : fallbacks.changes.slice(0, MOST_GROUPS);
  const rest = fallbacks.changed - shown.reduce((sum, { count }) => sum + count, 0);
  return [
    ["bold", `${counted(fallbacks.changed, "call")} would start as before, and fall back differently:`],
    ...shown.map(({ before, after, count }): Line => {
      const change =
        order(before) === order(after) ? `${order(after)}, with other numbers` : `${order(before)} -> ${order(after)}`;
      return ["yellow", `  ${counted(count, "call")}: ${change}`];
    }),
    ...(rest > 0 ? [`  and ${counted(rest, "more call")} (--all lists them)`] : []),
  ];
}

function describeTotal(what: string, total: ReplayReport["cost"]): Line[] {
  if (!total || (Number(total.before) === 0 && Number(total.after) === 0)) return [];
  const amount = total.before === total.after ? `stay ${total.after}` : `go from ${total.before} to ${total.after}`;
  return [`At average_call_duration each, their ${what} would ${amount}.`];
}

export function describeReplay(report: ReplayReport, all: boolean): Line[] {
  if (report.replayed === 0) return ["There are no recent calls to replay."];
  return [
    ...describeMoves(report, all),
    ...describeFallbacks(report, all),
    ...describeTotal("cost", report.cost),
    ...describeTotal("price", report.price),
  ];
}
