/**
 * Deterministic automata that are built as they are read. A state stands for all that can follow some start of a
 * number, and equal constructions give the same state, so a walk over them ends.
 */
import { obtain } from "../../util/maps.js";
import type { Alphabet } from "./alphabet.js";

/** Something that routing could notice of a number. Numbers with the same facts are treated alike. */
export interface Fact {
  readonly id: number;
  /** A route's pattern that the number matches. */
  readonly pattern?: string;
  /** The labels that a digit map may give it. */
  readonly labels?: readonly string[];
  /** The times at which a deck's rate for it changes. */
  readonly times?: readonly number[];
  /** What a table then asks of the calling number. */
  readonly calling?: () => State;
}

type Step = (symbol: number) => State;
type Join = "together" | "union" | "intersection";

export class State {
  private readonly moves: (State | undefined)[] = [];

  constructor(
    readonly id: number,
    /** What holds if the number ends here, in order of id. */
    readonly facts: readonly Fact[],
    private readonly step: Step,
    readonly joined?: { readonly join: Join; readonly parts: readonly State[] },
  ) {}

  get accepts(): boolean {
    return this.facts.length > 0;
  }

  next(symbol: number): State {
    return (this.moves[symbol] ??= this.step(symbol));
  }

  after(symbols: readonly number[]): State {
    return symbols.reduce<State>((state, symbol) => state.next(symbol), this);
  }
}

/** A state that is only asked whether it accepts. */
export type NumberSet = State;

export class OverBudget extends Error {}

const byId = (a: { id: number }, b: { id: number }) => a.id - b.id;
const sorted = <T extends { id: number }>(items: T[]) =>
  items.sort(byId).filter((item, at) => at === 0 || item !== items[at - 1]);

const NO_FACTS: readonly Fact[] = [];
const MEMBER: readonly Fact[] = [{ id: 0 }];
/** Walks stop at the budget. What they have found may use this much more, to be finished and described. */
const OVERDRAFT = 1.75;

/** Makes and remembers the states of one analysis. */
export class Space {
  readonly none: NumberSet = new State(0, NO_FACTS, () => this.none);
  readonly all: NumberSet = new State(1, MEMBER, () => this.all);
  /** The empty number alone. */
  readonly end: NumberSet = new State(2, MEMBER, () => this.none);
  /** Patterns that were only approximated, each with the reason. */
  readonly doubts = new Map<string, string>();
  private readonly states = new Map<string, State>();
  private readonly facts = new Map<string, Fact>();
  private lastId = 2;
  private spent = 0;

  /** The budget counts states, so that no verdict depends on the machine's speed. */
  constructor(
    readonly alphabet: Alphabet,
    private budget: number,
  ) {}

  get isSpent(): boolean {
    return this.spent > this.budget;
  }

  spend(states: number): void {
    this.spent += states;
    if (this.spent > this.budget * OVERDRAFT) throw new OverBudget();
  }

  /** Allows this much more, whatever has been spent. */
  grant(states: number): void {
    this.budget = this.spent + states;
  }

  newId(): number {
    return ++this.lastId;
  }

  fact(key: string, details?: () => Omit<Fact, "id">): Fact {
    return obtain(this.facts, key, () => ({ ...details?.(), id: this.newId() }));
  }

  state(facts: readonly Fact[], step: Step): State {
    this.spend(1);
    return new State(this.newId(), facts, step);
  }

  set(accepts: boolean, step: Step): NumberSet {
    return this.state(accepts ? MEMBER : NO_FACTS, step);
  }

  /** The state with this key, which is made only once. */
  named(key: string, make: () => State): State {
    return obtain(this.states, key, make);
  }

  /** Has the facts of all the parts. */
  together(parts: readonly State[]): State {
    return this.join("together", parts, this.none);
  }

  union(sets: readonly NumberSet[]): NumberSet {
    return sets.includes(this.all) ? this.all : this.join("union", sets, this.none);
  }

  intersection(sets: readonly NumberSet[]): NumberSet {
    return sets.includes(this.none) ? this.none : this.join("intersection", sets, this.all);
  }

  complement(set: NumberSet): NumberSet {
    if (set === this.all) return this.none;
    if (set === this.none) return this.all;
    return this.named(`!${set.id}`, () => this.set(!set.accepts, (symbol) => this.complement(set.next(symbol))));
  }

  /** Gives the fact to the numbers of the set. */
  giving(fact: Fact, set: NumberSet = this.all): State {
    if (set === this.none) return set;
    return this.named(`g${fact.id} ${set.id}`, () =>
      this.state(set.accepts ? [fact] : NO_FACTS, (symbol) => this.giving(fact, set.next(symbol))),
    );
  }

  /** The state's facts for numbers of the set, and none for others. */
  within(set: NumberSet, state: State): State {
    if (set === this.none) return set;
    if (set === this.all || state === this.none) return state;
    return this.named(`w${set.id} ${state.id}`, () =>
      this.state(set.accepts ? state.facts : NO_FACTS, (symbol) => {
        const rest = set.next(symbol);
        return rest === this.none ? rest : this.within(rest, state.next(symbol));
      }),
    );
  }

  /** The same, with facts of its own. For a state that looks at two forms of one number. */
  copy(form: string, state: State): State {
    if (state === this.none) return state;
    return this.named(`c${form} ${state.id}`, () => {
      const facts = state.facts.map((fact) => this.fact(`${form} ${fact.id}`, () => fact));
      return this.state(sorted(facts), (symbol) => this.copy(form, state.next(symbol)));
    });
  }

  private join(join: Join, given: readonly State[], neutral: State): State {
    const flat: State[] = [];
    for (const part of given) {
      if (part.joined?.join === join) for (const inner of part.joined.parts) flat.push(inner);
      else if (part !== neutral) flat.push(part);
    }
    const parts = flat.length > 1 ? sorted(flat) : flat;
    if (parts.length <= 1) return parts[0] ?? neutral;
    this.spend(parts.length / 200);
    let key = join.charAt(0);
    for (const part of parts) key += `,${part.id}`;
    return this.named(key, () => {
      this.spend(1);
      const step = (symbol: number) => this[join](parts.map((part) => part.next(symbol)));
      return new State(this.newId(), factsOf(join, parts), step, { join, parts });
    });
  }
}

function factsOf(join: Join, parts: readonly State[]): readonly Fact[] {
  if (join === "together") return sorted(parts.flatMap((part) => part.facts));
  const accepts = join === "union" ? parts.some((part) => part.accepts) : parts.every((part) => part.accepts);
  return accepts ? MEMBER : NO_FACTS;
}
