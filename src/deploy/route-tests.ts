import { routeTestSchema, type RouteTest } from "../../schemas/route-test.js";
import { destinationOf } from "../routing/applications.js";
import { findCause } from "../routing/causes.js";
import { isFork } from "../routing/fork-groups.js";
import type { Attempt, Decision, Router } from "../routing/types.js";
import { quote } from "../util/words.js";
import { typed } from "../tree/shape.js";
import type { Compiled } from "./compile.js";
import { patternsForNumbers, type Misreading } from "./route-rules/patterns.js";
import { simulate } from "./simulate.js";
import { reportMistypedAnswers } from "./simulation-doubts.js";

const readTest = typed<RouteTest>(routeTestSchema);

export type TestResult = { readonly name: string; readonly passed: boolean; readonly message: string };

function forkObjection(expected: readonly string[], leaders: readonly Attempt[]): string | undefined {
  const listed = (names: readonly string[]) => names.toSorted().map(quote).join(" and ");
  const found = listed(leaders.map(({ route }) => route.name));
  const areTied = leaders.length > 1 && !isFork(leaders);
  if (expected.length === 0 || (found === listed(expected) && !areTied)) return undefined;
  const wanted = `expected ${listed(expected)} to ring together`;
  if (leaders.length === 0) return `${wanted}, but the call is refused`;
  return `${wanted}, but ${areTied ? `${found} are tried in turn` : `the call first rings ${found}`}`;
}

/** Every route that could come first has to meet the expectation, so the luck of the draw never decides. */
function objection({ expect }: RouteTest, decision: Decision): string | undefined {
  if (decision.fault !== undefined) return decision.fault;
  const reason = findCause(expect.reason)?.name ?? (expect.reason || "ok");
  if (decision.reason !== reason) return `expected reason ${reason}, got ${decision.reason}`;
  const leaders = decision.attempts.filter((attempt) => attempt.tier === decision.attempts[0]?.tier);
  leaders.sort((a, b) => (a.route.name < b.route.name ? -1 : 1));
  const among = isFork(leaders) ? "rings too and " : "could come first and ";
  for (const key of ["route", "nap", "application", "called", "calling"] as const) {
    if (expect[key] !== "" && leaders.length === 0)
      return `expected ${key} ${quote(expect[key])}, but the call is refused`;
    for (const attempt of leaders) {
      const { route, call, application = "" } = attempt;
      const { called, calling } = call;
      const found = { route: route.name, nap: destinationOf(attempt), application, called, calling }[key];
      if (expect[key] === "" || found === expect[key]) continue;
      return `expected ${key} ${quote(expect[key])}, but the route ${quote(route.name)} ${leaders.length > 1 ? among : ""}gives ${quote(found)}`;
    }
  }
  return forkObjection(expect.rings_together, leaders);
}

function failureOf(test: RouteTest, decision: Decision): Misreading | undefined {
  const message = objection(test, decision);
  // Text that no caller dials is refused by nearly any table, so its refusal shows nothing.
  if (message === undefined) return decision.reason === "ok" ? undefined : patternsForNumbers(test, "call_params")[0];
  const hints = patternsForNumbers(test, "expect").map((misreading) => misreading.message);
  return { keys: ["expect"], message: [message, ...hints].join(". ") };
}

/** Also reports each failure as an error of the compilation. */
export async function runRouteTests({ plan, compilation }: Compiled, router: Router): Promise<TestResult[]> {
  const results: TestResult[] = [];
  for (const test of compilation.members(readTest, "route_tests")) {
    reportMistypedAnswers(test, (keys, doubt) => compilation.warn(["route_tests", test.name, ...keys], doubt));
    const decision = await simulate(plan, router, { ...test, seed: test.seed || 1 }, false);
    for (const caveat of decision.caveats ?? []) compilation.warn(["route_tests", test.name, "call_params"], caveat);
    const failure = failureOf(test, decision);
    if (failure) compilation.error(["route_tests", test.name, ...failure.keys], failure.message);
    for (const { keys, message } of patternsForNumbers(test, "call_params"))
      if (message !== failure?.message) compilation.warn(["route_tests", test.name, ...keys], message);
    results.push({ name: test.name, passed: !failure, message: failure?.message ?? "" });
  }
  return results;
}
