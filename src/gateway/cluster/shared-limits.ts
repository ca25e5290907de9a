/** The leases of every NAP whose limits hold for the cluster. */
import type { JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { CALL_LIMITS, RATE_LIMITS, type Counted, type LimitName, type Limits } from "../naps/limits.js";
import { CallLease, RateLease, type Claim, type Lease } from "./lease.js";

/** Lists rather than objects, since all are sent in every round. */
export type NapClaim = readonly [nap: string, limit: LimitName, amount: number, used: number, demand: number];

interface SharedLimit {
  readonly nap: string;
  readonly name: LimitName;
  readonly counted: Counted;
  readonly limits: Limits;
  /** Those of `limits`. */
  readonly shares: Map<LimitName, number>;
  readonly lease: Lease;
}

const COUNTED = ["total", "incoming", "outgoing"] as const;
const KINDS = [
  { names: CALL_LIMITS, Kind: CallLease },
  { names: RATE_LIMITS, Kind: RateLease },
];

const keyOf = (nap: string, limit: LimitName) => `${limit} ${nap}`;

export class SharedLimits {
  private all = new Map<string, SharedLimit>();
  /** A gateway without a database is a cluster of one. */
  private systems = 1;

  get isOn(): boolean {
    return this.all.size > 0;
  }

  configure(naps: Iterable<ActiveNap>): void {
    const old = this.all;
    this.all = new Map();
    for (const { limits } of old.values()) limits.shares = undefined;
    for (const nap of naps) if (nap.settings.call_rate_limiting.scope === "cluster") this.add(nap, old);
    this.setSystems(this.systems);
  }

  setSystems(systems: number): void {
    this.systems = systems;
    for (const { lease } of this.all.values()) if (lease.isNew) lease.shareEvenly(systems);
    this.apply();
  }

  offer(now: number): NapClaim[] {
    const claims = Array.from(this.all.values(), ({ nap, name, counted, limits, lease }): NapClaim => {
      const { incoming, outgoing } = limits.asked;
      const asked = counted === "total" ? incoming + outgoing : limits.asked[counted];
      const calls = lease instanceof CallLease ? limits.activeCalls(counted) : 0;
      const { amount, used, demand } = lease.offer(calls, asked, now);
      return [nap, name, amount, used, demand];
    });
    this.apply();
    return claims;
  }

  /** Takes the claims of all the other nodes. */
  settle(claims: readonly NapClaim[]): void {
    const byLimit = new Map<string, Claim[]>();
    for (const [nap, name, amount, used, demand] of claims)
      obtain(byLimit, keyOf(nap, name), () => []).push({ amount, used, demand });
    for (const [key, { lease }] of this.all) lease.settle(byLimit.get(key) ?? []);
    this.apply();
  }

  /** By NAP. */
  status(): Map<string, Record<string, JsonObject>> {
    const byNap = new Map<string, Record<string, JsonObject>>();
    for (const { nap, name, counted, limits, lease } of this.all.values()) {
      const calls = lease instanceof CallLease ? limits.activeCalls(counted) + lease.usedByOthers : undefined;
      const ofNap = obtain<string, Record<string, JsonObject>>(byNap, nap, () => ({}));
      ofNap[name] = { share: Math.round(100 * lease.share) / 100, cluster_calls: calls };
    }
    return byNap;
  }

  private add({ name: nap, settings, state: { limits } }: ActiveNap, old: ReadonlyMap<string, SharedLimit>): void {
    const shares = new Map<LimitName, number>();
    limits.shares = shares;
    for (const { names, Kind } of KINDS) {
      for (const counted of COUNTED) {
        const name = names[counted];
        const limit = settings.call_rate_limiting[name];
        if (limit === 0) continue;
        const lease = old.get(keyOf(nap, name))?.lease ?? new Kind(limit);
        lease.setLimit(limit);
        this.all.set(keyOf(nap, name), { nap, name, counted, limits, shares, lease });
      }
    }
  }

  private apply(): void {
    for (const { name, shares, lease } of this.all.values()) shares.set(name, lease.share);
  }
}
