/** What a system's trusted_proxies say of the client. Nobody else's word counts. */
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { TLSSocket } from "node:tls";
import type { Element } from "../tree/element.js";
import { canonical, Range } from "../util/addresses.js";
import { Failure } from "../util/failure.js";
import { listOf, textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { commaList, quote } from "../util/words.js";
import { headerOf } from "./request.js";

const proxiesOf = memoize((system: Element) =>
  listOf(system.values.trusted_proxies).map((range) => new Range(textOf(range))),
);

export function isTrustedProxy(system: Element | undefined, address: string): boolean {
  return system !== undefined && proxiesOf(system).some((range) => range.has(address));
}

const peerOf = ({ socket }: IncomingMessage) => canonical(socket.remoteAddress ?? "");

/** The address of the connection, and then the entries of X-Forwarded-For, nearest first. */
export function hopsOf(request: IncomingMessage): string[] {
  return [peerOf(request), ...commaList(headerOf(request, "x-forwarded-for")).reverse()];
}

/** Some load balancers add the client's port. */
function readHop(hop: string): string {
  const [, bracketed, withPort] = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(hop) ?? [];
  const address = bracketed ?? withPort ?? hop;
  if (isIP(address) === 0) throw new Failure(400, `X-Forwarded-For holds ${quote(hop)}, which is not an address`);
  return canonical(address);
}

/** The nearest hop that is no trusted proxy. Whatever lies beyond it, the client wrote itself. */
export function clientAddress(system: Element | undefined, [peer = "", ...forwarded]: readonly string[]): string {
  let address = peer;
  for (const hop of forwarded) {
    if (!isTrustedProxy(system, address)) break;
    address = readHop(hop);
  }
  return address;
}

/** Whether the client used TLS, to this server or to a trusted proxy. */
export function isSecure(system: Element | undefined, request: IncomingMessage): boolean {
  if (request.socket instanceof TLSSocket) return true;
  const [protocol = ""] = commaList(headerOf(request, "x-forwarded-proto"));
  return protocol.toLowerCase() === "https" && isTrustedProxy(system, peerOf(request));
}
