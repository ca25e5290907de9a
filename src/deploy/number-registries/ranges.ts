/** Ranges of numbers in one cell, such as 15550100000-15550100499. A hyphen may as well be inside one number. */
import { digitsOf } from "../../routing/filters/naptr.js";

export interface NumberRange {
  readonly first: string;
  readonly count: number;
}

/** ITU-T E.164. */
const MOST_DIGITS = 15;
/** Whether a text can hold a range at all. */
export const MAY_HAVE_RANGE = /\d\s*(?:[-–—~]|\.\.|to)\s*[+(]?\d/i;
const SEPARATORS = /[-–—~]|\.\.+|to/gi;

/** Undefined if the cell is not meant as a range. Throws if it is, or may be, and is not a sound one. */
export function rangeIn(cell: string): NumberRange | undefined {
  if (cell.length > 80 || !MAY_HAVE_RANGE.test(cell)) return undefined;
  const isTooLongForOne = cell.replace(/\D/g, "").length > MOST_DIGITS;
  for (const { 0: separator, index } of cell.matchAll(SEPARATORS)) {
    const first = digitsOf(cell.slice(0, index)) ?? "";
    const last = digitsOf(cell.slice(index + separator.length)) ?? "";
    if (first === "" || first.length !== last.length) continue;
    // Unlike those of 493012-345678, the halves of 5550100-5550199 start alike.
    const areAlike = first.length >= 5 && first.slice(0, 3) === last.slice(0, 3);
    if (separator === "-" && !isTooLongForOne && !areAlike) continue;
    if (last < first) throw new Error("is a range that ends before it starts");
    return { first, count: Number(BigInt(last) - BigInt(first)) + 1 };
  }
  if (isTooLongForOne || /^\+?\d{10,}\s*-\s*\d{2,}$/.test(cell))
    throw new Error(
      "could be one number or a range; write one number in digits alone, or both ends of a range in full",
    );
  return undefined;
}

export function* numbersOf({ first, count }: NumberRange): Generator<string> {
  const start = BigInt(first);
  for (let at = 0; at < count; at++) yield String(start + BigInt(at)).padStart(first.length, "0");
}
