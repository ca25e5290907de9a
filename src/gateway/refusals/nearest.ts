/** For a source that is no NAP's: the NAP that came nearest, and what kept it out. It follows naps/classifier.ts. */
import { isIP, isIPv4 } from "node:net";
import { defaultPort, senderTransport, type Hop } from "../../sip/transport/transport.js";
import { canonical, ipv6Bytes, joinHostPort, Range } from "../../util/addresses.js";
import { memoize } from "../../util/maps.js";
import type { ActiveNap } from "../naps/active-nap.js";

export type Explanation = {
  /** It follows "was refused;". */
  readonly why: string;
  readonly nap?: string;
  /** The attribute of that NAP. */
  readonly setting?: string;
};

type Place = Pick<Hop, "address" | "port">;

/** Leading bits that two addresses share if one may have been meant for the other. */
const NEIGHBOURS = { v4: 16, v6: 48 };

const rangesOf = memoize(({ settings }: ActiveNap) => settings.sip_cfg.nap_sip_acls.map((text) => new Range(text)));

/** DNS is not asked for a NAP that is disabled, so those that are written out count too. */
function placesOf({ settings: { sip_cfg: sip }, state, hosts, isUsable }: ActiveNap): Place[] {
  const written = isUsable ? [] : [...hosts];
  if (sip.sip_use_proxy && sip.outbound_proxy !== "") written.push({ host: sip.proxy_address, port: sip.proxy_port });
  const literal = written
    .filter(({ host }) => isIP(host) !== 0)
    .map(({ host, port }) => ({ address: canonical(host), port: port || defaultPort(sip.proxy_port_type) }));
  return [...state.health.addresses, ...literal];
}

/** The ports that the NAP takes from `address`: none for any, or undefined if it does not take the address. */
function portsFor(nap: ActiveNap, address: string): number[] | undefined {
  const sip = nap.settings.sip_cfg;
  const filter = sip.filtering_parameters;
  if (rangesOf(nap).some((range) => range.has(address))) return [];
  const places = placesOf(nap);
  const own = places.filter((place) => place.address === address);
  const takesAny = !filter.filter_by_proxy_address || (!sip.sip_use_proxy && sip.nap_sip_acls.length === 0);
  if (own.length === 0 && !takesAny) return undefined;
  const fitting = takesAny ? [...own, ...places.slice(0, 1)] : own;
  return filter.filter_by_proxy_port ? [...new Set(fitting.map(({ port }) => port))] : [];
}

function obstaclesOf(nap: ActiveNap, ports: readonly number[], source: Hop): Explanation[] {
  const { port, listener } = source;
  const transport = senderTransport(source);
  const weakest = transport === "TLS" ? listener.transport : transport;
  const { enabled, signaling_type: signaling, sip_cfg: sip, sip_transport_servers: servers } = nap.settings;
  const obstacles: Explanation[] = [];
  if (!enabled) obstacles.push({ setting: "enabled", why: "is disabled" });
  else if (!nap.isUsable) obstacles.push({ setting: "signaling_type", why: `is of the type ${signaling}` });
  if (sip.proxy_port_type === "TLS" && weakest !== "TLS")
    obstacles.push({ setting: "sip_cfg.proxy_port_type", why: `expects TLS, not ${weakest}` });
  else if (transport === "UDP" && ports.length > 0 && !ports.includes(port))
    obstacles.push({ setting: "sip_cfg.proxy_port", why: `expects port ${ports.join(" or ")}` });
  if (sip.filtering_parameters.filter_by_local_port && servers.length > 0 && !nap.listeners.includes(listener)) {
    const why = `expects the transport server ${servers.join(" or ")}, not ${listener.settings.name}`;
    obstacles.push({ setting: "sip_transport_servers", why });
  }
  return obstacles;
}

/** Of the NAPs that take the address, the one with the fewest obstacles, and then the nearest port. */
function withAddress(naps: readonly ActiveNap[], source: Hop): Explanation | undefined {
  const candidates = naps.flatMap((nap) => {
    const ports = portsFor(nap, source.address);
    const obstacles = ports ? obstaclesOf(nap, ports, source) : [];
    if (!ports || obstacles.length === 0) return [];
    const distance = ports.length === 0 ? 0 : Math.min(...ports.map((port) => Math.abs(port - source.port)));
    return [{ name: nap.name, obstacles, distance }];
  });
  const [best] = candidates.sort((a, b) => a.obstacles.length - b.obstacles.length || a.distance - b.distance);
  if (!best) return undefined;
  const why = `NAP ${best.name} has this address but ${best.obstacles.map((each) => each.why).join(" and ")}`;
  return { why, nap: best.name, setting: best.obstacles[0]?.setting };
}

const bytesOf = (address: string) =>
  isIPv4(address) ? Buffer.from(address.split(".").map(Number)) : ipv6Bytes(address.replace(/%.*/, ""));

function sharedBits(a: Buffer, b: Buffer): number {
  if (a.length !== b.length) return 0;
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return at < 0 ? 8 * a.length : 8 * at + Math.clz32(a.readUInt8(at) ^ b.readUInt8(at)) - 24;
}

/** The NAP whose address is most like the source's. Among equals, one with its port. */
function inNeighbourhood(naps: readonly ActiveNap[], source: Hop): Explanation | undefined {
  const bytes = bytesOf(source.address);
  let best: Explanation | undefined;
  let bestScore = isIPv4(source.address) ? NEIGHBOURS.v4 : NEIGHBOURS.v6;
  const consider = (nap: string, setting: string, address: string, expected: string, hasPort = false) => {
    const score = sharedBits(bytes, bytesOf(address)) + (hasPort ? 0.5 : 0);
    if (score < bestScore || (best && score === bestScore)) return;
    bestScore = score;
    best = { why: `no NAP has this address, and the nearest, NAP ${nap}, expects ${expected}`, nap, setting };
  };
  for (const nap of naps) {
    for (const { address, port } of placesOf(nap))
      consider(nap.name, "sip_cfg.proxy_address", address, joinHostPort(address, port), port === source.port);
    for (const range of nap.settings.sip_cfg.nap_sip_acls)
      consider(nap.name, "sip_cfg.nap_sip_acls", range.replace(/\/.*/, ""), range);
  }
  return best;
}

export function nearestNap(naps: readonly ActiveNap[], source: Hop): Explanation {
  return withAddress(naps, source) ?? inNeighbourhood(naps, source) ?? { why: "no NAP has this address" };
}
