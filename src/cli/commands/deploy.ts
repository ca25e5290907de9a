import type { CanaryStatus } from "../../client/index.js";
import { readSource, type Source } from "../../documents/source.js";
import { awaitCanaries } from "../await-canary.js";
import { connectToSystem } from "../connect.js";
import { applyOn, planOn, type Intent, type SourcePlan } from "../deployment.js";
import { onEachSystem } from "../each-system.js";
import type { SystemFlags } from "../flags.js";
import { commitOf } from "../git-commit.js";
import { describeCanary } from "../show/canary.js";
import { describeDrift } from "../show/drift.js";
import { describeFindings, tally } from "../show/findings.js";
import { planAsMarkdown } from "../show/markdown.js";
import { describePlan } from "../show/plan.js";
import { describeProbes } from "../show/probes.js";
import type { Line, Terminal } from "../terminal.js";

export interface PlanFlags extends SystemFlags, Pick<Intent, "strict" | "activate" | "probe"> {
  readonly all?: boolean;
  readonly markdown?: boolean;
}
export interface ApplyFlags extends PlanFlags, Omit<Intent, "canary"> {
  readonly canary?: number;
  readonly canaryFor?: string;
  readonly ifTooFewCalls?: CanaryStatus["if_too_few_calls"];
}

const read = (terminal: Terminal, location: string): Promise<Source> =>
  terminal.during(`Reading ${location}`, () => readSource(location, { environment: process.env }));

function extrasOf({ drift, system, probes }: SourcePlan, { activate, all = false }: PlanFlags): Line[] {
  const sections = [activate ? describeDrift(drift, system, all) : [], describeProbes(probes)];
  return sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : []));
}

function asMarkdown(sourcePlan: SourcePlan, flags: PlanFlags): string[] {
  const { activate, all = false } = flags;
  const { system, name, errors, changed, impact } = sourcePlan;
  const isValid = errors.length === 0;
  const outcome = changed ? "would change" : "would not change";
  const title = `${name} ${isValid ? outcome : "cannot be applied"} on ${system}: ${tally(sourcePlan)}`;
  const details = isValid ? describePlan({ ...sourcePlan, impact: undefined }, activate, all) : [];
  const shown = { ...sourcePlan, impact: activate ? impact : undefined };
  return planAsMarkdown(title, shown, [...details, ...extrasOf(sourcePlan, flags)], all);
}

function show(terminal: Terminal, sourcePlan: SourcePlan, flags: PlanFlags): void {
  const { json, markdown, activate, all = false } = flags;
  if (json) return;
  if (markdown) return terminal.say(asMarkdown(sourcePlan, flags));
  const { errors, warnings } = sourcePlan;
  terminal.complain(describeFindings(errors, warnings));
  if (errors.length === 0) terminal.say(describePlan(sourcePlan, activate, all));
  else terminal.complain([["red", `It cannot be applied: ${tally(sourcePlan)}. Nothing was changed.`]]);
  terminal.say(extrasOf(sourcePlan, flags));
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

function canaryOf({ canary: percent, canaryFor: duration, ifTooFewCalls }: ApplyFlags): Intent["canary"] {
  if (percent !== undefined) return { percent, duration, if_too_few_calls: ifTooFewCalls };
  if (duration ?? ifTooFewCalls) throw new Error(`--${duration ? "canary-for" : "if-too-few-calls"} needs --canary`);
  return undefined;
}

export async function apply(terminal: Terminal, location: string, flags: ApplyFlags): Promise<void> {
  const canary = canaryOf(flags);
  const source = await read(terminal, location);
  const target = await connectToSystem(flags);
  const intent = { ...flags, canary, commit: await commitOf(location) };
  const { sourcePlan, outcome } = await applyOn(target, source, intent, {
    planned: (planned) => show(terminal, planned, flags),
    during: (doing, work) => terminal.during(doing, work),
  });
  const isValid = sourcePlan.errors.length === 0;
  if (!isValid) terminal.exitCode = 1;
  const message = outcome?.message ?? (isValid ? "No changes" : sourcePlan.message);
  const result = {
    ...sourcePlan,
    message,
    applied: outcome !== undefined,
    ...(outcome && ("revisions" in outcome ? { revisions: outcome.revisions } : { revision: outcome.revision })),
  };
  if (outcome && canary) {
    const warnings = (outcome.warnings ?? []).filter((warning) => warning.path.endsWith("/canary"));
    terminal.complain(warnings.map((warning) => ["yellow", `Warning: ${warning.message}.`]));
    if (!flags.json) terminal.say(["", `${message}. It goes on if you stop this command.`]);
    const started =
      "revisions" in outcome ? outcome.revisions : [{ system: sourcePlan.system, revision: outcome.revision ?? 0 }];
    return reportCanaries(terminal, flags, result, await awaitCanaries(terminal, target.client, started));
  }
  const reminder =
    flags.confirmWithin &&
    `It reverts in ${flags.confirmWithin} unless you run: trunkline confirm${flags.system ? ` --system ${flags.system}` : ""}`;
  terminal.result(
    flags,
    result,
    outcome ? ["", ["green", `${message}.`], ...(reminder ? [["yellow", reminder] as const] : [])] : [],
  );
}

function reportCanaries(
  terminal: Terminal,
  flags: ApplyFlags,
  result: object,
  statuses: ReadonlyMap<string, CanaryStatus>,
): void {
  const all = [...statuses.values()];
  const reverted = all.find(({ state }) => state === "reverted");
  const decisive = reverted ?? all.find((status) => status.too_few_calls) ?? all[0];
  if (reverted) terminal.exitCode = 1;
  const lines = [...statuses].flatMap(([system, status]) => [
    ...(all.length > 1 ? [`${system}:`] : []),
    describeCanary(status),
  ]);
  const message = `The canary was ${decisive?.state}, since ${decisive?.reason}`;
  if (flags.json)
    terminal.json({ ...result, message, applied: !reverted, canary: decisive, canaries: Object.fromEntries(statuses) });
  else if (reverted) terminal.complain(lines);
  else terminal.say(lines);
}
