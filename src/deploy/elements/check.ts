/** What the schemas alone can tell: dangling references, column values of the wrong type, and inert settings. */
import { routeColumns, routeSchema, type Route } from "../../../schemas/route.js";
import { napColumns } from "../../../schemas/nap-columns-values.js";
import { configurationType, routeType, type ElementType } from "../../../schemas/tree.js";
import { bandOf } from "../../routing/cost-bands.js";
import { eachRoute, perBlock, type Block } from "../../routing/route-blocks.js";
import { REFERENCES, usageIn, usageOf } from "../../routing/route-usage.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf, lastOf, type Element, type Path } from "../../tree/element.js";
import { Scope } from "../../tree/references.js";
import { checkShape, type Report } from "../../tree/shape.js";
import { defaultOf, mapperOf } from "../../tree/values.js";
import { element as objectSchema } from "../../../schemas/kit.js";
import { equal, switchOf, textOf, type JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import { isStepOver, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { FORMATS } from "../formats.js";
import { readColumn } from "../routing/compile.js";
import { sourceOf } from "../routing/definitions.js";

const mapInert = mapperOf((attribute) => attribute["x-inert"]);

function misfit(value: string, type: string): string | undefined {
  if (type === "integer" && !/^[-+]?\d+(\.00?)?$/.test(value)) return "is not a whole number";
  if (type === "float" && !/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value)) return "is not a number such as 0.015";
  return type === "boolean" && switchOf(value) === undefined ? "is neither true nor false" : undefined;
}

/** Columns that routing reads as numbers, whatever they are declared as. */
const NUMERIC =
  /^(priority|prio|weight|group|percent_target|asr_threshhold|cost|minute_cost|connection_cost|cost_\d+_\d+)$/;

const isNumeric = (column: string) => NUMERIC.test(column) || bandOf(column) !== undefined;

function checkValue(column: string, value: string, declaration: Element | undefined): string | undefined {
  return misfit(value, textOf(declaration?.values.type)) ?? (isNumeric(column) ? misfit(value, "float") : undefined);
}

const TYPES = ["integer", "float", "boolean"];

/** For each column that has a value, the types that one of its values does not fit. */
const misfitsIn = perBlock((block) => {
  const misfits = new Map<string, Set<string>>();
  for (const cells of new Set(block.map((route) => route.custom_attributes))) {
    for (const column in cells) {
      const value = cells[column];
      if (!value) continue;
      const types = obtain(misfits, column, () => new Set<string>());
      for (const type of TYPES) if (!types.has(type) && misfit(value, type)) types.add(type);
    }
  }
  return misfits;
});

export function* checkElements({ routing: { routes } }: Plan, compilation: Compilation): Steps {
  const { configuration } = compilation;
  const scope = new Scope(undefined, configuration);
  const undeclared = new Set<string>();
  const usage = yield* usageOf(routes);
  const dangling = REFERENCES.map((key) => ({
    key,
    names: [...usage[key]].filter((name) => !scope.resolves(routeSchema.properties[key], name)),
  }));

  /** Whether `checkValues` has anything to say of one of these routes. */
  function* hasFault(block: Block): Steps<boolean> {
    const used = yield* usageIn(block);
    if (dangling.some(({ key, names }) => names.some((name) => used[key].has(name)))) return true;
    for (const [column, misfits] of yield* misfitsIn(block)) {
      const declaration = childOf(configuration, "route_columns").get(column);
      if (!declaration && !undeclared.has(routeType.title + column)) return true;
      if (misfits.has(textOf(declaration?.values.type)) || (misfits.has("float") && isNumeric(column))) return true;
    }
    return false;
  }

  function checkValues(type: ElementType, values: JsonObject, error: Report, warn: Report): void {
    scope.reportDangling(type.schema, values, error);
    scope.visitColumns(type.schema, values, (keys, value, declaration) => {
      const complaint = checkValue(lastOf(keys), value, declaration);
      if (complaint) error(keys, `${lastOf(keys)} ${quote(value)} ${complaint}`);
      if (declaration || undeclared.has(type.title + lastOf(keys))) return;
      undeclared.add(type.title + lastOf(keys));
      warn(keys, `column ${quote(lastOf(keys))} is not declared`);
    });
    mapInert(type.schema, values, (value, attribute, keys) => {
      if (!equal(value, defaultOf(attribute)))
        warn(keys, `the runtime ignores ${keys.join(".")}: ${attribute["x-inert"]}`);
      return value;
    });
  }

  function checkAt(path: Path, type: ElementType, values: JsonObject): void {
    checkValues(
      type,
      values,
      (keys, message) => compilation.error([...path, ...keys], message),
      (keys, message) => compilation.warn([...path, ...keys], message),
    );
  }

  function checkStoredRoute(route: Route, position: number): void {
    if (!sourceOf(position, compilation)) checkAt(["routes", route.name], routeType, route);
  }

  function checkRow(route: Route, position: number): void {
    const source = sourceOf(position, compilation);
    if (!source) return;
    checkValues(
      routeType,
      route,
      (_keys, message) => compilation.error(source.path, `row ${source.row}: ${message}`),
      (_keys, message) => compilation.warn(source.path, `row ${source.row}: ${message}`),
    );
  }

  function* walk(element: Element, type: ElementType, path: Path): Steps {
    checkAt(path, type, element.values);
    if (isStepOver()) yield;
    for (const key in type.children) {
      const child = type.children[key];
      if (child === routeType) yield* eachRoute(routes, hasFault, checkStoredRoute);
      else if (child)
        for (const [name, member] of childOf(element, key)) yield* walk(member, child, [...path, key, name]);
    }
  }

  yield* walk(configuration, configurationType, []);
  yield* eachRoute(routes, hasFault, checkRow);
  checkColumnDefaults(compilation, scope);
  checkUniqueNames(compilation);
}

const BUILT_IN_COLUMNS = { route_columns: objectSchema(routeColumns), nap_columns: objectSchema(napColumns) };

function checkColumnDefaults(compilation: Compilation, scope: Scope): void {
  for (const [collection, builtIn] of Object.entries(BUILT_IN_COLUMNS)) {
    for (const [name, declaration] of childOf(compilation.configuration, collection)) {
      const value = readColumn(declaration.values).default;
      const report: Report = (_keys, message) =>
        compilation.error([collection, name, "default"], `as a default, ${message}`);
      const complaint = value === "" ? undefined : checkValue(name, value, declaration);
      if (complaint) report([], `${quote(value)} ${complaint}`);
      if (!Object.hasOwn(builtIn.properties, name)) continue;
      checkShape(builtIn, { [name]: value }, FORMATS, report);
      scope.reportDangling(builtIn, { [name]: value }, report);
    }
  }
}

/** References name a file or listener without its database or stack, so no two may share a name. */
function checkUniqueNames(compilation: Compilation): void {
  for (const outer of ["file_dbs", "sip_stacks"]) {
    const homes = new Map<string, string>();
    for (const [home, element] of childOf(compilation.configuration, outer)) {
      for (const [key, members] of Object.entries(element.children)) {
        for (const name of members.names()) {
          const other = homes.get(`${key}/${name}`);
          if (other !== undefined)
            compilation.error([outer, home, key, name], `${outer}/${other} has one of the same name`);
          homes.set(`${key}/${name}`, home);
        }
      }
    }
  }
}
