/** What a listing tells of a SIP leg. */
import type { LiveLeg } from "../../live/types.js";
import type { CallParams } from "../../routing/types.js";
import { objectOf, textOf } from "../../util/json.js";
import type { Core, Leg } from "../model.js";

const timeText = (time: number) => new Date(time).toISOString();

/** Without `leg`, dialling has made no attempt yet. */
export function sipView(leg: Leg | undefined, parameters: CallParams, startedAt: number) {
  const { called, calling } = leg?.params ?? parameters;
  return {
    direction: leg?.direction ?? "outgoing",
    nap: leg?.nap.name ?? "",
    route: leg?.route ?? "",
    called: textOf(called),
    calling: textOf(calling),
    started_at: timeText(Math.min(startedAt, leg?.startedAt ?? Infinity)),
    answered_at: leg?.answeredAt ? timeText(leg.answeredAt) : undefined,
  };
}

export const idOf = ({ call, id }: Leg) => `${call.id}.${id}`;

/** A leg of an ordinary call. */
export function ordinaryView(leg: Leg): LiveLeg {
  const { call } = leg;
  const unanswered = leg.alertedAt === 0 ? "setup" : "ringing";
  const other = leg.state === "answered" ? call.legs.find(({ id }) => id === leg.otherLegId) : undefined;
  return {
    id: idOf(leg),
    system: call.core.context.system,
    application: "",
    session_id: call.id,
    joins: other ? [{ leg: idOf(other), direction: "both", hang_up_together: true }] : [],
    ...sipView(leg, leg.params, leg.startedAt),
    state: leg.state === "setup" ? unanswered : leg.state,
  };
}

/** Those that no application watches. */
export function* ordinaryLegs({ calls }: Pick<Core, "calls">): Generator<Leg> {
  for (const { notes, legs } of calls) {
    if (notes.control !== undefined) continue;
    for (const leg of legs) if (objectOf(notes.watched_legs)[leg.id] === undefined) yield leg;
  }
}

export function findOrdinaryLeg({ calls }: Pick<Core, "calls">, id: string): Leg | undefined {
  const call = calls.get(id.split(".", 1).join(""));
  return call?.notes.control === undefined ? call?.legs.find((leg) => idOf(leg) === id) : undefined;
}
