/** All subscriptions: how many there are, and what ends them from outside. */
import { isDeepStrictEqual } from "node:util";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { senderOf, type Listener } from "../../sip/transport/transport.js";
import { unescapeUser, uriOf } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { obtain } from "../../util/maps.js";
import { isSameSource, type Binding } from "../location/bindings.js";
import type { Core } from "../model.js";
import type { Relay } from "./relay.js";
import { routesFor, type Incoming } from "./routes.js";
import { Subscription, type Index, type Party } from "./subscription.js";

/** Who holds a subscription. */
interface Holder {
  readonly nap: string;
  /** The user at its address. */
  readonly key: string;
  /** If it is a phone: the registration that it was last seen with. */
  binding: Binding | undefined;
}

const userOf = ({ original }: Incoming) => unescapeUser(uriOf(original.from)?.user ?? "");
const keyOf = (incoming: Incoming) =>
  JSON.stringify([incoming.nap.name, senderOf(incoming.source).address, incoming.domain?.host, userOf(incoming)]);
const phoneKeyOf = ({ domain, user }: Binding) => JSON.stringify([domain, user]);

function count(counts: Map<string, number>, key: string, change: number): void {
  const total = (counts.get(key) ?? 0) + change;
  if (total === 0) counts.delete(key);
  else counts.set(key, total);
}

export class Subscriptions implements Index {
  private readonly holders = new Map<Subscription, Holder>();
  private readonly byTag = new Map<string, Subscription>();
  private readonly byPhone = new Map<string, Set<Subscription>>();
  private readonly perNap = new Map<string, number>();
  private readonly perUser = new Map<string, number>();

  constructor(private readonly core: Pick<Core, "bindings" | "clock" | "configuration" | "endpoint">) {
    core.bindings.watch((removed) => {
      // Not at once, since a refresh is about to put another in its place.
      if (this.byPhone.size > 0) core.clock.soon(() => this.followPhones(removed));
    });
  }

  get size(): number {
    return this.holders.size;
  }

  countOf(nap: string): number {
    return this.perNap.get(nap) ?? 0;
  }

  find(tag: string): Subscription | undefined {
    return this.byTag.get(tag);
  }

  /** The setting that leaves no room for another, if one does. */
  limitReached(incoming: Incoming): string | undefined {
    const { name, messaging } = incoming.nap.settings;
    if (this.countOf(name) >= messaging.maximum_subscriptions) return "maximum_subscriptions";
    const isFull = (this.perUser.get(keyOf(incoming)) ?? 0) >= messaging.maximum_subscriptions_per_user;
    return isFull ? "maximum_subscriptions_per_user" : undefined;
  }

  open(relay: Relay, transaction: ServerTransaction): Subscription {
    const { incoming } = relay;
    const { nap, domain, source } = incoming;
    const phones = domain ? this.core.bindings.of(domain.host, userOf(incoming)) : [];
    const binding = phones.find((phone) => isSameSource(phone.source, source));
    const key = keyOf(incoming);
    const subscription = new Subscription(this.core, this, relay, transaction);
    this.holders.set(subscription, { nap: nap.name, key, binding });
    count(this.perNap, nap.name, 1);
    count(this.perUser, key, 1);
    if (binding) obtain(this.byPhone, phoneKeyOf(binding), () => new Set<Subscription>()).add(subscription);
    return subscription;
  }

  /** A phone that begins anew under its old Call-ID and tag gets the same tag of ours at its registrar. */
  add(tag: string, subscription: Subscription): void {
    this.byTag.get(tag)?.forget();
    this.byTag.set(tag, subscription);
  }

  delete(tag: string): void {
    this.byTag.delete(tag);
  }

  ended(subscription: Subscription): void {
    const holder = this.holders.get(subscription);
    if (!holder) return;
    this.holders.delete(subscription);
    count(this.perNap, holder.nap, -1);
    count(this.perUser, holder.key, -1);
    const phoneKey = holder.binding ? phoneKeyOf(holder.binding) : "";
    const ofPhone = this.byPhone.get(phoneKey);
    if (ofPhone?.delete(subscription) && ofPhone.size === 0) this.byPhone.delete(phoneKey);
  }

  /** After an activation. One that would now go elsewhere, or nowhere, is ended so that its subscriber asks again. */
  review(): void {
    if (this.size === 0) return;
    const listeners = new Set([...this.core.configuration.naps.values()].flatMap((nap) => nap.listeners));
    for (const subscription of [...this.holders.keys()]) {
      const { subscriber, notifier, subject } = subscription;
      const was = notifier?.branch.target.route;
      const isKept =
        notifier &&
        this.carryOver(subscriber, listeners) &&
        this.carryOver(notifier, listeners) &&
        routesFor(subscriber.nap, subject).some(
          (route) => route.remapped_nap === was?.remapped_nap && route.remapped_called === was.remapped_called,
        );
      if (!isKept) subscription.terminate("deactivated");
    }
  }

  terminateAll(reason: string): void {
    for (const subscription of [...this.holders.keys()]) subscription.terminate(reason);
  }

  /** Gives the party its NAP of the new plan. False if that is no longer the same peer. */
  private carryOver(party: Party, listeners: ReadonlySet<Listener>): boolean {
    const nap = this.core.configuration.naps.get(party.nap.name);
    const listener = party.hop.listener.relay?.local ?? party.hop.listener;
    if (!nap?.isUsable || !isDeepStrictEqual(nap.hosts, party.nap.hosts) || !listeners.has(listener)) return false;
    party.nap = nap;
    return true;
  }

  /** NAT gives phones new ports. Their subscriptions move with their registrations, and end with them. */
  private followPhones(removed: Binding): void {
    const phones = this.core.bindings.of(removed.domain, removed.user);
    for (const subscription of [...(this.byPhone.get(phoneKeyOf(removed)) ?? [])]) {
      const holder = this.holders.get(subscription);
      if (holder?.binding !== removed) continue;
      const { dialog, hop } = subscription.subscriber;
      const successor =
        phones.find(({ contact }) => contact === removed.contact) ??
        phones.find(({ callId, source }) => callId === removed.callId || isSameSource(source, dialog?.peer ?? hop));
      if (successor) {
        holder.binding = successor;
        dialog?.follow(successor.source);
      } else if (this.endsWith(removed)) subscription.terminate("deactivated");
    }
  }

  private endsWith(binding: Binding): boolean {
    const found = this.core.configuration.plan.domains.find(
      ({ domain }) => canonical(domain.domain_name) === binding.domain,
    );
    return found?.domain.advanced_parameters.unsubscribe_on_unregister ?? true;
  }
}
