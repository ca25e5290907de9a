import { clip, type LegLine } from "../../history/call-line.js";
import { textOf } from "../../util/json.js";
import { chargesOf } from "../legs/charges.js";
import { sourceOf } from "../legs/end-source.js";
import type { Ending, Leg } from "../model.js";

/** `ending` stands in for that of an attempt which is about to be cancelled. */
export function legLineOf(leg: Leg, ending: Ending | undefined): LegLine {
  const { params, media } = leg;
  const charges = chargesOf(leg);
  return [
    [leg.direction === "incoming" ? 1 : 0, leg.id, clip(leg.callId), leg.nap.name, leg.route],
    [clip(textOf(params.called)), clip(textOf(params.calling))],
    [leg.startedAt, leg.alertedAt, leg.answeredAt, leg.endedAt || leg.call.now()],
    [(leg.ending ?? ending)?.cause.code ?? 0, sourceOf(leg) ?? "JoinedLink"],
    charges
      ? [
          charges.cost ?? null,
          charges.price ?? null,
          charges.billedSeconds,
          clip(charges.destination),
          charges.currency,
        ]
      : 0,
    media?.codec
      ? [clip(media.codec), media.mosIngress ?? null, media.lostPackets ?? null, media.jitterMilliseconds ?? null]
      : 0,
  ];
}
