/** The pages about the source stay true to it. */
import { expect, it } from "@jest/globals";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { packageFile } from "../../src/util/package.js";

const read = (...path) => readFileSync(packageFile(...path), "utf8");

/** Code spans with a slash or a file's suffix. One that is marked "(new)" stands for the folder that would hold it. */
function pathsIn(page) {
  const spans = [...page.matchAll(/`([\w.][\w./-]*)`( \(new\))?/g)];
  return spans
    .filter(([, text]) => /\/|\.(tsx?|js|rb|json|yaml|md)$/.test(text))
    .map(([, path, isNew]) => (isNew ? dirname(path) : path));
}

it("names only paths that exist in the architecture", () => {
  const paths = pathsIn(read("docs/architecture.md"));
  expect(paths).toEqual(expect.arrayContaining(["src/gateway/gateway.ts", "eslint.config.js", "src/tree/"]));
  expect(paths.filter((path) => !existsSync(packageFile(path)))).toEqual([]);
});

it("gives a layer to each part of the gateway that the linter does", () => {
  const [layers] = /const gatewayLayers = \[.*?\n\];/s.exec(read(".dependency-cruiser.js"));
  const [section] = /## Layers of the gateway.*?\n## /s.exec(read("docs/architecture.md"));
  const parts = Array.from(layers.matchAll(/"([^"]+)"/g), ([, part]) => part);
  expect(parts).toContain("flows");
  expect(parts.filter((part) => !section.includes(`\`src/gateway/${part}`))).toEqual([]);
});

it("lists every deprecated member", () => {
  const files = readdirSync(packageFile("src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const members = files.flatMap((file) =>
    Array.from(read("src", file).matchAll(/@deprecated.*?\*\/\s*(?:[a-z]+ )*(\w+)/gs), ([, member]) => member),
  );
  const [section] = /## Deprecated names.*/s.exec(read("docs/extending.md"));
  expect(members).toContain("trunk");
  expect(members.filter((member) => !new RegExp(`\`${member}(\\(\\))?\``).test(section))).toEqual([]);
});
