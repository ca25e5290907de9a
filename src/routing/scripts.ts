/** The standard scripts. Each ranks the routes that match; ties that it leaves fall to priority and then weight. */
import type { STANDARD_SCRIPTS } from "../../schemas/gateway.js";
import type { Route } from "../../schemas/route.js";
import { chargeTimesSixty, formatCharge } from "../rating/charge.js";
import { BILLION } from "../rating/money.js";
import { milliseconds } from "../util/duration.js";
import { textOf } from "../util/json.js";
import { BoundedMap, obtain } from "../util/maps.js";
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

const hourFormats = new BoundedMap<string, Intl.DateTimeFormat>(16);

export function hourOf(time: number, timeZone: string): number {
  const format = obtain(
    hourFormats,
    timeZone,
    () => new Intl.DateTimeFormat("en-GB", { timeZone, hour: "numeric", hourCycle: "h23" }),
  );
  return Number(format.format(time));
}

/** Finding the hour is slow, so it waits until a column needs it. */
export function hourIn({ request, table }: Routing): () => number {
  let hour: number | undefined;
  return () => (hour ??= hourOf(request.time, table.plan.settings.time_zone));
}

export const COST_BAND = /^cost_(\d{1,2})_(\d{1,2})$/;

/** A band includes its first hour and not its last, and may run past midnight. */
export const inBand = (hour: number, from: number, to: number): boolean =>
  from < to ? hour >= from && hour < to : hour >= from || hour < to;

/** The cost per minute that a route's or a NAP's columns give for an hour, and whether they have any hourly rates. */
function rateIn(columns: readonly string[], read: (column: string) => string, hour: () => number) {
  let rate = "";
  let hasBands = false;
  for (const column of columns) {
    const band = COST_BAND.exec(column);
    if (!band) continue;
    hasBands ||= read(column) !== "";
    if (inBand(hour(), Number(band[1]), Number(band[2]))) rate ||= read(column);
  }
  return { rate: rate || read("minute_cost") || read("cost"), hasBands };
}

/** What a call of average length costs by the columns of a route or its NAP. Infinity if they do not say. */
export function columnCost(route: Route, hour: () => number, table: RouteTable): number {
  const nap = route.remapped_nap;
  const columns = Object.keys({ ...table.plan.routeDefaults, ...route.custom_attributes });
  const own = rateIn(columns, (column) => table.column(route, column), hour);
  const { rate: perMinute, hasBands } =
    own.rate === ""
      ? rateIn(Object.keys(table.naps.get(nap)?.columns ?? {}), (column) => table.napColumn(nap, column), hour)
      : own;
  const connection = table.inherited(route, "connection_cost");
  // A route with rates for other hours has an unknown rate now, and not a free one.
  if (perMinute === "" && (own.hasBands || hasBands || connection === "")) return LAST;
  const minutes = milliseconds(table.plan.settings.average_call_duration) / 60_000;
  // Rounded, so that 0.1 + 0.2 ties with 0.3.
  return Number((numberOr(connection, 0) + numberOr(perMinute, 0) * minutes).toPrecision(12));
}

export const byAsr = rankBy("ASR", (route, routing) => asrOf(route.remapped_nap, "asr_type", routing), -1);

/** By the deck of the outgoing NAP if it has one, and otherwise by columns. */
export const byLeastCost: Script = (candidates, routing) => {
  const { rates, table, request } = routing;
  const hour = hourIn(routing);
  const length = averageCall(table.plan.settings);
  const offered: Candidate[] = [];
  for (const candidate of candidates) {
    const { route } = candidate;
    const rate = rates.cost(route.remapped_nap);
    if (!rate && routing.without([candidate], () => rates.lackOfCost(route.remapped_nap)).length === 0) continue;
    offered.push(candidate);
    // One division of whole numbers, so equal costs give equal ranks.
    const cost = rate ? chargeTimesSixty(rate, length) / (60 * BILLION) : columnCost(route, hour, table);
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
