/** Runs a configuration's route rules, and reports them as route tests are. */
import type { ExampleCall } from "../../../schemas/impact.js";
import { routeRuleSchema, type RouteRule } from "../../../schemas/route-rule.js";
import { typed } from "../../tree/shape.js";
import { summarize } from "../../util/failure.js";
import type { Compiled } from "../compile.js";
import type { TestResult } from "../route-tests.js";
import { misreadPatterns } from "./patterns.js";

const readRule = typed<RouteRule>(routeRuleSchema);

/** Also reports each failure as an error of the compilation. */
export async function proveRouteRules({ plan, compilation }: Compiled): Promise<TestResult[]> {
  const all = compilation.members(readRule, "route_rules");
  if (all.length === 0) return [];
  const [{ analyse }, { isGiven }] = await Promise.all([
    import("../impact/analyse.js"),
    import("../../impact/rules.js"),
  ]);
  const rules = all
    .filter(({ never, always, minimum_naps: minimum }) => isGiven(never) || isGiven(always) || minimum > 0)
    .filter((rule) => misreadPatterns(rule).length === 0);
  const { verdicts = [] } = await analyse({ kind: "rules", rules, now: Date.now() }, [plan], compilation.filters);

  return all.map((rule) => {
    const { name, allow_unproven: isLenient } = rule;
    const path = ["route_rules", name];
    const fail = (message: string, keys: readonly string[] = [], example?: ExampleCall) => {
      compilation.error([...path, ...keys], message, example);
      return { name, passed: false, message };
    };
    const [misread] = misreadPatterns(rule).map(({ message, keys }) => fail(message, keys));
    if (misread) return misread;
    const verdict = verdicts.find((each) => each.name === name);
    if (!verdict) return fail("it asks nothing: give it never, always or minimum_naps");
    const { broken, unproven } = verdict;
    if (broken) return fail(broken.message, [broken.key], broken.example);
    if (unproven.length === 0) return { name, passed: true, message: "" };
    const message = `no call was found to break it, but it is not proved: ${summarize(unproven)}`;
    if (!isLenient) return fail(`${message}. allow_unproven accepts that`);
    compilation.warn(path, message);
    return { name, passed: true, message };
  });
}
