import type { FromSchema } from "json-schema-to-ts";
import {
  choice,
  duration,
  element,
  flag,
  group,
  integer,
  list,
  name,
  prose,
  reference,
  secret,
  text,
  texts,
} from "./kit.js";
import { directorySettings } from "./ldap.js";

export const loginServerSchema = element({
  name: name("Name of this login server. The audit log shows its users as NAME:USER."),
  enabled: flag("A disabled login server lets nobody in.", true),
  priority: integer("Among login servers, lower is asked first. Equals go by name.", 0, 0, 1000),
  groups: list(
    "Which user group a user gets. The first row that fits applies, and a user whom none fits is refused.",
    element({
      match: text("The DN of an LDAP group, or the value of the RADIUS level attribute.", { minLength: 1 }),
      user_group: reference("/user_groups", "Group whose rights the user gets.", { minLength: 1 }),
    }),
    { maxItems: 100 },
  ),
  cache_for: duration(
    "How long a verified password and its group hold before the server is asked again.",
    "5 minutes",
    "0 seconds",
    "12 hours",
  ),
  login_duration: duration("How long a login to the portal, or its cookie, lasts.", "1 hour", "1 minute", "12 hours"),
  token_lifetime: duration(
    "A token that one of its users makes must expire within this time. 0 allows none.",
    "90 days",
    "0 seconds",
    "3650 days",
  ),
  radius: group("Checks passwords by RADIUS, with PAP. Give servers here or in ldap.", {
    servers: texts("host-port", "Servers, as address or address:port, in the order that they are tried.", {
      maxItems: 8,
    }),
    secret: secret("The secret shared with the RADIUS servers.", ["radius.servers"]),
    nas_identifier: text("NAS-Identifier of every request. Empty is the name of the system.", { maxLength: 253 }),
    timeout: duration("How long a server has to answer one packet.", "3 seconds", "10 milliseconds", "1 minute"),
    attempts: integer("Packets sent to one server before the next is tried.", 2, 1, 10),
    require_message_authenticator: flag(
      "Discard an Access-Accept that lacks Message-Authenticator, since it can be forged.",
      true,
    ),
    level_vendor: integer(
      "Vendor id of the reply attribute that holds a user's level, which groups turns into a user group. 0 is a standard attribute.",
      5003,
      0,
      2 ** 24,
    ),
    level_attribute: integer(
      "Number of the attribute that holds a user's level, such as 11 for Filter-Id or 25 for Class.",
      35,
      1,
      255,
    ),
    level_type: choice("Type of the attribute that holds a user's level.", ["integer", "string"]),
  }),
  ldap: group("Checks passwords by an LDAP bind. Give servers here or in radius.", {
    ...directorySettings,
    trusted_certificates: prose(
      "Certificate authorities to trust for TLS to the servers, in PEM. Empty trusts the public ones.",
      {
        "x-public-pem": true,
      },
    ),
    name_attributes: texts(
      "ldap-attribute",
      "Attributes that may hold the login name, such as sAMAccountName. The first names the user in the audit log.",
      { default: ["uid"], maxItems: 4 },
    ),
    group_attribute: text("The attribute of a user that lists its groups.", {
      format: "ldap-attribute",
      default: "memberOf",
      minLength: 1,
    }),
    group_base_dn: text("A subtree to search for groups that list the user, and for groups that list those.", {
      format: "ldap-dn",
    }),
  }),
});
export type LoginServer = FromSchema<typeof loginServerSchema>;
