/** Starts the runs that are due on this system, one at a time, and tells how each update stands. */
import type { AutomaticUpdate, UpdateRecord, UpdateStatus } from "../../schemas/automatic-update.js";
import { audit } from "../access/audit.js";
import { activeConfiguration, deploymentOf } from "../deploy/revisions.js";
import type { Condition } from "../runtime/runtime.js";
import type { Draft } from "../tree/draft.js";
import { childOf, pathText, type Element } from "../tree/element.js";
import { existing } from "../tree/resolve.js";
import { Serial } from "../util/async.js";
import { Failure, messageOf } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { BoundedMap, memoize } from "../util/maps.js";
import { quote } from "../util/words.js";
import { actorOf, storeFile } from "./candidate.js";
import { fileOf, readUpdate, recordOf, recordPath, runsConfiguration } from "./records.js";
import { UPDATES, updatesIn, versionName } from "./records.js";
import { Run, type RunOutcome, type RunRequest, type UpdateParts } from "./run.js";
import { isUnderWay, nextRun } from "./schedule.js";
import { isBehind, isRolledBack, obstacleOn, rejectedVersions, stillRuns } from "./versions.js";

const RETRY_MILLISECONDS = 60_000;
/** An activation takes a canary's verdict out of the status, where a pipeline is waiting to read it. */
const AFTER_CANARY_MILLISECONDS = 60_000;

const timeOf = (time: number | undefined) => (time ? new Date(time).toISOString() : null);

const systemsOf = (root: Element, { configuration }: AutomaticUpdate) =>
  childOf(root, "systems")
    .names()
    .filter((system) => runsConfiguration(root, system, configuration));

/** An update, and what follows from one state of the store. */
interface Standing {
  readonly update: AutomaticUpdate;
  readonly record: UpdateRecord;
  readonly obstacle: string | undefined;
  readonly isBehind: boolean;
  readonly isRolledBack: boolean;
  /** The record has yet to note that its version was taken back. */
  readonly isNewlyRejected: boolean;
}

export class Updater {
  private readonly runs = new Serial();
  /** The updates that are running here or wait for their turn: by themselves, and on request. */
  private readonly due = new Set<string>();
  private readonly requested = new Set<string>();
  /** Failures of this system alone, which the record does not have. */
  private readonly setbacks = new BoundedMap<string, { version: string; problem: string; retryAt: number }>(1000);
  private canarySeenAt = -Infinity;
  private readonly stopping = new AbortController();
  /** It is asked for every second, and compares revisions. */
  private readonly standingsIn = memoize((root: Element) => updatesIn(root).map((each) => this.standingOf(root, each)));

  constructor(private readonly parts: UpdateParts) {}

  /** Starts what is due, without waiting for it, and says what is wrong. */
  check(): Condition[] {
    const { store, system, clock } = this.parts;
    if (deploymentOf(store.state.root, system).canary.state === "running") this.canarySeenAt = clock.monotonic();
    const standings = this.standingsIn(store.state.root).filter(({ update }) => update.enabled);
    for (const standing of standings) {
      const { name } = standing.update;
      if (!this.due.has(name) && this.workFor(standing)) void this.inTurn(this.due, name, () => this.work(name));
    }
    return standings.flatMap((standing) => this.conditionsOf(standing));
  }

  run(name: string, request: RunRequest): Promise<RunOutcome> {
    if (this.requested.has(name)) throw new Failure(409, `${quote(name)} is running already`);
    return this.inTurn(this.requested, name, async () => {
      const { update } = this.standing(name);
      if (!update.enabled) throw new Failure(409, `${quote(name)} is not enabled`);
      const run = new Run(this.parts, update, request);
      await run.claim();
      this.setbacks.delete(name);
      return run.fetch(this.stopping.signal);
    });
  }

  status(name: string): UpdateStatus {
    const standing = this.standing(name);
    const { record } = standing;
    const next = this.nextRun(standing);
    return {
      ...this.stateOf(standing),
      url_set_by: record.url_set_by,
      version: record.content === "" ? null : versionName(record.content),
      last_run: timeOf(record.started_at),
      last_success: timeOf(record.succeeded_at),
      last_change: timeOf(record.changed_at),
      next_run: timeOf(next && Math.max(next, this.parts.clock.now())),
      activations: record.activations,
    };
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.runs.run(() => undefined);
  }

  private inTurn<T>(waiting: Set<string>, name: string, task: () => Promise<T>): Promise<T> {
    waiting.add(name);
    return this.runs.run(task).finally(() => waiting.delete(name));
  }

  private standing(name: string): Standing {
    const { root } = this.parts.store.state;
    return this.standingOf(root, readUpdate(existing(root, [UPDATES, name]).values));
  }

  private standingOf(root: Element, update: AutomaticUpdate): Standing {
    const { system } = this.parts;
    const record = recordOf(root, update.name);
    return {
      update,
      record,
      obstacle: obstacleOn(root, system, update, record),
      isBehind: runsConfiguration(root, system, update.configuration) && isBehind(root, system, update, record),
      isRolledBack: isRolledBack(root, update, record),
      isNewlyRejected: rejectedVersions(root, update, record) !== record.rejected,
    };
  }

  private nextRun({ update, record }: Standing): number | undefined {
    const { deployer, clock } = this.parts;
    return nextRun(update, record, deployer.active.plan.routing.settings.time_zone, clock.now());
  }

  private setbackOf({ update, record }: Standing) {
    const setback = this.setbacks.get(update.name);
    return setback?.version === record.content ? setback : undefined;
  }

