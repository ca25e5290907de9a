/** Applies a configuration to several systems, one at a time. It runs on the server, so it outlives an interrupted client. */
import { randomUUID } from "node:crypto";
import type { Deployment } from "../../../schemas/internal.js";
import { configurationType } from "../../../schemas/tree.js";
import { audit, onRecord } from "../../access/audit.js";
import { activeConfiguration, deploymentOf, revisionAt, takeBack } from "../../deploy/revisions.js";
import { differs } from "../../tree/diff.js";
import { Draft } from "../../tree/draft.js";
import { childOf, elementAt, pathText, type Element } from "../../tree/element.js";
import { graft } from "../../tree/graft.js";
import { existing } from "../../tree/resolve.js";
import { complaintOf, Failure, faultsIn, messageOf, type Fault } from "../../util/failure.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import { commaList, quote } from "../../util/words.js";
import { demandAllowed } from "../allow-list.js";
import { etagOf, versionOf } from "../etags.js";
import { askToFollow, forward } from "../forward.js";
import { done, Query, type ApiRequest, type Reply, type Services } from "../request.js";
import { COUNT, FAULTS, listWith, replyWith, TEXT, type Action } from "./action.js";
import { ACTIVATION_PARAMETERS, activationIn, describeActivation } from "./activation-input.js";
import { PARAMETERS, WHOLE } from "./apply.js";

/** One system's turn: what it ran before, and the revision that the rollout gave it. */
interface Step {
  readonly system: string;
  readonly before: Deployment;
  readonly revision: number;
}

class Rollout {
  private readonly id = randomUUID();
  private readonly steps: Step[] = [];
  private readonly path: string[];
  private readonly original: Element | undefined;
  /** That of the stored configuration, as the last step left it. */
  private etag: string | undefined;

  constructor(
    private readonly request: ApiRequest,
    private readonly services: Services,
    private readonly name: string,
  ) {
    this.path = ["configurations", name];
    this.original = elementAt(services.store.state.root, this.path);
  }

  async run(systems: readonly string[]): Promise<Reply> {
    const terms = activationIn(this.request.query);
    let warnings: Fault[] = [];
    for (const system of systems) {
      const before = deploymentOf(this.services.store.state.root, system);
      try {
        const reply = await this.applyOn(system);
        this.steps.push({ system, before, revision: Number(reply.revision) });
        warnings = faultsIn(reply.warnings);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        // A node or a database that fell silent may have recorded the activation first.
        const isDoubtful = error.status === 503 || error.status === 504;
        const outcome = await this.revert(isDoubtful ? { system, before, revision: before.revision + 1 } : undefined);
        throw new Failure(
          error.status,
          `The rollout stopped at ${system}: ${error.message}. ${outcome}`,
          error.errors,
          error.warnings,
        );
      }
    }
    const revisions = this.steps.map(({ system, revision }) => ({ system, revision }));
    return done(describeActivation(quote(this.name), systems.join(", "), terms), warnings, { revisions });
  }

  private async applyOn(system: string): Promise<JsonObject> {
    const { request, services, path, etag } = this;
    const search = new URLSearchParams(request.query.search);
    search.delete("systems");
    if (search.has("canary")) search.set("rollout", this.id);
    // Every system must get the very same content.
    const headers = etag ? { "content-type": request.headers["content-type"], "if-match": etag } : request.headers;
    const question = { ...request, path: [...path, "apply"], query: new Query(search.toString()), headers };
    const { status = 200, body, headers: answered } = await forward(question, services, system);
    const reply = Buffer.isBuffer(body) ? {} : objectOf(body);
    if (status !== 200)
      throw new Failure(status, textOf(reply.message), faultsIn(reply.errors), faultsIn(reply.warnings));
    this.etag = answered?.ETag;
    return reply;
  }

  /**
   * Reverts the record in one write, which the nodes then follow, so that one which is down cannot come back with the
   * new revision. Says what became of each system.
   */
  private async revert(doubtful: Step | undefined): Promise<string> {
    const { services, steps } = this;
    let undone: { reverted: string[]; remarks: string[] };
    try {
      undone = await services.store.update((draft) => this.undo(draft, doubtful));
    } catch (error) {
      if (steps.length === 0) return "No system came before it";
      return `${steps.map(({ system }) => system).join(", ")} could NOT be reverted: ${messageOf(error)}`;
    }
    const outcomes = undone.reverted.map((system) =>
      askToFollow(services, system).then(
        () => `${system} was reverted`,
        () => `${system} will revert as soon as it can, but has NOT yet`,
      ),
    );
    return [...(await Promise.all(outcomes)), ...undone.remarks].join("; ") || "No system came before it";
  }

  private undo(draft: Draft, doubtful: Step | undefined): { reverted: string[]; remarks: string[] } {
    const { request, services, path } = this;
    const now = services.clock.now();
    const steps = [...this.steps];
    let isStoredOurs = etagOf(versionOf(draft.root, path) ?? "") === this.etag;
    if (doubtful && this.wasRecorded(draft.root, doubtful)) {
      steps.push(doubtful);
      isStoredOurs = !differs(draft.get(path), activeConfiguration(draft.root, doubtful.system), configurationType);
    }
    const reverted: string[] = [];
    const remarks: string[] = [];
    if (steps.length === 0) return { reverted, remarks };
    const message = "A rollout was reverted";
    for (const { system, before, revision } of steps) {
      const { revision: latest, canary } = deploymentOf(draft.root, system);
      if (latest !== revision) {
        const isReverted = canary.rollout === this.id;
        remarks.push(
          `${system} ${isReverted ? "had reverted its canary" : "was left alone, since it has had another activation meanwhile"}`,
        );
        continue;
      }
      takeBack(
        draft,
        system,
        before,
        { user: request.actor.name, now, why: "its rollout failed" },
        services.store.blobs,
      );
      audit(draft, onRecord(request.actor), { action: "rollback", path: `/systems/${system}`, message }, now);
      reverted.push(system);
    }
    // Tried apart first, so that its failure does not keep the systems from being reverted.
    const obstacle = isStoredOurs
      ? complaintOf(() => this.restoreStored(new Draft(draft.state)))
      : "someone else has changed it";
    if (obstacle === undefined) {
      this.restoreStored(draft);
      audit(draft, onRecord(request.actor), { action: "revert", path: pathText(path), message }, now);
    } else remarks.push(`the stored configuration was not restored: ${obstacle}`);
    return { reverted, remarks };
  }

  private wasRecorded(root: Element, { system, revision }: Step): boolean {
    const found = revisionAt(root, system, revision);
    return found?.reason === "apply" && found.user === this.request.actor.name && found.configuration === this.name;
  }

  private restoreStored(draft: Draft): void {
    const { services, path, original } = this;
    if (original) return graft(draft, path, original, services.store.blobs);
    for (const [system, { values }] of childOf(draft.root, "systems"))
      if (values.active_configuration === this.name) throw new Error(`${system} runs it`);
    draft.remove(path);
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
    return new Rollout(request, services, name).run(systems);
  },
};
