/** Which headers are copied from one leg's message to the other's. screen.ts then has the last word. */
import { isEmergency } from "../../routing/emergency.js";
import type { CallParams } from "../../routing/types.js";
import type { Content } from "../../sip/compose.js";
import { isOwnHeader } from "../../sip/leg-parts.js";
import type { Field, Message } from "../../sip/message.js";
import { line, split } from "../../sip/syntax.js";
import { switchOf } from "../../util/json.js";
import type { Leg } from "../model.js";
import { customFields, fieldLines } from "./headers.js";
import { markedHistory } from "./history-info.js";

/** Signatures (RFC 8224), location (RFC 6442) and urgency (RFC 3261 §20.26, RFC 4412). */
const ON_AN_INVITE = ["identity", "date", "geolocation", "geolocation-routing", "priority", "resource-priority"];
/** Why a call was refused or blocked, and where to complain (RFC 3326, RFC 8688 §3). */
const ON_A_FAILURE = ["reason", "call-info", "geolocation-error"];
/** These are passed on by rules of their own. */
const RELAYED_APART = ["user-to-user", "referred-by"];
/** On an INVITE, these are written from call parameters. */
const IDENTITIES = ["p-asserted-identity", "remote-party-id", "diversion"];
/** These name a party, who may have asked for privacy. */
const PERSONAL = [...IDENTITIES, "p-preferred-identity", "history-info"];

const isPassed = (key: string, { profile }: Leg) =>
  profile.headers.passesAny &&
  profile.headers.listOf(key) === "pass" &&
  !isOwnHeader(key) &&
  !RELAYED_APART.includes(key);

/** The namespace q735 goes out as mlpp_precedence_level says. */
const otherPriorities = (value: string) =>
  split(value, ",")
    .filter((priority) => !/^q735\.[0-4]$/i.test(priority))
    .join(", ");

/** The further headers of a leg's INVITE: those of its `sip_header`, and those that cross from the caller's `invite`. */
export function inviteFields(leg: Leg, original: CallParams | undefined, invite: Message | undefined): Field[] {
  const fields = customFields(leg.params.sip_header);
  const tellsDiversions = switchOf(leg.params.redirecting_number_forward_enabled) !== false;
  let routed: Field[] | undefined;
  for (const field of invite?.fields ?? []) {
    const { key } = field;
    const isDefault = ON_AN_INVITE.includes(key) || (key === "call-info" && isEmergency(leg.params));
    if (!isDefault && (!isPassed(key, leg) || IDENTITIES.includes(key))) continue;
    if (key === "history-info" && !tellsDiversions) continue;
    // What routing was given or has set is routing's to keep, change or remove.
    routed ??= [...fields, ...customFields(original?.sip_header)];
    if (routed.some((each) => each.key === key)) continue;
    let { value } = field;
    if (key === "resource-priority") value = otherPriorities(value);
    if (key === "history-info") value = markedHistory(value, invite?.get("privacy"));
    if (value !== "") fields.push({ ...field, value });
  }
  if (tellsDiversions) return fields;
  // Who forwarded the call is not to be told, so only a History-Info that routing wrote itself goes out.
  const theirs = new Set(customFields(original?.sip_header).map(({ value }) => value));
  return fields.filter(({ key, value }) => key !== "history-info" || !theirs.has(value));
}

/** For any other message: the lines of the headers that `always` names, and of those that the profile of `to` passes. */
export function passedLines(message: Message | undefined, from: Leg, to: Leg, ...always: readonly string[]): string {
  if (!message || (always.length === 0 && !to.profile.headers.passesAny)) return "";
  // An identity is neither believed nor told outside the trust domain (RFC 3325 §5).
  const isTrusted = from.isTrusted && to.isTrusted;
  const fields = message.fields.filter(
    ({ key }) => always.includes(key) || (isPassed(key, to) && (isTrusted || !PERSONAL.includes(key))),
  );
  const privacy = fields.some(({ key }) => PERSONAL.includes(key)) ? message.get("privacy") : undefined;
  return fieldLines(fields) + (privacy === undefined ? "" : line("Privacy", privacy));
}

/** A failure that goes on under its own status keeps its phrase and its explanation. */
export function relayedFailure(response: Message, from: Leg, to: Leg, ...always: readonly string[]): Content {
  return { phrase: response.uri || undefined, headers: passedLines(response, from, to, ...ON_A_FAILURE, ...always) };
}
