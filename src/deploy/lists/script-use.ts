/** How a Ruby script switches the lists on. Read from its text, since lists are compiled before it is loaded. */
import { runningScripts } from "../../routing/ruby/sources.js";
import type { RubyProgram } from "../../routing/types.js";

/** The file that Tmedia's filter reads unless it is told otherwise. */
export const DEFAULT_LIST = "black_white_list.csv";

/** One before_filter with the standard method black_white_listing. */
export interface ScriptUse {
  readonly script: string;
  /** Empty if none is given. */
  readonly scope: string;
  readonly otherOptions: readonly string[];
}

/** The options of each before_filter, in either of Ruby's spellings. A statement goes on after a comma or bracket. */
function beforeFilters(code: string): Map<string, string>[] {
  return Array.from(code.matchAll(/\bbefore_filter\b(?:[,(\\]\s*|[^\n;,(\\])*/g), ([statement]) => {
    const options = statement.matchAll(/(?::(\w+)\s*=>|\b(\w+):\s)\s*[:"']?([\w.@$]*)/g);
    return new Map(Array.from(options, ([, symbol, label = "", value = ""]) => [symbol ?? label, value]));
  });
}

export function scriptUses(ruby: RubyProgram | undefined): ScriptUse[] {
  const running = ruby ? [...runningScripts(ruby)] : [];
  // A method of the operator's own reads its own files, in its own way.
  if (running.some(([, code]) => /\bdef\s+black_white_listing\b/.test(code))) return [];
  return running.flatMap(([script, code]) =>
    beforeFilters(code)
      .filter((options) => options.get("method") === "black_white_listing")
      .map((options) => ({
        script,
        scope: options.get("scope") ?? "",
        otherOptions: [...options.keys()].filter((key) => key !== "method" && key !== "scope"),
      })),
  );
}

/** Whether the script does more with the lists than require and include their filter. */
export function readsLists(ruby: RubyProgram): boolean {
  return [...runningScripts(ruby).values()].some((code) =>
    code.replace(/\brequire(?:_relative)?[\s(]*["'][^"'\n]*["']/g, "").includes("black_white_list"),
  );
}
