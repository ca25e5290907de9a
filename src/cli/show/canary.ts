import type { CanarySide, CanaryStatus } from "../../client/types.js";
import { counted } from "../../util/words.js";
import type { Line } from "../terminal.js";

const describeSide = ({ calls, asr }: CanarySide) => counted(calls, "call") + (calls > 0 ? `, ASR ${asr}%` : "");

export const describeSides = ({ canary, baseline }: CanaryStatus): string =>
  `with the change ${describeSide(canary)}; without ${describeSide(baseline)}`;

export function describeCanary(status: CanaryStatus): Line {
  const { state, revision, percent, reason } = status;
  const subject = `The canary of revision ${revision}`;
  if (state === "running")
    return ["yellow", `${subject} has ${percent}% of new calls until ${status.ends_at}: ${describeSides(status)}.`];
  if (state === "reverted") return ["red", `${subject} was reverted, since ${reason}.`];
  if (status.too_few_calls) return ["yellow", `${subject} was promoted UNPROVEN, since ${reason}.`];
  return ["green", `${subject} was promoted, since ${reason}.`];
}
