/** The cost and the price of a call that is being routed. */
import type { Gateway } from "../../schemas/gateway.js";
import { rateOf, type Rate, type RateDeck } from "../rating/deck.js";
import { formatAmount } from "../rating/money.js";
import { milliseconds } from "../util/duration.js";
import type { JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { isEmergency } from "./emergency.js";
import { matchedNumber } from "./matched-number.js";
import type { Attempt, CallParams, NapDecks, RoutingPlan } from "./types.js";

/** The length of call, in milliseconds, by which decks are compared. It is never 0, which would hide their rates. */
export const averageCall = memoize((settings: Gateway) => Math.max(1000, milliseconds(settings.average_call_duration)));

/** As a script gets it. */
export const describeRate = (rate: Rate): JsonObject => ({
  deck: rate.deck,
  prefix: rate.prefix,
  rate: rate.rate,
  destination: rate.destination,
  currency: rate.currency,
  connection_fee: formatAmount(rate.connectionFee),
  minimum: rate.minimum,
  increment: rate.increment,
});

export class CallRates {
  private readonly found = new Map<RateDeck, Rate | undefined>();
  /** What `found` is for. A filter may change the call. */
  private called = "";
  private calling = "";

  constructor(
    private readonly plan: Pick<RoutingPlan, "decks">,
    private readonly call: Readonly<CallParams>,
    private readonly time: number,
  ) {}

  /** That of the incoming NAP. */
  get priceDeck(): RateDeck | undefined {
    return this.decksOf(this.call.nap)?.price;
  }

  costDeck(nap: string): RateDeck | undefined {
    return this.decksOf(nap)?.cost;
  }

  /** What the incoming NAP is charged. */
  price(): Rate | undefined {
    return this.rateIn(this.priceDeck);
  }

  /** What an outgoing NAP charges. */
  cost(nap: string): Rate | undefined {
    return this.rateIn(this.costDeck(nap));
  }

  /** Says so if the NAP has a deck, and that has no rate for the call. */
  lackOfCost(nap: string): string | undefined {
    const deck = this.costDeck(nap);
    return deck && !this.rateIn(deck) ? `"${deck.name}" has no rate for "${this.called}"` : undefined;
  }

  /** The attempts, each with its cost and the price. */
  rated(attempts: readonly Attempt[]): readonly Attempt[] {
    const price = this.price();
    return attempts.map(({ route, call, tier }) => ({ route, call, tier, cost: this.cost(call.nap), price }));
  }

  /** No deck applies to an emergency call: 911 is not a number in India, and money must not stop it. */
  private decksOf(nap: string): NapDecks | undefined {
    return isEmergency(this.call) ? undefined : this.plan.decks?.get(nap);
  }

  private rateIn(deck: RateDeck | undefined): Rate | undefined {
    if (!deck) return undefined;
    const called = matchedNumber(this.call);
    const { calling } = this.call;
    if (called !== this.called || calling !== this.calling) {
      if (this.found.size > 0) this.found.clear();
      this.called = called;
      this.calling = calling;
    }
    let rate = this.found.get(deck);
    if (!rate && !this.found.has(deck)) {
      rate = rateOf(deck, called, calling, this.time);
      this.found.set(deck, rate);
    }
    return rate;
  }
}
