/** Where registered phones can be reached. */
import type { Hop } from "../../sip/transport/transport.js";
import type { Timer } from "../../util/clock.js";
import type { Destination } from "../naps/destination.js";

export interface Binding {
  /** The domain_name. */
  readonly domain: string;
  readonly user: string;
  readonly contact: string;
  readonly callId: string;
  readonly nap: string;
  readonly source: Hop;
  readonly destination: Destination;
  /** The user part of the contact that the registrar knows. */
  readonly alias: string;
  readonly isStrict: boolean;
  readonly sequence: number;
  /** On the monotonic clock. */
  readonly expiresAt: number;
  /** The registrar's NAP, and until when it holds the registration. */
  readonly upstream: { readonly nap: string; readonly expiresAt: number } | undefined;
  readonly timers: Timer[];
  /** The phone's preference for this contact, from 0 to 1, if it gave one. */
  readonly q?: number;
  readonly userAgent?: string;
}

const MOST_CONTACTS_PER_USER = 5;

/** A dispatcher's address is that of everyone behind it, and so proves nothing. */
export const isSameSource = (a: Hop, b: Hop): boolean =>
  a.address === b.address && a.port === b.port && a.listener === b.listener && !a.origin && !b.origin;

/** Those at the other nodes of a cluster. */
export interface RemoteBindings {
  ofUser(user: string): Binding[];
  named(alias: string): Binding | undefined;
}

/** A phone that has moved to another node is still bound at the old one. The binding that lasts longer is the newer. */
function newestOfEach(bindings: readonly Binding[]): Binding[] {
  const sorted = bindings.toSorted((a, b) => b.expiresAt - a.expiresAt);
  return sorted.filter(
    (binding) =>
      binding === sorted.find(({ domain, contact }) => domain === binding.domain && contact === binding.contact),
  );
}

export class Bindings {
  /** Calls reach these too. All else is about this node's own. */
  remote: RemoteBindings | undefined;
  onAdd: ((binding: Binding) => void) | undefined;
  onRemove: ((binding: Binding) => void) | undefined;
  private readonly watchers: ((removed: Binding) => void)[] = [];
  /** Newest first. */
  private readonly byUser = new Map<string, Binding[]>();
  private readonly byAlias = new Map<string, Binding>();
  private readonly users = new Map<string, number>();

  get size(): number {
    return this.byUser.size;
  }

  /** How many users of a domain are registered. */
  count(domain: string): number {
    return this.users.get(domain) ?? 0;
  }

  of(domain: string, user: string): Binding[] {
    return this.byUser.get(user)?.filter((binding) => binding.domain === domain) ?? [];
  }

  all(): Binding[] {
    const all: Binding[] = [];
    for (const ofUser of this.byUser.values()) all.push(...ofUser);
    return all;
  }

  /** `watcher` is told of each binding that goes, also when a refresh is about to take its place. */
  watch(watcher: (removed: Binding) => void): void {
    this.watchers.push(watcher);
  }

  /** The one whose contact, as its registrar knows it, has this user part. */
  named(alias: string): Binding | undefined {
    const own = this.byAlias.get(alias);
    const remote = this.remote?.named(alias);
    return own && remote ? newestOfEach([own, remote])[0] : (own ?? remote);
  }

  /** For a call: the one contact that a registrar named, or else all of the called user's. */
  find(alias: string, user: string, host: string): Binding[] {
    const named = this.named(alias);
    if (named) return [named];
    const local = this.byUser.get(user) ?? [];
    const remote = this.remote?.ofUser(user);
    const all = remote?.length ? newestOfEach([...local, ...remote]) : local;
    const own = all.filter(({ domain }) => domain === host.toLowerCase());
    // A number that two domains share could otherwise ring the wrong tenant's phone.
    return own.length > 0
      ? own
      : all.filter(({ isStrict, domain }) => !isStrict && all.every((other) => other.domain === domain));
  }

  /** Whether this user of this domain registered from where a request comes from. */
  isRegistered(domain: string, user: string, source: Hop): boolean {
    return this.of(domain, user).some((binding) => isSameSource(binding.source, source));
  }

  /** Takes the place of the user's binding with the same contact, or else of its oldest if it has too many. */
  add(binding: Binding): void {
    const { domain, user, alias } = binding;
    const others = this.of(domain, user);
    const replaced = others.find(({ contact }) => contact === binding.contact) ?? others[MOST_CONTACTS_PER_USER - 1];
    if (replaced) this.remove(replaced);
    if (this.of(domain, user).length === 0) this.users.set(domain, this.count(domain) + 1);
    this.byUser.set(user, [binding, ...(this.byUser.get(user) ?? [])]);
    if (alias !== user) this.byAlias.set(alias, binding);
    this.onAdd?.(binding);
  }

  remove(binding: Binding): void {
    const { domain, user, alias, timers } = binding;
    if (!this.byUser.get(user)?.includes(binding)) return;
    for (const timer of timers) timer.cancel();
    const left = this.byUser.get(user)?.filter((other) => other !== binding) ?? [];
    if (left.length > 0) this.byUser.set(user, left);
    else this.byUser.delete(user);
    if (this.byAlias.get(alias) === binding) this.byAlias.delete(alias);
    if (this.of(domain, user).length === 0) this.users.set(domain, this.count(domain) - 1);
    this.onRemove?.(binding);
    for (const watcher of this.watchers) watcher(binding);
  }
}
