/** What a form has changed. Only that is sent, so secrets and other people's attributes stay as they are. */
import type { Attribute } from "../../../schemas/kit.js";
import { equal, isObject, objectOf, own, type Json, type JsonObject } from "../../util/json.js";
import { membersOf } from "../api.js";

/** The server merges a member that the schema describes, and takes any other whole. */
const merged = (schema: Attribute, key: string) => own(schema.properties, key);

/** As the body of a PUT, in which null removes a key. */
export function editsOf(schema: Attribute, before: JsonObject, after: JsonObject): JsonObject {
  const keys = membersOf({ ...before, ...after }).map(([key]) => key);
  return Object.fromEntries(
    keys.flatMap((key): [string, Json][] => {
      const old = own(before, key);
      const now = own(after, key) ?? null;
      const inner = merged(schema, key);
      if (!(inner && isObject(old) && isObject(now))) return equal(old ?? null, now) ? [] : [[key, now]];
      const edits = editsOf(inner, old, now);
      return Object.keys(edits).length > 0 ? [[key, edits]] : [];
    }),
  );
}

export function withEdits(schema: Attribute, values: JsonObject, edits: JsonObject): JsonObject {
  const edited = Object.entries(edits).map(([key, edit]): [string, Json | undefined] => {
    const inner = merged(schema, key);
    return [key, inner && isObject(edit) ? withEdits(inner, objectOf(own(values, key)), edit) : edit];
  });
  const all = Object.entries({ ...values, ...Object.fromEntries(edited) });
  return Object.fromEntries(all.filter(([key]) => own(edits, key) !== null));
}

/** Each value that is not itself an object, by its dotted path. */
export function leavesOf(values: JsonObject, prefix = ""): [string, Json | undefined][] {
  return Object.entries(values).flatMap(([key, value]): [string, Json | undefined][] =>
    isObject(value) ? leavesOf(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}
