import type { Nap } from "../../../schemas/nap.js";
import type { Direction, TwoWay } from "../../runtime/traffic.js";

export const CALL_LIMITS = {
  total: "maximum_simultaneous_total_calls",
  incoming: "maximum_simultaneous_incoming_calls",
  outgoing: "maximum_simultaneous_outgoing_calls",
} as const;

export const RATE_LIMITS = {
  total: "maximum_calls_per_second",
  incoming: "maximum_incoming_calls_per_second",
  outgoing: "maximum_outgoing_calls_per_second",
} as const;

/** The calls that a limit counts. */
export type Counted = keyof typeof CALL_LIMITS;
export type LimitName = (typeof CALL_LIMITS | typeof RATE_LIMITS)[Counted];
type Settings = Nap["call_rate_limiting"];

/** A token bucket, which starts full. */
class Bucket {
  private spent = 0;
  private at = 0;

  hasToken(rate: number, burst: number, now: number): boolean {
    this.spent = Math.max(0, this.spent - (Math.max(0, now - this.at) * rate) / 1000);
    this.at = now;
    return this.spent + 1 <= burst + 1e-9;
  }

  take(): void {
    this.spent++;
  }

  refill(): void {
    this.spent = 0;
  }
}

/** A NAP's call_rate_limiting. */
export class Limits {
  /** This node's part of each limit that holds for the cluster. */
  shares: ReadonlyMap<LimitName, number> | undefined;
  /** How many calls have asked to go ahead, whether or not they could. */
  readonly asked = { incoming: 0, outgoing: 0 };
  private readonly buckets = { total: new Bucket(), incoming: new Bucket(), outgoing: new Bucket() };
  private refused = { since: -Infinity, count: 0 };

  constructor(private readonly traffic: TwoWay) {}

  /** Whether a call could go ahead now. Nothing is counted. */
  hasRoom({ call_rate_limiting: limits }: Nap, direction: Direction, now: number): boolean {
    return (
      this.isBelowMaximum(limits, direction) &&
      this.isBelowMaximum(limits, "total") &&
      this.hasToken(limits, "total", now) &&
      this.hasToken(limits, direction, now)
    );
  }

  /** Counts the call against the rates if it may go ahead. A refused call uses nothing up. */
  admit(nap: Nap, direction: Direction, period: number, now: number): boolean {
    this.asked[direction]++;
    const isAdmitted = this.hasRoom(nap, direction, now);
    if (isAdmitted) {
      this.buckets.total.take();
      this.buckets[direction].take();
    } else this.countRefusal(period, now);
    return isAdmitted;
  }

  activeCalls(counted: Counted): number {
    const { traffic } = this;
    return counted === "total" ? traffic.incoming.active + traffic.outgoing.active : traffic[counted].active;
  }

  countRefusal(period: number, now: number): void {
    if (this.refusedWithin(period, now) === 0) this.refused = { since: now, count: 0 };
    this.refused.count++;
  }

  /** A period starts with the first refusal after the last one ran out. */
  refusedWithin(period: number, now: number): number {
    return now - this.refused.since < period ? this.refused.count : 0;
  }

  private isBelowMaximum(limits: Settings, counted: Counted): boolean {
    const name = CALL_LIMITS[counted];
    const most = limits[name];
    return most === 0 || this.activeCalls(counted) < (this.shares?.get(name) ?? most);
  }

  private hasToken(limits: Settings, counted: Counted, now: number): boolean {
    const name = RATE_LIMITS[counted];
    const rate = limits[name];
    const bucket = this.buckets[counted];
    if (rate === 0) {
      bucket.refill();
      return true;
    }
    const share = this.shares?.get(name) ?? rate;
    const burst = ((limits.maximum_call_burst || rate) * share) / rate;
    return bucket.hasToken(share, Math.max(1, Math.ceil(burst)), now);
  }
}
