/** Applies a configuration to several systems, one at a time. It runs on the server, so it outlives an interrupted client. */
import { randomUUID } from "node:crypto";
import { onRecord } from "../../access/audit.js";
import {
  beginRollout,
  forgetRollout,
  isUnderWay,
  nextStep,
  ROLLOUT_HEADER,
  saveRollout,
  type RolloutRecord,
} from "../../deploy/rollouts.js";
import { existing } from "../../tree/resolve.js";
import { Failure, faultsIn, messageOf, type Fault } from "../../util/failure.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import { commaList, quote } from "../../util/words.js";
import { demandAllowed } from "../allow-list.js";
import { askToFollow, forward } from "../forward.js";
import { done, Query, type ApiRequest, type Reply, type Services } from "../request.js";
import { runningRollouts } from "../rollout-recovery.js";
import { revertRollout, type Undone } from "../rollout-revert.js";
import { COUNT, FAULTS, listWith, replyWith, TEXT, type Action } from "./action.js";
import { ACTIVATION_PARAMETERS, activationIn, describeActivation } from "./activation-input.js";
import { PARAMETERS, WHOLE } from "./apply.js";

class Rollout {
  private record: RolloutRecord;

  constructor(
    private readonly request: ApiRequest,
    private readonly services: Services,
    configuration: string,
    systems: readonly string[],
  ) {
    const actor = onRecord(request.actor);
    this.record = { version: 1, id: randomUUID(), owner: services.system, actor, configuration, systems, steps: [] };
  }

  async run(): Promise<Reply> {
    const { store } = this.services;
    const { id, configuration, systems } = this.record;
    const terms = activationIn(this.request.query);
    let warnings: Fault[] = [];
    runningRollouts(store).add(id);
    try {
      for (const system of systems) warnings = await this.takeTurn(system).catch((error) => this.fail(system, error));
      // If this write fails, the rollout is found to be complete once the database is back.
      await store.update((draft) => forgetRollout(draft, id)).catch(() => undefined);
    } finally {
      runningRollouts(store).delete(id);
    }
    const revisions = this.record.steps.map(({ system, revision }) => ({ system, revision }));
    return done(describeActivation(quote(configuration), systems.join(", "), terms), warnings, { revisions });
  }

  /** The turn is on record before it begins, so that another node knows what to take back. Returns its warnings. */
  private async takeTurn(system: string): Promise<Fault[]> {
    const { record } = this;
    const pending = await this.services.store.update((draft) => {
      const step = nextStep(draft.root, system);
      const save = record.steps.length === 0 ? beginRollout : saveRollout;
      save(draft, { ...record, pending: step });
      return step;
    });
    this.record = { ...record, pending };
    const { reply, etag } = await this.applyOn(system);
    this.record = { ...record, steps: [...record.steps, { ...pending, revision: Number(reply.revision) }], etag };
    return faultsIn(reply.warnings);
  }

  private async applyOn(system: string): Promise<{ reply: JsonObject; etag: string | undefined }> {
    const { request, services } = this;
    const { id, configuration, etag } = this.record;
    const search = new URLSearchParams(request.query.search);
    search.delete("systems");
    if (search.has("canary")) search.set("rollout", id);
    // Every system must get the very same content.
    const headers = etag ? { "content-type": request.headers["content-type"], "if-match": etag } : request.headers;
    const question = {
      ...request,
      path: ["configurations", configuration, "apply"],
      query: new Query(search.toString()),
      headers: { ...headers, [ROLLOUT_HEADER]: id },
    };
    const { status = 200, body, headers: answered } = await forward(question, services, system);
    const reply = Buffer.isBuffer(body) ? {} : objectOf(body);
    if (status !== 200)
      throw new Failure(status, textOf(reply.message), faultsIn(reply.errors), faultsIn(reply.warnings));
    return { reply, etag: answered?.ETag };
  }

  private async fail(system: string, error: unknown): Promise<never> {
    if (!(error instanceof Failure)) throw error;
    // A node or a database that fell silent may have recorded the activation first.
    const isDoubtful = error.status === 503 || error.status === 504;
    const outcome = await this.revert(isDoubtful ? this.record : { ...this.record, pending: undefined });
    const message = `The rollout stopped at ${system}: ${error.message}. ${outcome}`;
    throw new Failure(error.status, message, error.errors, error.warnings);
  }

  /** Says what became of each system. */
  private async revert(record: RolloutRecord): Promise<string> {
    const { services } = this;
    const hasBegun = record.steps.length > 0 || this.record.pending !== undefined;
    let undone: Undone | undefined;
    try {
      undone = await services.store.update((draft) =>
        isUnderWay(draft.root, record.id) ? revertRollout(draft, record, "its rollout failed", services) : undefined,
      );
    } catch (error) {
      if (record.steps.length === 0) return "No system came before it";
      const names = record.steps.map(({ system }) => system).join(", ");
      return `${names} could NOT be reverted: ${messageOf(error)}. The rollout is finished or reverted once it can be`;
    }
    if (!undone) return hasBegun ? "The audit log says what became of each system" : "No system came before it";
    const outcomes = undone.reverted.map((system) =>
      askToFollow(services, system).then(
        () => `${system} was reverted`,
        () => `${system} will revert as soon as it can, but has NOT yet`,
      ),
    );
    return [...(await Promise.all(outcomes)), ...undone.remarks].join("; ") || "No system came before it";
  }
}

export const rolloutAction: Action = {
  method: "POST",
  path: "/configurations/{configuration}/rollout",
  summary: "Apply a configuration to several systems in turn; at the first failure, revert those already done",
  needs: { configurations: "Read", system: "Read/Write" },
  staysLocal: true,
  query: {
    systems: "Their names, in order, separated by commas.",
    ...ACTIVATION_PARAMETERS,
    ...PARAMETERS,
  },
  body: WHOLE,
  reply: replyWith({
    message: TEXT,
    revisions: listWith(replyWith({ system: TEXT, revision: COUNT })),
    "warnings?": FAULTS,
  }),
  run(request, services, name) {
    const systems = [...new Set(commaList(request.query.text("systems") ?? ""))];
    if (systems.length === 0) throw new Failure(400, "The parameter systems must name at least one system");
    const { root } = services.store.state;
    for (const system of systems) {
      existing(root, ["systems", system]);
      demandAllowed(root, system, request.actor.address);
    }
    return new Rollout(request, services, name, systems).run();
  },
};
