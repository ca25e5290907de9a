/** What changed inside a file: its lines, or the rates of a deck. */
import type { Change } from "../../client/index.js";
import { counted } from "../../util/words.js";

const MOST_LINES = 20;
const MOST_RISES = 5;

const number = (count: number) => count.toLocaleString("en-US");
/** A file's text must not drive the terminal. */
const plain = (text: string) => text.replace(/[\x00-\x08\x0a-\x1f\x7f-\x9f]/g, "\uFFFD");

function describeRates(rates: NonNullable<Change["rates"]>, all: boolean): string[] {
  const counts = (["new", "removed", "dearer", "cheaper"] as const).map((kind) => `${number(rates[kind])} ${kind}`);
  const rises = rates.largest_rises.slice(0, all ? Infinity : MOST_RISES).map((rise) => {
    const { prefix, destination, before, after, calling_prefix: calling, effective } = rise;
    const what = [prefix, plain(destination), calling && `called from ${calling}`].filter(Boolean).join(" ");
    return `  ${what}: ${before} -> ${after}${effective ? ` from ${effective}` : ""}`;
  });
  return [`prefixes: ${counts.join(", ")}`, ...(rises.length > 0 ? ["largest rises:", ...rises] : [])];
}

function describeLines({ total, shown }: NonNullable<Change["lines"]>, all: boolean): string[] {
  if (total === 0) return ["no line differs"];
  const lines = shown
    .slice(0, all ? Infinity : MOST_LINES)
    .map(({ op, line, text }) => `${String(line).padStart(4)} ${op === "add" ? "+" : "-"} ${plain(text)}`);
  return total > lines.length ? [...lines, `and ${counted(total - lines.length, "more line")}`] : lines;
}

export function describeFile({ rates, lines }: Change, all: boolean): string[] {
  if (rates) return describeRates(rates, all);
  return lines ? describeLines(lines, all) : [];
}
