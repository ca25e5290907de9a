/** Any caller can name a URL, so a fetch must not reach what only this machine can. */
import { canonical, Range } from "../util/addresses.js";

const ranges = (list: string) => list.split(/\s+/).map((range) => new Range(range));

/** IANA's special-purpose ranges, with multicast. */
const SPECIAL = ranges(`0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
  192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
  2001::/23 2001:db8::/32 2002::/16 3fff::/20`);
/** The rest of IPv6 is local, multicast, or stands for IPv4 addresses. */
const UNICAST = ranges("0.0.0.0/0 2000::/3");

export function mayFetchFrom(given: string, allowed: readonly Range[]): boolean {
  const address = canonical(given);
  const has = (range: Range) => range.has(address);
  return allowed.some(has) || (UNICAST.some(has) && !SPECIAL.some(has));
}
