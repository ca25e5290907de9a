/** The questions that the analysis answers. Each runs the same on any thread. */
import type { Impact } from "../../../schemas/impact.js";
import type { RouteRule } from "../../../schemas/route-rule.js";
import { Comparison } from "../../impact/compare.js";
import { Explorer } from "../../impact/explorer.js";
import { unreachedRoutes } from "../../impact/reach.js";
import { RuleProof, type RuleVerdict } from "../../impact/rules.js";
import type { Budget } from "../../impact/side.js";
import { withNewNames } from "../../impact/sources.js";
import type { Plan } from "../../runtime/plan.js";
import { readRecentCalls } from "../../runtime/recent-calls.js";
import type { OpenSide } from "./open-side.js";

export type Job = { readonly now: number } & (
  | { readonly kind: "impact"; readonly data?: string }
  | { readonly kind: "rules"; readonly rules: readonly RouteRule[] }
  | { readonly kind: "reach" }
);

export interface Answer {
  readonly isOverBudget: boolean;
  readonly impact?: Impact;
  readonly verdicts?: readonly RuleVerdict[];
  readonly unreached?: readonly string[];
}

async function answer(job: Job, first: OpenSide, last: OpenSide, budget: Budget): Promise<Answer> {
  if (job.kind === "reach") {
    const explorer = new Explorer([last], budget, job.now);
    const unreached = await unreachedRoutes(explorer);
    return { unreached, isOverBudget: explorer.isOverBudget };
  }
  if (job.kind === "impact") {
    const { data } = job;
    const comparison = new Comparison(first, last, budget, job.now);
    const impact = await comparison.run();
    if (data !== undefined) await comparison.count(impact, () => readRecentCalls(data));
    return { impact, isOverBudget: comparison.explorer.isOverBudget };
  }
  const verdicts: RuleVerdict[] = [];
  let isOverBudget = false;
  for (const rule of job.rules) {
    const proof = new RuleProof(last, rule, budget, job.now);
    verdicts.push(await proof.run());
    isOverBudget ||= proof.explorer.isOverBudget;
  }
  return { verdicts, isOverBudget };
}

/** `plans` is one plan, or the earlier and the later. */
export async function runJob(
  job: Job,
  plans: readonly Plan[],
  budget: Budget,
  open: (plan: Plan, index: number) => Promise<OpenSide>,
): Promise<Answer> {
  const sides: OpenSide[] = [];
  try {
    for (const [index, plan] of plans.entries()) {
      const later = plans[index + 1];
      sides.push(await open(later ? withNewNames(plan, later) : plan, index));
    }
    const [first, last = first] = sides;
    if (!first || !last) throw new Error("There is no plan to analyse");
    return await answer(job, first, last, budget);
  } finally {
    for (const side of sides) side.close();
  }
}
