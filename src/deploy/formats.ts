import { isIP } from "node:net";
import { WAV } from "../../schemas/media.js";
import { checkDn, checkFilter, isAttributeName, parseLdapUrl } from "../ldap/syntax.js";
import { readWav } from "../media/wav.js";
import { cause } from "../routing/causes.js";
import { matchAdvice, remapAdvice } from "../routing/foreign-patterns.js";
import { compileMatch, compileRemap } from "../routing/numbers.js";
import { checkName } from "../tree/names.js";
import type { Formats } from "../tree/shape.js";
import { isHost, Range, splitHostPort } from "../util/addresses.js";
import { milliseconds } from "../util/duration.js";
import { complaintOf } from "../util/failure.js";
import { compileDelimited } from "../util/regex.js";

function must(holds: (text: string) => boolean, complaint: string): (text: string) => void {
  return (text) => {
    if (!holds(text)) throw new Error(complaint);
  };
}

const line = must((text) => !/[\x00-\x08\x0a-\x1f\x7f]/.test(text), "may not hold line breaks or control characters");

/** Where a refused pattern is in another product's syntax, the complaint gives our form of it. */
function pattern(compile: (text: string) => unknown, advise: (text: string) => string | undefined) {
  return (text: string): void => {
    line(text);
    const complaint = complaintOf(() => compile(text));
    if (complaint === undefined) return;
    const form = complaint.includes("did you mean") ? undefined : /write (?:\/|plan:).*/.exec(advise(text) ?? "")?.[0];
    throw new Error(form === undefined ? complaint : `${complaint} (if it is another product's syntax, ${form})`);
  };
}

function isPlainUrl(text: string): boolean {
  if (!/^https?:\/\/\S+$/.test(text) || !URL.canParse(text)) return false;
  const { username, password } = new URL(text);
  return username === "" && password === "";
}

/** The check of each format that a schema can name. */
export const FORMATS: Formats = {
  name: checkName,
  line,
  token: must((text) => /^[\w.+-]+$/.test(text), "may hold only letters, digits and . + - _"),
  duration: milliseconds,
  time: must(
    (text) =>
      /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|[+-]\d\d:?\d\d))?$/.test(text) &&
      !Number.isNaN(Date.parse(text)),
    "is not a time with its zone, such as 2026-01-31T22:00:00Z",
  ),
  "time-zone": must(
    (timeZone) => timeZone === "UTC" || !complaintOf(() => new Intl.DateTimeFormat("en", { timeZone })),
    "is not a time zone such as Europe/Paris",
  ),
  address: must((text) => isIP(text) !== 0 && isHost(text), "is not an IPv4 or IPv6 address"),
  host: must(isHost, "is not an address or a host name"),
  "host-port": splitHostPort,
  cidr: (text) => new Range(text),
  url: must(isPlainUrl, "is not an http or https URL without credentials"),
  "sip-uri": must(
    (text) => /^(sips?:)?[\w.!~*'()%&=+$,-]+(@[\w.:[\]-]+)?$/.test(text),
    "is not an address such as sip:user@host",
  ),
  "ldap-url": parseLdapUrl,
  "ldap-dn": checkDn,
  "ldap-filter": checkFilter,
  "ldap-attribute": must(isAttributeName, "is not the name of one attribute, such as telephoneNumber"),
  cause,
  regex: (text) => compileDelimited(text),
  "dialled-number": must(
    (text) => /^\+?[\d*#]{1,32}$/.test(text),
    "is not one number as it is dialled, such as 112: patterns, separators and lists are not read",
  ),
  "name-pattern": must(
    (text) => /^[\w.!%*+'~-]{1,128}$/.test(text) && !text.includes(".*"),
    "is not one header's name, in which * stands for any text, such as X-*",
  ),
  "type-pattern": must(
    (text) => /^(\*|[\w.+*-]{1,64}\/[\w.+*-]{1,128})$/.test(text) && !/(^|\/)\.\*/.test(text),
    "is not one media type without parameters, in which * stands for any text, such as application/isup",
  ),
  "number-match": pattern(compileMatch, matchAdvice),
  "number-remap": pattern(compileRemap, remapAdvice),
};

/** The check of each kind of file that is checked when it is uploaded, by media type. */
export const CONTENTS: Readonly<Record<string, (content: Buffer) => unknown>> = { [WAV]: readWav };