  private workFor(standing: Standing): "reject" | "fetch" | "follow" | undefined {
    const { update, record } = standing;
    const { store, system, clock } = this.parts;
    if (!update.enabled || this.stopping.signal.aborted || store.sharing?.problem !== undefined) return undefined;
    const isResting = clock.monotonic() < (this.setbackOf(standing)?.retryAt ?? -Infinity);
    if (isResting) return undefined;
    if (standing.isNewlyRejected) return "reject";
    if (standing.obstacle !== undefined) return undefined;
    if (clock.monotonic() - this.canarySeenAt < AFTER_CANARY_MILLISECONDS) return undefined;
    if (standing.isBehind) return "follow";
    const isElsewhere = record.running_on !== system && isUnderWay(update, record, clock.now());
    return !isElsewhere && this.isDue(standing) ? "fetch" : undefined;
  }

  /** Much may have changed while it waited for its turn. It never rejects. */
  private async work(name: string): Promise<void> {
    const { store, clock, log } = this.parts;
    if (!childOf(store.state.root, UPDATES).get(name)) return;
    const standing = this.standing(name);
    const { update, record } = standing;
    const work = this.workFor(standing);
    try {
      if (work === "reject") await store.update((draft) => this.reject(draft, update));
      if (work === "follow") await new Run(this.parts, update).follow();
      if (work === "fetch") await this.fetch(update);
      if (work) this.setbacks.delete(name);
    } catch (error) {
      // Another node, or an operator, came first. The next check sees what is left to do.
      if (error instanceof Failure && error.status === 409) return;
      const problem = messageOf(error);
      this.setbacks.set(name, { version: record.content, problem, retryAt: clock.monotonic() + RETRY_MILLISECONDS });
      log("warn", `The automatic update ${quote(name)} failed on this system: ${problem}`);
      // A version that this system cannot run must not keep it from fetching the next.
      if (work === "follow") await this.fetchIfDue(name);
    }
  }

  private async fetchIfDue(name: string): Promise<void> {
    const standing = this.standingsIn(this.parts.store.state.root).find(({ update }) => update.name === name);
    if (standing && this.isDue(standing)) await this.fetch(standing.update).catch(() => undefined);
  }

  private async fetch(update: AutomaticUpdate): Promise<void> {
    const run = new Run(this.parts, update);
    await run.claim();
    await run.fetch(this.stopping.signal).catch((error: unknown) => {
      // What the record has, every node reports.
      if (recordOf(this.parts.store.state.root, update.name).running_on === this.parts.system) throw error;
    });
  }

  /** A rollback leaves the stored file as it is, and the next activation of anything would bring that back. */
  private reject(draft: Draft, update: AutomaticUpdate): void {
    const { store, clock } = this.parts;
    const { root } = draft;
    const record = recordOf(root, update.name);
    const rejected = rejectedVersions(root, update, record);
    if (rejected === record.rejected) return;
    draft.patch(recordPath(update.name), { rejected });
    const back = record.activations.find((activation) => !stillRuns(root, update, record, activation));
    const running = back && fileOf(activeConfiguration(root, back.system), update);
    const stored = fileOf(draft.get(["configurations", update.configuration]), update);
    if (running && stored?.values.content === record.content)
      storeFile(draft, update, store.blobs(textOf(running.values.content)));
    const message = `${versionName(record.content)} was taken back, and will not be activated again`;
    const path = pathText([UPDATES, update.name]);
    audit(draft, actorOf(root, update), { action: "reject", path, message }, clock.now());
  }

  private problemOf(standing: Standing): string {
    const isPending = standing.isBehind || standing.isNewlyRejected || this.isDue(standing);
    return standing.record.problem || (isPending ? (this.setbackOf(standing)?.problem ?? "") : "");
  }

  private isDue(standing: Standing): boolean {
    return (this.nextRun(standing) ?? Infinity) <= this.parts.clock.now();
  }

  private stateOf(standing: Standing): Pick<UpdateStatus, "state" | "message"> {
    const { update, record, obstacle } = standing;
    const { root } = this.parts.store.state;
    if (!update.enabled) return { state: "disabled", message: "" };
    if (isUnderWay(update, record, this.parts.clock.now()))
      return { state: "running", message: `It is running on ${record.running_on}` };
    const problem = this.problemOf(standing);
    if (problem !== "") return { state: "failed", message: problem };
    if (standing.isRolledBack) return { state: "rolled_back", message: describeRollback(record) };
    if (obstacle !== undefined) return { state: "waiting", message: obstacle };
    const replaced = record.activations.find((activation) => !stillRuns(root, update, record, activation));
    if (replaced) return { state: "overridden", message: `Someone has activated other content on ${replaced.system}` };
    return { state: record.succeeded_at === 0 ? "new" : "ok", message: "" };
  }

  private conditionsOf(standing: Standing): Condition[] {
    const { update, record } = standing;
    const about = { type: "update_failing", subject: `${UPDATES}/${update.name}` };
    const problem = this.problemOf(standing);
    // Minor, since calls go on as before, and a pipeline that stops at major alarms may be bringing the cure.
    if (problem !== "") return [{ ...about, severity: "minor", message: `Nothing was changed. ${problem}` }];
    if (standing.isRolledBack) return [{ ...about, severity: "minor", message: describeRollback(record) }];
    if (this.isDue(standing) && systemsOf(this.parts.store.state.root, update).length === 0)
      return [{ ...about, severity: "warning", message: `No system runs ${quote(update.configuration)}` }];
    return [];
  }
}

const describeRollback = ({ content }: UpdateRecord) =>
  `${versionName(content)} was rolled back or reverted. The update waits for another version`;
