/** Drops the routes on which a call of average length would not leave the margin that is wanted. */
import type { Route } from "../../../schemas/route.js";
import { chargeTimesSixty, formatCharge } from "../../rating/charge.js";
import { BILLION } from "../../rating/money.js";
import type { Routing, RoutingFilter } from "../filter.js";
import { averageCall } from "../rates.js";
import { columnCost, minuteIn } from "../scripts.js";

/** In the unit of chargeTimesSixty, and as text. Undefined if nothing says what the route costs. */
function costOf(route: Route, routing: Routing): { amount: number; show: () => string } | undefined {
  const length = averageCall(routing.table.plan.settings);
  const rate = routing.rates.cost(route.remapped_nap);
  if (rate) return { amount: chargeTimesSixty(rate, length), show: () => formatCharge(rate, length) };
  const cost = columnCost(route, minuteIn(routing), routing.table);
  return cost === Infinity ? undefined : { amount: Math.round(cost * 60 * BILLION), show: () => String(cost) };
}

function objection(route: Route, routing: Routing): string | undefined {
  const { rates, table } = routing;
  const lack = rates.lackOfCost(route.remapped_nap);
  if (lack) return lack;
  const cost = costOf(route, routing);
  if (!cost || cost.amount === 0) return undefined;
  const price = rates.price();
  if (!price) return `it costs ${cost.show()}, and the call has no price in "${rates.priceDeck?.name}"`;
  const { settings } = table.plan;
  const margin = settings.minimum_margin_percent;
  const length = averageCall(settings);
  if (100n * BigInt(cost.amount) <= BigInt(100 - margin) * BigInt(chargeTimesSixty(price, length))) return undefined;
  const shortfall = margin === 0 ? "a loss" : `a margin of less than ${margin}%`;
  return `it costs ${cost.show()} against a price of ${formatCharge(price, length)}, which is ${shortfall}`;
}

export const minimumMargin: RoutingFilter = {
  name: "minimum_margin",
  after(candidates, routing) {
    if (!routing.rates.priceDeck) return candidates;
    return routing.without(candidates, (route) => objection(route, routing));
  },
};
