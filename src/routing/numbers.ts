/** How routes match and rewrite numbers. Each compile function throws what is wrong with its text. */
import { BoundedMap, obtain } from "../util/maps.js";
import { compileDelimited, compilePattern, LONGEST_NUMBER, type Pattern } from "../util/regex.js";
import { compileDialPlan } from "./dial-plan.js";
import { prefixesOf } from "./prefixes.js";

export interface Match {
  /** Only a pattern that names a host looks at `host`. */
  test(number: string, host?: string): boolean;
  /** The one number that matches, if there is only one. */
  readonly exact?: string;
  /** Every matching number starts with one of these. */
  readonly prefixes: readonly string[];
}

export type Remap = (number: string, host?: string) => string;

const ANY: Match = { test: () => true, prefixes: [""] };

/** Tables repeat the same few patterns over many routes. */
const matches = new BoundedMap<string, Match>(1000);
const remaps = new BoundedMap<string, Remap>(1000);

/** Most rows of a large table are like /^44/ or /^44[0-9]*$/, which need no parser. */
export const DIGITS_THEN_ANY = /^\/\^(\d+)((?:\\d|\[0-9\])(?:[*+]|\{\d{1,2}\})\$?)?\/$/;
/** The pattern above admits a few hundred. */
const rests = new Map<string, Match>();
const compileRest = (rest: string) => compileExpression(`/^${rest}/`);

class Exact implements Match {
  readonly prefixes = [];
  constructor(readonly exact: string) {}

  test(number: string): boolean {
    return number === this.exact;
  }
}

/** Digits, and perhaps a pattern for the rest that many routes share. */
class Prefix implements Match {
  constructor(
    private readonly digits: string,
    private readonly rest: Match,
  ) {}

  get prefixes(): string[] {
    return [this.digits];
  }

  test(number: string): boolean {
    return number.startsWith(this.digits) && this.rest.test(number.slice(this.digits.length));
  }
}

class Expression implements Match {
  constructor(
    private readonly regex: RegExp,
    readonly prefixes: readonly string[],
  ) {}

  test(number: string): boolean {
    return this.regex.test(number);
  }
}

function compileExpression(text: string): Match {
  const { regex, syntax } = compileDelimited(text);
  return new Expression(regex, regex.ignoreCase ? [""] : prefixesOf(syntax));
}

/** Whether a match, or the pattern of a remap, has an @ outside its character classes. */
export function namesHost(text: string): boolean {
  if (!text.includes("@") || text.startsWith("plan:")) return false;
  return text.replace(/\\[^@]|\[(?:\\.|[^\\\]])*\]/gs, "").includes("@");
}

/** Hosts compare without case (RFC 3261 §19.1.4). */
function addressOf(number: string, host = ""): string | undefined {
  const fits = host !== "" && number.length + host.length < LONGEST_NUMBER;
  return fits ? `${number}@${host.toLowerCase()}` : undefined;
}

/** It takes user@host as well as the number alone, which may itself hold an @. */
class Address implements Match {
  readonly prefixes: readonly string[];
  private readonly exactAddress: string | undefined;

  constructor(private readonly whole: Match) {
    this.exactAddress = whole.exact?.replace(/^sips?:/, "").replace(/@.*/s, (host) => host.toLowerCase());
    const starts = this.exactAddress === undefined ? whole.prefixes : [this.exactAddress];
    const users = [...new Set(starts.map((start) => start.replace(/@.*/s, "")))];
    // The index finds a route once for each prefix that fits.
    this.prefixes = users.filter((user) => !users.some((other) => other !== user && user.startsWith(other)));
  }

  test(number: string, host?: string): boolean {
    if (this.whole.test(number)) return true;
    const address = addressOf(number, host);
    if (address === undefined) return false;
    return this.exactAddress === undefined ? this.whole.test(address) : address === this.exactAddress;
  }
}

export function compileMatch(text: string): Match {
  if (text === "") return ANY;
  const match = compileNumberMatch(text);
  return namesHost(text) ? new Address(match) : match;
}

