import { readFileSync } from "node:fs";
import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { cli } from "../cli/run.js";
import { recipes, starterWith } from "../support/starter.js";
import { napsOf, routerOf, withScript } from "./support.js";

const page = (name) => readFileSync(packageFile("docs", name), "utf8");

it.each(recipes())("the recipe %j passes its own route tests, and the starter's", async (_title, blocks) => {
  const { code, stdout, stderr } = await cli(["check", await starterWith([blocks])]);
  const faults = stderr.split("\n").filter((line) => line !== "" && !/warning: route_rules.*prove/.test(line));
  expect([code, faults]).toEqual([0, []]);
  expect(Number(/(\d+) route tests/.exec(stdout)[1])).toBeGreaterThan(7);
});

it("the script at the top of ruby.md routes", async () => {
  const decide = await routerOf(withScript(/```ruby\n([^]*?)```/.exec(page("ruby.md"))[1]));
  expect(napsOf(await decide("5550100"))).toEqual(["carrier", "backup"]);
  expect((await decide("1900")).reason).toBe("call_rejected");
});
