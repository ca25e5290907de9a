/** One call in the archive, as a line of JSON. Its secrets are masked before they reach the disk. */
import { fromWire, toWire } from "../../sip/syntax.js";
import { parseOwn } from "../../util/json.js";
import { maskMessage, maskNote } from "./mask.js";
import { LOST, NOWHERE } from "./ring.js";
import { legIdOf, sessionIdOf, type Found } from "./search.js";
import type { Summary } from "./trace.js";

/** The entries are newest first. */
type Line = readonly [Summary, hasStart: boolean, entries: (readonly [time: number, head: string, text: string])[]];

const masked = (head: string, text: string) =>
  head.startsWith("note ") ? toWire(maskNote(fromWire(text))) : maskMessage(text);

export function writeLine({ summary, buffer, last }: Found): string {
  const entries = [...buffer.chain(last)];
  const hasStart = entries.at(-1)?.previous === NOWHERE;
  const line: Line = [summary, hasStart, entries.map(({ time, head, text }) => [time, head, masked(head, text)])];
  return JSON.stringify(line);
}

/** Undefined if a crash tore it. */
export function readLine(text: string): Found | undefined {
  try {
    const [summary, hasStart, saved] = parseOwn<Line>(text);
    const previous = hasStart ? NOWHERE : LOST;
    const entries = saved.map(([time, head, text]) => ({ previous, child: NOWHERE, time, head, text }));
    return { summary, buffer: { chain: () => entries }, last: NOWHERE };
  } catch {
    return undefined;
  }
}

/** Newest first, and without parsing. Quotes within text are escaped, so only a summary's own keys can match. */
export function* linesWithId(file: Buffer, id: string): Generator<string> {
  const keys = [`"id":${JSON.stringify(sessionIdOf(id))}`, `"callId":${JSON.stringify(id)}`];
  if (!Number.isNaN(legIdOf(id))) keys.push(`"id":${legIdOf(id)},`);
  for (const key of keys) {
    for (let at = file.lastIndexOf(key); at > 0; at = file.lastIndexOf(key, at - 1)) {
      const end = file.indexOf("\n", at);
      yield file.toString("utf8", file.lastIndexOf("\n", at) + 1, end < 0 ? file.length : end);
    }
  }
}
