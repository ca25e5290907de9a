import type { Candidate, Routing, RoutingFilter } from "../filter.js";

/** A sips call may leave only over TLS (RFC 5630 §5.3). How a registered phone is reached is known only when it is dialled. */
export function secureEnough(candidates: Candidate[], routing: Routing): Candidate[] {
  if (routing.call.sip_scheme !== "sips") return candidates;
  return routing.without(candidates, ({ remapped_nap: name }) => {
    const nap = routing.table.naps.get(name)?.properties;
    const isPlain = nap !== undefined && nap.sip_destination_ip !== "" && nap.sip_transport_type !== "TLS";
    return isPlain && `a sips call cannot go to "${name}", which does not use TLS`;
  });
}

export const sipsRouting: RoutingFilter = { name: "sips_routing", after: secureEnough };
