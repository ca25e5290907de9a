/** Changing what a system runs. */
import type { FromSchema } from "json-schema-to-ts";
import { revisionNote } from "../../../schemas/internal.js";
import { element, integer, text } from "../../../schemas/kit.js";
import { systemSchema } from "../../../schemas/system.js";
import { revertedRevisions } from "../../deploy/reverts.js";
import { revisionsOf } from "../../deploy/revisions.js";
import type { Draft } from "../../tree/draft.js";
import type { Element } from "../../tree/element.js";
import { existing } from "../../tree/resolve.js";
import { milliseconds } from "../../util/duration.js";
import { Failure, type Fault } from "../../util/failure.js";
import { isObject, textOf, type Json } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { addressUnder, allows } from "../allow-list.js";
import { inputOf, readBody } from "../body.js";
import { checkPreconditions, namesVersion, versionOf } from "../etags.js";
import { forward } from "../forward.js";
import { done } from "../request.js";
import { editorFor, write } from "../tree-writes.js";
import { COUNT, FAULTS, listWith, replyWith, SWITCH, TEXT, type Action } from "./action.js";
import { activationSchema, describeActivation, readActivation } from "./activation-input.js";

const targetVersion = text("Refuse with 412 unless this is still the ETag of the configuration to activate.");
const rollbackSchema = element({
  revision: integer(
    "The revision to run again. 0 is the previous one that was not reverted.",
    0,
    0,
    Number.MAX_SAFE_INTEGER,
  ),
  message: revisionNote.message,
});
const lockSchema = element({
  grace: text("End the remaining calls after this long. Empty lets them end by themselves.", {
    format: "duration",
    "x-between": ["0 seconds", "7 days"],
  }),
});
const readRollback = inputOf<FromSchema<typeof rollbackSchema>>(rollbackSchema);
const readLock = inputOf<FromSchema<typeof lockSchema>>(lockSchema);

/** The configuration that is activated must be the one that was reviewed. */
function demandVersion(root: Element, configuration: string, version: Json | undefined): void {
  if (version === undefined) return;
  if (typeof version !== "string" || version === "") throw new Failure(422, "target_version must be an ETag");
  if (!namesVersion(version, versionOf(root, ["configurations", configuration])))
    throw new Failure(412, `Someone changed ${quote(configuration)} after you read it. Nothing was activated`);
}

const command = (name: string, summary: string, more: Pick<Action, "body" | "reply" | "run">): Action => ({
  method: "POST",
  path: `/systems/{system}/${name}`,
  summary,
  needs: { system: "Read/Write" },
  ...more,
});

