/** Answers the questions of ruby/trunkline/host.rb. A script can ask them too, so nothing in one is trusted. */
import { readdirSync, readFileSync } from "node:fs";
import { LOOK_UPS } from "../../../schemas/look-up-kinds.js";
import { STANDARD_SCRIPTS } from "../../../schemas/gateway.js";
import { decodeCsv } from "../../csv/table.js";
import { messageOf } from "../../util/failure.js";
import { listOf, objectOf, own, parseJson, textOf, type Json, type JsonObject } from "../../util/json.js";
import { BoundedMap } from "../../util/maps.js";
import { packageFile } from "../../util/package.js";
import { seededRandom } from "../../util/random.js";
import { quote } from "../../util/words.js";
import { Routing } from "../filter.js";
import { STANDARD_FILTERS } from "../filters/standard.js";
import { RouteTable } from "../route-table.js";
import type { CallParams, NapStatuses, RoutingPlan, RubyProgram, ScriptWarning } from "../types.js";
import { readCustomFile } from "./custom-files.js";
import { blankRoute, callOf, SCRIPT_NAMES } from "./flat-routes.js";
import type { LoadedScript } from "./loaded.js";
import { Output } from "./output.js";
import { statesIn } from "./parameters.js";
import type { Job, NapChange } from "./protocol.js";
import { ScriptTable } from "./script-table.js";
import { runningScripts } from "./sources.js";
import { STEPS } from "./steps.js";
import { VendorView } from "./vendor-values.js";
import type { WasiHost } from "./wasi.js";

const MOST_TABLES = 32;
const MOST_NOTES = 500;
export const MOST_WARNINGS = 50;
const LONGEST_INDEXING = 2 ** 23;
const LONGEST_RESULT = 2 ** 20;
const NUMBER_TYPES = ["called_noa", "called_npi", "calling_noa", "calling_npi"];
const NAP_FIELDS = statesIn("nap");

