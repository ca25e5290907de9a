import { equal, textOf } from "../util/json.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { blobInSteps, type Blobs, type Draft } from "./draft.js";
import { childOf, type Element, type Path } from "./element.js";
import { fileKeysOf } from "./files.js";
import { typeAt } from "./values.js";

/** Makes what is at `path` equal to `wanted`, with only the changes that this takes. */
export function graft(draft: Draft, path: Path, wanted: Element, blobs: Blobs): void {
  atOnce(graftInSteps(draft, path, wanted, blobs));
}

export function* graftInSteps(draft: Draft, path: Path, wanted: Element, blobs: Blobs): Steps {
  const current = draft.get(path);
  if (current === wanted) return;
  const type = typeAt(path);
  if (!current || !equal(current.values, wanted.values)) {
    for (const key of fileKeysOf(type.schema)) draft.attach(yield* blobInSteps(blobs, textOf(wanted.values[key])));
    draft.set(path, wanted.values);
  }
  for (const key in type.children) {
    const members = childOf(wanted, key);
    for (const name of yield* childOf(current, key).unorderedDifferences(members)) {
      const member = members.get(name);
      if (member) yield* graftInSteps(draft, [...path, key, name], member, blobs);
      else draft.remove([...path, key, name]);
      if (isStepOver()) yield;
    }
  }
}
