import type { TestOutcome } from "../../client/index.js";
import type { Finding } from "../../documents/document.js";
import { counted } from "../../util/words.js";
import type { Line } from "../terminal.js";

const MOST_SHOWN = 50;

/** As compilers write it, which editors and CI systems make a link of. */
export const placeOf = ({ file, line, column }: Finding): string =>
  [file, line, column].filter((part) => part !== undefined).join(":");

function describe(findings: readonly Finding[], kind: "error" | "warning"): Line[] {
  const style = kind === "error" ? "red" : "yellow";
  const lines = findings
    .slice(0, MOST_SHOWN)
    .map((finding): Line => [style, `${placeOf(finding)}: ${kind}: ${finding.message}`]);
  const more = findings.length - MOST_SHOWN;
  return more > 0 ? [...lines, [style, `and ${counted(more, `more ${kind}`)}, which --json lists`]] : lines;
}

/** Errors come last, where they are seen. */
export const describeFindings = (errors: readonly Finding[], warnings: readonly Finding[]): Line[] => [
  ...describe(warnings, "warning"),
  ...describe(errors, "error"),
];

export interface Verdict {
  readonly errors: readonly Finding[];
  readonly warnings: readonly Finding[];
  readonly tests: readonly TestOutcome[];
  readonly rules?: readonly TestOutcome[];
}

function passes(outcomes: readonly TestOutcome[], noun: string): string | false {
  const passed = outcomes.filter((outcome) => outcome.passed).length;
  return (
    outcomes.length > 0 && `${passed < outcomes.length ? `${passed} of ` : ""}${counted(outcomes.length, noun)} passed`
  );
}

/** Such as "2 errors, 1 warning, 5 of 6 route tests passed". */
export function tally({ errors, warnings, tests, rules = [] }: Verdict): string {
  return [
    errors.length > 0 && counted(errors.length, "error"),
    counted(warnings.length, "warning"),
    passes(tests, "route test"),
    passes(rules, "route rule"),
  ]
    .filter(Boolean)
    .join(", ");
}
