/** Replaces (RFC 3891) across a back-to-back user agent: the dialog that it names is ours, and the far peer knows another. */
import { line, parameter, toWire } from "../../sip/syntax.js";
import { escapeUser, parseAddress, unescapeUser } from "../../sip/uri.js";
import type { Core, Leg } from "../model.js";

const IN_URI = /(?<=(?:^|&)replaces=)[^&]*/i;

/** The value among the headers of a Refer-To's URI. */
export function replacesIn(uriHeaders: string): string | undefined {
  const escaped = IN_URI.exec(uriHeaders)?.[0];
  return escaped ? toWire(unescapeUser(escaped)) : undefined;
}

/** A Call-ID often names a host. Our tag finds the dialog just as well, so the other side gets that in its place. */
export function hideCallId(uriHeaders: string, { legs }: Pick<Core, "legs">): string {
  const { parameters } = parseAddress(replacesIn(uriHeaders) ?? "");
  const tag = parameter(parameters, "to-tag") ?? "";
  return legs.get(tag) ? uriHeaders.replace(IN_URI, () => escapeUser(tag + parameters)) : uriHeaders;
}

/** The header for the INVITE of `leg`. It is empty if `value` names one of our calls whose other party is not on that leg's NAP. */
export function replacesLine(value: string | undefined, leg: Leg, { legs }: Pick<Core, "legs">): string {
  if (value === undefined) return "";
  const { uri: callId, parameters } = parseAddress(value);
  const toTag = parameter(parameters, "to-tag") ?? "";
  const fromTag = parameter(parameters, "from-tag") ?? "";
  const named = legs.get(toTag);
  // It may be a dialog that never crossed this gateway. The called party takes it over, or answers 481 (§3).
  if (!named) return line("Replaces", value);
  const far =
    named.dialogOf({ callId: callId === toTag ? named.callId : callId, toTag, fromTag }) &&
    named.call.legs.find((other) => other !== named && other.nap.name === leg.nap.name);
  const state = far?.dialog?.state;
  return state ? line("Replaces", `${state.callId};to-tag=${state.remoteTag};from-tag=${state.localTag}`) : "";
}
