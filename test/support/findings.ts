/** Tables that test each check of a configuration on both sides of its condition. */
import { expect, it } from "@jest/globals";
import { withGateway } from "./lab.js";
import { faultsOf } from "./tree.js";

const USED = { routes: { any: { remapped_nap: "carrier" } } };
export const error = (words) => ["error", expect.stringContaining(words)];
export const warning = (words) => ["warning", expect.stringContaining(words)];

/** A row is its name, its bodies and all that is found. */
export function finds(rows) {
  it.each(rows.map(([name, bodies, ...found]) => [name, [bodies].flat(), found]))(
    "%s",
    async (_name, bodies, found) => {
      const { errors, warnings } = await faultsOf(USED, ...bodies);
      expect([...errors.map((text) => ["error", text]), ...warnings.map((text) => ["warning", text])]).toEqual(found);
    },
  );
}

export const filters = (...names) => withGateway({ filters: names });
export const route = (attributes) => ({ routes: { r: { nap: "pbx", remapped_nap: "backup", ...attributes } } });
export const column = (name, value, type = "text") => [
  { route_columns: { [name]: { type } } },
  route({ custom_attributes: { [name]: value } }),
];
export const listener = (settings) => ({ sip_stacks: { sip: { sip_transport_servers: { second: settings } } } });
export const file = (name, content, collection = "custom_files") => ({
  file_dbs: { File_DB: { [collection]: { [name]: { content } } } },
});
