import type { FromSchema } from "json-schema-to-ts";
import { choice, element, flag, group, integer, list, secret, text, texts } from "./kit.js";

/** A version 3 trap carries a digest of the passwords. */
const TRAPS = ["alarms.snmp_v3_servers", "alarms.snmp_v3_user"];

const userSchema = element({
  name: text("The user name that the manager sends, of at most 32 bytes.", { minLength: 1, maxLength: 32 }),
  authentication_protocol: choice("How messages are signed. SHA is SHA-1.", [
    "SHA-256",
    "SHA-224",
    "SHA-384",
    "SHA-512",
    "SHA",
    "MD5",
  ]),
  authentication_password: secret("Password that signs messages, of at least 8 characters.", TRAPS),
  privacy_protocol: choice("How messages are encrypted. AES is AES-128.", ["AES", "AES-192", "AES-256", "none"]),
  privacy_password: secret("Password that encrypts messages, of at least 8 characters.", TRAPS),
});
export type SnmpUser = FromSchema<typeof userSchema>;

export const snmpAgentSettings = group("A read-only SNMP agent, for versions 2c and 3.", {
  enabled: flag("Answer SNMP requests. It needs a community or a user."),
  address: text("Local address that the agent listens on. 0.0.0.0 is every IPv4 address.", {
    format: "address",
    default: "127.0.0.1",
    minLength: 1,
  }),
  port: integer("UDP port that the agent listens on.", 161, 1, 65_535),
  community: secret("Community that SNMPv2c requests must have. Empty refuses them all.", [], { maxLength: 255 }),
  users: list("SNMPv3 users, for requests and for traps.", userSchema, { maxItems: 16 }),
  managers: texts("cidr", "Addresses and CIDR ranges whose requests are answered. Empty allows any.", {
    maxItems: 100,
  }),
  contact: text("Who is responsible for this gateway, as sysContact.", { maxLength: 255 }),
  location: text("Where this gateway is, as sysLocation.", { maxLength: 255 }),
});
export type SnmpAgentSettings = FromSchema<typeof snmpAgentSettings>;
