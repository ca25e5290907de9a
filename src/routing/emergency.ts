/** Which calls are emergency calls. Nothing that guards money or capacity may refuse one. */
import type { Gateway } from "../../schemas/gateway.js";
import type { Routing, Verdict } from "./filter.js";
import type { CallParams } from "./types.js";

/** `urn:service:sos`, or one of its services such as `sos.fire` (RFC 5031 §4.2). */
export const isSosUrn = (text: string): boolean => /^urn:service:sos(?:\.[a-z\d-]+)*$/i.test(text);

export function isEmergencyNumber(number: string, { emergency_numbers: numbers }: Gateway): boolean {
  return (numbers.length > 0 && numbers.includes(number.replace(/[ ().-]/g, ""))) || isSosUrn(number);
}

/** Of a call that is being routed, of its attempts, and of its legs' `params`. */
export const isEmergency = (call: Readonly<CallParams>): boolean => call.emergency === true;

/** Marks the call by its number, either as `dialled` or as the incoming NAP's remaps have left it. */
export function markEmergency({ call, params, table }: Routing, dialled: string): void {
  // An emergency provider may redirect the call to the ordinary number of an answering point.
  if (params.contacts && isEmergency(call)) return;
  const { settings } = table.plan;
  const isListed =
    isEmergencyNumber(dialled, settings) || (call.called !== dialled && isEmergencyNumber(call.called, settings));
  if (isListed || call.emergency !== undefined) call.emergency = isListed;
}

/** A filter's verdict, unless it would refuse an emergency call. */
export function unlessEmergency(verdict: Verdict | undefined, routing: Routing): Verdict | undefined {
  if (!verdict || !("refuse" in verdict) || !isEmergency(routing.call)) return verdict;
  routing.note(`An emergency call goes on, where any other would be refused with ${verdict.refuse}`);
  return undefined;
}
