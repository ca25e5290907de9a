/** Asks a plan's NAPs whether they answer, before the plan is active. */
import type { Probe } from "../runtime/runtime.js";
import type { Endpoint } from "../sip/endpoint.js";
import type { Message } from "../sip/message.js";
import type { Dns, Hop } from "../sip/transport/transport.js";
import { joinHostPort } from "../util/addresses.js";
import type { ActiveNap } from "./naps/active-nap.js";
import { placeOf } from "./naps/destination.js";
import { locateAll, pollOf } from "./naps/health.js";

/** Time for three transmissions over UDP. */
const TIMEOUT_MILLISECONDS = 3000;

function ask(endpoint: Endpoint, nap: ActiveNap, hop: Hop): Promise<Probe> {
  const sentAt = endpoint.clock.monotonic();
  const about = { nap: nap.name, address: placeOf(hop) };
  return new Promise((resolve) => {
    const final = (status: number, response: Message | undefined) => {
      const milliseconds = endpoint.clock.monotonic() - sentAt;
      if (response) resolve({ ...about, answered: true, status, milliseconds });
      else resolve({ ...about, answered: false, problem: status === 408 ? "no answer" : "it cannot be reached" });
    };
    endpoint.send(pollOf(nap, hop), hop, { final }, { timeout: TIMEOUT_MILLISECONDS, tap: nap });
  });
}

/** One OPTIONS request to each of the NAP's addresses, as its polls would be. */
export async function probeNap(endpoint: Endpoint, nap: ActiveNap, dns: () => Dns): Promise<Probe[]> {
  const failed = (address: string, problem: string) =>
    Promise.resolve({ nap: nap.name, address, answered: false, problem });
  const located = await locateAll(nap, dns);
  nap.state.health.assume(
    nap,
    located.flatMap((servers) => servers ?? []),
  );
  const probes = nap.hosts.flatMap(({ host }, at) => {
    const servers = located[at] ?? [];
    if (servers.length === 0) return [failed(host, "its name has no address")];
    return servers.map(({ address, port, serverName }) => {
      const hop = nap.hopTo(address, port, serverName);
      return hop
        ? ask(endpoint, nap, hop)
        : failed(joinHostPort(address, port), "not tried: no running listener can send to it");
    });
  });
  return Promise.all(probes);
}
