/** Decides what becomes of a request outside any dialog. Nothing is kept for one until its sender is known. */
import { cause } from "../routing/causes.js";
import { NOTHING, type Content } from "../sip/compose.js";
import type { Message } from "../sip/message.js";
import { senderOf, type Hop, type Listener } from "../sip/transport/transport.js";
import { unescapeUser, uriOf } from "../sip/uri.js";
import { memoize } from "../util/maps.js";
import { SipCall } from "./call.js";
import { allowWith, supportedLine, unsupportedBy } from "./capabilities.js";
import { Bridge } from "./flows/bridge.js";
import { IncomingSipLeg } from "./legs/incoming.js";
import { SipSessionTimer } from "./legs/session-timer.js";
import type { Domain } from "./location/domain.js";
import type { Messaging, Refusal } from "./messaging/service.js";
import type { Core } from "./model.js";
import type { ActiveNap } from "./naps/active-nap.js";
import { OverloadDetector } from "./overload.js";
import { asksForEmergency, targetOf } from "./parameters/emergency.js";
import { readCall, readForScripts } from "./parameters/read.js";
import type { Refusals } from "./refusals/refusals.js";
import type { Authenticator } from "./registrar/authenticator.js";
import type { Registrar } from "./registrar/registrar.js";

type Rejection = [status: number, content?: Content];

/** Short, since a proxy sends us nothing at all for this long (RFC 3261 §21.5.4). */
const RETRY_SOON: Content = { headers: "Retry-After: 1\r\n" };

const RETRY_LATER: Content = { headers: "Retry-After: 10\r\n" };
const CLOSED: Refusal = {
  reason: "limit",
  status: 503,
  content: RETRY_LATER,
  problem: "the gateway is locked or stopping",
};
const UNREGISTERED: Refusal = {
  reason: "unauthorized",
  status: 480,
  content: RETRY_LATER,
  problem: "its user is not registered from there",
};

/** Emergency calls may go past maximum_calls by this share of it, or this many if that is more. */
const RESERVE_SHARE = 0.1;
const LEAST_RESERVE = 10;

export interface Gate {
  /** No new calls are wanted, by a lock or because the gateway is stopping. */
  readonly isClosed: boolean;
  /** Routing has too many calls waiting. */
  readonly isFull: boolean;
  /** Told of a request that is refused without a call, unless that is for overload. */
  refused(request: Message, status: number, isPasswordWrong: boolean): void;
}

export class Admission {
  /** Requests that were answered without state, by why. */
  readonly refused = { unknown_source: 0, overload: 0, unauthorized: 0, invalid: 0 };
  /** When a call was last refused for overload. */
  lastOverload = -Infinity;
  private readonly overloadDetectorOf = memoize<Listener, OverloadDetector>(() => new OverloadDetector());

  constructor(
    private readonly core: Core,
    private readonly gate: Gate,
    private readonly registrar: Registrar,
    private readonly authenticator: Authenticator,
    private readonly refusals: Refusals,
    private readonly messaging: Messaging,
  ) {}

  /** `core` is the one that a call gets, and `nap` is of its configuration. */
  receive(request: Message, source: Hop, nap: ActiveNap | undefined, core = this.core): void {
    const { method } = request;
    if (!nap) return this.refuse(request, source, nap, "unknown_source", [403]);
    source.listener.keep?.(source);
    if (method === "OPTIONS") {
      const unsupported = unsupportedBy(request, nap.profile);
      if (unsupported) return this.refuse(request, source, nap, "invalid", [420, unsupported]);
      // A load balancer should stop sending calls to a gateway that would refuse them.
      const headers = `${allowWith(this.messaging.methodsOf(nap))}Accept: application/sdp\r\n${supportedLine(nap.profile.settings.prack !== "off")}`;
      return this.core.endpoint.reject(request, source, this.gate.isClosed ? 503 : 200, { headers }, nap);
    }
    if (method !== "INVITE" && method !== "REGISTER" && !this.messaging.methodsOf(nap).includes(method))
      return this.refuse(request, source, nap, "invalid", [405, { headers: allowWith(this.messaging.methodsOf(nap)) }]);
    const isBusy = this.isOverloaded(source, nap) || (method === "INVITE" && this.isFull);
    if (isBusy && !this.mayUseReserve(request)) {
      this.lastOverload = this.core.clock.monotonic();
      nap.state.limits.countRefusal(nap.congestionPeriod, this.lastOverload);
      return this.refuse(request, source, nap, "overload", [503, RETRY_SOON]);
    }
    if (method === "REGISTER") this.register(request, source, nap);
    else if (method === "INVITE") this.invite(request, source, nap, core);
    else this.relay(request, source, nap);
  }

