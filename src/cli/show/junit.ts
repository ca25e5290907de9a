import type { Finding } from "../../documents/document.js";
import { placeOf, type Verdict } from "./findings.js";

/** XML cannot hold most control characters, even escaped. */
const escaped = (text: string) =>
  text
    .replace(/[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Cs}]/gu, "\uFFFD")
    .replace(/[&<>"\n]/g, (character) => `&#${character.charCodeAt(0)};`);

const listed = (findings: readonly Finding[]) =>
  findings.map((finding) => escaped(`${placeOf(finding)}: ${finding.message}`)).join("\n");

/** One case for validation, and one for each route test and route rule. */
export function junitReport(suite: string, { errors, warnings, tests, rules = [] }: Verdict): string {
  const byPath = new Map(errors.map((error) => [error.path, error]));
  const pathOf = (test: string) => `route_tests/${test}/expect`;
  const ofTests = new Set(tests.map(({ name }) => pathOf(name)));
  const ofRule = (name: string) => errors.filter(({ path }) => `${path}/`.startsWith(`route_rules/${name}/`));
  const ofRules = new Set(rules.flatMap(({ name }) => ofRule(name)));
  const invalid = errors.filter((error) => !ofTests.has(error.path) && !ofRules.has(error));
  const cases = [
    { name: "validation", failure: invalid[0]?.message, findings: invalid, notes: warnings },
    ...tests.map(({ name, passed, message }) => {
      const finding = byPath.get(pathOf(name));
      return { name, failure: passed ? undefined : message, findings: finding ? [finding] : [], notes: [] };
    }),
    ...rules.map(({ name, passed, message }) => {
      return { name, failure: passed ? undefined : message, findings: ofRule(name), notes: [] };
    }),
  ];
  const failures = cases.filter(({ failure }) => failure !== undefined).length;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    `  <testsuite name="${escaped(suite)}" tests="${cases.length}" failures="${failures}" errors="0">`,
    ...cases.map(({ name, failure, findings, notes }) =>
      [
        `    <testcase classname="${escaped(suite)}" name="${escaped(name)}">`,
        failure === undefined ? "" : `<failure message="${escaped(failure)}">${listed(findings)}</failure>`,
        notes.length === 0 ? "" : `<system-out>${listed(notes)}</system-out>`,
        "</testcase>",
      ].join(""),
    ),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}
