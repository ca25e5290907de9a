/** A NAP's number rules: ordered remaps, of which only the first that matches applies. */
import type { NumberRules } from "../../schemas/number-rules.js";
import { objectOf, textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { LONGEST_NUMBER } from "../util/regex.js";
import type { Routing } from "./filter.js";
import { compileRemap, parseSubstitution } from "./numbers.js";
import type { Attempt, CallParams } from "./types.js";

/** The call parameters that `calling` rules rewrite. */
const CALLER_NUMBERS = ["calling", "private_address", "calling_subscriber"];
const DIVERTING_NUMBERS = ["redirecting_number", "original_called_number"];

const compileRules = memoize((rules: readonly string[]) =>
  rules.map((text) => ({
    text,
    // Plain text replaces any number.
    regex: text.startsWith("/") ? parseSubstitution(text).pattern.regex : undefined,
    remap: compileRemap(text),
  })),
);

/** The first rule that matches, and what it makes of the number. */
export function firstRule(rules: readonly string[], number: string): { rule: string; result: string } | undefined {
  if (number.length > LONGEST_NUMBER) return undefined;
  const found = compileRules(rules).find(({ regex }) => regex?.test(number) ?? true);
  return found && { rule: found.text, result: found.remap(number) };
}

/** Rewrites one parameter of `call`, which is the incoming call unless it is given. */
function rewrite(rules: NumberRules, key: string, routing: Routing, call: CallParams = routing.call): void {
  const number = textOf(call[key]);
  const applied = firstRule(key === "called" ? rules.called : rules.calling, number);
  if (!applied || applied.result === number) return;
  call[key] = applied.result;
  const where = call === routing.call ? "" : ` for "${call.nap}"`;
  routing.note(
    `The number rule ${applied.rule} of "${rules.name}" turns ${key} "${number}" into "${applied.result}"${where}`,
  );
}

/** An empty `calling` may be filled in, but the rules add no other number to a call. */
function rewriteCalling(rules: NumberRules, keys: readonly string[], routing: Routing, call = routing.call): void {
  for (const key of keys) if (key === "calling" || textOf(call[key]) !== "") rewrite(rules, key, routing, call);
}

export function applyIncomingCalledRules(routing: Routing, nap: string): void {
  const rules = routing.table.naps.get(nap)?.incomingNumberRules;
  if (rules) rewrite(rules, "called", routing);
}

export function applyIncomingCallingRules(routing: Routing): void {
  const { table, call, params } = routing;
  const rules = table.naps.get(call.nap)?.incomingNumberRules;
  // A transfer comes from the NAP that asks for it, but its caller is the party who remains.
  const remaining = params.transfer ? table.naps.get(textOf(objectOf(params.transfer).remaining_nap)) : undefined;
  const callerRules = remaining ? remaining.incomingNumberRules : rules;
  if (callerRules) rewriteCalling(callerRules, CALLER_NUMBERS, routing);
  if (rules) rewriteCalling(rules, DIVERTING_NUMBERS, routing);
}

export function applyOutgoingRules({ call }: Attempt, routing: Routing): void {
  const rules = routing.table.naps.get(call.nap)?.outgoingNumberRules;
  if (!rules) return;
  rewrite(rules, "called", routing, call);
  rewriteCalling(rules, CALLER_NUMBERS, routing, call);
  rewriteCalling(rules, DIVERTING_NUMBERS, routing, call);
}
