/** Characters that no pattern tells apart are one symbol, which keeps automata small. */
import { visitRegExpAST, type AST } from "@eslint-community/regexpp";
import { obtain } from "../../util/maps.js";
import type { Pattern } from "../../util/regex.js";

/** Each is its own symbol, numbered by its place here. So a digit's symbol is its value. */
const KEYPAD = "0123456789+*#";
export const DIGITS = 10;
export const PLUS = 10;
export const KEYS = KEYPAD.length;

/** Examples take the first character of a symbol, so the readable ones lead. */
const READABLE = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-._";
const LATIN_1 = Array.from({ length: 256 }, (_, code) => String.fromCharCode((code + 0x21) % 256)).join("");
/** A space and a letter from beyond Latin-1, which stand for the rest of their kinds. */
const WIDE_SPACE = "\u2003";
const WIDE_LETTER = "\uffff";

export type CharacterNode = AST.Character | AST.CharacterClass | AST.CharacterSet;

function sourceOf(node: CharacterNode): string {
  return node.type === "Character" ? `\\u${node.value.toString(16).padStart(4, "0")}` : node.raw;
}

export class AlphabetBuilder {
  private readonly letters = new Set<string>();
  private readonly tests = new Map<string, RegExp>();

  addText(text: string): void {
    for (const letter of text.replace(/[\d+*#]/g, "").split("")) this.letters.add(letter);
  }

  addPattern({ syntax, regex }: Pattern): void {
    const flags = regex.ignoreCase ? "i" : "";
    const add = (node: CharacterNode) => {
      if (node.parent.type === "CharacterClass" || node.parent.type === "CharacterClassRange") return;
      if (node.type === "Character" && flags === "") return this.addText(String.fromCharCode(node.value));
      obtain(this.tests, `${flags}/${sourceOf(node)}`, () => new RegExp(sourceOf(node), flags));
    };
    visitRegExpAST(syntax, { onCharacterEnter: add, onCharacterClassEnter: add, onCharacterSetEnter: add });
  }

  finish(): Alphabet {
    const all = [KEYPAD, READABLE, LATIN_1, WIDE_SPACE, WIDE_LETTER, ...this.letters].join("");
    const tests = [...this.tests.values()];
    const groups = new Map<string, string[]>();
    for (const letter of new Set(all.replace(/[\n\r]/g, "").split(""))) {
      const isAlone = KEYPAD.includes(letter) || this.letters.has(letter);
      const key = isAlone ? `=${letter}` : tests.map((test) => Number(test.test(letter))).join("");
      obtain(groups, key, () => []).push(letter);
    }
    return new Alphabet([...groups.values()]);
  }
}

/** It has every character but line breaks. */
export class Alphabet {
  readonly size: number;
  private readonly symbols = new Map<number, number>();
  private readonly masks = new Map<string, readonly boolean[]>();

  constructor(private readonly groups: readonly (readonly string[])[]) {
    this.size = groups.length;
    for (const [symbol, letters] of groups.entries())
      for (const letter of letters) this.symbols.set(letter.charCodeAt(0), symbol);
  }

  symbolOf(code: number): number {
    if (code >= 0x30 && code <= 0x39) return code - 0x30;
    const symbol = this.symbols.get(code);
    if (symbol !== undefined) return symbol;
    return this.symbols.get((/\s/.test(String.fromCharCode(code)) ? WIDE_SPACE : WIDE_LETTER).charCodeAt(0)) ?? 0;
  }

  spell(text: string): number[] {
    return Array.from({ length: text.length }, (_, at) => this.symbolOf(text.charCodeAt(at)));
  }

  letterOf(symbol: number): string {
    return this.groups[symbol]?.[0] ?? "";
  }

  /** Whether it stands for several characters. */
  isWide(symbol: number): boolean {
    return (this.groups[symbol]?.length ?? 0) > 1;
  }

  /** For each symbol, whether the node matches it. */
  maskOf(node: CharacterNode, ignoresCase: boolean): readonly boolean[] {
    const flags = ignoresCase ? "i" : "";
    return obtain(this.masks, `${flags}/${sourceOf(node)}`, () => {
      const test = new RegExp(sourceOf(node), flags);
      return this.groups.map((_letters, symbol) => test.test(this.letterOf(symbol)));
    });
  }
}
