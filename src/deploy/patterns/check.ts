/** Warns of patterns and remaps in other products' syntax, wherever a configuration takes one. */
import type { HeaderRules } from "../../../schemas/header-rules.js";
import { element, type Attribute } from "../../../schemas/kit.js";
import { napColumns } from "../../../schemas/nap-columns-values.js";
import { routeColumns, routeSchema, type Route } from "../../../schemas/route.js";
import { configurationType, type ElementType } from "../../../schemas/tree.js";
import { matchAdvice, prefixAdvice, remapAdvice } from "../../routing/foreign-patterns.js";
import { DIGITS_THEN_ANY } from "../../routing/numbers.js";
import { nonNumericEntries } from "../../routing/prefix-table.js";
import { eachRoute, perBlock } from "../../routing/route-blocks.js";
import type { RoutingPlan } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf, type Element, type Path } from "../../tree/element.js";
import type { Report } from "../../tree/shape.js";
import { mapperOf } from "../../tree/values.js";
import { own, textOf, type JsonObject } from "../../util/json.js";
import { BoundedMap, obtain } from "../../util/maps.js";
import { isStepOver, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { sourceOf } from "../routing/definitions.js";

/** Tables repeat the same few patterns over many routes. */
function remembering(advise: (text: string) => string | undefined): (text: string) => string {
  const known = new BoundedMap<string, string>(1000);
  return (text) => (/^\+?\d*$/.test(text) ? "" : obtain(known, text, () => advise(text) ?? ""));
}

const adviseOnMatch = remembering(matchAdvice);
const ADVISERS = {
  regex: adviseOnMatch,
  "number-match": (text: string) => (DIGITS_THEN_ANY.test(text) ? "" : adviseOnMatch(text)),
  "number-remap": remembering(remapAdvice),
};
const adviserOf = ({ format = "line" }: Attribute) => own(ADVISERS, format);
const mapPatterns = mapperOf(adviserOf);

function checkValues(schema: Attribute, values: JsonObject, warn: Report): void {
  mapPatterns(schema, values, (value, attribute, keys) => {
    const advice = adviserOf(attribute)?.(textOf(value));
    if (advice) warn(keys, `${keys.findLast((key) => !/^\d+$/.test(key))} ${quote(textOf(value))} ${advice}`);
    return value;
  });
}

const advisersOf = (attributes: Readonly<Record<string, Attribute>>) =>
  Object.entries(attributes).flatMap(([key, attribute]) => {
    const advise = adviserOf(attribute);
    return advise ? [{ key, advise }] : [];
  });
const ROUTE_ADVISERS = advisersOf(routeSchema.properties);
const COLUMN_ADVISERS = advisersOf(routeColumns);

function isAdvisedOn(all: readonly JsonObject[], advisers: typeof ROUTE_ADVISERS): boolean {
  for (const { key, advise } of advisers) {
    let previous: unknown = "";
    for (const values of all) {
      const value = values[key];
      if (value !== previous && advise(textOf(value)) !== "") return true;
      previous = value;
    }
  }
  return false;
}

/** Whether `checkValues` has anything to say of one of these routes. */
const needsAdvice = perBlock((block) => {
  const cells = block.map((route) => route.custom_attributes);
  return isAdvisedOn(block, ROUTE_ADVISERS) || isAdvisedOn(cells, COLUMN_ADVISERS);
});

function* checkTree(parent: Element, type: ElementType, path: Path, plan: Plan, compilation: Compilation): Steps {
  const checkAt = (place: Path, schema: Attribute, values: JsonObject) =>
    checkValues(schema, values, (keys, message) => compilation.warn([...place, ...keys], message));
  const checkRoute = (route: Route, position: number) => {
    if (!sourceOf(position, compilation)) checkAt(["routes", route.name], routeSchema, route);
  };
  for (const [key, child] of Object.entries(type.children)) {
    // There such a pattern is an error, which their proof reports.
    if (key === "route_rules") continue;
    if (child.schema === routeSchema) {
      yield* eachRoute(plan.routing.routes, needsAdvice, checkRoute);
      continue;
    }
    for (const [name, member] of childOf(parent, key)) {
      const place = [...path, key, name];
      checkAt(place, child.schema, member.values);
      if (isStepOver()) yield;
      yield* checkTree(member, child, place, plan, compilation);
    }
  }
}

const BUILT_IN_COLUMNS = { route_columns: element(routeColumns), nap_columns: element(napColumns) };

function checkColumnDefaults(compilation: Compilation): void {
  for (const [collection, schema] of Object.entries(BUILT_IN_COLUMNS))
    for (const [name, { values }] of childOf(compilation.configuration, collection))
      checkValues(schema, { [name]: values.default }, (_keys, message) =>
        compilation.warn([collection, name, "default"], message),
      );
}

function* checkFiles({ routes, digitMaps }: RoutingPlan, compilation: Compilation): Steps {
  yield* eachRoute(routes, needsAdvice, (route, position) => {
    const source = sourceOf(position, compilation);
    if (source)
      checkValues(routeSchema, route, (_keys, message) =>
        compilation.warn(source.path, `row ${source.row}: ${message}`),
      );
  });
  for (const { called, calling, row } of digitMaps.flatMap(nonNumericEntries)) {
    for (const cell of [called, calling]) {
      const advice = prefixAdvice(cell);
      if (advice) compilation.warn([...GATEWAY, "filters"], `row ${row} of a digit map: ${quote(cell)} ${advice}`);
    }
    if (isStepOver()) yield;
  }
}

type HeaderRule = HeaderRules["rules"][number];

function conditionAdvice({ subject, is, value }: HeaderRule["when"][number]): string | undefined {
  if (is === "matching") return matchAdvice(value);
  if (!/equal|containing/.test(is) || value.includes("${")) return undefined;
  if (/^\/.+\/i?$/.test(value)) return 'is compared as plain text; a regular expression needs "is": "matching"';
  const advice = subject.endsWith(".user") && /[*?%^_[]|xx|XX/.test(value) && matchAdvice(value);
  return advice ? `${advice}, in a condition with "is": "matching"` : undefined;
}

function actionAdvice({ value }: HeaderRule["actions"][number]): string | undefined {
  const group = /[\\$]([1-9])/.exec(value)?.[1];
  if (/^s?\/.*\/.*\/g?$/.test(value))
    return "is set as it stands; match with a condition, and write its groups as ${1} to ${9}";
  if (group) return `is set as it stands; write the group as \${${group}}`;
  return /\$[rft][Uud]\b/.test(value) ? "is set as it stands; write a subject such as ${header.from.user}" : undefined;
}

function checkHeaderRules({ name, rules }: HeaderRules, compilation: Compilation): void {
  for (const [index, { when, actions }] of rules.entries()) {
    const warn = (value: string, advice: string | undefined) => {
      const path = ["sip_header_manipulation_cfgs", name, "rules", String(index)];
      if (advice) compilation.warn(path, `value ${quote(value)} ${advice}`);
    };
    for (const condition of when) warn(condition.value, conditionAdvice(condition));
    for (const action of actions) warn(action.value, actionAdvice(action));
  }
}

export function* checkPatterns(plan: Plan, compilation: Compilation): Steps {
  yield* checkTree(compilation.configuration, configurationType, [], plan, compilation);
  checkColumnDefaults(compilation);
  yield* checkFiles(plan.routing, compilation);
  for (const set of plan.headerRules) checkHeaderRules(set, compilation);
}
