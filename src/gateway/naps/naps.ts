/** The NAPs' state, carried from plan to plan. */
import type { Endpoint } from "../../sip/endpoint.js";
import type { Message } from "../../sip/message.js";
import type { Dns, Hop, Network } from "../../sip/transport/transport.js";
import type { Log } from "../../util/log.js";
import { obtain } from "../../util/maps.js";
import type { ActiveNap } from "./active-nap.js";
import { Classifier } from "./classifier.js";
import { locateAll } from "./health.js";
import { NapState } from "./nap-state.js";

export class Naps {
  /** Goes up whenever DNS may have changed a NAP's addresses. */
  addressVersion = 0;
  private readonly states = new Map<string, NapState>();
  private naps: readonly ActiveNap[] = [];
  private classifier: Classifier | undefined;
  private dnsServers = "";

  constructor(
    private readonly endpoint: Endpoint,
    private readonly network: Network,
    private readonly log: Log,
  ) {}

  /** A state that no committed plan uses has no timer, and goes with the next commit. */
  readonly stateOf = (name: string): NapState =>
    obtain(this.states, name, () => new NapState(this.endpoint, this.log, () => this.readdress()));

  napOf(source: Hop, request: Message): ActiveNap | undefined {
    this.classifier ??= new Classifier(this.naps);
    return this.classifier.napOf(source, request);
  }

  /** Looks up new host names, so that calls can use them from the first. Resolves to the commit. */
  async prepare(byName: ReadonlyMap<string, ActiveNap>, dnsServers: readonly string[]): Promise<() => void> {
    const naps = [...byName.values()];
    const servers = dnsServers.join();
    let resolver: Dns | undefined;
    const dns = () => (resolver ??= this.network.dns(dnsServers));
    const located = await Promise.all(
      naps.map(async (nap) =>
        nap.state.health.knows(nap) && servers === this.dnsServers ? undefined : locateAll(nap, dns),
      ),
    );
    return () => {
      this.naps = naps;
      this.classifier = undefined;
      this.dnsServers = servers;
      for (const [name, state] of this.states) if (!byName.has(name) && this.states.delete(name)) state.stop();
      for (const [index, nap] of naps.entries()) {
        nap.state.health.configure(nap, dns, located[index]);
        nap.state.registration.configure(nap);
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

  private readdress(): void {
    this.classifier = undefined;
    this.addressVersion++;
  }
}
