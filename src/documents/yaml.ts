import {
  Composer,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  Lexer,
  Parser,
  Scalar,
  stringify,
  visit,
  type CST,
  type Document,
  type Node,
  type YAMLError,
} from "yaml";
import { Failure, messageOf } from "../util/failure.js";
import { needHeap } from "../util/heap.js";
import type { Json } from "../util/json.js";
import { occurrences, quote } from "../util/words.js";
import { readJson } from "./json.js";
import { DEEPEST, positionAt, SyntaxFault, TOO_DEEP } from "./syntax.js";
import { aliasTargets, expandedSize, sharedValue } from "./yaml-aliases.js";

/** A plain scalar is a number or a switch only if that is written exactly as typed: 0114455 and +15550100 stay text. */
function plainValue(typed: string): Json {
  if (typed === "" || typed === "~" || typed === "null") return null;
  if (typed === "true" || typed === "false") return typed === "true";
  return /^-?\d/.test(typed) && String(Number(typed)) === typed ? Number(typed) : typed;
}

const faultAt = (text: string, offset: number | undefined, problem: string) =>
  new SyntaxFault(positionAt(text, offset ?? 0), problem);

/** The heap that the library takes to make a node of a lexeme. It joins quoted text a character at a time. */
const nodeCost = (lexeme: string) =>
  200 + lexeme.length * (lexeme[0] === '"' ? 40 : 4) + occurrences(lexeme, "\n") * 150;

/** The tokens up to the first that is an error. Nesting and memory are checked as they grow. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let cost = 0;
  for (const lexeme of new Lexer().lex(text)) {
    needHeap(350);
    cost += nodeCost(lexeme);
    for (const token of parser.next(lexeme)) {
      if (token.type === "document") needHeap(cost);
      yield token;
      if (token.type === "error") return;
    }
    // Besides the open collections, the stack has the document and perhaps a scalar.
    if (parser.stack.length > DEEPEST + 2) throw faultAt(text, parser.stack[DEEPEST + 1]?.offset, TOO_DEEP);
  }
  needHeap(cost);
  yield* parser.end();
}

const MOST_PROBLEMS = 100;

function newComposer(): Composer {
  // The library's own check of keys takes quadratic time.
  const composer = new Composer({ schema: "failsafe", merge: true, uniqueKeys: false });
  // It has no option for this, and would keep an Error for each of a million stray commas.
  const report: unknown = Reflect.get(composer, "onError");
  let problems = 0;
  const onError = (...problem: unknown[]) => {
    if (++problems <= MOST_PROBLEMS && typeof report === "function") Reflect.apply(report, composer, problem);
  };
  return Object.assign(composer, { onError });
}

/** Text pasted from a web page or a chat fails in ways that the parser's own words do not explain. */
function explain({ message, pos }: YAMLError, text: string): string {
  const line = text.slice(text.lastIndexOf("\n", pos[0]) + 1, pos[0] + 200).split("\n", 1)[0] ?? "";
  if (line.startsWith("```")) return "this line is a Markdown fence; remove it";
  return line.includes("\u00a0") ? "this line has a non-breaking space; type an ordinary one" : message;
}

/** The syntax tree, for whoever needs positions. Throws a SyntaxFault. */
export function parseYaml(text: string): Document.Parsed {
  const fail = (offset: number | undefined, problem: string) => faultAt(text, offset, problem);
  const [document, second] = newComposer().compose(tokensOf(text.replace(/\r(?!\n)/g, "\n")), true, text.length);
  if (!document) throw fail(0, "there is no document");
  if (second && document.errors.length === 0) throw fail(second.range[0], "there is more than one document");
  const problem = document.errors[0] ?? document.warnings[0];
  if (problem) throw fail(problem.pos[0], explain(problem, text));
  const anchors = new Map<string, Node>();
  visit(document, (key, node, path) => {
    if (isCollection(node) && path.filter((outer) => isCollection(outer)).length >= DEEPEST)
      throw fail(node.range?.[0], TOO_DEEP);
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target)
        throw fail(
          node.range?.[0],
          `no anchor ${quote(node.source)} comes before this alias; if it is text, put it in quotes`,
        );
      if (path.includes(target)) throw fail(node.range?.[0], "an alias refers to itself");
      aliasTargets.set(node, target);
    } else if (isNode(node) && node.anchor) anchors.set(node.anchor, node);
    if (isScalar(node) && key !== "key" && node.type === "PLAIN" && !node.tag && typeof node.value === "string")
      node.value = plainValue(node.value);
    if (isPair(node) && !isScalar(node.key))
      throw fail(isCollection(node.key) ? node.key.range?.[0] : 0, "a key must be text; put it in quotes");
    if (!isMap(node)) return;
    const keys = new Set<unknown>();
    for (const { key: name, value } of node.items) {
      if (!isScalar(name)) continue;
      if (keys.has(name.value)) {
        // An example pasted at the end of a file repeats its sections.
        const advice = node === document.contents && isMap(value) ? "; move these entries under the first" : "";
        throw fail(name.range?.[0], `the key "${String(name.value)}" is there twice${advice}`);
      }
      keys.add(name.value);
    }
  });
  return document;
}

/** About the length of its JSON. */
export function expandedLength(document: Document.Parsed): number {
  const { values, characters } = expanding(() => expandedSize(document.contents));
  return values * 4 + characters;
}

export function yamlValue(document: Document.Parsed): Json {
  return expanding(() => {
    const { values, characters } = expandedSize(document.contents);
    needHeap(values * 16 + characters * 12);
    // Aliases share objects. A copy has no such surprise.
    return readJson(JSON.stringify(sharedValue(document.contents) ?? null));
  });
}

function expanding<T>(expand: () => T): T {
  try {
    return expand();
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new SyntaxFault({ line: 1, column: 1 }, error instanceof SyntaxFault ? error.problem : messageOf(error));
  }
}

/** The result is "untyped": the schema decides whether 5060 is a number or text. */
export const readYaml = (text: string): Json => yamlValue(parseYaml(text));

/** Plain and block scalars cannot hold these, or not so that every reader gets them back. */
const NEEDS_ESCAPES = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff]|^\s|[ \t]\n*$/;

function quoteIfNeeded(_key: unknown, value: unknown): unknown {
  if (typeof value !== "string" || !NEEDS_ESCAPES.test(value)) return value;
  return Object.assign(new Scalar(value), { type: Scalar.QUOTE_DOUBLE });
}

/** No line is folded, so that a change is a change of its own line. Text that YAML 1.1 would misread is quoted. */
export const writeYaml = (value: Json): string =>
  stringify(value, quoteIfNeeded, {
    aliasDuplicateObjects: false,
    blockQuote: "literal",
    compat: "yaml-1.1",
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
