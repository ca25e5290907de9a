import { isIP } from "node:net";
import type { Plan } from "../../runtime/plan.js";
import { canonical, isWildcard, splitHostPort } from "../../util/addresses.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";

const PATH = ["gateways", "gateway", "cluster"];

function checkDispatchers({ routing, naps }: Plan, compilation: Compilation): void {
  for (const dispatcher of routing.settings.cluster.dispatchers) {
    const { host, port } = splitHostPort(dispatcher);
    if (isIP(host) === 0 || isWildcard(host))
      compilation.error([...PATH, "dispatchers"], `${quote(dispatcher)} must be the address that it sends from`);
    for (const { name, sip_cfg: sip } of naps) {
      if (sip.sip_use_proxy && canonical(sip.proxy_address) === host && (port ?? sip.proxy_port) === sip.proxy_port)
        compilation.warn(
          ["naps", name, "sip_cfg", "proxy_address"],
          `${quote(dispatcher)} is a dispatcher, so no request from it counts as this NAP's. Give the far end's own address`,
        );
    }
  }
}

function checkRelay({ routing, listeners, domains }: Plan, compilation: Compilation): void {
  const wanted = routing.settings.cluster.transport_server;
  const datagram = listeners.filter(({ server }) => server.transport === "UDP");
  if (wanted !== "" && !datagram.some(({ server }) => server.name === wanted))
    compilation.error([...PATH, "transport_server"], `nodes talk over UDP, which ${quote(wanted)} is not`);
  for (const { domain } of domains) {
    if (domain.enabled && domain.scope === "cluster" && datagram.length === 0)
      compilation.error(
        ["sip_registration_domains", domain.name, "scope"],
        "nodes reach each other's phones through a UDP transport server, and there is none",
      );
  }
}

export function checkCluster(plan: Plan, compilation: Compilation): void {
  checkDispatchers(plan, compilation);
  checkRelay(plan, compilation);
}
