/** A registry's registry_numbers: changes to single numbers of its files. */
import { registryNumberSchema, type NumberRegistry, type RegistryNumber } from "../../../schemas/enum.js";
import { typed } from "../../tree/shape.js";
import { messageOf } from "../../util/failure.js";
import { obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { entryIn } from "./registry-file.js";

type Changes = Map<string, string | null>;

const readNumber = typed<RegistryNumber>(registryNumberSchema);

function entryOfNumber(
  { name, spid, rn, host, metadata, removed }: RegistryNumber,
  requiresSpid: boolean,
): string | null {
  if (!/^\d{1,32}$/.test(name)) throw new Error(`${quote(name)} is not one whole number, in digits alone`);
  const cells = [spid, rn, host, metadata];
  if (removed && cells.join("") !== "") throw new Error("a number that is removed can have no data");
  if (removed) return null;
  if (requiresSpid && spid === "") throw new Error("it has no spid, which require_spid asks for");
  return entryIn(cells, 0);
}

/** By file. */
export function compileNumbers(registry: NumberRegistry, compilation: Compilation): Map<string, Changes> {
  const path = ["number_registries", registry.name, "registry_numbers"];
  const files = [...new Set(registry.lists.map(({ file }) => file))];
  const changes = new Map<string, Changes>();
  for (const number of compilation.members(readNumber, ...path)) {
    const file = number.file === "" && files.length === 1 ? (files[0] ?? "") : number.file;
    try {
      if (!files.includes(file))
        throw new Error(`file must be that of one of the registry's lists: ${files.join(", ") || "it has none"}`);
      obtain(changes, file, (): Changes => new Map()).set(number.name, entryOfNumber(number, registry.require_spid));
    } catch (error) {
      compilation.error([...path, number.name], messageOf(error).replace(/^row 0\W+(column )?/, ""));
    }
  }
  return changes;
}
