/** What a script asks for and will not get. */
import { equal, objectOf, own, type Json, type JsonObject } from "../../util/json.js";
import { didYouMean, shorten } from "../../util/words.js";
import type { RubyProgram, ScriptWarning } from "../types.js";
import { statesIn } from "./parameters.js";
import type { Job, ScriptDecision } from "./protocol.js";
import { runningScripts } from "./sources.js";
import { checkOf } from "./value-checks.js";

const STATES = { call: statesIn("call"), bridge: statesIn("bridge"), terminate: statesIn("terminate") };
type Place = keyof typeof STATES;

const written = (place: string, name: string) => `${place}[:${shorten(name, 80)}]`;

function noEffect(place: Place, name: string): string {
  if (name === "rtp_local_port")
    return `${written(place, name)} is 0 until the caller has been sent SDP, since ports are chosen after routing`;
  return `${written(place, name)} has no place in SIP, so it is nil as a call comes in, and is not sent`;
}

function hintFor(place: Place | "params", name: string): string {
  const home = (["bridge", "call"] as const).find((other) => other !== place && STATES[other].has(name));
  if (home) return ` (it belongs in params[:${home}])`;
  return place === "params" ? "" : didYouMean(name, STATES[place].keys());
}

const unread = (place: Place | "params", name: string) =>
  `${written(place, name)} is set, but the gateway does not read it${hintFor(place, name)}`;

function complaintAbout(place: Place, name: string, value: Json, before: Json | undefined): string | undefined {
  const state = STATES[place].get(name);
  if (state === undefined) return unread(place, name);
  if (state === "warns") return noEffect(place, name);
  if (state === "read") return `${written(place, name)} is read-only, so no change to it is sent`;
  const complaint = value === "" ? undefined : checkOf(name)(value, before);
  return complaint && `${written(place, name)} ${complaint}`;
}

function changesIn(place: Place, after: JsonObject, before: JsonObject, exempt?: ReadonlySet<string>): string[] {
  const warnings: string[] = [];
  for (const name in after) {
    const value = after[name] ?? null;
    const given = own(before, name);
    if (value === null || equal(value, given) || exempt?.has(name)) continue;
    const complaint = complaintAbout(place, name, value, given);
    if (complaint) warnings.push(complaint);
  }
  return warnings;
}

/** `exempt` are the call's keys that a rule or a standard filter has put to use. */
export function warningsAbout(decision: ScriptDecision, job: Job, exempt: ReadonlySet<string>): string[] {
  const { params, attempts, reason } = decision;
  const bridge = objectOf(params.bridge);
  const warnings = [
    ...attempts.flatMap(({ call }) => changesIn("call", call, job.call, exempt)),
    ...changesIn("bridge", bridge, objectOf(job.params.bridge)),
    ...changesIn("terminate", objectOf(params.terminate), {}),
  ];
  // A script may keep what it likes in params, but not what the gateway would have read elsewhere.
  for (const name in params)
    if (!(name in job.params) && hintFor("params", name) !== "") warnings.push(unread("params", name));
  if (reason === "ok" && bridge.reason) warnings.push("bridge[:reason] ends no call without params[:terminate]");
  if (reason === "ok" && params.terminate) warnings.push("params[:terminate] ends no call without bridge[:reason]");
  return warnings;
}

/** How a key differs under vendor_script_values. One that a script only assigns to is the same, but for uui. */
const VENDOR_VALUES: Readonly<Record<string, string>> = {
  contacts: "params[:contacts] is nil unless a 3xx is followed, and has numbers in place of strings",
  sip_header: "call[:sip_header] is nil or plain text, and cannot be indexed by a header's name",
  uui: "bridge[:uui] is the text of the User-to-User header, and not bytes",
  uui_forward_enabled: "bridge[:uui_forward_enabled] is nil on a call without User-to-User",
  request_uri: 'call[:request_uri] does not end in " SIP/2.0"',
  calling_subscriber: "call[:calling_subscriber] is nil as a call comes in",
  calling_subscriber_presentation: "call[:calling_subscriber_presentation] is nil as a call comes in",
  calling_subscriber_screening: "call[:calling_subscriber_screening] is nil as a call comes in",
};

/** A symbol in brackets, or as the first argument of fetch, dig or get; and any assignment that follows. */
const KEY_USE = /(?:\[|\.(?:fetch|dig|get)[ (])\s*:(\w+)(\s*\]\s*=(?![=~]))?/g;

/** Found in the text, since a script that only reads a key leaves no trace of it. */
export function warningsInText(ruby: RubyProgram, hasVendorValues: boolean): ScriptWarning[] {
  return [...runningScripts(ruby)].flatMap(([script, code]) => {
    const messages = new Set<string>();
    for (const [, name = "", assignment] of code.matchAll(KEY_USE)) {
      const difference = hasVendorValues ? undefined : own(VENDOR_VALUES, name);
      if (difference && (!assignment || name === "uui"))
        messages.add(`${difference}. For a script written for a Tmedia or ProSBC, set vendor_script_values`);
      if (STATES.call.get(name) === "warns") messages.add(noEffect("call", name));
    }
    return Array.from(messages, (message) => ({ script, message }));
  });
}
