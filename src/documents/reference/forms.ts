/** What the reference calls each format of text, and how it explains it. */
import type { Format } from "../../../schemas/kit.js";

interface Form {
  readonly title: string;
  /** In Markdown. */
  readonly rule: string;
}

export const FORMS: Readonly<Record<Format, Form>> = {
  line: { title: "text", rule: "One line, without control characters." },
  name: {
    title: "name",
    rule: "1 to 128 characters, without `/`, `%` or control characters. `.`, `..` and `new` are reserved.",
  },
  token: { title: "word", rule: "Letters, digits and `. + - _`, such as `PCMA`." },
  duration: {
    title: "duration",
    rule: "A number and a unit, such as `500 milliseconds`, `12 seconds`, `1 minute`, `2 hours` or `90 days`. The units may be written `ms`, `s`, `m`, `h` and `d`.",
  },
  time: { title: "time", rule: "A date, or a time with its zone, such as `2026-01-31T22:00:00Z`." },
  "time-zone": { title: "time zone", rule: "`UTC`, or a name such as `Europe/Paris`." },
  address: { title: "IP address", rule: "IPv4 or IPv6, such as `192.0.2.10` or `2001:db8::10`." },
  host: { title: "host", rule: "An IP address or a host name, such as `sbc.carrier.example`." },
  "host-port": {
    title: "host and port",
    rule: "A host with or without a port, such as `192.0.2.10:5060` or `[2001:db8::10]:5060`.",
  },
  cidr: { title: "address range", rule: "An IP address or a CIDR range, such as `192.0.2.0/24`." },
  url: { title: "URL", rule: "It starts with `http://` or `https://`, and holds no user or password." },
  "sip-uri": { title: "SIP address", rule: "Such as `sip:trunk@carrier.example`, or the user part alone." },
  "ldap-url": { title: "LDAP URL", rule: "Such as `ldaps://dc1.example.com`." },
  "ldap-dn": { title: "distinguished name", rule: "Such as `ou=people,dc=example,dc=com`." },
  "ldap-filter": { title: "LDAP filter", rule: "Such as `(objectClass=person)`." },
  "ldap-attribute": { title: "LDAP attribute", rule: "The name of one attribute, such as `telephoneNumber`." },
  cause: { title: "cause", rule: "A SIP status (`486`), a Q.850 number (`17`) or a name (`user_busy`)." },
  regex: { title: "regular expression", rule: "Between slashes, such as `/^1800/`." },
  "dialled-number": { title: "dialled number", rule: "One number as it is dialled, such as `112`. It is no pattern." },
  "name-pattern": { title: "header name", rule: "`*` stands for any text, as in `X-*`." },
  "type-pattern": { title: "media type", rule: "Such as `application/isup`. `*` stands for any text." },
  "number-match": {
    title: "number pattern",
    rule: "An exact number (`5550100`), a regular expression (`/^555/`) or a dial pattern (`plan:555xxxx#`). See [routing](../routing.md).",
  },
  "number-remap": {
    title: "remap",
    rule: "A number that replaces the old one, or `/regex/replacement/`, such as `/^0/44/`. See [routing](../routing.md).",
  },
};
