const byText = new Intl.Collator("en", { numeric: true }).compare;

export const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text);

/** Compares the cells of a column. As text, 0.5 would come before 0.25. */
export function cellOrder(
  isNumeric: boolean,
  isReversed: boolean,
): (a: { text: string }, b: { text: string }) => number {
  const sign = isReversed ? -1 : 1;
  return (a, b) => {
    if (a.text === "" || b.text === "") return Number(a.text === "") - Number(b.text === "");
    return sign * (isNumeric ? Number(a.text) - Number(b.text) : byText(a.text, b.text));
  };
}

/** As a person would order a column: numbers by their value, and empty cells last in either direction. */
export function sortedBy<T>(items: readonly T[], textOf: (item: T) => string, isReversed: boolean): T[] {
  const rows = items.map((item) => ({ item, text: textOf(item) }));
  const isNumeric = rows.every(({ text }) => text === "" || isNumber(text));
  return rows.sort(cellOrder(isNumeric, isReversed)).map(({ item }) => item);
}
