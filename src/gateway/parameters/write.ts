/** From call parameters to an INVITE. Each value is escaped for its place, so none can add a header or leave its URI. */
import { isSosUrn } from "../../routing/emergency.js";
import type { CallParams } from "../../routing/types.js";
import { toWire, withoutParameters } from "../../sip/syntax.js";
import { transportParameter } from "../../sip/transport/transport.js";
import { escapeParameters, escapeUser, formatAddress, parseUri } from "../../sip/uri.js";
import { bracketed, isHost, joinHostPort } from "../../util/addresses.js";
import { equal, objectOf, switchOf, textOf, type JsonObject } from "../../util/json.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Destination } from "../naps/destination.js";
import { customLines } from "./headers.js";
import { CATEGORIES, DIVERSION_REASONS, OWN_PARAMETERS, PRECEDENCES, SUBADDRESS_TYPES } from "./words.js";

const ANONYMOUS_URI = "sip:anonymous@anonymous.invalid";
const ANONYMOUS = `"Anonymous" <${ANONYMOUS_URI}>`;
const NO_PARAMETERS = { user: "", uri: "", header: "" };

const named = (name: string, value: string) => (value === "" ? "" : `;${name}=${escapeUser(value)}`);
const isRestricted = (presentation: unknown) => /^(restricted|addr_restricted|1)$/.test(textOf(presentation));

