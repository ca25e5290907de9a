/** What keeps a result from being a proof, by name. */
import { gatewaySchema } from "../../schemas/gateway.js";
import { napColumns } from "../../schemas/nap-columns-values.js";
import { napSchema, type Nap } from "../../schemas/nap.js";
import { routeColumns, routeSchema } from "../../schemas/route.js";
import { endOfPattern, namesHost } from "../routing/numbers.js";
import { isUsable, type Plan } from "../runtime/plan.js";
import { pathText } from "../tree/element.js";
import type { Fault } from "../util/failure.js";
import { equal, objectOf, own } from "../util/json.js";
import { byName } from "../util/maps.js";
import { quote } from "../util/words.js";
import { phoneForkingOf } from "./forks.js";
import * as known from "./known.js";
import { comparesCosts, stepsOf, type Side } from "./side.js";
import { costBands } from "./situations.js";

const MOST_DOUBTS = 100;
const GATEWAY = ["gateways", "gateway"];
const GATEWAY_SETTINGS = known.settingsOf(gatewaySchema, known.GATEWAY_ROLES);
const ROUTE_SETTINGS = known.settingsOf(routeSchema, known.ROUTE_ROLES);
export const NAP_SETTINGS = known.settingsOf(napSchema, known.NAP_ROLES);

export type Direction = "incoming_header_rules" | "outgoing_header_rules";

/** Whether code runs that could look at any part of a call. */
export const runsOwnCode = (plan: Plan): boolean =>
  plan.routing.ruby !== undefined ||
  stepsOf(plan).some((step) => !known.FOLLOWED_STEPS.includes(step) && !own(known.OPAQUE_STEPS, step));

/** What decides which routes quality_routing leaves where they are. */
function exemptFromQuality({ routing: { settings, routes, routeDefaults } }: Plan): unknown {
  const forked = settings.route_forking
    ? routes.filter((route) => route.custom_attributes.fork_group || routeDefaults.fork_group)
    : [];
  return [settings.emergency_numbers, forked];
}

export class Doubts {
  private readonly faults = new Map<string, Fault>();

  /** Paths are in the last side's configuration. */
  constructor(private readonly sides: readonly Side[]) {}

  add(keys: readonly string[], message: string): void {
    const path = pathText(["configurations", this.sides.at(-1)?.plan.name ?? "", ...keys]);
    if (this.faults.size < MOST_DOUBTS) this.faults.set(message, { path, message });
  }

  list(): Fault[] {
    return [...this.faults.values()];
  }

  /** Call it after routing, since the engine tells which columns it read. */
  addUnknown(): void {
    for (const { plan, columnsRead } of this.sides) {
      this.addSteps(plan);
      this.addHostPatterns(plan);
      for (const [part, value] of [...Object.entries(plan), ...Object.entries(plan.routing)])
        if (value !== undefined && !known.PLAN_PARTS.includes(part)) this.add([], `${quote(part)} is not analysed`);
      this.addUnknownSettings(GATEWAY_SETTINGS, [plan.routing.settings], "gateways");
      this.addUnknownSettings(NAP_SETTINGS, plan.naps, "naps");
      this.addUnknownSettings(ROUTE_SETTINGS, plan.routing.routes, "routes");
      for (const column of [...columnsRead, ...Object.keys(routeColumns), ...Object.keys(napColumns)])
        if (!known.isKnownColumn(column)) this.add([], `The column ${quote(column)} is not analysed`);
    }
  }

  /** `reasons` is by the text of a pattern or remap. */
  addPatterns(reasons: ReadonlyMap<string, string>): void {
    for (const [text, reason] of [...reasons].slice(0, MOST_DOUBTS))
      this.add(this.placeOf(text), `${quote(text)} ${reason}, which is not analysed`);
  }

  addOverBudget(): void {
    this.add([], "There are more kinds of call than can be tried, so only some were");
  }

  /** If the NAP's header rules may change a number. */
  addHeaderRules(name: string, direction: Direction): void {
    for (const { plan, renumbering } of this.sides) {
      const set = plan.naps.find((nap) => nap.name === name)?.sip_cfg[direction] ?? "";
      const message = `The header rules ${quote(set)} of ${quote(name)} may change numbers, which is not analysed`;
      if (renumbering.has(set)) this.add(["naps", name, "sip_cfg", direction], message);
    }
  }

  /** What differs in ways that the analysis does not follow. */
  addChanges(before: Plan, after: Plan): void {
    this.addOpaqueSettings(GATEWAY_SETTINGS, before.routing.settings, after.routing.settings, GATEWAY);
    this.addChangedSteps(before, after);
    const earlier = byName(before.naps);
    for (const nap of after.naps) {
      const old = earlier.get(nap.name);
      if (old && isUsable(old) && isUsable(nap)) this.addChangedNap(old, nap, before, after);
    }
    if (JSON.stringify(before.domains) !== JSON.stringify(after.domains))
      this.add(["sip_registration_domains"], "Who may register has changed, which is not analysed");
    else if (phoneForkingOf(before) !== phoneForkingOf(after))
      this.add(["profiles"], "Which of a user's phones ring together has changed, which is not analysed");
    const registries = ({ lookUps }: Plan) => JSON.stringify(lookUps.registries.map(({ registry }) => registry));
    if (registries(before) !== registries(after))
      this.add(["number_registries"], "The number registries have changed, which is not analysed");
  }

