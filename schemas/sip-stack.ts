import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, element, integer, name, reference, text } from "./kit.js";

export const sipStackSchema = element({
  name: name("Name of this SIP stack: a set of listeners with common limits."),
  maximum_message_size: integer(
    "Most bytes in a SIP message. A longer request gets 513, and closes its connection.",
    32_768,
    1024,
    65_535,
  ),
  maximum_connections: integer("Most TCP or TLS connections that each listener accepts.", 10_000, 1, 1_000_000),
  maximum_connections_per_address: integer(
    "Most TCP or TLS connections that each listener accepts from one address.",
    256,
    1,
    1_000_000,
  ),
  message_timeout: duration(
    "A connection is closed if a handshake, its first request from a NAP or the rest of any message takes longer.",
    "10 seconds",
    "100 milliseconds",
    "5 minutes",
  ),
});
export type SipStack = FromSchema<typeof sipStackSchema>;

export const transportServerSchema = element({
  name: name("Name of this listener."),
  address: text("Local IPv4 or IPv6 address to take SIP on. 0.0.0.0 and :: need an advertised_address.", {
    format: "address",
    default: "127.0.0.1",
    minLength: 1,
  }),
  port: integer("Local port to take SIP on.", 5060, 1, 65535),
  transport: choice("Transport protocol of this listener.", ["UDP", "TCP", "TLS"]),
  advertised_address: text("Host or host:port to put in Via and Contact, if peers reach this listener through NAT.", {
    format: "host-port",
  }),
  tls_profile: reference("tls_profiles", "For TLS: the certificates of connections in both directions."),
});
export type TransportServer = FromSchema<typeof transportServerSchema>;
