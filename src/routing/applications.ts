/** Routes that hand their calls to an application, by their column application. */
import { objectOf, textOf } from "../util/json.js";
import type { RouteTable } from "./route-table.js";
import type { Attempt, Decision } from "./types.js";

export const APPLICATION = "application";

/** Where an attempt sends the call, as reports name it. */
export const destinationOf = ({ application, call }: Pick<Attempt, "application" | "call">): string =>
  application === undefined ? call.nap : `application ${application}`;

/** A script's bridge parameter goes before the column of every route. */
export function withApplications(decision: Decision, table: RouteTable): Decision {
  const { bridge } = decision.params;
  const asked = bridge === undefined ? undefined : objectOf(bridge)[APPLICATION];
  if (!table.plan.settings.route_applications) {
    if (!asked) return decision;
    const warning = `The bridge parameter ${APPLICATION} hands over no call without route_applications`;
    return { ...decision, warnings: [...(decision.warnings ?? []), warning] };
  }
  const attempts = decision.attempts.map((attempt) => {
    const application = asked === undefined ? table.column(attempt.route, APPLICATION) : textOf(asked || "");
    // The route's NAP gets no call, and so charges nothing.
    return application === "" ? attempt : { ...attempt, application, cost: undefined };
  });
  return { ...decision, attempts };
}
