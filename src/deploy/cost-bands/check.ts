/** Cost columns by weekday and minute. Those by whole hours alone are checked with the routing script. */
import type { Route } from "../../../schemas/route.js";
import { comparesCosts } from "../../impact/side.js";
import { asBandColumn, bandOf, clockTime, DAY_MINUTES, overlapOf, weekdayAt } from "../../routing/cost-bands.js";
import { blocksOf, perBlock } from "../../routing/route-blocks.js";
import type { Columns } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf, type Path } from "../../tree/element.js";
import type { Steps } from "../../util/steps.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

const LIKE_A_BAND = /^(connection|minute)?[ _-]?cost[ _-].*(\d[ _:-]+\d|mon|tue|wed|thu|fri|sat|sun|week)/i;

/** A route or a NAP, with the cost columns in which it has a value. */
interface Holder {
  readonly columns: readonly string[];
  readonly pathOf: (column: string) => Path;
  /** Names it, where the path does not. */
  readonly prefix: string;
}

/** The first route with each combination of cost columns, and its place in the block. */
const samplesIn = perBlock((block) => {
  const samples = new Map<string, { route: Route; place: number }>();
  block.forEach((route, place) => {
    const cells = route.custom_attributes;
    if (cells === block[place - 1]?.custom_attributes) return;
    let key = "";
    for (const column in cells) if (cells[column] !== "" && /cost./i.test(column)) key += `${column}\n`;
    if (!samples.has(key)) samples.set(key, { route, place });
  });
  return [...samples.values()];
});

/** One for each combination of columns, since a table may have a million routes with the same. */
function* holdersOf({ routing }: Plan, compilation: Compilation): Steps<Holder[]> {
  const holders = new Map<string, Holder>();
  const add = (cells: Columns, defaults: readonly string[], describe: () => Omit<Holder, "columns">) => {
    const columns = [...defaults];
    for (const column in cells)
      if (cells[column] !== "" && /cost./i.test(column) && !defaults.includes(column)) columns.push(column);
    if (columns.length > 0 && !holders.has(columns.join())) holders.set(columns.join(), { columns, ...describe() });
  };
  add(routing.routeDefaults, [], () => ({ prefix: "", pathOf: (column) => ["route_columns", column, "default"] }));
  const defaults = [...holders.values()].flatMap(({ columns }) => columns);
  const stored = childOf(compilation.configuration, "routes").size;
  for (const { start, block } of blocksOf(routing.routes))
    for (const { route, place } of yield* samplesIn(block))
      add(route.custom_attributes, defaults, () =>
        start + place < stored
          ? { prefix: "", pathOf: (column) => ["routes", route.name, "custom_attributes", column] }
          : { prefix: `route ${quote(route.name)}: `, pathOf: () => [...GATEWAY, "routing_script"] },
      );
  for (const { name, columns } of routing.naps)
    add(columns, [], () => ({ prefix: "", pathOf: (column) => ["nap_columns_values", name, column] }));
  return [...holders.values()];
}

function* faultsOf(columns: readonly string[]): Generator<[column: string, message: string]> {
  const bands = columns.flatMap((column) => bandOf(column) ?? []);
  for (const [index, band] of bands.entries()) {
    const { column } = band;
    if (!band.isValid && !band.isHourly) yield [column, `the column ${column} names a time that no day has`];
    for (const other of bands.slice(0, index)) {
      if (other.isConnection !== band.isConnection || (other.isHourly && band.isHourly)) continue;
      const minute = band.isValid && other.isValid ? overlapOf(band, other) : undefined;
      if (minute === undefined) continue;
      const time = `${weekdayAt(minute)} at ${clockTime(minute % DAY_MINUTES)}`;
      yield [column, `${column} and ${other.column} overlap, such as on ${time}, so the cost is not clear`];
    }
  }
}

function doubtAbout(column: string, isRead: boolean): string | undefined {
  const band = bandOf(column);
  if (band) return isRead || band.isHourly ? undefined : `${column} has no effect without least_cost_routing`;
  if (!isRead || !LIKE_A_BAND.test(column)) return undefined;
  const meant = asBandColumn(column);
  const hint = meant === column ? "" : didYouMean(meant, [meant]);
  return `${quote(column)} is not read as a cost band${hint}: write one as cost_sat, cost_22_6 or cost_mon_fri_0800_1830`;
}

export function* checkCostBands(plan: Plan, compilation: Compilation): Steps {
  const isRead = comparesCosts([plan]);
  // A Ruby script may give these columns a meaning of its own.
  const severity = plan.routing.ruby ? "warn" : "error";
  const seen = new Set<string>();
  for (const { columns, pathOf, prefix } of yield* holdersOf(plan, compilation)) {
    for (const column of columns) {
      const doubt = seen.has(column) ? undefined : doubtAbout(column, isRead);
      seen.add(column);
      if (doubt) compilation.warn(pathOf(column), prefix + doubt);
    }
    if (!isRead) continue;
    for (const [column, message] of faultsOf(columns)) compilation[severity](pathOf(column), prefix + message);
  }
}
