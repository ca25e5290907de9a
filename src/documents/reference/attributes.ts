/** An element's attributes as tables: one of its own, and one for each group or list of entries within it. */
import type { Attribute, Json } from "../../../schemas/kit.js";
import { FORMS } from "./forms.js";
import { alternatives, anchorOf, code, markUp, table } from "./markdown.js";

/** The length of any line of text, which the index states once. */
export const USUAL_LENGTH = 1024;

const figure = (value: number) => value.toLocaleString("en-US");

/** A link to the page of a collection, given as in "x-refers-to". */
function linkTo(collection: string): string {
  const keys = collection.split("/").filter(Boolean);
  return `[${code(keys.at(-1) ?? "")}](${keys[0]}.md)`;
}

function kindOfText(attribute: Attribute): string {
  const { format, "x-refers-to": collection, "x-blob": encoding } = attribute;
  if (attribute.enum) return alternatives(attribute.enum.map(code));
  if (collection) return `name in ${linkTo(collection)}`;
  if (encoding) return encoding === "base64" ? "file, in base64" : "text file";
  return format ? FORMS[format].title : "text of several lines";
}

function kindOf(attribute: Attribute): string {
  const { type, items } = attribute;
  if (type === "string") return kindOfText(attribute);
  if (type === "boolean") return "`true` or `false`";
  if (type === "object") return attribute.properties ? "group" : "any keys and values";
  if (!items) return type;
  return items.properties ? "list of entries" : `list (${typeOf(items)})`;
}

function limitOf({ minimum, maximum, maxItems, maxLength, "x-between": between }: Attribute): string | undefined {
  if (between) return between.join(" to ");
  if (minimum !== undefined && maximum !== undefined) return `${figure(minimum)} to ${figure(maximum)}`;
  if (maxItems !== undefined) return `up to ${figure(maxItems)}`;
  return maxLength === undefined || maxLength === USUAL_LENGTH ? undefined : `up to ${figure(maxLength)} characters`;
}

const typeOf = (attribute: Attribute): string => [kindOf(attribute), limitOf(attribute)].filter(Boolean).join(", ");

const literal = (value: Json) => code(typeof value === "string" ? value : JSON.stringify(value));

function defaultOf({ default: value, type, minLength, readOnly }: Attribute): string {
  if (value === undefined || readOnly || type === "object") return "";
  if (value === "") return minLength ? "required" : "empty";
  return Array.isArray(value) && value.length === 0 ? "empty" : literal(value);
}

function meaningOf(attribute: Attribute, inert: string | undefined): string {
  const notes = [
    attribute.readOnly && "**Read-only.**",
    attribute["x-secret"] && "**Secret.**",
    inert && `**Inert:** ${markUp(inert)}.`,
  ];
  return [markUp(attribute.description ?? ""), ...notes].filter(Boolean).join(" ");
}

function furtherKeysOf({ additionalProperties: further, "x-columns": columns }: Attribute): string[] {
  if (columns) return [`Any other key is a column that ${linkTo(columns)} declares. Its value is text.`];
  return further ? ["It takes other keys too."] : [];
}

interface Place {
  /** What leads to these attributes within the element, such as "sip_cfg." or "rules[].". */
  readonly prefix: string;
  /** That of the headings of groups. */
  readonly level: number;
  /** Why the runtime ignores the group that they are in. */
  readonly inert?: string;
}

/** Blocks of Markdown. */
export function attributeTables(schema: Attribute, place: Place): string[] {
  const rows: string[][] = [];
  const groups: string[] = [];
  for (const [key, attribute] of Object.entries(schema.properties ?? {})) {
    const inert = attribute["x-inert"] ?? place.inert;
    const meaning = meaningOf(attribute, inert);
    const inner = attribute.items ?? attribute;
    let name = code(key);
    if (inner.properties) {
      const path = place.prefix + key + (attribute.items ? "[]" : "");
      const tables = attributeTables(inner, { prefix: `${path}.`, level: place.level, inert });
      groups.push(`${"#".repeat(place.level)} ${code(path)}`, meaning, ...tables);
      name = `[${name}](#${anchorOf(path)})`;
    }
    const isElementName = place.prefix === "" && key === "name";
    rows.push([name, typeOf(attribute), isElementName ? "" : defaultOf(attribute), meaning]);
  }
  return [table(["Attribute", "Type and limits", "Default", "Meaning"], rows), ...furtherKeysOf(schema), ...groups];
}