/** Our own Ruby files, by the names that `require` takes. */
export function readLibrary(): Record<string, string> {
  const paths = readdirSync(packageFile("ruby"), { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    paths
      .filter((path) => path.endsWith(".rb"))
      .map((path) => [path.slice(0, -3).replaceAll("\\", "/"), readFileSync(packageFile("ruby", path), "utf8")]),
  );
}

/** The world while Ruby boots, when there is no program yet. */
export function bootWorld(library: Record<string, string>): WasiHost {
  const filters = STANDARD_FILTERS.map((filter) => ({
    name: filter.name,
    stages: [filter.before && "before", filter.after && "after", filter.afterRemap && "after_remap"].flatMap(
      (stage) => stage ?? [],
    ),
  }));
  const lookUps = LOOK_UPS.flatMap(({ kind, scriptReason }) => (scriptReason ? [[scriptReason, kind]] : []));
  const value = { library: Object.entries(library), filters, scripts: STANDARD_SCRIPTS, look_ups: lookUps };
  return { now: Date.now, print: () => undefined, job: () => JSON.stringify({ value }), answer: () => undefined };
}

export class Host implements WasiHost, NapStatuses {
  readonly output = new Output();
  /** What the script said last, and why routing went as it did. */
  result: Json | undefined;
  notes: string[] = [];
  /** What Ruby has warned of, while loading or on this call. */
  warnings: ScriptWarning[] = [];
  /** This call as the script has it, under vendor_script_values. */
  vendorView: VendorView | undefined;
  /** Call parameters that a route_match or a standard filter puts to use. */
  readonly keysInUse = new Set<string>();
  /** While the script loads: the questions by which it has had its routes indexed, up to a bound. */
  readonly indexing: string[] = [];
  private indexingLength = 0;
  private readonly table: RouteTable;
  private readonly statuses = new Map<string, NapChange>();
  private readonly untold = new Set<string>();
  /** By NAP: the keys that Ruby was last given since it was loaded. */
  private readonly toldKeys = new Map<string, string[]>();
  private tables = new BoundedMap<number, ScriptTable>(MOST_TABLES);
  private loadedTables: [number, ScriptTable][] = [];
  private current: Job | undefined;
  private startedAt = 0;
  private random = Math.random;
  private zone: Intl.DateTimeFormat | undefined;

  constructor(
    private readonly plan: RoutingPlan,
    private readonly ruby: RubyProgram,
    private readonly routeParts: string[],
  ) {
    this.table = new RouteTable(plan);
  }

  isAvailable(nap: string): boolean {
    return this.statuses.get(nap)?.isAvailable ?? true;
  }

  fields(nap: string): JsonObject {
    return this.statuses.get(nap)?.fields ?? {};
  }

  update(changes: readonly NapChange[]): void {
    for (const change of changes) {
      this.statuses.set(change.name, change);
      this.untold.add(change.name);
    }
  }

  begin(job: Job): void {
    this.current = job;
    this.result = undefined;
    this.notes = [];
    this.warnings = [];
    const { settings } = this.plan;
    this.vendorView = settings.vendor_script_values ? new VendorView(job, settings) : undefined;
    this.startedAt = performance.now();
    this.random = seededRandom(job.seed);
  }

  /** Whether `indexing` is whole. */
  get canBeResumed(): boolean {
    return this.indexingLength <= LONGEST_INDEXING;
  }

  /** Becomes as the host was that loaded this script. */
  resume({ indexing, keysInUse }: LoadedScript): void {
    for (const question of indexing) this.answer(question);
    for (const key of keysInUse) this.keysInUse.add(key);
  }

  /** The VM is being saved, as loaded. */
  save(): void {
    this.loadedTables = [...this.tables];
    for (const table of this.tables.values()) table.finish();
  }

  /** The VM is again as it was saved. */
  rewind(): void {
    this.tables = new BoundedMap(MOST_TABLES);
    for (const [id, table] of this.loadedTables) this.tables.set(id, table);
    this.toldKeys.clear();
    for (const name of this.statuses.keys()) this.untold.add(name);
  }

  now(): number {
    return this.current ? this.current.time + performance.now() - this.startedAt : Date.now();
  }

  print(bytes: Buffer): void {
    this.output.add(bytes);
  }

  job(): string {
    return JSON.stringify({ value: this.current ? this.describeJob(this.current) : this.describeProgram() });
  }

  answer(question: string): string | undefined {
    try {
      const [topic, input] = listOf(parseJson(question));
      if (topic === "result") {
        this.result = question.length > LONGEST_RESULT ? { error: "it passed on too much data" } : input;
        return undefined;
      }
      if (topic === "routes") return `{"value":${this.routeParts.shift() ?? "null"}}`;
      if (!this.current && (topic === "table" || topic === "index")) {
        this.indexingLength += question.length;
        if (this.canBeResumed) this.indexing.push(question);
      }
      return JSON.stringify({ value: this.valueOf(textOf(topic), objectOf(input)) });
    } catch (error) {
      return JSON.stringify({ error: messageOf(error) });
    }
  }

  private valueOf(topic: string, input: JsonObject): Json | undefined {
    switch (topic) {
      case "note":
        return this.note([textOf(input.text)]);
      case "warning":
        return this.warn(textOf(input.script), textOf(input.text));
      case "nap_seconds":
        return this.napSeconds(textOf(input.nap), textOf(input.field));
      case "file":
        return this.file(textOf(input.name), input.is_csv === true);
      case "utc_offset":
        return this.utcOffset(typeof input.at === "number" ? 1000 * input.at : this.now());
      case "table":
        return this.addTable(input);
      case "index":
        return this.tableOf(input).add(listOf(input.routes));
      default:
        return this.step(topic, input);
    }
  }

  private addTable(input: JsonObject): undefined {
    const table = new ScriptTable(this.plan, input);
    this.tables.set(Number(input.id), table);
    for (const key of table.matched) if (this.keysInUse.size < MOST_NOTES) this.keysInUse.add(key);
  }

  private tableOf({ id }: JsonObject): ScriptTable {
    const table = this.tables.get(Number(id));
    if (!table) throw new Error(`a script may keep ${MOST_TABLES} routing objects at most`);
    return table;
  }

  private step(topic: string, input: JsonObject): Json | undefined {
    const { current: job, random } = this;
    if (input.name === "noa_npi_remap") for (const key of NUMBER_TYPES) this.keysInUse.add(key);
    const given = objectOf(input.params);
    const params = input.params === undefined ? given : (this.vendorView?.ownParams(given) ?? given);
    const request = { call: callOf(input.call), params, time: this.now(), naps: this, random };
    const routing = new Routing(this.table, { ...request, isThorough: job?.isThorough });
    routing.label = textOf(input.label);
    const value =
      topic === "match"
        ? this.tableOf(input).match(routing, listOf(input.others))
        : own(STEPS, topic)?.(input, routing);
    this.note(routing.explanation);
    return value;
  }

  private note(lines: readonly string[]): undefined {
    for (const line of lines) if (this.notes.length < MOST_NOTES) this.notes.push(line.slice(0, 500));
  }

  private warn(name: string, text: string): undefined {
    const script = Object.hasOwn(this.ruby.scripts, name) ? name : this.ruby.main;
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push({ script, message: text.slice(0, 500) });
  }

  /** A span that is not running is 0 seconds long. */
  private napSeconds(nap: string, field: string): string | undefined {
    if (!NAP_FIELDS.has(field)) return undefined;
    const since = own(objectOf(this.fields(nap).since), field);
    if (typeof since !== "number" || !this.current) return "0";
    return String(Math.max(0, Math.floor((this.current.napTime - since) / 1000)));
  }

  private describeProgram(): JsonObject {
    const { main, scripts, files } = this.ruby;
    return {
      main,
      // Ruby takes a lone CR for a space, so a comment would run to the end of the file.
      scripts: Object.entries(scripts).map(([name, source]) => [name, source.replace(/\r(?!\n)/g, "\n")]),
      required: [...runningScripts(this.ruby).keys()],
      files: Object.keys(files),
      route_names: SCRIPT_NAMES,
      blank_route: blankRoute(this.plan.routeDefaults),
      naps: this.plan.naps.map(({ name }) => this.describeNap(name)),
    };
  }

  private describeJob(job: Job): JsonObject {
    const { label, seed, isThorough, isOffline } = job;
    const { call, params } = this.vendorView ?? job;
    const vendor = this.vendorView && true;
    const naps = Array.from(this.untold, (name) => this.describeNap(name));
    this.untold.clear();
    const gone = naps.length === 0 ? undefined : naps.flatMap((nap) => this.keysGoneFrom(nap));
    // Matching adds to the explanation, which has to be of the call as the script's filters leave it.
    const foreseen = isThorough ? undefined : this.foresee(call, label);
    return {
      call,
      params,
      label,
      seed: seed >>> 2,
      thorough: isThorough,
      offline: isOffline,
      naps,
      gone,
      foreseen,
      vendor,
    };
  }

  /** Ruby merges a NAP's status into what it has, so it has to be told of each key that no longer has a value. */
  private keysGoneFrom(nap: JsonObject): [nap: string, key: string][] {
    const name = textOf(nap.name);
    const before = this.toldKeys.get(name) ?? [];
    this.toldKeys.set(name, Object.keys(nap));
    return before.filter((key) => !Object.hasOwn(nap, key)).map((key) => [name, key]);
  }

  /** Matches the call before the script asks, since asking costs more than matching. */
  private foresee(call: CallParams, label: string): Json | undefined {
    const [id, table] = this.loadedTables.at(-1) ?? [];
    if (id === undefined || !table || this.tables.get(id) !== table) return undefined;
    const values = table.read.map((field) => (field === "routeset_name" ? label || null : (own(call, field) ?? null)));
    return [id, values, this.step("match", { id, call, label }) ?? null];
  }

  /** Everything is text, as columns are. */
  private describeNap(name: string): JsonObject {
    const nap = this.table.naps.get(name);
    const status = Object.entries(this.fields(name))
      .filter(([key]) => key !== "since")
      .map(([key, value]) => [key, textOf(value)] as const);
    const down = nap?.isUsable && this.isAvailable(name) ? {} : { availability_percent: "0" };
    return {
      availability_percent: "100",
      ...nap?.properties,
      ...nap?.columns,
      ...Object.fromEntries(status),
      ...down,
      name,
    };
  }

  private file(name: string, isCsv: boolean): Json {
    const bytes = own(this.ruby.files, name);
    if (!bytes) throw new Error(`${quote(name)} is not in custom_files`);
    try {
      const text = decodeCsv(Buffer.from(bytes));
      return isCsv ? readCustomFile(text) : text;
    } catch (error) {
      throw new Error(`${name}, ${messageOf(error)}`);
    }
  }

  /** In seconds, at that time. */
  private utcOffset(time: number): number {
    this.zone ??= new Intl.DateTimeFormat("en", { timeZone: this.plan.settings.time_zone, timeZoneName: "longOffset" });
    const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)/.exec(this.zone.format(time)) ?? [];
    return (sign === "-" ? -60 : 60) * (60 * Number(hours) + Number(minutes));
  }
}
