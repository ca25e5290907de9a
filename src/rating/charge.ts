/** What a call of some length comes to. */
import { divide, formatAmount } from "./money.js";

/** Amounts are in billionths, and times in seconds. */
export type Terms = {
  readonly perMinute: number;
  /** Those that the deck wrote the rate with. */
  readonly decimals: number;
  readonly connectionFee: number;
  readonly minimum: number;
  readonly increment: number;
};

/** Each second that has begun counts. */
export function billedSeconds({ minimum, increment }: Terms, milliseconds: number): number {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds === 0) return 0;
  return minimum + Math.ceil(Math.max(0, seconds - minimum) / increment) * increment;
}

/** Sixty times the charge, which is always a whole number of billionths. It ranks and compares without rounding. */
export function chargeTimesSixty(terms: Terms, milliseconds: number): number {
  return 60 * terms.connectionFee + terms.perMinute * billedSeconds(terms, milliseconds);
}

/** The charge for an answered call in billionths, rounded half up to eight decimals. */
export function chargeOf(terms: Terms, milliseconds: number): bigint {
  const byTime = BigInt(terms.perMinute) * BigInt(billedSeconds(terms, milliseconds));
  return 10n * divide(60n * BigInt(terms.connectionFee) + byTime, 600n);
}

export const formatCharge = (terms: Terms, milliseconds: number): string =>
  formatAmount(chargeOf(terms, milliseconds), terms.decimals);
