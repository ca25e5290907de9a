import { rootType, type ElementType } from "../../schemas/tree.js";
import { Failure } from "../util/failure.js";
import { own } from "../util/json.js";
import { didYouMean, quote } from "../util/words.js";
import { childOf, pathText, type Collection, type Element, type Path } from "./element.js";

/** What a path addresses: a collection, or a member of it that may not exist yet. */
export interface Place {
  readonly path: Path;
  readonly type: ElementType;
  readonly collection: Collection;
  /** The member's name, unless the path ends at the collection. */
  readonly name: string | undefined;
  readonly element: Element | undefined;
}

export const visibleChildren = (type: ElementType): [string, ElementType][] =>
  Object.entries(type.children).filter(([, child]) => !child.hidden);

export function notFound({ type, name = "", collection, path }: Place): Failure {
  const message = `${type.title} ${quote(name)} does not exist${didYouMean(name, collection.size > 200 ? [] : collection.names())}`;
  return new Failure(404, message, [{ path: pathText(path), message }]);
}

/** Throws 404 unless everything before the last member exists. `check` sees each type before its members are looked at. */
export function resolve(root: Element, path: Path, check?: (type: ElementType) => void): Place {
  let parent = root;
  let parentType = rootType;
  for (let at = 0; ; at += 2) {
    const key = path[at] ?? "";
    const name = path[at + 1];
    const type = own(parentType.children, key);
    if (!type || type.hidden) {
      const hint = didYouMean(
        key,
        visibleChildren(parentType).map(([known]) => known),
      );
      throw new Failure(404, `There is no ${quote(key)} in ${pathText(path.slice(0, at))}${hint}`);
    }
    const collection = childOf(parent, key);
    const element = name === undefined ? undefined : collection.get(name);
    if (at + 2 >= path.length || !element) {
      check?.(type);
      if (at + 2 >= path.length) return { path, type, collection, name, element };
      throw notFound({ path: path.slice(0, at + 2), type, collection, name, element });
    }
    parent = element;
    parentType = type;
  }
}

export function existing(root: Element, path: Path): Element {
  const place = resolve(root, path);
  if (!place.element) throw notFound(place);
  return place.element;
}
