import { createSecureContext } from "node:tls";
import type { Plan } from "../../runtime/plan.js";
import { splitHostPort } from "../../util/addresses.js";
import { complaintOf } from "../../util/failure.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

export function checkSyslog({ routing, syslog }: Plan, compilation: Compilation): void {
  const { syslog: settings, cdr } = routing.settings;
  const error = (key: string, text: string) => compilation.error([...GATEWAY, "syslog", key], `syslog.${key} ${text}`);
  const warn = (key: string, text: string) => compilation.warn([...GATEWAY, "syslog", key], `syslog.${key} ${text}`);
  if (!syslog) {
    if (settings.call_records) error("call_records", "needs syslog.server");
    return;
  }
  if (settings.call_records && cdr.mode === "off") error("call_records", "has nothing to send while cdr.mode is off");
  if (settings.call_records && settings.transport === "UDP")
    warn("transport", "is UDP, which can lose call records unnoticed. Use TCP or TLS");
  if (!settings.call_records && settings.log_level === "off")
    warn("server", "gets nothing, since log_level is off and call_records is false");

  if (settings.transport !== "TLS") {
    if (settings.certificate !== "" || settings.trusted_certificates.length > 0)
      error("transport", `is ${settings.transport}, which uses no certificates and encrypts nothing. Use TLS`);
    else if (splitHostPort(settings.server).port === 6514)
      warn("transport", `is ${settings.transport}, but 6514 is the port of syslog over TLS`);
  } else if (settings.certificate !== "") {
    const { certificate: cert, key } = syslog;
    const complaint = key === "" ? "it has no private_key" : complaintOf(() => createSecureContext({ cert, key }));
    if (complaint) error("certificate", `${quote(settings.certificate)} cannot be presented: ${complaint}`);
  }
}
