import { isIPv4 } from "node:net";
import type { SnmpUser } from "../../../schemas/gateway-snmp.js";
import type { Gateway } from "../../../schemas/gateway.js";
import type { Plan } from "../../runtime/plan.js";
import { canonical, isWildcard } from "../../util/addresses.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

const AGENT = [...GATEWAY, "snmp_agent"];
/** RFC 3414 §11.2. Net-SNMP's tools refuse a shorter one. */
const SHORTEST_PASSWORD = 8;

const isLoopback = (address: string) => (isIPv4(address) ? address.startsWith("127.") : canonical(address) === "::1");

function checkUser(user: SnmpUser, at: number, users: readonly SnmpUser[], compilation: Compilation): void {
  const pathOf = (key: string) => [...AGENT, "users", String(at), key];
  const about = `the SNMP user ${quote(user.name)}`;
  const needPassword = (key: "authentication_password" | "privacy_password") => {
    if (user[key].length >= SHORTEST_PASSWORD) return;
    compilation.error(pathOf(key), `${about} needs ${key}, of at least ${SHORTEST_PASSWORD} characters`);
  };
  if (users.findIndex(({ name }) => name === user.name) < at)
    compilation.error(pathOf("name"), `${about} is listed twice`);
  if (Buffer.byteLength(user.name) > 32) compilation.error(pathOf("name"), `${about} has a name of over 32 bytes`);
  needPassword("authentication_password");
  if (user.privacy_protocol !== "none") needPassword("privacy_password");
  else if (user.privacy_password !== "")
    compilation.warn(pathOf("privacy_password"), `${about} has a privacy_password, but privacy_protocol is none`);
}

function checkAgent({ routing, listeners }: Plan, compilation: Compilation): void {
  const { enabled, address, port, community, users, managers } = routing.settings.snmp_agent;
  if (!enabled) {
    if (community !== "" || (users.length > 0 && routing.settings.alarms.snmp_v3_user === ""))
      compilation.warn([...AGENT, "enabled"], "no SNMP request is answered, since snmp_agent.enabled is false");
    return;
  }
  if (community === "" && users.length === 0)
    compilation.error([...AGENT, "community"], "snmp_agent needs a community or a user: there is no default");
  if (community !== "" && managers.length === 0 && !isLoopback(address))
    compilation.warn([...AGENT, "managers"], "an SNMP community is not encrypted, so list snmp_agent.managers");
  for (const { server } of listeners) {
    const sharesAddress =
      [address, server.address].some(isWildcard) || canonical(address) === canonical(server.address);
    if (server.transport === "UDP" && server.port === port && sharesAddress)
      compilation.error([...AGENT, "port"], `snmp_agent.port is that of the transport server ${quote(server.name)}`);
  }
}

function checkTraps({ alarms, snmp_agent: agent }: Gateway, compilation: Compilation): void {
  const { snmp_v3_servers: servers, snmp_v3_user: user } = alarms;
  const path = [...GATEWAY, "alarms", "snmp_v3_user"];
  const names = agent.users.map(({ name }) => name);
  if (servers.length > 0 && !names.includes(user))
    compilation.error(path, `alarms.snmp_v3_user must name one of snmp_agent.users${didYouMean(user, names)}`);
  if (servers.length === 0 && user !== "")
    compilation.warn(path, "alarms.snmp_v3_user has no effect without alarms.snmp_v3_servers");
}

export function checkSnmp(plan: Plan, compilation: Compilation): void {
  const { settings } = plan.routing;
  const { users } = settings.snmp_agent;
  for (const [at, user] of users.entries()) checkUser(user, at, users, compilation);
  checkAgent(plan, compilation);
  checkTraps(settings, compilation);
}
