/** Finds the stored secrets that an edit would have sent somewhere new, by the schemas' `x-sent-to`. */
import type { Attribute } from "../../schemas/kit.js";
import { configurationType, type ElementType } from "../../schemas/tree.js";
import type { Fault } from "../util/failure.js";
import { equal, isList, objectOf, own, type Json, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { childOf, elementAt, pathText, type Element, type Path } from "./element.js";
import { mapperOf } from "./values.js";

/** An attribute that says where a secret goes. */
interface Destination {
  readonly keys: Path;
  readonly secret: Attribute;
  /** The configuration's collection whose members hold the secret, unless the same element does. */
  readonly holders?: readonly [key: string, type: ElementType];
}

const mapSent = mapperOf((attribute) => attribute["x-sent-to"]);

function secretsOf(attribute: Attribute): Attribute[] {
  if (attribute["x-sent-to"]) return [attribute];
  return attribute.items ? secretsOf(attribute.items) : Object.values(attribute.properties ?? {}).flatMap(secretsOf);
}

function declaredIn({ schema }: ElementType) {
  return secretsOf(schema).flatMap((secret) =>
    (secret["x-sent-to"] ?? []).map((written) => {
      const [attribute = "", collection] = written.split("/*/").reverse();
      return { secret, keys: attribute.split("."), collection };
    }),
  );
}

/** Those attributes of `type` that are the destination of some secret. */
export const destinationsIn = memoize((type: ElementType): Destination[] => {
  const { children } = configurationType;
  const ofOthers = Object.entries(children).flatMap((holders) =>
    declaredIn(holders[1])
      .filter(({ collection }) => collection !== undefined && children[collection] === type)
      .map((destination) => ({ ...destination, holders })),
  );
  return [...declaredIn(type).filter(({ collection }) => collection === undefined), ...ofOthers];
});

const valueAt = (values: Json | undefined, keys: Path) =>
  keys.reduce<Json | undefined>((outer, key) => own(objectOf(outer), key), values);

/** To empty a destination, or to shorten or reorder a list of them, sends nothing anywhere new. */
function isNew(before: Json | undefined, after: Json | undefined): boolean {
  const known = isList(before) ? before : [before];
  return (isList(after) ? after : [after]).some((value) => value !== "" && !known.some((old) => equal(old, value)));
}

/** Follows one edit. */
export class Redirections {
  private readonly given = new Set<string>();
  private readonly changed: { path: Path; type: ElementType; destination: Destination }[] = [];

  noteSecret(path: Path): void {
    this.given.add(pathText(path));
  }

  noteChange(path: Path, type: ElementType, before: JsonObject | undefined, after: JsonObject): void {
    for (const destination of destinationsIn(type)) {
      const { keys } = destination;
      if (isNew(valueAt(before, keys), valueAt(after, keys))) this.changed.push({ path, type, destination });
    }
  }

  /** One fault for each secret in `root` that has a new destination, and that the edit did not give. */
  faults(root: Element): Fault[] {
    const faults = new Map<string, Fault>();
    for (const { path, type, destination } of this.changed) {
      const { keys, secret, holders } = destination;
      const cause = `${keys.join(".")} of ${path.slice(-2).join("/")} changes`;
      for (const holder of holders ? membersBeside(root, path, holders[0]) : [path]) {
        mapSent((holders?.[1] ?? type).schema, elementAt(root, holder)?.values ?? {}, (value, attribute, inner) => {
          const at = pathText([...holder, ...inner]);
          const name = inner.join(".") + (holders ? ` of ${holder.slice(-2).join("/")}` : "");
          if (attribute === secret && value !== "" && !this.given.has(at))
            faults.set(at, { path: at, message: `${name} must be given again, or emptied, since ${cause}` });
          return value;
        });
      }
    }
    return [...faults.values()];
  }
}

function membersBeside(root: Element, path: Path, collection: string): Path[] {
  const configuration = path.slice(0, -2);
  return childOf(elementAt(root, configuration), collection)
    .names()
    .map((name) => [...configuration, collection, name]);
}
