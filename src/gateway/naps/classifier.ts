/** Which NAP a request is from. */
import { isIP } from "node:net";
import type { Message } from "../../sip/message.js";
import { defaultPort, senderOf, senderTransport, type Hop, type Listener } from "../../sip/transport/transport.js";
import { canonical, Range } from "../../util/addresses.js";
import { obtain } from "../../util/maps.js";
import { accountFit } from "./accounts.js";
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
  const transport = senderTransport(source);
  const isSecure = transport === "TLS" && source.listener.transport === "TLS";
  if (nap.settings.sip_cfg.proxy_port_type === "TLS" && !isSecure) return false;
  // A connection comes from whatever port its opener was given.
  const portFits = port === undefined || port === source.port || transport !== "UDP";
  return portFits && (!listeners || listeners.includes(source.listener)) && (!range || range.has(source.address));
}

const looseness = (claim: Claim) => claim.breadth * 4 + (claim.port === undefined ? 2 : 0) + (claim.listeners ? 0 : 1);

/** Of NAPs whose claims are equally good, the one whose account the request names, or else the first. */
function byAccount(best: Claim, claims: readonly Claim[], request: Message): ActiveNap {
  const transportOf = ({ nap }: Claim) => nap.settings.sip_cfg.proxy_port_type;
  const rivals = claims.filter(
    (claim) =>
      claim.nap !== best.nap && looseness(claim) === looseness(best) && transportOf(claim) === transportOf(best),
  );
  if (rivals.length === 0) return best.nap;
  const fitOf = accountFit(request);
  const ranked = [best, ...rivals].map(({ nap }) => ({ nap, fit: fitOf(nap.settings) }));
  return ranked.reduce((leader, next) => (next.fit > leader.fit ? next : leader)).nap;
}

export class Classifier {
  private readonly byAddress = new Map<string, Claim[]>();
  private readonly others: Claim[] = [];

  constructor(naps: Iterable<ActiveNap>) {
    for (const nap of naps) if (nap.isUsable) this.add(nap);
    for (const claims of [...this.byAddress.values(), this.others]) claims.sort((a, b) => looseness(a) - looseness(b));
  }

  /** The most specific that fits: by address, then port, then listener, then the account that `request` names. */
  napOf(hop: Hop, request: Message): ActiveNap | undefined {
    const source = senderOf(hop);
    const fitting = (claim: Claim) => fits(claim, source);
    const exact = this.byAddress.get(source.address)?.filter(fitting) ?? [];
    // Over a connection the port tells nothing, so the transport decides between NAPs at one address.
    const transport = senderTransport(source);
    const best = exact.find((claim) => claim.nap.settings.sip_cfg.proxy_port_type === transport) ?? exact[0];
    if (best) return exact.length === 1 ? best.nap : byAccount(best, exact, request);
    const wider = this.others.filter(fitting);
    return wider[0] && byAccount(wider[0], wider, request);
  }

  private add(nap: ActiveNap): void {
    const { sip_cfg: sip, sip_transport_servers: named } = nap.settings;
    const filter = sip.filtering_parameters;
    const listeners = filter.filter_by_local_port && named.length > 0 ? nap.listeners : undefined;
    const portOf = (port: number | undefined) => (filter.filter_by_proxy_port ? port : undefined);
    const addresses: Pick<Hop, "address" | "port">[] = nap.state.health.addresses;
    // The far end's own calls need not pass the outbound proxy.
    if (sip.sip_use_proxy && sip.outbound_proxy !== "" && isIP(sip.proxy_address))
      addresses.push({
        address: canonical(sip.proxy_address),
        port: sip.proxy_port || defaultPort(sip.proxy_port_type),
      });
    for (const { address, port } of addresses)
      obtain(this.byAddress, address, () => []).push({ nap, breadth: 0, port: portOf(port), listeners });
    for (const range of sip.nap_sip_acls.map((text) => new Range(text)))
      this.others.push({ nap, breadth: range.breadth, range, port: undefined, listeners });
    if (!filter.filter_by_proxy_address || (!sip.sip_use_proxy && sip.nap_sip_acls.length === 0)) {
      this.others.push({ nap, breadth: ANY_ADDRESS, port: portOf(addresses[0]?.port), listeners });
    }
  }
}
