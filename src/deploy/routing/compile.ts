import { columnSchema, type Column } from "../../../schemas/column.js";
import { gatewaySchema, type Gateway } from "../../../schemas/gateway.js";
import type { Nap } from "../../../schemas/nap.js";
import { decodeCsv } from "../../csv/table.js";
import { describeEntry, DIGIT_MAP, firstClash, readPrefixFileInSteps, type Clash } from "../../routing/prefix-files.js";
import type { PrefixTable } from "../../routing/prefix-table.js";
import type { Columns, RoutingNap, RoutingPlan, RubyProgram } from "../../routing/types.js";
import { hostsOf } from "../../runtime/naps.js";
import { isUsable, type Plan } from "../../runtime/plan.js";
import { childOf, elementAt } from "../../tree/element.js";
import { typed } from "../../tree/shape.js";
import { defaultsOf } from "../../tree/values.js";
import { own, textOf } from "../../util/json.js";
import { memoize } from "../../util/maps.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import { FileCache, sharedCopy, type Compilation, type StoredFile } from "../compilation.js";
import { compileLists } from "../lists/read.js";
import { compileNaps } from "../naps/compile.js";
import { compileNumberRules } from "../number-rules/read.js";
import { compileDefinitions, withDefinitions } from "./definitions.js";

export const readColumn = typed<Column>(columnSchema);
const readGateway = typed<Gateway>(gatewaySchema);

const digitMaps = new FileCache<PrefixTable>();
const sharedFiles = new FileCache<Uint8Array>();
const clashes = memoize<PrefixTable, WeakMap<PrefixTable, { clash: Clash | undefined }>>(() => new WeakMap());

const columnDefaults = (columns: readonly Column[]): Columns =>
  Object.fromEntries(columns.filter((column) => column.default !== "").map((column) => [column.name, column.default]));

export const columnTypes = (columns: readonly Column[]): Columns =>
  Object.fromEntries(columns.map(({ name, type }) => [name, type]));

/** The files of `collection` that `names` name, each once. */
function named(compilation: Compilation, collection: string, names: readonly (string | undefined)[]): StoredFile[] {
  return compilation.files(collection).filter((file) => names.includes(file.name));
}

export function parseDigitMap(compilation: Compilation, file: StoredFile): PrefixTable | undefined {
  return compilation.parseInSteps(file, digitMaps, (content) => readPrefixFileInSteps(decodeCsv(content), DIGIT_MAP));
}

/** For checks. A faulty map has been reported, and must not be again. */
export function digitMapOf(compilation: Compilation, name: string): PrefixTable | undefined {
  const [file] = named(compilation, "routesets_digitmaps", [name]);
  return file && compilation.errors.count === 0 ? parseDigitMap(compilation, file) : undefined;
}

function* compare(table: PrefixTable, earlier: PrefixTable): Steps<{ clash: Clash | undefined }> {
  const result = clashes(table).get(earlier) ?? { clash: yield* firstClash(table, earlier) };
  clashes(table).set(earlier, result);
  return result;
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
      const { clash } = clashes(table).get(earlier.table) ?? compilation.work(compare(table, earlier.table)) ?? {};
      if (!clash) continue;
      const [here, there] = clash;
      const message = `${describeEntry(here)} is ${quote(here.value)} here, and ${quote(there.value)} in row ${there.row} of ${earlier.file.name}`;
      compilation.error([...file.path, "content"], `row ${here.row}: ${message}`);
    }
    maps.push({ file, table });
  }
  return maps.map((map) => map.table);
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
  const definitions = compileDefinitions(compilation, naps, columnTypes(routeColumns));
  const routing: RoutingPlan = {
    routes: withDefinitions(compilation.storedRoutes(), definitions, compilation),
    routeDefaults: columnDefaults(routeColumns),
    naps,
    settings,
    digitMaps: compileDigitMaps(compilation, naps),
    ...compileLists(compilation, settings, naps, ruby),
    ruby,
  };
  return { routing };
}
