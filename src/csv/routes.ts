/** Routes as rows, with their columns flattened. Route tables and routeset definitions share this. */
import { routeColumns, routeSchema, type Route } from "../../schemas/route.js";
import { asBandColumn, bandOf } from "./band-columns.js";
import { complaintOf } from "../util/failure.js";
import { needHeap } from "../util/heap.js";
import { assign, objectOf, own, textOf, type JsonObject } from "../util/json.js";
import { MOST_MEMBERS } from "../util/limits.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { counted, quote } from "../util/words.js";
import { CsvTooLarge, readRecordsInSteps } from "./records.js";
import {
  checkDistinct,
  checkNotRuined,
  CsvError,
  findHeader,
  readRowsInSteps,
  withDecimalPoint,
  writeTable,
  type Header,
} from "./table.js";

const ATTRIBUTES = Object.keys(routeSchema.properties).filter((key) => key !== "custom_attributes");
const NUMBERS = /^(remapped_)?(called|calling|private_address)$/;
/** What the standard scripts and filters read, besides routeColumns and the cost bands. */
const STANDARD_COLUMNS = [
  ...["prio", "group", "cost", "minute_cost", "connection_cost", "fork_group"],
  ...["called_noa", "called_npi", "calling_noa", "calling_npi"].map((name) => `remapped_${name}`),
  ...["ip", "port", "transport", "host"].map((name) => `remapped_nap_proxy_${name}`),
];
/** Marks a column that shares its name with an attribute. */
const COLUMN_PREFIX = "custom_attributes.";
const CELLS_IN_A_STEP = 4096;

export interface RouteRow {
  readonly row: number;
  readonly attributes: Readonly<Record<string, string>>;
  readonly columns: Readonly<Record<string, string>>;
}

/** Counting is quick beside making routes of the rows. */
function* checkRowCount(text: string, header: Header): Steps {
  if (text.length < 2 * MOST_MEMBERS) return;
  let count = 0;
  yield* readRecordsInSteps(text, header.delimiter, (cells, row) => {
    if (row > header.row && cells.some((cell) => cell !== "") && ++count > MOST_MEMBERS)
      throw new CsvTooLarge(row, `a table may have at most ${counted(MOST_MEMBERS, "route")}`);
  });
  needHeap(count * 400);
}

type Declared = Readonly<Record<string, string>>;
type KeyColumn = "name" | "routeset_name";

const knownTitles = (declared: Declared) => [
  ...STANDARD_COLUMNS,
  ...Object.keys({ ...routeColumns, ...declared }),
  ...ATTRIBUTES,
];

/** Whether a text is a header of known titles, and no more. */
export function isBareHeader(text: string, declared: Declared): boolean {
  const bands = (text.match(/\b(connection[ _-])?cost[\w :–-]*\w/gi) ?? []).filter((title) =>
    bandOf(asBandColumn(title)),
  );
  const layout = { required: ["name"], optional: [...knownTitles(declared), ...bands] };
  return complaintOf(() => findHeader(text, layout)) === undefined;
}

/** `declared` gives the type of each route column, by name. */
export function readRouteRows(text: string, key: KeyColumn, declared: Declared): RouteRow[] {
  return atOnce(readRouteRowsInSteps(text, key, declared));
}

export function* readRouteRowsInSteps(text: string, key: KeyColumn, declared: Declared): Steps<RouteRow[]> {
  const rows: RouteRow[] = [];
  yield* visitRouteRows(text, key, declared, (row) => rows.push(row));
  return rows;
}

