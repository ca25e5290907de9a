/**
 * Functions from numbers to numbers, as transducers. One may guess at what is still to come, such as that a pattern
 * will match, but exactly one line of guesses survives to a number's end.
 */
import { obtain } from "../../util/maps.js";
import type { NumberSet, Space, State } from "./states.js";

export interface Move {
  readonly output: readonly number[];
  readonly to: Rewriter;
}

export interface Rewriter {
  readonly id: number;
  /** The last output if the number ends here. Undefined if a guess was wrong. */
  readonly end: readonly number[] | undefined;
  moves(symbol: number): readonly Move[];
}

export class Rewriters {
  readonly unchanged: Rewriter;
  private readonly known = new Map<string, Rewriter>();

  constructor(readonly space: Space) {
    this.unchanged = this.without([]);
  }

  /** The rewriter with this key, which is made only once. */
  named(key: string, make: () => Omit<Rewriter, "id">): Rewriter {
    return obtain(this.known, key, () => {
      this.space.spend(1);
      const made = make();
      const moves: (readonly Move[] | undefined)[] = [];
      return { id: this.space.newId(), end: made.end, moves: (symbol) => (moves[symbol] ??= made.moves(symbol)) };
    });
  }

  /** Deletes these symbols wherever they are. */
  without(symbols: readonly number[]): Rewriter {
    return this.named(`without ${symbols.join()}`, () => ({
      end: [],
      moves: (symbol) => [{ output: symbols.includes(symbol) ? [] : [symbol], to: this.without(symbols) }],
    }));
  }

  constant(text: string): Rewriter {
    const output = this.space.alphabet.spell(text);
    return this.named(`constant ${text}`, () => ({ end: output, moves: () => [{ output, to: this.constant("") }] }));
  }

  /** For the numbers of the set, and no others. */
  only(set: NumberSet, rewriter: Rewriter): Rewriter {
    if (set === this.space.all) return rewriter;
    return this.named(`only ${set.id} ${rewriter.id}`, () => ({
      end: set.accepts ? rewriter.end : undefined,
      moves: (symbol) => {
        const rest = set.next(symbol);
        if (rest === this.space.none) return [];
        return rewriter.moves(symbol).map(({ output, to }) => ({ output, to: this.only(rest, to) }));
      },
    }));
  }

  /** Applies the first whose set has the number. Without one, the number stays as it is. */
  firstOf(cases: readonly (readonly [NumberSet, Rewriter])[]): Rewriter {
    const { space } = this;
    let left = space.all;
    const ways: Rewriter[] = [];
    for (const [set, rewriter] of [...cases, [space.all, this.unchanged] as const]) {
      ways.push(this.only(space.intersection([left, set]), rewriter));
      left = space.intersection([left, space.complement(set)]);
    }
    return this.named(`either ${ways.map((way) => way.id).join()}`, () => ({
      end: ways.find((way) => way.end)?.end,
      moves: (symbol) => ways.flatMap((way) => way.moves(symbol)),
    }));
  }

  inTurn(first: Rewriter, second: Rewriter): Rewriter {
    if (first === this.unchanged) return second;
    if (second === this.unchanged) return first;
    return this.named(`then ${first.id} ${second.id}`, () => {
      const last = first.end && fed(second, first.end).find(({ to }) => to.end);
      return {
        end: last?.to.end && [...last.output, ...last.to.end],
        moves: (symbol) =>
          first
            .moves(symbol)
            .flatMap((move) =>
              fed(second, move.output).map(({ output, to }) => ({ output, to: this.inTurn(move.to, to) })),
            ),
      };
    });
  }

  /** Gives a number the facts that `state` has for what the rewriter makes of it. */
  through(rewriter: Rewriter, state: State): State {
    const { space } = this;
    if (rewriter === this.unchanged || state === space.none) return state;
    return space.named(`r${rewriter.id} ${state.id}`, () =>
      space.state(rewriter.end ? state.after(rewriter.end).facts : [], (symbol) =>
        space.together(rewriter.moves(symbol).map(({ output, to }) => this.through(to, state.after(output)))),
      ),
    );
  }
}

function fed(rewriter: Rewriter, symbols: readonly number[]): Move[] {
  let moves: Move[] = [{ output: [], to: rewriter }];
  for (const symbol of symbols)
    moves = moves.flatMap((move) =>
      move.to.moves(symbol).map(({ output, to }) => ({ output: [...move.output, ...output], to })),
    );
  return moves;
}
