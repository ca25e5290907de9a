/** From call parameters to an INVITE. Each value is escaped for its place, so none can add a header or leave its URI. */
import { isSosUrn } from "../../routing/emergency.js";
import type { CallParams } from "../../routing/types.js";
import { parameter, split, toWire, withoutParameters } from "../../sip/syntax.js";
import { transportParameter } from "../../sip/transport/transport.js";
import { escapeParameters, escapeUser, formatAddress, parseUri } from "../../sip/uri.js";
import { bracketed, isHost, joinHostPort } from "../../util/addresses.js";
import { equal, objectOf, switchOf, textOf, type JsonObject } from "../../util/json.js";
import type { Invitation, Leg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Destination } from "../naps/destination.js";
import { inviteFields } from "./crossing.js";
import { dialledOf } from "./dialled.js";
import { inviteDiversionLines } from "./diversions.js";
import { fieldLines } from "./headers.js";
import { named, ownHostOn, uriFor } from "./uris.js";
import { verstatFor, verstatIn } from "./verstat.js";
import { isRestricted, reveals, withheldFrom } from "./withheld.js";
import { ANONYMOUS_URI, CATEGORIES, OWN_PARAMETERS, PRECEDENCES, SUBADDRESS_TYPES } from "./words.js";

const ANONYMOUS = `"Anonymous" <${ANONYMOUS_URI}>`;
const NO_PARAMETERS = { user: "", uri: "", header: "" };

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
    private readonly withheld: readonly string[] | undefined,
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
    const own = this.hasOwnVerstat(key) ? OWN_PARAMETERS : [...OWN_PARAMETERS, "verstat"];
    const read = (part: string) => this.discreet(withoutParameters(escapeParameters(textOf(given[part])), own));
    return { user: read("user_param"), uri: read("uri_param"), header: read("header_param") };
  }

  /** Those of the parameters that give away no withheld number. */
  discreet(parameters: string): string {
    const { withheld } = this;
    if (!withheld) return parameters;
    return split(parameters, ";").reduce((kept, item) => (reveals(item, withheld) ? kept : `${kept};${item}`), "");
  }

  /** Routing has written one among these parameters itself. */
  private hasOwnVerstat(key: string): boolean {
    const verstat = verstatIn(this.call[key]);
    return verstat !== undefined && verstat !== verstatIn(this.original?.[key]);
  }

  verstat(number: string, key: string): string {
    if (this.call.verstat === undefined || this.hasOwnVerstat(key)) return "";
    return named("verstat", verstatFor(number, this.call, this.original));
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

  assertedNumber(isPrivate: boolean): string {
    const { call } = this;
    const hidden = isPrivate && !/^anonymous$/i.test(call.calling) ? call.calling : "";
    return textOf(call.calling_subscriber) || textOf(call.private_address) || hidden;
  }

  /** Of two identities, one is a SIP URI and the other a tel URI (RFC 3325 §9.1). `address` has the first as a SIP URI. */
  private assertedValues(address: string, first: string): string {
    const { call, original } = this;
    const second = textOf(call.supp_private_address);
    // The second would give away an identity that routing has replaced.
    const isStale = first !== original?.private_address && second === original?.supp_private_address;
    if (second === "" || isStale) return address;
    const display = textOf(call.supp_private_display);
    const key = "supp_private_address_parameters";
    const verstat = this.verstat(second, key);
    if (call.supp_private_scheme !== "sip" && isTelephoneNumber(second))
      return `${address}, ${this.telAddress(display, second, verstat, key)}`;
    if (!isTelephoneNumber(first)) return address;
    const own = this.category() + this.verstat(first, "private_address_parameters");
    const tel = this.telAddress(textOf(call.private_display), first, own, "private_address_parameters");
    return `${tel}, ${this.address(display, second, verstat, this.host("private_host"), key)}`;
  }

  /** A local number means nothing without its context (RFC 3966 §5.1.5). */
  private telAddress(display: string, number: string, parameters: string, key: string): string {
    const context = named(
      "phone-context",
      parameter(textOf(objectOf(this.call[key]).user_param), "phone-context") ?? "",
    );
    const uri = `tel:${escapeUser(number)}${context}${parameters}${withoutParameters(this.parameters(key).user, ["phone-context"])}`;
    return formatAddress({ display: toWire(display.slice(0, 256)), uri, parameters: "" });
  }

  /** RFC 3325. A NAP that is not trusted with identities gets only the request for privacy. */
  identity(type: string, isPrivate: boolean): string {
    const { call } = this;
    const number = this.assertedNumber(isPrivate);
    const privacy = isPrivate ? "Privacy: id\r\n" : "";
    if (number === "" || type === "None") return privacy;
    const address = this.address(
      call.calling_subscriber_presentation === "name_restricted" ? "" : textOf(call.private_display),
      number,
      this.category() + this.verstat(number, "private_address_parameters"),
      this.host("private_host"),
      "private_address_parameters",
    );
    const screening = textOf(call.calling_subscriber_screening ?? call.calling_screening ?? "pass");
    const screen = /^(pass|network_provided|1|3)$/.test(screening) ? "yes" : "no";
    const asserted =
      type === "Remote-Party-Id" ? "" : `P-Asserted-Identity: ${this.assertedValues(address, number)}\r\n${privacy}`;
    if (type === "P-Asserted-Identity") return asserted;
    const level = isPrivate ? "full" : "off";
    return `${asserted}Remote-Party-ID: ${address};party=calling;screen=${screen};privacy=${level}\r\n`;
  }
}

