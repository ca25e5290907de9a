/** Registers phones (RFC 3261 §10.3): by itself, through a registrar, or by itself while that is down. */
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { NOTHING, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import type { Hop } from "../../sip/transport/transport.js";
import { uriOf } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { seconds } from "../../util/duration.js";
import type { JsonObject } from "../../util/json.js";
import { isSameSource, type Binding } from "../location/bindings.js";
import { Domain, type RegistrationRequest } from "../location/domain.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Report, Service } from "../service.js";
import type { Authenticator } from "./authenticator.js";
import { Forwarder } from "./forwarder.js";
import { Listing } from "./listing.js";
import { LocationService } from "./location-service.js";

/** One REGISTER being dealt with. */
interface PendingRegistration extends RegistrationRequest {
  readonly domain: Domain;
  readonly register: Message;
  readonly source: Hop;
  readonly nap: ActiveNap;
  readonly known: Binding | undefined;
}

type Answer = [status: number, content?: Content];
const LATER: Answer = [503, { headers: "Retry-After: 30\r\n" }];

export class Registrar implements Service {
  readonly operations = {
    registrations: (input: JsonObject) => this.listing.page(input),
    remove_registration: (input: JsonObject) => this.listing.remove(input),
  };
  private domains = new Map<string, Domain>();
  private readonly forwarder: Forwarder;
  private readonly locations: LocationService;
  private readonly listing: Listing;
  private isRestored = false;

  constructor(
    private readonly core: Pick<Core, "bindings" | "clock" | "configuration" | "context" | "endpoint" | "groupCommit">,
    private readonly authenticator: Authenticator,
  ) {
    this.forwarder = new Forwarder(core);
    this.locations = new LocationService(core);
    this.listing = new Listing(core, () => this.domains);
  }

  prepare(plan: Plan): PreparedPlan {
    const domains = plan.domains.filter(({ domain }) => domain.enabled).map((each) => new Domain(each));
    const commit = () => {
      const old = this.domains;
      this.domains = new Map(domains.map((domain) => [domain.host, domain]));
      if (!this.isRestored) return this.restore();
      if (JSON.stringify([...old.values()].map(fingerprint)) === JSON.stringify(domains.map(fingerprint))) return;
      for (const binding of this.core.bindings.all()) {
        const before = old.get(binding.domain);
        const now = this.domains.get(binding.domain);
        // Taking a user's password or NAP away ends its registration.
        if (
          !now?.settings.naps.includes(binding.nap) ||
          before?.passwords.get(binding.user) !== now.passwords.get(binding.user)
        )
          this.core.bindings.remove(binding);
      }
    };
    return { commit, discard: () => undefined };
  }

  /** The domain that a request's From or To is in, if `nap` may use it. */
  domainOf(address: string, nap: ActiveNap): Domain | undefined {
    const domain = this.domains.size === 0 ? undefined : this.domains.get(canonical(uriOf(address)?.host ?? ""));
    return domain?.settings.naps.includes(nap.name) ? domain : undefined;
  }

  /** `onRefusal` is called at once, or never. It is told the problem where the status does not say it. */
  register(
    original: Message,
    source: Hop,
    nap: ActiveNap,
    onRefusal?: (status: number, problem?: string) => void,
  ): void {
    const { endpoint, bindings } = this.core;
    const register = nap.incoming(original);
    const refuse = (status: number, content: Content = NOTHING, problem?: string) => {
      endpoint.reject(original, source, status, content, { isBehindNat: true });
      onRefusal?.(status, problem);
    };
    const domain = this.domainOf(register.to, nap);
    if (!domain) return refuse(403, NOTHING, "no registration domain of that NAP has the host in its To");
    const registration = domain.requestOf(register);
    if (typeof registration === "number")
      return refuse(
        registration,
        registration === 423 ? { headers: `Min-Expires: ${seconds(domain.settings.min_contact_expire)}\r\n` } : NOTHING,
      );
    const existing = bindings.of(domain.host, registration.user);
    if (existing.length === 0 && bindings.count(domain.host) >= domain.settings.max_registered_users)
      return refuse(...LATER);
    const pending = {
      ...registration,
      domain,
      register,
      source,
      nap,
      known: existing.find(({ contact }) => contact === registration.contact),
    };
    if (pending.known?.callId === register.callId && register.sequence <= pending.known.sequence) return refuse(500);

    const claimant = { realm: domain.host, user: registration.user, source };
    const answer = this.ownAnswer(pending) ?? this.authenticator.checkForwarding(register, claimant);
    if (answer && answer[0] !== 200) return refuse(...answer);
    const transaction = endpoint.accept(original, source, nap, true);
    if (answer) return transaction.respond(...answer);
    const isQueued = this.forwarder.forward(domain, register, registration, (forwarded) => {
      if (!forwarded) return transaction.respond(...this.duringOutage(pending));
      const { response, nap: registrar, expiry } = forwarded;
      this.authenticator.noteForwarded(register, response, nap, claimant);
      if (response.status >= 300)
        return transaction.respond(response.status, {
          headers: response.copy("www-authenticate", "proxy-authenticate", "min-expires", "retry-after"),
        });
      transaction.respond(
        ...this.bind(
          { ...pending, expiry: Math.min(pending.expiry, expiry) },
          { nap: registrar, expiresAt: this.core.clock.monotonic() + 1000 * expiry },
        ),
      );
    });
    if (!isQueued) transaction.respond(...LATER);
  }

  report({ elements, conditions }: Report): void {
    const { problem } = this.locations;
    if (problem !== undefined) {
      const message = `Registrations cannot be saved: ${problem}`;
      conditions.push({ type: "disk", severity: "major", subject: "registrations", message });
    }
    for (const domain of this.domains.values()) {
      const [registrar] = this.forwarder.available(domain);
      elements.set(`sip_registration_domains/${domain.settings.name}`, {
        registered_users: this.core.bindings.count(domain.host),
        active_registrar: registrar?.name ?? "",
      });
    }
  }

  stop(): void {
    this.locations.stop();
  }

  private restore(): void {
    this.isRestored = true;
    this.locations.restore(this.domains);
  }

  /** Undefined if the domain's registrar has to be asked. */
  private ownAnswer(pending: PendingRegistration): Answer | undefined {
    if (pending.domain.settings.registration_method === "Local") return this.locally(pending);
    return this.isCovered(pending) ? this.bind(pending, pending.known?.upstream) : undefined;
  }

  /** Whether this is the same phone as before, renewing. */
  private isRefresh({ known, source, register, expiry }: PendingRegistration): boolean {
    return known !== undefined && expiry > 0 && known.callId === register.callId && isSameSource(known.source, source);
  }

  /** Whether the registrar's own registration outlasts this refresh, so that it need not hear of it. */
  private isCovered(pending: PendingRegistration): boolean {
    const upstream = pending.known?.upstream;
    if (
      !upstream ||
      !this.isRefresh(pending) ||
      upstream.expiresAt < this.core.clock.monotonic() + 1500 * pending.expiry
    )
      return false;
    return (
      !pending.domain.settings.forwarding_parameters.forward_after_switchover ||
      this.forwarder.available(pending.domain)[0]?.name === upstream.nap
    );
  }

  private duringOutage(pending: PendingRegistration): Answer {
    if (!pending.domain.settings.forwarding_parameters.survive_outage) return LATER;
    // Short, so that the registrar hears of the phone soon after it is back.
    const brief = {
      ...pending,
      expiry: Math.min(pending.expiry, Math.max(60, seconds(pending.domain.settings.min_contact_expire))),
    };
    if (this.isRefresh(pending)) return this.bind(brief, undefined);
    return pending.domain.passwords.has(pending.user) ? this.locally(brief) : LATER;
  }

  private locally(pending: PendingRegistration): Answer {
    const { domain, register, source, nap, user } = pending;
    const passwordOf = (name: string) => (name === user ? domain.passwords.get(name) : undefined);
    const refusal = this.authenticator.check(register, nap, { realm: domain.host, source }, passwordOf);
    return refusal ?? this.bind(pending, undefined);
  }

  private bind(pending: PendingRegistration, upstream: Binding["upstream"]): Answer {
    const { bindings, clock } = this.core;
    const { domain, user, contact, expiry } = pending;
    if (expiry === 0)
      for (const binding of bindings.of(domain.host, user))
        if (contact === "*" || contact === binding.contact) bindings.remove(binding);
    if (expiry > 0 && contact !== "") {
      const { register, source, nap, q } = pending;
      const { callId, sequence } = register;
      const userAgent = register.get("user-agent") ?? "";
      const expiresAt = clock.monotonic() + 1000 * expiry;
      this.locations.add({ domain, nap, user, contact, callId, sequence, source, userAgent, expiresAt, upstream, q });
    }
    const left = (binding: Binding) => Math.ceil((binding.expiresAt - clock.monotonic()) / 1000);
    const current = bindings.of(domain.host, user).filter((binding) => left(binding) > 0);
    return [
      200,
      { headers: current.map((binding) => `Contact: <${binding.contact}>;expires=${left(binding)}\r\n`).join("") },
    ];
  }
}

const fingerprint = ({ host, settings, passwords }: Domain) => [host, settings.naps, [...passwords]];
