/**
 * A number as its cell shows it, but for what would lose or blur its value. So no decimal is rounded away, thousands
 * are not separated, and a date is year-month-day in any locale.
 */

export type NumberFormat = (value: number) => string;

/** What a spreadsheet keeps of a number. The rest is the noise of binary fractions. */
const DIGITS = 15;
const SECONDS_A_DAY = 86_400;
const LAST_DAY = Date.UTC(9999, 11, 31);
const TOKENS = /"[^"]*"|\[[^\]]*\]|[\\_*].|general|./gisu;

const decimal = new Intl.NumberFormat("en-US", { useGrouping: false, maximumSignificantDigits: DIGITS });

function plain(value: number): string {
  // Its last digits are lost, and the readers of telephone numbers refuse this form.
  if (Math.abs(value) >= 10 ** DIGITS) return value.toExponential().toUpperCase();
  const text = String(value);
  return text.length <= DIGITS && !text.includes("e") ? text : decimal.format(value);
}

function dateFormat(is1904: boolean): NumberFormat {
  const epoch = is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return (days) => {
    const time = epoch + Math.round(days * SECONDS_A_DAY) * 1000;
    if (days < 0 || time >= LAST_DAY + SECONDS_A_DAY * 1000) return plain(days);
    return new Date(time).toISOString().slice(0, 19).replace("T", " ").replace(" 00:00:00", "");
  };
}

function timeFormat(hasSeconds: boolean, asDate: NumberFormat): NumberFormat {
  return (days) => {
    // 24:00 is a time, and later ones have a date.
    if (days < 0 || days > 1) return asDate(days);
    const seconds = Math.round(days * SECONDS_A_DAY);
    const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
    if (hasSeconds || seconds % 60 !== 0) parts.push(seconds % 60);
    return parts.map((part) => String(part).padStart(2, "0")).join(":");
  };
}

/** What a token shows of itself: [$€-407] is a currency, and [Red] and _) are looks. */
function literalOf(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1);
  if (token.startsWith("\\")) return token.slice(1);
  if (token.startsWith("[")) return /^\[\$([^\]-]*)/.exec(token)?.[1] ?? "";
  return /^[_*,.@]/.test(token) ? "" : token;
}

const isPlaceholder = (token: string) => /^([0#?]|general)$/i.test(token);
const zerosIn = (tokens: readonly string[]) => tokens.filter((token) => token === "0").length;

function decimalFormat(tokens: readonly string[]): NumberFormat {
  const first = tokens.findIndex(isPlaceholder);
  if (first < 0) return plain;
  const literal = (part: readonly string[]) => part.map(literalOf).join("").replace(/[()]/g, "");
  const before = literal(tokens.slice(0, first)).trimStart();
  const after = literal(tokens.slice(tokens.findLastIndex(isPlaceholder) + 1)).trimEnd();
  const point = tokens.includes(".") ? tokens.indexOf(".") : tokens.length;
  const wholeDigits = zerosIn(tokens.slice(0, point));
  const decimals = zerosIn(tokens.slice(point));
  const scale = tokens.includes("%") ? 100 : 1;
  return (value) => {
    const digits = plain(Math.abs(value) * scale);
    if (digits.includes("E")) return plain(value);
    const [whole = "", given = ""] = digits.split(".");
    const fraction = given.padEnd(decimals, "0");
    return `${value < 0 ? "-" : ""}${before}${whole.padStart(wholeDigits, "0")}${fraction && `.${fraction}`}${after}`;
  };
}

/** The formats that a workbook names by number alone (ECMA-376 part 1, §18.8.30), as far as they matter here. */
export function builtInCode(id: number): string {
  if (id === 2 || id === 4) return "0.00";
  if (id === 9) return "0%";
  if (id === 10) return "0.00%";
  if (id === 18 || id === 20) return "h:mm";
  if (id === 19 || id === 21 || (id >= 45 && id <= 47)) return "h:mm:ss";
  const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return isDate ? "yyyy-mm-dd" : "General";
}

export function numberFormat(code: string, is1904: boolean): NumberFormat {
  const all = Array.from(code.slice(0, 255).match(TOKENS) ?? []);
  // The later sections dress up negative numbers and zero.
  const tokens = all.includes(";") ? all.slice(0, all.indexOf(";")) : all;
  const letters = tokens.filter((token) => /^(.|\[[hms]+\])$/i.test(token)).join("");
  if (/e[+-]|[?#0]\/[?#\d]/i.test(letters)) return plain;
  if (/[yd]/i.test(letters)) return dateFormat(is1904);
  if (/[hs]/i.test(letters)) return timeFormat(/s/i.test(letters), dateFormat(is1904));
  return /m/i.test(letters) ? dateFormat(is1904) : decimalFormat(tokens);
}
