/** One YAML or JSON file, and where each key stands in it. */
import { readFileSync, statSync } from "node:fs";
import { visit } from "jsonc-parser";
import { isMap, isNode, isScalar, isSeq, type Document } from "yaml";
import type { Path } from "../tree/element.js";
import { decodeText } from "../util/encoding.js";
import { codeOf, messageOf } from "../util/failure.js";
import type { Json, JsonObject } from "../util/json.js";
import { LONGEST_DOCUMENT } from "../util/limits.js";
import { memoize } from "../util/maps.js";
import { readJsonDocument } from "./json.js";
import type { Position } from "./syntax.js";
import { targetOf } from "./yaml-aliases.js";
import { parseYaml, yamlValue } from "./yaml.js";

/** A fault or a doubt, at its place in a source. */
export type Finding = {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** From the configuration, such as routes/out/called. Empty if it is about a whole file. */
  readonly path: string;
  readonly message: string;
  /** Of a broken route rule: a body for simulate that breaks it. */
  readonly example?: JsonObject;
};

/** A source that cannot be read. */
export class SourceError extends Error {
  constructor(readonly findings: readonly Finding[]) {
    super(findings.map(({ file, message }) => `${file}: ${message}`).join("\n"));
  }
}

export interface ParsedDocument {
  readonly value: Json;
  readonly isYaml: boolean;
  /** The position of as much of `path` as the file has. */
  find(path: Path): Position;
}

/** No request can carry more. */
export const LARGEST_SOURCE = LONGEST_DOCUMENT;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or directory",
  EACCES: "you may not read it",
  EISDIR: "it is a directory",
};

/** Reads a file and parses it. Whatever goes wrong is thrown as a SourceError. */
export function parseFile<T>(file: string, parse: (bytes: Buffer) => T): T {
  try {
    if (statSync(file).size > LARGEST_SOURCE) throw new Error("it is larger than 128 MiB");
    return parse(readFileSync(file));
  } catch (error) {
    const message = REASONS[codeOf(error)] ?? messageOf(error);
    const [, line, column, problem] = /^line (\d+), column (\d+): (.*)/s.exec(message) ?? [];
    if (problem)
      throw new SourceError([{ file, line: Number(line), column: Number(column), path: "", message: problem }]);
    throw new SourceError([{ file, line: rowIn(message), path: "", message }]);
  }
}

/** The row that a message about CSV names. */
export const rowIn = (message: string): number | undefined =>
  Number(/(?:^|: )row (\d+)\b/.exec(message)?.[1]) || undefined;

/** Spares each of a thousand faults a pass over the whole text. */
function positionsIn(text: string): (offset: number) => Position {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}

function yamlFinder(document: Document.Parsed): (path: Path) => number {
  const stepsOf = memoize((node: object) => {
    const steps = new Map<string, [offset: number | undefined, value: unknown]>();
    if (isMap(node))
      for (const { key, value } of node.items) if (isScalar(key)) steps.set(String(key.value), [key.range?.[0], value]);
    if (isSeq(node))
      node.items.forEach((item, index) => steps.set(String(index), [isNode(item) ? item.range?.[0] : undefined, item]));
    return steps;
  });
  return (path) => {
    let offset = 0;
    let node: unknown = document.contents;
    for (const key of path) {
      node = targetOf(node);
      const step = isNode(node) ? stepsOf(node).get(key) : undefined;
      if (!step) break;
      offset = step[0] ?? offset;
      node = step[1];
    }
    return offset;
  };
}

function jsonFinder(text: string): (path: Path) => number {
  let offsets: Map<string, number> | undefined;
  const index = () => {
    const found = new Map<string, number>();
    const note = (path: readonly (string | number)[], offset: number) =>
      void (found.has(path.join("/")) || found.set(path.join("/"), offset));
    visit(text, {
      onObjectProperty: (key, offset, _length, _line, _column, path) => note([...path(), key], offset),
      onObjectBegin: (offset, _length, _line, _column, path) => note(path(), offset),
      onLiteralValue: (_value, offset, _length, _line, _column, path) => note(path(), offset),
    });
    return found;
  };
  return function find(path): number {
    offsets ??= index();
    return offsets.get(path.join("/")) ?? (path.length > 0 ? find(path.slice(0, -1)) : 0);
  };
}

/** JSON if it is named so, or has no YAML name and starts as JSON does. Throws a SourceError. */
export function readDocument(file: string): ParsedDocument {
  return parseFile(file, (bytes) => {
    const text = decodeText(bytes);
    const isYaml = /\.ya?ml$/i.test(file) || !(/\.json$/i.test(file) || /^\s*\{/.test(text));
    const document = isYaml ? parseYaml(text) : undefined;
    const value = document ? yamlValue(document) : readJsonDocument(text);
    const offsetOf = document ? yamlFinder(document) : jsonFinder(text);
    const positionOf = positionsIn(text);
    return { value, isYaml, find: (path) => positionOf(offsetOf(path)) };
  });
}
