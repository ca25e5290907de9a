/** A plan or a check as a comment on a pull request. */
import type { Impact } from "../../../schemas/impact.js";
import type { Finding } from "../../documents/document.js";
import { impactLines, impactVerdict, napsText } from "../../util/impact-lines.js";
import { shorten } from "../../util/words.js";
import type { Line } from "../terminal.js";
import { placeOf, type Verdict } from "./findings.js";
import { MOST_IMPACT_LINES } from "./impact.js";

/** GitHub takes a comment of up to 65,536 characters. This is for each of three parts. */
const LONGEST_PART = 18_000;
const LONGEST_TEXT = 400;

/** Names and callers' numbers must not become markup, a link or a mention. Nothing is read within a code span. */
function code(text: string): string {
  const plain = shorten(text, LONGEST_TEXT).replace(/\s/g, " ").replaceAll("`", "'");
  return plain === "" ? "" : `\`${plain}\``;
}

const cell = (text: string) => code(text).replace(/\\?\|/g, (bar) => (bar === "|" ? "\\|" : "\\ \\|"));

/** As many as fit, and how many that leaves out. */
function fitting(lines: readonly string[], most = Infinity): [shown: string[], rest: number] {
  let length = 0;
  const shown = lines.filter((line, at) => (length += line.length + 1) <= LONGEST_PART && at < most);
  return [shown, lines.length - shown.length];
}

const more = (rest: number) => (rest > 0 ? ["", `And ${rest.toLocaleString("en-US")} more.`] : []);

function findingsSection({ errors, warnings }: Verdict): string[] {
  const item = (kind: string) => (finding: Finding) => `- ${kind} ${code(placeOf(finding))}: ${code(finding.message)}`;
  const [shown, rest] = fitting([...errors.map(item("**Error** at")), ...warnings.map(item("Warning at"))], 50);
  return shown.length === 0 ? [] : ["", ...shown, ...more(rest)];
}

function impactSection(impact: Impact | undefined, all: boolean): string[] {
  if (!impact) return [];
  const rows = impactLines(impact).map(({ kind, naps, message, example, recentCalls }) => {
    const cells = [
      kind === "lost" ? "**lost**" : kind,
      ...[napsText(naps), message, example].map(cell),
      recentCalls ?? "",
    ];
    return `| ${cells.join(" | ")} |`;
  });
  const [shown, rest] = fitting(rows, all ? Infinity : MOST_IMPACT_LINES);
  const header = ["", "| Effect | From | Calls | Such as | Recent calls |", "| --- | --- | --- | --- | ---: |"];
  const doubts = impact.unproven.slice(0, 10).map(({ message }) => `- ${code(message)}`);
  return [
    ...["", `**${impactVerdict(impact)}**`],
    ...(doubts.length > 0 ? ["", ...doubts, ...more(impact.unproven.length - doubts.length)] : []),
    ...(rows.length > 0 ? [...header, ...shown, ...more(rest)] : []),
  ];
}

export function checkAsMarkdown(title: string, verdict: Verdict, impact: Impact | undefined, all = false): string[] {
  return [`### ${code(title)}`, ...findingsSection(verdict), ...impactSection(impact, all)];
}

/** `details` is the plan as a terminal shows it, without its impact. */
export function planAsMarkdown(
  title: string,
  plan: Verdict & { impact?: Impact },
  details: readonly Line[],
  all: boolean,
): string[] {
  const head = checkAsMarkdown(title, plan, plan.impact, all);
  if (details.length === 0) return head;
  const texts = details.flatMap((line) => (typeof line === "string" ? line : line[1]).split(/\r\n?|\n/));
  const [shown, rest] = fitting(texts.map((text) => shorten(text, LONGEST_TEXT).replaceAll("```", "'''")));
  return [
    ...head,
    "",
    "<details><summary>The plan</summary>",
    "",
    "```",
    ...shown,
    "```",
    ...more(rest),
    "",
    "</details>",
  ];
}
