/** Two lists of names, one to pass and one to strip. In a name, * stands for any text, and case does not count. */

export type Listed = "pass" | "strip";

interface Entry {
  readonly list: Listed;
  /** What stands between the stars. */
  readonly pieces: readonly string[];
  readonly precision: number;
}

function entryOf(pattern: string, list: Listed): Entry {
  const pieces = pattern.toLowerCase().split("*");
  return { list, pieces, precision: pieces.length === 1 ? Infinity : pieces.join("").length };
}

function matches({ pieces }: Entry, name: string): boolean {
  const first = pieces[0] ?? "";
  if (pieces.length === 1) return name === first;
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.slice(at).endsWith(pieces.at(-1) ?? "");
}

export class NameLists {
  readonly passesAny: boolean;
  readonly stripsAny: boolean;
  private readonly entries: readonly Entry[];

  constructor(pass: readonly string[], strip: readonly string[]) {
    this.passesAny = pass.length > 0;
    this.stripsAny = strip.length > 0;
    const entries = [...strip.map((name) => entryOf(name, "strip")), ...pass.map((name) => entryOf(name, "pass"))];
    this.entries = entries.sort((a, b) => b.precision - a.precision || 0);
  }

  /** The list with the most precise match for a name in lower case. Between equals, strip wins. */
  listOf(name: string): Listed | undefined {
    return this.entries.find((entry) => matches(entry, name))?.list;
  }
}
