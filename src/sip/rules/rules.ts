/** Header manipulation: conditions and actions on one message. */
import type { HeaderRules } from "../../../schemas/header-rules.js";
import { compileDelimited } from "../../util/regex.js";
import type { Message } from "../message.js";
import { MessageDraft } from "./draft.js";
import { compileSubject } from "./subjects.js";

type Written = HeaderRules["rules"][number];
export type Rule = (draft: MessageDraft, isReinvite: boolean) => void;

/** Bounds what a regex sees, and what rules can make of a value by repeating it. */
const LONGEST_VALUE = 4096;

function compileKind(text: string): (message: Message, isReinvite: boolean) => boolean {
  const [, method, side, code = ""] =
    /^([a-z]+)(?:\.(request|response)(?:\.([1-6](?:\d\d|xx)))?)?$/.exec(text.toLowerCase() || "any") ?? [];
  if (method === undefined || (side === "request" && code !== ""))
    throw new Error(`message "${text}" is not of the form invite, invite.request or any.response.4xx`);
  return ({ method: actual, status }, isReinvite) =>
    (method === "any" || (method === "reinvite" ? isReinvite : method === actual.toLowerCase())) &&
    (side === undefined || (side === "request") === (status === 0)) &&
    String(status).startsWith(code.replace("xx", ""));
}

function compileValue(template: string): (draft: MessageDraft) => string {
  const parts = template
    .split(/\$\{(.*?)\}/)
    .map((part, index) => (index % 2 === 0 ? () => part : compileSubject(part).read));
  return (draft) =>
    parts
      .map((part) => part(draft) ?? "")
      .join("")
      .slice(0, LONGEST_VALUE);
}

const TESTS = {
  equal: (found, value) => found === value,
  not_equal: (found, value) => found !== value,
  present: (found) => found !== undefined,
  absent: (found) => found === undefined,
  containing: (found, value) => found?.includes(value) ?? false,
  not_containing: (found, value) => !found?.includes(value),
  longer_than: (found, value) => (found?.length ?? 0) > Number(value),
  shorter_than: (found, value) => (found?.length ?? 0) < Number(value),
  greater_than: (found, value) => parseFloat(found ?? "") > Number(value),
  less_than: (found, value) => parseFloat(found ?? "") < Number(value),
} satisfies Record<string, (found: string | undefined, value: string) => boolean>;

function compileCondition({ subject, is, value }: Written["when"][number]): (draft: MessageDraft) => boolean {
  const { read } = compileSubject(subject);
  if (is !== "matching") {
    if (is.endsWith("_than") && !/^-?\d+(\.\d+)?$|\$\{/.test(value))
      throw new Error(`${is} needs a number, not "${value}"`);
    const wanted = compileValue(value);
    return (draft) => TESTS[is](read(draft), wanted(draft));
  }
  const { regex } = compileDelimited(value, LONGEST_VALUE);
  return (draft) => {
    const text = read(draft);
    const found = text === undefined ? null : regex.exec(text.slice(0, LONGEST_VALUE));
    if (found) draft.groups = found;
    return found !== null;
  };
}

const AFFIXES = {
  add_prefix: (old, value) => value + old,
  add_suffix: (old, value) => old + value,
  remove_prefix: (old, value) => (old.startsWith(value) ? old.slice(value.length) : old),
  remove_suffix: (old, value) => (old.endsWith(value) ? old.slice(0, old.length - value.length) : old),
} satisfies Record<string, (old: string, value: string) => string>;

function compileAction({ action, subject, value }: Written["actions"][number]): (draft: MessageDraft) => void {
  const { read, write, add, isRemovable } = compileSubject(subject);
  if (!write || (action === "remove" ? !isRemovable : subject.endsWith("*")))
    throw new Error(`${action} is not possible on ${subject}`);
  if (action === "remove") return (draft) => write(draft, undefined);
  const given = compileValue(value);
  if (action === "set" || action === "add") return (draft) => ((action === "add" && add) || write)(draft, given(draft));
  return (draft) => {
    const old = read(draft);
    if (old !== undefined) write(draft, AFFIXES[action](old, given(draft)));
  };
}

/** Throws what is wrong with the rule. */
export function compileRule(rule: Written): Rule {
  const applies = compileKind(rule.message);
  const conditions = rule.when.map(compileCondition);
  const actions = rule.actions.map(compileAction);
  return (draft, isReinvite) => {
    const holds = (condition: (typeof conditions)[number]) => condition(draft);
    draft.groups = [];
    if (!applies(draft.original, isReinvite)) return;
    if (rule.needs === "all" || conditions.length === 0 ? conditions.every(holds) : conditions.some(holds))
      for (const act of actions) act(draft);
  };
}

/** The text of `message` after the rules. `isInDialog` tells the response to a re-INVITE from that to the first. */
export function applyRules(
  rules: readonly Rule[],
  message: Message,
  variables: Map<string, string>,
  isInDialog: boolean,
): string {
  const draft = new MessageDraft(message, variables);
  for (const rule of rules) rule(draft, message.method === "INVITE" && isInDialog);
  // These say which INVITE or dialog a request belongs to, and already have what rules did to that (RFC 3261 §9.1, §12.2.1.1).
  if (message.status === 0 && (message.method === "CANCEL" || message.toTag !== "")) {
    draft.uri = message.uri;
    draft.setValues("From", [message.from]);
    draft.setValues("To", [message.to]);
    if (message.method === "CANCEL") draft.setValues("Route", message.lines("route"));
  }
  return draft.toString();
}
