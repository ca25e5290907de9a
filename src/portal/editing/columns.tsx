/** Which attributes a collection's table shows. */
import { routeType, type ElementType } from "../../../schemas/tree.js";
import { objectOf, own, type Json, type JsonObject } from "../../util/json.js";
import { sortedBy } from "../../util/sorting.js";
import type { Path } from "../api.js";
import { brief, label } from "../format.js";
import type { Column } from "../ui/table.js";

export type Member = [name: string, values: JsonObject];

const MOST_COLUMNS = 5;
const NAP_COLUMNS = [
  ["enabled"],
  ["sip_cfg", "proxy_address"],
  ["sip_cfg", "proxy_port"],
  ["sip_cfg", "proxy_port_type"],
  ["sip_cfg", "poll_remote_proxy"],
  ["default_profile"],
];

/** Each is the path to an attribute. */
export function attributesOf(path: Path, type: ElementType): readonly Path[] {
  const properties = Object.entries(type.schema.properties).filter(([key]) => key !== "name");
  if (path.at(-1) === "naps") return NAP_COLUMNS;
  if (type === routeType) return properties.filter(([, { type }]) => type === "string").map(([key]) => [key]);
  // A file's attributes come only with its content, which may be very large.
  if (properties.some(([, attribute]) => attribute["x-blob"])) return [];
  const plain = properties.filter(
    ([, { type, format, items, enum: values, "x-secret": secret }]) =>
      !secret && type !== "object" && !items?.properties && (type !== "string" || format || values),
  );
  return plain.slice(0, MOST_COLUMNS).map(([key]) => [key]);
}

const valueAt = (values: JsonObject, steps: Path) =>
  brief(steps.reduce<Json | undefined>((value, step) => own(objectOf(value), step), values));

/** A route has a value for each declared column. One that is empty in all of `members` is left out, unless it orders them. */
function routeAttributes(fixed: readonly Path[], members: readonly Member[], order: string): Path[] {
  const declared = new Set(members.flatMap(([, values]) => Object.keys(objectOf(values.custom_attributes))));
  return [...fixed, ...Array.from(declared, (column) => ["custom_attributes", column])].filter(
    (steps) => steps.join(".") === order || members.some(([, values]) => valueAt(values, steps) !== ""),
  );
}

export function columnsOf(path: Path, type: ElementType, members: readonly Member[], sort = ""): Column<Member>[] {
  const all = attributesOf(path, type);
  const shown = type === routeType ? routeAttributes(all, members, sort.replace(/^-/, "")) : all;
  return shown.map((steps) => [
    label(steps.at(-1) ?? ""),
    ([, values]) => valueAt(values, steps) || <span class="faint">–</span>,
    undefined,
    type.schema.properties[steps[0] ?? ""]?.type === "array" ? undefined : steps.join("."),
  ]);
}

/** The server sorts, but a JSON object puts names such as 44 first whatever their order. So a page is sorted again. */
export function inOrder(members: readonly Member[], sort = ""): readonly Member[] {
  if (sort === "") return members;
  const [first = "", ...rest] = sort.replace(/^-/, "").split(".");
  const steps = first === "custom_attributes" ? [first, rest.join(".")] : [first, ...rest];
  const textOf = ([name, values]: Member) => (first === "name" ? name : valueAt(values, steps));
  return sortedBy(members, textOf, sort.startsWith("-"));
}
