import type { HeaderRules } from "../../schemas/header-rules.js";
import type { HostPortRange } from "../../schemas/host-port-range.js";
import type { Nap } from "../../schemas/nap.js";
import type { Profile } from "../../schemas/profile.js";
import type { Registrar, RegistrationDomain, RegistrationUser } from "../../schemas/registration-domain.js";
import type { SipStack, TransportServer } from "../../schemas/sip-stack.js";
import type { TlsProfile } from "../../schemas/tls.js";
import type { RoutingPlan } from "../routing/types.js";
import type { LookUpPlan } from "./plan-look-ups.js";
import type { MediaPlan } from "./plan-media.js";
import type { StirPlan } from "./plan-stir.js";
import type { SyslogPlan } from "./plan-syslog.js";

export interface TlsPlan {
  readonly profile: TlsProfile;
  /** In PEM, like the rest. */
  readonly certificate: string;
  readonly key: string;
  readonly authorities: readonly string[];
}

export interface ListenerPlan {
  readonly server: TransportServer;
  readonly stack: SipStack;
  readonly tls: TlsPlan | undefined;
}

export interface DomainPlan {
  readonly domain: RegistrationDomain;
  readonly registrars: readonly Registrar[];
  readonly users: readonly RegistrationUser[];
}

/** A validated configuration, as a runtime gets it: plain, immutable data, secrets included. */
export interface Plan {
  readonly name: string;
  /** The number of the revision that activates it. */
  readonly revision?: number;
  /** Its `settings` are the gateway element. */
  readonly routing: RoutingPlan;
  readonly naps: readonly Nap[];
  readonly profiles: readonly Profile[];
  readonly listeners: readonly ListenerPlan[];
  readonly portRanges: readonly HostPortRange[];
  readonly headerRules: readonly HeaderRules[];
  readonly domains: readonly DomainPlan[];
  readonly lookUps: LookUpPlan;
  readonly media: MediaPlan;
  readonly stir?: StirPlan;
  readonly syslog?: SyslogPlan;
}

/** Whether the runtime carries calls for this NAP. */
export const isUsable = (nap: Nap): boolean => nap.enabled && nap.signaling_type === "SIP";
