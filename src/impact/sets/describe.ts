/** A set of numbers for a person: x is a digit, x{3,9} from three to nine, and … any further digits or none. */
import { obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { DIGITS, KEYS, PLUS } from "./alphabet.js";
import type { NumberSet, Space } from "./states.js";

const MOST_PATTERNS = 6;
export const ANY_NUMBER = "any number";

/** The digits that can follow some start. States that allow the same have one shape. */
interface Shape {
  readonly id: number;
  readonly count: number;
  /** The first few. */
  readonly patterns: readonly string[];
  /** Set if it is any digits, of these lengths. */
  readonly lengths?: readonly Span[];
}

type Span = readonly [least: number, most: number];

const NOTHING: Shape = { id: 0, count: 0, patterns: [], lengths: [] };
const ANY_DIGITS: Shape = { id: 1, count: 1, patterns: ["…"], lengths: [[0, Infinity]] };
const EACH_DIGIT = Array.from({ length: DIGITS }, (_, digit) => digit);

function digitsText(digits: readonly number[]): string {
  if (digits.length === DIGITS) return "x";
  if (digits.length === 1) return String(digits[0]);
  const isInside = (digit: number) => digits.includes(digit - 1) && digits.includes(digit + 1);
  const marks = digits.map((digit) => (isInside(digit) ? "-" : digit));
  return `[${marks.join("").replace(/-+/g, "-")}]`;
}

/** The lengths with one digit more, and with none if `hasEmpty`. */
function longer(lengths: readonly Span[], hasEmpty: boolean): Span[] {
  const spans = lengths.map(([least, most]): Span => [least + 1, most + 1]);
  if (!hasEmpty) return spans;
  const [first, ...rest] = spans;
  return first?.[0] === 1 ? [[0, first[1]], ...rest] : [[0, 0], ...spans];
}

function lengthsText([least, most]: Span): string {
  if (most === Infinity) return `${"x".repeat(least)}…`;
  return least === most ? "x".repeat(least) : `x{${least},${most}}`;
}

class Shapes {
  /** Whether the set has a loop other than a free ending, as an unanchored pattern does. */
  hasLoop = false;
  /** The states from which digits lead into the set, and those from which they lead out of it. */
  private readonly leadingIn = new Set<NumberSet>();
  private readonly leadingOut = new Set<NumberSet>();
  private readonly ofStates = new Map<NumberSet, Shape>();
  private readonly entered = new Set<NumberSet>();
  private readonly known = new Map<string, Shape>();

  constructor(starts: readonly NumberSet[]) {
    const earlier = new Map(starts.map((start): [NumberSet, NumberSet[]] => [start, []]));
    for (const state of earlier.keys()) {
      (state.accepts ? this.leadingIn : this.leadingOut).add(state);
      for (const digit of EACH_DIGIT) obtain(earlier, state.next(digit), () => []).push(state);
    }
    for (const states of [this.leadingIn, this.leadingOut])
      for (const state of states) for (const before of earlier.get(state) ?? []) states.add(before);
  }

  isFree(state: NumberSet): boolean {
    return this.leadingIn.has(state) && !this.leadingOut.has(state);
  }

  of(state: NumberSet): Shape {
    if (!this.leadingIn.has(state)) return NOTHING;
    if (this.isFree(state)) return ANY_DIGITS;
    return obtain(this.ofStates, state, () => {
      this.hasLoop ||= this.entered.has(state);
      if (this.hasLoop) return NOTHING;
      this.entered.add(state);
      const next = EACH_DIGIT.map((digit) => this.of(state.next(digit)));
      return obtain(this.known, `${state.accepts} ${next.map(({ id }) => id).join()}`, () => this.make(state, next));
    });
  }

  private make({ accepts }: NumberSet, next: readonly Shape[]): Shape {
    const id = this.known.size + 2;
    const [only, other] = new Set(next);
    if (only?.lengths && !other) {
      const lengths = longer(only.lengths, accepts);
      return { id, count: lengths.length, patterns: lengths.slice(0, MOST_PATTERNS).map(lengthsText), lengths };
    }
    const patterns = accepts ? [""] : [];
    let count = patterns.length;
    for (const shape of new Set(next)) {
      const start = digitsText(EACH_DIGIT.filter((digit) => next[digit] === shape));
      patterns.push(...shape.patterns.map((pattern) => start + pattern));
      count += shape.count;
    }
    return { id, count, patterns: patterns.slice(0, MOST_PATTERNS) };
  }
}

/** A shortest member that the patterns leave out, since it has one of the first `symbols` where a digit belongs. */
function oddMember(space: Space, set: NumberSet, shapes: Shapes, symbols: number): string | undefined {
  const seen = new Map([["", { state: set, text: "", isOdd: false }]]);
  for (const { state, text, isOdd } of seen.values()) {
    if (isOdd && state.accepts) return text;
    if (!isOdd && text !== "" && shapes.isFree(state)) continue;
    for (let symbol = 0; symbol < symbols; symbol++) {
      const next = {
        state: state.next(symbol),
        text: text + space.alphabet.letterOf(symbol),
        isOdd: isOdd || symbol >= (text === "" ? KEYS : DIGITS),
      };
      if (next.state !== space.none) obtain(seen, `${next.state.id} ${next.isOdd}`, () => next);
    }
  }
  return undefined;
}

function isEverything(space: Space, set: NumberSet): boolean {
  const states = new Set([set]);
  for (const state of states) {
    if (!state.accepts) return false;
    for (let symbol = 0; symbol < space.alphabet.size; symbol++) states.add(state.next(symbol));
  }
  return true;
}

export function describeSet(space: Space, set: NumberSet, example: string): string {
  if (isEverything(space, set)) return ANY_NUMBER;
  const marks = Array.from({ length: KEYS - PLUS }, (_, at) => PLUS + at);
  const shapes = new Shapes([set, ...marks.map((mark) => set.next(mark))]);
  const starts = [
    { start: "", shape: shapes.of(set) },
    ...marks.map((mark) => ({ start: space.alphabet.letterOf(mark), shape: shapes.of(set.next(mark)) })),
  ];
  if (shapes.hasLoop) return `numbers such as ${example}`;
  const patterns = starts.flatMap(({ start, shape }) => shape.patterns.map((pattern) => start + pattern || "(empty)"));
  if (patterns.length === 0) return `text such as ${quote(example)}`;
  const shown = patterns.slice(0, MOST_PATTERNS).join(", ");
  const more = starts.reduce((sum, { shape }) => sum + shape.count, 0) - MOST_PATTERNS;
  if (more > 0) return `${shown} and ${more.toLocaleString("en-US")} more`;
  const odd = oddMember(space, set, shapes, KEYS);
  return odd === undefined ? shown : `${shown} and text such as ${quote(odd)}`;
}
