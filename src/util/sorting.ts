const byText = new Intl.Collator("en", { numeric: true }).compare;

/** As a person would order a column: numbers by their value, and empty cells last in either direction. */
export function sortedBy<T>(items: readonly T[], textOf: (item: T) => string, isReversed: boolean): T[] {
  const rows = items.map((item) => ({ item, text: textOf(item) }));
  const filled = rows.filter(({ text }) => text !== "");
  // As text, 0.5 would come before 0.25.
  const isNumeric = filled.every(({ text }) => /^-?\d+(\.\d+)?$/.test(text));
  const sign = isReversed ? -1 : 1;
  filled.sort((a, b) => sign * (isNumeric ? Number(a.text) - Number(b.text) : byText(a.text, b.text)));
  return [...filled, ...rows.filter(({ text }) => text === "")].map(({ item }) => item);
}
