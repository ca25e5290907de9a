/** A remap as a rewriter. It takes the very match that JavaScript would: a later way only if every earlier one fails. */
import type { AST } from "@eslint-community/regexpp";
import { endOfPattern, namesHost, parseSubstitution, type Substitution } from "../../routing/numbers.js";
import { NAMES_HOST } from "./patterns.js";
import { groupsOf, Program, type Instruction } from "./program.js";
import type { Move, Rewriter, Rewriters } from "./rewriters.js";
import type { NumberSet } from "./states.js";

interface Thread {
  readonly at: Instruction;
  /** What the rest of the number must be for this to be the way that is taken. */
  readonly guard: NumberSet;
  /** How many parts of the replacement are done. */
  readonly done: number;
  readonly isCopying: boolean;
  readonly output: readonly number[];
}

function isMatchedOnce({ parent }: AST.Node): boolean {
  if (parent === null) return true;
  return parent.type !== "Assertion" && !(parent.type === "Quantifier" && parent.max > 1) && isMatchedOnce(parent);
}

/** A transducer reads once, from left to right, and remembers no digits. */
function objection({ pattern, parts }: Substitution): string | undefined {
  const groups = [pattern.syntax, ...groupsOf(pattern.syntax)];
  let end = 0;
  for (const part of parts) {
    const group = typeof part === "number" ? groups[part] : undefined;
    if (!group) continue;
    if (group.start < end) return "reorders or repeats its groups";
    if (!isMatchedOnce(group)) return "uses a group that repeats or looks around";
    end = group.end;
  }
  return undefined;
}

class Replacer {
  constructor(
    private readonly rewriters: Rewriters,
    private readonly program: Program,
    private readonly parts: Substitution["parts"],
  ) {}

  from(thread: Thread, isAtStart: boolean): Rewriter {
    const { at, guard, done, isCopying } = thread;
    return this.rewriters.named(`replace ${at.id} ${guard.id} ${done} ${isCopying} ${isAtStart}`, () => {
      const waiting = this.settle({ ...thread, output: [] }, isAtStart);
      return {
        end: waiting.find((each) => each.at.kind === "accept" && each.guard.accepts)?.output,
        moves: (symbol) => waiting.flatMap((each) => this.read(each, symbol)),
      };
    });
  }

  private read(thread: Thread, symbol: number): Move[] {
    const { rewriters } = this;
    const { at } = thread;
    if (at.kind === "read" && !at.mask[symbol]) return [];
    const guard = thread.guard.next(symbol);
    if (guard === rewriters.space.none) return [];
    const copied = [...thread.output, symbol];
    if (at.kind !== "read") return [{ output: copied, to: rewriters.only(guard, rewriters.unchanged) }];
    const output = thread.isCopying || at.skips ? copied : thread.output;
    return [{ output, to: this.from({ ...thread, at: at.next, guard }, false) }];
  }

  /** Writes the literal parts before `end`. A group among them took no part in the match. */
  private written(thread: Thread, end: number): Thread {
    const literals = this.parts.slice(thread.done, end).filter((part) => typeof part === "string");
    const output = [...thread.output, ...this.rewriters.space.alphabet.spell(literals.join(""))];
    return { ...thread, output, done: Math.max(thread.done, end) };
  }

  /** Literals go out as early as they can, so that equal remaps keep in step. */
  private writtenAhead(thread: Thread): Thread {
    const nextGroup = this.parts.findIndex((part, at) => at >= thread.done && typeof part === "number");
    return this.written(thread, nextGroup < 0 ? this.parts.length : nextGroup);
  }

  private opened(thread: Thread, group: number): Thread {
    const place = this.parts.indexOf(group, thread.done);
    if (place >= 0 && !thread.isCopying) return { ...this.written(thread, place), isCopying: true };
    return group === 0 ? this.writtenAhead(thread) : thread;
  }

  private closed(thread: Thread, group: number): Thread {
    if (!thread.isCopying || this.parts[thread.done] !== group) return thread;
    return this.writtenAhead({ ...thread, done: thread.done + 1, isCopying: false });
  }

  /** Follows every instruction that reads nothing. */
  private settle(thread: Thread, isAtStart: boolean): Thread[] {
    const { space } = this.rewriters;
    const { at, guard } = thread;
    if (guard === space.none) return [];
    space.spend(0.1);
    const go = (next: Instruction, needed = space.all, from = thread) =>
      this.settle({ ...from, at: next, guard: space.intersection([guard, needed]) }, isAtStart);
    switch (at.kind) {
      case "read":
        return [thread];
      case "accept":
        return [this.written(thread, this.parts.length)];
      case "fork":
        return [...go(at.first), ...go(at.second, space.complement(this.program.setFrom(at.first, isAtStart)))];
      case "start":
        return isAtStart ? go(at.next) : [];
      case "require":
        return go(at.next, at.rest(isAtStart));
      case "open":
        return go(at.next, space.all, this.opened(thread, at.group));
      case "close":
        return go(at.next, space.all, this.closed(thread, at.group));
    }
  }
}

/** The numbers that a remap applies to, and what it makes of those. */
export function remapCase(rewriters: Rewriters, text: string): [NumberSet, Rewriter] {
  const { space } = rewriters;
  if (!text.startsWith("/")) return [space.all, rewriters.constant(text)];
  const substitution = parseSubstitution(text);
  const doubt = (reason: string) => space.doubts.set(text, reason);
  const reason = namesHost(text.slice(0, endOfPattern(text))) ? NAMES_HOST : objection(substitution);
  if (reason) doubt(reason);
  const program = new Program(space, substitution.pattern, doubt);
  const first = { at: program.search, guard: space.all, done: 0, isCopying: false, output: [] };
  return [
    program.setFrom(program.search, true),
    new Replacer(rewriters, program, substitution.parts).from(first, true),
  ];
}
