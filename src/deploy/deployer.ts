/** Decides what this system runs. Changes go one at a time, and each is on record before calls follow it. */
import type { Deployment } from "../../schemas/internal.js";
import { systemSchema, type System } from "../../schemas/system.js";
import { audit } from "../access/audit.js";
import { OWNER, type Actor } from "../access/rights.js";
import { visibleTo } from "../access/visibility.js";
import { endsSoon, type Contents, type Store } from "../store/store.js";
import { blobInSteps, blobsFrom, Draft, type Blobs } from "../tree/draft.js";
import { elementAt, type Element } from "../tree/element.js";
import { graftInSteps } from "../tree/graft.js";
import { existing } from "../tree/resolve.js";
import { typed } from "../tree/shape.js";
import { Serial, type Eventually } from "../util/async.js";
import { Countdown, type Timer } from "../util/clock.js";
import { Failure, messageOf, type Fault } from "../util/failure.js";
import type { JsonObject } from "../util/json.js";
import { inTurns } from "../util/steps.js";
import { quote } from "../util/words.js";
import { canariesOf, type CanaryRequest } from "./canary/record.js";
import { checkSharedParts } from "./canary/shared-parts.js";
import { CanarySupervisor } from "./canary/supervisor.js";
import type { Compiled } from "./compile.js";
import { localize, unusedOverrides, type Overrides } from "./localize.js";
import { describeRevert, rollbackTarget, standingRevert, type Revert } from "./reverts.js";
import { deploymentOf, frozenConfiguration, revisionAt, type RevisionNote } from "./revisions.js";
import { Switcher, type Parts, type Switch } from "./switcher.js";
import { invalid } from "./validator.js";

const REVERT_RETRY_MILLISECONDS = 5000;
const readSystem = typed<System>(systemSchema);

export interface Activation {
  readonly configuration: string;
  readonly actor: Actor;
  /** Reverts after this long unless confirmed. */
  readonly confirmWithin?: number;
  /** Gives it a share of new calls, and promotes or reverts it by how they fare. */
  readonly canary?: CanaryRequest;
  readonly note?: RevisionNote;
  /** Changes the stored configuration first. It stays changed only if the activation succeeds. */
  readonly edit?: (draft: Draft) => Eventually<unknown>;
  /** Any other change that must stand or fall with the activation. It is run twice, first as a trial. */
  readonly also?: (draft: Draft) => Eventually<unknown>;
  /** Runs this in place of the stored configuration, with the listeners in force, so nobody's edit goes along. */
  readonly prepared?: { readonly content: Element; readonly blobs: Blobs; readonly reason: string };
}

export interface Activated {
  readonly revision: number;
  readonly warnings: readonly Fault[];
}

/** File contents as a draft sees them: its own, and those of the store. */
export const blobsOf = (draft: Draft, store: Pick<Store, "blobs">): Blobs =>
  blobsFrom(function* (hash) {
    return draft.blobs.get(hash) ?? (yield* blobInSteps(store.blobs, hash));
  });

/** A rollout does not go on once one of its canaries has been reverted. */
function demandStanding(root: Element, { rollout = "" }: CanaryRequest): void {
  const failed = canariesOf(root, rollout).find(({ deployment }) => deployment.canary.state === "reverted");
  if (failed)
    throw new Failure(409, `The canary on ${failed.system} was reverted, since ${failed.deployment.canary.reason}`);
}

export class Deployer {
  private readonly changes = new Serial();
  private readonly switcher: Switcher;
  private readonly canary: CanarySupervisor;
  private countdown: Countdown | undefined;
  private revertTimer: Timer | undefined;
  private isStopped = false;
  private isPreparing = false;
  private goingBack: Promise<void> | undefined;

  constructor(private readonly parts: Parts) {
    this.switcher = new Switcher(parts);
    this.canary = new CanarySupervisor(parts, this.switcher, this.changes);
  }

  get deployment(): Deployment {
    return deploymentOf(this.parts.store.state.root, this.parts.system);
  }

  /** It stands until the next activation or rollback. */
  get reverted(): Revert | undefined {
    const { store, system } = this.parts;
    return standingRevert(store.state.root, system, this.steadyNow());
  }

  /** The plan that new calls use. Of a running canary, only its share of them does. */
  get active(): Compiled {
    const { current } = this.switcher;
    if (!current) throw new Failure(503, "No configuration is active yet");
    return current;
  }

  /** It stands until the next activation or rollback. */
  canaryStatus(): Promise<JsonObject | undefined> {
    return this.canary.status();
  }

  /** Resumes what was last activated, which later edits have not touched. */
  async start(): Promise<void> {
    const { store, system, log } = this.parts;
    await this.changes.run(() => this.follow());
    await this.revert();
    if (!store.sharing) return;
    // The record can change without us: by a commit whose answer was lost, a reverted rollout or a restore.
    let seen = elementAt(store.state.root, ["deployments", system]);
    store.sharing.onChange = () => {
      const latest = elementAt(store.state.root, ["deployments", system]);
      if (latest === seen) return;
      seen = latest;
      this.catchUp().catch((error: unknown) =>
        log("error", `The recorded revision cannot be run: ${messageOf(error)}`),
      );
    };
  }

