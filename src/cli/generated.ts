import { stringify } from "yaml";
import { openApi } from "../api/openapi.js";
import { configurationJsonSchema } from "../documents/json-schema.js";
import { referencePages } from "../documents/reference/pages.js";
import { freeRadiusDictionary } from "../radius/dictionary-file.js";

/** The files of the repository that are made from the source, by path. A test fails when one is stale. */
export function generatedFiles(): Record<string, string> {
  const reference = Object.entries(referencePages()).map(([name, page]) => [`docs/reference/${name}`, page] as const);
  return {
    ...Object.fromEntries(reference),
    "openapi.yaml": `# Made by "npm run generate".\n${stringify(openApi(), { aliasDuplicateObjects: false, lineWidth: 0 })}`,
    "docs/configuration.schema.json": `${JSON.stringify(configurationJsonSchema(), undefined, 2)}\n`,
    "examples/freeradius/dictionary.trunkline": freeRadiusDictionary(),
  };
}
