/** One run of an update on this system: fetch, judge, activate, and put the outcome on record. */
import type { AutomaticUpdate, UpdateRecord } from "../../schemas/automatic-update.js";
import { configurationType } from "../../schemas/tree.js";
import { audit } from "../access/audit.js";
import { demand, type Actor } from "../access/rights.js";
import type { Deployer } from "../deploy/deployer.js";
import { deploymentOf } from "../deploy/revisions.js";
import { differs } from "../tree/diff.js";
import { hashOf, type Draft } from "../tree/draft.js";
import { elementAt, pathText, type Element } from "../tree/element.js";
import type { Clock } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { Failure, messageOf } from "../util/failure.js";
import { equal } from "../util/json.js";
import type { Log } from "../util/log.js";
import { inTurns } from "../util/steps.js";
import { quote, shorten } from "../util/words.js";
import { actorOf, findOverwrittenDrift, findOverwrittenEdit, makeCandidate, storeCandidate } from "./candidate.js";
import type { Candidate, Place } from "./candidate.js";
import { contentOf, endsLine } from "./content.js";
import { download, type Download, type Validators } from "./download.js";
import { recordOf, recordPath, UPDATES, versionName } from "./records.js";
import { isUnderWay } from "./schedule.js";
import { findShrinkage } from "./shrinkage.js";
import { isBehind, isRolledBack, obstacleOn, rejectedVersions } from "./versions.js";

export interface UpdateParts extends Place {
  readonly deployer: Pick<Deployer, "activate" | "active">;
  readonly clock: Clock;
  readonly log: Log;
}

export interface RunRequest {
  readonly actor: Actor;
  /** Sets aside every doubt about the version. Validation, route tests and rules still hold. */
  readonly force: boolean;
}

export type RunOutcome = { message: string; changed: boolean; revision?: number };

const NOTHING_KNOWN: Validators = { etag: "", last_modified: "" };
const LONGEST_PROBLEM = 2000;

export class Run {
  private readonly actor: Actor;
  private readonly group: Element | undefined;
  /** As it was when the run was found to be due. */
  private readonly record: UpdateRecord;

  constructor(
    private readonly parts: UpdateParts,
    private readonly update: AutomaticUpdate,
    private readonly request?: RunRequest,
  ) {
    const { root } = parts.store.state;
    this.actor = { ...actorOf(root, update), recheck: request?.actor.recheck };
    this.group = elementAt(root, ["user_groups", update.user_group]);
    this.record = recordOf(root, update.name);
  }

  /** Of all the nodes that try at once, the store lets one through. The others get a 409. */
  claim(): Promise<void> {
    const { update, request } = this;
    const { store, system, clock } = this.parts;
    return store.update((draft) => {
      const record = recordOf(draft.root, update.name);
      const isElsewhere = record.running_on !== system && isUnderWay(update, record, clock.now());
      if (isElsewhere || record.runs !== this.record.runs)
        throw new Failure(409, `${quote(update.name)} is running already`);
      if (request?.force) this.demandOwnRights(request.actor);
      this.demandReady(draft.root);
      this.note(draft, { runs: record.runs + 1, running_on: system, started_at: clock.now() });
      if (!request) return;
      const message = `Automatic update ${quote(update.name)} was started${request.force ? ", with force" : ""}`;
      audit(draft, request.actor, { action: "run", path: pathText([UPDATES, update.name]), message }, clock.now());
    });
  }

  /** After `claim`. A failure is put on record, and thrown. */
  async fetch(stopping: AbortSignal): Promise<RunOutcome> {
    try {
      const file = await this.download(stopping);
      return file ? await this.take(file) : await this.keep(this.record);
    } catch (error) {
      if (stopping.aborted) throw new Failure(503, "The server is stopping");
      await this.fail(error);
      throw error;
    }
  }

  /** Activates the version that another system fetched. That one has stored it, and had the canary. */
  async follow(): Promise<void> {
    const { update, record } = this;
    const { store, system } = this.parts;
    const candidate = await inTurns(makeCandidate(update, store.blobs(record.content), this.parts));
    this.doubt(this.findDrift(candidate));
    await this.activate(candidate, record.content, false, (draft, revision) => {
      const latest = recordOf(draft.root, update.name);
      if (latest.content !== record.content || !isBehind(draft.root, system, update, latest))
        throw new Failure(409, "The version was replaced or taken back meanwhile");
      this.note(draft, { activations: [...latest.activations, { system, revision }] });
    });
  }

  private async download(stopping: AbortSignal): Promise<Download | undefined> {
    const { update, record } = this;
    const controller = new AbortController();
    const abort = () => controller.abort();
    const timer = this.parts.clock.after(milliseconds(update.timeout), abort);
    stopping.addEventListener("abort", abort);
    try {
      stopping.throwIfAborted();
      return await download(update, this.request?.force ? NOTHING_KNOWN : record, controller.signal);
    } finally {
      timer.cancel();
      stopping.removeEventListener("abort", abort);
    }
  }

