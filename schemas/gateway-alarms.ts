/** What the gateway tells of itself: where alarms and the log are sent, who may poll it, and how calls are traced. */
import { snmpAgentSettings } from "./gateway-snmp.js";
import { syslogSettings } from "./gateway-syslog.js";
import { choice, duration, flag, group, integer, secret, text, texts } from "./kit.js";

/** The worst first. */
export const SEVERITIES = ["critical", "major", "minor", "warning"] as const;

export const alarmSettings = {
  alarms: group("When alarms are raised, and where they are sent.", {
    minimum_severity: choice(
      "The mildest alarm that is sent to receivers. Milder ones are only listed and logged.",
      SEVERITIES,
      { default: "warning" },
    ),
    webhook_url: secret("Where each alarm and its clearing are posted, as JSON.", [], { format: "url" }),
    webhook_authorization: secret("Value of the webhook's Authorization header, if any.", ["alarms.webhook_url"]),
    syslog_servers: texts("host-port", "Syslog servers that get each alarm, over UDP. The port is 514 unless given.", {
      maxItems: 8,
    }),
    syslog_facility: integer("Facility of syslog messages: 16 is local0.", 16, 16, 23),
    snmp_servers: texts("host-port", "Receivers of SNMPv2c traps. The port is 162 unless given.", { maxItems: 8 }),
    snmp_community: secret("Community of SNMPv2c traps. If it is empty, the community is public.", [
      "alarms.snmp_servers",
    ]),
    snmp_v3_servers: texts("host-port", "Receivers of SNMPv3 traps. The port is 162 unless given.", { maxItems: 8 }),
    snmp_v3_user: text("The one of snmp_agent.users that SNMPv3 traps are sent as.", { maxLength: 32 }),
    certificate_notice: duration(
      "Raise an alarm this long before a certificate expires.",
      "30 days",
      "1 hour",
      "365 days",
    ),
    minimum_free_disk: integer(
      "Raise an alarm when the data directory has fewer MiB free. 0 never does.",
      1024,
      0,
      1e9,
    ),
  }),
  snmp_agent: snmpAgentSettings,
  syslog: syslogSettings,
  call_trace: group("The traces of recent and live calls.", {
    enabled: flag("Trace each new call.", true),
    memory: integer(
      "MiB of memory for traces, half of it for failed calls alone. Changing it discards the traces in memory.",
      96,
      2,
      2048,
    ),
    disk: integer("MiB of disk for the traces of failed calls. 0 keeps none, and deletes those there.", 512, 0, 16_384),
  }),
  hep: group("Copies every SIP message to Homer or another HEP server.", {
    server: text("The HEP server, reached over UDP. The port is 9060 unless given. Empty sends nothing.", {
      format: "host-port",
    }),
    capture_id: integer("The number that the server knows this gateway by.", 2001, 0, 2 ** 32 - 1),
    password: secret("The server's authentication key, if it has one.", ["hep.server"]),
  }),
};
