/**
 * The small grammars inside header values (RFC 3261 §25). Messages are held as Latin-1, one character a byte, so
 * that lengths are right and bodies pass through untouched.
 */

const isAscii = (text: string) => !/[^\0-\x7f]/.test(text);
export const toWire = (text: string): string => (isAscii(text) ? text : Buffer.from(text).toString("latin1"));
export const fromWire = (wire: string): string => (isAscii(wire) ? wire : Buffer.from(wire, "latin1").toString());

export const isToken = (text: string): boolean => /^[\w.!%*+`'~-]+$/.test(text);

export const isBlank = (code: number): boolean => code === 0x20 || code === 0x09;

/** String.trim would also take 0xA0, which here can be the last byte of a UTF-8 letter. */
export function trim(text: string, from = 0, to = text.length): string {
  while (from < to && isBlank(text.charCodeAt(from))) from++;
  while (to > from && isBlank(text.charCodeAt(to - 1))) to--;
  return text.slice(from, to);
}

/** Whatever the value holds, it stays on its one line. */
export const oneLine = (value: string): string => value.replace(/[\0-\x08\x0a-\x1f\x7f]+/g, " ");
export const line = (name: string, value: string): string => `${name}: ${oneLine(value)}\r\n`;

export const quoted = (text: string): string => `"${oneLine(text).replace(/["\\]/g, "\\$&")}"`;
export const unquoted = (text: string): string =>
  text.startsWith('"') ? text.replace(/^"|"$/g, "").replace(/\\(.)/g, "$1") : text;

/** Splits at each `separator` that is outside quotes and angle brackets. */
export function split(value: string, separator: "," | ";"): string[] {
  if (!value.includes(separator)) return value === "" ? [] : [value];
  const items: string[] = [];
  let start = 0;
  let closer = "";
  for (let at = 0; at <= value.length; at++) {
    const character = value[at];
    if (character === undefined || (closer === "" && character === separator)) {
      const item = trim(value, start, at);
      if (item !== "") items.push(item);
      start = at + 1;
    } else if (closer === "") {
      if (character === '"') closer = '"';
      else if (character === "<") closer = ">";
    } else if (character === closer) closer = "";
    else if (character === "\\" && closer === '"' && at + 1 < value.length) at++;
  }
  return items;
}

export function nameAndValue(item: string): [name: string, value: string] {
  const mark = item.indexOf("=");
  return mark < 0
    ? [trim(item).toLowerCase(), ""]
    : [trim(item, 0, mark).toLowerCase(), unquoted(trim(item, mark + 1))];
}

/** The value of one of `;a=1;b`: "" if it has none, and undefined if it is not there. */
export function parameter(parameters: string, name: string): string | undefined {
  for (const item of split(parameters, ";")) {
    const [key, value] = nameAndValue(item);
    if (key === name) return value;
  }
  return undefined;
}

export function withoutParameters(parameters: string, names: readonly string[]): string {
  return split(parameters, ";").reduce(
    (kept, item) => (names.includes(nameAndValue(item)[0]) ? kept : `${kept};${item}`),
    "",
  );
}
