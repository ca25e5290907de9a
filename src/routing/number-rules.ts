/** A NAP's number rules: ordered remaps, of which only the first that matches applies. */
import type { NumberRules } from "../../schemas/number-rules.js";
import { textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { LONGEST_NUMBER } from "../util/regex.js";
import type { Routing } from "./filter.js";
import { compileRemap, parseSubstitution } from "./numbers.js";
import type { Attempt, CallParams } from "./types.js";

/** The call parameters that `calling` rules rewrite besides `calling`, if the call has them. */
export const OTHER_CALLING_NUMBERS = [
  "private_address",
  "calling_subscriber",
  "redirecting_number",
  "original_called_number",
] as const;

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

function rewriteCalling(rules: NumberRules, routing: Routing, call: CallParams): void {
  rewrite(rules, "calling", routing, call);
  for (const key of OTHER_CALLING_NUMBERS) if (textOf(call[key]) !== "") rewrite(rules, key, routing, call);
}

export function applyIncomingCalledRules(routing: Routing, nap: string): void {
  const rules = routing.table.naps.get(nap)?.incomingNumberRules;
  if (rules) rewrite(rules, "called", routing);
}

export function applyIncomingCallingRules(routing: Routing): void {
  const rules = routing.table.naps.get(routing.call.nap)?.incomingNumberRules;
  if (rules) rewriteCalling(rules, routing, routing.call);
}

export function applyOutgoingRules({ call }: Attempt, routing: Routing): void {
  const rules = routing.table.naps.get(call.nap)?.outgoingNumberRules;
  if (!rules) return;
  rewrite(rules, "called", routing, call);
  rewriteCalling(rules, routing, call);
}
