import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { packageFile } from "../../src/util/package.js";

/** The first YAML example under a heading of a page in docs/. */
export function exampleOf(page, heading) {
  const text = readFileSync(packageFile("docs", page), "utf8");
  return parse(/```yaml\n([^]*?)```/.exec(text.split(`# ${heading}\n`)[1])[1]);
}
