/** One alarm to one receiver, in each protocol. */
import { createSocket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { hostname } from "node:os";
import { splitHostPort } from "../util/addresses.js";
import { messageOf } from "../util/failure.js";
import { postJson } from "../util/post.js";
import { describeEvent, type AlarmEvent } from "./alarms.js";
import type { AlarmSettings } from "./conditions.js";

export type Notice = AlarmEvent & { readonly system: string };
export type Sender = (notice: Notice, signal: AbortSignal) => Promise<void>;

const SYSLOG_SEVERITIES = { critical: 2, major: 3, minor: 4, warning: 4 };
const SYSLOG_NOTICE = 5;
/** Net-SNMP's subtree for local use. examples/monitoring/TRUNKLINE-MIB.txt describes what is under it. */
const OID = "1.3.6.1.4.1.8072.9999.9999.5060";

async function locate(server: string, defaultPort: number) {
  const { host, port = defaultPort } = splitHostPort(server);
  const { address, family } = await lookup(host);
  return { address, port, type: family === 6 ? "udp6" : "udp4" } as const;
}

function webhook({ webhook_url: url, webhook_authorization: authorization }: AlarmSettings): Sender {
  // Chat services show `text`.
  return (notice, signal) =>
    postJson(url, authorization, { ...notice, text: `${notice.system}: ${describeEvent(notice)}` }, signal);
}

/** RFC 5424, over UDP (RFC 5426). */
function syslog(server: string, { syslog_facility: facility }: AlarmSettings): Sender {
  return async (notice) => {
    const priority = facility * 8 + (notice.state === "cleared" ? SYSLOG_NOTICE : SYSLOG_SEVERITIES[notice.severity]);
    const type = notice.type.replace(/[^!-~]/g, "_").slice(0, 32) || "-";
    const text = `${notice.system}: ${describeEvent(notice)}`.replace(/[\x00-\x1f\x7f]/g, " ");
    const line = `<${priority}>1 ${notice.time} ${hostname()} trunkline ${process.pid} ${type} [meta sequenceId="${notice.sequence}"] ${text}`;
    const { address, port, type: family } = await locate(server, 514);
    const socket = createSocket(family);
    await new Promise<void>((resolve, reject) =>
      socket.on("error", reject).send(line, port, address, (error) => (error ? reject(error) : resolve())),
    ).finally(() => socket.close());
  };
}

function trap(server: string, { snmp_community: community }: AlarmSettings): Sender {
  return async ({ state, sequence, id, system, type, severity, subject, message }) => {
    const [{ default: snmp }, { address, port, type: transport }] = await Promise.all([
      import("net-snmp"),
      locate(server, 162),
    ]);
    const varbinds = [sequence, id, system, type, severity, subject, message].map((value, at) => ({
      oid: `${OID}.1.${at + 1}.0`,
      type: typeof value === "number" ? snmp.ObjectType.Gauge : snmp.ObjectType.OctetString,
      value,
    }));
    const session = snmp.createSession(address, community || "public", {
      version: snmp.Version2c,
      trapPort: port,
      transport,
    });
    await new Promise<void>((resolve, reject) => {
      session.on("error", reject);
      session.trap(`${OID}.0.${state === "raised" ? 1 : 2}`, varbinds, (error) =>
        error ? reject(new Error(messageOf(error))) : resolve(),
      );
    }).finally(() => session.close());
  };
}

/** By a name that is fit for a log. */
export function sendersOf(settings: AlarmSettings): Map<string, Sender> {
  const senders = new Map<string, Sender>();
  if (settings.webhook_url !== "") senders.set("webhook", webhook(settings));
  for (const server of settings.syslog_servers) senders.set(`syslog ${server}`, syslog(server, settings));
  for (const server of settings.snmp_servers) senders.set(`snmp ${server}`, trap(server, settings));
  return senders;
}
