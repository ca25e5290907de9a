import type { Impact } from "../../../schemas/impact.js";
import { impactLines, impactVerdict, napsText, type ImpactLine } from "../../util/impact-lines.js";
import { counted } from "../../util/words.js";
import type { Line } from "../terminal.js";

export const MOST_IMPACT_LINES = 20;

function describeLine({ kind, naps, message, example, recentCalls }: ImpactLine): Line[] {
  const calls = recentCalls ? ` (${counted(recentCalls, "recent call")})` : "";
  return [
    [kind === "lost" ? "red" : "yellow", `  ${kind.padEnd(9)} ${napsText(naps)}: ${message}${calls}`],
    ...(example ? [["dim", `${" ".repeat(12)}such as ${example}`] as const] : []),
  ];
}

export function describeImpact(impact: Impact, all = false): Line[] {
  const lines = impactLines(impact);
  const shown = all ? lines : lines.slice(0, MOST_IMPACT_LINES);
  const rest = lines.length - shown.length;
  return [
    ...(lines.length > 0 ? [["bold", "Of all possible calls:"] as const] : []),
    ...shown.flatMap(describeLine),
    ...(rest > 0 ? [`  and ${rest.toLocaleString("en-US")} more (--all lists them)`] : []),
    [impact.complete ? "green" : "yellow", impactVerdict(impact)],
    ...impact.unproven.map(({ message }) => `  ${message}.`),
  ];
}
