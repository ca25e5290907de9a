import { LIST_TYPES, numberRegistrySchema, type NumberRegistry } from "../../../schemas/enum.js";
import { decodeCsv } from "../../csv/table.js";
import { entryOf } from "../../enum/entry.js";
import type { PrefixTable } from "../../routing/prefix-table.js";
import type { LookUpPlan, RegistryPlan } from "../../runtime/plan-look-ups.js";
import { typed } from "../../tree/shape.js";
import { quote } from "../../util/words.js";
import { FileCache, type Compilation } from "../compilation.js";
import { compileNumbers } from "./numbers.js";
import { readRegistryFileInSteps } from "./registry-file.js";

const readRegistry = typed<NumberRegistry>(numberRegistrySchema);
const registryFiles = new FileCache<PrefixTable>();

function compileRegistry(registry: NumberRegistry, compilation: Compilation): RegistryPlan {
  const files = compilation.files("custom_files");
  const changes = compileNumbers(registry, compilation);
  const ranked = registry.lists.toSorted((a, b) => LIST_TYPES.indexOf(a.type) - LIST_TYPES.indexOf(b.type));
  const lists = ranked.flatMap(({ file: name, type, clients }) => {
    const file = files.find((each) => each.name === name);
    const hasBlocksOnly = type === "number_block";
    const read = (content: Buffer) => readRegistryFileInSteps(decodeCsv(content), hasBlocksOnly);
    const table = file && compilation.parseInSteps(file, registryFiles, read, String(hasBlocksOnly));
    if (file && table?.size === 0) compilation.warn([...file.path, "content"], "it has no numbers");
    if (file && registry.require_spid && table?.values.some((entry) => entryOf(entry).spid === ""))
      compilation.error(
        [...file.path, "content"],
        `it has a row without a spid, which the registry ${quote(registry.name)} requires`,
      );
    return table ? [{ type, clients, table, changes: changes.get(name) }] : [];
  });
  return { registry, lists };
}

export function compileRegistries(compilation: Compilation): Pick<LookUpPlan, "registries"> {
  const enabled = compilation.members(readRegistry, "number_registries").filter((registry) => registry.enabled);
  return { registries: enabled.map((registry) => compileRegistry(registry, compilation)) };
}