  private async take(file: Download): Promise<RunOutcome> {
    const { update, record } = this;
    const { store, system, clock } = this.parts;
    const content = await contentOf(file, update);
    const hash = hashOf(content);
    // A version is activated once. Whatever people have done since then stands.
    if (hash === record.content && !this.request?.force) return this.keep(file.validators);
    const candidate = await inTurns(makeCandidate(update, content, this.parts));
    this.doubt(await inTurns(findShrinkage(update, candidate)));
    this.doubt(this.findCut(content));
    this.doubt(this.findDrift(candidate));
    const revision = await this.activate(candidate, hash, update.canary.percent > 0, (draft, number) => {
      const rejected = rejectedVersions(draft.root, update, recordOf(draft.root, update.name));
      const isNew = number !== candidate.revision;
      if (isNew && rejected.includes(hash)) this.doubt(`The version ${versionName(hash)} was rolled back before`);
      if (isNew) this.doubt(findOverwrittenEdit(draft.root, update, candidate));
      if (isNew) storeCandidate(draft, update, candidate);
      this.succeed(draft, {
        ...file.validators,
        content: draft.attach(content),
        changed_at: clock.now(),
        activations: [{ system, revision: number }],
        rejected: rejected.filter((each) => each !== hash),
      });
    });
    if (revision === undefined) return { changed: false, message: `${system} runs ${versionName(hash)} already` };
    const isCanary = deploymentOf(store.state.root, system).canary.state === "running";
    const state = isCanary ? `has ${update.canary.percent}% of new calls` : "is active";
    return { changed: true, revision, message: `${versionName(hash)} ${state} on ${system}, as revision ${revision}` };
  }

  private async keep({ etag, last_modified }: Validators): Promise<RunOutcome> {
    const { store } = this.parts;
    await store.update((draft) => {
      this.demandUnchanged(draft.root);
      this.succeed(draft, { etag, last_modified });
    });
    const isOut = isRolledBack(store.state.root, this.update, this.record);
    const remark = isOut ? ". It was rolled back, and stays out unless you give force=yes" : "";
    return { changed: false, message: `The file has not changed${remark}` };
  }

  /** `also` stands or falls with the activation. If the candidate is what runs, it is all that happens. */
  private async activate(
    candidate: Candidate,
    hash: string,
    isCanary: boolean,
    also: (draft: Draft, revision: number) => void,
  ): Promise<number | undefined> {
    const { update, actor, request } = this;
    const { store, system, deployer } = this.parts;
    const record = (draft: Draft, revision: number) => {
      this.demandReady(draft.root);
      if (deploymentOf(draft.root, system).revision !== candidate.revision)
        throw new Failure(409, "Someone activated a change meanwhile");
      also(draft, revision);
    };
    if (!differs(candidate.running, candidate.content, configurationType)) {
      await store.update((draft) => record(draft, candidate.revision));
      return undefined;
    }
    // The query may hold a signature.
    const { origin, pathname } = new URL(update.url);
    const asked = request ? `, at the request of ${request.actor.name}` : "";
    const { revision } = await deployer.activate({
      configuration: update.configuration,
      actor,
      canary: isCanary ? update.canary : undefined,
      note: { message: `Fetched ${versionName(hash)} from ${shorten(origin + pathname, 500)}${asked}` },
      prepared: { ...candidate, reason: update.kind === "source" ? "apply" : "fetch" },
      also: (draft) => record(draft, candidate.revision + 1),
    });
    return revision;
  }

  private findDrift({ content }: Candidate): string | undefined {
    const { store, system } = this.parts;
    return this.update.kind === "source" ? findOverwrittenDrift(store.state.root, system, content) : undefined;
  }

  /** A file that is served while it is being written comes whole, as far as HTTP can tell. */
  private findCut(content: Buffer): string | undefined {
    const isEnded = (bytes: Buffer) => endsLine(bytes.subarray(-1).toString()) || bytes.at(-1) === "}".charCodeAt(0);
    if (isEnded(content) || !isEnded(this.parts.store.blobs(this.record.content))) return undefined;
    return "The file may be cut short: its last line has no end, as that of the version before had";
  }

  private doubt(reason: string | undefined): void {
    if (reason !== undefined && !this.request?.force)
      throw new Failure(422, `${reason}. To take it all the same, run the update with force=yes`);
  }

  /** Force overwrites people's work, so the rights of the update's group do not do. */
  private demandOwnRights(asker: Actor): void {
    const isSource = this.update.kind === "source";
    const types = Object.values(configurationType.children).filter(({ section }) => isSource || section === "file_db");
    for (const { section } of types) demand(asker, section, this.actor.levelOf(section));
  }

  private demandUnchanged(root: Element): void {
    const { update, group } = this;
    const isSame =
      equal(elementAt(root, [UPDATES, update.name])?.values, update) &&
      equal(elementAt(root, ["user_groups", update.user_group])?.values, group?.values);
    if (!isSame) throw new Failure(409, "The update or its user_group was changed while it ran");
  }

  private demandReady(root: Element): void {
    const { update } = this;
    this.demandUnchanged(root);
    const obstacle = obstacleOn(root, this.parts.system, update, recordOf(root, update.name));
    if (obstacle !== undefined) throw new Failure(409, obstacle);
  }

  /** False once the update is gone, or another node has given this run up for lost. */
  private isOurs(root: Element): boolean {
    const { runs, running_on: system } = recordOf(root, this.update.name);
    return runs === this.record.runs + 1 && system === this.parts.system;
  }

  private succeed(draft: Draft, values: Partial<UpdateRecord>): void {
    if (!this.isOurs(draft.root)) throw new Failure(409, "Another system has run the update meanwhile");
    this.note(draft, { ...values, running_on: "", problem: "", retries: 0, succeeded_at: this.parts.clock.now() });
  }

  private async fail(error: unknown): Promise<void> {
    const { store, log } = this.parts;
    const { name } = this.update;
    const problem = shorten(messageOf(error), LONGEST_PROBLEM);
    const mayPass = !(error instanceof Failure) || error.status === 409 || error.status >= 500;
    log("warn", `The automatic update ${quote(name)} failed: ${problem}`);
    await store.update((draft) => {
      const retries = mayPass ? this.record.retries + 1 : 0;
      if (this.isOurs(draft.root)) this.note(draft, { running_on: "", problem, retries });
    });
  }

  private note(draft: Draft, values: Partial<UpdateRecord>): void {
    draft.patch(recordPath(this.update.name), values);
  }
}
