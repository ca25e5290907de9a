import { expect, it, jest } from "@jest/globals";
import { Alias, parse } from "yaml";
import { readRouteTable } from "../../src/csv/routes.js";
import { findHeader, readRows, writeTable } from "../../src/csv/table.js";
import { countValues } from "../../src/documents/syntax.js";
import { readYaml } from "../../src/documents/yaml.js";
import { HEAP_SIZE, HeapFull, MEBIBYTE, needHeap } from "../../src/util/heap.js";

const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const multiplied = (first, levels) =>
  `a0: &a0 ${first}\n${lines(levels, (at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`).join(",")}]`)}`;

it("refuses aliases that multiply past the limits, without expanding them", () => {
  expect(() => readYaml(multiplied("[]", 11))).toThrow("aliases expanded may have at most 16,000,000 values");
  expect(() => readYaml(multiplied("x".repeat(3000), 5))).toThrow("at most 134,217,728 characters");
  const merges = lines(30, (at) => `a${at + 1}: &a${at + 1} {<<: [*a${at}, *a${at}]}`);
  expect(() => readYaml(`a0: &a0 {}\n${merges}`)).toThrow("16,000,000 values");
  expect(() => readYaml(`a0: &a0 []\n${lines(40, (at) => `a${at + 1}: &a${at + 1} [*a${at}]`)}`)).toThrow(
    "deeper than 32",
  );
  expect(() => readYaml("[a, ".repeat(100_000))).toThrow("line 1, column 129: nesting is deeper than 32");
});

it("reads aliases and merges as the library does, without its search for each", () => {
  const text = `
base: &base {nap: a, inner: &inner {x: y}}
other: &other {nap: b, called: c}
both: &both [*other, *base]
before: {nap: own, <<: *base}
after: {<<: *base, nap: own}
list: {<<: [*base, *other]}
named: {<<: *both}
inline: {<<: {p: q}, "<<": text}
again: &base [*inner, k: v]
&key __proto__: [*base, *key]`;
  const expected = JSON.stringify(parse(text, { merge: true, uniqueKeys: false }));
  const search = jest.spyOn(Alias.prototype, "resolve");
  const value = readYaml(text);
  expect(JSON.stringify(value)).toBe(expected);
  expect(value.before.inner).not.toBe(value.after.inner);
  expect(search).not.toHaveBeenCalled();
  search.mockRestore();
  expect(() => readYaml("a: b\ncalled: *69")).toThrow('line 2, column 9: no anchor "69"');
  expect(() => readYaml("a: &a b\nc: {<<: *a}")).toThrow("<< takes a mapping");
});

it("counts the values of JSON, and refuses too many", () => {
  expect(countValues('{"a": [1, {}, []], "b,[": "\\",{"}')).toBe(6);
  const list = (members) => `[${",".repeat(members - 1)}]`;
  expect(countValues(`[${list(2_000_000)},1]`)).toBe(2_000_003);
  expect(() => countValues(list(2_000_001))).toThrow("at most 2,000,000 members");
  expect(() => countValues(`[${Array(8).fill(list(2_000_000)).join()}]`)).toThrow("at most 16,000,000 values");
});

it("refuses CSV that is too wide, and does not pad rows to a spreadsheet's empty columns", () => {
  const titles = (count) => lines(count, (at) => `c${at}`).replaceAll("\n", ",");
  expect(() => readRouteTable(`name,${titles(16_384)}\nr`, {})).toThrow("row 1: a row may have at most 16,384 cells");
  const text = `name,nap${",".repeat(16_382)}\nr`;
  const rows = [];
  readRows(text, findHeader(text, { required: ["name"], isOpen: true }), (cells) => rows.push(cells));
  expect(rows).toEqual([["r", ""]]);
});

it("refuses short rows under a wide header once they lack too many cells", () => {
  // Padding that many cells takes seconds, so the header widens after a row that lacks one.
  const columns = { 0: "name", length: 2 };
  const widen = () => void (columns.length = 32_000_001);
  expect(() => readRows("a\nb\n", { columns, delimiter: ",", row: 0 }, widen)).toThrow(
    "row 2: the rows together may lack at most 32,000,000 cells",
  );
});

it("refuses a step that would leave the heap too little room", () => {
  needHeap(MEBIBYTE);
  expect(() => needHeap(0.75 * HEAP_SIZE)).toThrow(HeapFull);
});

it("writes no table that is too large for the heap", () => {
  const rows = Array(Math.ceil(HEAP_SIZE / 4 / MEBIBYTE)).fill([" ".repeat(MEBIBYTE)]);
  expect(() => writeTable(rows)).toThrow(HeapFull);
});

it("does not take a Markdown fence for a route", () => {
  expect(() => readRouteTable("```csv\nname,nap\nr,a\n```\n", {})).toThrow("row 4: this line is a Markdown fence");
});
