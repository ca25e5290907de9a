/** Finds a user in a directory, reads its groups, and checks its password by a bind. */
import type { LoginServer } from "../../../schemas/login-server.js";
import { LdapRefusal, type Entry, type LdapConnection } from "../../ldap/connection.js";
import { Directory } from "../../ldap/directory.js";
import { allOf, anyOf, canonicalDn, equals } from "../../ldap/syntax.js";
import type { Clock } from "../../util/clock.js";
import type { JsonObject } from "../../util/json.js";
import { accessOf } from "./settings.js";
import type { Verdict, Verifier } from "./verifier.js";

const MOST_GROUPS = 1000;
const DEEPEST_NESTING = 10;
/** Results of a bind that are about the account, and not about the server (RFC 4511 §4.1.9). */
const REFUSED_BINDS = [19, 48, 49, 50, 53];
/** Active Directory gives the cause as "data 533". */
const ACCOUNT_STATES = new Map([
  ["532", "the password has expired"],
  ["533", "the account is disabled"],
  ["701", "the account has expired"],
  ["773", "the password must be changed first"],
  ["775", "the account is locked"],
]);

function reasonOf({ code, diagnostic, message }: LdapRefusal): string {
  const state = ACCOUNT_STATES.get(/\bdata (\w+)/.exec(diagnostic)?.[1] ?? "");
  return state ?? (code === 49 ? "the password is wrong" : message);
}

export class LdapVerifier implements Verifier {
  private readonly directory: Directory;

  constructor(
    private readonly settings: LoginServer["ldap"],
    clock: Clock,
  ) {
    this.directory = new Directory(accessOf(settings), clock);
  }

  verify(name: string, password: string): Promise<Verdict> {
    return this.directory.useAlone((connection) => this.judge(connection, name, password));
  }

  find(name: string): Promise<Verdict> {
    return this.directory.useAlone((connection) => this.judge(connection, name, undefined));
  }

  canonical(level: string): string {
    return canonicalDn(level) ?? level.toLowerCase();
  }

  status(): JsonObject[] {
    return this.directory.servers.map(({ url, problem }) => ({ server: url, problem }));
  }

  close(): void {
    this.directory.close();
  }

  private async judge(connection: LdapConnection, typed: string, password: string | undefined): Promise<Verdict> {
    const [user, other] = await this.usersNamed(connection, typed);
    if (!user) return { kind: "refused", reason: "no entry has that name" };
    // A directory ignores case and spaces, so one person could otherwise appear under many names.
    const [name = typed] = this.settings.name_attributes.flatMap((attribute) => user.valuesOf(attribute));
    if (other) return { kind: "refused", name, reason: `both ${user.dn} and ${other.dn} have that name` };
    // Before the bind, after which the connection has only the user's own rights.
    const levels = await this.groupsOf(connection, user, name);
    try {
      if (password !== undefined) await connection.bind(user.dn, password);
    } catch (error) {
      if (!(error instanceof LdapRefusal) || !REFUSED_BINDS.includes(error.code)) throw error;
      return { kind: "refused", name, reason: reasonOf(error) };
    }
    return { kind: "accepted", name, levels };
  }

  private async usersNamed(connection: LdapConnection, name: string): Promise<Entry[]> {
    const { base_dns: bases, name_attributes: attributes, group_attribute: groups } = this.settings;
    const filter = allOf(this.settings.filter, anyOf(attributes.map((attribute) => equals(attribute, name))));
    for (const base of bases) {
      const found = await connection.search(base, filter, [...attributes, groups], 2);
      if (found.length > 0) return found;
    }
    return [];
  }

  /** One search for each level of nesting. Groups may list each other, so each is followed once. */
  private async groupsOf(connection: LdapConnection, user: Entry, name: string): Promise<string[]> {
    const { group_attribute: attribute, group_base_dn: base } = this.settings;
    const groups = user.valuesOf(attribute);
    if (base === "") return groups;
    const listing = (dn: string) => [equals("member", dn), equals("uniqueMember", dn)];
    const seen = new Set(groups.map((dn) => this.canonical(dn)));
    let filters = [equals("memberUid", name), ...[user.dn, ...groups].flatMap(listing)];
    for (let depth = 0; depth < DEEPEST_NESTING && filters.length > 0 && groups.length < MOST_GROUPS; depth++) {
      const found = await connection.search(base, anyOf(filters), [], MOST_GROUPS);
      const added = found.map(({ dn }) => dn).filter((dn) => !seen.has(this.canonical(dn)));
      for (const dn of added) seen.add(this.canonical(dn));
      groups.push(...added);
      filters = added.flatMap(listing);
    }
    return groups;
  }
}
