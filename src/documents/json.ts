import { printParseErrorCode, visit } from "jsonc-parser";
import { messageOf } from "../util/failure.js";
import { hasHeapFor, needHeap } from "../util/heap.js";
import { isList, isObject, parseJson, type Json } from "../util/json.js";
import { quote } from "../util/words.js";
import { countKeys, countValues, positionAt, SyntaxFault } from "./syntax.js";

const PROBLEMS: Readonly<Record<string, string>> = {
  InvalidSymbol: "this is not JSON; text and keys need straight double quotes",
  InvalidNumberFormat: "this is not a JSON number; put a telephone number in quotes",
  PropertyNameExpected: "a key in double quotes is expected; a comma may not come last",
  ValueExpected: "a value is expected",
  ColonExpected: "a colon is expected",
  CommaExpected: "a comma is expected",
  CloseBraceExpected: "a } is missing",
  CloseBracketExpected: "a ] is missing",
  EndOfFileExpected: "there is more after the end",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfString: "a quote is never closed",
  InvalidEscapeCharacter: "a backslash in JSON text is written twice, as in \\\\1",
  InvalidCharacter: "a control character must be escaped",
};

/** JSON.parse says little of where and why, so a text that it refuses is read again to find out. */
function explain(text: string): never {
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number) => {
    throw new SyntaxFault(positionAt(text, offset), PROBLEMS[printParseErrorCode(code)] ?? "this is not JSON");
  };
  visit(text, { onError }, { disallowComments: true });
  throw new SyntaxFault(positionAt(text, 0), "this is not JSON");
}

/** Throws a SyntaxFault, or a Failure if the text is too large. */
export function readJson(text: string): Json {
  // Text is copied thrice on its way to the journal, at up to two bytes a character.
  needHeap(countValues(text) * 128 + text.length * 6);
  try {
    return parseJson(text);
  } catch (error) {
    // The second parser joins spaces and escapes a character at a time.
    if (hasHeapFor(text.length * 32)) return explain(text);
    throw new Error(/ at position \d+/.test(messageOf(error)) ? messageOf(error) : "this is not JSON");
  }
}

function findRepeatedKey(text: string): void {
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, offset) {
      if (open.at(-1)?.has(key))
        throw new SyntaxFault(positionAt(text, offset), `the key ${quote(key)} is there twice`);
      open.at(-1)?.add(key);
    },
  });
}

export function keysIn(value: Json | undefined): number {
  let count = 0;
  if (isList(value)) for (const item of value) count += keysIn(item);
  else if (isObject(value)) for (const key in value) count += 1 + keysIn(value[key]);
  return count;
}

/** As `readJson`, for what people write. JSON.parse keeps the last of two equal keys, which would drop a route. */
export function readJsonDocument(text: string): Json {
  const value = readJson(text);
  if (keysIn(value) === countKeys(text)) return value;
  if (hasHeapFor(text.length * 32)) findRepeatedKey(text);
  throw new Error("a key is there twice");
}
