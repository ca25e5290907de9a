/** Attributes that name other elements. */
import type { Attribute } from "../../schemas/kit.js";
import { configurationType, rootType, type ElementType } from "../../schemas/tree.js";
import { isObject, own, textOf, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { isStepOver, type Steps } from "../util/steps.js";
import { didYouMean, quote } from "../util/words.js";
import { childOf, elementAt, type Collection, type Element, type Path } from "./element.js";
import type { Report } from "./shape.js";
import { mapperOf, typeAt } from "./values.js";

const MOST_SORTED_FOR_A_HINT = 20_000;

export const mapReferences = mapperOf((attribute) => attribute["x-refers-to"]);

const targetOf = memoize((attribute: Attribute) => {
  const written = attribute["x-refers-to"] ?? "";
  const isGlobal = written.startsWith("/");
  const steps = written.split("/").slice(isGlobal ? 1 : 0);
  return { isGlobal, steps, type: typeAt(steps, isGlobal ? rootType : configurationType) };
});

/** The collections that `steps` lead to, where "*" is every member. */
export function collectionsAt(from: Element | undefined, steps: Path): Collection[] {
  const collection = childOf(from, steps[0] ?? "");
  return steps.length === 1
    ? [collection]
    : [...collection].flatMap(([, member]) => collectionsAt(member, steps.slice(2)));
}

/** The names of the members that a reference's value can mean. */
export function meanings(value: string, type: ElementType): string[] {
  return type.optionalSuffix ? [value, value + type.optionalSuffix] : [value];
}

export const referredType = (attribute: Attribute): ElementType => targetOf(attribute).type;

/** Where the references of one configuration's elements lead. */
export class Scope {
  constructor(
    private readonly root: Element | undefined,
    private readonly configuration: Element | undefined,
  ) {}

  static around(root: Element, path: Path): Scope {
    return new Scope(root, elementAt(root, path.slice(0, 2)));
  }

  private collections(attribute: Attribute): Collection[] {
    const { isGlobal, steps } = targetOf(attribute);
    return collectionsAt(isGlobal ? this.root : this.configuration, steps);
  }

  resolves(attribute: Attribute, value: string): boolean {
    if (value === "" || attribute["x-loose"] || attribute["x-also"]?.includes(value)) return true;
    const names = meanings(value, referredType(attribute));
    return this.collections(attribute).some((collection) => names.some((name) => collection.get(name)));
  }

  reportDangling(schema: Attribute, values: JsonObject, report: Report): void {
    mapReferences(schema, values, (value, attribute, keys) => {
      const name = textOf(value);
      if (this.resolves(attribute, name)) return value;
      const known = [
        ...this.collections(attribute).flatMap((each) =>
          each.size > MOST_SORTED_FOR_A_HINT ? [] : each.names().slice(0, 200),
        ),
        ...(attribute["x-also"] ?? []),
      ];
      report(
        keys,
        `${keys.join(".")} ${quote(name)} is not in ${targetOf(attribute).steps.at(-1)}${didYouMean(name, known)}`,
      );
      return value;
    });
  }

  /** Visits the values of an element's columns, each with the column's declaration if it has one. */
  visitColumns(
    schema: Attribute,
    values: JsonObject,
    visit: (keys: Path, value: string, column: Element | undefined) => void,
  ): void {
    const holder = columnHolderOf(schema);
    const cells = holder.key === undefined ? values : values[holder.key];
    if (!holder.collection || !isObject(cells)) return;
    const columns = childOf(this.configuration, holder.collection);
    for (const column in cells) {
      const value = textOf(own(cells, column));
      if (value !== "") visit(holder.key === undefined ? [column] : [holder.key, column], value, columns.get(column));
    }
  }

  reportUndeclared(schema: Attribute, values: JsonObject, report: Report): void {
    this.visitColumns(schema, values, (keys, _value, column) => {
      if (column) return;
      const name = keys.at(-1) ?? "";
      const collection = columnHolderOf(schema).collection ?? "";
      const hint = didYouMean(name, childOf(this.configuration, collection).names());
      report(keys, `column ${quote(name)} is not declared in ${collection}${hint}`);
    });
  }
}

/** Which attribute of a type holds its columns (none if they are its own keys), and where they are declared. */
export const columnHolderOf = memoize((schema: Attribute) => {
  const [key, holder = schema] = Object.entries(schema.properties ?? {}).find(([, inner]) => inner["x-columns"]) ?? [];
  return { key, collection: holder["x-columns"] };
});

/** Whether the collection at `path` declares columns, and the schema has rules of its own for this one. */
export function isBuiltInColumn(path: Path, name: string): boolean {
  return Object.values(typeAt(path.slice(0, -1)).children).some(({ schema }) => {
    const { key, collection } = columnHolderOf(schema);
    return collection === path.at(-1) && own((key === undefined ? schema : schema.properties[key])?.properties, name);
  });
}

function refersTo(attribute: Attribute, type: ElementType): boolean {
  if (attribute["x-refers-to"]) return referredType(attribute) === type;
  return [attribute.items ?? [], Object.values(attribute.properties ?? {})]
    .flat()
    .some((inner) => refersTo(inner, type));
}

/** Visits every element that could refer to the one at `target`. */
export function visitReferrers(
  root: Element,
  target: Path,
  visit: (path: Path, element: Element, type: ElementType) => void,
): Steps {
  const wanted = typeAt(target);
  const refers = memoize((type: ElementType) => refersTo(type.schema, wanted));
  const leadsThere = (type: ElementType): boolean =>
    !type.hidden && (refers(type) || Object.values(type.children).some(leadsThere));
  function* walk(path: Path, element: Element | undefined, type: ElementType): Steps {
    if (element && refers(type)) visit(path, element, type);
    for (const [key, child] of Object.entries(type.children)) {
      if (!leadsThere(child)) continue;
      for (const [name, member] of childOf(element, key).members()) {
        yield* walk([...path, key, name], member, child);
        if (isStepOver()) yield;
      }
    }
  }
  const scope = target.length > 2 ? target.slice(0, 2) : [];
  return walk(scope, elementAt(root, scope), typeAt(scope));
}
