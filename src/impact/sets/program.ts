/** A regular expression as a graph of instructions, in the order that JavaScript tries them. */
import type { AST } from "@eslint-community/regexpp";
import { LONGEST_NUMBER, type Pattern } from "../../util/regex.js";
import type { NumberSet, Space } from "./states.js";

export type Instruction = { readonly id: number } & Operation;
type Operation =
  | { readonly kind: "accept" }
  | { readonly kind: "read"; readonly mask: readonly boolean[]; readonly next: Instruction; readonly skips?: boolean }
  | { readonly kind: "fork"; first: Instruction; second: Instruction }
  | { readonly kind: "start"; readonly next: Instruction }
  | { readonly kind: "require"; readonly rest: (isAtStart: boolean) => NumberSet; readonly next: Instruction }
  | { readonly kind: "open" | "close"; readonly group: number; readonly next: Instruction };

function canBeEmpty(node: AST.Element): boolean {
  if (node.type === "Quantifier") return node.min === 0 || canBeEmpty(node.element);
  if (node.type === "Group" || node.type === "CapturingGroup")
    return node.alternatives.some(({ elements }) => elements.every(canBeEmpty));
  return node.type === "Assertion" || node.type === "Backreference";
}

/** In the order of their numbers. */
export function groupsOf(node: AST.Pattern | AST.Element): AST.CapturingGroup[] {
  if (node.type === "Quantifier") return groupsOf(node.element);
  if (!("alternatives" in node)) return [];
  const alternatives: readonly { elements: readonly AST.Element[] }[] = node.alternatives;
  const inside = alternatives.flatMap(({ elements }) => elements.flatMap(groupsOf));
  return node.type === "CapturingGroup" ? [node, ...inside] : inside;
}

export class Program {
  /** Skips characters until the pattern matches. Group 0 is the match. */
  readonly search: Instruction;
  private readonly groups: readonly AST.CapturingGroup[];
  private readonly anything: readonly boolean[];

  /** `doubt` is told of what is only approximated. */
  constructor(
    private readonly space: Space,
    private readonly pattern: Pattern,
    private readonly doubt: (reason: string) => void,
  ) {
    this.groups = groupsOf(pattern.syntax);
    this.anything = Array.from({ length: space.alphabet.size }, () => true);
    const { alternatives } = pattern.syntax;
    const match = this.captured(0, alternatives, this.make({ kind: "accept" }));
    const isAnchored = alternatives.every(({ elements: [first] }) => first?.raw === "^");
    const skip = (next: Instruction) => this.make({ kind: "read", mask: this.anything, next, skips: true });
    this.search = isAnchored ? match : this.loop(skip, match, false);
  }

  /** What the rest of a number must be for a match from this instruction on. */
  setFrom(at: Instruction, isAtStart: boolean): NumberSet {
    const { space } = this;
    return space.named(`i${at.id} ${isAtStart}`, () => {
      switch (at.kind) {
        case "accept":
          return space.all;
        case "read":
          return space.set(false, (symbol) => (at.mask[symbol] ? this.setFrom(at.next, false) : space.none));
        case "fork":
          return space.union([this.setFrom(at.first, isAtStart), this.setFrom(at.second, isAtStart)]);
        case "start":
          return isAtStart ? this.setFrom(at.next, true) : space.none;
        case "require":
          return space.intersection([at.rest(isAtStart), this.setFrom(at.next, isAtStart)]);
        default:
          return this.setFrom(at.next, isAtStart);
      }
    });
  }

  private make<Made extends Operation>(operation: Made): Made & { readonly id: number } {
    this.space.spend(0.25);
    return { ...operation, id: this.space.newId() };
  }

  private choice(body: Instruction, exit: Instruction, isGreedy: boolean) {
    return this.make({ kind: "fork", first: isGreedy ? body : exit, second: isGreedy ? exit : body });
  }

  private loop(body: (next: Instruction) => Instruction, exit: Instruction, isGreedy: boolean): Instruction {
    const fork = this.choice(exit, exit, isGreedy);
    fork[isGreedy ? "first" : "second"] = body(fork);
    return fork;
  }

  private anyOf(alternatives: readonly AST.Alternative[], next: Instruction): Instruction {
    return alternatives
      .map(({ elements }) => elements.reduceRight((rest, element) => this.compile(element, rest), next))
      .reduceRight((second, first) => this.choice(first, second, true));
  }

  private captured(group: number, alternatives: readonly AST.Alternative[], next: Instruction): Instruction {
    const body = this.anyOf(alternatives, this.make({ kind: "close", group, next }));
    return this.make({ kind: "open", group, next: body });
  }

  private repeated({ element, min, max, greedy }: AST.Quantifier, next: Instruction): Instruction {
    const once = (rest: Instruction) => this.compile(element, rest);
    let rest = next;
    if (max > min && canBeEmpty(element)) {
      // JavaScript refuses a turn that matches nothing, which instructions cannot say.
      this.doubt("repeats a part that can match nothing");
      rest = this.choice(once(next), next, greedy);
    } else if (max >= LONGEST_NUMBER) rest = this.loop(once, next, greedy);
    else for (let count = min; count < max; count++) rest = this.choice(once(rest), next, greedy);
    for (let count = 0; count < Math.min(min, LONGEST_NUMBER + 1); count++) rest = once(rest);
    return rest;
  }

  private asserted(node: AST.Assertion, next: Instruction): Instruction {
    if (node.kind === "start") return this.make({ kind: "start", next });
    if (node.kind === "end") return this.make({ kind: "require", rest: () => this.space.end, next });
    if (node.kind !== "lookahead") {
      this.doubt(node.kind === "word" ? "has a word boundary" : "looks behind");
      return next;
    }
    const ahead = this.anyOf(node.alternatives, this.make({ kind: "accept" }));
    const rest = (isAtStart: boolean) => {
      const set = this.setFrom(ahead, isAtStart);
      return node.negate ? this.space.complement(set) : set;
    };
    return this.make({ kind: "require", rest, next });
  }

  private compile(node: AST.Element, next: Instruction): Instruction {
    switch (node.type) {
      case "Quantifier":
        return this.repeated(node, next);
      case "Assertion":
        return this.asserted(node, next);
      case "Group":
        return this.anyOf(node.alternatives, next);
      case "CapturingGroup":
        return this.captured(this.groups.indexOf(node) + 1, node.alternatives, next);
      case "Backreference":
      case "ExpressionCharacterClass":
        this.doubt("has a back-reference");
        return this.loop((rest) => this.make({ kind: "read", mask: this.anything, next: rest }), next, true);
      default: {
        const { ignoreCase } = this.pattern.regex;
        const isBeyondAscii = /[^\0-\x7f]|\\u|\\x[89a-f]/i.test(node.raw);
        if (isBeyondAscii && (ignoreCase || node.type !== "Character")) this.doubt("has a class beyond ASCII");
        return this.make({ kind: "read", mask: this.space.alphabet.maskOf(node, ignoreCase), next });
      }
    }
  }
}
