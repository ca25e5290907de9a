/** The contacts of a 3xx, as `params[:contacts]` and `params[:terminate]` have them. */
import type { Message } from "../../sip/message.js";
import { fromWire, parameter } from "../../sip/syntax.js";
import { escapeUser, numberOf, parseAddress, parseUri } from "../../sip/uri.js";
import {
  isList,
  listOf,
  objectOf,
  switchOf,
  textOf,
  type Json,
  type JsonObject,
  type MutableJson,
} from "../../util/json.js";
import type { Leg } from "../model.js";
import { diversionLines } from "./diversions.js";
import { customLines } from "./headers.js";
import { readPortability } from "./read.js";
import { REDIRECTED } from "./words.js";
import { portabilityParameters } from "./write.js";

const MOST_CONTACTS = 8;

/** Best first. */
export function readContacts(response: Message): JsonObject[] {
  const contacts = response
    .all("contact")
    .slice(0, MOST_CONTACTS)
    .flatMap((raw) => {
      const address = parseAddress(raw);
      const uri = parseUri(address.uri);
      if (!uri) return [];
      const contact: MutableJson = {
        called_number: numberOf(uri),
        sip_uri: fromWire(address.uri),
        raw_data: fromWire(raw),
      };
      readPortability(contact, uri);
      const quality = parseFloat(parameter(address.parameters, "q") ?? "1");
      const expires = parseInt(parameter(address.parameters, "expires") ?? "");
      return [
        {
          ...contact,
          is_number_ported: contact.ported_number !== undefined,
          priority: Math.round(1000 * (quality || 0)),
          expiration: expires >= 0 ? expires : undefined,
        },
      ];
    });
  return contacts.sort((a, b) => b.priority - a.priority);
}

/** A contact without a usable `sip_uri` is its number at this gateway. */
export function contactLines(contacts: readonly Json[], to: Leg): string {
  return contacts
    .slice(0, MOST_CONTACTS)
    .map(objectOf)
    .reduce((lines: string, contact) => {
      const given = textOf(contact.sip_uri);
      const ported = portabilityParameters(
        switchOf(contact.is_number_ported) === false ? { ...contact, ported_number: "" } : contact,
      );
      const uri =
        /^[!-~]+$/.test(given) && parseUri(given)
          ? given
          : `${to.ownUri(escapeUser(textOf(contact.called_number)) + ported)}${ported && ";user=phone"}${REDIRECTED}`;
      const priority = parseInt(textOf(contact.priority));
      const expires = parseInt(textOf(contact.expiration));
      return `${lines}Contact: <${uri}>${priority >= 0 && priority < 1000 ? `;q=${priority / 1000}` : ""}${expires >= 0 ? `;expires=${expires}` : ""}\r\n`;
    }, "");
}

export function contactsToSend({ contacts }: JsonObject): readonly Json[] {
  return isList(contacts) ? contacts : listOf(objectOf(contacts).list);
}

/** The headers that a script wants on its refusal. */
export function terminationLines(terminate: JsonObject, to: Leg): string {
  const contacts = contactLines(contactsToSend(terminate), to);
  const target = /<(.*?)>/.exec(contacts)?.[1] ?? "";
  return contacts + diversionLines(terminate, to, target) + customLines(terminate.sip_header);
}
