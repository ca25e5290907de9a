/** LDAP's text forms: URLs, attribute names, DNs and filters. It loads no library, so validation can use it. */
import { isHost } from "../util/addresses.js";

export interface LdapAddress {
  readonly host: string;
  readonly port: number;
  readonly isTls: boolean;
}

export function parseLdapUrl(text: string): LdapAddress {
  const [, scheme, name = "", given] = /^(ldaps?):\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?\/?$/i.exec(text) ?? [];
  const host = name.replace(/^\[|\]$/g, "");
  const isTls = scheme?.toLowerCase() === "ldaps";
  const port = Number(given ?? (isTls ? 636 : 389));
  if (!isHost(host) || port < 1 || port > 65_535)
    throw new Error("is not one server such as ldaps://dc1.example.com or ldap://192.0.2.1:389, without a DN");
  // These two are Active Directory's, and it answers a mismatch by closing the connection without a word.
  if (!isTls && (port === 636 || port === 3269)) throw new Error("has the port of ldaps://, but starts with ldap://");
  if (isTls && (port === 389 || port === 3268)) throw new Error("has the port of ldap://; for StartTLS set start_tls");
  return { host, port, isTls };
}

export const isAttributeName = (text: string): boolean => /^[a-z][a-z\d-]{0,127}$/i.test(text);

const fromHex = (escapes: string) => Buffer.from(escapes.replaceAll("\\", ""), "hex").toString();

const DN_PART = /\s*([a-z][a-z\d-]*|\d+(?:\.\d+)+)\s*=((?:\\.|[^\\,+;"])+)([,+](?!\s*$)|$)/giy;

/** One form for all the ways to write a DN (RFC 4514): servers differ in case, spaces and escapes. */
export function canonicalDn(text: string): string | undefined {
  const parts = [...text.matchAll(DN_PART)];
  if (parts.at(-1)?.[3] !== "") return undefined;
  return parts
    .map(([, type = "", written = "", separator = ""]) => {
      const value = written.replace(/(?:\\[\da-f]{2})+|\\(.)/gi, (hex, plain?: string) => plain ?? fromHex(hex));
      return `${type}=${JSON.stringify(value.normalize("NFC").trim().replace(/ +/g, " "))}${separator}`;
    })
    .join("")
    .toLowerCase();
}

export function checkDn(text: string): void {
  if (canonicalDn(text) === undefined) throw new Error("is not a DN such as ou=people,dc=example,dc=com");
}

/** Makes text match only itself in a filter (RFC 4515 §3). */
export const escapeValue = (text: string): string =>
  text.replace(/[\0()*\\]/g, (character) => `\\${character.charCodeAt(0).toString(16).padStart(2, "0")}`);

export const equals = (attribute: string, value: string): string => `(${attribute}=${escapeValue(value)})`;

const joined = (operator: string, filters: readonly string[]) =>
  filters.length === 1 ? filters.join("") : `(${operator}${filters.join("")})`;

export const anyOf = (filters: readonly string[]): string => joined("|", filters);

/** Empty filters are left out. */
export const allOf = (...filters: string[]): string => joined("&", filters.filter(Boolean));

const COMPARISON = /\((?:[a-z][a-z\d-]*[~<>]?|[a-z][a-z\d-]*(?::dn)?(?::[\w.-]+)?:)=(?:[^\0()\\]|\\[\da-f]{2})+\)/gi;
const COMBINATION = /\((?:[&|]\0+|!\0)\)/g;

/** Reduces each comparison, and then each combination, to one mark (RFC 4515 §3). */
export function checkFilter(text: string): void {
  if (/%[sunU]|\{\{?\s*\.?(\d|\w*(user|login|name|number|input)\w*)\s*\}|=\$\)/i.test(text))
    throw new Error("has a placeholder, but the name or number is compared by other settings: leave that part out");
  let rest = text.includes("\0") ? "" : text.replace(COMPARISON, "\0");
  while (rest.search(COMBINATION) >= 0) rest = rest.replace(COMBINATION, "\0");
  if (rest !== "\0")
    throw new Error("is not an LDAP filter such as (&(objectClass=person)(mail=*)), with no spaces between its parts");
}

/** ldapts reads each escape as a character of its own, where RFC 4515 §3 means the bytes of UTF-8. */
export const withUtf8Unescaped = (filter: string): string => filter.replace(/(?:\\[89a-f][\da-f])+/gi, fromHex);