function mayForward(requestUri: string, withheld: readonly string[] | undefined): boolean {
  if (isSosUrn(requestUri)) return true;
  const uri = /^[!-~]+$/.test(requestUri) ? parseUri(requestUri) : undefined;
  return uri?.headers === "" && !(withheld && reveals(uri.userParameters + uri.parameters, withheld));
}

/** `from` lacks its tag. Unless routing says otherwise, no host or parameter of the caller's side appears. */
export function writeInvite(
  leg: Leg,
  { original, invite }: Invitation,
  destination: Destination,
): { uri: string; from: string; to: string; headers: string; contactParameters: string } {
  const { nap, hop } = leg;
  const { call, calledHost, callingHost } = dialledOf(leg.params, original);
  const { listener } = hop;
  const sip = nap.settings.sip_cfg;
  const withheld = withheldFrom(leg);
  const writer = new Writer(call, original, ownHostOn(leg), sip.user_phone, withheld);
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
  const isForwarded = forwarded !== "" && mayForward(forwarded, withheld);
  const uri = isForwarded
    ? forwarded
    : (service ??
      writer.uri(call.called, portabilityParameters(call) + calledUser, calledHost ?? peer, called.uri + transport));

  const isPrivate = isRestricted(call.calling_presentation);
  // The asserted number alone may be withheld, while From shows another.
  const hidesIdentity =
    isPrivate || (isRestricted(call.calling_subscriber_presentation) && writer.assertedNumber(false) !== "");
  // A phone is outside the trust domain, and gets no identity that is withheld (RFC 3325 §7).
  const identityType = hidesIdentity && !leg.isTrusted ? "None" : sip.advanced_parameters.privacy_type;
  const isAsserted = identityType !== "None" && writer.assertedNumber(isPrivate) !== "";
  const hasVerstat = !isAsserted || verstatIn(original?.calling_parameters) !== undefined;
  const verstat = hasVerstat ? writer.verstat(call.calling, "calling_parameters") : "";
  const display = call.calling_presentation === "name_restricted" ? "" : textOf(call.calling_display);
  const from = isPrivate
    ? ANONYMOUS
    : writer.address(
        display,
        call.calling,
        writer.subaddress("calling_isub") + writer.category() + verstat,
        callingHost ?? writer.host("calling_host"),
        "calling_parameters",
      );
  const to = service
    ? `<${service}>`
    : writer.address(
        "",
        call.called,
        writer.subaddress("called_isub"),
        calledHost ?? writer.host("called_host", peer),
        "called_parameters",
      );

  const fields = inviteFields(leg, original, invite);
  let headers =
    writer.identity(identityType, hidesIdentity) +
    fieldLines(fields.filter(({ key }) => key !== "history-info")) +
    inviteDiversionLines(leg, destination.uri ?? uri, fields);
  const prioritized = switchOf(call.mlpp_forward_enabled) === false ? original : call;
  const precedence = PRECEDENCES.indexOf(textOf(prioritized?.mlpp_precedence_level));
  if (precedence >= 0) headers += `Resource-Priority: q735.${precedence}\r\n`;
  return { uri, from, to, headers, contactParameters: writer.parameters("contact_parameters").header };
}
