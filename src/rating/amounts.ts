/** Reads a deck's amounts exactly, and learns its currency on the way. */
import { memoize } from "../util/maps.js";
import { quote } from "../util/words.js";
import { BILLION, DECIMALS, divide, LARGEST_AMOUNT, type Amount } from "./money.js";
import { wordsOf } from "./titles.js";

const SIGNS = new Map([
  ["€", "EUR"],
  ["EURO", "EUR"],
  ["EUROS", "EUR"],
  ["£", "GBP"],
  ["₹", "INR"],
  ["US$", "USD"],
  ["C$", "CAD"],
  ["CA$", "CAD"],
  ["A$", "AUD"],
  ["AU$", "AUD"],
  ["R$", "BRL"],
  ["$", "$"],
]);
const DOLLARS = /^(USD|CAD|AUD|NZD|SGD|HKD|TWD|MXN|ARS|CLP|COP)$/;
/** Codes that are also words, as in ALL RATES. */
const WORDS = /^(ALL|TOP|TRY|CUP|MAD|PEN|BOB|SOS|GEL|MOP)$/;

const codesOf = memoize((intl: typeof Intl) => new Set(intl.supportedValuesOf("currency")));

/** The code for a code or a sign. A bare $ stays one, since it does not say whose dollar. */
export function currencyOf(text: string): string | undefined {
  const word = text.toUpperCase();
  return SIGNS.get(word) ?? (codesOf(Intl).has(word) ? word : undefined);
}

export function isSameCurrency(one: string, other: string): boolean {
  return one === other || (one === "$" && DOLLARS.test(other)) || (other === "$" && DOLLARS.test(one));
}

/** What a column's title says of its unit. */
export interface Unit {
  /** -2 for cents. */
  readonly exponent: number;
  /** 60 for a rate per second. */
  readonly factor: bigint;
}

export function unitOf(title: string): Unit {
  const words = wordsOf(title);
  return {
    exponent: /\b((euro)?cents?|ct|pence|ppm)\b|¢/.test(words) ? -2 : 0,
    factor: /\bper sec|\/ ?s(ec(ond)?)?\b/i.test(title.replaceAll("_", " ")) ? 60n : 1n,
  };
}

const AMOUNT = /^([^\d\s.,-]{0,4})\s*(?=[.,]?\d)(\d{0,20})(?:([.,])(\d{0,30}))?(?:E([+-]?\d\d?))?\s*([^\d\s.,]{0,5})$/i;

export const isAmount = (cell: string): boolean => /^\D{0,4}\d[\d.,\s]*(E[+-]?\d+)?\D{0,5}$/i.test(cell);

/** Each method throws what is wrong with its text. */
export class AmountReader {
  currency = "";
  /** The first amount that had more decimals than are kept. */
  rounded: string | undefined;
  private currencySource = "";
  private withComma: string | undefined;
  private withThreeDecimals: string | undefined;

  constructor(private readonly delimiter: string) {}

  /** `source` says where, as in "in row 2". */
  noteCurrency(text: string, source: string): void {
    const currency = currencyOf(text);
    if (!currency) throw new Error(`${quote(text)} is not a currency such as USD`);
    if (this.currency !== "" && !isSameCurrency(currency, this.currency))
      throw new Error(`the currency is ${currency} here, and ${this.currency} ${this.currencySource}`);
    if (this.currency !== "" && this.currency !== "$") return;
    this.currency = currency;
    this.currencySource = source;
  }

  /** Notes a currency that a column's title names. */
  noteCurrencyIn(title: string, source: string): void {
    for (const word of title.match(/[A-Z]{0,2}\$|[€£₹]|[A-Za-z]+/g) ?? [])
      if (currencyOf(word) && !WORDS.test(word.toUpperCase())) this.noteCurrency(word, source);
  }

  read(cell: string, { exponent: shift, factor }: Unit, row: number): Amount {
    const parts = AMOUNT.exec(cell);
    if (!parts) throw new Error(`${quote(cell)} is not an amount such as 0.0125`);
    const [, before, whole = "", separator, fraction = "", exponent = "0", after] = parts;
    if (before) this.noteCurrency(before, `in row ${row}`);
    if (after) this.noteCurrency(after, `in row ${row}`);
    this.checkSeparator(cell, separator, fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole));

    const decimals = fraction.length - Number(exponent) - shift;
    const billionths = this.scale(BigInt(whole + fraction) * factor, DECIMALS - decimals, cell);
    if (billionths >= LARGEST_AMOUNT * BILLION) throw new Error(`${quote(cell)} is too large for a rate or a fee`);
    return { billionths: Number(billionths), decimals: decimals > DECIMALS ? 0 : Math.max(0, decimals) };
  }

  private scale(digits: bigint, places: number, cell: string): bigint {
    if (places >= 0) return digits * 10n ** BigInt(places);
    const divisor = 10n ** BigInt(-places);
    if (digits % divisor !== 0n) this.rounded ??= cell;
    return divide(digits, divisor);
  }

  /** 1,234 and 1.234 may each be a little over one, or over a thousand. */
  private checkSeparator(cell: string, separator: string | undefined, mayBeThousands: boolean): void {
    if (separator === "," && !mayBeThousands) this.withComma ??= cell;
    if (separator === "." && mayBeThousands) this.withThreeDecimals ??= cell;
    const isUnproved = separator === "," && mayBeThousands && this.delimiter !== ";" && this.withComma === undefined;
    const doubtful = isUnproved ? cell : this.withComma && this.withThreeDecimals;
    if (doubtful === undefined) return;
    const readings = `${doubtful.replace(",", ".")} or ${doubtful.replace(/[.,]/, "")}`;
    throw new Error(`${quote(doubtful)} could be ${readings}; write it with four decimals, or with none`);
  }
}
