/** The source that `trunkline init` writes, with examples of the manual added as a reader would add them. */
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse, stringify } from "yaml";
import { cli } from "../cli/run.js";
import { blocksOf } from "./manual.js";
import { temporaryDirectory } from "./resources.js";

const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

function merged(old, added, mergeLists) {
  if (Array.isArray(old) && Array.isArray(added)) return mergeLists(old, added);
  if (!isMap(old) || !isMap(added)) return added;
  const entries = Object.entries(added).map(([key, value]) => [key, merged(old[key], value, mergeLists)]);
  return { ...old, ...Object.fromEntries(entries) };
}

/** The file that a block is to be saved as, or added to. */
const fileOf = ({ lead }) => /`([\w./]+\.\w+)`:$/.exec(lead)?.[1];

/** Each recipe, as its title and its blocks. */
export function recipes() {
  const blocks = blocksOf("recipes.md");
  const titles = [...new Set(blocks.map(({ heading }) => heading))];
  return titles.map((title) => [title, blocks.filter(({ heading }) => heading === title)]);
}

export const guide = (name) => blocksOf(`guides/${name}.md`);

/**
 * Each of `parts` is the blocks of a recipe or a guide, or a body. Within a part, a list replaces the one before it. The lists
 * of different parts are joined, and a body's replace all. Resolves to the directory.
 */
export async function starterWith(parts, { certificate = "" } = {}) {
  const directory = temporaryDirectory();
  await cli(["init", directory]);
  const main = join(directory, "configuration.yaml");
  const replace = (_old, added) => added;
  const unite = (old, added) => [...new Set([...old, ...added])];
  let changes = {};
  for (const part of parts) {
    if (!Array.isArray(part)) {
      changes = merged(changes, part, replace);
      continue;
    }
    const bodies = part.filter(({ language }) => language === "yaml").map(({ text }) => parse(text));
    const body = bodies.reduce((all, next) => merged(all, next, replace), {});
    if (body.certificates) body.certificates.gateway.certificate = certificate;
    changes = merged(changes, body, unite);
    for (const block of part.filter((each) => fileOf(each) && each.language !== "yaml")) {
      const file = join(directory, fileOf(block));
      mkdirSync(dirname(file), { recursive: true });
      appendFileSync(file, block.text);
    }
  }
  writeFileSync(main, stringify(merged(parse(readFileSync(main, "utf8")), changes, replace)));
  return directory;
}
