/** What an INVITE says of an emergency, before there is a call to route. */
import type { Gateway } from "../../../schemas/gateway.js";
import { isEmergencyNumber, isSosUrn } from "../../routing/emergency.js";
import type { Message } from "../../sip/message.js";
import { numberOf, parseUri, uriOf, type Uri } from "../../sip/uri.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import { calledOf, partyOf, serviceNumber } from "./read.js";

/** The Request-URI. A service URN reads as its number, or as the emergency number in To if that has one. */
export function targetOf(invite: Message, settings: Gateway): Uri | undefined {
  const target = parseUri(invite.uri);
  if (target || !isSosUrn(invite.uri)) return target;
  const dialled = numberOf(uriOf(invite.to));
  const user = isEmergencyNumber(dialled, settings) ? dialled : serviceNumber(invite.uri, settings);
  return { scheme: "urn", user, userParameters: "", host: "", port: undefined, parameters: "", headers: "" };
}

/** By the number that routing will take, so that an emergency number in the other header opens no door. */
export function asksForEmergency(invite: Message, { settings, isScripted }: ActiveConfiguration): boolean {
  if (settings.emergency_numbers.length === 0 && !isSosUrn(invite.uri) && !/urn:/i.test(invite.to)) return false;
  const target = targetOf(invite, settings);
  if (!target) return false;
  const called = calledOf(invite, partyOf(invite.to), target, settings);
  const requested = numberOf(target) || called;
  if (settings.filters.some((name) => /^ruri(\.rb)?$/.test(name))) return isEmergencyNumber(requested, settings);
  // A script may run that filter itself.
  return isEmergencyNumber(called, settings) && (!isScripted || isEmergencyNumber(requested, settings));
}