  private get isFull(): boolean {
    return this.core.calls.size >= this.core.configuration.settings.maximum_calls || this.gate.isFull;
  }

  private mayUseReserve(request: Message): boolean {
    const { calls, configuration } = this.core;
    const most = configuration.settings.maximum_calls;
    const hasRoom = calls.size < most + Math.max(LEAST_RESERVE, RESERVE_SHARE * most);
    return hasRoom && request.method === "INVITE" && asksForEmergency(request, configuration);
  }

  private refuse(
    request: Message,
    source: Hop,
    nap: ActiveNap | undefined,
    why: keyof Admission["refused"],
    [status, content = NOTHING]: Rejection,
  ): void {
    this.refused[why]++;
    if (why !== "overload") this.gate.refused(request, status, why === "unauthorized" && status === 403);
    this.core.endpoint.reject(request, source, status, content, { isBehindNat: nap?.isBehindNat });
    this.refusals.note(request, source, { reason: why, status, nap });
  }

  private register(request: Message, source: Hop, nap: ActiveNap): void {
    let isRefused = false;
    this.registrar.register(request, source, nap, (status, problem) => {
      isRefused = true;
      this.refusals.note(request, source, { reason: "registration", status, nap, problem });
    });
    if (!isRefused) this.refusals.noteAuthorized(request, source);
  }

  private isOverloaded({ listener }: Hop, { lagThresholds: [low, high] }: ActiveNap): boolean {
    const { clock, configuration } = this.core;
    const lag = listener.lag();
    if (this.overloadDetectorOf(listener).isTooLong(lag, configuration.overloadDelay, clock.monotonic()) || lag >= high)
      return true;
    return lag > low && Math.random() < (lag - low) / (high - low);
  }

  /** Whether the user in From is registered from where the request comes from. */
  private isPhone({ from }: Message, source: Hop, domain: Domain | undefined): boolean {
    return (
      domain !== undefined &&
      this.core.bindings.isRegistered(domain.host, unescapeUser(uriOf(from)?.user ?? ""), source)
    );
  }

  /** False if the request has been challenged or refused. */
  private authorize(request: Message, source: Hop, nap: ActiveNap, isPhone: boolean): boolean {
    if (!nap.settings.sip_cfg.accept_only_authorized_users) return true;
    const challenge = isPhone ? undefined : this.authenticate(request, source, nap);
    if (challenge) this.refuse(request, source, nap, "unauthorized", challenge);
    else this.refusals.noteAuthorized(request, source);
    return !challenge;
  }

  /** A SUBSCRIBE, NOTIFY or MESSAGE. */
  private relay(original: Message, source: Hop, nap: ActiveNap): void {
    const domain = this.registrar.domainOf(original.from, nap);
    const isPhone = this.isPhone(original, source, domain);
    const refuse = ({ status, content, ...why }: Refusal) => {
      this.core.endpoint.reject(original, source, status, content, {
        isBehindNat: nap.isBehindNat || domain !== undefined,
      });
      this.refusals.note(original, source, { ...why, status, nap });
    };
    if (this.gate.isClosed) return refuse(CLOSED);
    // A phone may subscribe before its registrar has accepted it. Its password would count as wrong here.
    const isForwarded = domain?.settings.registration_method === "Forwarding" && !domain.isRegistrar(nap.name);
    const needsRegistrar = isForwarded && nap.settings.sip_cfg.authentication_parameters.user === "";
    if (needsRegistrar && !isPhone) return refuse(UNREGISTERED);
    if (!this.authorize(original, source, nap, isPhone)) return;
    const refusal = this.messaging.receive({ original, request: nap.incoming(original), source, nap, domain, isPhone });
    if (refusal) refuse(refusal);
  }

