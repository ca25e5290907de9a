/** A trie over the rows of a table, of which only the nodes that are visited get built. */
import type { Space, State } from "./states.js";

/** The UTF-16 unit at a place in a row's prefix, or NaN past its end. */
export type CodeAt = (row: number, depth: number) => number;

export class Trie {
  readonly id: number;
  private sorted: { here: number[]; children: (Trie | undefined)[] } | undefined;

  constructor(
    private readonly space: Space,
    private rows: Iterable<number>,
    private readonly codeAt: CodeAt,
    readonly depth = 0,
  ) {
    this.id = space.newId();
  }

  static ofTexts(space: Space, texts: readonly string[]): Trie {
    return new Trie(space, texts.keys(), (row, depth) => texts[row]?.charCodeAt(depth) ?? NaN);
  }

  /** The rows whose prefix ends at this node. */
  get here(): readonly number[] {
    return this.sort().here;
  }

  /** Has the facts of what `found` gives for the rest of the number, at each node with rows on the way. */
  everyMatch(found: (node: Trie) => State, join: "together" | "union"): State {
    const { space } = this;
    const { here, children } = this.sort();
    const onward = (symbol: number) => children[symbol]?.everyMatch(found, join) ?? space.none;
    const deeper = children.length === 0 ? space.none : space.state([], onward);
    return here.length === 0 ? deeper : space[join]([found(this), deeper]);
  }

  /** Has the facts that `found` leaves, when each node with rows on the way may replace or add to the earlier. */
  longestMatch(found: (node: Trie, earlier: State) => State, earlier: State = this.space.none): State {
    const { here, children } = this.sort();
    const known = here.length === 0 ? earlier : found(this, earlier);
    if (children.length === 0) return known;
    return this.space.state(known.facts, (symbol) => children[symbol]?.longestMatch(found, known) ?? known);
  }

  private sort(): NonNullable<Trie["sorted"]> {
    if (this.sorted) return this.sorted;
    const { space, codeAt, depth } = this;
    const here: number[] = [];
    const groups: number[][] = [];
    for (const row of this.rows) {
      const code = codeAt(row, depth);
      if (Number.isNaN(code)) here.push(row);
      else (groups[space.alphabet.symbolOf(code)] ??= []).push(row);
    }
    this.rows = [];
    this.sorted = { here, children: groups.map((rows) => new Trie(space, rows, codeAt, depth + 1)) };
    return this.sorted;
  }
}

export function* upTo(count: number): Generator<number> {
  for (let row = 0; row < count; row++) yield row;
}
