import type { LegRecord } from "../../cdr/variables.js";
import type { Leg } from "../model.js";

/** Who ended a leg, in the words of call records. */
export function sourceOf({ ending, otherLegId }: Leg): LegRecord["source"] {
  if (!ending) return undefined;
  if (ending.by === "local") return otherLegId === 0 ? "App" : "JoinedLink";
  return ending.by === "remote" ? "TermInd" : "Engine";
}
