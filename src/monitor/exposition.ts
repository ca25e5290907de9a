/** Prometheus's text format, version 0.0.4. Its client library cannot pause, and takes seconds over 10,000 NAPs. */
import type { Json } from "../util/json.js";
import { inPieces } from "../util/long-text.js";
import type { Steps } from "../util/steps.js";

export const EXPOSITION_TYPE = "text/plain; version=0.0.4; charset=utf-8";

/** A row without a number is left out: nothing measures it. The suffix names a part of a histogram. */
export type Row = readonly [value: Json | undefined, labels?: Readonly<Record<string, string>>, suffix?: string];

export interface Family {
  readonly type: string;
  readonly name: string;
  /** One line, without a backslash. */
  readonly help: string;
  readonly rows: Iterable<Row>;
}

const escaped = (label: string) =>
  label.replace(/[\\"\n]/g, (character) => (character === "\n" ? "\\n" : `\\${character}`));

function numberText(value: number): string {
  if (Math.abs(value) !== Infinity) return String(value);
  return value > 0 ? "+Inf" : "-Inf";
}

/** A family without rows is left out. */
function* linesOf(families: readonly Family[]): Generator<string> {
  let gap = "";
  for (const { type, name, help, rows } of families) {
    let heading = `${gap}# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`;
    for (const [value, labels = {}, suffix = ""] of rows) {
      if (typeof value !== "number" && typeof value !== "boolean") continue;
      const pairs = Object.entries(labels).map(([key, label]) => `${key}="${escaped(label)}"`);
      yield `${heading}${name}${suffix}${pairs.length > 0 ? `{${pairs.join()}}` : ""} ${numberText(Number(value))}\n`;
      heading = "";
      gap = "\n";
    }
  }
}

export function* textInSteps(families: readonly Family[]): Steps<string> {
  let text = "";
  for (const piece of inPieces(linesOf(families))) {
    text += piece;
    yield;
  }
  return text;
}
