/** Keeps references true when what they name is renamed or deleted. */
import type { Faults } from "../util/failure.js";
import { objectOf, own, textOf, type JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { quote } from "../util/words.js";
import { followInLists, reportStillListed } from "./column-lists.js";
import type { Draft } from "./draft.js";
import { childOf, lastOf, pathText, type Element, type Path } from "./element.js";
import { columnHolderOf, mapReferences, meanings, referredType, Scope, visitReferrers } from "./references.js";
import { defaultsOf, typeAt } from "./values.js";

export function followRename(draft: Draft, from: Path, name: string): void {
  const renamed = typeAt(from);
  const updates: [Path, JsonObject][] = [];
  visitReferrers(draft.root, from, (path, element, type) => {
    const values = mapReferences(type.schema, element.values, (value, attribute) =>
      referredType(attribute) === renamed && meanings(textOf(value), renamed).includes(lastOf(from)) ? name : value,
    );
    if (values !== element.values) updates.push([path, values]);
  });
  for (const [path, values] of updates) draft.set(path, values);
  followColumnRename(draft, from, name);
  followInLists(draft, from, name);
}

/** If what was renamed declares a column, the column's values move with it. */
function followColumnRename(draft: Draft, from: Path, name: string): void {
  const parent = from.slice(0, -2);
  const old = lastOf(from);
  for (const [collection, { schema }] of Object.entries(typeAt(parent).children)) {
    const { key, collection: declarations } = columnHolderOf(schema);
    if (declarations !== from.at(-2)) continue;
    const holder = key === undefined ? schema : (schema.properties[key] ?? schema);
    for (const [member, { values }] of [...childOf(draft.get(parent), collection)]) {
      const cells = key === undefined ? values : objectOf(values[key]);
      if (!own(cells, old)) continue;
      const moved = {
        ...defaultsOf(holder),
        ...Object.fromEntries(Object.entries(cells).filter(([column]) => column !== old)),
        [name]: cells[old],
      };
      draft.set([...parent, collection, member], key === undefined ? moved : { ...values, [key]: moved });
    }
  }
}

/** Reports the references in `root` that the removals left dangling. */
export function reportStillReferred(root: Element, removed: readonly Path[], conflicts: Faults): void {
  const byCollection = new Map<string, { sample: Path; names: Set<string> }>();
  for (const path of removed.flatMap(withParts)) {
    const gone = obtain(byCollection, pathText(path.slice(0, -1)), () => ({ sample: path, names: new Set<string>() }));
    gone.names.add(lastOf(path));
  }
  for (const { sample, names } of byCollection.values()) {
    const goneType = typeAt(sample);
    const wasRemoved = (name: string) => names.has("*") || meanings(name, goneType).some((meant) => names.has(meant));
    reportStillListed(root, sample, wasRemoved, conflicts);
    visitReferrers(root, sample, (path, element, type) => {
      mapReferences(type.schema, element.values, (value, attribute, keys) => {
        const name = textOf(value);
        const isGone = referredType(attribute) === goneType && wasRemoved(name);
        if (!isGone || Scope.around(root, path).resolves(attribute, name)) return value;
        const message = `${goneType.title} ${quote(name)} is the ${keys.join(".")} of ${path.slice(-2).join("/")}`;
        conflicts.add(pathText([...path, ...keys]), message);
        return value;
      });
    });
  }
}

/** An element of a configuration takes its own members with it. */
function withParts(path: Path): Path[] {
  const parts = path.length > 2 ? Object.keys(typeAt(path).children) : [];
  return [path, ...parts.map((key) => [...path, key, "*"])];
}
