/** Nodes share configurations, but each listens on addresses of its own. */
import type { System } from "../../schemas/system.js";
import type { Plan } from "../runtime/plan.js";
import { isWildcard } from "../util/addresses.js";
import { Failure, type Fault } from "../util/failure.js";
import { quote } from "../util/words.js";

export type Overrides = System["listeners"];

export function localize(plan: Plan, overrides: Overrides): Plan {
  const listeners = plan.listeners.map((listener) => {
    const { server } = listener;
    const own = overrides.find((override) => override.transport_server === server.name);
    if (!own) return listener;
    const address = own.address || server.address;
    const port = own.port || server.port;
    const advertised_address = own.advertised_address || server.advertised_address;
    if (isWildcard(address) && advertised_address === "") {
      throw new Failure(
        422,
        `Peers cannot reach ${address}: give ${quote(server.name)} an advertised_address in the system's listeners`,
      );
    }
    return { ...listener, server: { ...server, address, port, advertised_address } };
  });
  return { ...plan, listeners };
}

export function unusedOverrides({ listeners, name }: Plan, overrides: Overrides, system: string): Fault[] {
  return overrides
    .filter((override) => !listeners.some(({ server }) => server.name === override.transport_server))
    .map((override) => ({
      path: `/systems/${system}/listeners`,
      message: `listeners names ${quote(override.transport_server)}, which ${quote(name)} does not have`,
    }));
}
