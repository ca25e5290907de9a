import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, element, flag, group, list, references, secret, text, texts } from "./kit.js";

/** How a directory is reached and searched. Routing and logins each have these, in a group named `ldap`. */
export const directorySettings = {
  servers: texts(
    "ldap-url",
    "Servers with the same directory, such as ldaps://dc1.example.com, in the order that they are tried.",
    { maxItems: 8 },
  ),
  start_tls: flag("Encrypt connections to ldap:// servers by StartTLS. A server that cannot is not used."),
  bind_dn: text("The account that searches: a DN, or for Active Directory user@domain. Empty is anonymous."),
  bind_password: secret("The password of bind_dn.", ["ldap.servers", "ldap.start_tls", "ldap.trusted_certificates"]),
  base_dns: texts(
    "ldap-dn",
    "Subtrees to search, such as ou=people,dc=example,dc=com. The first with a match answers.",
    {
      maxItems: 8,
    },
  ),
  filter: text("An LDAP filter that an entry must also fit, such as (objectClass=person).", { format: "ldap-filter" }),
  timeout: duration(
    "How long one server has to connect and answer, before the next is tried.",
    "3 seconds",
    "10 milliseconds",
    "1 minute",
  ),
};

export type DirectorySettings = Pick<LdapSettings, keyof typeof directorySettings>;

/** With the authorities to trust, in PEM. None trusts the public ones. */
export type DirectoryAccess = DirectorySettings & { readonly authorities: readonly string[] };

const attribute = (description: string) => text(description, { format: "ldap-attribute", minLength: 1 });

export const ldapSettings = group("LDAP look-ups, by the filter ldap_routing or by a script.", {
  ...directorySettings,
  trusted_certificates: references(
    "certificates",
    "Certificate authorities to trust for TLS to the servers. Empty trusts the public ones.",
  ),
  polling_interval: duration("Time between checks of each server.", "20 seconds", "100 milliseconds", "1 hour"),
  cache_for: duration("How long an entry is used without asking again.", "10 minutes", "0 seconds", "7 days"),
  stale_for: duration(
    "How long after cache_for an entry is still used while the servers fail.",
    "1 day",
    "0 seconds",
    "30 days",
  ),
  keys: list(
    "The directory attributes in which the called number is looked for. If one finds nothing, the next is tried.",
    element({
      attribute: attribute("The attribute that holds the number."),
      remap: text("Turns the called number into the directory's form, such as /^/tel:+/. Empty keeps it.", {
        format: "number-remap",
      }),
      match: choice("exact leaves the comparison to the server. digits also finds +1 (202) 555-0100, but is slower.", [
        "exact",
        "digits",
      ]),
    }),
    { maxItems: 4, default: [{ attribute: "telephoneNumber", remap: "", match: "exact" }] },
  ),
  destinations: list(
    "The attributes of the entry to call, in the order that they are tried.",
    element({
      attribute: attribute("An attribute that holds a number or a SIP address, such as mobile."),
      label: text(
        "Only routes with this routeset_name carry the call to this destination. Empty routes it as if it had been dialled.",
      ),
      only_if_key: flag("Call this destination only if the entry was found by this attribute, as for a private line."),
    }),
    { maxItems: 8 },
  ),
  then_dialled: flag("After the destinations, try the dialled number on the ordinary routes.", true),
  error_label: text("Routes with this routeset_name get the dialled number when there is no destination.", {
    default: "LDAP_ERR",
  }),
  on_not_found: choice("For a number without a destination: go on with error_label, or refuse with 404.", [
    "continue",
    "refuse",
  ]),
  on_failure: choice("When no server answers and nothing is cached: go on with error_label, or refuse with 503.", [
    "continue",
    "refuse",
  ]),
});
export type LdapSettings = FromSchema<typeof ldapSettings>;

/** The part of those settings that all calls share. */
export type LdapPlan = DirectoryAccess & Pick<LdapSettings, "polling_interval" | "cache_for" | "stale_for">;
