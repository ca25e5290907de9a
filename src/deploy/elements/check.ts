/** What the schemas alone can tell: dangling references, column values of the wrong type, and inert settings. */
import { routeColumns } from "../../../schemas/route.js";
import { napColumns } from "../../../schemas/nap-columns-values.js";
import { configurationType, routeType, type ElementType } from "../../../schemas/tree.js";
import { bandOf } from "../../routing/cost-bands.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf, lastOf, type Element, type Path } from "../../tree/element.js";
import { Scope } from "../../tree/references.js";
import { checkShape, type Report } from "../../tree/shape.js";
import { defaultOf, mapperOf } from "../../tree/values.js";
import { element as objectSchema } from "../../../schemas/kit.js";
import { equal, switchOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { FORMATS } from "../formats.js";
import { definitionRows, readColumn } from "../routing/compile.js";

const mapInert = mapperOf((attribute) => attribute["x-inert"]);

function misfit(value: string, type: string): string | undefined {
  if (type === "integer" && !/^[-+]?\d+(\.00?)?$/.test(value)) return "is not a whole number";
  if (type === "float" && !/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value)) return "is not a number such as 0.015";
  return type === "boolean" && switchOf(value) === undefined ? "is neither true nor false" : undefined;
}

/** Columns that routing reads as numbers, whatever they are declared as. */
const NUMERIC =
  /^(priority|prio|weight|group|percent_target|asr_threshhold|cost|minute_cost|connection_cost|cost_\d+_\d+)$/;

function checkValue(column: string, value: string, declaration: Element | undefined): string | undefined {
  const isNumeric = NUMERIC.test(column) || bandOf(column) !== undefined;
  return misfit(value, textOf(declaration?.values.type)) ?? (isNumeric ? misfit(value, "float") : undefined);
}

export function checkElements(plan: Plan, compilation: Compilation): void {
  const { configuration } = compilation;
  const scope = new Scope(undefined, configuration);
  const undeclared = new Set<string>();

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

  function walk(element: Element, type: ElementType, path: Path): void {
    checkValues(
      type,
      element.values,
      (keys, message) => compilation.error([...path, ...keys], message),
      (keys, message) => compilation.warn([...path, ...keys], message),
    );
    for (const key in type.children) {
      const child = type.children[key];
      if (child) for (const [name, member] of childOf(element, key)) walk(member, child, [...path, key, name]);
    }
  }

  walk(configuration, configurationType, []);
  for (const route of plan.routing.routes.slice(childOf(configuration, "routes").size)) {
    const source = definitionRows.get(route);
    const path = [...(source?.file.path ?? []), "content"];
    checkValues(
      routeType,
      route,
      (_keys, message) => compilation.error(path, `row ${source?.row}: ${message}`),
      (_keys, message) => compilation.warn(path, `row ${source?.row}: ${message}`),
    );
  }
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