  /** Resolves once the runtime has been given what the record says, whoever wrote that. */
  catchUp(): Promise<void> {
    return this.changes.run(() => this.follow().then(() => this.armRevert()));
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.revertTimer?.cancel();
    await this.canary.stop();
    await this.changes.run(() => undefined);
  }

  /** Resolves once new calls use the configuration. On any failure, nothing stored or running has changed. */
  activate(activation: Activation): Promise<Activated> {
    const { configuration: name, actor, confirmWithin, canary, note, edit, also, prepared } = activation;
    return this.changes.run(async () => {
      const { store, system, validator, clock } = this.parts;
      if (store.sharing?.problem !== undefined)
        throw new Failure(503, "The database is unavailable. Nothing was changed");
      this.demandSettled(canary !== undefined);
      const path = ["configurations", name];
      const trial = new Draft(store.state);
      const before = trial.get(path);
      await this.preparing(edit?.(trial));
      await this.preparing(also?.(trial));
      const { content, blobs } = prepared ?? { content: existing(trial.root, path), blobs: blobsOf(trial, store) };
      const proof = await this.preparing(validator.prove(content, blobs));
      const faults = visibleTo(actor, proof);
      if (faults.errors.length > 0) throw invalid(`Activation of ${quote(name)}`, faults);
      const stored = readSystem(existing(trial.root, ["systems", system]).values);
      const listeners = prepared ? this.listenersInForce() : stored.listeners;
      const unused = unusedOverrides(proof.plan, listeners, system);
      // None applies, as after a rename, so this node would take the addresses that the configuration gives to all.
      if (unused.length > 0 && unused.length === listeners.length && proof.plan.listeners.length > 0) {
        throw invalid(`Activation of ${quote(name)}`, { errors: unused, warnings: [] });
      }
      const deferred = canary ? this.checkCanary(proof, listeners) : [];
      const change = async (draft: Draft) => {
        if (edit && draft.get(path) !== before)
          throw new Failure(412, `Someone else changed ${quote(name)} meanwhile. Nothing was applied`);
        if (edit) await inTurns(graftInSteps(draft, path, content, blobs));
        existing(draft.root, path);
        await also?.(draft);
        if (canary) demandStanding(draft.root, canary);
        return { confirmBy: confirmWithin === undefined ? 0 : clock.now() + confirmWithin };
      };
      const reason = prepared?.reason ?? (edit ? "apply" : "activate");
      const revision = await this.switchTo({ compiled: proof, listeners, actor, reason, note, canary, change });
      return { revision, warnings: [...faults.warnings, ...unused, ...deferred] };
    });
  }

  /** Runs an earlier revision again, as a new one. Stored configurations stay as they are. */
  rollback(actor: Actor, wanted?: number, note?: RevisionNote): Promise<Activated & { restored: number }> {
    return this.changes.run(async () => {
      const { store, system } = this.parts;
      const inForce = this.deployment.revision - 1;
      if (this.canary.isRunning && (wanted ?? inForce) === inForce) {
        const why = note?.message ? `: ${note.message}` : "";
        await this.canary.revert(actor, `${quote(actor.name)} rolled it back${why}`, false);
        return { revision: this.deployment.revision, restored: inForce, warnings: [] };
      }
      const { restored, confirmBy, warnings } = rollbackTarget(store.state.root, system, wanted);
      return { revision: await this.restore(restored, actor, "rollback", confirmBy, note), restored, warnings };
    });
  }

  /** Replaces the whole store, and runs what that says. If the runtime refuses it, neither has changed. */
  replaceStore(contents: Contents, actor: Actor = OWNER): Promise<void> {
    return this.changes.run(async () => {
      await this.switcher.replaceStore(contents, actor);
      await this.follow();
      this.armRevert();
    });
  }

  confirm(actor: Actor): Promise<void> {
    return this.changes.run(async () => {
      if (this.canary.isRunning) return this.canary.promote(actor, `${quote(actor.name)} confirmed it`);
      const { confirm_by: deadline } = this.deployment;
      const why = this.reverted ? `. ${describeRevert(this.reverted)}` : "";
      if (deadline === 0) throw new Failure(409, `No activation is waiting to be confirmed${why}`);
      if (this.timeToConfirm() <= 0)
        throw new Failure(409, "The time to confirm is over, and the activation is being reverted");
      await this.record(actor, "confirm", { confirm_by: 0, revert_to: 0 });
      this.armRevert();
    });
  }

  lock(actor: Actor, grace: number | undefined): Promise<void> {
    return this.setLock(actor, "lock", {
      locked: true,
      lock_ends_calls_at: grace === undefined ? 0 : this.parts.clock.now() + grace,
    });
  }

