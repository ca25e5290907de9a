/** A rule or a test that misreads a pattern checks no real call, and would pass whatever the routes do. */
import type { RouteRule } from "../../../schemas/route-rule.js";
import type { RouteTest } from "../../../schemas/route-test.js";
import { matchAdvice } from "../../routing/foreign-patterns.js";
import { quote } from "../../util/words.js";

export interface Misreading {
  readonly keys: readonly string[];
  readonly message: string;
}

const PARTIES = ["called", "calling"] as const;

export function misreadPatterns(rule: RouteRule): Misreading[] {
  return (["when", "never", "always"] as const).flatMap((part) =>
    PARTIES.flatMap((party) => {
      const pattern = rule[part][party];
      const advice = matchAdvice(pattern);
      return advice ? [{ keys: [part, party], message: `${part}.${party} ${quote(pattern)} ${advice}` }] : [];
    }),
  );
}

const DELIMITED = /^(?:\/.+\/i?|plan:.+|\^.+)$/;
const DIGITS_AND_WILDCARDS = /^_?\+?\d[\d[\]XZN-]*(?:\.?\*|[%.!?\]]|x+#?)$/i;

/** Narrower than for a route: a test may well dial punctuation, a service code or a name. */
const isPattern = (number: string) => DELIMITED.test(number) || DIGITS_AND_WILDCARDS.test(number);

function ourForm(pattern: string): string {
  const advice = matchAdvice(pattern) ?? "";
  return /(?:write|as in) ((?:\/|plan:).*)/.exec(advice)?.[1] ?? pattern;
}

/** Patterns where a test takes one number. */
export function patternsForNumbers(test: RouteTest, part: "call_params" | "expect"): Misreading[] {
  const place = part === "expect" ? "always" : "when";
  return PARTIES.filter((party) => isPattern(test[part][party])).map((party) => {
    const text = test[part][party];
    const remedy = `give one number, or write a route rule with ${place}.${party} ${ourForm(text)}`;
    return { keys: [part, party], message: `${part}.${party} ${quote(text)} is taken as exact text; ${remedy}` };
  });
}
