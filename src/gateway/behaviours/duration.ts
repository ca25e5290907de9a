import { cause } from "../../routing/causes.js";
import { objectOf } from "../../util/json.js";
import type { Behaviour, Call, Leg } from "../model.js";

/** Limits one leg. It is kept in the call's notes, since those outlast a restart. */
export function setLimit({ call, id }: Leg, seconds: number): void {
  call.notes.leg_limits = { ...objectOf(call.notes.leg_limits), [id]: seconds };
}

export function limitOf({ call, id }: Leg): number | undefined {
  const seconds = call.notes.leg_limits && objectOf(call.notes.leg_limits)[id];
  return typeof seconds === "number" ? seconds : undefined;
}

/** The call's own limit runs from its first answer, or transfers that replace both parties would renew it. */
function deadlineOf(call: Call, leg: Leg): number {
  const asked = 1000 * Number(call.bridge.maximum_call_duration);
  if (!(asked > 0)) return Infinity;
  call.notes.limited_since ??= leg.answeredAt;
  return Number(call.notes.limited_since) + asked;
}

function limit(leg: Leg, call: Call): void {
  const longest = Math.min(leg.profile.maximumDuration || Infinity, 1000 * (limitOf(leg) ?? Infinity));
  const left = Math.min(leg.answeredAt + longest, deadlineOf(call, leg)) - call.now();
  if (left !== Infinity)
    call.after(Math.max(0, left), () => leg.terminate(cause("recovery_on_timer_expiry"), "system"));
}

/** Ends a call at its profiles' maximum_call_duration, or at the seconds that routing gave for the bridge or the leg. */
export const maximumDuration: Behaviour = {
  name: "maximum_duration",
  on(event, call) {
    if (event.type === "answered") limit(event.leg, call);
    else if (event.type === "restored") for (const leg of call.legs) limit(leg, call);
  },
};
