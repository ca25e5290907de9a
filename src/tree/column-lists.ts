/** References in columns that are comma lists, each entry of which names an element before any colon. */
import { Failure, type Faults } from "../util/failure.js";
import { objectOf, own, textOf, type JsonObject } from "../util/json.js";
import { eachInSteps, isStepOver, type Steps } from "../util/steps.js";
import { quote } from "../util/words.js";
import type { Draft } from "./draft.js";
import { childOf, elementAt, lastOf, pathText, type Element, type Path } from "./element.js";
import { collectionsAt, columnHolderOf, meanings } from "./references.js";
import { typeAt } from "./values.js";

/** The name in each entry, without the spaces around it. */
const NAMES = /(?<=^|,)(\s*)([^,:]*[^,:\s])/g;

export const canBeListed = (name: string): boolean => !/[,:]/.test(name) && name === name.trim();

interface List {
  readonly path: Path;
  readonly keys: readonly [string] | readonly [string, string];
  readonly text: string;
}

/** Every list, and every column's default, that could name an element of the type at `target`. */
function* listsAround(root: Element, target: Path): Steps<List[]> {
  const { listedIn } = typeAt(target);
  if (!listedIn) return [];
  const configuration = target.slice(0, 2);
  const holders = [...configuration, listedIn.collection];
  const { key = "", collection: declarations = "" } = columnHolderOf(typeAt(holders).schema);
  const lists: List[] = [];
  for (const column of listedIn.columns) {
    const path = [...configuration, declarations, column];
    const text = textOf(elementAt(root, path)?.values.default);
    if (text !== "") lists.push({ path, keys: ["default"], text });
  }
  yield* eachInSteps(childOf(elementAt(root, configuration), listedIn.collection).members(), ([name, { values }]) => {
    for (const column of listedIn.columns) {
      const text = textOf(own(objectOf(values[key]), column));
      if (text !== "") lists.push({ path: [...holders, name], keys: [key, column], text });
    }
  });
  return lists;
}

/** Whether the configuration has an element of this name, and of the type at `target`, under any parent. */
function existence(root: Element, target: Path): (name: string) => boolean {
  const steps = target.slice(2, -1).map((step, at) => (at % 2 === 0 ? step : "*"));
  const collections = collectionsAt(elementAt(root, target.slice(0, 2)), steps);
  return (name) => collections.some((collection) => collection.get(name));
}

const placeOf = ({ path, keys }: List) => `the ${keys.at(-1)} of ${path.slice(-2).join("/")}`;

function withText(values: JsonObject, [key, column]: List["keys"], text: string): JsonObject {
  return { ...values, [key]: column === undefined ? text : { ...objectOf(values[key]), [column]: text } };
}

/** `draft` already has the element under its new `name`. */
export function* followInLists(draft: Draft, from: Path, name: string): Steps {
  const type = typeAt(from);
  const old = lastOf(from);
  if (!type.listedIn) return;
  const exists = existence(draft.root, from);
  const meant = (entry: string) =>
    meanings(entry, type).find((each) => each === old || (each !== name && exists(each)));
  for (const list of yield* listsAround(draft.root, from)) {
    if (isStepOver()) yield;
    const text = list.text.replace(NAMES, (whole, space: string, entry: string) =>
      meant(entry) === old ? space + name : whole,
    );
    if (text === list.text) continue;
    if (!canBeListed(name))
      throw new Failure(
        409,
        `${type.title} ${quote(old)} is in ${placeOf(list)}, so its name cannot have a comma, a colon or outer spaces`,
      );
    draft.set(list.path, withText(draft.get(list.path)?.values ?? {}, list.keys, text));
  }
}

/** Reports the entries that name nothing now that members have gone from the collection of `sample`. */
export function* reportStillListed(
  root: Element,
  sample: Path,
  wasRemoved: (name: string) => boolean,
  conflicts: Faults,
): Steps {
  const type = typeAt(sample);
  if (!type.listedIn) return;
  const exists = existence(root, sample);
  for (const list of yield* listsAround(root, sample)) {
    if (isStepOver()) yield;
    for (const [, , entry = ""] of list.text.matchAll(NAMES)) {
      if (wasRemoved(entry) && !meanings(entry, type).some(exists))
        conflicts.add(pathText([...list.path, ...list.keys]), `${type.title} ${quote(entry)} is in ${placeOf(list)}`);
    }
  }
}
