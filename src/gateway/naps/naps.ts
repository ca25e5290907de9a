/** The NAPs' state, carried from plan to plan. */
import type { Endpoint } from "../../sip/endpoint.js";
import type { Dns, Hop, Network } from "../../sip/transport/transport.js";
import type { Log } from "../../util/log.js";
import { obtain } from "../../util/maps.js";
import type { Directory } from "../directory.js";
import { Classifier } from "./classifier.js";
import { locateAll } from "./health.js";
import { NapState } from "./nap-state.js";
import type { Trunk } from "./trunk.js";

export class Naps {
  private readonly states = new Map<string, NapState>();
  private trunks: readonly Trunk[] = [];
  private classifier: Classifier | undefined;
  private dnsServers = "";

  constructor(
    private readonly endpoint: Endpoint,
    private readonly network: Network,
    private readonly log: Log,
  ) {}

  /** A state that no committed plan uses has no timer, and goes with the next commit. */
  readonly stateOf = (nap: string): NapState =>
    obtain(this.states, nap, () => new NapState(this.endpoint, this.log, () => (this.classifier = undefined)));

  trunkOf(source: Hop): Trunk | undefined {
    return (this.classifier ??= new Classifier(this.trunks)).trunkOf(source);
  }

  /** Looks up new host names, so that calls can use them from the first. Resolves to the commit. */
  async prepare({ trunks: byName, settings }: Directory): Promise<() => void> {
    const trunks = [...byName.values()];
    const servers = settings.dns_servers.join();
    let resolver: Dns | undefined;
    const dns = () => (resolver ??= this.network.dns(settings.dns_servers));
    const located = await Promise.all(
      trunks.map(async (trunk) =>
        trunk.state.health.knows(trunk) && servers === this.dnsServers ? undefined : locateAll(trunk, dns),
      ),
    );
    return () => {
      [this.trunks, this.classifier, this.dnsServers] = [trunks, undefined, servers];
      for (const [name, state] of this.states) if (!byName.has(name) && this.states.delete(name)) state.stop();
      for (const [index, trunk] of trunks.entries()) {
        trunk.state.health.configure(trunk, dns, located[index]);
        trunk.state.registration.configure(trunk);
      }
    };
  }

  /** Before a restart our registrations stay, so that carriers go on sending calls. */
  stop(unregisters: boolean): void {
    for (const { health, registration } of this.states.values()) {
      health.stopPolling();
      registration.stop(unregisters);
    }
  }
}
