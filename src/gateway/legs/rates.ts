/**
 * The rates of a leg are those of the moment that it was routed, whatever is activated later. They are kept in the
 * call's notes, which outlast a restart and hold no deck in memory.
 */
import type { Terms } from "../../rating/charge.js";
import type { Rate } from "../../rating/deck.js";
import type { Attempt } from "../../routing/types.js";
import { isObject, objectOf, textOf, type Json } from "../../util/json.js";
import type { Call, Leg } from "../model.js";
import { hasLost } from "../reasons.js";

export type LegRate = Terms & { readonly destination: string; readonly currency: string };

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

const noteOf = ({ call, id }: Leg) => call.notes.leg_rates && objectOf(call.notes.leg_rates)[id];

function setNote({ call, id }: Leg, note: Json | undefined): void {
  const others = Object.entries(objectOf(call.notes.leg_rates)).filter(([key]) => key !== String(id));
  call.notes.leg_rates = { ...Object.fromEntries(others), ...(note !== undefined && { [id]: note }) };
}

export function setRates(leg: Leg, { cost, price }: Attempt): void {
  if (cost ?? price) setNote(leg, { cost: saved(cost), price: saved(price) });
}

/** A caller who is still waiting takes the rates of the leg dialled last, and in the end those of the one that answers. */
export function shareRates(outgoing: Leg): void {
  const { call, otherLegId } = outgoing;
  const caller = call.notes.leg_rates && call.legs.find(({ id, state }) => id === otherLegId && state === "setup");
  if (caller && !hasLost(outgoing)) setNote(caller, noteOf(outgoing));
}

/** Whether a deck has had a rate for any of its legs. */
export const isRated = (call: Call): boolean => call.notes.leg_rates !== undefined;

export function forgetRates(leg: Leg): void {
  if (leg.call.notes.leg_rates) setNote(leg, undefined);
}

export function ratesOf(leg: Leg): { readonly cost?: LegRate; readonly price?: LegRate } | undefined {
  const note = noteOf(leg);
  return isObject(note) ? { cost: restored(note.cost), price: restored(note.price) } : undefined;
}
