import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Impact } from "../../../schemas/impact.js";
import { isRoutable } from "../../deploy/validator.js";
import { SourceError } from "../../documents/document.js";
import { Failure, type Fault } from "../../util/failure.js";
import type { OutputFlags, SourceFlags } from "../flags.js";
import { loadOffline, proveOffline, type Loaded } from "../offline.js";
import { describeFindings, tally, type Verdict } from "../show/findings.js";
import { describeImpact } from "../show/impact.js";
import { junitReport } from "../show/junit.js";
import { checkAsMarkdown } from "../show/markdown.js";
import type { Terminal } from "../terminal.js";

export interface CheckFlags extends OutputFlags, SourceFlags {
  readonly extension?: string[];
  readonly junit?: string;
  /** The source to compare with. */
  readonly against?: string;
  readonly all?: boolean;
  readonly markdown?: boolean;
}

/** The earlier source need not pass its tests: that may be what the change mends. */
async function compare(
  { validator, configuration, blobs }: Loaded,
  against: string,
  { strict, extension }: CheckFlags,
): Promise<Impact> {
  const after = validator.build(configuration, blobs);
  const base = await loadOffline(against, strict, extension);
  const before = base.validator.build(base.configuration, base.blobs);
  await base.validator.requireRoutable(before).catch((error: unknown) => {
    throw error instanceof Failure ? new SourceError(error.errors.map((fault) => base.source.locate(fault))) : error;
  });
  const { impactOf } = await import("../../deploy/impact/analyse.js");
  return impactOf(before.plan, after.plan, validator.filters, { now: Date.now() });
}

async function judge(location: string, flags: CheckFlags): Promise<Verdict & { impact?: Impact }> {
  const { strict, extension, against } = flags;
  try {
    const loaded = await loadOffline(location, strict, extension);
    const { source, warnings } = loaded;
    const proof = await proveOffline(loaded);
    const locate = (faults: readonly Fault[]) => faults.map((fault) => source.locate(fault));
    return {
      errors: locate(proof.errors),
      warnings: [...source.warnings, ...locate([...warnings, ...proof.warnings])],
      tests: proof.tests,
      rules: proof.rules,
      impact: against === undefined || !isRoutable(proof) ? undefined : await compare(loaded, against, flags),
    };
  } catch (error) {
    if (error instanceof SourceError) return { errors: error.findings, warnings: [], tests: [] };
    throw error;
  }
}

export async function check(terminal: Terminal, location: string, flags: CheckFlags): Promise<void> {
  const verdict = await terminal.during(`Checking ${location}`, () => judge(location, flags));
  const isValid = verdict.errors.length === 0;
  if (flags.junit !== undefined) {
    mkdirSync(dirname(flags.junit), { recursive: true });
    writeFileSync(flags.junit, junitReport(location, verdict));
  }
  const message = `${location} is ${isValid ? "valid" : "not valid"}: ${tally(verdict)}.`;
  if (!isValid) terminal.exitCode = 1;
  if (flags.markdown) return terminal.say(checkAsMarkdown(message, verdict, verdict.impact, flags.all));
  if (!flags.json) terminal.complain(describeFindings(verdict.errors, verdict.warnings));
  const impact = verdict.impact ? [...describeImpact(verdict.impact, flags.all), ""] : [];
  terminal.result(flags, { message, ...verdict }, [...impact, [isValid ? "green" : "red", message]]);
}
