/** Exact amounts. A rate or fee is a whole number of billionths, and whatever multiplies or adds them is a bigint. */

export const DECIMALS = 9;
export const BILLION = 10 ** DECIMALS;
/** Keeps every rate and fee a safe integer. */
export const LARGEST_AMOUNT = 1_000_000;

export interface Amount {
  readonly billionths: number;
  /** As many as it was written with. */
  readonly decimals: number;
}

/** Decimal text without trailing zeros, beyond the first `decimals` places. */
export function formatAmount(billionths: number | bigint, decimals = 0): string {
  const digits = String(billionths).padStart(DECIMALS + 1, "0");
  const fraction = digits.slice(-DECIMALS).replace(/0+$/, "").padEnd(decimals, "0");
  const whole = digits.slice(0, -DECIMALS);
  return fraction === "" ? whole : `${whole}.${fraction}`;
}

/** Rounds half up. */
export const divide = (amount: bigint, divisor: bigint): bigint => (2n * amount + divisor) / (2n * divisor);
