/** What can be told from the text of a script, before it is loaded. */
import type { RubyProgram } from "../types.js";

const withoutComments = (source: string) =>
  source
    .replace(/\r\n?/g, "\n")
    .replace(/^=begin\b[^]*?^=end\b/gm, "")
    .replace(/(^|\s)#(?!\{).*/g, "$1");

/** The main script and those that it requires, without their comments. */
export function runningScripts({ main, scripts }: RubyProgram): Map<string, string> {
  const stored = new Map(Object.entries(scripts));
  const running = new Map([[main, withoutComments(stored.get(main) ?? "")]]);
  for (const code of running.values()) {
    for (const [, path = ""] of code.matchAll(/\brequire(?:_relative)?[\s(]*["'](?:\.\/)?([^"'\n]+)["']/g)) {
      const name = [path, `${path}.rb`, path.replace(/\.rb$/, "")].find((each) => stored.has(each));
      if (name !== undefined && !running.has(name)) running.set(name, withoutComments(stored.get(name) ?? ""));
    }
  }
  return running;
}

/** Whether a script that runs has this in its code. */
export const mentions = (ruby: RubyProgram | undefined, pattern: RegExp): boolean =>
  ruby !== undefined && [...runningScripts(ruby).values()].some((code) => pattern.test(code));
