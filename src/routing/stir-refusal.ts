/** A NAP's stir_shaken.refuse. It acts on routing's decision, since only routing knows every emergency call. */
import type { NapStirShaken } from "../../schemas/stir-shaken.js";
import { findCause, type Cause } from "./causes.js";
import { isEmergency } from "./emergency.js";
import type { CallParams, Decision } from "./types.js";

/** RFC 8224 §6.2.2. */
const USE_IDENTITY = 428;
const INVALID_IDENTITY = 438;

export function stirRefusal(
  { verify, refuse }: NapStirShaken,
  call: Readonly<CallParams>,
  { attempts }: Pick<Decision, "attempts">,
): Cause | undefined {
  if (!verify || refuse === "none" || call.stir_result === "passed") return undefined;
  if (isEmergency(call) || attempts.some((attempt) => isEmergency(attempt.call))) return undefined;
  if (call.stir_result === "failed") return findCause(Number(call.stir_status)) ?? findCause(INVALID_IDENTITY);
  return refuse === "failed_or_unsigned" ? findCause(USE_IDENTITY) : undefined;
}
