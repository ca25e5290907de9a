/** A canary as the store has it, and as status shows it. */
import type { CanaryTerms } from "../../../schemas/canary.js";
import type { CanaryRecord, Deployment } from "../../../schemas/internal.js";
import { ALL_NAPS, newTally, type CanaryFigures, type Tally } from "../../runtime/canary/figures.js";
import { percent } from "../../runtime/traffic.js";
import { childOf, type Element } from "../../tree/element.js";
import { milliseconds } from "../../util/duration.js";
import { parseOwn, type JsonObject } from "../../util/json.js";
import { deploymentOf } from "../revisions.js";

export interface CanaryRequest extends CanaryTerms {
  /** The same for all the canaries of one rollout, which stand or fall together. */
  readonly rollout?: string;
}

export function newCanary(request: CanaryRequest, revision: number, now: number): CanaryRecord {
  const { percent, duration, if_too_few_calls, rollout = "" } = request;
  const times = { started_at: now, ends_at: now + milliseconds(duration) };
  return { state: "running", reason: "", revision, percent, if_too_few_calls, rollout, ...times, figures: "" };
}

/** Those of a version that is not ours are as good as none. */
export function figuresOf({ figures }: CanaryRecord): CanaryFigures | undefined {
  const stored = figures === "" ? undefined : parseOwn<CanaryFigures>(figures);
  return stored?.version === 1 ? stored : undefined;
}

/** The systems that have a canary of this rollout. */
export function canariesOf(root: Element, rollout: string): { system: string; deployment: Deployment }[] {
  if (rollout === "") return [];
  return Array.from(childOf(root, "deployments"), ([system]) => ({
    system,
    deployment: deploymentOf(root, system),
  })).filter(({ deployment }) => deployment.canary.rollout === rollout);
}

function describeTally({ calls, results, short, setups, setupMilliseconds }: Tally): JsonObject {
  const { answered, ...failures } = results;
  const setup = setups === 0 ? 0 : Math.round(setupMilliseconds / setups);
  return { calls, answered, asr: percent(answered, calls), failures, setup_ms: setup, short_calls: short };
}

export function describeCanary(record: CanaryRecord, figures = figuresOf(record)): JsonObject | undefined {
  const { state, revision, percent, if_too_few_calls, reason } = record;
  if (state === "none") return undefined;
  const series = figures?.series ?? [];
  const all = series.find(({ nap }) => nap === ALL_NAPS);
  return {
    state,
    reason: reason || (figures?.verdict?.reason ?? ""),
    revision,
    percent,
    if_too_few_calls,
    too_few_calls: figures?.verdict?.outcome === "too_few_calls",
    started_at: new Date(record.started_at).toISOString(),
    ends_at: new Date(record.ends_at).toISOString(),
    canary: describeTally(all?.canary ?? newTally()),
    baseline: describeTally(all?.baseline ?? newTally()),
    naps: series
      .filter(({ nap }) => nap !== ALL_NAPS)
      .map(({ nap, direction, canary, baseline }) => ({
        nap,
        direction,
        canary: describeTally(canary),
        baseline: describeTally(baseline),
      })),
  };
}
