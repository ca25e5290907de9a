/** Parses long JSON a part at a time. The text never becomes one string. */
import { needHeap } from "../util/heap.js";
import { listOf, objectOf, parseJson, textOf, type Json } from "../util/json.js";
import { joinLazily, notePieces } from "../util/long-text.js";
import type { Steps } from "../util/steps.js";
import { ObjectBuilder } from "../util/wide-objects.js";
import { NotJson, outlineOf, type Part, type Span } from "./json-outline.js";
import { keysIn } from "./json.js";

/** The most heap that a byte of JSON becomes, which is in a list of empty objects. */
const HEAP_PER_BYTE = 32;

class Parser {
  keys = 0;

  constructor(private readonly bytes: Buffer) {}

  *list({ parts }: Span): Steps<Json[]> {
    const list: Json[] = [];
    for (const part of parts) {
      const items = listOf(this.parse("[", part, "]"));
      if (items.length === 0 && parts.length > 1) throw new NotJson();
      if (part.inner) list.push(yield* this.value(part.inner));
      else for (const item of items) list.push(item);
      yield;
    }
    return list;
  }

  private *value(span: Span): Steps<Json> {
    if (span.kind === "text") return joinLazily(yield* this.text(span));
    return yield* span.kind === "list" ? this.list(span) : this.object(span);
  }

  private *text({ parts }: Span): Steps<string[]> {
    const pieces: string[] = [];
    for (const part of parts) {
      pieces.push(textOf(this.parse('"', part, '"')));
      yield;
    }
    return pieces;
  }

  private *object({ parts }: Span): Steps<Json> {
    const builder = new ObjectBuilder();
    const texts = new Map<string, string[]>();
    for (const part of parts) {
      const { inner } = part;
      const members = Object.entries(objectOf(this.parse("{", part, "}")));
      if (members.length === 0 && parts.length > 1) throw new NotJson();
      for (const [name, short = null] of members) {
        let value = short;
        if (inner?.kind === "text") {
          const pieces = yield* this.text(inner);
          texts.set(name, pieces);
          value = joinLazily(pieces);
        } else if (inner) value = yield* this.value(inner);
        if (!builder.add(name, value)) throw new NotJson();
      }
      yield;
    }
    const object = builder.finish();
    for (const [name, pieces] of texts) notePieces(object, name, pieces);
    return object;
  }

  /** A long value is left out, and null stands in its place. */
  private parse(opening: string, { from, to, inner }: Part, closing: string): Json {
    const slice = (start: number, end: number) => this.bytes.toString("utf8", start, end);
    const text = inner ? `${slice(from, inner.from)} null ${slice(inner.to, to)}` : slice(from, to);
    needHeap(text.length * HEAP_PER_BYTE);
    try {
      const value = parseJson(opening + text + closing);
      this.keys += keysIn(value);
      return value;
    } catch {
      throw new NotJson();
    }
  }
}

/** As `readJsonDocument`, of sound UTF-8. It throws NotJson where that would say what is wrong. */
export function* readLongJson(bytes: Buffer): Steps<Json> {
  const { root, values, keys } = yield* outlineOf(bytes);
  needHeap(values * 64 + bytes.length * 2);
  const parser = new Parser(bytes);
  const [value, second] = yield* parser.list(root);
  if (value === undefined || second !== undefined || parser.keys !== keys) throw new NotJson();
  return value;
}
