/** Telephone numbers and SIP addresses as people write them in a directory. */
import { isHost } from "./addresses.js";

export interface Dialable {
  readonly user: string;
  /** Empty for a number. */
  readonly host: string;
}

const LONGEST_TEXT = 256;
const EXTENSION = /(;.*|,?\s*(x|ext\.?|extension)\s*\d+)$/i;
/** As in +44 (0)20 7946 0000, where the 0 is dialled only within the country. */
const TRUNK_PREFIX = /^(\+\d{1,3})[\s.-]*\(0\)/;

/** Pasting brings spaces of other widths, and marks of direction that do not show. */
const plain = (text: string) =>
  text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .trim();

/** Without its separators, tel: and extension. Undefined unless it is one number. */
export function readNumber(written: string): string | undefined {
  if (written.length > LONGEST_TEXT) return undefined;
  // A slash follows an area code, as in 030/123456. After a whole number it brings a second one.
  if (/^\d{7,}\//.test(written.replace(/^\+\d{1,3}|[^\d/]/g, ""))) return undefined;
  const number = plain(written)
    .replace(/^tel:/i, "")
    .replace(EXTENSION, (rest) => (/^;\s*[+(\d]/.test(rest) ? rest : ""))
    .replace(TRUNK_PREFIX, "$1")
    .replace(/[\s()./\p{Pd}]/gu, "");
  return /^\+?[\d*#]{1,18}$/.test(number) ? number : undefined;
}

/** A number, or user@host with or without sip:. */
export function readDialable(written: string): Dialable | undefined {
  const number = readNumber(written);
  if (number !== undefined) return { user: number, host: "" };
  const address = /^(?:sips?:)?([\p{L}\d_.!~*'+&=$-]{1,128})@([\w.-]{1,253})(?::\d+)?(?:;.*)?$/iu;
  const [, user, host = ""] = address.exec(plain(written.slice(0, LONGEST_TEXT))) ?? [];
  return user !== undefined && isHost(host) ? { user, host } : undefined;
}
