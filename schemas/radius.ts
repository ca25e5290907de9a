import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, element, flag, group, integer, name, reference, secret, text } from "./kit.js";

export const radiusClientSchema = element({
  name: name("Always radius_client."),
  nas_identifier: text("NAS-Identifier of every request. Empty is the name of the system.", { maxLength: 253 }),
  source_address: text("Local address to send from, and NAS-IP-Address. Empty lets the machine choose.", {
    format: "address",
  }),
  user_password: secret(
    "User-Password of an Access-Request. Empty repeats its User-Name.",
    ["radius_servers/*/address", "radius_servers/*/port"],
    {
      maxLength: 128,
    },
  ),
  timeout: duration("How long a server has to answer one packet.", "1 second", "10 milliseconds", "30 seconds"),
  attempts: integer("Packets sent to one server before the next is tried.", 3, 1, 10),
  polling_interval: duration(
    "Time between Status-Server polls. A server that is not polled is passed over for this long after it fails.",
    "10 seconds",
    "100 milliseconds",
    "1 hour",
  ),
  interim_interval: duration(
    "Time between a leg's Interim-Updates. With 0, only an Access-Accept asks for them.",
    "0 seconds",
    "0 seconds",
    "1 day",
  ),
  time_zone: text("Zone of the times that accounting sends as text, such as Europe/Paris.", {
    format: "time-zone",
    default: "UTC",
    minLength: 1,
  }),
  time_format: text(
    "How accounting writes times as text: a strftime pattern, where @m is milliseconds. Empty is that of Cisco gateways.",
    {
      maxLength: 100,
    },
  ),
  spool_megabytes: integer(
    "MiB of disk for accounting records that wait for a server. The rest become text records.",
    1024,
    1,
    4096,
  ),
});
export type RadiusClientSettings = FromSchema<typeof radiusClientSchema>;

export const radiusServerSchema = element({
  name: name("Name of this server."),
  enabled: flag("A disabled server gets no packets.", true),
  address: text("The server's IPv4 or IPv6 address.", { format: "address" }),
  port: integer("The server's UDP port. 0 is 1812 for authorization and 1813 for accounting.", 0, 0, 65_535),
  server_type: choice("Whether the server authorizes calls, or takes their accounting records.", [
    "Authorization",
    "Accounting",
  ]),
  secret: secret("The secret shared with this server.", ["address", "port"]),
  priority: integer("Among servers of one type, lower is tried first. Equals go by name.", 0, 0, 1000),
  associated_server: reference(
    "radius_servers",
    "The server of the other server_type that is the same RADIUS daemon. The two fail over together.",
  ),
  use_polling: flag("Poll this server with Status-Server packets (RFC 5997)."),
  require_message_authenticator: flag(
    "Discard replies to an Access-Request that lack Message-Authenticator, since they can be forged.",
    true,
  ),
});
export type RadiusServerSettings = FromSchema<typeof radiusServerSchema>;

export const authorizationSettings = group(
  "Settings of the filter radius_authorization, which asks a RADIUS server to allow each call.",
  {
    on_timeout: choice("When no server answers: refuse the call with 503, or let it through.", ["refuse", "continue"]),
  },
);

export const ATTRIBUTE_TYPES = [
  "string",
  "octets",
  "integer",
  "date",
  "byte",
  "short",
  "signed",
  "integer64",
  "ipaddr",
  "ipv6addr",
] as const;

/** One attribute of a dictionary. */
export interface Definition {
  readonly name: string;
  /** 0 for a standard attribute. */
  readonly vendor: number;
  readonly id: number;
  readonly type: (typeof ATTRIBUTE_TYPES)[number];
  /** Numbers that have names. */
  readonly values?: ReadonlyMap<string, number>;
}

export interface RadiusPlan {
  readonly client: RadiusClientSettings;
  readonly servers: readonly RadiusServerSettings[];
  /** Those of dictionary files. */
  readonly definitions: readonly Definition[];
}
