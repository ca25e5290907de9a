/** Which NAP a request is from. */
import type { Hop, Listener } from "../../sip/transport/transport.js";
import { Range } from "../../util/addresses.js";
import { obtain } from "../../util/maps.js";
import type { ActiveNap } from "./active-nap.js";

interface Claim {
  readonly nap: ActiveNap;
  /** Lower is more specific. */
  readonly breadth: number;
  readonly range?: Range;
  readonly port: number | undefined;
  readonly listeners: readonly Listener[] | undefined;
}

const ANY_ADDRESS = 1000;

function fits({ nap, range, port, listeners }: Claim, source: Hop): boolean {
  if (nap.settings.sip_cfg.proxy_port_type === "TLS" && source.listener.transport !== "TLS") return false;
  // A connection comes from whatever port its opener was given.
  const portFits = port === undefined || port === source.port || source.listener.transport !== "UDP";
  return portFits && (!listeners || listeners.includes(source.listener)) && (!range || range.has(source.address));
}

const looseness = (claim: Claim) => claim.breadth * 4 + (claim.port === undefined ? 2 : 0) + (claim.listeners ? 0 : 1);

export class Classifier {
  private readonly byAddress = new Map<string, Claim[]>();
  private readonly others: Claim[] = [];

  constructor(naps: Iterable<ActiveNap>) {
    for (const nap of naps) if (nap.isUsable) this.add(nap);
    for (const claims of [...this.byAddress.values(), this.others]) claims.sort((a, b) => looseness(a) - looseness(b));
  }

  /** The most specific that fits: by address, then port, then listener. */
  napOf(source: Hop): ActiveNap | undefined {
    const exact = this.byAddress.get(source.address)?.filter((claim) => fits(claim, source));
    // Over a connection the port tells nothing, so the transport decides between NAPs at one address.
    const { transport } = source.listener;
    const best = exact?.find((claim) => claim.nap.settings.sip_cfg.proxy_port_type === transport) ?? exact?.[0];
    return (best ?? this.others.find((claim) => fits(claim, source)))?.nap;
  }

  private add(nap: ActiveNap): void {
    const { sip_cfg: sip, sip_transport_servers: named } = nap.settings;
    const filter = sip.filtering_parameters;
    const listeners = filter.filter_by_local_port && named.length > 0 ? nap.listeners : undefined;
    const portOf = (port: number | undefined) => (filter.filter_by_proxy_port ? port : undefined);
    const { addresses } = nap.state.health;
    for (const { address, port } of addresses)
      obtain(this.byAddress, address, () => []).push({ nap, breadth: 0, port: portOf(port), listeners });
    for (const range of sip.nap_sip_acls.map((text) => new Range(text)))
      this.others.push({ nap, breadth: range.breadth, range, port: undefined, listeners });
    if (!filter.filter_by_proxy_address || (!sip.sip_use_proxy && sip.nap_sip_acls.length === 0)) {
      this.others.push({ nap, breadth: ANY_ADDRESS, port: portOf(addresses[0]?.port), listeners });
    }
  }
}
