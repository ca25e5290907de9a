/** The standard scripts. Each ranks the routes that match; ties that it leaves fall to priority and then weight. */
import type { STANDARD_SCRIPTS } from "../../schemas/gateway.js";
import type { Route } from "../../schemas/route.js";
import { chargeTimesSixty, formatCharge } from "../rating/charge.js";
import { BILLION } from "../rating/money.js";
import { milliseconds } from "../util/duration.js";
import { textOf } from "../util/json.js";
import { bandOf, inBand, minuteOfWeek } from "./cost-bands.js";
import { isEmergency } from "./emergency.js";
import { numberOr, type Candidate, type Routing } from "./filter.js";
import { secureEnough } from "./filters/sips-routing.js";
import { averageCall } from "./rates.js";
import type { RouteTable } from "./route-table.js";

type Script = (candidates: Candidate[], routing: Routing) => Candidate[];

const LAST = Infinity;

function rankBy(what: string, value: (route: Route, routing: Routing) => number, sign = 1): Script {
  return (candidates, routing) => {
    for (const candidate of candidates) {
      const found = value(candidate.route, routing);
      candidate.rank.unshift(sign * found);
      routing.note(`Route "${candidate.route.name}" has ${found === LAST ? `no ${what}` : `${what} ${found}`}`);
    }
    return candidates;
  };
}

/** A NAP's answer-seizure ratio over the period that a column names. Without calls it is 100, so that it gets some. */
export function asrOf(nap: string, periodColumn: string, { table, request }: Routing): number {
  const period = table.napColumn(nap, periodColumn) || "global";
  const fields = request.naps.fields(nap);
  const calls = fields[`asr_statistics_struct_${period === "global" ? "total" : period}_outgoing_call_cnt`];
  return calls === 0 ? 100 : numberOr(textOf(fields[`asr_statistics_struct_${period}_asr_percent`]), 100);
}

export function belowAsrThreshold(nap: string, routing: Routing): string | false {
  if (isEmergency(routing.call)) return false;
  const threshold = numberOr(routing.table.napColumn(nap, "asr_threshhold"), 0);
  const asr = asrOf(nap, "asr_threshhold_type", routing);
  return asr < threshold && `the ASR of "${nap}" is ${asr}%, below its threshold of ${threshold}%`;
}

/** The minute of the week of the call. It waits until a column needs it. */
export function minuteIn({ request, table }: Routing): () => number {
  let minute: number | undefined;
  return () => (minute ??= minuteOfWeek(request.time, table.plan.settings.time_zone));
}

/** What a route's or a NAP's columns give for a minute of the week, and whether they have any rates for bands. */
function costsIn(columns: readonly string[], read: (column: string) => string, minute: () => number) {
  const costs = { rate: "", connection: "", hasBands: false };
  for (const column of columns) {
    const band = bandOf(column);
    if (!band) continue;
    costs.hasBands ||= !band.isConnection && read(column) !== "";
    if (inBand(minute(), band)) costs[band.isConnection ? "connection" : "rate"] ||= read(column);
  }
  costs.rate ||= read("minute_cost") || read("cost");
  costs.connection ||= read("connection_cost");
  return costs;
}

/** What a call of average length costs by the columns of a route or its NAP. Infinity if they do not say. */
export function columnCost(route: Route, minute: () => number, table: RouteTable): number {
  const nap = route.remapped_nap;
  const columns = Object.keys({ ...table.plan.routeDefaults, ...route.custom_attributes });
  const own = costsIn(columns, (column) => table.column(route, column), minute);
  const napColumns = Object.keys(table.naps.get(nap)?.columns ?? {});
  const ofNap = costsIn(napColumns, (column) => table.napColumn(nap, column), minute);
  const perMinute = own.rate || ofNap.rate;
  const connection = own.connection || ofNap.connection;
  // A route with rates for other times has an unknown rate now, and not a free one.
  if (perMinute === "" && (own.hasBands || ofNap.hasBands || connection === "")) return LAST;
  const minutes = milliseconds(table.plan.settings.average_call_duration) / 60_000;
  // Rounded, so that 0.1 + 0.2 ties with 0.3.
  return Number((numberOr(connection, 0) + numberOr(perMinute, 0) * minutes).toPrecision(12));
}

export const byAsr = rankBy("ASR", (route, routing) => asrOf(route.remapped_nap, "asr_type", routing), -1);

/** By the deck of the outgoing NAP if it has one, and otherwise by columns. */
export const byLeastCost: Script = (candidates, routing) => {
  const { rates, table, request } = routing;
  const minute = minuteIn(routing);
  const length = averageCall(table.plan.settings);
  const offered: Candidate[] = [];
  for (const candidate of candidates) {
    const { route } = candidate;
    const rate = rates.cost(route.remapped_nap);
    if (!rate && routing.without([candidate], () => rates.lackOfCost(route.remapped_nap)).length === 0) continue;
    offered.push(candidate);
    // One division of whole numbers, so equal costs give equal ranks.
    const cost = rate ? chargeTimesSixty(rate, length) / (60 * BILLION) : columnCost(route, minute, table);
    candidate.rank = [cost, ...candidate.rank];
    if (!rate) routing.note(`Route "${route.name}" has ${cost === LAST ? "no cost" : `cost ${cost}`}`);
    else if (request.isThorough) {
      const source = `the prefix ${rate.prefix} in row ${rate.row} of "${rate.deck}"`;
      routing.note(`Route "${route.name}" has cost ${formatCharge(rate, length)}, by ${source}`);
    }
  }
  return offered;
};

const SCRIPTS: Record<(typeof STANDARD_SCRIPTS)[number], Script> = {
  simple_routing: (candidates) => candidates,
  simple_routing_sbc: secureEnough,
  nap_priority_routing: rankBy("NAP priority", ({ remapped_nap: nap }, { table }) =>
    numberOr(table.napColumn(nap, "prio") || table.napColumn(nap, "priority"), LAST),
  ),
  route_priority_routing: rankBy("priority", (route, { table }) =>
    numberOr(table.column(route, "prio") || table.column(route, "priority"), LAST),
  ),
  percentage_routing(candidates, { table }) {
    for (const candidate of candidates) {
      const nap = candidate.route.remapped_nap;
      // The share is the NAP's, however many routes lead to it.
      const routes = candidates.filter((other) => other.route.remapped_nap === nap).length;
      candidate.weight = numberOr(table.napColumn(nap, "percent_target"), 0) / routes;
      candidate.rank = [];
    }
    return candidates;
  },
  asr_routing: (candidates, routing) =>
    byAsr(
      routing.without(candidates, (route) => belowAsrThreshold(route.remapped_nap, routing)),
      routing,
    ),
  least_cost_routing: byLeastCost,
};

export function standardScript(name: string): Script | undefined {
  return Object.entries(SCRIPTS).find(([known]) => name === known || name === `${known}.rb`)?.[1];
}
