import type { Plan } from "../../runtime/plan.js";
import { canonical, joinHostPort, Range } from "../../util/addresses.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";

export function checkRegistries({ lookUps, naps }: Plan, compilation: Compilation): void {
  const owners = new Map<string, string>();
  for (const { registry } of lookUps.registries) {
    const { name, dns_address: address, dns_port: port, sip_transport_servers: listeners } = registry;
    const at = (key: string) => ["number_registries", name, key];
    const claim = (key: string, place: string) => {
      const owner = owners.get(place) ?? name;
      if (owner !== name) compilation.error(at(key), `the registry ${quote(owner)} also answers on ${place}`);
      owners.set(place, name);
    };
    if (port !== 0) claim("dns_port", joinHostPort(canonical(address), port));
    for (const listener of listeners) {
      claim("sip_transport_servers", quote(listener));
      const nap = naps.find((each) => each.sip_transport_servers.includes(listener));
      if (nap)
        compilation.warn(
          at("sip_transport_servers"),
          `INVITEs of the NAP ${quote(nap.name)} on ${quote(listener)} are queries, not calls`,
        );
    }
    if (port === 0 && listeners.length === 0)
      compilation.warn(at("dns_port"), "it answers nothing without a dns_port or sip_transport_servers");
    if (registry.clients.length === 0) compilation.warn(at("clients"), "it refuses everyone, since it has no clients");
    if (registry.clients.some((client) => new Range(client).isEverything))
      compilation.warn(at("clients"), "anyone may read its public lists");
    if (registry.lists.some((list) => list.file === "")) compilation.error(at("lists"), "each list needs a file");
  }
}
