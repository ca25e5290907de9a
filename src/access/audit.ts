import type { AuditEntry } from "../../schemas/internal.js";
import { rootType } from "../../schemas/tree.js";
import { diffInSteps, type Difference } from "../tree/diff.js";
import type { Draft } from "../tree/draft.js";
import { childOf, type Element } from "../tree/element.js";
import { attributeAt, locate, maskedValue } from "../tree/values.js";
import { listOf, objectOf, textOf, type JsonObject } from "../util/json.js";
import { atOnce, type Steps } from "../util/steps.js";
import { shorten } from "../util/words.js";
import { may, type Actor } from "./rights.js";
import { HIDDEN, maySee } from "./visibility.js";

export const MOST_AUDIT_ENTRIES = 10_000;
/** That of whatever is done to a live leg or mixer. */
export const CONTROL_ACTION = "control";
const CHANGES = { collection: "audit_entries", counter: "audited" };
/** Anyone can cause visits, and one call many controls. Each is bounded apart, and never pushes a change out of the log. */
const VISITS = { collection: "audit_visits", counter: "visits" };
const CONTROLS = { collection: "audit_controls", counter: "controls" };
const LOGS = [CHANGES, VISITS, CONTROLS];
const MOST_CHANGES = 20;
const LONGEST_CHANGE = 1000;
/** The actions under /systems/S that have a section of their own name. */
const SYSTEM_ACTIONS = ["recordings", "test_call"] as const;

/** An actor as the log names them, for a deed that is done already, or that must be finished whatever became of them. */
export const onRecord = ({ name, address }: Actor): Pick<Actor, "name" | "address"> => ({ name, address });

export type AuditedAction = Pick<AuditEntry, "action" | "path" | "message">;

function logOf(action: string): typeof CHANGES {
  if (action === CONTROL_ACTION) return CONTROLS;
  return /^(login|logout|refused)$/.test(action) ? VISITS : CHANGES;
}

function brief(change: Difference): JsonObject {
  return JSON.stringify(change).length > LONGEST_CHANGE ? { op: change.op, path: change.path } : change;
}

/**
 * Adds an entry for what the draft has changed so far. Being in the same update, the two are stored together or not at
 * all. Every commit passes here, so this is also where one is refused whose author has lost their rights meanwhile.
 */
export function audit(draft: Draft, who: Omit<Actor, "levelOf">, audited: AuditedAction, now: number): void {
  atOnce(auditInSteps(draft, who, audited, now));
}

export function* auditInSteps(draft: Draft, who: Omit<Actor, "levelOf">, audited: AuditedAction, now: number): Steps {
  who.recheck?.(draft.base.root);
  const found = yield* diffInSteps(draft.base.root, draft.root, rootType, { most: MOST_CHANGES + 1 });
  const changes = found.slice(0, MOST_CHANGES).map(brief);
  const more = found.length > MOST_CHANGES ? ` (only the first ${MOST_CHANGES} changes are listed)` : "";
  const { collection, counter } = logOf(audited.action);
  const number = Number(draft.root.values[counter]) + 1;
  draft.patch([], { [counter]: number });
  draft.set([collection, String(number)], {
    id: LOGS.reduce((sum, log) => sum + Number(draft.root.values[log.counter]), 0),
    time: new Date(now).toISOString(),
    user: shorten(who.name, 140),
    address: who.address,
    action: audited.action,
    path: shorten(audited.path, 500),
    message: shorten(audited.message, 500) + more,
    changes,
  });
  if (number > MOST_AUDIT_ENTRIES) draft.remove([collection, String(number - MOST_AUDIT_ENTRIES)]);
}

/** An entry may be older than the rule that makes one of its values a secret. */
function maskedChange(change: JsonObject): JsonObject {
  const { type, keys } = locate(textOf(change.path));
  const attribute = type && attributeAt(type.schema, keys);
  if (!attribute) return change;
  const { before, after } = change;
  return { ...change, before: before && maskedValue(attribute, before), after: after && maskedValue(attribute, after) };
}

function maySeeDeed(actor: Actor, entry: JsonObject): boolean {
  if (entry.action === "hang_up") return may(actor, "call_trace");
  if (entry.action === CONTROL_ACTION) return may(actor, "live_calls");
  const path = textOf(entry.path);
  const section = SYSTEM_ACTIONS.find((name) => name === /^\/systems\/[^/]+\/([^/]+)/.exec(path)?.[1]);
  return section ? may(actor, section) : maySee(actor, path);
}

function visibleEntry(actor: Actor, entry: JsonObject): JsonObject {
  const changes = listOf(entry.changes)
    .map(objectOf)
    .filter((change) => maySee(actor, textOf(change.path)))
    .map(maskedChange);
  return maySeeDeed(actor, entry) ? { ...entry, changes } : { ...entry, path: "", message: `In ${HIDDEN}`, changes };
}

/** The entries, newest first. Of what the reader may not see, they tell only who did it, and when. */
export function auditEntries(root: Element, actor: Actor): JsonObject[] {
  const all = LOGS.flatMap(({ collection }) => Array.from(childOf(root, collection), ([, { values }]) => values));
  return all.sort((a, b) => Number(b.id) - Number(a.id)).map((entry) => visibleEntry(actor, entry));
}
