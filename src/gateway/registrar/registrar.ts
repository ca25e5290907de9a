/** Registers phones (RFC 3261 §10.3): by itself, through a registrar, or by itself while that is down. */
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { NOTHING, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import type { Hop } from "../../sip/transport/transport.js";
import { uriOf } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { seconds } from "../../util/duration.js";
import type { Core } from "../core.js";
import type { Trunk } from "../naps/trunk.js";
import type { Report, Service } from "../service.js";
import type { Authenticator } from "./authenticator.js";
import { isSameSource, type Binding } from "./bindings.js";
import { Domain, type Wish } from "./domain.js";
import { Forwarder } from "./forwarder.js";
import { LocationService } from "./location-service.js";

/** One REGISTER being dealt with. */
interface Visit extends Wish {
  readonly domain: Domain;
  readonly register: Message;
  readonly source: Hop;
  readonly trunk: Trunk;
  readonly known: Binding | undefined;
}

type Answer = [status: number, content?: Content];
const LATER: Answer = [503, { headers: "Retry-After: 30\r\n" }];

export class Registrar implements Service {
  private domains = new Map<string, Domain>();
  private readonly forwarder: Forwarder;
  private readonly locations: LocationService;
  private isRestored = false;

  constructor(
    private readonly core: Core,
    private readonly authenticator: Authenticator,
  ) {
    this.forwarder = new Forwarder(core);
    this.locations = new LocationService(core);
  }

  prepare(plan: Plan): PreparedPlan {
    const domains = plan.domains.filter(({ domain }) => domain.enabled).map((each) => new Domain(each));
    const commit = () => {
      const old = this.domains;
      this.domains = new Map(domains.map((domain) => [domain.host, domain]));
      if (!this.isRestored) return this.restore();
      if (JSON.stringify([...old.values()].map(fingerprint)) === JSON.stringify(domains.map(fingerprint))) return;
      for (const binding of this.core.bindings.all()) {
        const [before, now] = [old.get(binding.domain), this.domains.get(binding.domain)];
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

  /** The domain that a request's From or To is in, if `trunk` may use it. */
  domainOf(address: string, trunk: Trunk): Domain | undefined {
    const domain = this.domains.size === 0 ? undefined : this.domains.get(canonical(uriOf(address)?.host ?? ""));
    return domain?.settings.naps.includes(trunk.name) ? domain : undefined;
  }

  register(original: Message, source: Hop, trunk: Trunk): void {
    const { endpoint, bindings } = this.core;
    const register = trunk.incoming(original);
    const refuse = (status: number, content: Content = NOTHING) =>
      endpoint.reject(original, source, status, content, { isBehindNat: true });
    const domain = this.domainOf(register.to, trunk);
    if (!domain) return refuse(403);
    const wish = domain.wishOf(register);
    if (typeof wish === "number")
      return refuse(
        wish,
        wish === 423 ? { headers: `Min-Expires: ${seconds(domain.settings.min_contact_expire)}\r\n` } : NOTHING,
      );
    const existing = bindings.of(domain.host, wish.user);
    if (existing.length === 0 && bindings.count(domain.host) >= domain.settings.max_registered_users)
      return refuse(...LATER);
    const visit = {
      ...wish,
      domain,
      register,
      source,
      trunk,
      known: existing.find(({ contact }) => contact === wish.contact),
    };
    if (visit.known?.callId === register.callId && register.sequence <= visit.known.sequence) return refuse(500);

    const claimant = { realm: domain.host, user: wish.user, source };
    const answer = this.ownAnswer(visit) ?? this.authenticator.checkForwarding(register, claimant);
    if (answer && answer[0] !== 200) return refuse(...answer);
    const transaction = endpoint.accept(original, source, trunk, true);
    if (answer) return transaction.respond(...answer);
    const isQueued = this.forwarder.forward(domain, register, wish, (forwarded) => {
      if (!forwarded) return transaction.respond(...this.duringOutage(visit));
      const { response, nap, expiry } = forwarded;
      this.authenticator.noteForwarded(register, response, trunk, claimant);
      if (response.status >= 300)
        return transaction.respond(response.status, {
          headers: response.copy("www-authenticate", "proxy-authenticate", "min-expires", "retry-after"),
        });
      transaction.respond(
        ...this.bind(
          { ...visit, expiry: Math.min(visit.expiry, expiry) },
          { nap, expiresAt: this.core.clock.monotonic() + 1000 * expiry },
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
  private ownAnswer(visit: Visit): Answer | undefined {
    if (visit.domain.settings.registration_method === "Local") return this.locally(visit);
    return this.isCovered(visit) ? this.bind(visit, visit.known?.upstream) : undefined;
  }

  /** Whether this is the same phone as before, renewing. */
  private isRefresh({ known, source, register, expiry }: Visit): boolean {
    return known !== undefined && expiry > 0 && known.callId === register.callId && isSameSource(known.source, source);
  }

  /** Whether the registrar's own registration outlasts this refresh, so that it need not hear of it. */
  private isCovered(visit: Visit): boolean {
    const upstream = visit.known?.upstream;
    if (!upstream || !this.isRefresh(visit) || upstream.expiresAt < this.core.clock.monotonic() + 1500 * visit.expiry)
      return false;
    return (
      !visit.domain.settings.forwarding_parameters.forward_after_switchover ||
      this.forwarder.available(visit.domain)[0]?.name === upstream.nap
    );
  }

  private duringOutage(visit: Visit): Answer {
    if (!visit.domain.settings.forwarding_parameters.survive_outage) return LATER;
    // Short, so that the registrar hears of the phone soon after it is back.
    const brief = {
      ...visit,
      expiry: Math.min(visit.expiry, Math.max(60, seconds(visit.domain.settings.min_contact_expire))),
    };
    if (this.isRefresh(visit)) return this.bind(brief, undefined);
    return visit.domain.passwords.has(visit.user) ? this.locally(brief) : LATER;
  }

  private locally(visit: Visit): Answer {
    const { domain, register, source, trunk, user } = visit;
    const passwordOf = (name: string) => (name === user ? domain.passwords.get(name) : undefined);
    const refusal = this.authenticator.check(register, trunk, { realm: domain.host, source }, passwordOf);
    return refusal ?? this.bind(visit, undefined);
  }

  private bind(visit: Visit, upstream: Binding["upstream"]): Answer {
    const { bindings, clock } = this.core;
    const { domain, user, contact, expiry } = visit;
    if (expiry === 0)
      for (const binding of bindings.of(domain.host, user))
        if (contact === "*" || contact === binding.contact) bindings.remove(binding);
    if (expiry > 0 && contact !== "") {
      const { register, source, trunk } = visit;
      const { callId, sequence } = register;
      const userAgent = register.get("user-agent") ?? "";
      const expiresAt = clock.monotonic() + 1000 * expiry;
      this.locations.add({ domain, trunk, user, contact, callId, sequence, source, userAgent, expiresAt, upstream });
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
