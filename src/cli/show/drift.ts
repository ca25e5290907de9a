import type { Drift } from "../../client/types.js";
import { quote } from "../../util/words.js";
import type { Line } from "../terminal.js";
import { describeChanges } from "./changes.js";

export function describeDrift(drift: Drift | undefined, system: string, all: boolean): Line[] {
  if (!drift) return [];
  return [
    ["bold", `Changed on ${system} since the last apply, which was revision ${drift.applied_revision}:`],
    ...drift.activations.map(({ user, reason, revision, time, message }) => {
      const deed = reason === "rollback" ? "rolled back, as" : "activated";
      return `  ${user} ${deed} revision ${revision} at ${time}${message && `: ${quote(message)}`}`;
    }),
    ...describeChanges(drift.changes, all),
    drift.overwritten ? ["yellow", "Applying overwrites this drift."] : "The source has these changes too.",
  ];
}
