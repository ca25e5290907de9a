import type { Charges } from "../../cdr/variables.js";
import { billedSeconds, formatCharge, type Terms } from "../../rating/charge.js";
import type { Leg } from "../model.js";
import { ratesOf } from "./rates.js";

/** For the leg so far, or in all once it has ended. Undefined if no deck has a rate for it. */
export function chargesOf(leg: Leg): Charges | undefined {
  const rates = ratesOf(leg);
  if (!rates) return undefined;
  const { cost, price } = rates;
  const own = leg.direction === "incoming" ? (price ?? cost) : (cost ?? price);
  if (!own) return undefined;
  const isAnswered = leg.answeredAt !== 0;
  const length = isAnswered ? Math.max(0, (leg.endedAt || leg.call.now()) - leg.answeredAt) : 0;
  const charge = (terms: Terms) => (isAnswered ? formatCharge(terms, length) : "0");
  return {
    cost: cost && charge(cost),
    price: price && charge(price),
    billedSeconds: billedSeconds(own, length),
    destination: own.destination || cost?.destination || price?.destination || "",
    currency: own.currency,
  };
}
