/** Brings the three forms of a route's pattern to one: literal text, and then a regular expression. */

export interface MatchForm {
  readonly literal: string;
  /** For what follows the literal text, between slashes. */
  readonly rest: string;
}

const escaped = (character: string) => (/[+*]/.test(character) ? `\\${character}` : character);

/** The numbers from `low` to `high`, which have one length. */
function rangeExpression(low: string, high: string): string {
  if (low === high) return low;
  const first = Number(low[0]);
  const last = Number(high[0]);
  const width = low.length - 1;
  const rest = "\\d".repeat(width);
  if (/^0*$/.test(low.slice(1)) && /^9*$/.test(high.slice(1))) return `[${first}-${last}]${rest}`;
  if (first === last) return first + rangeExpression(low.slice(1), high.slice(1));
  const ways = [
    first + rangeExpression(low.slice(1), "9".repeat(width)),
    ...(last - first > 1 ? [`[${first + 1}-${last - 1}]${rest}`] : []),
    last + rangeExpression("0".repeat(width), high.slice(1)),
  ];
  return `(?:${ways.join("|")})`;
}

function listExpression(list: string): string {
  if (list === "#") return list;
  const ways = list.split(",").map((item) => {
    const [low = "", high = low] = item.split("-");
    return rangeExpression(low, high);
  });
  return `(?:${ways.join("|")})`;
}

function piecesExpression(part: string): string {
  return part.replace(/\[([^\]]*)\]|[^]/g, (character, list?: string) => {
    if (list !== undefined) return listExpression(list);
    return character === "x" ? "\\d" : escaped(character);
  });
}

/** Of a dial pattern that routing/dial-plan.ts has accepted. */
function dialExpression(pattern: string): string {
  if (pattern === "*") return "/^/";
  if (pattern === "$") return "/^$/";
  const [start = "", end] = pattern.split(/[()]/);
  if (start.endsWith("#")) return `/^${piecesExpression(start.slice(0, -1))}$/`;
  if (end === undefined) return `/^${piecesExpression(start)}/`;
  const tail = /^\d+[,-][\d,-]+$/.test(end) ? listExpression(end) : piecesExpression(end);
  return `/^${piecesExpression(start)}.*${tail}$/`;
}

/** Digits, and then something that means the same on its own. Most rows of a large table share that rest. */
const DIGITS_FIRST = /^\/\^(\\\+)?(\d+)((?:\\d|\[[\d-]+\]|\.|\$)(?:\\d|[\d[\]{},*+?.$-])*)?\/$/;

export function matchForm(text: string): MatchForm {
  if (text === "") return { literal: "", rest: "/^/" };
  if (text.startsWith("plan:")) return matchForm(dialExpression(text.slice(5)));
  if (!text.startsWith("/")) return { literal: text, rest: "/^$/" };
  const [, plus, digits, rest = ""] = DIGITS_FIRST.exec(text) ?? [];
  if (digits === undefined) return { literal: "", rest: text };
  return { literal: plus ? `+${digits}` : digits, rest: `/^${rest}/` };
}
