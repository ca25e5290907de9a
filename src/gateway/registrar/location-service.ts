/** Makes bindings, times and polls them, and carries them across a restart (RFC 3261 §10.2). */
import { createHash } from "node:crypto";
import { isIP } from "node:net";
import { UNHEEDED } from "../../sip/transaction/client.js";
import { bindingKey, defaultPort, type Hop } from "../../sip/transport/transport.js";
import { parseUri } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { every } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import type { Binding } from "../location/bindings.js";
import type { Domain } from "../location/domain.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { ping } from "../naps/health.js";
import { BindingFile, type SavedBinding } from "./binding-file.js";
import { aliasOf } from "./forwarder.js";

/** What a phone has been granted. Its times are monotonic, as a binding's are. */
export interface Grant extends Pick<Binding, "user" | "contact" | "callId" | "sequence" | "source" | "upstream" | "q"> {
  readonly domain: Domain;
  readonly nap: ActiveNap;
  readonly userAgent: string;
  readonly expiresAt: number;
}

const LONGEST_USER_AGENT = 256;

/** A copy, since a slice would keep its whole message alive. */
const kept = (text: string) => Buffer.from(text).toString();

const passwordHashOf = ({ host, passwords }: Domain, user: string) =>
  createHash("sha256")
    .update(JSON.stringify([host, user, passwords.get(user)]))
    .digest("base64");

function shifted({ expiresAt, upstream }: Pick<Binding, "expiresAt" | "upstream">, offset: number) {
  return {
    expiresAt: expiresAt + offset,
    upstream: upstream && { ...upstream, expiresAt: upstream.expiresAt + offset },
  };
}

export class LocationService {
  private readonly file: BindingFile;

  constructor(
    private readonly core: Pick<Core, "bindings" | "clock" | "configuration" | "context" | "endpoint" | "groupCommit">,
  ) {
    this.file = new BindingFile(core);
    core.bindings.onRemove = (binding) => this.file.remove(binding);
  }

  /** Why registrations are not being saved, if they are not. */
  get problem(): string | undefined {
    return this.file.problem;
  }

  add(grant: Grant): void {
    const { bindings, clock } = this.core;
    const binding = this.bindingFor(grant);
    const { domain, user, contact, callId, sequence, nap, source, q } = binding;
    bindings.add(binding);
    this.file.set({
      domain,
      user,
      contact,
      callId,
      sequence,
      userAgent: grant.userAgent.slice(0, LONGEST_USER_AGENT),
      q,
      nap,
      listener: bindingKey(source.listener),
      address: source.address,
      port: source.port,
      ...shifted(binding, clock.now() - clock.monotonic()),
      passwordHash: passwordHashOf(grant.domain, user),
    });
  }

  /** Takes up those of the last process that have not expired, and that the active plan would have kept. */
  restore(domains: ReadonlyMap<string, Domain>): void {
    this.file.read((saved) => {
      const grant = this.grantOf(saved, domains.get(saved.domain));
      if (grant) this.add(grant);
    });
  }

  stop(): void {
    this.file.close();
    for (const binding of this.core.bindings.all()) this.core.bindings.remove(binding);
  }

  private grantOf(saved: SavedBinding, domain: Domain | undefined): Grant | undefined {
    const { clock, configuration } = this.core;
    const nap = configuration.naps.get(saved.nap);
    const listener = nap?.listeners.find((each) => bindingKey(each) === saved.listener);
    if (!nap || !listener || !domain?.settings.naps.includes(saved.nap)) return undefined;
    if (saved.passwordHash !== passwordHashOf(domain, saved.user)) return undefined;
    const { advanced_parameters: advanced, max_contact_expire: longest } = domain.settings;
    const isAlive = saved.expiresAt + milliseconds(advanced.contact_expire_grace_time) > clock.now();
    if (!isAlive) return undefined;
    const { expiresAt, upstream } = shifted(saved, clock.monotonic() - clock.now());
    return {
      ...saved,
      domain,
      nap,
      source: { listener, address: saved.address, port: saved.port },
      // The clock may have been set back since.
      expiresAt: Math.min(expiresAt, clock.monotonic() + milliseconds(longest)),
      upstream,
    };
  }

  private bindingFor(grant: Grant): Binding {
    const { bindings, clock, endpoint } = this.core;
    const { domain, source, nap, expiresAt } = grant;
    const advanced = domain.settings.advanced_parameters;
    const contact = kept(grant.contact);
    const uri = parseUri(contact);
    const usesContact = uri && domain.settings.routing_method === "Contact" && isIP(uri.host) === isIP(source.address);
    const hop: Hop = usesContact
      ? { ...source, address: canonical(uri.host), port: uri.port ?? defaultPort(source.listener.transport) }
      : source;
    const lifetime = expiresAt - clock.monotonic() + milliseconds(advanced.contact_expire_grace_time);
    const timers = [clock.after(lifetime, () => bindings.remove(binding))];
    const polls = advanced.poll_registered_users_parameters;
    if (polls.poll_registered_users && grant.userAgent.includes(polls.poll_registered_users_user_agent)) {
      timers.push(
        every(clock, milliseconds(polls.poll_registered_users_interval), () =>
          endpoint.send(ping(contact, hop, 70), hop, UNHEEDED, { timeout: 4000, tap: nap }),
        ),
      );
    }
    const binding: Binding = {
      domain: domain.host,
      user: kept(grant.user),
      contact,
      callId: kept(grant.callId),
      nap: nap.name,
      source,
      destination: { hop, uri: contact.replace(/\?.*/, ""), isBehindNat: !usesContact, isPhone: true },
      alias: kept(aliasOf(domain, grant)),
      isStrict: advanced.strict_user_matching,
      sequence: grant.sequence,
      expiresAt,
      upstream: grant.upstream,
      timers,
      q: grant.q,
      userAgent: kept(grant.userAgent.slice(0, LONGEST_USER_AGENT)),
    };
    return binding;
  }
}