  unlock(actor: Actor): Promise<void> {
    return this.setLock(actor, "unlock", { locked: false, lock_ends_calls_at: 0 });
  }

  private setLock(actor: Actor, action: string, values: Partial<Deployment>): Promise<void> {
    return this.changes.run(() => this.record(actor, action, values).then(() => this.applyLock()));
  }

  private applyLock(): Promise<void> {
    const { locked, lock_ends_calls_at: at } = this.deployment;
    return this.parts.host.setLock(locked ? { endsCallsAt: at || undefined } : undefined);
  }

  private record(actor: Actor, action: string, values: Partial<Deployment>): Promise<void> {
    const { store, system, clock } = this.parts;
    return store.update((draft) => {
      draft.patch(["deployments", system], values);
      audit(
        draft,
        actor,
        { action, path: `/systems/${system}`, message: `Revision ${this.deployment.revision}` },
        clock.now(),
      );
    });
  }

  /** Runs what the record says. */
  private async follow(): Promise<void> {
    await this.applyLock();
    if (!this.isStopped) await this.switcher.follow(this.steadyNow());
    this.canary.arm();
  }

  /** A canary needs one plan in force to be compared with, and to go back to. */
  private demandSettled(isCanary: boolean): void {
    const { revision, confirm_by: deadline } = this.deployment;
    if (this.canary.isRunning)
      throw new Failure(
        409,
        `The canary of revision ${revision} is running. Wait for it, confirm it or roll it back first`,
      );
    if (isCanary && deadline !== 0)
      throw new Failure(409, `Revision ${revision} is not confirmed. Confirm it or roll it back before a canary`);
  }

  private listenersInForce(): Overrides {
    const { store, system } = this.parts;
    return revisionAt(store.state.root, system, this.deployment.revision)?.listeners ?? [];
  }

  /** Returns the warnings. */
  private checkCanary({ plan }: Compiled, listeners: Overrides): Fault[] {
    const running = localize(this.active.plan, this.listenersInForce());
    const faults = checkSharedParts(running, localize(plan, listeners), this.parts.system);
    if (faults.errors.length > 0) throw invalid(`Activation of ${quote(plan.name)}`, faults);
    return faults.warnings;
  }

  /** Nothing is checked again: what ran once must be able to run again, also when a test has since gone out of date. */
  private async restore(
    revision: number,
    actor: Actor,
    reason: string,
    confirmBy = 0,
    note?: RevisionNote,
  ): Promise<number> {
    const { store, system, validator } = this.parts;
    const compiled = await validator.buildInTurns(frozenConfiguration(store.state.root, system, revision), store.blobs);
    const { listeners = [], commit = "" } = revisionAt(store.state.root, system, revision) ?? {};
    const change = () => ({ confirmBy, sameAs: revision });
    return this.switchTo({ compiled, listeners, actor, reason, note: { commit, ...note }, change });
  }

  private async switchTo(wanted: Switch): Promise<number> {
    const revision = await this.switcher.switchTo(wanted);
    this.armRevert();
    this.canary.arm();
    return revision;
  }

  private timeToConfirm(): number {
    this.countdown ??= new Countdown(this.parts.clock);
    return this.countdown.left(this.deployment.confirm_by);
  }

  /** The wall time as it would be had nobody set the clock since the deadline to confirm was made. */
  private steadyNow(): number {
    return this.deployment.confirm_by - this.timeToConfirm();
  }

  private armRevert(delay = this.timeToConfirm()): void {
    this.revertTimer?.cancel();
    if (this.deployment.confirm_by !== 0 && !this.isStopped)
      this.revertTimer = this.parts.clock.after(Math.max(0, delay), () => this.onDeadline());
  }

  /** What an activation does before it touches the runtime may be long, and need not keep calls from going back. */
  private async preparing<T>(work: Eventually<T>): Promise<T> {
    this.isPreparing = true;
    try {
      return await work;
    } finally {
      this.isPreparing = false;
      await this.goingBack;
    }
  }

  private onDeadline(): void {
    // Whatever fails here, the revert tries again and reports.
    if (this.isPreparing) this.goingBack = this.follow().catch(() => undefined);
    void this.revert();
  }

  private revert(): Promise<void> {
    return this.changes.run(async () => {
      const { store } = this.parts;
      // Calls go back at once, though the record has to wait.
      if (store.isBusy || (store.sharing && !(await endsSoon(store, store.sharing.refresh())))) await this.follow();
      const { confirm_by: deadline, revert_to: revision } = this.deployment;
      if (deadline === 0 || this.timeToConfirm() > 0) return this.armRevert();
      await this.restore(revision, OWNER, "unconfirmed").catch(async (error: unknown) => {
        this.parts.log("error", `The revert of the unconfirmed activation cannot be recorded yet: ${messageOf(error)}`);
        this.armRevert(REVERT_RETRY_MILLISECONDS);
        // Calls must not wait for a database or a disk.
        await this.follow();
      });
    });
  }
}
