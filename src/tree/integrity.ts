/** Keeps references true when what they name is renamed or deleted. */
import type { Faults } from "../util/failure.js";
import { objectOf, own, textOf, type JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { eachInSteps, isStepOver, type Steps } from "../util/steps.js";
import { quote } from "../util/words.js";
import { followInLists, reportStillListed } from "./column-lists.js";
import type { Draft } from "./draft.js";
import { childOf, lastOf, pathText, type Element, type Path } from "./element.js";
import { columnHolderOf, mapReferences, meanings, referredType, Scope, visitReferrers } from "./references.js";
import { defaultsOf, typeAt } from "./values.js";

export function* followRename(draft: Draft, from: Path, name: string): Steps {
  const renamed = typeAt(from);
  const updates: [Path, JsonObject][] = [];
  yield* visitReferrers(draft.root, from, (path, element, type) => {
    const values = mapReferences(type.schema, element.values, (value, attribute) =>
      referredType(attribute) === renamed && meanings(textOf(value), renamed).includes(lastOf(from)) ? name : value,
    );
    if (values !== element.values) updates.push([path, values]);
  });
  yield* eachInSteps(updates, ([path, values]) => draft.set(path, values));
  yield* followColumnRename(draft, from, name);
  yield* followInLists(draft, from, name);
}

/** If what was renamed declares a column, the column's values move with it. */
function* followColumnRename(draft: Draft, from: Path, name: string): Steps {
  const parent = from.slice(0, -2);
  const old = lastOf(from);
  for (const [collection, { schema }] of Object.entries(typeAt(parent).children)) {
    const { key, collection: declarations } = columnHolderOf(schema);
    if (declarations !== from.at(-2)) continue;
    const holder = key === undefined ? schema : (schema.properties[key] ?? schema);
    const members = childOf(draft.get(parent), collection);
    for (const member of yield* members.namesInSteps()) {
      if (isStepOver()) yield;
      const values = members.get(member)?.values ?? {};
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
export function* reportStillReferred(root: Element, removed: readonly Path[], conflicts: Faults): Steps {
  const byCollection = new Map<string, { sample: Path; names: Set<string> }>();
  for (const path of withParts(removed)) {
    if (isStepOver()) yield;
    const gone = obtain(byCollection, pathText(path.slice(0, -1)), () => ({ sample: path, names: new Set<string>() }));
    gone.names.add(lastOf(path));
  }
  for (const { sample, names } of byCollection.values()) {
    const goneType = typeAt(sample);
    const wasRemoved = (name: string) => names.has("*") || meanings(name, goneType).some((meant) => names.has(meant));
    yield* reportStillListed(root, sample, wasRemoved, conflicts);
    yield* visitReferrers(root, sample, (path, element, type) => {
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
function* withParts(paths: readonly Path[]): Generator<Path> {
  for (const path of paths) {
    yield path;
    if (path.length > 2) for (const key in typeAt(path).children) yield [...path, key, "*"];
  }
}
