/** Keeps the runtime and the record in step: a change is on record before calls follow it. */
import type { Revision } from "../../schemas/internal.js";
import { auditInSteps } from "../access/audit.js";
import type { Actor } from "../access/rights.js";
import type { RuntimeHost } from "../runtime/host.js";
import type { Contents, Store } from "../store/store.js";
import type { Blobs, Draft } from "../tree/draft.js";
import type { Element } from "../tree/element.js";
import type { Eventually } from "../util/async.js";
import type { Clock } from "../util/clock.js";
import { Failure } from "../util/failure.js";
import { textOf } from "../util/json.js";
import type { Log } from "../util/log.js";
import { inTurns } from "../util/steps.js";
import { quote } from "../util/words.js";
import { figuresOf, newCanary, type CanaryRequest } from "./canary/record.js";
import type { Compiled } from "./compile.js";
import { localize, type Overrides } from "./localize.js";
import { addRevisionInSteps, deploymentOf, dueRevision, frozenConfiguration, revisionAt } from "./revisions.js";
import type { NewRevision, RevisionNote } from "./revisions.js";
import type { Validator } from "./validator.js";

export interface Parts {
  readonly system: string;
  readonly store: Store;
  readonly host: RuntimeHost;
  readonly validator: Validator;
  readonly clock: Clock;
  readonly log: Log;
}

export interface Switch {
  readonly compiled: Compiled;
  readonly listeners: Overrides;
  readonly actor: Actor;
  readonly reason: string;
  readonly note?: RevisionNote;
  /** It gets only a share of new calls. */
  readonly canary?: CanaryRequest;
  /** Runs in the write that records the revision. */
  readonly change: (draft: Draft) => Eventually<Pick<NewRevision, "confirmBy" | "sameAs">>;
}

/** Tells what the runtime runs from all else. The time tells a revision from one of the same number in another history. */
const keyOf = ({ revision, time }: Pick<Revision, "revision" | "time">, isCanary: boolean) =>
  `${revision} ${time} ${isCanary}`;

/** Its caller lets one change run at a time. */
export class Switcher {
  /** That of the latest revision, be it a canary or not. */
  current: Compiled | undefined;
  private running: string | undefined;

  constructor(private readonly parts: Parts) {}

  /** Runs what the record says. */
  async follow(now: number): Promise<void> {
    const { store, system, host } = this.parts;
    const { root } = store.state;
    const wanted = dueRevision(root, system, now);
    const { canary } = deploymentOf(root, system);
    const isCanary = canary.state === "running";
    if (!wanted || keyOf(wanted, isCanary) === this.running) return;
    const inForce = isCanary ? await this.build(root, wanted.revision - 1, store.blobs) : undefined;
    const { compiled, plan } = await this.build(root, wanted.revision, store.blobs);
    this.current = compiled;
    this.running = keyOf(wanted, isCanary);
    if (inForce) await host.resume(inForce.plan, { plan, percent: canary.percent, figures: figuresOf(canary) });
    else await host.resume(plan);
  }

  /** Records a new revision, and runs it. Resolves to its number. */
  async switchTo({ compiled, listeners, actor, reason, note, canary, change }: Switch): Promise<number> {
    const { store, system, host, clock, log } = this.parts;
    const { configuration: content, blobs } = compiled.compilation;
    const configuration = textOf(content.values.name);
    const time = new Date(clock.now()).toISOString();
    const record = () =>
      store.update(async (draft) => {
        const terms = await change(draft);
        const about = { configuration, content, user: actor.name, time, listeners, reason, ...note, ...terms };
        const number = await inTurns(addRevisionInSteps(draft, system, about, blobs));
        if (canary)
          draft.patch(["deployments", system], {
            canary: newCanary(canary, number, clock.now()),
            revert_to: number - 1,
          });
        const message = `${quote(configuration)} is revision ${number}${canary ? ", as a canary" : ""}`;
        await inTurns(auditInSteps(draft, actor, { action: reason, path: `/systems/${system}`, message }, clock.now()));
        return number;
      });
    const plan = {
      ...localize(compiled.plan, listeners),
      revision: deploymentOf(store.state.root, system).revision + 1,
    };
    const revision = await (canary
      ? host.startCanary({ plan, percent: canary.percent }, record)
      : host.swap(plan, record));
    this.current = compiled;
    this.running = keyOf({ revision, time }, canary !== undefined);
    log("info", `${quote(configuration)} is ${canary ? "a canary" : "active"}`, { revision, user: actor.name, reason });
    return revision;
  }

  /** Gives all calls to the content of a kept revision. `record` must make that the revision `becomes`. */
  async switchToRecorded(revision: number, becomes: number, record: (draft: Draft) => void): Promise<void> {
    const { store, system, host } = this.parts;
    const { compiled, plan } = await this.build(store.state.root, revision, store.blobs);
    const latest = await host.swap({ ...plan, revision: becomes }, () =>
      store.update((draft) => {
        record(draft);
        return revisionAt(draft.root, system, becomes);
      }),
    );
    this.current = compiled;
    this.running = latest && keyOf(latest, false);
  }

  /** Replaces the whole store, and runs what that says is in force. If the runtime refuses it, neither has changed. */
  async replaceStore(contents: Contents, actor: Actor): Promise<void> {
    const { store, system, host, clock } = this.parts;
    const { root } = contents.position.state;
    const { canary } = deploymentOf(root, system);
    const wanted =
      canary.state === "running"
        ? revisionAt(root, system, canary.revision - 1)
        : dueRevision(root, system, clock.now());
    if (!wanted) throw new Failure(409, `The backup has no revision of ${quote(system)}. Nothing was changed`);
    const { compiled, plan } = await this.build(root, wanted.revision, contents.blobs);
    await host.swap(plan, async () => {
      await store.sharing?.refresh();
      actor.recheck?.(store.state.root);
      await store.replace(contents);
    });
    this.current = compiled;
    this.running = keyOf(wanted, false);
  }

  private async build(root: Element, revision: number, blobs: Blobs) {
    const { system, validator } = this.parts;
    const compiled = await validator.buildInTurns(frozenConfiguration(root, system, revision), blobs);
    const listeners = revisionAt(root, system, revision)?.listeners ?? [];
    return { compiled, plan: { ...localize(compiled.plan, listeners), revision } };
  }
}
