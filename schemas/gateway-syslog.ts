import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, flag, group, integer, reference, references, text } from "./kit.js";

export const syslogSettings = group("Sends the log and call records to a syslog server.", {
  server: text("The syslog server. The port is 514, or 6514 with TLS, unless given. Empty sends nothing.", {
    format: "host-port",
  }),
  transport: choice("How messages travel. UDP can lose them unnoticed.", ["TCP", "TLS", "UDP"]),
  trusted_certificates: references("certificates", "With TLS, authorities to trust. Empty trusts the public ones."),
  certificate: reference("certificates", "With TLS, the certificate to present if the server asks for one."),
  facility: integer("Facility of the messages: 16 is local0, and 23 is local7.", 16, 16, 23),
  log_level: choice("The mildest log lines that are sent. off sends none.", ["info", "debug", "warn", "error", "off"]),
  call_records: flag("Send each call record too, in the layout of cdr.format."),
  spool_megabytes: integer("MiB of disk for call records that wait for the syslog server.", 256, 1, 100_000),
  timeout: duration("How long the server has to take a batch of messages.", "30 seconds", "2 seconds", "10 minutes"),
});
export type SyslogSettings = FromSchema<typeof syslogSettings>;