  private invite(original: Message, source: Hop, nap: ActiveNap, core: Core): void {
    const domain = this.registrar.domainOf(original.from, nap);
    const isPhone = this.isPhone(original, source, domain);
    if (!this.authorize(original, source, nap, isPhone)) return;
    const variables = nap.incomingRules.length > 0 ? new Map<string, string>() : undefined;
    const invite = nap.incoming(original, variables);
    const target = targetOf(invite, core.configuration.settings);
    if (!target) return this.refuse(original, source, nap, "invalid", [/^(sips?|tel):/i.test(invite.uri) ? 400 : 416]);
    const rejection = rejectionOf(invite, nap);
    if (rejection) return this.refuse(original, source, nap, "invalid", rejection);

    const isEmergency = asksForEmergency(invite, core.configuration);
    const isAdmitted =
      !this.gate.isClosed &&
      (isEmergency || nap.state.limits.admit(nap.settings, "incoming", nap.congestionPeriod, core.clock.monotonic()));
    const call = new SipCall(core, core.configuration);
    call.variables = variables;
    // An identity counts only if a trusted peer asserts it (RFC 3325 §5).
    const isTrusted = !domain && nap.settings.sip_cfg.advanced_parameters.privacy_type !== "None";
    const params = readCall(invite, target, senderOf(source), nap, core.configuration.settings, isTrusted);
    if (isEmergency) params.emergency = true;
    const leg = new IncomingSipLeg(call, nap, source, params, isPhone ? domain : undefined);
    leg.isTrusted = isTrusted;
    if (core.configuration.isScripted) readForScripts(leg, invite);
    if (isAdmitted) call.flow = new Bridge(leg, invite);
    leg.start(original, invite);
    // A known NAP's call gets its leg, and so its record, even when it is refused.
    if (!isAdmitted) leg.terminate(cause(this.gate.isClosed ? "temporary_failure" : "local_congestion"), "system");
  }

  /** By the password of a registration domain's user if From names one, and otherwise by the NAP's. */
  private authenticate(invite: Message, source: Hop, nap: ActiveNap): Rejection | undefined {
    const { user, password, realm } = nap.settings.sip_cfg.authentication_parameters;
    const domain = this.registrar.domainOf(invite.from, nap);
    const caller = unescapeUser(uriOf(invite.from)?.user ?? "");
    const passwordOf = (name: string) =>
      (domain && name === caller ? domain.passwords.get(name) : undefined) ?? (name === user ? password : undefined);
    const claimed = { realm: domain?.host ?? (realm || "trunkline"), source: senderOf(source) };
    return this.authenticator.check(invite, nap, claimed, passwordOf);
  }
}

/** RFC 3261 §8.2.2 and §16.3, in the order given there. */
function rejectionOf(invite: Message, { profile }: ActiveNap): Rejection | undefined {
  const forwards = invite.get("max-forwards") ?? "70";
  if (!/^\d+$/.test(forwards)) return [400];
  if (Number(forwards) === 0) return [483];
  const unsupported = unsupportedBy(invite, profile);
  if (unsupported) return [420, unsupported];
  if (
    profile.settings.prack === "required" &&
    !invite.lists("supported", "100rel") &&
    !invite.lists("require", "100rel")
  ) {
    return [421, { headers: "Require: 100rel\r\n" }];
  }
  // §8.2.3.
  if (invite.body !== "" && invite.all("content-encoding").some((coding) => coding.toLowerCase() !== "identity"))
    return [415, { headers: "Accept-Encoding: identity\r\n" }];
  return SipSessionTimer.rejection(invite, profile);
}
