/** Finds where a long JSON text can be cut, so that each part can be parsed alone. It does not check the syntax. */
import { MOST_MEMBERS, MOST_VALUES, tooMany } from "../util/limits.js";
import { PIECE } from "../util/long-text.js";
import type { Steps } from "../util/steps.js";
import { DEEPEST } from "./syntax.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const OPEN_LIST = 0x5b;
const OPEN_OBJECT = 0x7b;
/** The characters that close are two after those that open. */
const TO_CLOSING = 2;

/** A run of whole members, or of a text's characters. With `inner` it is one member, whose value is long. */
export interface Part {
  readonly from: number;
  readonly to: number;
  readonly inner?: Span;
}

/** A long value, with its brackets or quotes. */
export interface Span {
  readonly kind: "object" | "list" | "text";
  readonly from: number;
  readonly to: number;
  readonly parts: readonly Part[];
}

export interface Outline {
  /** The whole text, as a list that should have one member. */
  readonly root: Span;
  readonly values: number;
  /** With those that are repeated. */
  readonly keys: number;
}

/** The text is faulty. `readJsonDocument` can say how. */
export class NotJson extends Error {}

/** An object or list that is still open. */
class Container {
  readonly parts: Part[] = [];
  members = 1;
  /** Where the current member starts. */
  member: number;
  /** Its value, if that is long. */
  inner: Span | undefined;
  private part: number;

  constructor(
    readonly start: number,
    readonly opening: number,
  ) {
    this.member = start + 1;
    this.part = start + 1;
  }

  endMember(at: number, isLast: boolean): void {
    const { inner, member, part } = this;
    this.member = at + 1;
    if (!inner && !isLast && at - part < PIECE) return;
    if (inner && member > part) this.parts.push({ from: part, to: member - 1 });
    this.parts.push({ from: inner ? member : part, to: at, inner });
    this.part = at + 1;
    this.inner = undefined;
  }

  close(at: number): Span {
    this.endMember(at, true);
    return { kind: this.opening === OPEN_OBJECT ? "object" : "list", from: this.start, to: at + 1, parts: this.parts };
  }
}

/** The place of the closing quote. Failing that within a piece, a place between two characters. */
function textEnd(bytes: Buffer, from: number): number {
  for (let at = from; at < bytes.length; at++) {
    const code = bytes[at] ?? 0;
    const startsCharacter = (code & 0xc0) !== 0x80;
    if (code === QUOTE || (at - from >= PIECE && startsCharacter)) return at;
    if (code === BACKSLASH) at += bytes[at + 1] === LETTER_U ? 5 : 1;
  }
  throw new NotJson();
}

class Scanner {
  private readonly outer: Container[] = [];
  private current = new Container(-1, OPEN_LIST);
  private at = 0;
  private lastColon = -1;
  private values = 1;
  private keys = 0;

  constructor(private readonly bytes: Buffer) {}

  *scan(): Steps<Outline> {
    while (this.at < this.bytes.length) {
      if (this.scanPiece() === "long text") yield* this.scanText();
      if (this.values > MOST_VALUES) throw tooMany("A document", MOST_VALUES, "value");
      yield;
    }
    if (this.outer.length > 0) throw new NotJson();
    return { root: this.current.close(this.bytes.length), values: this.values, keys: this.keys };
  }

  private scanPiece(): "long text" | undefined {
    const { bytes } = this;
    const stop = Math.min(bytes.length, this.at + PIECE);
    let { at } = this;
    for (; at < stop; at++) {
      const code = bytes[at];
      if (code === QUOTE) {
        const end = textEnd(bytes, at + 1);
        if (bytes[end] !== QUOTE) break;
        at = end;
      } else if (code === COLON) {
        this.keys++;
        this.lastColon = at;
      } else if (code === COMMA) this.nextMember(at);
      else if (code === OPEN_LIST || code === OPEN_OBJECT) this.open(at, code);
      else if (code === OPEN_LIST + TO_CLOSING || code === OPEN_OBJECT + TO_CLOSING) this.close(at, code);
    }
    this.at = at;
    return at < stop ? "long text" : undefined;
  }

  private *scanText(): Steps {
    const { bytes, current, at: start } = this;
    const parts: Part[] = [];
    let from = start + 1;
    while (bytes[from] !== QUOTE) {
      const to = textEnd(bytes, from);
      parts.push({ from, to });
      from = to;
      yield;
    }
    this.at = from + 1;
    const isKey = current.opening === OPEN_OBJECT && this.lastColon < current.member;
    if (!isKey) current.inner = { kind: "text", from: start, to: this.at, parts };
  }

  private nextMember(at: number): void {
    this.values++;
    if (++this.current.members > MOST_MEMBERS) throw tooMany("A collection, object or list", MOST_MEMBERS, "member");
    this.current.endMember(at, false);
  }

  private open(at: number, opening: number): void {
    if (this.outer.push(this.current) > DEEPEST) throw new NotJson();
    this.current = new Container(at, opening);
    if (this.bytes[at + 1] !== opening + TO_CLOSING) this.values++;
  }

  private close(at: number, closing: number): void {
    const closed = this.current;
    const parent = this.outer.pop();
    if (!parent || closing !== closed.opening + TO_CLOSING) throw new NotJson();
    if (at - closed.start > PIECE) parent.inner = closed.close(at);
    this.current = parent;
  }
}

/** Throws NotJson, or a Failure if the text is past a limit. */
export const outlineOf = (bytes: Buffer): Steps<Outline> => new Scanner(bytes).scan();
