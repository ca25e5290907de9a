/** What a request may say of an activation, beside the configuration. */
import type { FromSchema } from "json-schema-to-ts";
import { canarySchema } from "../../../schemas/canary.js";
import { revisionNote } from "../../../schemas/internal.js";
import { element, group, text } from "../../../schemas/kit.js";
import type { Activation } from "../../deploy/deployer.js";
import { milliseconds } from "../../util/duration.js";
import { Failure } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";
import { inputOf } from "../body.js";
import type { Query } from "../request.js";

export const activationSchema = element({
  confirm_within: text("Revert the activation after this long, unless it is confirmed.", {
    format: "duration",
    "x-between": ["1 second", "7 days"],
  }),
  canary: group(
    "Give it only a share of new calls at first, and revert it if they fare worse.",
    canarySchema.properties,
  ),
  ...revisionNote,
});
const read = inputOf<FromSchema<typeof activationSchema>>(activationSchema);

export type ActivationTerms = Pick<Activation, "confirmWithin" | "canary" | "note">;

export function readActivation(value: JsonObject, untyped: boolean): ActivationTerms {
  const { confirm_within: within, canary, message, commit } = read({ value, untyped });
  const isCanary = value.canary !== undefined && value.canary !== null;
  if (isCanary && within !== "")
    throw new Failure(422, "Give canary or confirm_within, not both: a canary is promoted or reverted by itself");
  return {
    confirmWithin: within === "" ? undefined : milliseconds(within),
    canary: isCanary ? canary : undefined,
    note: { message, commit },
  };
}

export const ACTIVATION_PARAMETERS = {
  confirm_within: "Revert after this duration unless confirmed.",
  canary: "The percentage of new calls that it gets at first.",
  canary_for: "How long the canary runs. The default is 10 minutes.",
  if_too_few_calls: "promote or revert: what becomes of a canary that had too few calls to judge.",
  message: "Why the change is made. The revision keeps it.",
  commit: "The commit of the source. The revision keeps it.",
  refuse_drift: "yes refuses to overwrite what someone has activated since the last apply.",
};

export function activationIn(query: Query): ActivationTerms {
  const isCanary = query.text("canary") !== undefined;
  const stray = ["canary_for", "if_too_few_calls", "rollout"].find((name) => query.text(name) !== undefined);
  if (!isCanary && stray) throw new Failure(422, `${stray} needs canary`);
  const canary = {
    percent: query.count("canary", 0, 1, 100),
    duration: query.text("canary_for"),
    if_too_few_calls: query.text("if_too_few_calls"),
  };
  const note = { message: query.text("message"), commit: query.text("commit") };
  const given = { confirm_within: query.text("confirm_within"), canary: isCanary ? canary : undefined, ...note };
  const terms = readActivation(given, false);
  return { ...terms, canary: terms.canary && { ...terms.canary, rollout: query.text("rollout")?.slice(0, 64) } };
}

export function describeActivation(name: string, system: string, { canary }: ActivationTerms): string {
  return canary ? `${name} has ${canary.percent}% of new calls on ${system}` : `${name} is active on ${system}`;
}