function compileNumberMatch(text: string): Match {
  if (text.startsWith("plan:")) {
    const { test, prefix } = compileDialPlan(text.slice(5));
    return { test, prefixes: [prefix] };
  }
  if (!text.startsWith("/")) return new Exact(text);
  const parts = DIGITS_THEN_ANY.exec(text);
  if (!parts?.[1]) return obtain(matches, text, compileExpression);
  return new Prefix(parts[1], parts[2] ? obtain(rests, parts[2], compileRest) : ANY);
}

/** Whether compiling it now would take no parser. */
export function isMatchAtHand(text: string): boolean {
  if (!text.startsWith("/")) return !text.startsWith("plan:");
  return DIGITS_THEN_ANY.test(text) || matches.has(text);
}

/** The index of the slash that ends the pattern: the first that is neither escaped nor in a character class. */
export function endOfPattern(text: string): number {
  for (const { 0: token, index } of text.slice(1).matchAll(/\\.|\[(?:\\.|[^\\\]])*\]|\//gs))
    if (token === "/") return index + 1;
  return -1;
}

function missingGroup(pattern: string, replacement: string, group: number, groups: number): Error {
  // Text such as \514\2 was meant as the digits 514 and then the first group.
  const mended = replacement
    .replace(/\\(\d)(?=\d)/g, (whole, digit: string) => (Number(digit) > groups ? digit : whole))
    .replace(/\\(\d)/g, (whole, digit: string) => {
      if (Number(digit) <= groups) return whole;
      return groups > 0 ? `\\${groups}` : "";
    });
  const has = groups === 1 ? "1 group" : `${groups} groups`;
  return new Error(`refers to group ${group}, but the pattern has ${has} (did you mean /${pattern}/${mended}/?)`);
}

function compileReplacement(source: string, replacement: string, { groups }: Pattern): (string | number)[] {
  if (/\$\d/.test(replacement)) throw new Error("has $ before a digit: write a back-reference as \\1");
  return [...replacement.matchAll(/\\(\d)|\\(.)|(\/)|[^\\/]+|\\/gs)].map(([text, digit, escaped, slash]) => {
    if (slash) throw new Error("has a slash in its replacement: write it as \\/");
    if (digit === undefined) return escaped ?? text;
    if (Number(digit) > groups) throw missingGroup(source, replacement, Number(digit), groups);
    return Number(digit);
  });
}

/** The two halves of /regex/replacement/. */
export interface Substitution {
  readonly pattern: Pattern;
  /** Literal text, and the numbers of groups. */
  readonly parts: readonly (string | number)[];
}

export function parseSubstitution(text: string): Substitution {
  const end = endOfPattern(text);
  if (end < 0) throw new Error("is not of the form /regex/replacement/");
  const source = text.slice(1, end);
  const pattern = compilePattern(source);
  const parts = compileReplacement(source, text.slice(end + 1).replace(/(?<!\\)\/$/, ""), pattern);
  return { pattern, parts };
}

function compileSubstitution(text: string): Remap {
  const { pattern, parts } = parseSubstitution(text);
  const { regex } = pattern;
  const readsHost = namesHost(text.slice(0, endOfPattern(text)));
  const remap = (number: string) => {
    const found = regex.exec(number);
    if (!found) return number;
    let result = number.slice(0, found.index);
    for (const part of parts) result += typeof part === "string" ? part : (found[part] ?? "");
    return result + number.slice(found.index + found[0].length);
  };
  if (!readsHost) return remap;
  return (number, host) => {
    const address = regex.test(number) ? undefined : addressOf(number, host);
    return remap(address !== undefined && regex.test(address) ? address : number);
  };
}

const KEEP: Remap = (number) => number;

export function compileRemap(text: string): Remap {
  if (text === "") return KEEP;
  return text.startsWith("/") ? obtain(remaps, text, compileSubstitution) : () => text;
}

/** Whether compiling it now would take no parser. */
export const isRemapAtHand = (text: string): boolean => !text.startsWith("/") || remaps.has(text);
