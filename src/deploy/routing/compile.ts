import { columnSchema, type Column } from "../../../schemas/column.js";
import { gatewaySchema, type Gateway } from "../../../schemas/gateway.js";
import type { Nap } from "../../../schemas/nap.js";
import { BLANK_ROUTE, routeSchema, type Route } from "../../../schemas/route.js";
import { readRouteRows } from "../../csv/routes.js";
import { CsvError, decodeCsv } from "../../csv/table.js";
import { describeEntry, DIGIT_MAP, firstClash, readPrefixFile } from "../../routing/prefix-files.js";
import type { PrefixTable } from "../../routing/prefix-table.js";
import type { Columns, RoutingNap, RoutingPlan, RubyProgram } from "../../routing/types.js";
import { hostsOf } from "../../runtime/naps.js";
import { isUsable, type Plan } from "../../runtime/plan.js";
import { childOf, elementAt } from "../../tree/element.js";
import { checkShape, typed } from "../../tree/shape.js";
import { defaultsOf } from "../../tree/values.js";
import { own, textOf } from "../../util/json.js";
import { byName, memoize, obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { FileCache, sharedCopy, type Compilation, type StoredFile } from "../compilation.js";
import { FORMATS } from "../formats.js";
import { compileLists } from "../lists/read.js";
import { compileNaps } from "../naps/compile.js";
import { compileNumberRules } from "../number-rules/read.js";

export const readColumn = typed<Column>(columnSchema);
export const readRoute = typed<Route>(routeSchema);
const readGateway = typed<Gateway>(gatewaySchema);

const digitMaps = new FileCache<PrefixTable>();
const definitions = new FileCache<Route[]>();
const sharedFiles = new FileCache<Uint8Array>();
const clashes = memoize<PrefixTable, WeakMap<PrefixTable, { clash: ReturnType<typeof firstClash> }>>(
  () => new WeakMap(),
);

/** Where each route of a routeset definition came from, for messages about it. */
export const definitionRows = new WeakMap<Route, { file: StoredFile; row: number }>();

const columnDefaults = (columns: readonly Column[]): Columns =>
  Object.fromEntries(columns.filter((column) => column.default !== "").map((column) => [column.name, column.default]));

export const columnTypes = (columns: readonly Column[]): Columns =>
  Object.fromEntries(columns.map(({ name, type }) => [name, type]));

/** The files of `collection` that `names` name, each once. */
function named(compilation: Compilation, collection: string, names: readonly (string | undefined)[]): StoredFile[] {
  return compilation.files(collection).filter((file) => names.includes(file.name));
}

function parseDigitMap(compilation: Compilation, file: StoredFile): PrefixTable | undefined {
  return compilation.parse(file, digitMaps, (content) => readPrefixFile(decodeCsv(content), DIGIT_MAP));
}

/** For checks. A faulty map has been reported, and must not be again. */
export function digitMapOf(compilation: Compilation, name: string): PrefixTable | undefined {
  const [file] = named(compilation, "routesets_digitmaps", [name]);
  return file && compilation.errors.count === 0 ? parseDigitMap(compilation, file) : undefined;
}

function compileDigitMaps(compilation: Compilation, naps: readonly RoutingNap[]): PrefixTable[] {
  const maps: { file: StoredFile; table: PrefixTable }[] = [];
  for (const file of named(
    compilation,
    "routesets_digitmaps",
    naps.map((nap) => nap.columns.routesets_digitmap),
  )) {
    const table = parseDigitMap(compilation, file);
    if (!table || maps.some((earlier) => earlier.table === table)) continue;
    for (const earlier of maps) {
      const { clash } = obtain(clashes(table), earlier.table, () => ({ clash: firstClash(table, earlier.table) }));
      if (!clash) continue;
      const [here, there] = clash;
      const message = `${describeEntry(here)} is ${quote(here.value)} here, and ${quote(there.value)} in row ${there.row} of ${earlier.file.name}`;
      compilation.error([...file.path, "content"], `row ${here.row}: ${message}`);
    }
    maps.push({ file, table });
  }
  return maps.map((map) => map.table);
}

function readDefinition(file: StoredFile, text: string, nap: string, types: Columns): Route[] {
  return (text.trim() === "" ? [] : readRouteRows(text, "routeset_name", types)).map(({ row, attributes, columns }) => {
    const { name, remapped_nap: target, routeset_name: label = "" } = attributes;
    if (target && target !== nap)
      throw new CsvError(row, `every route of this file leads to ${quote(nap)}`, "remapped_nap");
    const custom_attributes = { ...BLANK_ROUTE.custom_attributes, ...columns };
    const route = {
      ...BLANK_ROUTE,
      ...attributes,
      name: name || `${nap}:${label}`,
      remapped_nap: nap,
      custom_attributes,
    };
    checkShape(routeSchema, { ...route, name: "" }, FORMATS, (_keys, message) => {
      throw new CsvError(row, message);
    });
    definitionRows.set(route, { file, row });
    return route;
  });
}

function compileDefinitions(compilation: Compilation, naps: readonly RoutingNap[], types: Columns): Route[] {
  const files = byName(compilation.files("routesets_definitions"));
  return naps.flatMap(({ name, columns }) => {
    const file = files.get(columns.routesets_definition ?? "");
    if (!file) return [];
    const read = (content: Buffer) => readDefinition(file, decodeCsv(content), name, types);
    return compilation.parse(file, definitions, read, JSON.stringify([name, file.path, types])) ?? [];
  });
}

/** A stored script takes the place of the standard one of the same name. */
function compileRuby(compilation: Compilation, script: string): RubyProgram | undefined {
  const stored = childOf(compilation.configuration, "routing_scripts");
  const main = [script, `${script}.rb`].find((name) => stored.get(name));
  if (main === undefined) return undefined;
  const scripts = Array.from(
    stored,
    ([name, { values }]) => [name, compilation.blobs(textOf(values.content)).toString()] as const,
  );
  const files = compilation
    .files("custom_files")
    .map((file) => [file.name, compilation.parse(file, sharedFiles, sharedCopy) ?? new Uint8Array()] as const);
  return { main, scripts: Object.fromEntries(scripts), files: Object.fromEntries(files) };
}

/** A NAP without an address of its own has none here either. */
function propertiesOf(nap: Nap): Columns {
  const [first] = hostsOf(nap);
  return {
    profile: nap.default_profile,
    sip_destination_ip: first?.host ?? "",
    sip_destination_port: String(first?.port ?? 0),
    sip_transport_type: nap.sip_cfg.proxy_port_type,
  };
}

export function compileRouting(compilation: Compilation): Pick<Plan, "routing"> {
  const { configuration } = compilation;
  const settings = readGateway(elementAt(configuration, ["gateways", "gateway"])?.values ?? defaultsOf(gatewaySchema));
  const routeColumns = compilation.members(readColumn, "route_columns");
  const napDefaults = columnDefaults(compilation.members(readColumn, "nap_columns"));
  const naps = compileNaps(compilation).naps.map((nap): RoutingNap => {
    const values = elementAt(configuration, ["nap_columns_values", nap.name])?.values ?? {};
    const given = Object.keys(values).map((column) => [column, textOf(own(values, column))] as const);
    return {
      name: nap.name,
      isUsable: isUsable(nap),
      properties: propertiesOf(nap),
      ...compileNumberRules(compilation, nap),
      columns: { ...napDefaults, ...Object.fromEntries(given.filter(([, value]) => value !== "")) },
    };
  });
  const ruby = compileRuby(compilation, settings.routing_script);
  const routing: RoutingPlan = {
    routes: compilation
      .members(readRoute, "routes")
      .concat(compileDefinitions(compilation, naps, columnTypes(routeColumns))),
    routeDefaults: columnDefaults(routeColumns),
    naps,
    settings,
    digitMaps: compileDigitMaps(compilation, naps),
    ...compileLists(compilation, settings, naps, ruby),
    ruby,
  };
  return { routing };
}
