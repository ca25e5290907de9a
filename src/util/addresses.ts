import { BlockList, isIP, isIPv4, SocketAddress } from "node:net";

/** One spelling for each address, the one that sockets report. Host names are put in lower case. */
export function canonical(host: string): string {
  if (isIP(host) !== 6) return host.toLowerCase();
  return new SocketAddress({ address: host, family: "ipv6" }).address.replace(/^::ffff:(?=\d+\.)/, "");
}

export const isWildcard = (address: string): boolean => address === "0.0.0.0" || canonical(address) === "::";

export function isHost(text: string): boolean {
  if (isIP(text) !== 0) return !text.includes("%");
  return text.length <= 253 && /^(\w[\w-]{0,62}\.)*[a-z][\w-]{0,62}\.?$/i.test(text);
}

export const bracketed = (host: string): string => (host.includes(":") ? `[${host}]` : host);
export const joinHostPort = (host: string, port: number): string => `${bracketed(host)}:${port}`;

/** Reads host, host:port or [IPv6]:port. Throws if it is none of them. */
export function splitHostPort(text: string): { host: string; port: number | undefined } {
  const parts = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/.exec(text);
  const host = parts?.[1] ?? parts?.[2] ?? text;
  const port = parts?.[3] === undefined ? undefined : Number(parts[3]);
  if (!isHost(host) || port === 0 || (port ?? 0) > 65535) throw new Error("is not a host, host:port or [IPv6]:port");
  return { host: canonical(host), port };
}

const familyOf = (address: string) => (address.includes(":") ? "ipv6" : "ipv4");

/** A CIDR range, or a single address. */
export class Range {
  /** Bits left free: fewer is more specific. */
  readonly breadth: number;
  readonly isEverything: boolean;
  private readonly list = new BlockList();
  private readonly family: "ipv4" | "ipv6";

  constructor(text: string) {
    const [, address = "", prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
    this.family = familyOf(address);
    const bits = this.family === "ipv6" ? 128 : 32;
    const length = prefix === undefined ? bits : Number(prefix);
    if (isIP(address) === 0 || length > bits) throw new Error("is not an address or a range such as 192.0.2.0/24");
    this.list.addSubnet(address, length, this.family);
    this.breadth = bits - length;
    this.isEverything = length === 0;
  }

  has(address: string): boolean {
    return familyOf(address) === this.family && this.list.check(address, this.family);
  }
}

/** `address` must be valid, and have no zone. */
export function ipv6Bytes(address: string): Buffer {
  const groups = (half: string) =>
    half
      .split(":")
      .map((group) =>
        isIPv4(group) ? Buffer.from(group.split(".").map(Number)).toString("hex") : group && group.padStart(4, "0"),
      )
      .join("");
  const [head = "", tail = ""] = address.split("::").map(groups);
  return Buffer.from(head + tail.padStart(32 - head.length, "0"), "hex");
}
