/** The figures of the call history, as people read them. */
import type { CallTotals } from "../../../schemas/call-record.js";
import { duration, number, percent } from "../format.js";

export const NONE = "–";

const decimals = (value: number, least: number, most: number) =>
  value.toLocaleString("en", { minimumFractionDigits: least, maximumFractionDigits: most });

const money = (amount: number) => decimals(amount, 2, 2);

/** One call's amount keeps its fractions of a cent. */
export const amountText = (amount: string | null, currency: string): string =>
  amount === null ? NONE : `${decimals(Number(amount), 4, 6)} ${currency}`.trim();

export const delayText = (seconds: number): string => `${decimals(seconds, 2, 2)} s`;

export interface Figure {
  readonly title: string;
  /** Undefined where there is nothing to measure. */
  readonly read: (totals: CallTotals) => number | undefined;
  readonly show: (value: number) => string;
  /** A sum is 0 for an hour without calls, while a mean has no value then. */
  readonly kind: "count" | "amount" | "mean";
}

const amount = (title: string, key: "cost" | "price" | "margin"): Figure => ({
  title,
  read: (totals) => (totals[key] === null ? undefined : Number(totals[key])),
  show: money,
  kind: "amount",
});

export const FIGURES = {
  calls: { title: "Calls", read: ({ calls }) => calls, show: number, kind: "count" },
  minutes: {
    title: "Minutes",
    read: ({ seconds }) => seconds / 60,
    show: (value) => decimals(value, 0, 1),
    kind: "count",
  },
  asr: { title: "ASR", read: ({ asr }) => asr ?? undefined, show: percent, kind: "mean" },
  acd: {
    title: "ACD",
    read: ({ acd }) => acd ?? undefined,
    show: (value) => duration(Math.round(value)),
    kind: "mean",
  },
  pdd: { title: "Post-dial delay", read: ({ pdd }) => pdd ?? undefined, show: delayText, kind: "mean" },
  cost: amount("Cost", "cost"),
  price: amount("Price", "price"),
  margin: amount("Margin", "margin"),
} satisfies Record<string, Figure>;

export function figureText({ read, show, kind }: Figure, totals: CallTotals): string {
  const value = read(totals);
  if (kind === "amount" && totals.currency === "mixed") return "mixed currencies";
  if (value === undefined) return NONE;
  return kind === "amount" ? `${show(value)} ${totals.currency}`.trim() : show(value);
}

/** Amounts are left out where no call was rated. */
export const figuresFor = (
  rows: readonly CallTotals[],
  figures: readonly Figure[] = Object.values(FIGURES),
): Figure[] => figures.filter(({ kind, read }) => kind !== "amount" || rows.some((row) => read(row) !== undefined));