const isTelephoneNumber = (user: string) => /^\+?[\d*#]+$/.test(user);

/** RFC 4904 §5. */
function trunkGroup({ settings }: ActiveNap, side: "local" | "remote"): string {
  const group = settings.sip_cfg.trunk_group;
  return group[side] === "" ? "" : `;tgrp=${group[side]};trunk-context=${group.context}`;
}

/** The user part of our Contact. A trunk group needs one: the caller's number, or else a token (RFC 4904 §7.2). */
export function contactUserFor(call: CallParams, nap: ActiveNap): string {
  const registered = nap.state.registration.user;
  const group = trunkGroup(nap, "local");
  if (group === "") return registered ?? "";
  const isShown = isTelephoneNumber(call.calling) && !isRestricted(call.calling_presentation);
  return (registered ?? (isShown ? escapeUser(call.calling) : "0")) + group;
}

/** A user part with telephone parameters is only read as such under user=phone (RFC 3261 §19.1.6). */
function uriFor(scheme: string, number: string, userParameters: string, host: string, parameters: string): string {
  const isPhone = userParameters !== "" && !parameters.includes(";user=");
  return `${scheme}:${number === "" ? "" : `${escapeUser(number)}${userParameters}@`}${host}${isPhone ? ";user=phone" : ""}${parameters}`;
}

/** Diversion lines, latest first, from the redirecting_number and original_called_number in `values`. */
export function diversionLines(values: JsonObject, host: string, isTrusted = true): string {
  const keys = ["redirecting_number", "original_called_number"].filter((key) => textOf(values[key]) !== "");
  if (values.redirecting_number === values.original_called_number) keys.splice(1);
  return keys.reduce((lines, key) => {
    const reason = named("reason", DIVERSION_REASONS.sip(textOf(values[`${key}_reason`]) || "unknown"));
    const privacy = isRestricted(values[`${key}_presentation`]) ? ";privacy=full" : "";
    const uri = privacy === "" || isTrusted ? uriFor("sip", textOf(values[key]), "", host, "") : ANONYMOUS_URI;
    return `${lines}Diversion: <${uri}>${reason}${named("counter", textOf(values[`${key}_counter`]))}${privacy}\r\n`;
  }, "");
}

/** Only a local rn or cic has a context, which follows it (RFC 4694 §4). */
function withContext(name: string, value: string, context: string): string {
  const isLocal = value !== "" && !value.startsWith("+");
  return named(name, value) + (isLocal ? named(`${name}-context`, context) : "");
}

/** RFC 4694. */
export function portabilityParameters(values: JsonObject): string {
  const routing = withContext("rn", textOf(values.ported_number), textOf(values.ported_number_context));
  const carrier = withContext(
    "cic",
    textOf(values.network_identification),
    textOf(values.network_identification_context),
  );
  const dipped = routing !== "" || switchOf(values.npdi) ? ";npdi" : "";
  return carrier + dipped + routing + named("spid", textOf(values.spid));
}

class Writer {
  readonly scheme: string;

  constructor(
    private readonly call: CallParams,
    private readonly original: CallParams | undefined,
    private readonly ownHost: string,
    private readonly marksNumbers: boolean,
  ) {
    this.scheme = call.sip_scheme === "sips" ? "sips" : "sip";
  }

  /** What came from the other side crosses only if the route says so. What routing has set always does. */
  private crosses(key: string, switchKey: string): boolean {
    return (
      this.call[key] !== undefined &&
      (switchOf(this.call[switchKey]) === true || !equal(this.call[key], this.original?.[key]))
    );
  }

  host(key: string, otherwise = this.ownHost): string {
    const host = this.crosses(key, "forward_sip_domain") ? textOf(this.call[key]) : "";
    return host !== "" && isHost(host) ? bracketed(host) : otherwise;
  }

  parameters(key: string): typeof NO_PARAMETERS {
    // Without a called number, only the parameters say who is meant.
    const namesTarget = key === "called_parameters" && this.call.called === "";
    if (!namesTarget && !this.crosses(key, "forward_sip_parameters")) return NO_PARAMETERS;
    const given = objectOf(this.call[key]);
    const read = (part: string) => withoutParameters(escapeParameters(textOf(given[part])), OWN_PARAMETERS);
    return { user: read("user_param"), uri: read("uri_param"), header: read("header_param") };
  }

  uri(number: string, userParameters: string, host: string, parameters: string): string {
    const needsMark = this.marksNumbers && isTelephoneNumber(number) && !parameters.includes(";user=");
    return uriFor(this.scheme, number, userParameters, host, needsMark ? `;user=phone${parameters}` : parameters);
  }

  address(display: string, number: string, userParameters: string, host: string, parametersKey: string): string {
    const { user, uri, header } = this.parameters(parametersKey);
    return formatAddress({
      display: toWire(display.slice(0, 256)),
      uri: this.uri(number, userParameters + user, host, uri),
      parameters: header,
    });
  }

  subaddress(key: "called_isub" | "calling_isub"): string {
    const digits = textOf(this.call[key]);
    return digits === ""
      ? ""
      : named("isub", digits) + named("isub-encoding", SUBADDRESS_TYPES.sip(textOf(this.call[`${key}_type`])));
  }

  category(): string {
    const { calling_category: category, oli } = this.call;
    return category === undefined && oli === undefined
      ? ""
      : named("cpc", CATEGORIES.sip(textOf(category))) + named("oli", textOf(oli));
  }

  /** RFC 3325. A NAP that is not trusted with identities gets only the request for privacy. */
  identity(type: string, isPrivate: boolean): string {
    const { call } = this;
    const number =
      textOf(call.calling_subscriber) ||
      textOf(call.private_address) ||
      (isPrivate && !/^anonymous$/i.test(call.calling) ? call.calling : "");
    const privacy = isPrivate ? "Privacy: id\r\n" : "";
    if (number === "" || type === "None") return privacy;
    const address = this.address(
      textOf(call.private_display),
      number,
      this.category(),
      this.host("private_host"),
      "private_address_parameters",
    );
    const screen = /^(pass|network_provided)$/.test(textOf(call.calling_screening ?? "pass")) ? "yes" : "no";
    const asserted = type === "Remote-Party-Id" ? "" : `P-Asserted-Identity: ${address}\r\n${privacy}`;
    if (type === "P-Asserted-Identity") return asserted;
    const level = isPrivate ? "full" : "off";
    return `${asserted}Remote-Party-ID: ${address};party=calling;screen=${screen};privacy=${level}\r\n`;
  }
}

/** `from` lacks its tag. Unless routing says otherwise, no host or parameter of the caller's side appears. */
export function writeInvite(
  call: CallParams,
  original: CallParams | undefined,
  nap: ActiveNap,
  { hop, isPhone }: Destination,
): { uri: string; from: string; to: string; headers: string; contactParameters: string } {
  const { listener } = hop;
  const sip = nap.settings.sip_cfg;
  const ownHost = sip.domain === "" ? listener.sentBy : bracketed(sip.domain);
  const writer = new Writer(call, original, ownHost, sip.user_phone);
  const name = hop.serverName ?? hop.address;
  // A name that SRV resolved has no port of its own.
  const server = name !== hop.address && sip.proxy_port === 0 ? name : joinHostPort(name, hop.port);
  const peer = nap.domainVia(hop) ?? server;
  const transport = transportParameter(listener.transport, writer.scheme);
  const forwarded = switchOf(call.request_uri_forward_enabled)
    ? textOf(call.request_uri)
        .replace(/ SIP\/2\.0$/, "")
        .replace(/^sips?(?=:)/i, writer.scheme)
    : "";
  const called = writer.parameters("called_parameters");
  const group = call.called === "" ? "" : trunkGroup(nap, "remote");
  const calledUser = group === "" ? called.user : withoutParameters(called.user, ["tgrp", "trunk-context"]) + group;
  // A service is named by its URN, and is no user at the peer (RFC 5031 §1).
  const service = isSosUrn(call.called) ? call.called : undefined;
  const isForwarded = isSosUrn(forwarded) || (/^[!-~]+$/.test(forwarded) && parseUri(forwarded)?.headers === "");
  const uri = isForwarded
    ? forwarded
    : (service ?? writer.uri(call.called, portabilityParameters(call) + calledUser, peer, called.uri + transport));

  const isPrivate = isRestricted(call.calling_presentation);
  const display = call.calling_presentation === "name_restricted" ? "" : textOf(call.calling_display);
  const from = isPrivate
    ? ANONYMOUS
    : writer.address(
        display,
        call.calling,
        writer.subaddress("calling_isub") + writer.category(),
        writer.host("calling_host"),
        "calling_parameters",
      );
  const to = service
    ? `<${service}>`
    : writer.address(
        "",
        call.called,
        writer.subaddress("called_isub"),
        writer.host("called_host", peer),
        "called_parameters",
      );

  const { privacy_type: type } = nap.settings.sip_cfg.advanced_parameters;
  // A phone is outside the trust domain, and gets no identity that is withheld (RFC 3325 §7).
  const isTrusted = type !== "None" && !isPhone;
  let headers = writer.identity(isPrivate && !isTrusted ? "None" : type, isPrivate) + customLines(call.sip_header);
  if (
    (call.redirecting_number ?? call.original_called_number) &&
    switchOf(call.redirecting_number_forward_enabled) !== false
  )
    headers += diversionLines(call, ownHost, isTrusted);
  const precedence = PRECEDENCES.indexOf(textOf(call.mlpp_precedence_level));
  if (precedence >= 0) headers += `Resource-Priority: q735.${precedence}\r\n`;
  return { uri, from, to, headers, contactParameters: writer.parameters("contact_parameters").header };
}
