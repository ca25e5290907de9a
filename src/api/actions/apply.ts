/** Replacing a configuration whole, and seeing beforehand what that would do. */
import { anything } from "../../../schemas/kit.js";
import { demand, may } from "../../access/rights.js";
import { visibleTo } from "../../access/visibility.js";
import { blobsOf } from "../../deploy/deployer.js";
import { activeConfiguration, deploymentOf, revisionAt } from "../../deploy/revisions.js";
import { noteApply, ROLLOUT_HEADER } from "../../deploy/rollouts.js";
import { invalid, isRoutable } from "../../deploy/validator.js";
import { countChanges, type Counts } from "../../tree/counts.js";
import { Draft } from "../../tree/draft.js";
import { elementAt, type Element } from "../../tree/element.js";
import { graftInSteps } from "../../tree/graft.js";
import { existing } from "../../tree/resolve.js";
import { withFetchedFiles } from "../../updates/fetched-files.js";
import { Failure, type Fault } from "../../util/failure.js";
import { equal, objectOf, textOf } from "../../util/json.js";
import { inTurns, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import { blankBody, readBody, type Body } from "../body.js";
import { checkPreconditions, etagOf, versionOf } from "../etags.js";
import { done, headerOf, type ApiRequest, type Reply, type Services } from "../request.js";
import { COUNTED, editorFor, write } from "../tree-writes.js";
import { COUNT, FAULTS, replyWith, SWITCH, TEXT, type Action } from "./action.js";
import { ACTIVATION_PARAMETERS, activationIn, describeActivation } from "./activation-input.js";
import { CHANGES, changesBetween, REPLAY, replayRecent, TESTS } from "./configurations.js";
import { withFileChanges } from "./file-changes.js";
import { IMPACT, impactAction, impactOnActive } from "./impact.js";
import { demandRightToProbe, DRIFT, driftReply, probeChanges, PROBES, refuseDrift } from "./plan-extras.js";

export const WHOLE = anything("The whole configuration, as a recursive GET returns it.");
export const PARAMETERS = {
  strict: "no skips unknown attributes with a warning.",
  untyped: "The body is JSON made from YAML.",
};

/** Returns the warnings that validation would not give again. */
function* replace(
  draft: Draft,
  request: ApiRequest,
  services: Services,
  name: string,
  { value, untyped, isBlank }: Body,
  isRehearsal = false,
): Steps<Fault[]> {
  const path = ["configurations", name];
  if (isBlank) throw blankBody();
  const given = textOf(objectOf(value).name);
  if (given !== "" && given !== name)
    throw new Failure(422, `The body is named ${quote(given)}, and the path ${quote(name)}`);
  checkPreconditions(request, draft.root, path);
  const editor = editorFor(draft, request, services, { replace: true, untyped, isRehearsal });
  const { store, system } = services;
  const { source, warnings } = withFetchedFiles(value, name, { root: draft.root, blobs: store.blobs, system });
  if (draft.get(path)) yield* editor.updateInSteps(path, source);
  else yield* editor.createInSteps(["configurations"], source, name);
  const what = `${isRehearsal ? "Planning" : "Applying"} ${quote(name)}`;
  return [...(yield* editor.finishInSteps(what, { leavesReferences: true })), ...warnings];
}

async function storeOnly(request: ApiRequest, services: Services, name: string, body: Body): Promise<Reply> {
  const { store, validator } = services;
  const path = ["configurations", name];
  const trial = new Draft(store.state);
  const warnings = await inTurns(replace(trial, request, services, name, body));
  const content = existing(trial.root, path);
  const blobs = blobsOf(trial, store);
  const faults = visibleTo(request.actor, await validator.prove(content, blobs));
  if (faults.errors.length > 0) throw invalid(`Applying ${quote(name)}`, faults);
  return write({ ...request, path }, services, "apply", async (draft) => {
    if (draft.get(path) !== elementAt(trial.base.root, path))
      throw new Failure(412, `Someone else changed ${quote(name)} meanwhile. Nothing was applied`);
    await inTurns(graftInSteps(draft, path, content, blobs));
    return {
      path,
      message: `${quote(name)} was stored, and not activated`,
      warnings: [...warnings, ...faults.warnings],
    };
  });
}

export const applyActions: Action[] = [
  impactAction,
  {
    method: "POST",
    path: "/configurations/{configuration}/plan",
    summary: "Show what applying a configuration would change, and change nothing",
    needs: { configurations: "Read" },
    query: { ...PARAMETERS, probe: "yes sends OPTIONS to each new or changed NAP address." },
    body: WHOLE,
    reply: replyWith({
      message: TEXT,
      etag: { type: ["string", "null"], description: "For If-Match on apply. Null if the configuration is new." },
      active_configuration: TEXT,
      "active_revision?": COUNT,
      changes: { ...CHANGES, description: "Against the stored configuration of this name." },
      active_changes: { ...CHANGES, description: "Against what the system runs." },
      listeners_changed: { ...SWITCH, description: "The system's own listeners are not those that it runs with." },
      errors: FAULTS,
      warnings: FAULTS,
      tests: TESTS,
      "rules?": TESTS,
      "impact?": IMPACT,
      "replay?": REPLAY,
      "drift?": DRIFT,
      "probes?": PROBES,
    }),
    async run(request, services, name) {
      const body = await readBody(request);
      const { store, validator, system } = services;
      const { actor } = request;
      const isProbing = request.query.flag("probe");
      if (isProbing) demandRightToProbe(actor);
      const path = ["configurations", name];
      const trial = new Draft(store.state);
      const { root } = trial.base;
      const skipped = await inTurns(replace(trial, request, services, name, body, true));
      const candidate = existing(trial.root, path);
      const blobs = blobsOf(trial, store);
      const proof = await validator.review(candidate, blobs);
      const { errors, warnings } = visibleTo(actor, proof);
      const failure = errors.length > 0 ? invalid(`Validation of ${quote(name)}`, { errors, warnings }) : undefined;
      const version = versionOf(root, path);
      const changesFrom = async (before: Element | undefined) =>
        withFileChanges(
          await changesBetween(before, candidate, actor),
          { before, after: candidate, blobs },
          services.clock.now(),
          true,
        );
      const activeChanges = await changesFrom(activeConfiguration(root, system));
      const mayReplay = !failure && may(actor, "call_trace") && may(actor, "routes");
      const reply = {
        message: failure?.message ?? `${quote(name)} can be applied`,
        etag: version === undefined ? null : etagOf(version),
        active_configuration: textOf(elementAt(root, ["systems", system])?.values.active_configuration),
        active_revision: deploymentOf(root, system).revision,
        changes: await changesFrom(elementAt(root, path)),
        active_changes: activeChanges,
        listeners_changed: !equal(
          elementAt(root, ["systems", system])?.values.listeners,
          revisionAt(root, system, deploymentOf(root, system).revision)?.listeners,
        ),
        errors,
        warnings: [...skipped, ...warnings],
        drift: await driftReply(root, system, candidate, actor),
        probes: isProbing && !failure ? await probeChanges(services, proof.plan) : undefined,
        tests: may(actor, "routes") ? proof.tests : [],
        rules: may(actor, "routes") ? proof.rules : undefined,
        impact: isRoutable(proof) ? await impactOnActive(services, actor, proof) : undefined,
        replay: mayReplay && activeChanges.length > 0 ? await replayRecent(services, proof) : undefined,
      };
      return { status: failure?.status, body: reply };
    },
  },
  {
    method: "POST",
    path: "/configurations/{configuration}/apply",
    summary: "Replace or create a configuration and activate it, as one step",
    needs: { configurations: "Read" },
    query: {
      ...PARAMETERS,
      activate: "no only stores it.",
      dry_run: "yes validates it and counts what would change, and neither stores nor activates it.",
      ...ACTIVATION_PARAMETERS,
      rollout: "Set by a rollout, whose canaries are reverted together.",
    },
    body: WHOLE,
    reply: replyWith({ message: TEXT, "revision?": COUNT, ...COUNTED, "warnings?": FAULTS }),
    async run(request, services, name) {
      const { query, actor } = request;
      const terms = activationIn(query);
      const refusesDrift = query.flag("refuse_drift");
      if (!query.flag("activate", true)) {
        const stray = Object.keys(ACTIVATION_PARAMETERS).find((parameter) => query.text(parameter));
        if (stray) throw new Failure(422, `${stray} needs an activation`);
        return storeOnly(request, services, name, await readBody(request));
      }
      demand(actor, "system", "Read/Write");
      const body = await readBody(request);
      if (query.flag("dry_run")) return storeOnly(request, services, name, body);
      let skipped: Fault[] = [];
      let counts: Counts | undefined;
      const edit = async (draft: Draft) => {
        skipped = await inTurns(replace(draft, request, services, name, body));
        counts = await inTurns(countChanges(draft.base.root, draft.root, ["configurations", name]));
      };
      let etag = "";
      const rollout = headerOf(request, ROLLOUT_HEADER);
      const also = async (draft: Draft) => {
        noteApply(draft, services.system, rollout);
        if (refusesDrift)
          await refuseDrift(draft.root, services.system, existing(draft.root, ["configurations", name]));
        etag = etagOf(versionOf(draft.root, ["configurations", name]) ?? "");
      };
      const activation = { configuration: name, actor, ...terms, edit, also };
      const { revision, warnings } = await services.deployer.activate(activation);
      const message = `${describeActivation(quote(name), services.system, terms)}, as revision ${revision}`;
      return { ...done(message, [...skipped, ...warnings], { revision, ...counts }), headers: { ETag: etag } };
    },
  },
];
