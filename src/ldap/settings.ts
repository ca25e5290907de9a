/** Settings of a directory that are each well formed, but cannot work together. */
import { X509Certificate } from "node:crypto";
import type { DirectoryAccess } from "../../schemas/ldap.js";
import { complaintOf } from "../util/failure.js";
import { canonicalDn, parseLdapUrl } from "./syntax.js";

/** By the key of the group `ldap` that is at fault. */
export function directoryFaults(access: DirectoryAccess): Map<string, string> {
  const { bind_dn: account, bind_password: password, start_tls: startsTls, authorities } = access;
  const faults = new Map<string, string>();
  const servers = access.servers.map(parseLdapUrl);
  if (access.base_dns.length === 0) faults.set("base_dns", "ldap.base_dns needs a DN, such as dc=example,dc=com");
  if (access.base_dns.length > 1 && access.base_dns.every((dn) => !dn.includes(",")))
    faults.set("base_dns", "ldap.base_dns looks like one DN that was split at its commas: put it in quotes");
  // A server takes a name without a password for an anonymous bind, and reports success (RFC 4513 §5.1.2).
  if (account !== "" && password === "") faults.set("bind_password", "ldap.bind_dn needs ldap.bind_password");
  if (account === "" && password !== "") faults.set("bind_dn", "ldap.bind_password needs ldap.bind_dn");
  if (account !== "" && canonicalDn(account) === undefined && !/^[^=]+[@\\][^=]+$/.test(account))
    faults.set("bind_dn", "ldap.bind_dn must be a DN, user@domain or DOMAIN\\user");
  if (startsTls && servers.every(({ isTls }) => isTls))
    faults.set("start_tls", "ldap.start_tls is for ldap:// servers, and ldaps:// is encrypted already");
  if (!startsTls && servers.some(({ isTls }) => !isTls) && authorities.length > 0)
    faults.set("start_tls", "ldap.trusted_certificates is set, but ldap:// is not encrypted without ldap.start_tls");
  if (authorities.some((pem) => complaintOf(() => new X509Certificate(pem))))
    faults.set("trusted_certificates", "ldap.trusted_certificates must be certificates in PEM");
  return faults;
}

/** The servers on other machines that would get a password unencrypted. */
export function unencryptedServers({ servers, start_tls: startsTls }: DirectoryAccess): string[] {
  return servers.filter((url) => {
    const { host, isTls } = parseLdapUrl(url);
    return !isTls && !startsTls && !/^(127(\.\d+){3}|::1|localhost)$/i.test(host);
  });
}
