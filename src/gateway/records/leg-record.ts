/** From a leg to its record. */
import type { LegRecord } from "../../cdr/variables.js";
import { textOf } from "../../util/json.js";
import { ownAccount } from "../legs/accounts.js";
import { chargesOf } from "../legs/charges.js";
import { sourceOf } from "../legs/end-source.js";
import type { Leg } from "../model.js";
import { legNote, setLegNote } from "../parameters/leg-notes.js";
import { reasonIn } from "../reasons.js";
import { DirectMedia } from "./direct-media.js";

/** The route's value, or else that of the call, or else the column's default. */
function customValue(leg: Leg): string {
  const { columns, params, call } = leg;
  const scripted = params.CustomCdrValue ?? ownAccount(leg).CustomCdrValue ?? call.bridge.CustomCdrValue;
  return (
    columns.CustomCdrValue ||
    textOf(legNote(leg, "custom_cdr_values") ?? scripted) ||
    (call.configuration.routeDefaults.CustomCdrValue ?? "")
  );
}

/** Puts what only the set-up knows among the call's notes, which survive a restart. */
export function noteCustomValue(leg: Leg): void {
  const value = leg.columns.CustomCdrValue || textOf(leg.params.CustomCdrValue);
  if (value) setLegNote(leg, "custom_cdr_values", value);
}

export function recordOf(leg: Leg, status: LegRecord["status"]): LegRecord {
  const { call, hop, dialog } = leg;
  // Events can wait their turn, so a leg may have ended by the time that its answer is recorded.
  const ending = status === "Stop" ? leg.ending : undefined;
  return {
    status,
    time: call.now(),
    session: call.id,
    id: leg.id,
    otherLegId: leg.otherLegId,
    isIncoming: leg.direction === "incoming",
    nap: leg.nap.name,
    incomingNap: textOf(ownAccount(leg).incoming_nap ?? call.notes.incoming_nap),
    route: leg.route,
    callId: leg.callId,
    startedAt: leg.startedAt,
    alertedAt: leg.alertedAt,
    answeredAt: leg.answeredAt,
    endedAt: ending ? leg.endedAt : 0,
    cause: ending?.cause,
    originalCause: ending && ending.cause.code >= 300 ? reasonIn(ending.message)?.name : undefined,
    source: ending && sourceOf(leg),
    params: leg.params,
    local: hop.listener,
    remote: hop,
    media:
      leg.media ??
      (dialog && new DirectMedia(dialog.state.remoteSdp, dialog.state.localSdp, leg.direction === "incoming")),
    charges: status === "Start" ? undefined : chargesOf(leg),
    custom: customValue(leg),
    digits: textOf(call.bridge.collected_digits),
  };
}
