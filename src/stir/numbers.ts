/** Telephone numbers as PASSporTs have them (RFC 8224 §8.3). */

const NORTH_AMERICA = "1";

/** Digits, * and #. Empty for what is no telephone number, such as "anonymous". */
export function digitsOf(number: string): string {
  return /^\+?[\d*#(). -]+$/.test(number) ? number.replace(/[^\d*#]/g, "") : "";
}

/** With `countryCode`, a number in that country's national or international dialling form becomes E.164. */
export function canonicalNumber(number: string, countryCode: string): string {
  const digits = digitsOf(number);
  if (countryCode === "" || number.startsWith("+")) return digits;
  if (countryCode === NORTH_AMERICA) return digits.replace(/^[2-9]\d{9}$/, "1$&").replace(/^011(?=\d{7})/, "");
  return digits.replace(/^0(?=[1-9]\d{5})/, countryCode).replace(/^00(?=\d{7})/, "");
}
