/** Number rules that can never apply. */
import { parseSubstitution } from "../../routing/numbers.js";
import { prefixesOf } from "../../routing/prefixes.js";
import type { Plan } from "../../runtime/plan.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { numberRulesOf } from "./read.js";

/** What numbers must begin with to match a rule, and whether all that begin so do match. */
function reachOf(rule: string): { prefixes: string[]; takesAll: boolean } {
  if (!rule.startsWith("/")) return { prefixes: [""], takesAll: true };
  const { syntax, regex } = parseSubstitution(rule).pattern;
  const takesAll = /^\^(?:\d|\\[+*]|#)*(?:\(\.\*\)\$?)?$/.test(regex.source);
  return { prefixes: prefixesOf(syntax), takesAll };
}

function checkOrder(rules: readonly string[], warn: (index: number, message: string) => void): void {
  const taken: { rule: string; prefix: string }[] = [];
  for (const [index, rule] of rules.entries()) {
    const { prefixes, takesAll } = reachOf(rule);
    const earlier = taken.find(({ prefix }) => prefixes.every((each) => each.startsWith(prefix)));
    if (earlier)
      warn(index, `${quote(rule)} never applies, since ${quote(earlier.rule)} comes first and matches all its numbers`);
    if (takesAll) taken.push({ rule, prefix: prefixes[0] ?? "" });
  }
}

export function checkNumberRules({ naps }: Plan, compilation: Compilation): void {
  const used = new Set(naps.flatMap((nap) => [nap.incoming_number_rules, nap.outgoing_number_rules]));
  for (const [name, rules] of numberRulesOf(compilation)) {
    const path = ["number_rules", name];
    if (!used.has(name)) compilation.warn(path, "no NAP names it in incoming_number_rules or outgoing_number_rules");
    else if (rules.called.length + rules.calling.length === 0) compilation.warn(path, "it has no rules");
    for (const side of ["called", "calling"] as const)
      checkOrder(rules[side], (index, message) => compilation.warn([...path, side, String(index)], message));
  }
}
