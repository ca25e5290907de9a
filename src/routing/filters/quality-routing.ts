/** Puts the routes to NAPs whose audio is poor after all others. It drops none. */
import type { Route } from "../../../schemas/route.js";
import { textOf } from "../../util/json.js";
import { isEmergency } from "../emergency.js";
import type { Routing, RoutingFilter } from "../filter.js";
import { FORK_GROUP, forkGroupIn } from "../fork-groups.js";

function reasonToStay(route: Route, { call, table }: Routing): string | undefined {
  if (isEmergency(call)) return "this is an emergency call";
  // A fork group that came after a higher one would be skipped.
  const isForked = table.plan.settings.route_forking && forkGroupIn(table.column(route, FORK_GROUP)) !== undefined;
  return isForked ? "it is in a fork group" : undefined;
}

function goesLast(route: Route, routing: Routing): boolean {
  const { quality_state: state, quality_problem: problem } = routing.request.naps.fields(route.remapped_nap);
  if (state === "retrying")
    routing.note(`Route "${route.name}" has its place back: "${route.remapped_nap}" is retried`);
  if (state !== "poor") return false;
  const finding = `"${route.remapped_nap}" has poor quality${problem ? ` (${textOf(problem)})` : ""}`;
  const reason = reasonToStay(route, routing);
  if (reason) routing.note(`Route "${route.name}" keeps its place, since ${reason}, although ${finding}`);
  else routing.note(`Route "${route.name}" goes last: ${finding}`);
  return !reason;
}

export const qualityRouting: RoutingFilter = {
  name: "quality_routing",
  after(candidates, routing) {
    const last = new Set(candidates.filter(({ route }) => goesLast(route, routing)));
    // A script's own order is drawn again as soon as any rank is touched.
    if (last.size === 0 || last.size === candidates.length) return candidates;
    for (const candidate of candidates) candidate.rank.unshift(last.has(candidate) ? 1 : 0);
    return candidates;
  },
};
