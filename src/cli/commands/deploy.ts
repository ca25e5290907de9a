import { readSource, type Source } from "../../documents/source.js";
import { connectToSystem } from "../connect.js";
import { applyOn, planOn, type Intent, type SourcePlan } from "../deployment.js";
import { onEachSystem } from "../each-system.js";
import type { SystemFlags } from "../flags.js";
import { describeFindings, tally } from "../show/findings.js";
import { describePlan } from "../show/plan.js";
import type { Terminal } from "../terminal.js";

export interface PlanFlags extends SystemFlags, Pick<Intent, "strict" | "activate"> {
  readonly all?: boolean;
}
export type ApplyFlags = PlanFlags & Intent;

const read = (terminal: Terminal, location: string): Promise<Source> =>
  terminal.during(`Reading ${location}`, () => readSource(location, { environment: process.env }));

function show(terminal: Terminal, sourcePlan: SourcePlan, { json, activate, all = false }: PlanFlags): void {
  if (json) return;
  const { errors, warnings } = sourcePlan;
  terminal.complain(describeFindings(errors, warnings));
  if (errors.length === 0) terminal.say(describePlan(sourcePlan, activate, all));
  else terminal.complain([["red", `It cannot be applied: ${tally(sourcePlan)}. Nothing was changed.`]]);
}

export async function plan(terminal: Terminal, location: string, flags: PlanFlags): Promise<void> {
  const source = await read(terminal, location);
  await onEachSystem(terminal, flags, async (target) => {
    const sourcePlan = await terminal.during(`Planning on ${target.system}`, () => planOn(target, source, flags));
    show(terminal, sourcePlan, flags);
    if (sourcePlan.errors.length > 0) return { json: sourcePlan, lines: [], exitCode: 1 };
    return { json: sourcePlan, lines: [], exitCode: sourcePlan.changed ? 2 : 0 };
  });
}

export async function apply(terminal: Terminal, location: string, flags: ApplyFlags): Promise<void> {
  const source = await read(terminal, location);
  const { sourcePlan, outcome } = await applyOn(await connectToSystem(flags), source, flags, {
    planned: (planned) => show(terminal, planned, flags),
    during: (doing, work) => terminal.during(doing, work),
  });
  const isValid = sourcePlan.errors.length === 0;
  if (!isValid) terminal.exitCode = 1;
  const message = outcome?.message ?? (isValid ? "No changes" : sourcePlan.message);
  const reminder =
    flags.confirmWithin &&
    `It reverts in ${flags.confirmWithin} unless you run: trunkline confirm${flags.system ? ` --system ${flags.system}` : ""}`;
  terminal.result(
    flags,
    {
      ...sourcePlan,
      message,
      applied: outcome !== undefined,
      ...(outcome && ("revisions" in outcome ? { revisions: outcome.revisions } : { revision: outcome.revision })),
    },
    outcome ? ["", ["green", `${message}.`], ...(reminder ? [["yellow", reminder] as const] : [])] : [],
  );
}
