/** A ported number is routed by its routing number, and dialled as it is (RFC 4694 §5.1). */
import { textOf } from "../../util/json.js";
import type { Routing, RoutingFilter } from "../filter.js";
import type { Attempt, CallParams } from "../types.js";

export { matchedNumber } from "../matched-number.js";

/**
 * A local rn is read in its context (RFC 4694 §4). Routes that see the called number in international form must see
 * the rn so too, or they would take its area code for a country code.
 */
function routingNumberOf(call: Readonly<CallParams>): string {
  const rn = textOf(call.ported_number);
  const context = textOf(call.ported_number_context).replace(/[().-]/g, "");
  if (rn === "" || rn.startsWith("+") || !/^\+\d/.test(context)) return rn;
  const isInternational = call.called.startsWith("+") || call.called.startsWith(context.slice(1));
  return isInternational ? context + rn : rn;
}

/** Has the call matched by its routing number, if it has one. */
export function routeByRn(routing: Routing): undefined {
  const { call } = routing;
  const rn = routingNumberOf(call);
  if (rn === "" || call.routing_number === rn) return;
  routing.note(`"${call.called}" is ported, so it is routed by "${rn}"`);
  call.routing_number = rn;
}

export function dropRoutingNumber({ call }: Attempt): void {
  delete call.routing_number;
}

/** For an rn that came on the INVITE or in the Contact of a 302. */
export const portedNumberRouting: RoutingFilter = {
  name: "ported_number_routing",
  before: routeByRn,
  afterRemap: dropRoutingNumber,
};
