import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { packageFile } from "../../src/util/package.js";

/** The first example in a language under a heading of a page in docs/. */
export function textOfExample(page, heading, language) {
  const text = readFileSync(packageFile("docs", page), "utf8");
  return new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(text.split(`# ${heading}\n`)[1])[1];
}

export const exampleOf = (page, heading) => parse(textOfExample(page, heading, "yaml"));