  /** Calls are tried with numbers alone, so a route that reads their hosts may take others. */
  private addHostPatterns({ routing }: Plan): void {
    const patternOf = (remap: string) => (remap.startsWith("/") ? remap.slice(0, endOfPattern(remap)) : "");
    for (const route of routing.routes) {
      const asserted = route.custom_attributes.private_address || (routing.routeDefaults.private_address ?? "");
      const text =
        [route.called, route.calling, asserted].find(namesHost) ??
        [route.remapped_called, route.remapped_calling].find(
          (remap) => remap.includes("@") && namesHost(patternOf(remap)),
        );
      if (text !== undefined) this.add(["routes", route.name], `${quote(text)} names a host, which is not analysed`);
    }
  }

  private addSteps(plan: Plan): void {
    const { ruby } = plan.routing;
    if (ruby) this.add(["routing_scripts", ruby.main], `The Ruby script ${quote(ruby.main)} is not analysed`);
    for (const step of ruby ? stepsOf(plan).slice(0, -1) : stepsOf(plan)) {
      if (known.FOLLOWED_STEPS.includes(step)) continue;
      const input = own(known.OPAQUE_STEPS, step);
      const reason = input === undefined ? "is not analysed" : `depends on ${input}`;
      this.add([...GATEWAY, "filters"], `The filter ${quote(step)} ${reason}`);
    }
  }

  private addUnknownSettings(all: readonly known.Setting[], elements: readonly { name: string }[], at: string): void {
    for (const setting of all.filter(({ role }) => role === undefined)) {
      const user = elements.find((element) => !equal(known.valueOf(element, setting), setting.initial));
      if (user) this.add([at, user.name, ...setting.keys], `${setting.keys.join(".")} is not analysed`);
    }
  }

  private addOpaqueSettings(all: readonly known.Setting[], before: unknown, after: unknown, at: string[]): void {
    for (const setting of all) {
      if (setting.role !== "opaque" || equal(known.valueOf(before, setting), known.valueOf(after, setting))) continue;
      const message = `${setting.keys.join(".")} of ${at.join("/")} has changed, which is not analysed`;
      this.add([...at, ...setting.keys], message);
    }
  }

  private addChangedSteps(before: Plan, after: Plan): void {
    const differ = (read: (plan: Plan) => unknown) => JSON.stringify(read(before)) !== JSON.stringify(read(after));
    const periods = ({ routing }: Plan) =>
      routing.naps.flatMap(({ name, columns }) =>
        Object.entries(columns).flatMap((cell) => (cell[0].startsWith("asr_") ? [[name, ...cell]] : [])),
      );
    const byStatus = [before, after].flatMap(stepsOf).find((step) => known.STEPS_BY_STATUS.includes(step));
    if (byStatus && (differ(stepsOf) || differ(periods)))
      this.add(GATEWAY, `What ${byStatus} does now depends on how the NAPs are doing, and only idle ones were tried`);
    if (stepsOf(after).includes("quality_routing") && differ(exemptFromQuality))
      this.add(GATEWAY, "Which routes keep their place on a poor NAP has changed, and only good ones were tried");
    if (differ((plan) => stepsOf(plan).includes("ruri")))
      this.add([...GATEWAY, "filters"], "With or without ruri, a call differs if its Request-URI and To do");
    if (differ(({ routing }) => routing.settings.emergency_numbers[0]))
      this.add([...GATEWAY, "emergency_numbers"], "Calls to urn:service:sos are routed as another number");
    const hasBands = comparesCosts([before, after]) && costBands([before, after]).length > 0;
    if (hasBands && differ(({ routing }) => routing.settings.time_zone))
      this.add([...GATEWAY, "time_zone"], "The hours of cost columns are in another zone, and not every day was tried");
  }

  private addChangedNap(old: Nap, nap: Nap, before: Plan, after: Plan): void {
    const { name } = nap;
    this.addOpaqueSettings(NAP_SETTINGS, old, nap, ["naps", name]);
    for (const direction of ["incoming_header_rules", "outgoing_header_rules"] as const) {
      const rulesOf = ({ headerRules }: Plan, { sip_cfg: sip }: Nap) =>
        JSON.stringify(headerRules.find((set) => set.name === sip[direction])?.rules);
      if (rulesOf(before, old) !== rulesOf(after, nap)) this.addHeaderRules(name, direction);
    }
    const [was, is] = [before, after].map(({ routing }) => routing.naps.find((each) => each.name === name)?.columns);
    for (const column of Object.keys({ ...was, ...is })) {
      const message = `The column ${quote(column)} of ${quote(name)} has changed, which is not analysed`;
      if (!known.isKnownColumn(column) && own(was, column) !== own(is, column))
        this.add(["nap_columns_values", name, column], message);
    }
  }

  private placeOf(text: string): string[] {
    const has = (values: unknown) => Object.values(objectOf(values)).flat().includes(text);
    for (const { routes, naps } of this.sides.toReversed().map((side) => side.plan.routing)) {
      const route = routes.find((each) => has(each) || has(each.custom_attributes));
      if (route) return ["routes", route.name];
      for (const { name, columns, incomingNumberRules, outgoingNumberRules } of naps) {
        const rules = [incomingNumberRules, outgoingNumberRules].find(has);
        if (rules) return ["number_rules", rules.name];
        if (has(columns)) return ["nap_columns_values", name];
      }
    }
    return [];
  }
}
