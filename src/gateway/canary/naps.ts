/** A canary's NAPs beside those of the plan in force. A NAP's calls are counted once, whichever plan sent them. */
import { isDeepStrictEqual } from "node:util";
import type { Nap } from "../../../schemas/nap.js";
import type { Plan } from "../../runtime/plan.js";
import type { Direction } from "../../runtime/traffic.js";
import type { Message } from "../../sip/message.js";
import type { Dns, Hop, Listener } from "../../sip/transport/transport.js";
import { byName } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { ActiveConfiguration } from "../active-configuration.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { Classifier } from "../naps/classifier.js";
import { placeOf } from "../naps/destination.js";
import { locateAll } from "../naps/health.js";
import { Limits } from "../naps/limits.js";
import { NapState } from "../naps/nap-state.js";

/** A canary's call must fit both plans' limits, so that the NAP never gets more than the plan in force allows. */
class BothLimits extends Limits {
  constructor(private readonly inForce: ActiveNap) {
    super(inForce.state.traffic);
  }

  override hasRoom(nap: Nap, direction: Direction, now: number): boolean {
    const { state, settings } = this.inForce;
    return super.hasRoom(nap, direction, now) && state.limits.hasRoom(settings, direction, now);
  }

  override admit(nap: Nap, direction: Direction, period: number, now: number): boolean {
    const { state, settings } = this.inForce;
    return super.admit(nap, direction, period, now) && state.limits.admit(settings, direction, period, now);
  }

  override countRefusal(period: number, now: number): void {
    this.inForce.state.limits.countRefusal(period, now);
  }
}

type Rules = Pick<Plan, "headerRules">;

const rulesNamed = (name: string, plan: Rules) => plan.headerRules.find((set) => set.name === name)?.rules;

/** All that decides where a NAP's polls go, and what they look like. */
function pollingOf({ enabled, signaling_type: type, sip_transport_servers: servers, sip_cfg: sip }: Nap, plan: Rules) {
  const hosts = [sip.sip_use_proxy, sip.proxy_address, sip.proxy_port, sip.alternate_proxies, sip.outbound_proxy];
  const rhythm = [sip.poll_remote_proxy, sip.proxy_polling_interval, sip.polls_to_fail, sip.polls_to_recover];
  const request = [sip.domain, sip.advanced_parameters, rulesNamed(sip.outgoing_header_rules, plan)];
  return [
    enabled,
    type,
    servers,
    sip.proxy_port_type,
    sip.proxy_selection,
    sip.available_statuses,
    hosts,
    rhythm,
    request,
  ];
}

/** All that decides whether a NAP's INVITE becomes a call. */
function admissionOf({ settings, profile }: ActiveNap, plan: Rules) {
  return [settings.name, settings.sip_cfg, profile.settings, rulesNamed(settings.sip_cfg.incoming_header_rules, plan)];
}

export class CanaryNaps {
  readonly configuration: ActiveConfiguration;
  private classifier: Classifier | undefined;
  /** The version of the addresses in force that `classifier` was made with. */
  private classifiedAt = 0;
  private readonly alike = new Set<ActiveNap>();

  /** `shared` is the gateway's own register of states, which a NAP that is new keeps once it is promoted. */
  constructor(
    plan: Plan,
    private readonly inForce: ActiveConfiguration,
    listeners: ReadonlyMap<string, Listener>,
    private readonly shared: { readonly stateOf: (nap: string) => NapState; readonly addressVersion: number },
    private readonly core: Pick<Core, "endpoint" | "context">,
  ) {
    const settings = byName(plan.naps);
    this.configuration = new ActiveConfiguration(plan, listeners, (name) => {
      const nap = settings.get(name);
      const known = inForce.naps.get(name);
      return nap && known ? this.stateBeside(known, nap, plan) : shared.stateOf(name);
    });
    for (const nap of this.configuration.naps.values()) {
      const known = inForce.naps.get(nap.name);
      if (known && isDeepStrictEqual(admissionOf(known, inForce.plan), admissionOf(nap, plan))) this.alike.add(nap);
    }
  }

  /** Those that the plan in force lacks. */
  get added(): ActiveNap[] {
    return [...this.configuration.naps.values()].filter(({ name }) => !this.inForce.naps.has(name));
  }

  /** Looks up new host names. Resolves to what starts the polls. */
  async prepare(dns: () => Dns): Promise<() => void> {
    const naps = this.polledApart;
    const located = await Promise.all(naps.map((nap) => locateAll(nap, dns)));
    return () => naps.forEach((nap, at) => nap.state.health.configure(nap, dns, located[at]));
  }

  /** A NAP that is new is left to the next plan, which keeps or stops it. */
  stop(): void {
    for (const nap of this.polledApart) if (this.inForce.naps.has(nap.name)) nap.state.health.stopPolling();
  }

  napOf(source: Hop, request: Message): ActiveNap | undefined {
    if (this.classifiedAt !== this.shared.addressVersion) this.classifier = undefined;
    this.classifiedAt = this.shared.addressVersion;
    this.classifier ??= new Classifier(this.configuration.naps.values());
    return this.classifier.napOf(source, request);
  }

  /** Whether an INVITE that is the one NAP's under the canary, and the other's in force, is admitted in the same way. */
  admitAlike(own: ActiveNap | undefined, known: ActiveNap | undefined): boolean {
    return own?.name === known?.name && (!own || this.alike.has(own));
  }

  /** Calls pass over a NAP that is down, so no figure need show that the change has cut it off. */
  findCutOff(): string | undefined {
    for (const nap of this.polledApart) {
      const known = this.inForce.naps.get(nap.name);
      if (!nap.isUsable || nap.isAvailable || !known?.isAvailable) continue;
      const places = nap.state.health.addresses.map(placeOf);
      // An address that both have may just have failed, and the other plan's poll not be due yet.
      if (known.state.health.hops(0).some((hop) => places.includes(placeOf(hop)))) continue;
      const problem = places.length === 0 ? "has no address" : `does not answer polls at ${places.join(", ")}`;
      return `${quote(nap.name)} ${problem}, and is available without the change`;
    }
    return undefined;
  }

  private get polledApart(): ActiveNap[] {
    const naps = [...this.configuration.naps.values()];
    return naps.filter(({ name, state }) => state.health !== this.inForce.naps.get(name)?.state.health);
  }

  private stateBeside(known: ActiveNap, nap: Nap, plan: Plan): NapState {
    const { state, settings } = known;
    const isPolledAlike = isDeepStrictEqual(pollingOf(settings, this.inForce.plan), pollingOf(nap, plan));
    const isLimitedAlike = isDeepStrictEqual(settings.call_rate_limiting, nap.call_rate_limiting);
    // A state keeps the last challenge, and with it the password.
    if (isPolledAlike && isLimitedAlike && isDeepStrictEqual(settings.sip_cfg, nap.sip_cfg)) return state;
    return new NapState(this.core.endpoint, this.core.context.log, () => (this.classifier = undefined), {
      traffic: state.traffic,
      drops: state.drops,
      registration: state.registration,
      limits: isLimitedAlike ? state.limits : new BothLimits(known),
      health: isPolledAlike ? state.health : undefined,
    });
  }
}
