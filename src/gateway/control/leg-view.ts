/** What a listing tells of a SIP leg. */
import type { LiveLeg } from "../../live/types.js";
import type { CallParams } from "../../routing/types.js";
import { textOf } from "../../util/json.js";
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

const idOf = ({ call, id }: Leg) => `${call.id}.${id}`;

/** A leg of an ordinary call, which can be seen and hung up. */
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

export function* ordinaryLegs({ calls }: Pick<Core, "calls">): Generator<Leg> {
  for (const call of calls) if (call.notes.control === undefined) yield* call.legs;
}

export function findOrdinaryLeg({ calls }: Pick<Core, "calls">, id: string): Leg | undefined {
  const call = calls.get(id.split(".", 1).join(""));
  return call?.notes.control === undefined ? call?.legs.find((leg) => idOf(leg) === id) : undefined;
}
