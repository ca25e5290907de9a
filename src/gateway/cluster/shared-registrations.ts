/** Offers this node's registrations to the others, and keeps a copy of theirs. */
import { createHash } from "node:crypto";
import type { RegistrationChange, Settlement } from "../../../schemas/cluster.js";
import type { Plan } from "../../runtime/plan.js";
import { canonical } from "../../util/addresses.js";
import type { Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import { parseOwn } from "../../util/json.js";
import type { Binding, RemoteBindings } from "../location/bindings.js";
import type { Core } from "../model.js";
import { plainHop, type PlainHop, type Relay } from "./relay.js";

/** What another node needs to call a phone. */
interface SharedBinding extends Pick<Binding, "domain" | "user" | "contact" | "nap" | "alias" | "isStrict" | "q"> {
  readonly version: 1;
  readonly source: PlainHop;
  readonly hop: PlainHop;
  readonly uri: string | undefined;
  readonly isBehindNat: boolean | undefined;
  /** The part of its lifetime that comes after its expiry. */
  readonly grace: number;
}

interface Copy {
  readonly node: string;
  readonly shared: SharedBinding;
  readonly expiresAt: number;
  readonly timer: Timer;
}

const MOST_CHANGES = 1000;
/** While the database is away nothing is offered. Past this, all is offered anew once it is back. */
const MOST_UNSENT = 200_000;

const identityOf = ({ domain, user, contact }: Binding) => `${domain}\0${user}\0${contact}`;

function addTo(index: Map<string, Copy[]>, key: string, copy: Copy): void {
  index.set(key, [copy, ...(index.get(key) ?? [])]);
}

function removeFrom(index: Map<string, Copy[]>, key: string, copy: Copy): void {
  const left = index.get(key)?.filter((other) => other !== copy) ?? [];
  if (left.length > 0) index.set(key, left);
  else index.delete(key);
}

export class SharedRegistrations implements RemoteBindings {
  /** Whether every change since the last `startOver` has been offered, or still can be. */
  isInStep = false;
  /** The grace time of each domain that is shared, by its host. */
  private graces = new Map<string, number>();
  private readonly unsent = new Map<string, Binding>();
  /** By node and id. */
  private readonly copies = new Map<string, Copy>();
  private readonly byUser = new Map<string, Copy[]>();
  /** A phone that has moved has the same alias at each node. */
  private readonly byAlias = new Map<string, Copy[]>();
  private running = new Set<string>();

  constructor(
    private readonly core: Pick<Core, "bindings" | "clock">,
    private readonly relay: Pick<Relay, "hopAt">,
  ) {
    core.bindings.onAdd = (binding) => this.note(binding);
    core.bindings.watch((binding) => this.note(binding));
  }

  get isOn(): boolean {
    return this.graces.size > 0;
  }

  configure({ domains }: Plan): void {
    const before = [...this.graces].join();
    this.graces = new Map(
      domains
        .filter(({ domain }) => domain.enabled && domain.scope === "cluster")
        .map(({ domain }) => [
          canonical(domain.domain_name),
          milliseconds(domain.advanced_parameters.contact_expire_grace_time),
        ]),
    );
    this.core.bindings.remote = this.isOn ? this : undefined;
    if ([...this.graces].join() === before) return;
    this.isInStep = false;
    for (const [key, { shared }] of this.copies) if (!this.graces.has(shared.domain)) this.forget(key);
  }

  startOver(): void {
    this.isInStep = true;
    this.unsent.clear();
    if (!this.isOn) return;
    for (const binding of this.core.bindings.all())
      if (this.graces.has(binding.domain)) this.unsent.set(identityOf(binding), binding);
  }

  offer(): { changes: RegistrationChange[]; isComplete: boolean } {
    const changes: RegistrationChange[] = [];
    for (const [identity, binding] of this.unsent) {
      if (changes.length === MOST_CHANGES) break;
      this.unsent.delete(identity);
      changes.push(this.changeOf(identity, binding));
    }
    return { changes, isComplete: this.unsent.size === 0 };
  }

  settle({ nodes, changes }: Settlement): void {
    const { clock } = this.core;
    this.running = new Set(nodes.map(({ name }) => name));
    for (const { node, id, binding, lifetime } of changes) {
      const key = `${id} ${node}`;
      this.forget(key);
      const shared = binding !== null && lifetime > 0 ? parseOwn<SharedBinding>(binding) : undefined;
      if (shared?.version !== 1 || !this.graces.has(shared.domain)) continue;
      const timer = clock.after(lifetime, () => this.forget(key));
      const copy = { node, shared, timer, expiresAt: clock.monotonic() + lifetime - shared.grace };
      this.copies.set(key, copy);
      addTo(this.byUser, shared.user, copy);
      if (shared.alias !== shared.user) addTo(this.byAlias, shared.alias, copy);
    }
  }

  get size(): number {
    return this.copies.size;
  }

  ofUser(user: string): Binding[] {
    return (this.byUser.get(user) ?? []).flatMap((copy) => this.bindingOf(copy) ?? []);
  }

  named(alias: string): Binding | undefined {
    const found = this.byAlias.get(alias)?.flatMap((copy) => this.bindingOf(copy) ?? []);
    return found?.sort((a, b) => b.expiresAt - a.expiresAt)[0];
  }

  stop(): void {
    for (const key of this.copies.keys()) this.forget(key);
  }

  private note(binding: Binding): void {
    if (!this.isInStep || !this.graces.has(binding.domain)) return;
    this.unsent.set(identityOf(binding), binding);
    if (this.unsent.size > MOST_UNSENT + this.core.bindings.size) this.isInStep = false;
  }

  private changeOf(identity: string, binding: Binding): RegistrationChange {
    const { bindings, clock } = this.core;
    const { domain, user, contact, nap, alias, isStrict, q, source, destination } = binding;
    const grace = this.graces.get(domain) ?? 0;
    const shared: SharedBinding = {
      version: 1,
      ...{ domain, user, contact, nap, alias, isStrict, q, grace },
      source: plainHop(source),
      hop: plainHop(destination.hop),
      uri: destination.uri,
      isBehindNat: destination.isBehindNat,
    };
    return {
      id: createHash("sha256").update(identity).digest("base64url").slice(0, 22),
      binding: bindings.of(domain, user).includes(binding) ? JSON.stringify(shared) : null,
      lifetime: binding.expiresAt + grace - clock.monotonic(),
    };
  }

  /** Undefined while its node does not run. */
  private bindingOf({ node, shared, expiresAt }: Copy): Binding | undefined {
    const source = this.running.has(node) ? this.relay.hopAt(node, shared.source) : undefined;
    const hop = source && this.relay.hopAt(node, shared.hop);
    if (!source || !hop) return undefined;
    const { domain, user, contact, nap, alias, isStrict, q, uri, isBehindNat } = shared;
    return {
      ...{ domain, user, contact, nap, alias, isStrict, q, source, expiresAt },
      destination: { hop, uri, isBehindNat, isPhone: true },
      // Only the phone's own node renews it.
      callId: "",
      sequence: 0,
      upstream: undefined,
      timers: [],
    };
  }

  private forget(key: string): void {
    const copy = this.copies.get(key);
    if (!copy) return;
    const { user, alias } = copy.shared;
    copy.timer.cancel();
    this.copies.delete(key);
    removeFrom(this.byUser, user, copy);
    removeFrom(this.byAlias, alias, copy);
  }
}