export const systemActions: Action[] = [
  {
    method: "PUT",
    path: "/systems/{system}",
    summary: "Change a system. Giving target_configuration activates that configuration",
    staysLocal: true,
    needs: { system: "Read/Write" },
    query: {
      strict: "no skips unknown attributes with a warning.",
      replace: "yes returns omitted attributes to their defaults.",
    },
    body: element({ ...systemSchema.properties, ...activationSchema.properties, target_version: targetVersion }),
    reply: replyWith({ message: TEXT, "revision?": COUNT, "warnings?": FAULTS }),
    async run(request, services, system) {
      const { path, actor } = request;
      existing(services.store.state.root, path);
      const { value, untyped } = await readBody(request);
      if (!isObject(value)) throw new Failure(422, "The body must be an object");
      const { confirm_within, canary, message, commit, target_version: version, ...attributes } = value;
      const given = { confirm_within, canary, message, commit };
      const terms = readActivation(given, untyped);
      let warnings: Fault[] = [];
      const edit = (draft: Draft) => {
        checkPreconditions(request, draft.root, path);
        const editor = editorFor(draft, request, services, { untyped });
        editor.update(path, { target_configuration: draft.get(path)?.values.target_configuration, ...attributes });
        warnings = editor.finish("System update");
        const address = addressUnder(draft.root, services.system, request);
        if (!allows(draft.get(path), address))
          throw new Failure(409, `allowed_addresses would lock out your own address, ${address}`);
      };
      if (attributes.target_configuration === undefined) {
        const [stray] = Object.entries({ ...given, target_version: version }).find(([, each]) => each) ?? [];
        if (stray) throw new Failure(422, `${stray} needs target_configuration`);
        return write(request, services, "update", (draft) => {
          edit(draft);
          return { path, message: `System ${quote(system)} was updated`, warnings };
        });
      }
      if (system !== services.system) return forward(request, services, system);
      const configuration = textOf(attributes.target_configuration);
      const also = (draft: Draft) => {
        edit(draft);
        demandVersion(draft.root, configuration, version);
        if (draft.get(["configurations", configuration])) return;
        const errors =
          warnings.length > 0
            ? warnings
            : [{ path: `/systems/${system}/target_configuration`, message: "target_configuration is empty" }];
        throw new Failure(422, `Activation failed: ${errors[0]?.message}`, errors);
      };
      const activated = await services.deployer.activate({ configuration, actor, ...terms, also });
      const { revision } = activated;
      return done(
        `${describeActivation(quote(configuration), system, terms)}, as revision ${revision}`,
        [...warnings, ...activated.warnings],
        { revision },
      );
    },
  },
  {
    method: "DELETE",
    path: "/systems/{system}",
    summary: "Forget a system that no longer runs, with its revisions",
    staysLocal: true,
    needs: { system: "Read/Write" },
    async run(request, services, system) {
      if (system === services.system) throw new Failure(409, `${quote(system)} is this very server`);
      if ((await services.cluster?.stateOf(system))?.state === "up")
        throw new Failure(409, `${quote(system)} is still running`);
      await services.cluster?.forget(system);
      return write(request, services, "delete", (draft) => {
        existing(draft.root, request.path);
        draft.remove(request.path);
        draft.remove(["deployments", system]);
        return { path: request.path, message: `System ${quote(system)} was deleted`, warnings: [] };
      });
    },
  },
  {
    method: "GET",
    path: "/systems/{system}/revisions",
    summary: "List who activated what and when, newest first",
    staysLocal: true,
    needs: { system: "Read" },
    reply: replyWith({
      revisions: listWith(
        replyWith({
          revision: COUNT,
          configuration: TEXT,
          user: TEXT,
          time: TEXT,
          reason: TEXT,
          "message?": TEXT,
          "commit?": TEXT,
          active: SWITCH,
          reverted: SWITCH,
        }),
      ),
    }),
    run({ path }, { store }, system) {
      existing(store.state.root, path.slice(0, 2));
      const reverted = revertedRevisions(store.state.root, system);
      return {
        body: {
          revisions: revisionsOf(store.state.root, system).map((revision, index) => ({
            ...revision,
            revert_reason: undefined,
            message: revision.message || undefined,
            commit: revision.commit || undefined,
            active: index === 0,
            reverted: reverted.has(revision.revision),
          })),
        },
      };
    },
  },
  command("confirm", "Keep an activation that would otherwise revert, or promote a canary", {
    run: ({ actor }, { deployer }) =>
      deployer.confirm(actor).then(() => done(`Revision ${deployer.deployment.revision} is confirmed`)),
  }),
  command("rollback", "Run an earlier revision again, or revert a canary", {
    body: rollbackSchema,
    reply: replyWith({ message: TEXT, revision: COUNT, "warnings?": FAULTS }),
    async run(request, { deployer }) {
      const { revision: wanted, message } = readRollback(await readBody(request));
      const { revision, restored, warnings } = await deployer.rollback(request.actor, wanted || undefined, { message });
      return done(`Revision ${restored} is active again, as revision ${revision}`, warnings, { revision });
    },
  }),
  command("lock", "Refuse new calls with 503", {
    body: lockSchema,
    async run(request, { deployer }, system) {
      const { grace } = readLock(await readBody(request));
      await deployer.lock(request.actor, grace === "" ? undefined : milliseconds(grace));
      return done(`${system} is locked`);
    },
  }),
  command("unlock", "Take new calls again", {
    run: ({ actor }, { deployer }, system) => deployer.unlock(actor).then(() => done(`${system} is unlocked`)),
  }),
];
