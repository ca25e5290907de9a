/** What a NAP's attributes amount to. Validation and the runtime must agree on this. */
import type { Nap } from "../../schemas/nap.js";
import { bracketed, canonical, splitHostPort } from "../util/addresses.js";
import type { ListenerPlan } from "./plan.js";

export interface NapHost {
  readonly host: string;
  /** 0 leaves it to DNS, or to the transport's default. */
  readonly port: number;
}

/** The addresses and host names that requests are sent to, in order. An outbound proxy takes proxy_address's place. */
export function hostsOf({ sip_cfg: sip }: Nap): NapHost[] {
  if (!sip.sip_use_proxy) return [];
  if (sip.outbound_proxy !== "")
    return [sip.outbound_proxy, ...sip.alternate_proxies]
      .map(splitHostPort)
      .map(({ host, port = 0 }) => ({ host, port }));
  if (sip.proxy_address === "") return [];
  const alternates = sip.alternate_proxies
    .map(splitHostPort)
    .map(({ host, port }) => ({ host, port: port ?? sip.proxy_port }));
  return [{ host: canonical(sip.proxy_address), port: sip.proxy_port }, ...alternates];
}

/** The user@host that the NAP registers, or "" if it does not. */
export function addressOfRecord({ sip_cfg: sip }: Nap): string {
  const { register_to_proxy: registers, address_to_register: address } = sip.registration_parameters;
  if (!registers || address === "") return "";
  const written = address.replace(/^sips?:/, "");
  return written.includes("@") ? written : `${written}@${bracketed(canonical(sip.domain || sip.proxy_address))}`;
}

export function listenersOf(nap: Nap, listeners: readonly ListenerPlan[]): readonly ListenerPlan[] {
  const named = nap.sip_transport_servers;
  return named.length === 0
    ? listeners
    : named.flatMap((name) => listeners.filter(({ server }) => server.name === name));
}
