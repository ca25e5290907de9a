/** The sets of numbers that routes' patterns match. */
import { compileMatch, namesHost, parseSubstitution } from "../../routing/numbers.js";
import { obtain } from "../../util/maps.js";
import { compileDelimited } from "../../util/regex.js";
import { AlphabetBuilder, type Alphabet } from "./alphabet.js";
import { matchForm } from "./match-forms.js";
import { Program } from "./program.js";
import type { NumberSet, Space, State } from "./states.js";
import { Trie } from "./trie.js";

export const NAMES_HOST = "names a host";

export interface Vocabulary {
  readonly matches: Iterable<string>;
  readonly remaps: Iterable<string>;
  readonly literals: Iterable<string>;
}

export function alphabetOf({ matches, remaps, literals }: Vocabulary): Alphabet {
  const builder = new AlphabetBuilder();
  const expressions = new Set<string>();
  for (const text of matches) {
    const { literal, rest } = matchForm(text);
    builder.addText(literal);
    expressions.add(rest);
  }
  for (const text of expressions) builder.addPattern(compileDelimited(text));
  for (const text of new Set(remaps)) {
    const substitution = text.startsWith("/") ? parseSubstitution(text) : undefined;
    if (substitution) builder.addPattern(substitution.pattern);
    builder.addText(substitution?.parts.join("") ?? text);
  }
  for (const text of literals) builder.addText(text);
  return builder.finish();
}

function expressionSet(space: Space, expression: string, written: string): NumberSet {
  return space.named(`e${expression}`, () => {
    const program = new Program(space, compileDelimited(expression), (reason) => space.doubts.set(written, reason));
    return program.setFrom(program.search, true);
  });
}

/** Joins what `found` makes of each pattern's set. A pattern is compiled only once a number starts as it requires. */
function indexed(
  space: Space,
  texts: Iterable<string>,
  join: "together" | "union",
  found: (set: NumberSet, text: string) => State,
): State {
  const starts = new Map<string, readonly string[]>();
  const rows: { text: string; rest: string; prefix: string; read: string }[] = [];
  for (const text of texts) {
    if (namesHost(text)) space.doubts.set(text, "names a host");
    const { literal, rest } = matchForm(text);
    if (namesHost(text)) for (const prefix of compileMatch(text).prefixes) rows.push({ text, rest, prefix, read: "" });
    else if (literal !== "") rows.push({ text, rest, prefix: literal, read: "" });
    else
      for (const prefix of obtain(starts, rest, () => compileMatch(rest).prefixes))
        rows.push({ text, rest, prefix, read: prefix });
  }
  const stateOf = (index: number) => {
    const row = rows[index];
    if (!row) return space.none;
    if (namesHost(row.text)) {
      // Any number that starts so may match, with some host.
      space.doubts.set(row.text, NAMES_HOST);
      return found(space.all, row.text);
    }
    return found(expressionSet(space, row.rest, row.text).after(space.alphabet.spell(row.read)), row.text);
  };
  const prefixes = rows.map((row) => row.prefix);
  return Trie.ofTexts(space, prefixes).everyMatch((node) => space[join](node.here.map(stateOf)), join);
}

/** Gives a number one fact for each of the patterns that it matches. */
export function matchedPatterns(space: Space, texts: Iterable<string>): State {
  return indexed(space, texts, "together", (set, pattern) =>
    space.giving(
      space.fact(`pattern ${pattern}`, () => ({ pattern })),
      set,
    ),
  );
}

/** Holds every number that one of the patterns matches. With a pattern that is only approximated, it may not. */
export const matchingAny = (space: Space, texts: Iterable<string>): NumberSet =>
  indexed(space, new Set(texts), "union", (set) => set);

export const matching = (space: Space, text: string): NumberSet =>
  space.named(`m${text}`, () => matchingAny(space, [text]));

export const startingWith = (space: Space, prefixes: readonly string[]): NumberSet =>
  Trie.ofTexts(space, prefixes).everyMatch(() => space.all, "union");
