import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { packageFile } from "../../src/util/package.js";

/** The first example in a language under a heading of a page in docs/. */
export function textOfExample(page, heading, language) {
  const text = readFileSync(packageFile("docs", page), "utf8");
  return new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(text.split(`# ${heading}\n`)[1])[1];
}

export const exampleOf = (page, heading) => parse(textOfExample(page, heading, "yaml"));

/** The fenced blocks of a page in docs/, each with its heading and the paragraph that leads to it. */
export function blocksOf(page) {
  const whole = readFileSync(packageFile("docs", page), "utf8");
  return [...whole.matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(({ 1: language, 2: text, index }) => {
    const before = whole.slice(0, index);
    const heading = before.match(/(?<=^## ).*/gm)?.at(-1);
    return { language, text, heading, lead: before.trimEnd().split("\n\n").at(-1) };
  });
}
