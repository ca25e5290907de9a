import { expect, it } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../../src/util/package.js";

it("lists the compilation and the checks of every feature's folder", () => {
  const list = readFileSync(packageFile("src/deploy/features.ts"), "utf8");
  const files = readdirSync(packageFile("src/deploy"), { recursive: true });
  const parts = files.filter((file) => /^[^/]+\/(compile|check)\.ts$/.test(file));
  expect(parts).toContain("media/check.ts");
  expect(parts.filter((file) => !list.includes(`"./${file.replace(/\.ts$/, ".js")}"`))).toEqual([]);
});
