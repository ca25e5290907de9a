import { distance } from "fastest-levenshtein";

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A user's text, fit to stand in a message. */
export function quote(text: string): string {
  return `"${shorten(text, 80).replace(/[\x00-\x1f\x7f]/g, (character) => JSON.stringify(character).slice(1, -1))}"`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function occurrences(text: string, part: string): number {
  let found = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) found++;
  return found;
}

/** A hint naming the candidate nearest to a mistyped word, or nothing if none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const typed = word.slice(0, 128).toLowerCase();
  let best: string | undefined;
  let least = Math.max(3, typed.length / 2);
  for (const candidate of candidates) {
    const apart = distance(typed, candidate.toLowerCase());
    if (apart < least) {
      best = candidate;
      least = apart;
    }
  }
  return best === undefined ? "" : ` (did you mean ${quote(best)}?)`;
}

/** The items of a comma-separated list. */
export function commaList(text: string): string[] {
  return text === "" ? [] : text.split(",").flatMap((item) => item.trim() || []);
}
