/** Tries a plan beside the one in force: by a canary, or by probing its NAPs. */
import type { RoutingFilter } from "../routing/filter.js";
import { openRouter } from "../routing/router.js";
import type { Plan } from "../runtime/plan.js";
import type { CanaryPlan, PreparedPlan, Probe } from "../runtime/runtime.js";
import type { Dns, Listener, Network } from "../sip/transport/transport.js";
import { ActiveConfiguration } from "./active-configuration.js";
import { CallRouter } from "./call-router.js";
import { Canary } from "./canary/canary.js";
import { emergencyTestOf, type EmergencyTest } from "./canary/emergency.js";
import { CanaryNaps } from "./canary/naps.js";
import { Outcomes } from "./canary/outcomes.js";
import type { Core } from "./model.js";
import { NapState } from "./naps/nap-state.js";
import type { Naps } from "./naps/naps.js";
import { probeNap } from "./probe.js";
import type { Service } from "./service.js";

interface Parts {
  readonly naps: Naps;
  readonly services: readonly Service[];
  readonly network: Network;
  readonly filters: readonly RoutingFilter[];
  readonly onFault: (fault: string) => void;
}

export class Trials {
  readonly outcomes: Outcomes;
  canary: Canary | undefined;
  private inForce: { listeners: ReadonlyMap<string, Listener>; emergencyTest: EmergencyTest } | undefined;

  constructor(
    private readonly core: Core & { readonly isClosed: boolean },
    private readonly parts: Parts,
  ) {
    this.outcomes = new Outcomes(core);
  }

  /** The commit of any plan ends a canary. */
  prepare(plan: Plan, listeners: ReadonlyMap<string, Listener>): PreparedPlan {
    const emergencyTest = emergencyTestOf(plan.routing);
    const commit = () => {
      this.stop();
      this.inForce = { listeners, emergencyTest };
      this.outcomes.keepOnly(this.core.configuration.naps);
    };
    return { commit, discard: () => undefined };
  }

  async prepareCanary({ plan, percent, figures }: CanaryPlan): Promise<PreparedPlan> {
    const { core, outcomes } = this;
    const { services, filters, onFault } = this.parts;
    const { listeners, emergencyTest } = this.current;
    // Services stay with the plan in force. This shows that they could take the canary's, once it is promoted.
    for (const service of services) await (await service.prepare?.(plan))?.discard();
    const naps = new CanaryNaps(plan, core.configuration, listeners, this.parts.naps, core);
    const startPolls = await naps.prepare(this.dnsOf(plan));
    const router = new CallRouter(await openRouter(plan.routing, filters), naps.configuration, services, onFault);
    const emergencyTests = { baseline: emergencyTest, canary: emergencyTestOf(plan.routing) };
    const commit = () => {
      this.stop();
      startPolls();
      const earlier = figures ?? (percent === 100 ? outcomes.timeBefore() : undefined);
      this.canary = new Canary(core, { percent, figures: earlier, naps, router, emergencyTests });
      outcomes.canary = this.canary;
    };
    return { commit, discard: () => router.retire() };
  }

  async probe(plan: Plan): Promise<Probe[]> {
    const { endpoint, context } = this.core;
    const stateOf = () => new NapState(endpoint, context.log, () => undefined);
    const { naps } = new ActiveConfiguration(plan, this.current.listeners, stateOf);
    const dns = this.dnsOf(plan);
    return (await Promise.all(Array.from(naps.values(), (nap) => probeNap(endpoint, nap, dns)))).flat();
  }

  stop(): void {
    this.canary?.stop();
    this.canary = undefined;
    this.outcomes.canary = undefined;
  }

  private get current() {
    if (!this.inForce) throw new Error("the gateway has no configuration yet");
    return this.inForce;
  }

  private dnsOf({ routing }: Plan): () => Dns {
    const servers = routing.settings.dns_servers;
    let resolver: Dns | undefined;
    return () => (resolver ??= this.parts.network.dns(servers));
  }
}
