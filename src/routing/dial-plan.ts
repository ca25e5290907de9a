/** Dial patterns such as 54324xx#, [30-40]x and [4-8](23[4,5,6]): a prefix, a suffix in round brackets, or both. */

/** Matches a fixed number of characters. */
interface Piece {
  readonly width: number;
  readonly literal?: string;
  readonly accepts: (text: string) => boolean;
}

export interface DialPlan {
  /** What every matching number starts with. */
  readonly prefix: string;
  readonly test: (number: string) => boolean;
}

const literal = (character: string): Piece => ({ width: 1, literal: character, accepts: (text) => text === character });
const DIGIT: Piece = { width: 1, accepts: (text) => text >= "0" && text <= "9" };

function listPiece(list: string): Piece {
  if (list === "#") return literal("#");
  const ranges = list.split(",").map((item) => {
    const [, low, high = low] = /^(\d+)(?:-(\d+))?$/.exec(item) ?? [];
    if (low === undefined || high === undefined)
      throw new Error(`has "${item}" where a number or a range such as 30-40 belongs`);
    if (high < low && high.length === low.length) throw new Error(`has the range ${item}, which runs backwards`);
    return { low, high };
  });
  const width = ranges[0]?.low.length ?? 0;
  if (ranges.some(({ low, high }) => low.length !== width || high.length !== width)) {
    throw new Error(`has numbers of different lengths in ${list}`);
  }
  return {
    width,
    accepts: (text) => /^\d+$/.test(text) && ranges.some(({ low, high }) => text >= low && text <= high),
  };
}

function pieces(part: string): Piece[] {
  return [...part.matchAll(/\[([^\]]*)\]|[^]/g)].map(([character, list]) => {
    if (list !== undefined) return listPiece(list);
    if (!/[\w+*#:]/.test(character)) throw new Error(`has "${character}", which means nothing there in a dial pattern`);
    return character === "x" ? DIGIT : literal(character);
  });
}

const widthOf = (sequence: readonly Piece[]) => sequence.reduce((sum, piece) => sum + piece.width, 0);

function matchesAt(sequence: readonly Piece[], number: string, start: number): boolean {
  let at = start;
  for (const piece of sequence) {
    if (!piece.accepts(number.slice(at, at + piece.width))) return false;
    at += piece.width;
  }
  return true;
}

export function compileDialPlan(pattern: string): DialPlan {
  if (pattern === "*") return { prefix: "", test: () => true };
  if (pattern === "$") return { prefix: "", test: (number) => number === "" };
  const [, start, end = ""] = /^([^()]*)(?:\(([^()]+)\))?$/.exec(pattern) ?? [];
  if (start === undefined || pattern === "")
    throw new Error("is not a dial pattern such as plan:54324xx# or plan:[4-8](234)");
  const isWhole = start.endsWith("#");
  if (isWhole && end !== "") throw new Error("has a suffix after #, which ends the number");
  const head = pieces(isWhole ? start.slice(0, -1) : start);
  const tail = /^\d+[,-][\d,-]+$/.test(end) ? [listPiece(end)] : pieces(end);
  const tailWidth = widthOf(tail);
  const width = widthOf(head) + widthOf(tail);
  const firstOpen = head.findIndex((piece) => piece.literal === undefined);
  return {
    prefix: (firstOpen < 0 ? head : head.slice(0, firstOpen)).map((piece) => piece.literal).join(""),
    test: (number) =>
      (isWhole ? number.length === width : number.length >= width) &&
      matchesAt(head, number, 0) &&
      matchesAt(tail, number, number.length - tailWidth),
  };
}
