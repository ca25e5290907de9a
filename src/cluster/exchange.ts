/** Carries shares of limits and registrations between this node's runtime and the database, in rounds. */
import type { Offer, OfferRequest, Settlement } from "../../schemas/cluster.js";
import { every, type Clock, type Timer } from "../util/clock.js";
import { Failure, messageOf } from "../util/failure.js";
import { parseOwn, textOf, type Json, type JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";

const ROUND_MILLISECONDS = 200;
/** What a node has leased goes back to the others once it has been silent for this long. */
export const LEASE_MILLISECONDS = 10_000;
const RECONNECT_MILLISECONDS = 1000;
const EXPIRY_MILLISECONDS = 1000;

/** Where nodes leave their offers. */
export interface OfferStore {
  connect(): Promise<void>;
  /** Stores the offer, and only then reads the others'. */
  trade(offer: Offer): Promise<Settlement>;
  /** Removes the offers of nodes whose lease has run out. */
  expire(): Promise<void>;
  withdraw(): Promise<void>;
  close(): Promise<void>;
}

export interface ExchangeParts {
  readonly offers: OfferStore;
  readonly clock: Clock;
  readonly log: Log;
  /** Undefined while the active plan shares nothing, so that such a cluster pays nothing. */
  readonly membership: () => Pick<OfferRequest, "secret" | "systems"> | undefined;
  readonly operate: (name: string, input: JsonObject) => Promise<Json>;
}

export class Exchange {
  private readonly timer: Timer;
  private running: Promise<void> | undefined;
  private epoch: string | undefined;
  /** Since when every round has succeeded. */
  private steadySince: number | undefined;
  private expiredAt = -Infinity;
  private failedAt = -Infinity;
  private hasOffered = false;
  private isFailing = false;
  private isStopped = false;

  constructor(private readonly parts: ExchangeParts) {
    this.timer = every(parts.clock, ROUND_MILLISECONDS, () => void this.run());
    void this.run();
  }

  /** The lease stays until it runs out, since a restart keeps the node's calls. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.timer.cancel();
    await this.parts.offers.close();
    await this.running;
  }

  private run(): Promise<void> {
    return (this.running ??= this.round()
      .catch((error: unknown) => this.fail(error))
      .finally(() => (this.running = undefined)));
  }

  /** Meanwhile the runtime keeps its last shares. One that has no such operations has none. */
  private fail(error: unknown): void {
    const isExpected = this.isStopped || (error instanceof Failure && error.status === 501);
    if (!isExpected && !this.isFailing)
      this.parts.log("warn", `Limits and registrations cannot be shared: ${messageOf(error)}`);
    this.isFailing = true;
    this.startOver();
  }

  private startOver(): void {
    this.epoch = undefined;
    this.steadySince = undefined;
    this.failedAt = this.parts.clock.monotonic();
  }

  private async round(): Promise<void> {
    const { offers, clock, operate } = this.parts;
    const membership = this.parts.membership();
    if (clock.monotonic() - this.failedAt < RECONNECT_MILLISECONDS) return;
    if (!membership) return this.withdraw();
    const began = clock.monotonic();
    const ask = async (isConnected: boolean) => {
      const request: OfferRequest = { ...membership, isConnected, epoch: this.epoch };
      return textOf(await operate("cluster_offer", { json: JSON.stringify(request) }));
    };
    // A node that starts without the database must still learn how many it shares its limits with.
    if (this.steadySince === undefined) await ask(false);
    await offers.connect();
    const offer = parseOwn<Offer>(await ask(true));
    this.hasOffered = true;
    await operate("cluster_settle", { json: JSON.stringify(await offers.trade(offer)) });
    this.epoch = offer.epoch;
    this.isFailing = false;
    await this.expire(began);
  }

  /** After an outage every lease looks old. So only a node that has been there all along may end one. */
  private async expire(roundBegan: number): Promise<void> {
    const now = this.parts.clock.monotonic();
    // A database that stalled for long has held up the other nodes too.
    if (this.steadySince === undefined || now - roundBegan > LEASE_MILLISECONDS / 2) this.steadySince = now;
    if (now - this.steadySince < LEASE_MILLISECONDS || now - this.expiredAt < EXPIRY_MILLISECONDS) return;
    this.expiredAt = now;
    await this.parts.offers.expire();
  }

  private async withdraw(): Promise<void> {
    if (!this.hasOffered) return;
    await this.parts.offers.connect();
    await this.parts.offers.withdraw();
    this.hasOffered = false;
    this.startOver();
  }
}
