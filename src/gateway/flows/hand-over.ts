/** An attempt that gives the caller to an application, in place of dialling. */
import type { Cause } from "../../routing/causes.js";
import type { Eventually } from "../../util/async.js";
import { setLimit } from "../behaviours/duration.js";
import { forgetRates, setRates } from "../legs/rates.js";
import type { ApplicationHost, Behaviour, Call, IncomingLeg } from "../model.js";
import type { LimitedAttempt } from "./destinations.js";

const isHost = (behaviour: Behaviour): behaviour is ApplicationHost => "isListening" in behaviour;

function hostOf({ core }: Call): ApplicationHost {
  const host = core.behaviours.find(isHost);
  if (!host) throw new Error("This gateway hosts no applications");
  return host;
}

export const isListening = (call: Call, { application = "" }: LimitedAttempt): boolean =>
  hostOf(call).isListening(call, application);

/** Returns why the application cannot have the call, if it cannot. */
export function handOver(
  caller: IncomingLeg,
  attempt: LimitedAttempt,
  giveBack: (() => Eventually<void>) | undefined,
): Cause | undefined {
  const refusal = hostOf(caller.call).take(caller, attempt, giveBack);
  if (refusal) return refusal;
  // It may have the cost of a NAP that has failed.
  forgetRates(caller);
  setRates(caller, attempt);
  if (attempt.seconds !== undefined) setLimit(caller, attempt.seconds);
  return undefined;
}
