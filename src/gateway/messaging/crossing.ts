/** What a relayed request, and its response, take from one side to the other. */
import type { Content } from "../../sip/compose.js";
import { isOwnHeader } from "../../sip/leg-parts.js";
import type { Message } from "../../sip/message.js";
import { contactUri, transportParameter, type Hop } from "../../sip/transport/transport.js";
import { formatAddress, numberOf, parseAddress, parseUri, uriOf } from "../../sip/uri.js";
import { bracketed, canonical, joinHostPort } from "../../util/addresses.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { fieldLines } from "../parameters/headers.js";
import { uriFor } from "../parameters/uris.js";
import { ANONYMOUS_URI } from "../parameters/words.js";
import type { Incoming, Subject, Target } from "./routes.js";

/** RFC 6665 §8.2, RFC 3428 §7 and RFC 5839 §7. */
const ON_A_REQUEST =
  `event expires accept allow-events subscription-state suppress-if-match sip-etag content-disposition
  content-encoding content-language date subject priority in-reply-to`.split(/\s+/);
const ON_A_RESPONSE = ["min-expires", "allow-events", "accept", "accept-encoding", "retry-after", "unsupported"];
/** These name a party, whose word nobody has checked and who may have asked for privacy (RFC 3325 §5). */
const PERSONAL = ["p-asserted-identity", "p-preferred-identity", "remote-party-id", "diversion", "history-info"];
/** Lists of resources (RFC 4662) concern only the two ends, so this is the one extension that can be relayed. */
export const EVENT_LIST = "eventlist";

const MOST_FORWARDS = 70;

/** One less than the request came with (RFC 7332 §3). Negative if it has run out, and NaN if it cannot be read. */
export function forwardsLeft(request: Message): number {
  const written = request.get("max-forwards") ?? String(MOST_FORWARDS);
  return /^\d+$/.test(written) ? Math.min(MOST_FORWARDS, Number(written)) - 1 : NaN;
}

function crossingLines(message: Message, to: ActiveNap, always: readonly string[]): string {
  const crosses = (key: string) => {
    if (isOwnHeader(key)) return always.includes(key);
    const list = to.profile.headers.listOf(key);
    return always.includes(key) ? list !== "strip" : list === "pass" && !PERSONAL.includes(key);
  };
  const supported = message.lists("supported", EVENT_LIST) ? `Supported: ${EVENT_LIST}\r\n` : "";
  const required = message.lists("require", EVENT_LIST) ? `Require: ${EVENT_LIST}\r\n` : "";
  return fieldLines(message.fields.filter(({ key }) => crosses(key))) + supported + required;
}

export function contactLine(nap: ActiveNap, { listener }: Hop, isSecure: boolean): string {
  return `Contact: <${contactUri(listener, nap.state.registration.user, isSecure ? "sips" : "sip")}>\r\n`;
}

/** The body goes as it is. */
export function requestContent(request: Message, to: ActiveNap, passesChallenges: boolean): Content {
  const credentials = passesChallenges ? request.copy("authorization", "proxy-authorization") : "";
  const headers = crossingLines(request, to, ON_A_REQUEST) + credentials;
  return { headers, body: request.body, type: request.get("content-type") };
}

/** These would mislead the sender about us. After a 503, it would send us nothing at all (RFC 3261 §16.7). */
const NOT_RELAYED = new Map([
  [401, 403],
  [407, 403],
  [405, 501],
  [503, 500],
]);

export const isChallenge = (status: number): boolean => status === 401 || status === 407;

/** Silence gives 504, since a 408 would come too late to mean anything (RFC 4320 §4.2). */
export function relayedResponse(
  response: Message | undefined,
  to: ActiveNap,
  passesChallenges: boolean,
): [status: number, content: Content] {
  if (!response || response.status === 408) return [504, {}];
  const { status } = response;
  if (passesChallenges && isChallenge(status))
    return [status, { headers: response.copy("www-authenticate", "proxy-authenticate") }];
  const headers = crossingLines(response, to, ON_A_RESPONSE);
  const other = status >= 300 && status < 400 ? 480 : NOT_RELAYED.get(status);
  return [other ?? status, { headers, phrase: other ? undefined : response.uri || undefined }];
}

/** The host that names the far end, as in a call to it. */
function hostOf({ nap, destination: { hop }, phone }: Target, { domain }: Incoming): string {
  if (phone) return bracketed(phone.domain);
  // A registrar knows its users by the domain that they registered in.
  if (domain?.isRegistrar(nap.name)) return bracketed(domain.host);
  const name = hop.serverName ?? hop.address;
  const isBySrv = name !== hop.address && nap.settings.sip_cfg.proxy_port === 0;
  return nap.domainVia(hop) ?? (isBySrv ? name : joinHostPort(name, hop.port));
}

function senderOf({ nap, destination, phone }: Target, { request, domain }: Incoming, scheme: string): string {
  const user = numberOf(uriOf(request.from));
  const isPrivate = /\b(id|user|header)\b/i.test(request.get("privacy") ?? "") || /^anonymous$/i.test(user);
  if (isPrivate) return `"Anonymous" <${ANONYMOUS_URI}>`;
  const napDomain = phone || domain?.isRegistrar(nap.name) ? "" : nap.settings.sip_cfg.domain;
  // A phone's reply must come back to a domain of ours.
  const name = napDomain || (domain?.host ?? phone?.domain);
  const uri = uriFor(scheme, user, "", name === undefined ? destination.hop.listener.sentBy : bracketed(name), "");
  return formatAddress({ display: parseAddress(request.from).display, uri, parameters: "" });
}

/** `from` lacks its tag. No address of the sender's side appears. */
export function addressesFor(
  target: Target,
  incoming: Incoming,
  subject: Subject,
): { uri: string; from: string; to: string } {
  const { nap, destination, called, phone } = target;
  const { request, domain } = incoming;
  const scheme = subject.isSecure ? "sips" : "sip";
  const host = hostOf(target, incoming);
  const isSameUser = called === subject.called;
  const transport = transportParameter(destination.hop.listener.transport, scheme);
  // The phone's credentials cover the Request-URI, so for its registrar that stays as it is.
  const keepsUri =
    isSameUser && domain?.isRegistrar(nap.name) && canonical(parseUri(request.uri)?.host ?? "") === domain.host;
  const named = isSameUser && !phone ? numberOf(uriOf(request.to)) : called;
  return {
    uri: destination.uri ?? (keepsUri ? request.uri : uriFor(scheme, called, "", host, transport)),
    from: senderOf(target, incoming, scheme),
    to: `<${uriFor(scheme, named, "", host, "")}>`,
  };
}
