/** Planning and applying a source. Nothing here prints. */
import { ApiError, type Activation, type ApplyOptions, type ChangePlan, type Rollout } from "../client/index.js";
import { SourceError } from "../documents/document.js";
import type { Source } from "../documents/source.js";
import { commaList, quote } from "../util/words.js";
import type { Target } from "./connect.js";
import type { Verdict } from "./show/findings.js";

export interface Intent extends Pick<ApplyOptions, "canary" | "message" | "commit" | "refuseDrift"> {
  readonly probe?: boolean;
  readonly strict: boolean;
  readonly activate: boolean;
  readonly confirmWithin?: string;
  /** The version of the stored configuration that an earlier plan was made against. */
  readonly ifMatch?: string;
}

/** A plan whose faults have their places in the source. */
export interface SourcePlan extends Omit<ChangePlan, keyof Verdict>, Verdict {
  readonly name: string;
  readonly system: string;
  /** Whether applying would do anything. */
  readonly changed: boolean;
}

/** Gives the server's faults their places in the source. */
const located = (source: Source) => (error: unknown) => {
  const isOfSource = error instanceof ApiError && error.errors.some(({ path }) => path.startsWith("/configurations/"));
  throw isOfSource && error.status === 422 ? new SourceError(error.errors.map((fault) => source.locate(fault))) : error;
};

export async function planOn({ client, system }: Target, source: Source, intent: Intent): Promise<SourcePlan> {
  const { name, body, untyped } = source;
  const { strict, probe } = intent;
  const plan = await client.plan(name, body, { untyped, strict, system, probe }).catch(located(source));
  const wouldSwitch = plan.active_changes.length > 0 || plan.listeners_changed || plan.active_configuration !== name;
  return {
    name,
    system,
    changed: plan.changes.length > 0 || (intent.activate && wouldSwitch),
    ...plan,
    errors: plan.errors.map((fault) => source.locate(fault)),
    warnings: [...source.warnings, ...plan.warnings.map((fault) => source.locate(fault))],
  };
}

export interface Observer {
  readonly planned: (sourcePlan: SourcePlan) => void;
  readonly during: <T>(doing: string, work: () => Promise<T>) => Promise<T>;
}

export interface Applied {
  readonly sourcePlan: SourcePlan;
  /** Absent if the source has errors, or there was nothing to do. */
  readonly outcome?: Activation | Rollout;
}

/**
 * Plans, and applies just what was planned: the server refuses if someone has come between. Several systems, separated
 * by commas, are a rollout, and the plan is that of the first.
 */
export async function applyOn(
  target: Target,
  source: Source,
  intent: Intent,
  { planned, during }: Observer,
): Promise<Applied> {
  const { name, body, untyped } = source;
  const { strict, activate, confirmWithin, ifMatch, canary, message, refuseDrift } = intent;
  const { client } = target;
  const systems = commaList(target.system);
  const [system = "", second] = systems;
  if (second && !activate) throw new Error("--no-activate takes one system: the stored configuration is shared");
  const sourcePlan = await during(`Planning on ${system}`, () => planOn({ client, system }, source, intent));
  const { etag, errors, changed } = sourcePlan;
  if (ifMatch !== undefined && ifMatch.replaceAll('"', "") !== (etag ?? "none").replaceAll('"', ""))
    throw new Error(`Someone else has changed ${quote(name)} since that plan. Nothing was changed`);
  planned(sourcePlan);
  // Whoever asks for a confirmation will send one, so there has to be an activation that waits for it.
  const isAwaited = confirmWithin !== undefined || canary !== undefined;
  // Drift that the source has taken in ends with a revision, or it would stop a later change of the same attribute.
  const endsDrift = refuseDrift && sourcePlan.drift !== undefined;
  if (errors.length > 0 || !(changed || second || isAwaited || endsDrift)) return { sourcePlan };
  // Each system refuses drift for itself too, but by then those before it would have to be reverted.
  for (const later of refuseDrift ? systems.slice(1) : []) {
    const { drift } = await during(`Planning on ${later}`, () => planOn({ client, system: later }, source, intent));
    const [last] = drift?.overwritten ? drift.activations : [];
    if (last)
      throw new Error(
        `It would overwrite revision ${last.revision} on ${later}, which ${quote(last.user)} activated at ${last.time}. Nothing was changed`,
      );
  }
  // A server of 0.1.0 would refuse the parameter.
  const commit = activate && sourcePlan.active_revision !== undefined ? intent.commit : undefined;
  const options = { etag, untyped, strict, confirmWithin, canary, message, commit, refuseDrift };
  // The faults of a rollout are not given places in the source: its message says what became of each system.
  const outcome = await during<Activation | Rollout>(`Applying on ${target.system}`, () =>
    second
      ? client.rollOut(name, body, systems, options)
      : client.apply(name, body, { ...options, activate, system }).catch(located(source)),
  );
  return { sourcePlan, outcome };
}
