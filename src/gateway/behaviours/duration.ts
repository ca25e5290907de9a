import type { Timer } from "../../util/clock.js";
import type { Behaviour, Call, Leg } from "../model.js";
import { legNote, setLegNote } from "../parameters/leg-notes.js";
import { causeWith } from "../reasons.js";

/** Each goes with its leg, which it would otherwise hold in memory for as long as transfers keep the call up. */
const timers = new WeakMap<Leg, Timer>();

/** Limits one leg. It is kept in the call's notes, since those outlast a restart. */
export function setLimit(leg: Leg, seconds: number): void {
  setLegNote(leg, "leg_limits", seconds);
}

export function limitOf(leg: Leg): number | undefined {
  const seconds = legNote(leg, "leg_limits");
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
  if (left === Infinity) return;
  const end = () =>
    leg.terminate(causeWith("recovery_on_timer_expiry", "the call reached its longest duration"), "system");
  timers.set(leg, call.after(Math.max(0, left), end));
}

/** A quick garbage collection takes a WeakMap's values for alive, and each timer holds its whole call. */
function release(leg: Leg): void {
  timers.get(leg)?.cancel();
  timers.delete(leg);
}

/** Ends a call at its profiles' maximum_call_duration, or at the seconds that routing gave for the bridge or the leg. */
export const maximumDuration: Behaviour = {
  name: "maximum_duration",
  on(event, call) {
    if (event.type === "answered") limit(event.leg, call);
    else if (event.type === "ended") release(event.leg);
    else if (event.type === "restored") for (const leg of call.legs) limit(leg, call);
  },
};
