import type { Nap } from "../../../schemas/nap.js";
import { hostsOf, type NapHost } from "../../runtime/naps.js";
import { isUsable } from "../../runtime/plan.js";
import type { NapFacts } from "../../runtime/status.js";
import { Challenge } from "../../sip/digest.js";
import { parseMessage, type Message } from "../../sip/message.js";
import { applyRules, type Rule } from "../../sip/rules/rules.js";
import type { Tap } from "../../sip/transaction/layer.js";
import { transportParameter, type Hop, type Listener, type TransportName } from "../../sip/transport/transport.js";
import { bracketed, joinHostPort } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import type { CompiledProfile } from "../compiled-profile.js";
import type { NapState } from "./nap-state.js";

/** A NAP under one plan. What outlives the plan is in `state`. */
export class ActiveNap implements Tap {
  readonly name: string;
  readonly hosts: readonly NapHost[];
  readonly isUsable: boolean;
  readonly isBehindNat: boolean;
  readonly responseTimeout: number;
  readonly failoverTimeout: number;
  readonly lagThresholds: readonly [low: number, high: number];
  readonly congestionPeriod: number;
  readonly incomingRules: readonly Rule[];
  readonly outgoingRules: readonly Rule[];

  constructor(
    readonly settings: Nap,
    readonly state: NapState,
    readonly profile: CompiledProfile,
    readonly listeners: readonly Listener[],
    rules: ReadonlyMap<string, readonly Rule[]>,
  ) {
    const { sip_cfg: sip, call_rate_limiting: limits } = settings;
    this.name = settings.name;
    this.hosts = hostsOf(settings);
    this.isUsable = isUsable(settings);
    this.isBehindNat = sip.network_address_translation.remote_method_sip !== "None";
    this.responseTimeout = milliseconds(sip.advanced_parameters.response_timeout);
    this.failoverTimeout = Math.min(this.responseTimeout, milliseconds(sip.proxy_failover_timeout));
    this.lagThresholds = [
      milliseconds(limits.processing_delay_low_threshold),
      milliseconds(limits.processing_delay_high_threshold),
    ];
    this.congestionPeriod = milliseconds(settings.congestion_threshold.period_duration);
    this.incomingRules = rules.get(sip.incoming_header_rules) ?? [];
    this.outgoingRules = rules.get(sip.outgoing_header_rules) ?? [];
  }

  /** A NAP without addresses of its own has none to be down. */
  get isAvailable(): boolean {
    return this.isUsable && (this.hosts.length === 0 || this.state.health.isUp);
  }

  /** @deprecated Use `settings`. */
  get nap(): Nap {
    return this.settings;
  }

  /** @deprecated Use `profile`. */
  get treatment(): CompiledProfile {
    return this.profile;
  }

  facts(now: number): NapFacts {
    const { traffic, drops, limits, registration } = this.state;
    const refusedInPeriod = limits.refusedWithin(this.congestionPeriod, now);
    const isCongested = refusedInPeriod >= this.settings.congestion_threshold.nb_calls_per_period;
    return {
      isAvailable: this.isAvailable,
      isRegistered: registration.isRegistered,
      isCongested,
      refusedInPeriod,
      traffic,
      drops,
    };
  }

  /** Undefined if none of its listeners can reach the address. */
  hopTo(
    address: string,
    port: number,
    serverName?: string,
    transport: TransportName = this.settings.sip_cfg.proxy_port_type,
  ): Hop | undefined {
    const listener = this.listeners.find(
      (each) => each.transport === transport && each.address.includes(":") === address.includes(":"),
    );
    return listener && { listener, address, port, serverName };
  }

  /** The Route line of a request outside a dialog, if `hop` is an outbound proxy (RFC 3261 §8.1.2). */
  routesVia(hop: Hop): string {
    if (!this.isOutboundProxy(hop)) return "";
    const name = hop.serverName ?? hop.address;
    const hasPort = name === hop.address || this.hosts.some(({ host, port }) => host === name && port === hop.port);
    const place = hasPort ? joinHostPort(name, hop.port) : name;
    return `Route: <sip:${place}${transportParameter(hop.listener.transport, "sip")};lr>\r\n`;
  }

  /** The host and port that name the far end in a URI sent to `hop`, if they are not those of `hop` itself. */
  domainVia(hop: Hop): string | undefined {
    const { domain, proxy_address: host, proxy_port: port } = this.settings.sip_cfg;
    if (domain !== "") return bracketed(domain);
    if (!this.isOutboundProxy(hop)) return undefined;
    return port === 0 ? bracketed(host) : joinHostPort(host, port);
  }

  /** A challenge of a 401 or 407 that this NAP's credentials can answer. */
  challengeIn(response: Message): Challenge | undefined {
    const {
      user,
      password,
      realm,
      ignore_realm: ignoresRealm,
      reuse_challenge: reuses,
    } = this.settings.sip_cfg.authentication_parameters;
    if ((response.status !== 401 && response.status !== 407) || user === "" || password === "") return undefined;
    const challenge = Challenge.from(response, { user, password, realm: ignoresRealm ? "" : realm });
    if (reuses) this.state.challenge = challenge;
    return challenge;
  }

  /** A message from this NAP, after its incoming rules. */
  incoming(message: Message, variables?: Map<string, string>, isInDialog = false): Message {
    if (this.incomingRules.length === 0) return message;
    const changed = parseMessage(
      applyRules(this.incomingRules, message, variables ?? new Map<string, string>(), isInDialog),
    );
    return changed && changed.problem === undefined ? changed : message;
  }

  /** A message to this NAP, after its outgoing rules. */
  rewrite(text: string, variables?: Map<string, string>, isInDialog = false): string {
    const message = this.outgoingRules.length === 0 ? undefined : parseMessage(text);
    return message ? applyRules(this.outgoingRules, message, variables ?? new Map<string, string>(), isInDialog) : text;
  }

  saw(): void {
    // Polls and registrations belong to no call, and so to no trace.
  }

  /** An address that routing chose is not. */
  private isOutboundProxy({ address }: Hop): boolean {
    return (
      this.settings.sip_cfg.outbound_proxy !== "" && this.state.health.addresses.some((own) => own.address === address)
    );
  }
}
