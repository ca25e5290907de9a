/** Runs a NAP's incoming header rules on the INVITE that a described call stands for. */
import type { HeaderRules } from "../../schemas/header-rules.js";
import type { CallParams } from "../routing/types.js";
import type { Plan } from "../runtime/plan.js";
import { keyOf, parseMessage, type Message } from "../sip/message.js";
import { applyRules, compileRule } from "../sip/rules/rules.js";
import { fromWire, line, toWire } from "../sip/syntax.js";
import { escapeUser, numberOf, parseUri, uriOf } from "../sip/uri.js";
import { bracketed, isHost } from "../util/addresses.js";
import { textOf } from "../util/json.js";
import { quote } from "../util/words.js";

type Rule = HeaderRules["rules"][number];

export interface RuledCall {
  readonly call: CallParams;
  readonly explanation: readonly string[];
  /** The rules that could change a number, and were not applied. */
  readonly caveats: readonly string[];
}

const UNKNOWN_HOST = "unknown.invalid";
const NUMBER_SUBJECT =
  /^(?:request_uri|header\.(?:to|from|p-asserted-identity|remote-party-id|diversion)(?:\.\d+)?)(?:\.uri|\.user)?$/;

/** A subject in one spelling, whatever the case or compact form of its header's name. */
function canonicalSubject(subject: string): string {
  const [kind, name = "", ...rest] = subject.split(".");
  return kind === "header" ? [kind, keyOf(name), ...rest].join(".") : subject;
}

const setsNumber = ({ subject }: Rule["actions"][number]) => NUMBER_SUBJECT.test(canonicalSubject(subject));
const subjectsIn = (value: string) => Array.from(value.matchAll(/\$\{(.*?)\}/g), ([, subject = ""]) => subject);
const isForInvite = ({ message }: Rule) => /^(?:(?:any|invite)(?:\.request)?)?$/i.test(message);
export const changeNumbers = ({ rules }: HeaderRules): boolean =>
  rules.some((rule) => isForInvite(rule) && rule.actions.some(setsNumber));

/** The headers of `sip_header`, which has one "Name:value" to a line. */
function givenHeaders(call: CallParams): [name: string, value: string][] {
  const lines = [call.sip_header].flat().map(textOf).join("\n");
  return Array.from(lines.matchAll(/^([\w-]+) *: *(.*)$/gm), ([, name = "", value = ""]) => [name, value]);
}

function inviteOf(call: CallParams): Message | undefined {
  const uri = (number: unknown, host?: unknown) => {
    const user = textOf(number) === "" ? "" : `${escapeUser(textOf(number))}@`;
    return `sip:${user}${isHost(textOf(host)) ? bracketed(textOf(host)) : UNKNOWN_HOST}`;
  };
  const target = textOf(call.request_uri) || uri(call.request_uri_user ?? call.called, call.called_host);
  const diverting = new Set([call.redirecting_number, call.original_called_number].filter(Boolean));
  const headers = [
    line("Via", `SIP/2.0/UDP ${UNKNOWN_HOST};branch=z9hG4bK0`),
    line("From", `<${uri(call.calling, call.calling_host)}>;tag=0`),
    line("To", `<${uri(call.called, call.called_host)}>`),
    line("Call-ID", "0"),
    line("CSeq", "1 INVITE"),
    call.private_address ? line("P-Asserted-Identity", `<${uri(call.private_address, call.private_host)}>`) : "",
    ...Array.from(diverting, (number) => line("Diversion", `<${uri(number)}>`)),
    ...givenHeaders(call).map(([name, value]) => line(name, toWire(value))),
  ];
  const invite = parseMessage(`INVITE ${target} SIP/2.0\r\n${headers.join("")}\r\n`);
  return invite?.problem === undefined ? invite : undefined;
}

/** The call parameters that hold a number, as the gateway reads them. */
function numbersOf(invite: Message, isTrusted: boolean): Record<string, string> {
  const user = (value: string | undefined) => (value === undefined ? "" : numberOf(uriOf(value)));
  const asserted = invite.all("p-asserted-identity")[0] ?? invite.all("remote-party-id")[0];
  return {
    called: user(invite.to),
    calling: user(invite.from),
    request_uri_user: numberOf(parseUri(invite.uri)),
    private_address: isTrusted ? user(asserted) : "",
    redirecting_number: user(invite.all("diversion")[0]),
    original_called_number: user(invite.all("diversion").at(-1)),
  };
}

/** Which parts of the real INVITE the description tells, as the rules go by. */
class KnownSubjects {
  /** Each with all its parts. */
  private readonly known = new Set(["method", "status", "request_uri.user", "header.to.user", "header.from.user"]);
  private readonly lostVariables = new Set<string>();