export function* visitRouteRows(
  text: string,
  key: KeyColumn,
  declared: Declared,
  visit: (row: RouteRow) => void,
): Steps {
  const header = findHeader(text, { required: [key], optional: knownTitles(declared), isOpen: true });
  const names = header.columns.map((title) =>
    asBandColumn(title).replace(/^cost[\s_-]+(\d+)[\s_-]+(\d+)$/i, "cost_$1_$2"),
  );
  checkDistinct(names, header.row);
  yield* checkRowCount(text, header);
  const titles = names.map((title) => ({
    title,
    isAttribute: ATTRIBUTES.includes(title),
    isNumber: NUMBERS.test(title),
    isWhole: own(declared, title) === "integer" || /^(priority|prio|weight)$/.test(title),
    isAmount: own(declared, title) === "float" || /^(cost|connection_cost|minute_cost)(_|$)/i.test(title),
    column: title.startsWith(COLUMN_PREFIX) ? title.slice(COLUMN_PREFIX.length) : title,
  }));
  yield* readRowsInSteps(text, header, (cells, row) => {
    const attributes: Record<string, string> = {};
    const columns: Record<string, string> = {};
    for (const [index, { title, isAttribute, isNumber, isWhole, isAmount, column }] of titles.entries()) {
      const cell = cells[index] ?? "";
      if (isNumber) checkNotRuined(cell, row, title);
      if (isAttribute) attributes[title] = cell;
      // Programs write a column with gaps as decimals. Three zeros could be thousands.
      else if (isWhole) assign(columns, column, cell.replace(/^([+-]?\d+)[.,]00?$/, "$1"));
      else if (title !== "") assign(columns, column, isAmount ? withDecimalPoint(cell, header, row, title) : cell);
    }
    if (key === "name" && cells[0] === "```") throw new CsvError(row, "this line is a Markdown fence; remove it");
    if (!attributes[key]) throw new CsvError(row, "it is empty", key);
    if (/^((grand|sub) ?)?totals?:?$/i.test(attributes[key]) && key === "name" && !attributes.remapped_nap) {
      throw new CsvError(row, "this looks like a spreadsheet's totals, and not a route; delete the row", key);
    }
    visit({ row, attributes, columns });
  });
}

export const repeatedName = ({ row, attributes }: RouteRow, earlier: Pick<RouteRow, "row">): CsvError =>
  new CsvError(row, `${quote(attributes.name ?? "")} is also in row ${earlier.row}`, "name");

/** The rows of a route table by name. */
export function readRouteTable(text: string, declared: Declared): Map<string, RouteRow> {
  const routes = new Map<string, RouteRow>();
  for (const route of readRouteRows(text, "name", declared)) {
    const name = route.attributes.name ?? "";
    const earlier = routes.get(name);
    if (earlier) throw repeatedName(route, earlier);
    routes.set(name, route);
  }
  return routes;
}

type Routes = readonly (Route | JsonObject)[];

export function writeRouteTable(routes: Routes, declared: readonly string[]): string {
  return atOnce(writeRouteTableInSteps(routes, declared)).join("");
}

/** The text, in pieces. */
export function* writeRouteTableInSteps(routes: Routes, declared: readonly string[]): Steps<string[]> {
  const used = new Set(declared);
  for (const route of routes) {
    const cells = objectOf(route.custom_attributes);
    for (const column in cells) if (cells[column] !== "") used.add(column);
    if (isStepOver()) yield;
  }
  const columns = [...used].sort();
  const header = [
    ...ATTRIBUTES,
    ...columns.map((column) => (ATTRIBUTES.includes(column.toLowerCase()) ? COLUMN_PREFIX + column : column)),
  ];
  needHeap(routes.length * (100 + header.length * 4));
  const rowOf = (route: Route | JsonObject) => [
    ...ATTRIBUTES.map((attribute) => textOf(own<unknown>(route, attribute))),
    ...columns.map((column) => textOf(own(objectOf(route.custom_attributes), column))),
  ];
  const pieces = [writeTable([header])];
  const rowsInAStep = Math.ceil(CELLS_IN_A_STEP / header.length);
  for (let at = 0; at < routes.length; at += rowsInAStep) {
    pieces.push(writeTable(routes.slice(at, at + rowsInAStep).map(rowOf)));
    yield;
  }
  return pieces;
}
