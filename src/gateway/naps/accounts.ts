/** Tells apart NAPs that share their addresses, such as several accounts at one provider. */
import type { Nap } from "../../../schemas/nap.js";
import { addressOfRecord } from "../../runtime/naps.js";
import type { Message } from "../../sip/message.js";
import { parameter } from "../../sip/syntax.js";
import { parseUri, unescapeUser, uriOf, type Uri } from "../../sip/uri.js";

const isSame = (written: string | undefined, wanted: string) =>
  wanted !== "" && unescapeUser(written ?? "").toLowerCase() === wanted.toLowerCase();

/** A label counts only with its context (RFC 4904 §5). */
function hasTrunkGroup(uri: Uri | undefined, label: string, context: string): boolean {
  const parameters = uri ? uri.userParameters + uri.parameters : "";
  return isSame(parameter(parameters, "tgrp"), label) && isSame(parameter(parameters, "trunk-context"), context);
}

/** Returns a function that says how well a NAP fits the request. Each sign outweighs all later ones together. */
export function accountFit(request: Message): (nap: Nap) => number {
  const target = parseUri(request.uri);
  const contact = uriOf(request.get("contact") ?? "");
  const called = [uriOf(request.to), uriOf(request.get("p-called-party-id") ?? "")];
  const from = uriOf(request.from);
  return (nap) => {
    const { trunk_group: group, domain } = nap.sip_cfg;
    const record = parseUri(`sip:${addressOfRecord(nap)}`);
    const user = unescapeUser(record?.user ?? "");
    const host = domain || (record?.host ?? "");
    const signs = [
      hasTrunkGroup(target, group.local, group.context),
      hasTrunkGroup(contact, group.remote, group.context),
      isSame(target?.user, user),
      called.some((uri) => isSame(uri?.user, user)),
      [target, ...called].some((uri) => isSame(uri?.host, host)),
      isSame(from?.host, host),
    ];
    return signs.reduce((fit, isShown) => 2 * fit + Number(isShown), 0);
  };
}
