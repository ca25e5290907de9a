import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import { isEmergency } from "../emergency.js";
import type { RoutingFilter } from "../filter.js";
import type { CallParams } from "../types.js";

/** It fits an attribute in any alphabet. */
const LONGEST_REDIRECTING = 64;

/** What is asked unless a script says otherwise. */
export function authorizationQuery(call: Readonly<CallParams>): JsonObject {
  // Whoever forwards or transfers a call usually pays for it.
  const redirecting = textOf(call.redirecting_number).slice(0, LONGEST_REDIRECTING);
  return {
    "User-Name": call.nap,
    "Calling-Station-Id": call.calling,
    "Called-Station-Id": call.called,
    ...(redirecting !== "" && { "Telcob-Redirecting-Number": redirecting }),
  };
}

/** The seconds that an Access-Accept allows, or Infinity. A limit that cannot be read allows none. */
export function allowedSeconds(answer: JsonObject): number {
  const limits = [answer["Session-Timeout"], answer["h323-credit-time"]].flat().filter((limit) => limit !== undefined);
  return Math.min(...limits.map((limit) => Number(/^(?:[\w-]+=)?\s*(\d+)/.exec(textOf(limit))?.[1] ?? 0)));
}

/** Lets a RADIUS server refuse a call or limit its length. */
export const radiusAuthorization: RoutingFilter = {
  name: "radius_authorization",
  before(routing) {
    const answer = routing.answer("authorization");
    if (!answer) {
      const given = objectOf(routing.params.authorization);
      const query = Object.keys(given).length > 0 ? given : authorizationQuery(routing.call);
      return { lookUp: { kind: "authorization", query } };
    }
    routing.note(`RADIUS authorization: ${textOf(answer.result)}`);
    if (answer.result === "timeout") {
      // A server that answered is not silent, and its answer may have been a refusal or a limit.
      if (answer.discard_reason) {
        routing.note(`The RADIUS reply was discarded: ${textOf(answer.discard_reason)}`);
        return { refuse: "temporary_failure" };
      }
      const { on_timeout: choice } = routing.table.plan.settings.authorization;
      return choice === "refuse" ? { refuse: "temporary_failure" } : undefined;
    }
    // A client that cannot put a challenge to its user takes it as a rejection (RFC 2865 §4.4).
    if (answer.result !== "accept") return { refuse: "call_rejected" };
    const seconds = allowedSeconds(answer);
    if (seconds === Infinity || isEmergency(routing.call)) return undefined;
    routing.note(`RADIUS allows ${seconds} seconds`);
    if (seconds === 0) return { refuse: "call_rejected" };
    const earlier = Number(objectOf(routing.params.bridge).maximum_call_duration);
    routing.setBridge({ maximum_call_duration: earlier > 0 ? Math.min(earlier, seconds) : seconds });
    return undefined;
  },
};
