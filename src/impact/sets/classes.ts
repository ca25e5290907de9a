/** Splits numbers into the classes that have the same facts. */
import { obtain } from "../../util/maps.js";
import { DIGITS, PLUS } from "./alphabet.js";
import type { Fact, NumberSet, Space, State } from "./states.js";

export interface NumberClass {
  readonly id: number;
  readonly facts: readonly Fact[];
  /** A shortest member, of digits if there is one. It is empty only if the class has nothing else. */
  readonly example: string;
  readonly hasEmpty: boolean;
  readonly partition: Partition;
  /** Where its numbers end. */
  readonly states: State[];
}

/** A walk may always take this many states, so that what an earlier one found can be finished. */
const GRACE = 500;

export class Partition {
  readonly classes: NumberClass[];
  /** False if the budget ended the walk, and some numbers are in no class. */
  readonly isWhole: boolean;
  /** The states walked, each with those that lead to it. */
  private readonly earlier = new Map<State, State[]>();

  /** A number without facts is in no class. */
  constructor(
    private readonly space: Space,
    private readonly root: State,
  ) {
    this.isWhole = this.walk();
    const classes = new Map<string, NumberClass>();
    const keyOf = (state: State) => state.facts.map((fact) => fact.id).join();
    const ofEmpty = keyOf(root);
    for (const [state, example] of this.examples()) {
      if (!state.accepts) continue;
      const { facts } = state;
      obtain(classes, keyOf(state), (key) => {
        return { id: space.newId(), facts, example, hasEmpty: key === ofEmpty, partition: this, states: [] };
      }).states.push(state);
    }
    this.classes = [...classes.values()];
  }

  /** The numbers of these of its classes. */
  setOf(classes: readonly NumberClass[]): NumberSet {
    const { space } = this;
    const ends = new Set(classes.flatMap((each) => each.states));
    const live = new Set(ends);
    for (const state of live) for (const before of this.earlier.get(state) ?? []) live.add(before);
    const sets = new Map<State, NumberSet>();
    const from = (state: State): NumberSet => {
      if (!live.has(state)) return space.none;
      return obtain(sets, state, () => space.set(ends.has(state), (symbol) => from(state.next(symbol))));
    };
    return from(this.root);
  }

  /** Depth first, so that a walk which is cut short has still reached whole numbers. */
  private walk(): boolean {
    const { space, earlier } = this;
    const pending = [this.root];
    earlier.set(this.root, []);
    for (let state = pending.pop(); state; state = pending.pop()) {
      if (space.isSpent && earlier.size > GRACE) {
        for (const unread of [state, ...pending]) earlier.delete(unread);
        return false;
      }
      for (let symbol = space.alphabet.size - 1; symbol >= 0; symbol--) {
        const next = state.next(symbol);
        if (next === space.none) continue;
        const sources = earlier.get(next);
        if (!sources) pending.push(next);
        if (!sources) earlier.set(next, [state]);
        else if (sources.at(-1) !== state) sources.push(state);
      }
    }
    return true;
  }

  /** Breadth first: by digits, then after a +, and then by any symbol. */
  private examples(): Map<State, string> {
    const { alphabet } = this.space;
    const examples = new Map<State, string>();
    const reach = (state: State, text: string, symbol: number) => {
      const next = state.next(symbol);
      if (this.earlier.has(next) && !examples.has(next)) examples.set(next, text + alphabet.letterOf(symbol));
    };
    const spread = (from: number, to: number, onward: number) => {
      for (let symbol = from; symbol < to; symbol++) reach(this.root, "", symbol);
      for (const [state, text] of examples) for (let symbol = 0; symbol < onward; symbol++) reach(state, text, symbol);
    };
    spread(0, DIGITS, DIGITS);
    spread(PLUS, PLUS + 1, DIGITS);
    spread(0, alphabet.size, alphabet.size);
    if (!examples.has(this.root)) examples.set(this.root, "");
    return examples;
  }
}

/** The numbers of all these classes. */
export function unionOf(space: Space, classes: readonly NumberClass[]): NumberSet {
  const groups = new Map<Partition, NumberClass[]>();
  for (const each of classes) obtain(groups, each.partition, () => []).push(each);
  return space.union(Array.from(groups, ([partition, own]) => partition.setOf(own)));
}
