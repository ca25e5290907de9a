/** What only a Ruby script reads, so that no other call pays for it. */
import type { CallParams } from "../routing/types.js";
import { audioOf } from "../sip/sdp.js";
import type { JsonObject } from "../util/json.js";
import { partyOf } from "./media/party.js";
import type { Call } from "./model.js";
import type { ActiveNap } from "./naps/active-nap.js";

/** Adds where the caller was told to send audio. Before that there is no port, only the address that would anchor it. */
export function withLocalMedia(parameters: CallParams, { legs }: Call): CallParams {
  const leg = legs.find(({ id }) => id === parameters.leg_id);
  if (!leg) return parameters;
  const audio = audioOf(leg.dialog?.state.localSdp ?? leg.earlySdp ?? "");
  if (audio) return { ...parameters, rtp_local_addr: audio.address, rtp_local_port: audio.port };
  const { ranges, listenerAddress } = partyOf(leg, false);
  return { ...parameters, rtp_local_addr: ranges[0]?.advertisedAddress ?? listenerAddress, rtp_local_port: 0 };
}

/** When the span of each time_ field began, if it is running. Unlike the seconds since then, these seldom change. */
export function spanStarts({ isAvailable, state: { health, registration } }: ActiveNap): JsonObject {
  const availability = isAvailable ? "available" : "unavailable";
  const standing = registration.isRegistered ? "registered" : "not_registered";
  return {
    availability_detection_struct_time_since_polling: health.polledAt,
    [`availability_detection_struct_time_${availability}_seconds`]: health.changedAt,
    registration_struct_time_since_refresh: registration.refreshedAt,
    [`registration_struct_time_${standing}_seconds`]: registration.changedAt,
  };
}
