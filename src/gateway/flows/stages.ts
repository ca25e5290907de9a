/** How far an outgoing leg has got, in the terms of route_retry_mode. */
import type { Gateway } from "../../../schemas/gateway.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import type { Leg } from "../model.js";

const STAGES = { accepted: 1, progress: 2, alerted: 3, answered: 4 };

function stageOf(response: Message, { nap }: Leg): number {
  const { status } = response;
  if (status === 100) return STAGES.accepted;
  // With early media, the caller is already hearing the far end's ring tone or announcement.
  if (sdpOf(response) !== "") return STAGES.alerted;
  const isAlerting =
    status === 180 || (status === 183 && nap.settings.sip_cfg.advanced_parameters["183_triggers_call_progress"]);
  return isAlerting ? STAGES.alerted : STAGES.progress;
}

export const hasReached = (mode: Gateway["route_retry_mode"], provisional: Message, leg: Leg): boolean =>
  stageOf(provisional, leg) >= STAGES[mode];
