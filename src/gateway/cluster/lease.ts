/**
 * One node's part of one limit. In each round the node stores a claim, reads the others', and may then use as much of
 * its own as theirs leave. Whichever node stores last sees all the claims, so no lock is needed.
 */

/** What a node tells the others of one limit. */
export interface Claim {
  /** Calls, or calls a second. */
  readonly amount: number;
  /** Its calls in progress, or 0 if the limit is a rate. */
  readonly used: number;
  /** The calls that it has been asked for lately, a second. */
  readonly demand: number;
}

const DEMAND_MILLISECONDS = 1000;

const sumOf = (claims: readonly Claim[], key: keyof Claim) => claims.reduce((sum, claim) => sum + claim[key], 0);

export abstract class Lease {
  /** What this node may use now. */
  share: number;
  protected others: readonly Claim[] = [];
  /** Until its first round is over, it knows nothing of the others. */
  isNew = true;
  private claim: Claim | undefined;
  private last: { asked: number; at: number; demand: number } | undefined;

  constructor(public limit: number) {
    this.share = limit;
  }

  get usedByOthers(): number {
    return sumOf(this.others, "used");
  }

  setLimit(limit: number): void {
    this.limit = limit;
    this.share = Math.min(this.share, limit);
  }

  /** For a node that has no lease yet. */
  abstract shareEvenly(nodes: number): void;

  /** What it no longer claims is given up at once, before another node can take it. `asked` only ever grows. */
  offer(used: number, asked: number, now: number): Claim {
    const demand = this.demandAt(asked, now);
    // A blind claim would take the room of nodes that are carrying calls.
    if (this.isNew) return { used, demand, amount: used };
    const claim = { used, demand, amount: this.amountFor(used, demand) };
    this.claim = claim;
    this.share = Math.min(this.share, this.mostUnder(claim));
    return claim;
  }

  /** `others` must have been read after the last offer was stored. */
  settle(others: readonly Claim[]): void {
    this.others = others;
    this.isNew = false;
    if (this.claim) this.share = this.grant(this.claim, this.limit - sumOf(others, "amount"));
    else this.share = Math.min(this.share, Math.max(0, this.limit - this.usedByOthers));
  }

  protected abstract amountFor(used: number, demand: number): number;
  protected abstract mostUnder(claim: Claim): number;
  protected abstract grant(claim: Claim, unclaimed: number): number;

  private demandAt(asked: number, now: number): number {
    const { last = { asked, at: now, demand: 0 } } = this;
    const elapsed = Math.max(1, now - last.at);
    const rate = (1000 * (asked - last.asked)) / elapsed;
    const demand = rate + (last.demand - rate) * Math.exp(-elapsed / DEMAND_MILLISECONDS);
    this.last = { asked, at: now, demand };
    return Math.round(100 * demand) / 100;
  }
}

/** Of a limit of calls at a time. */
export class CallLease extends Lease {
  shareEvenly(nodes: number): void {
    this.share = Math.ceil(this.limit / nodes);
  }

  /** Half of the free calls are split evenly, so that a quiet node can take a burst, and half by demand. */
  protected amountFor(used: number, demand: number): number {
    const free = Math.max(0, this.limit - used - this.usedByOthers);
    const evenPart = 1 / (this.others.length + 1);
    const allDemand = demand + sumOf(this.others, "demand");
    const demandPart = allDemand > 0 ? demand / allDemand : evenPart;
    return used + Math.floor((free * (evenPart + demandPart)) / 2 + 1e-9);
  }

  protected mostUnder({ amount, used }: Claim): number {
    return Math.max(amount, used + 1);
  }

  /**
   * Two free calls cannot be split among three nodes. So while any is free, and the claims fit the limit, a node may take
   * one call that it has not claimed. That is the whole overshoot.
   */
  protected grant({ amount, used }: Claim, unclaimed: number): number {
    const granted = Math.max(0, Math.min(amount, unclaimed));
    const mayBorrow = unclaimed >= used && used + this.usedByOthers < this.limit;
    return mayBorrow ? Math.max(granted, used + 1) : granted;
  }
}

/** Of a limit of calls a second. */
export class RateLease extends Lease {
  shareEvenly(nodes: number): void {
    this.share = this.limit / nodes;
  }

  /** Each node gets its demand and an even part of the rest, or its proportion if there is no rest. */
  protected amountFor(_used: number, demand: number): number {
    const allDemand = demand + sumOf(this.others, "demand");
    if (allDemand > this.limit) return (this.limit * demand) / allDemand;
    return demand + (this.limit - allDemand) / (this.others.length + 1);
  }

  protected mostUnder({ amount }: Claim): number {
    return amount;
  }

  protected grant({ amount }: Claim, unclaimed: number): number {
    return Math.max(0, Math.min(amount, unclaimed));
  }
}
