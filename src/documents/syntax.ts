import { MOST_MEMBERS, MOST_VALUES, tooMany } from "../util/limits.js";

export interface Position {
  readonly line: number;
  readonly column: number;
}

export class SyntaxFault extends Error {
  constructor(
    readonly position: Position,
    readonly problem: string,
  ) {
    super(`line ${position.line}, column ${position.column}: ${problem}`);
  }
}

export const DEEPEST = 32;
export const TOO_DEEP = `nesting is deeper than ${DEEPEST}`;

export function positionAt(text: string, offset: number): Position {
  let line = 1;
  let start = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) {
      line = line + 1;
      start = at + 1;
    }
  }
  return { line, column: offset - start + 1 };
}

function isEscaped(text: string, at: number): boolean {
  let before = at;
  while (text.charCodeAt(before - 1) === 0x5c) before--;
  return (at - before) % 2 === 1;
}

/** The place of the quote that closes the one at `open`, or -1. */
function closingQuote(text: string, open: number): number {
  let at = open;
  do at = text.indexOf('"', at + 1);
  while (at > 0 && isEscaped(text, at));
  return at;
}

/** Of valid JSON, with those that are repeated. */
export function countKeys(text: string): number {
  let keys = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) at = Math.max(at, closingQuote(text, at));
    else if (code === 0x3a) keys++;
  }
  return keys;
}

/** Counts the values of JSON, and refuses what is past a limit before a parser spends memory on it. */
export function countValues(text: string): number {
  /** The members so far of each object or list around the current one. */
  const outer: number[] = [];
  let members = 0;
  let values = 1;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) {
      at = closingQuote(text, at);
      if (at < 0) break;
    } else if (code === 0x2c) {
      values++;
      if (++members > MOST_MEMBERS) throw tooMany("A collection, object or list", MOST_MEMBERS, "member");
    } else if (code === 0x5b || code === 0x7b) {
      if (outer.push(members) > DEEPEST) throw new SyntaxFault(positionAt(text, at), TOO_DEEP);
      members = 1;
      // The characters that close are two after those that open.
      if (text.charCodeAt(at + 1) !== code + 2) values++;
    } else if (code === 0x5d || code === 0x7d) members = outer.pop() ?? 0;
    if (values > MOST_VALUES) throw tooMany("A document", MOST_VALUES, "value");
  }
  return values;
}
