/** Ends the rollouts that no node runs any more: one that has reached every system is finished, and any other reverted. */
import { audit } from "../access/audit.js";
import type { Cluster } from "../cluster/cluster.js";
import type { Deployer } from "../deploy/deployer.js";
import { forgetRollout, recordedTurn, rolloutsIn, type RolloutRecord } from "../deploy/rollouts.js";
import type { Draft } from "../tree/draft.js";
import { pathText } from "../tree/element.js";
import { every, type Timer } from "../util/clock.js";
import { messageOf } from "../util/failure.js";
import { memoize } from "../util/maps.js";
import { quote } from "../util/words.js";
import type { Services } from "./request.js";
import { revertRollout } from "./rollout-revert.js";

const CHECK_MILLISECONDS = 1000;

type Parts = Pick<Services, "system" | "store" | "clock" | "log"> & { readonly deployer: Pick<Deployer, "catchUp"> };

/** The ids of the rollouts that this process is running. */
export const runningRollouts = memoize<Services["store"], Set<string>>(() => new Set());

export class RolloutRecovery {
  private readonly timer: Timer;
  private checking: Promise<void> | undefined;
  private problem: string | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly cluster: Pick<Cluster, "isGone">,
  ) {
    this.timer = every(parts.clock, CHECK_MILLISECONDS, () => {
      this.checking ??= this.check()
        .catch((error: unknown) => this.report(messageOf(error)))
        .finally(() => (this.checking = undefined));
    });
  }

  stop(): void {
    this.timer.cancel();
  }

  private report(problem: string): void {
    if (problem !== this.problem) this.parts.log("warn", `An interrupted rollout cannot be ended yet: ${problem}`);
    this.problem = problem;
  }

  private async check(): Promise<void> {
    const { store, system, deployer, log } = this.parts;
    if (store.sharing?.problem !== undefined) return;
    for (const { id, owner } of rolloutsIn(store.state.root)) {
      const isAbandoned = owner === system ? !runningRollouts(store).has(id) : await this.cluster.isGone(owner);
      const outcome = isAbandoned ? await store.update((draft) => this.end(draft, id)) : undefined;
      if (outcome === undefined) continue;
      log("warn", outcome);
      // The other nodes hear of the write from the database, and this one does not.
      await deployer.catchUp();
    }
  }

  /** Undefined if another node was first. */
  private end(draft: Draft, id: string): string | undefined {
    const rollout = rolloutsIn(draft.root).find((each) => each.id === id);
    if (!rollout) return undefined;
    const { configuration, owner, actor } = rollout;
    const outcome = this.finishOrRevert(draft, rollout);
    const message = `The rollout of ${quote(configuration)} was interrupted on ${owner}. ${outcome}`;
    const path = pathText(["configurations", configuration]);
    audit(draft, actor, { action: "rollout", path, message }, this.parts.clock.now());
    return message;
  }

  private finishOrRevert(draft: Draft, rollout: RolloutRecord): string {
    const done = rollout.steps.length + (recordedTurn(draft.root, rollout) ? 1 : 0);
    if (done === rollout.systems.length) {
      forgetRollout(draft, rollout.id);
      return "It had reached every system, and is finished";
    }
    const { reverted, remarks } = revertRollout(draft, rollout, "its rollout was interrupted", this.parts);
    return [...reverted.map((system) => `${system} was reverted`), ...remarks].join("; ") || "It had changed nothing";
  }
}
