/** A list of changes, as a person reads it. */
import { configurationType } from "../../../schemas/tree.js";
import type { Change } from "../../client/index.js";
import { isObject, own, type Json } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import { shorten } from "../../util/words.js";
import type { Line, Style } from "../terminal.js";
import { describeFile } from "./files.js";

/** Of one kind of change in one collection. */
const MOST_ELEMENTS = 10;
const MOST_ATTRIBUTES = 12;
const LONGEST_VALUE = 100;

/** Deletions come last, next to the summary. */
const KINDS: readonly (readonly [op: Change["op"], sign: string, style: Style, verb: string])[] = [
  ["add", "+", "green", "add"],
  ["change", "~", "yellow", "change"],
  ["remove", "-", "red", "DELETE"],
];

interface ChangedElement {
  readonly op: Change["op"];
  readonly collection: string;
  readonly path: string;
  readonly changes: [attribute: string, change: Change][];
}

function byElement(changes: readonly Change[]): ChangedElement[] {
  const elements = new Map<string, ChangedElement>();
  for (const change of changes) {
    const steps = change.path.split("/").filter(Boolean);
    let end = 0;
    let type = own(configurationType.children, steps[0] ?? "");
    while (type) {
      end += 2;
      type = own(type.children, steps[end] ?? "");
    }
    const path = steps.slice(0, end).join("/") || "the configuration";
    const collection = steps.slice(0, Math.max(0, end - 1)).join("/");
    const element = obtain(elements, path, () => ({ op: change.op, collection, path, changes: [] }));
    element.changes.push([steps.slice(end).join("."), change]);
  }
  return [...elements.values()];
}

const number = (count: number) => count.toLocaleString("en-US");

function flatten(value: Json | undefined, key: string): [string, Json | undefined][] {
  if (!isObject(value)) return key === "name" ? [] : [[key, value]];
  return Object.entries(value).flatMap(([inner, part]) => flatten(part, key === "" ? inner : `${key}.${inner}`));
}

function detailsOf({ changes }: ChangedElement, all: boolean): string[] {
  const show = (value: Json | undefined) => shorten(JSON.stringify(value ?? null), all ? Infinity : LONGEST_VALUE);
  const file = changes.flatMap(([, change]) => describeFile(change, all));
  const isHash = (key: string) => key === "content" && file.length > 0;
  const details = changes.flatMap(([attribute, { op, before, after }]) => {
    if (op !== "change")
      return flatten(before ?? after, "").flatMap(([key, value]) => (isHash(key) ? [] : `${key}: ${show(value)}`));
    if (isHash(attribute)) return [];
    // Only masking makes the two sides of a change alike.
    const isSecret = JSON.stringify(before) === JSON.stringify(after);
    return [`${attribute}: ${isSecret ? "(a secret changes)" : `${show(before)} -> ${show(after)}`}`];
  });
  const more = details.length - MOST_ATTRIBUTES;
  const shown = all || more <= 0 ? details : [...details.slice(0, MOST_ATTRIBUTES), `and ${more} more`];
  return [...shown, ...file];
}

/** Unless `all` is set, a long run of like changes is cut to its first few and a count. */
export function describeChanges(changes: readonly Change[], all: boolean): Line[] {
  const elements = byElement(changes);
  return KINDS.flatMap(([op, sign, style, verb]) => {
    const collections = new Map<string, ChangedElement[]>();
    for (const element of elements)
      if (element.op === op) obtain(collections, element.collection, () => []).push(element);
    return [...collections].flatMap(([collection, members]): Line[] => {
      const shown = all ? members : members.slice(0, MOST_ELEMENTS);
      const lines = shown.flatMap((element): Line[] => [
        [style, `  ${sign} ${element.path}${op === "remove" ? "  (DELETED)" : ""}`],
        ...detailsOf(element, all).map((detail): Line =>
          op === "remove" ? ["dim", `      ${detail}`] : `      ${detail}`,
        ),
      ]);
      const more = members.length - shown.length;
      if (more > 0)
        lines.push([style, `  ${sign} and ${number(more)} more to ${verb} in ${collection} (--all lists them)`]);
      return lines;
    });
  });
}

/** Such as "Plan: 1 to add, 0 to change, 2 to DELETE." */
export function summarizeChanges(changes: readonly Change[]): Line {
  const elements = byElement(changes);
  const counts = KINDS.map(([op, , , verb]) => {
    const count = elements.filter((element) => element.op === op).length;
    return `${number(count)} to ${count > 0 ? verb : verb.toLowerCase()}`;
  });
  return [elements.some(({ op }) => op === "remove") ? "red" : "bold", `Plan: ${counts.join(", ")}.`];
}
