/** The cost and the price of a leg. Its rates are those of the moment that it was routed, whatever is activated later. */
import type { Charges } from "../../cdr/variables.js";
import { billedSeconds, formatCharge, type Terms } from "../../rating/charge.js";
import type { Rate } from "../../rating/deck.js";
import { isObject, objectOf, textOf, type Json } from "../../util/json.js";
import type { Leg } from "../model.js";

type LegRate = Terms & { readonly destination: string; readonly currency: string };

function saved(rate: Rate | undefined): LegRate | undefined {
  if (!rate) return undefined;
  const { perMinute, decimals, connectionFee, minimum, increment, destination, currency } = rate;
  return { perMinute, decimals, connectionFee, minimum, increment, destination, currency };
}

function restored(rate: Json | undefined): LegRate | undefined {
  if (!isObject(rate)) return undefined;
  return {
    perMinute: Number(rate.perMinute),
    decimals: Number(rate.decimals),
    connectionFee: Number(rate.connectionFee),
    minimum: Number(rate.minimum),
    increment: Number(rate.increment),
    destination: textOf(rate.destination),
    currency: textOf(rate.currency),
  };
}

/** Moves an answered leg's rates to the call's notes, which survive a restart and keep no deck in memory. */
export function noteRates(leg: Leg): void {
  const { call, rates, id } = leg;
  if (!rates) return;
  call.notes.leg_rates = {
    ...objectOf(call.notes.leg_rates),
    [id]: { cost: saved(rates.cost), price: saved(rates.price) },
  };
  leg.rates = undefined;
}

export function forgetRates({ call, id }: Leg): void {
  if (!call.notes.leg_rates) return;
  const others = Object.entries(objectOf(call.notes.leg_rates)).filter(([key]) => key !== String(id));
  call.notes.leg_rates = Object.fromEntries(others);
}

function ratesOf({ call, rates, id }: Leg): { cost?: LegRate; price?: LegRate } | undefined {
  const noted = call.notes.leg_rates && objectOf(call.notes.leg_rates)[id];
  return isObject(noted) ? { cost: restored(noted.cost), price: restored(noted.price) } : rates;
}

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
