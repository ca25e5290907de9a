/** Parts of the URIs that we write. Each value is escaped for its place. */
import { escapeUser } from "../../sip/uri.js";
import { bracketed } from "../../util/addresses.js";
import type { Leg } from "../model.js";

export function ownHostOn({ nap, hop }: Leg): string {
  const { domain } = nap.settings.sip_cfg;
  return domain === "" ? hop.listener.sentBy : bracketed(domain);
}

export const named = (name: string, value: string): string => (value === "" ? "" : `;${name}=${escapeUser(value)}`);

/** A user part with telephone parameters is only read as such under user=phone (RFC 3261 §19.1.6). */
export function uriFor(
  scheme: string,
  number: string,
  userParameters: string,
  host: string,
  parameters: string,
): string {
  const isPhone = userParameters !== "" && !parameters.includes(";user=");
  return `${scheme}:${number === "" ? "" : `${escapeUser(number)}${userParameters}@`}${host}${isPhone ? ";user=phone" : ""}${parameters}`;
}
