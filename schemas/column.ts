import type { FromSchema } from "json-schema-to-ts";
import { choice, element, name, text, type JsonObject } from "./kit.js";

export const columnSchema = element({
  name: name("Name of this column, as scripts and CSV files spell it."),
  type: choice("Type of the column's values. Validation refuses a value of another type.", [
    "text",
    "integer",
    "float",
    "boolean",
  ]),
  default: text("The value of each route or NAP that leaves this column empty."),
});
export type Column = FromSchema<typeof columnSchema>;

/** The declarations that a new configuration has for the columns built into an element type. */
export function declarations(columns: object): JsonObject {
  const typeOf = (column: string) => {
    if (column === "priority" || column === "weight") return "integer";
    return column.startsWith("forward_") ? "boolean" : "text";
  };
  return Object.fromEntries(Object.keys(columns).map((column) => [column, { type: typeOf(column) }]));
}
