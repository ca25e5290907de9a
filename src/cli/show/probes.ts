import type { Probe } from "../../client/types.js";
import type { Line } from "../terminal.js";

export function describeProbes(probes: readonly Probe[] | undefined): Line[] {
  if (!probes) return [];
  if (probes.length === 0) return ["No NAP has a new or changed address to probe."];
  return [
    ["bold", "OPTIONS to new and changed NAP addresses:"],
    ...probes.map(({ nap, address, answered, status = 0, milliseconds, problem }): Line => {
      if (!answered) return ["red", `  ${nap} ${address}: ${problem}`];
      return [status < 300 ? "green" : "yellow", `  ${nap} ${address}: answers ${status} in ${milliseconds} ms`];
    }),
  ];
}
