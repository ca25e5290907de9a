import type { CallTotals } from "../../schemas/call-record.js";
import { formatAmount } from "../rating/money.js";
import { textOf, type JsonObject } from "../util/json.js";
import { MIXED } from "./call-record.js";

const COUNTS = {
  calls: "count(*)",
  answered: "sum(answered)",
  seconds: "sum(seconds)",
  billed_seconds: "sum(billed_seconds)",
  pdd_ms: "sum(pdd_ms)",
  pdd_calls: "count(pdd_ms)",
  mos: "sum(mos::float8)",
  mos_calls: "count(mos)",
};
const AMOUNTS = { cost: "sum(cost)", price: "sum(price)", margin: "sum(price - cost)" };

/** What a SELECT gives for `Totals.add`, beside the currency. */
export const AGGREGATES = Object.entries({ ...COUNTS, ...AMOUNTS })
  .map(([name, aggregate]) => `${aggregate} AS total_${name}`)
  .join(", ");

function mean(sum: number, count: number, decimals: number): number | null {
  return count === 0 ? null : Number((sum / count).toFixed(decimals));
}

/** Adds up the database's groups. Amounts stay exact, and those of different currencies are not added. */
export class Totals {
  private readonly counts = new Map<string, number>();
  private readonly amounts = new Map<string, bigint>();
  private readonly currencies = new Set<string>();

  add(group: JsonObject): void {
    for (const name of Object.keys(COUNTS))
      this.counts.set(name, (this.counts.get(name) ?? 0) + Number(group[`total_${name}`]));
    for (const name of Object.keys(AMOUNTS)) {
      const amount = textOf(group[`total_${name}`]);
      if (amount !== "") this.amounts.set(name, (this.amounts.get(name) ?? 0n) + BigInt(amount));
    }
    if (group.currency) this.currencies.add(textOf(group.currency));
  }

  shown(): CallTotals {
    const count = (name: keyof typeof COUNTS) => this.counts.get(name) ?? 0;
    const [currency = ""] = this.currencies.size > 1 ? [MIXED] : this.currencies;
    const amount = (name: keyof typeof AMOUNTS) => {
      const sum = this.amounts.get(name);
      if (sum === undefined || currency === MIXED) return null;
      return sum < 0n ? `-${formatAmount(-sum)}` : formatAmount(sum);
    };
    return {
      calls: count("calls"),
      answered: count("answered"),
      seconds: count("seconds"),
      billed_seconds: count("billed_seconds"),
      asr: mean(100 * count("answered"), count("calls"), 1),
      acd: mean(count("seconds"), count("answered"), 1),
      pdd: mean(count("pdd_ms") / 1000, count("pdd_calls"), 3),
      mos: mean(count("mos"), count("mos_calls"), 2),
      cost: amount("cost"),
      price: amount("price"),
      margin: amount("margin"),
      currency,
    };
  }
}
