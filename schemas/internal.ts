/** Elements that the server keeps for itself, in the same store as the tree. No request addresses them. */
import type { FromSchema } from "json-schema-to-ts";
import { canarySchema } from "./canary.js";
import { choice, element, flag, group, integer, list, text } from "./kit.js";
import { ownListeners } from "./system.js";

const count = (description: string) => integer(description, 0, 0, Number.MAX_SAFE_INTEGER);
const free = (description: string) => ({ type: "string", default: "", description }) as const;

export const installationSchema = element({
  epoch: text("Random, and new after a restore, so that no ETag or login of another history is taken for ours."),
  key: text("Signs login cookies.", { "x-secret": "kept" }),
  audited: count("How many changes have been audited."),
  visits: count("How many logins, logouts and refusals have been audited."),
  controls: count("How many actions on live legs and mixers have been audited."),
});
export type Installation = FromSchema<typeof installationSchema>;

export const canaryRecordSchema = group("The latest activation, if that was a canary.", {
  state: choice("How it stands.", ["none", "running", "promoted", "reverted"]),
  reason: free("Why it was promoted or reverted."),
  revision: count("Its revision. While it runs, the one before is in force."),
  percent: canarySchema.properties.percent,
  if_too_few_calls: canarySchema.properties.if_too_few_calls,
  rollout: free("Names the rollout that it is part of, if any."),
  started_at: count("In milliseconds since 1970."),
  ends_at: count("When its time is over."),
  figures: free("What both sides have counted, as versioned JSON."),
});
export type CanaryRecord = FromSchema<typeof canaryRecordSchema>;

export const deploymentSchema = element({
  revision: count("The revision that this system runs."),
  confirm_by: count("When an unconfirmed activation reverts, in milliseconds since 1970; 0 if none waits."),
  revert_to: count("The revision that it reverts to."),
  locked: flag("New calls are refused."),
  lock_ends_calls_at: count("When the lock's grace is over; 0 if never."),
  canary: canaryRecordSchema,
  rollout: free("Only in an element that stands for a rollout under way: its record, as versioned JSON."),
});
export type Deployment = FromSchema<typeof deploymentSchema>;

export const revisionNote = {
  message: text("Why the change is made."),
  commit: text("The commit of the source that it came from.", { format: "token", maxLength: 128 }),
};

export const revisionSchema = element({
  revision: count("Its number, counted per system."),
  configuration: text("Name of the configuration."),
  user: text("Who activated it."),
  time: text("When."),
  listeners: ownListeners,
  reason: text("activate, apply, fetch, rollback, unconfirmed or canary."),
  revert_reason: free("Why the revision before it was taken back, if this is a rollback that nobody asked for."),
  ...revisionNote,
});
export type Revision = FromSchema<typeof revisionSchema>;

export const auditEntrySchema = element({
  id: count("Its number."),
  time: text("When."),
  user: free("Who."),
  address: text("From where."),
  action: text("login, logout, refused, create, update, delete, activate and so on."),
  path: free("What the request addressed."),
  message: free("The outcome."),
  changes: list("The first changes, with secrets masked.", { type: "object", additionalProperties: true }),
});
export type AuditEntry = FromSchema<typeof auditEntrySchema>;

export const logoutSchema = element({ expires: count("When the revoked cookie would have run out anyway.") });
