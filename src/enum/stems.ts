/** Tells whether any of millions of numbers starts with some digits, from a sorted list in shared memory. */

/** As many as E.164 allows, and as a double holds in base 11. Further digits are not compared. */
const DIGITS = 15;

/** A missing digit counts as 0 and the others as 1 to 10, so numbers sort right after their prefixes. */
export function stemOf(digits: string): number {
  let stem = 0;
  for (let at = 0; at < DIGITS; at++) stem = stem * 11 + (at < digits.length ? digits.charCodeAt(at) - 47 : 0);
  return stem;
}

export function hasStem(sorted: Float64Array, digits: string): boolean {
  const least = stemOf(digits);
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? Infinity) < least) low = middle + 1;
    else high = middle;
  }
  return (sorted[low] ?? Infinity) <= stemOf(digits.padEnd(DIGITS, "9"));
}
