import type { NumberRegistry } from "../../../schemas/enum.js";
import { digitsOf } from "../../routing/filters/naptr.js";
import type { Plan } from "../../runtime/plan.js";
import { canonical, joinHostPort, Range } from "../../util/addresses.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { checkSpid } from "./registry-file.js";

function checkPolicies(registry: NumberRegistry, compilation: Compilation): void {
  const path = ["number_registries", registry.name];
  for (const [index, { spid_map: rows, spids }] of registry.client_policies.entries()) {
    const at = [...path, "client_policies", String(index)];
    const mapped = new Set<string>();
    for (const { from, to } of rows) {
      if (from.length === 0) compilation.error(at, "each row of spid_map needs from");
      compilation.attempt(at, () => checkSpid(to), "spid_map");
      for (const spid of from.map((each) => each.toUpperCase())) {
        if (mapped.has(spid)) compilation.error(at, `spid_map has ${quote(spid)} twice`);
        mapped.add(spid);
      }
    }
    const targets = rows.map(({ to }) => to.toUpperCase());
    for (const spid of spids.map((each) => each.toUpperCase()))
      if (mapped.has(spid) && !targets.includes(spid))
        compilation.warn(at, `spids has ${quote(spid)}, which spid_map has replaced by then`);
    if (registry.client_policies.slice(0, index).some(({ clients }) => clients.length === 0))
      compilation.warn(at, "it never applies, since an earlier policy is for all clients");
  }
  for (const [index, { rn }] of registry.mailto.entries())
    if (rn !== "" && digitsOf(rn) === undefined)
      compilation.error([...path, "mailto", String(index), "rn"], `rn ${quote(rn)} is not a telephone number`);
}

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
    checkPolicies(registry, compilation);
    if (registry.lists.some((list) => list.file === "")) compilation.error(at("lists"), "each list needs a file");
  }
}