  constructor(call: CallParams) {
    const subjects = {
      request_uri: "request_uri",
      called_host: "header.to.host",
      calling_host: "header.from.host",
      private_address: "header.p-asserted-identity.user",
      private_host: "header.p-asserted-identity.host",
      redirecting_number: "header.diversion.user",
    };
    for (const [key, subject] of Object.entries(subjects)) if (call[key] !== undefined) this.known.add(subject);
    for (const [name] of givenHeaders(call)) this.known.add(`header.${keyOf(name)}`);
  }

  has(written: string): boolean {
    const subject = canonicalSubject(written);
    if (/^\d$|^var\./.test(subject)) return !this.lostVariables.has(subject);
    return [...this.known].some((known) => subject === known || subject.startsWith(`${known}.`));
  }

  /** Whether a header is there is known once any part of it is. */
  canTest({ subject, is }: Rule["when"][number]): boolean {
    const isPart = (known: string) => known.startsWith(`${canonicalSubject(subject)}.`);
    return this.has(subject) || (/present|absent/.test(is) && [...this.known].some(isPart));
  }

  forget(subject: string): void {
    if (subject.startsWith("var.")) this.lostVariables.add(subject);
    else if (!NUMBER_SUBJECT.test(canonicalSubject(subject))) this.known.delete(canonicalSubject(subject));
  }
}

/** The rules without the actions that depend on what the description does not tell. */
function applicable({ name, rules }: HeaderRules, call: CallParams): { rules: Rule[]; caveats: string[] } {
  const known = new KnownSubjects(call);
  const unknownIn = (value: string) => subjectsIn(value).filter((subject) => !known.has(subject));
  const caveats = new Set<string>();
  const kept: Rule[] = [];
  for (const [index, rule] of rules.entries()) {
    if (!isForInvite(rule)) continue;
    const untested = rule.when.flatMap((test) => (known.canTest(test) ? unknownIn(test.value) : [test.subject]));
    const actions = rule.actions.filter((action) => {
      const unknown = untested[0] ?? unknownIn(action.value)[0];
      if (unknown === undefined) return true;
      known.forget(action.subject);
      if (setsNumber(action))
        caveats.add(
          `Header rule ${index + 1} of ${quote(name)} may change a number, and could not be applied: it reads ` +
            `${unknown}, which the call does not give (call_params.sip_header takes headers, as "Name: value")`,
        );
      return false;
    });
    kept.push({ ...rule, actions });
  }
  return { rules: kept, caveats: [...caveats] };
}

export function withHeaderRules(plan: Plan, given: CallParams): RuledCall {
  const unchanged = { call: given, explanation: [], caveats: [] };
  const sip = plan.naps.find((nap) => nap.name === given.nap)?.sip_cfg;
  const set = plan.headerRules.find(({ name }) => name === sip?.incoming_header_rules);
  if (!sip || !set || !changeNumbers(set)) return unchanged;
  const { rules, caveats } = applicable(set, given);
  const invite = inviteOf(given);
  if (!invite)
    return {
      ...unchanged,
      caveats: [`The header rules ${quote(set.name)} could not be applied: call_params make no valid INVITE`],
    };
  const ruled = parseMessage(applyRules(rules.map(compileRule), invite, new Map(), false));
  // The gateway too keeps the INVITE as it came if the rules spoil it.
  if (!ruled || ruled.problem !== undefined) return { ...unchanged, caveats };

  const isTrusted = sip.advanced_parameters.privacy_type !== "None";
  const before = numbersOf(invite, isTrusted);
  const after = numbersOf(ruled, isTrusted);
  const call = { ...given };
  const explanation: string[] = [];
  for (const [key, number] of Object.entries(after)) {
    if (number === before[key]) continue;
    call[key] = number;
    explanation.push(`The header rules ${quote(set.name)} turn ${key} "${before[key]}" into "${number}"`);
  }
  // The filter ruri must find the Request-URI's number, even if only To has changed.
  if (call.called !== given.called) call.request_uri_user = after.request_uri_user;
  if (given.request_uri !== undefined) call.request_uri = fromWire(ruled.uri);
  return { call, explanation, caveats };
}

/** A line for each of these NAPs whose header rules may change a number after routing. */
export function outgoingRuleNotes(plan: Plan, names: readonly string[]): string[] {
  return plan.naps.flatMap(({ name, sip_cfg: sip }) => {
    const set = names.includes(name) && plan.headerRules.find((each) => each.name === sip.outgoing_header_rules);
    if (!set || !changeNumbers(set)) return [];
    return [`The header rules ${quote(set.name)} may change the numbers again as the INVITE leaves for "${name}"`];
  });
}
