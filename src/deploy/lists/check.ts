/** A list that bars nothing, or less than it seems to, is never silent. */
import { prefixAdvice } from "../../routing/foreign-patterns.js";
import { WHITELISTED } from "../../routing/prefix-files.js";
import { entryAt, exactEntry, nonNumericEntries, type PrefixTable } from "../../routing/prefix-table.js";
import type { RoutingPlan } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import type { Path } from "../../tree/element.js";
import { own } from "../../util/json.js";
import type { Steps } from "../../util/steps.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";
import { checkBypasses } from "./check-bypasses.js";
import { DEFAULT_LIST, readsLists, scriptUses, type ScriptUse } from "./script-use.js";

const BAR_THE_REST = "to bar all other calls, add a blacklist row with empty called and calling";

const hasNapList = ({ naps }: RoutingPlan) => naps.some((nap) => nap.columns.black_white_list);

function checkPatternRows(list: PrefixTable, path: Path, compilation: Compilation): void {
  for (const { called, calling, row } of nonNumericEntries(list)) {
    for (const cell of [called, calling]) {
      const advice = /^\+?\d+\*$/.test(cell) ? "has another action in a row without the star" : prefixAdvice(cell);
      if (advice === undefined) continue;
      const message = `row ${row}: ${quote(cell)} ${advice}`;
      if (cell === "*") compilation.warn(path, message);
      else compilation.error(path, message);
    }
  }
}

/** Tmedia's filter refuses every caller but those that are whitelisted. Ours needs a row for that. */
function onlyAllowsCallers(list: PrefixTable): boolean {
  if (!list.values.includes(WHITELISTED) || exactEntry(list, "", "")) return false;
  for (let index = 0; index < list.size; index++) {
    const { called, value } = entryAt(list, index);
    if (called === "" && value === WHITELISTED) return true;
  }
  return false;
}

function checkFiles({ lists }: RoutingPlan, isTmediaScript: boolean, compilation: Compilation): void {
  const barsAny = Object.values(lists).some((list) => list.values.some((value) => value !== WHITELISTED));
  for (const file of compilation.files("custom_files")) {
    const list = own(lists, file.name);
    if (!list) continue;
    const path = [...file.path, "content"];
    if (list.size === 0) compilation.warn([...GATEWAY, "black_white_list"], `the list ${quote(file.name)} has no rows`);
    else if (!barsAny) compilation.warn(path, `it has only whitelist rows, so it bars nothing; ${BAR_THE_REST}`);
    else if (isTmediaScript && onlyAllowsCallers(list))
      compilation.warn(path, `unlike on a Tmedia, a whitelisted caller bars no others; ${BAR_THE_REST}`);
    checkPatternRows(list, path, compilation);
  }
}

function checkScriptUse({ script, scope, otherOptions }: ScriptUse, plan: RoutingPlan, compilation: Compilation): void {
  const warn = (message: string) => compilation.warn(["routing_scripts", script, "content"], message);
  for (const option of otherOptions)
    warn(`black_white_listing ignores :${option}; name a list in black_white_list, of the gateway or of a NAP`);
  const files = compilation.files("custom_files").map((file) => file.name);
  if (scope === "per_nap") {
    if (!hasNapList(plan))
      warn("black_white_listing has :scope => :per_nap, but no NAP's column black_white_list names a list");
  } else if (scope !== "global" && scope !== "") {
    warn(`the :scope of black_white_listing is :global or :per_nap, not ${quote(scope)}`);
  } else if (plan.settings.black_white_list === "" && !files.includes(DEFAULT_LIST)) {
    if (scope === "global" || !hasNapList(plan))
      warn(
        `black_white_listing has no list: ${quote(DEFAULT_LIST)} is not in custom_files${didYouMean(DEFAULT_LIST, files)}`,
      );
  }
}

export function* checkLists({ routing }: Plan, compilation: Compilation): Steps {
  const { settings, ruby } = routing;
  const isFilterOn = settings.filters.some((name) => /^black_white_listing(\.rb)?$/.test(name));
  const isNamed = settings.black_white_list !== "" || hasNapList(routing);
  const uses = scriptUses(ruby);
  const warn = (message: string) => compilation.warn([...GATEWAY, "filters"], message);
  if (isFilterOn && !isNamed && routing.scriptList === undefined)
    warn("black_white_listing bars nothing: name a list in black_white_list, of the gateway or of a NAP");
  if (ruby && isNamed && !isFilterOn && !readsLists(ruby))
    warn("black_white_list has no effect without black_white_listing");
  for (const use of uses) checkScriptUse(use, routing, compilation);
  checkFiles(
    routing,
    uses.some(({ scope }) => scope !== ""),
    compilation,
  );
  if (isFilterOn || uses.length > 0) yield* checkBypasses(routing, compilation);
}
