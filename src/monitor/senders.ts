/** One alarm to one receiver, in each protocol. */
import { createSocket } from "node:dgram";
import { lookup } from "node:dns/promises";
import type { SnmpUser } from "../../schemas/gateway-snmp.js";
import type { Gateway } from "../../schemas/gateway.js";
import { formatMessage, SEVERITY } from "../syslog/message.js";
import { splitHostPort } from "../util/addresses.js";
import { messageOf } from "../util/failure.js";
import { postJson } from "../util/post.js";
import { describeEvent, type AlarmEvent } from "./alarms.js";
import type { AlarmSettings } from "./conditions.js";

export type Notice = AlarmEvent & { readonly system: string };
export type Sender = (notice: Notice, signal: AbortSignal) => Promise<void>;

const SYSLOG_SEVERITIES = {
  critical: SEVERITY.critical,
  major: SEVERITY.error,
  minor: SEVERITY.warn,
  warning: SEVERITY.warn,
};
/** Net-SNMP's subtree for local use. examples/monitoring/TRUNKLINE-MIB.txt describes what is under it. */
export const TRUNKLINE_OID = "1.3.6.1.4.1.8072.9999.9999.5060";

async function locate(server: string, defaultPort: number) {
  const { host, port = defaultPort } = splitHostPort(server);
  const { address, family } = await lookup(host);
  return { address, port, type: family === 6 ? "udp6" : "udp4" } as const;
}

async function sendDatagram(content: Buffer | string, server: string, defaultPort: number): Promise<void> {
  const { address, port, type } = await locate(server, defaultPort);
  const socket = createSocket(type);
  await new Promise<void>((resolve, reject) =>
    socket.on("error", reject).send(content, port, address, (error) => (error ? reject(error) : resolve())),
  ).finally(() => socket.close());
}

function webhook({ webhook_url: url, webhook_authorization: authorization }: AlarmSettings): Sender {
  // Chat services show `text`.
  return (notice, signal) =>
    postJson(url, authorization, { ...notice, text: `${notice.system}: ${describeEvent(notice)}` }, signal);
}

/** RFC 5424, over UDP (RFC 5426). */
function syslog(server: string, { syslog_facility: facility }: AlarmSettings): Sender {
  return async (notice) => {
    const severity = notice.state === "cleared" ? SEVERITY.notice : SYSLOG_SEVERITIES[notice.severity];
    const { time, type: id, sequence } = notice;
    const text = `${notice.system}: ${describeEvent(notice)}`;
    const line = formatMessage({ facility, severity, time, application: "trunkline", id, sequence, text });
    await sendDatagram(line, server, 514);
  };
}

/** As the MIB describes it. */
export function notificationOf({ state, sequence, id, system, type, severity, subject, message }: Notice) {
  const values = [sequence, id, system, type, severity, subject, message];
  return {
    oid: `${TRUNKLINE_OID}.0.${state === "raised" ? 1 : 2}`,
    objects: values.map((value, at) => ({ oid: `${TRUNKLINE_OID}.1.${at + 1}.0`, value })),
  };
}

function trap(server: string, { snmp_community: community }: AlarmSettings): Sender {
  return async (notice) => {
    const [{ default: snmp }, { address, port, type: transport }] = await Promise.all([
      import("net-snmp"),
      locate(server, 162),
    ]);
    const notification = notificationOf(notice);
    const varbinds = notification.objects.map(({ oid, value }) => ({
      oid,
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
      session.trap(notification.oid, varbinds, (error) => (error ? reject(new Error(messageOf(error))) : resolve()));
    }).finally(() => session.close());
  };
}

/** By a name that is fit for a log. */
export function sendersOf(
  { alarms: settings, snmp_agent: agent }: Gateway,
  trapOf: (notice: Notice, user: SnmpUser) => Promise<Buffer>,
): Map<string, Sender> {
  const senders = new Map<string, Sender>();
  if (settings.webhook_url !== "") senders.set("webhook", webhook(settings));
  for (const server of settings.syslog_servers) senders.set(`syslog ${server}`, syslog(server, settings));
  for (const server of settings.snmp_servers) senders.set(`snmp ${server}`, trap(server, settings));
  const user = agent.users.find(({ name }) => name === settings.snmp_v3_user);
  if (!user) return senders;
  for (const server of settings.snmp_v3_servers)
    senders.set(`snmpv3 ${server}`, async (notice) => sendDatagram(await trapOf(notice, user), server, 162));
  return senders;
}
