import { readFileSync } from "node:fs";
import { expect, it } from "@jest/globals";
import { parse } from "yaml";
import { Validator } from "../../src/deploy/validator.js";
import { packageFile } from "../../src/util/package.js";
import { configurationOf, THREE_NAPS } from "../support/tree.js";
import { napsOf, routerOf, withScript } from "./support.js";

const page = (name) => readFileSync(packageFile("docs", name), "utf8");
const recipes = page("recipes.md")
  .split(/^## /m)
  .slice(1)
  .map((section) => [section.split("\n")[0], /```yaml\n([^]*?)```/.exec(section)[1]]);

it.each(recipes)("the recipe %j passes its own route tests", async (_title, text) => {
  const { element, blobs } = configurationOf(THREE_NAPS, parse(text));
  const { errors, warnings, tests } = await new Validator([]).prove(element, blobs);
  expect([...errors, ...warnings.filter(({ message }) => !message.includes("no route uses it"))]).toEqual([]);
  expect(tests.length).toBeGreaterThan(0);
});

it("the script at the top of ruby.md routes", async () => {
  const decide = await routerOf(withScript(/```ruby\n([^]*?)```/.exec(page("ruby.md"))[1]));
  expect(napsOf(await decide("5550100"))).toEqual(["carrier", "backup"]);
  expect((await decide("1900")).reason).toBe("call_rejected");
});
