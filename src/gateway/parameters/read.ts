/** From an INVITE to the call parameters that routing sees. docs/call-parameters.md lists them. */
import type { Gateway } from "../../../schemas/gateway.js";
import { isSosUrn } from "../../routing/emergency.js";
import type { CallParams } from "../../routing/types.js";
import type { Message } from "../../sip/message.js";
import { audioOf, sdpOf } from "../../sip/sdp.js";
import { fromWire, parameter, split, withoutParameters } from "../../sip/syntax.js";
import type { Hop } from "../../sip/transport/transport.js";
import { numberOf, parseAddress, parseUri, unescapeUser, type Address, type Uri } from "../../sip/uri.js";
import type { MutableJson } from "../../util/json.js";
import type { Leg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { customHeaders } from "./headers.js";
import { diversionsIn, markedHistory, missingFrom, PLACEHOLDER, type Diversion } from "./history-info.js";
import { verstatIn } from "./verstat.js";
import { CATEGORIES, DIVERSION_REASONS, OWN_PARAMETERS, PRECEDENCES, REDIRECTED, SUBADDRESS_TYPES } from "./words.js";

export interface Party extends Address {
  readonly parsed: Uri | undefined;
  readonly number: string;
}

/** The number of a call that names only a service: the first of emergency_numbers, or without any the URN itself. */
export const serviceNumber = (urn: string, settings: Gateway): string =>
  settings.emergency_numbers[0] ?? urn.toLowerCase();

/** To names who is called, unless it has a service in place of a number, or the Request-URI has a later word. */
export function calledOf(invite: Message, to: Party, target: Uri, settings: Gateway): string {
  if (isSosUrn(invite.uri) || target.parameters.includes(REDIRECTED)) return numberOf(target);
  if (to.parsed || !isSosUrn(to.uri)) return to.number;
  return numberOf(target) || serviceNumber(to.uri, settings);
}

export function partyOf(value: string): Party {
  const { display, uri, parameters } = parseAddress(value);
  const parsed = parseUri(uri);
  return { display: fromWire(display), uri, parameters, parsed, number: numberOf(parsed) };
}

function find({ parsed, parameters }: Party, name: string): string | undefined {
  const value = parameter(`${parsed?.userParameters ?? ""}${parsed?.parameters ?? ""}${parameters}`, name);
  return value && unescapeUser(value);
}

function set(call: MutableJson, key: string, value: string | undefined): void {
  if (value) call[key] = value;
}

/** Sets `call[key]`. False, and nothing to look for, if the URI is unreadable or a tag is the only parameter. */
function readParameters(call: MutableJson, key: string, { parsed, parameters }: Party): boolean {
  if (!parsed || (parsed.userParameters === "" && parsed.parameters === "" && /^(;tag=[^;]*)?$/.test(parameters)))
    return false;
  const [user_param, uri_param, header_param] = [parsed.userParameters, parsed.parameters, parameters].map((text) =>
    fromWire(withoutParameters(text, OWN_PARAMETERS).slice(1)),
  );
  if (user_param || uri_param || header_param) call[key] = { user_param, uri_param, header_param };
  return true;
}

function readSubaddress(call: MutableJson, side: string, party: Party): void {
  set(call, `${side}_isub`, find(party, "isub"));
  set(call, `${side}_isub_type`, SUBADDRESS_TYPES.script(find(party, "isub-encoding") ?? ""));
}

function readCategory(call: MutableJson, party: Party): void {
  set(call, "calling_category", CATEGORIES.script(find(party, "cpc") ?? ""));
  set(call, "oli", find(party, "oli") ?? find(party, "isup-oli"));
}

/** RFC 4694. */
export function readPortability(call: MutableJson, { userParameters, parameters }: Uri): void {
  const all = userParameters + parameters;
  set(call, "ported_number", unescapeUser(parameter(all, "rn") ?? "").replace(/[().-]/g, ""));
  set(call, "ported_number_context", unescapeUser(parameter(all, "rn-context") ?? ""));
  set(call, "spid", unescapeUser(parameter(all, "spid") ?? ""));
  set(call, "network_identification", unescapeUser(parameter(all, "cic") ?? ""));
  set(call, "network_identification_context", unescapeUser(parameter(all, "cic-context") ?? ""));
  if (parameter(all, "npdi") !== undefined) call.npdi = true;
}

function readSecondIdentity(call: MutableJson, party: Party): void {
  set(call, "supp_private_address", party.number);
  set(call, "supp_private_display", party.display);
  call.supp_private_scheme = party.parsed?.scheme === "tel" ? "tel" : "sip";
  readParameters(call, "supp_private_address_parameters", party);
}

/** RFC 3323, RFC 3325, and the older Remote-Party-ID. */
function readIdentity(call: CallParams, invite: Message, from: Party, isTrusted: boolean): void {
  const [first, second] = isTrusted ? invite.all("p-asserted-identity") : [];
  const remote = invite.all("remote-party-id")[0];
  const preferred = invite.all("p-preferred-identity")[0];
  const legacy = remote === undefined ? undefined : partyOf(remote);
  const asserted = first === undefined ? isTrusted && legacy : partyOf(first);
  if (asserted) {
    set(call, "private_address", asserted.number);
    set(call, "private_display", asserted.display);
    set(call, "private_host", asserted.parsed?.host);
    if (
      readParameters(
        call,
        "private_address_parameters",
        first === undefined ? { ...asserted, parameters: "" } : asserted,
      )
    )
      readCategory(call, asserted);
  }
  if (second !== undefined) readSecondIdentity(call, partyOf(second));
  if (isTrusted)
    set(
      call,
      "verstat",
      verstatIn(call.private_address_parameters) ??
        verstatIn(call.supp_private_address_parameters) ??
        verstatIn(call.calling_parameters),
    );
  if (preferred !== undefined) readParameters(call, "preferred_id_parameters", partyOf(preferred));
  if (legacy && isTrusted) call.calling_screening = parameter(legacy.parameters, "screen") === "yes" ? "pass" : "no";
  const isRestricted =
    /\b(id|user|header)\b/i.test(invite.get("privacy") ?? "") ||
    /^anonymous$/i.test(from.number) ||
    /^anonymous$/i.test(from.display) ||
    (legacy !== undefined && /full|uri/.test(parameter(legacy.parameters, "privacy") ?? ""));
  const hidesName = legacy !== undefined && /name/.test(parameter(legacy.parameters, "privacy") ?? "");
  if (isRestricted) call.calling_presentation = "restricted";
  else call.calling_presentation = hidesName ? "name_restricted" : "allowed";
}

/** The topmost Diversion is the latest (RFC 5806 §9.2.3). */
function readDiversions(call: MutableJson, diversions: readonly Diversion[]): void {
  readDiversion(call, "redirecting_number", diversions[0]);
  readDiversion(call, "original_called_number", diversions.at(-1));
}

function readDiversion(call: MutableJson, key: string, diversion: Diversion | undefined): void {
  if (!diversion) return;
  set(call, key, numberOf(parseUri(diversion.uri)));
  set(call, `${key}_reason`, DIVERSION_REASONS.script(diversion.reason));
  set(call, `${key}_counter`, diversion.counter);
  call[`${key}_presentation`] = diversion.isPrivate ? "restricted" : "allowed";
}

function diversionOf(value: string): Diversion {
  const { uri, parameters } = parseAddress(value);
  const isPrivate = /full|uri/.test(parameter(parameters, "privacy") ?? "");
  return {
    uri,
    reason: parameter(parameters, "reason") ?? "",
    counter: parameter(parameters, "counter") ?? "",
    isPrivate,
  };
}

/** Latest first. A Diversion that History-Info does not tell of is later than those that it does (RFC 7544 §3.4). */
function withHistory(diversions: readonly Diversion[], invite: Message): Diversion[] {
  const entries = split(markedHistory(invite.lines("history-info").join(","), invite.get("privacy")), ",");
  const told = diversionsIn(entries).toReversed();
  const known = told.filter(({ uri }) => !uri.startsWith(PLACEHOLDER));
  const later = missingFrom(known, diversions);
  const all = [...later, ...known];
  const [latest, ...earlier] = all;
  if (!latest || known.length === 0) return [...diversions];
  // Only the latest and the first go on, so the latest counts those between them (RFC 5806 §9.2.3).
  const counter = String(later.length + told.length - Math.min(1, earlier.length));
  return [{ ...latest, counter }, ...earlier];
}

export function readCall(
  invite: Message,
  target: Uri,
  { listener, address, port }: Hop,
  nap: ActiveNap,
  settings: Gateway,
  isTrusted: boolean,
): CallParams {
  const from = partyOf(invite.from);
  const to = partyOf(invite.to);
  const call: CallParams = {
    nap: nap.name,
    called: calledOf(invite, to, target, settings),
    calling: from.number,
    called_host: to.parsed?.host ?? "",
    calling_host: from.parsed?.host ?? "",
    request_uri: fromWire(invite.uri),
    request_uri_user: numberOf(target),
    sip_scheme: target.scheme === "sips" ? "sips" : "sip",
    sip_local_addr: listener.address,
    sip_local_port: listener.port,
    sip_remote_addr: address,
    sip_remote_port: port,
    calling_presentation: "allowed",
    redirecting_number_forward_enabled: settings.forward_redirecting_number,
  };
  set(call, "calling_display", from.display);
  if (readParameters(call, "called_parameters", to)) readSubaddress(call, "called", to);
  if (readParameters(call, "calling_parameters", from)) {
    readSubaddress(call, "calling", from);
    readCategory(call, from);
  }
  const contact = invite.get("contact");
  if (contact?.includes(";")) readParameters(call, "contact_parameters", partyOf(contact));
  if (target.userParameters !== "" || target.parameters !== "") readPortability(call, target);
  readIdentity(call, invite, from, isTrusted);
  const readsHistory = nap.profile.settings.diversion_header === "History-Info";
  if (readsHistory) call.diversion_header = "History-Info";
  const diversions = invite.all("diversion").map(diversionOf);
  readDiversions(call, readsHistory ? withHistory(diversions, invite) : diversions);
  const priority = invite.lines("resource-priority").join();
  if (priority) set(call, "mlpp_precedence_level", PRECEDENCES[Number(/\bq735\.(\d)/i.exec(priority)?.[1])]);
  if (nap.profile.settings.forward_custom_headers) set(call, "sip_header", customHeaders(invite));
  return call;
}

/** No route or standard filter reads these, so only a call that a script routes pays for them. */
export function readForScripts({ params, id, call }: Leg, invite: Message): void {
  const audio = audioOf(sdpOf(invite));
  params.leg_id = id;
  params.session_id = call.id;
  if (audio) {
    params.rtp_remote_addr = audio.address;
    params.rtp_remote_port = audio.port;
  }
}
