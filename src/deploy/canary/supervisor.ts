/** Follows a running canary, and promotes or reverts it. The runtime judges; this puts the verdict on record. */
import type { CanaryRecord } from "../../../schemas/internal.js";
import { audit } from "../../access/audit.js";
import { OWNER, type Actor } from "../../access/rights.js";
import type { CanaryFigures } from "../../runtime/canary/figures.js";
import type { Draft } from "../../tree/draft.js";
import type { Serial } from "../../util/async.js";
import { Countdown, type Timer } from "../../util/clock.js";
import { Failure, messageOf } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";
import { deploymentOf, takeBack } from "../revisions.js";
import type { Parts, Switcher } from "../switcher.js";
import { canariesOf, describeCanary } from "./record.js";

const REVIEW_MILLISECONDS = 500;
const RETRY_MILLISECONDS = 5000;
/** A crash loses the figures of at most this long. */
const SAVE_MILLISECONDS = 10_000;

export class CanarySupervisor {
  private readonly countdown: Countdown;
  private timer: Timer | undefined;
  private savedAt = -Infinity;
  private isStopped = false;

  /** `changes` is the deployer's queue. `promote` and `revert` are to be called within it. */
  constructor(
    private readonly parts: Parts,
    private readonly switcher: Switcher,
    private readonly changes: Serial,
  ) {
    this.countdown = new Countdown(parts.clock);
  }

  get isRunning(): boolean {
    return this.record.state === "running";
  }

  async status(): Promise<JsonObject | undefined> {
    const figures = this.isRunning ? await this.parts.host.reviewCanary(false) : undefined;
    return describeCanary(this.record, this.isRunning ? figures : undefined);
  }

  /** Makes sure that a running canary is being followed. */
  arm(delay = REVIEW_MILLISECONDS): void {
    if (this.timer || !this.isRunning || this.isStopped) return;
    this.countdown.left(this.record.ends_at);
    this.timer = this.parts.clock.after(delay, () => void this.changes.run(() => this.tick()));
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.timer?.cancel();
    if (!this.isRunning || this.parts.store.sharing?.problem !== undefined) return;
    await this.changes
      .run(async () => this.save(await this.parts.host.reviewCanary(false)))
      .catch((error: unknown) => this.parts.log("warn", `The canary's figures were not saved: ${messageOf(error)}`));
  }

  async promote(actor: Actor, reason: string): Promise<void> {
    const { host, system, clock, log } = this.parts;
    const { revision } = this.record;
    const figures = await host.reviewCanary(false);
    const message = `The canary of revision ${revision} was promoted, since ${reason}`;
    await this.switcher.switchToRecorded(revision, revision, (draft) => {
      this.update(draft, revision, figures, { state: "promoted", reason });
      draft.patch(["deployments", system], { revert_to: 0 });
      audit(draft, actor, { action: "promote", path: `/systems/${system}`, message }, clock.now());
    });
    log("info", message);
  }

  /** A verdict also takes back the other canaries of its rollout, in the same write. Their nodes then follow the record. */
  async revert(actor: Actor, reason: string, isVerdict: boolean): Promise<void> {
    const { host, store, system, clock, log } = this.parts;
    const { revision, rollout } = this.record;
    const figures = await host.reviewCanary(false);
    const takeBackOn = (draft: Draft, name: string, why: string) => {
      const before = deploymentOf(draft.root, name);
      const now = clock.now();
      takeBack(draft, name, before, { user: actor.name, now, why, reason: "canary" }, store.blobs);
      const message = `The canary of revision ${before.revision} was reverted, since ${why}`;
      audit(draft, actor, { action: "rollback", path: `/systems/${name}`, message }, now);
    };
    await this.switcher.switchToRecorded(revision - 1, revision + 1, (draft) => {
      this.update(draft, revision, figures);
      takeBackOn(draft, system, reason);
      for (const { system: other, deployment } of isVerdict ? canariesOf(draft.root, rollout) : [])
        if (deployment.canary.state !== "reverted") takeBackOn(draft, other, `on ${system}, ${reason}`);
    });
    log("warn", `The canary of revision ${revision} was reverted, since ${reason}`);
  }

  private get record(): CanaryRecord {
    return deploymentOf(this.parts.store.state.root, this.parts.system).canary;
  }

  private async tick(): Promise<void> {
    let delay = REVIEW_MILLISECONDS;
    try {
      if (this.isRunning && !this.isStopped) await this.review();
    } catch (error) {
      // Calls do not wait for this: the runtime gives no more to a canary that it has found worse.
      if (!this.parts.host.isStopping)
        this.parts.log("error", `The canary's state cannot be recorded yet: ${messageOf(error)}`);
      delay = RETRY_MILLISECONDS;
    }
    this.timer = undefined;
    this.arm(delay);
  }

  private async review(): Promise<void> {
    const { host, clock } = this.parts;
    const { ends_at: end, if_too_few_calls: ifTooFew } = this.record;
    const figures = await host.reviewCanary(this.countdown.left(end) <= 0);
    if (!figures?.verdict)
      return clock.monotonic() - this.savedAt >= SAVE_MILLISECONDS ? this.save(figures) : undefined;
    const { outcome, reason } = figures.verdict;
    if (outcome === "worse" || (outcome === "too_few_calls" && ifTooFew === "revert"))
      return this.revert(OWNER, reason, true);
    await this.promote(OWNER, reason).catch((error: unknown) => {
      if (!(error instanceof Failure && error.status === 422)) throw error;
      return this.revert(OWNER, `it could not be promoted. ${error.message}`, true);
    });
  }

  private async save(figures: CanaryFigures | undefined): Promise<void> {
    const { store, clock } = this.parts;
    const { revision, figures: saved } = this.record;
    if (!figures || JSON.stringify(figures) === saved) return;
    this.savedAt = clock.monotonic();
    await store.update((draft) => this.update(draft, revision, figures));
  }

  /** Another node may have reverted it meanwhile. */
  private update(
    draft: Draft,
    revision: number,
    figures: CanaryFigures | undefined,
    values: Partial<CanaryRecord> = {},
  ): void {
    const { system } = this.parts;
    const { canary } = deploymentOf(draft.root, system);
    if (canary.state !== "running" || canary.revision !== revision)
      throw new Failure(409, `The canary of revision ${revision} has ended meanwhile`);
    const text = figures ? JSON.stringify(figures) : canary.figures;
    draft.patch(["deployments", system], { canary: { ...canary, figures: text, ...values } });
  }
}
