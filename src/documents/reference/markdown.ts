/** The little Markdown that the reference is written in. */

export const code = (text: string): string => `\`${text}\``;

/** A name with an underscore, a pattern, a flag or an address, none of which Markdown may read as its own. */
const LITERAL = /[_*\\$<>|^@[\]{}]|:\/\/|^\/|^--|^plan:/;

/** A schema's plain text as Markdown. */
export function markUp(text: string): string {
  return text.replace(/\S+/g, (word) => {
    const [, before = "", inner = "", after = ""] = /^(\(?)(.*?)([).,;:]*)$/.exec(word) ?? [];
    return LITERAL.test(inner) ? before + code(inner) + after : word;
  });
}

export function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [titles, titles.map(() => "---"), ...rows].map(line).join("\n");
}

/** The fragment that GitHub gives a heading. */
export const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

export const alternatives = (words: readonly string[]): string =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);
