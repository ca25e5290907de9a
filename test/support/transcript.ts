/** Follows a page of the manual as a reader would: types its commands into one shell, and makes its edits. */
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@jest/globals";
import { blocksOf } from "./manual.js";
import { CLI, launch } from "./processes.js";
import { temporaryDirectory } from "./resources.js";

/** What differs between runs and releases: times, and the version. */
const VARYING = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+Z)?|(?<=Trunkline )\d+\.\d+\.\d+/g;

/** A line of "..." stands for any lines. */
export function fits(shown, printed) {
  const literal = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = shown.replace(VARYING, "").split(/(?<=\n)/);
  const pattern = lines.map((line) => (line.trim() === "..." ? "(?:.*\n)*" : literal(line))).join("");
  return new RegExp(`^${pattern}$`).test(printed.replace(VARYING, ""));
}

export function edit(file, diff) {
  const side = (omitted) => {
    const lines = diff.split(/(?<=\n)/).filter((line) => !line.startsWith(omitted));
    return `\n${lines.map((line) => line.slice(1)).join("")}`;
  };
  const parts = readFileSync(file, "utf8").split(side("+"));
  if (parts.length !== 2) throw new Error(`This fits ${parts.length - 1} places:\n${diff}`);
  writeFileSync(file, parts.join(side("-")));
}

/** A shell that has trunkline and git, and none of this machine's settings for them. */
export function shellIn(cwd, env = {}) {
  const bin = temporaryDirectory();
  writeFileSync(join(bin, "trunkline"), `#!/bin/sh\nexec node "${CLI}" "$@"\n`, { mode: 0o755 });
  symlinkSync(process.execPath, join(bin, "node"));
  writeFileSync(join(bin, "gitconfig"), "[user]\nname = test\nemail = test@example.com\n");
  const git = { GIT_CONFIG_GLOBAL: join(bin, "gitconfig"), GIT_CONFIG_NOSYSTEM: "1" };
  const settings = { PATH: `${bin}:${process.env.PATH}`, FORCE_COLOR: undefined, NO_COLOR: "1", ...git, ...env };
  const bash = launch("bash", [], { cwd, env: settings, detached: true });
  const type = async (command) => {
    bash.stdout = "";
    bash.child.stdin.write(`{ ${command}\n} </dev/null 2>&1; echo "<exit $?>"\n`);
    const [, printed, code] = await bash.waitFor(/^([^]*)<exit (\d+)>\n/);
    return { printed, code: Number(code) };
  };
  return { type, bash };
}

/**
 * Runs each console block of a page, and expects the output that it shows. A diff block edits configuration.yaml in
 * `source`. `adapt` puts the test's ports into the page. Resolves to the commands that did not exit with 0.
 */
export async function follow(page, { type, source = "", adapt = (text) => text }) {
  const shown = [];
  const seen = [];
  const failed = [];
  for (const { language, text } of blocksOf(page)) {
    if (language === "diff") edit(join(source, "configuration.yaml"), text);
    if (language !== "console") continue;
    for (const step of adapt(text).split(/^\$ /m).slice(1)) {
      const [, command, output] = /^(.*)\n([^]*)/.exec(step);
      const { printed, code } = await type(command);
      shown.push(`$ ${command}\n${output}`);
      seen.push(`$ ${command}\n${fits(output, printed) ? output : printed}`);
      if (code !== 0) failed.push([command, code]);
    }
  }
  expect(seen.join("")).toBe(shown.join(""));
  return failed;
}
