import { isList, isObject, objectOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { findCause } from "../causes.js";
import { isEmergency } from "../emergency.js";
import type { RoutingFilter } from "../filter.js";

const reasonOf = (answer: JsonObject) => textOf(answer.reason) || "ok";

/** Why an answer cannot be used, if it cannot. */
export function problemWith(answer: JsonObject): string | undefined {
  if (answer.result !== "ok") return textOf(answer.problem) || textOf(answer.result);
  const given = answer.reason ?? "";
  if (typeof given === "object") return "its reason is neither text nor a number";
  const reason = reasonOf(answer);
  if (reason !== "ok") return findCause(reason) ? undefined : `unknown reason ${quote(reason)}`;
  const naps = answer.naps ?? [];
  if (!isList(naps) || naps.some((nap) => typeof nap !== "string")) return "its naps is not a list of names";
  const call = answer.call ?? {};
  // PHP writes an empty object as [].
  const isEmpty = isList(call) && call.length === 0;
  return isObject(call) || isEmpty ? undefined : "its call is not an object";
}

/** Lets an outside service refuse a call, change its parameters, or choose among the NAPs that its routes lead to. */
export const httpRouting: RoutingFilter = {
  name: "http_routing",
  before(routing) {
    const answer = routing.answer("http");
    if (!answer) return { lookUp: { kind: "http", query: { ...routing.call } } };
    const problem = problemWith(answer);
    if (problem !== undefined) {
      routing.note(`The routing service gave no usable answer: ${problem}`);
      return routing.table.plan.settings.http_routing.on_failure === "refuse"
        ? { refuse: "temporary_failure" }
        : undefined;
    }
    const reason = reasonOf(answer);
    routing.note(`The routing service answered ${reason}`);
    if (reason !== "ok") return { refuse: reason };
    const { call } = routing;
    const changes = objectOf(answer.call);
    Object.assign(call, changes, {
      nap: call.nap,
      called: textOf(changes.called ?? call.called),
      calling: textOf(changes.calling ?? call.calling),
    });
    return undefined;
  },
  after(candidates, routing) {
    const answer = routing.answer("http");
    const naps = answer && problemWith(answer) === undefined ? answer.naps : undefined;
    if (!isList(naps)) return candidates;
    // An emergency call keeps its other routes, as spares.
    const keepsAll = isEmergency(routing.call);
    const kept = routing.without(
      candidates,
      (route) => !keepsAll && !naps.includes(route.remapped_nap) && "the routing service did not name its NAP",
    );
    for (const { route, rank } of kept) {
      const place = naps.indexOf(route.remapped_nap);
      rank.unshift(place < 0 ? naps.length : place);
    }
    return kept;
  },
};
