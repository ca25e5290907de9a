import type { Gateway } from "../../../schemas/gateway.js";
import { decodeCsv } from "../../csv/table.js";
import { readListInSteps } from "../../routing/lists.js";
import type { PrefixTable } from "../../routing/prefix-table.js";
import type { RoutingNap, RoutingPlan, RubyProgram } from "../../routing/types.js";
import { FileCache, type Compilation, type StoredFile } from "../compilation.js";
import { DEFAULT_LIST, scriptUses } from "./script-use.js";

const parsed = new FileCache<PrefixTable>();

export const parseList = (compilation: Compilation, file: StoredFile): PrefixTable | undefined =>
  compilation.parseInSteps(file, parsed, (content) => readListInSteps(decodeCsv(content)));

export function compileLists(
  compilation: Compilation,
  settings: Gateway,
  naps: readonly RoutingNap[],
  ruby: RubyProgram | undefined,
): Pick<RoutingPlan, "lists" | "scriptList"> {
  const named = [settings.black_white_list, ...naps.map((nap) => nap.columns.black_white_list)];
  const names = new Set(named.filter(Boolean));
  const wantsDefault = scriptUses(ruby).some(({ scope }) => scope === "global" || (scope === "" && names.size === 0));
  if (wantsDefault) names.add(DEFAULT_LIST);
  const lists = compilation
    .files("custom_files")
    .filter((file) => names.has(file.name))
    .flatMap((file) => {
      const list = parseList(compilation, file);
      return list ? [[file.name, list] as const] : [];
    });
  const hasDefault = wantsDefault && lists.some(([name]) => name === DEFAULT_LIST);
  return { lists: Object.fromEntries(lists), scriptList: hasDefault ? DEFAULT_LIST : undefined };
}
