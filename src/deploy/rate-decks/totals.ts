/** What replayed calls come to by two plans. Recent calls are kept without their lengths, so each is of average length. */
import { isSameCurrency } from "../../rating/amounts.js";
import { chargeOf } from "../../rating/charge.js";
import type { Rate } from "../../rating/deck.js";
import { formatAmount } from "../../rating/money.js";

export type Total = { readonly before: string; readonly after: string };

export class Totals {
  private before = 0n;
  private after = 0n;
  private currency = "";
  private isMixed = false;

  constructor(private readonly callLength: number) {}

  add(before: Rate | undefined, after: Rate | undefined): void {
    this.before += this.charge(before);
    this.after += this.charge(after);
  }

  /** Undefined if the calls were rated in different currencies. */
  total(): Total | undefined {
    return this.isMixed ? undefined : { before: formatAmount(this.before, 2), after: formatAmount(this.after, 2) };
  }

  private charge(rate: Rate | undefined): bigint {
    if (!rate) return 0n;
    this.currency ||= rate.currency;
    this.isMixed ||= rate.currency !== "" && !isSameCurrency(rate.currency, this.currency);
    return chargeOf(rate, this.callLength);
  }
}
