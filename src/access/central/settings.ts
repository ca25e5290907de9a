/** Reads login servers from the tree, and guards edits of them. They take effect at once, with no validation between. */
import { isIP } from "node:net";
import type { DirectoryAccess } from "../../../schemas/ldap.js";
import { loginServerSchema, type LoginServer } from "../../../schemas/login-server.js";
import { ADMIN_SECTIONS } from "../../../schemas/user-group.js";
import { directoryFaults, unencryptedServers } from "../../ldap/settings.js";
import { canonicalDn } from "../../ldap/syntax.js";
import { childOf, elementAt, pathText, type Element } from "../../tree/element.js";
import { typed } from "../../tree/shape.js";
import { defaultsOf } from "../../tree/values.js";
import { splitHostPort } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import { Failure, summarize, type Fault } from "../../util/failure.js";
import { equal, textOf } from "../../util/json.js";
import { memoize } from "../../util/maps.js";
import { didYouMean, quote } from "../../util/words.js";
import { may, type Actor } from "../rights.js";

const read = typed<LoginServer>(loginServerSchema);
export const loginServerOf = memoize((element: Element) => read(element.values));

export const accessOf = (ldap: LoginServer["ldap"]): DirectoryAccess => ({
  ...ldap,
  authorities: ldap.trusted_certificates === "" ? [] : [ldap.trusted_certificates],
});

type Report = (key: string, message: string) => void;

function checkRadius({ radius, groups }: LoginServer, report: Report): void {
  if (radius.secret === "") report("radius/secret", "radius.secret may not be empty");
  for (const server of radius.servers.filter((each) => isIP(splitHostPort(each).host) === 0))
    report("radius/servers", `${quote(server)} has to be an address, not a name`);
  if (radius.level_type !== "integer") return;
  for (const { match } of groups.filter((row) => !/^(0|[1-9]\d*)$/.test(row.match)))
    report("groups", `match ${quote(match)} must be a number, since radius.level_type is integer`);
}

function checkLdap({ ldap, groups }: LoginServer, report: Report): void {
  for (const [key, message] of directoryFaults(accessOf(ldap))) report(`ldap/${key}`, message);
  if (ldap.name_attributes.length === 0) report("ldap/name_attributes", "ldap.name_attributes may not be empty");
  if (ldap.group_attribute.toLowerCase() !== "memberof") return;
  for (const { match } of groups.filter((row) => canonicalDn(row.match) === undefined || !row.match.includes(",")))
    report("groups", `match ${quote(match)} must be a group's whole DN, such as cn=noc,ou=groups,dc=example,dc=com`);
}

function checkLoginServer(server: LoginServer, root: Element, report: Report): void {
  const { name, radius, ldap, groups } = server;
  // The audit log has token:NAME and update:NAME already.
  if (name.includes(":") || name === "token" || name === "update")
    report("name", 'name may not hold a colon, or be "token" or "update"');
  if (groups.length === 0) report("groups", "groups is empty, so nobody could log in");
  const known = childOf(root, "user_groups");
  // A group that does not exist yet may be given any rights later.
  for (const { user_group: group } of groups.filter((row) => !known.get(row.user_group)))
    report("groups", `user_group ${quote(group)} is not in user_groups${didYouMean(group, known.names())}`);
  const usesRadius = radius.servers.length > 0;
  if (usesRadius === ldap.servers.length > 0)
    return report("ldap/servers", "give either radius.servers or ldap.servers");
  const unused = usesRadius ? "ldap" : "radius";
  if (!equal(server[unused], defaultsOf(loginServerSchema)[unused]))
    report(unused, `${unused} has settings, but no servers: remove them`);
  if (usesRadius) checkRadius(server, report);
  else checkLdap(server, report);
}

/** Throws if an edit of login servers is not allowed, or cannot work. Returns its warnings. */
export function guardLoginServers(before: Element, after: Element, actor: Actor): Fault[] {
  const errors: Fault[] = [];
  const warnings: Fault[] = [];
  for (const name of childOf(before, "login_servers").differences(childOf(after, "login_servers"))) {
    // Whoever says where passwords are sent can collect an administrator's.
    if (!ADMIN_SECTIONS.every((section) => may(actor, section, "Read/Write")))
      throw new Failure(403, "Changing login_servers needs Read/Write in every section");
    const element = elementAt(after, ["login_servers", name]);
    if (!element) continue;
    const server = loginServerOf(element);
    const at = pathText(["login_servers", name]);
    checkLoginServer(server, after, (key, message) => errors.push({ path: `${at}/${key}`, message }));
    for (const url of unencryptedServers(accessOf(server.ldap)))
      warnings.push({
        path: `${at}/ldap/servers`,
        message: `${url} gets passwords unencrypted: use ldaps:// or start_tls`,
      });
  }
  if (errors.length > 0) throw new Failure(422, `The login server cannot work: ${summarize(errors)}`, errors);
  return warnings;
}

/** The tokens that an edit makes, or gives another end. */
function* tokensWithNewEnd(before: Element, after: Element): Generator<{ name: string; expires: string }> {
  for (const name of childOf(before, "tokens").differences(childOf(after, "tokens"))) {
    const token = elementAt(after, ["tokens", name])?.values;
    const old = elementAt(before, ["tokens", name])?.values;
    if (token && old?.expires !== token.expires) yield { name, expires: textOf(token.expires) };
  }
}

/** A token works on when its maker has left the directory, so it has to end by itself. */
export function guardCentralTokens(before: Element, after: Element, source: string, now: number): void {
  const element = elementAt(before, ["login_servers", source]);
  const lifetime = element ? loginServerOf(element).token_lifetime : "0 seconds";
  for (const { name, expires } of tokensWithNewEnd(before, after)) {
    if (milliseconds(lifetime) === 0) throw new Failure(403, `Users of ${quote(source)} may make no tokens`);
    if (Date.parse(expires) <= now + milliseconds(lifetime)) continue;
    const message = `A token by a user of ${quote(source)} needs expires, within ${lifetime}`;
    throw new Failure(422, message, [{ path: pathText(["tokens", name, "expires"]), message }]);
  }
}

/** Nor may such a token renew itself. `maker` is its created_by, which for a central user is SERVER:NAME. */
export function guardTokenRenewal(before: Element, after: Element, maker: string): void {
  if (!maker.includes(":") || maker.startsWith("token:")) return;
  const [renewed] = tokensWithNewEnd(before, after);
  if (renewed)
    throw new Failure(
      403,
      `A token by ${quote(maker)}, of a login server, may not make tokens or change their expires`,
    );
}
