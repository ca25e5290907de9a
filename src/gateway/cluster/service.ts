/** This runtime's side of the rounds in which nodes share limits and registrations. */
import type { Offer, OfferRequest, Settlement } from "../../../schemas/cluster.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { randomId } from "../../sip/compose.js";
import type { Listener, Receiver } from "../../sip/transport/transport.js";
import { joinHostPort } from "../../util/addresses.js";
import { parseOwn, textOf, type JsonObject } from "../../util/json.js";
import type { Core } from "../model.js";
import { QUIET_MILLISECONDS, type Report, type Service } from "../service.js";
import type { NodeAddresses } from "./directory.js";
import { Relay } from "./relay.js";
import { SharedLimits, type NapClaim } from "./shared-limits.js";
import { SharedRegistrations } from "./shared-registrations.js";

/** Later releases may add to it. One that changes its meaning must give it another version. */
interface NodeState {
  readonly version: 1;
  readonly claims: readonly NapClaim[];
  readonly addresses: NodeAddresses | undefined;
}

const STALE_MILLISECONDS = 10_000;

interface OwnListeners {
  readonly all: () => readonly Listener[];
  readonly find: (key: string) => Listener | undefined;
}

export class ClusterService implements Service {
  readonly operations = {
    cluster_offer: ({ json }: JsonObject) => JSON.stringify(this.offer(parseOwn<OfferRequest>(textOf(json))) ?? null),
    cluster_settle: ({ json }: JsonObject) => this.settle(parseOwn<Settlement>(textOf(json))),
  };
  /** What listeners hand their input to, in place of the endpoint. */
  readonly receiver: Receiver;
  readonly relay: Relay;
  private readonly limits = new SharedLimits();
  private readonly registrations: SharedRegistrations;
  /** It stays on once a plan has needed it, for the calls of that plan. */
  private isRelaying = false;
  private isInCluster = false;
  private epoch = "";
  /** When the oldest round that has not been completed began. */
  private unsettledSince: number | undefined;

  constructor(
    private readonly core: Pick<Core, "bindings" | "clock" | "configuration" | "context" | "endpoint">,
    private readonly listeners: OwnListeners,
  ) {
    const { endpoint } = core;
    this.relay = new Relay(core, listeners.find);
    this.registrations = new SharedRegistrations(core, this.relay);
    this.receiver = {
      receive: (text, source) => {
        if (!this.isRelaying || !this.relay.takes(text, source)) endpoint.receive(text, source);
      },
      tooLarge: (start, source) => endpoint.tooLarge(start, source),
      dropped: (reason, address) => endpoint.dropped(reason, address),
    };
  }

  prepare(plan: Plan): PreparedPlan {
    const commit = () => {
      const { naps, settings } = this.core.configuration;
      this.limits.configure(naps.values());
      this.registrations.configure(plan);
      this.relay.configure(this.listeners.all(), settings.cluster.transport_server);
      if (this.registrations.isOn && !this.isRelaying) this.relay.directory.read();
      this.isRelaying ||= this.registrations.isOn;
      if (!this.limits.isOn && !this.registrations.isOn) this.unsettledSince = undefined;
    };
    return { commit, discard: () => undefined };
  }

  report({ details, naps, conditions }: Report): void {
    for (const [name, limits] of this.limits.status()) {
      const nap = naps.get(name);
      if (nap) nap.cluster_limits = limits;
    }
    if (this.unsettledSince !== undefined && this.core.clock.monotonic() - this.unsettledSince > STALE_MILLISECONDS) {
      const message = "Shares of limits and registrations are not being renewed. The log says why";
      conditions.push({ type: "sharing_failing", severity: "major", subject: "cluster", message });
    }
    if (!this.registrations.isOn || !this.isInCluster) return;
    details.cluster = { remote_registration_cnt: this.registrations.size };
    const alarm = (subject: string, message: string) =>
      conditions.push({ type: "node_unreachable", severity: "major", subject, message });
    if (!this.relay.addresses)
      alarm(this.core.context.system, "Other nodes cannot call its phones: its UDP listener has no address of its own");
    for (const [name, at] of this.relay.link.silent) {
      const node = this.relay.directory.named(name);
      if (node && this.core.clock.monotonic() - at < QUIET_MILLISECONDS)
        alarm(name, `It does not answer at UDP ${joinHostPort(node.address, node.port)}. Check firewalls and clocks`);
    }
  }

  stop(): void {
    this.registrations.stop();
    this.relay.link.close();
  }

  private offer({ secret, systems, isConnected, epoch }: OfferRequest): Offer | undefined {
    const { limits, registrations, relay } = this;
    this.isInCluster = true;
    if (limits.isOn || registrations.isOn) this.unsettledSince ??= this.core.clock.monotonic();
    relay.link.setSecret(secret);
    limits.setSystems(systems);
    if (!isConnected) return undefined;
    if (epoch !== this.epoch || !registrations.isInStep) {
      this.epoch = randomId(8);
      registrations.startOver();
    }
    const state: NodeState = {
      version: 1,
      claims: limits.offer(this.core.clock.monotonic()),
      addresses: registrations.isOn ? relay.addresses : undefined,
    };
    const sharesRegistrations = registrations.isOn;
    return { epoch: this.epoch, state: JSON.stringify(state), sharesRegistrations, ...registrations.offer() };
  }

  private settle(settlement: Settlement): null {
    const states = settlement.nodes
      .map(({ state }) => parseOwn<NodeState>(state))
      .filter(({ version }) => version === 1);
    this.limits.settle(states.flatMap(({ claims }) => claims));
    for (const { addresses } of states) if (addresses && this.isRelaying) this.relay.directory.update(addresses);
    this.registrations.settle(settlement);
    this.unsettledSince = undefined;
    return null;
  }
}
