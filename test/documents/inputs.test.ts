import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { Command, Option } from "commander";
import { defaultEmptyAddresses, unreadVariables } from "../../src/cli/variables.js";
import { badRows } from "../../src/csv/table.js";
import { workbookToCsv } from "../../src/csv/workbook/workbook.js";
import { readRegistryFile } from "../../src/deploy/number-registries/registry-file.js";
import { exportText } from "../../src/documents/export.js";
import { readSource } from "../../src/documents/source.js";
import { writeDirectory } from "../../src/documents/write-directory.js";
import { entryOf } from "../../src/enum/entry.js";
import { hasStem } from "../../src/enum/stems.js";
import { longestEntry } from "../../src/routing/prefix-table.js";
import { END_OF_NUMBER } from "../../src/runtime/plan-look-ups.js";
import { workbookOf, zipOf } from "../support/workbooks.js";
import { directoryOf, fileOf } from "./files.js";

describe("a workbook", () => {
  const csvOf = (rows, options) => workbookToCsv(workbookOf({ Rates: rows }, options));

  it.each([
    [447700900123, "447700900123"],
    ["0044", "0044"],
    [[44, "0000"], "0044"],
    [[15550100, "\\+0"], "+15550100"],
    [[44, '"00"General'], "0044"],
    [[2079460000, "000\\ 0000\\ 0000"], "02079460000"],
    [0.1 + 0.2, "0.3"],
    [1.2e-7, "0.00000012"],
    [[0.01234, 2], "0.01234"],
    [[0.5, "[$€-407] 0.0000"], "€ 0.5000"],
    [[1500, "#,##0"], "1500"],
    [[-0.5, "0.00_);[Red](0.00)"], "-0.50"],
    [[0, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_)'], "$0.00"],
    [[0.07, 9], "7%"],
    [[15550100499, "0.00E+00"], "15550100499"],
    [4477009001234567, "4.477009001234567E+15"],
    [[46402, 14], "2027-01-15"],
    [[46402.75, "dd/mm/yyyy"], "2027-01-15 18:00:00"],
    [[0.25, 20], "06:00"],
    ['a, "b"', '"a, ""b"""'],
  ])("shows %j as %s", (cell, shown) => {
    expect(csvOf([[cell]])).toBe(`${shown}\n`);
  });

  it("counts days from 1904 if it says so", () => {
    expect(csvOf([[[44940, 14]]], { is1904: true })).toBe("2027-01-15\n");
  });

  it("keeps rows and columns in place, and shows a merged cell beside each of its rows", () => {
    const text = "<is><r><t>a</t></r><r><t>_x0062_</t></r><rPh><t>c</t></rPh></is>";
    const xml = `<sheetData><row r="2"><c r="B2" t="inlineStr">${text}</c></row>
      <row r="3"><c r="A3"><f>1+1</f><v>2</v></c><c r="C3" t="e"><v>#N/A</v></c></row></sheetData>
      <mergeCells><mergeCell ref="B2:B3"/></mergeCells>`;
    expect(csvOf(xml)).toBe("\n,ab\n2,ab,#N/A\n");
  });

  it("is read from its one visible sheet with data, or from the one that is named", () => {
    const sheets = { Empty: [], Rates: [["a"]], Notes: [["b"]] };
    expect(() => workbookToCsv(workbookOf(sheets))).toThrow('data in the sheets "Rates", "Notes"');
    expect(workbookToCsv(workbookOf(sheets), "Notes")).toBe("b\n");
    expect(workbookToCsv(workbookOf(sheets, { hidden: ["Notes"] }))).toBe("a\n");
    expect(() => workbookToCsv(workbookOf(sheets), "rates")).toThrow('no sheet "rates", only "Empty", "Rates"');
  });

  const sized = (size) => workbookOf({ Rates: [["a"]] }, { sizes: { "xl/sheet0.xml": size } });
  it.each([
    ["has no data", () => workbookOf({ Rates: [] })],
    ["row 1, column 1 has no result", () => workbookOf({ Rates: "<row><c><f>1+1</f></c></row>" })],
    ["a row lies outside", () => workbookOf({ Rates: '<row r="2000000"><c><v>1</v></c></row>' })],
    ["nested deeper", () => workbookOf({ Rates: "<a>".repeat(70) + "</a>".repeat(70) })],
    ["at most 8,000,000 cells", () => workbookOf({ Rates: '<row><c r="XFD1"><v>1</v></c></row>'.repeat(500) })],
    ["at most 64 sheets", () => workbookOf({ ...Array.from({ length: 65 }, () => []) })],
    ["unpack to at most 256 MiB", () => sized(2 ** 29)],
    ["cannot be read", () => sized(10)],
    ["at most 32 MiB", () => Buffer.alloc(2 ** 25 + 1)],
    ["its end is missing", () => workbookOf({ Rates: [["a"]] }).subarray(0, 300)],
    ["no .xlsx workbook", () => zipOf({ "rates.csv": "a" })],
    [".xls workbook, or has a password", () => Buffer.from("d0cf11e0a1b11ae1", "hex")],
  ])("is refused with: %s", (message, make) => {
    expect(() => workbookToCsv(make())).toThrow(message);
  });
});

describe("a source", () => {
  const read = (location) => readSource(location, { environment: {} }).body;
  const withPassword = (password) => ({
    name: "a",
    naps: { c: { sip_cfg: { authentication_parameters: { password } } } },
  });

  it("may hold workbooks, which an export of the same tables leaves alone", () => {
    const list = "file_dbs/File_DB/custom_files/list.xlsx";
    const workbook = workbookOf({ List: [["called"], [[900, "0000"]]] });
    const routes = workbookOf({
      Routes: [
        ["Name", "Priority"],
        ["out", [1, "0.0"]],
      ],
    });
    const directory = directoryOf({ "configuration.yaml": "name: a", "routes.xlsx": routes, [list]: workbook });
    directoryOf({ "file_dbs/File_DB/custom_files/~$list.xlsx": "a lock" }, directory);
    const body = read(directory);
    expect(body.routes).toEqual({ out: { name: "out", custom_attributes: { priority: "1" } } });
    expect(body.file_dbs.File_DB.custom_files).toEqual({ "list.xlsx": { content: "called\n0900\n" } });
    writeDirectory(directory, new Map([[list, Buffer.from("called\n0900\n")]]));
    expect(readFileSync(join(directory, list)).equals(workbook)).toBe(true);
  });

  it.each(["${CARRIER_PASSWORD}", "x${A:-b}", "${ENV:A}", "${env.A}", "${{ secrets.A }}"])(
    "refuses the variable %s, and takes it back from an export",
    (text) => {
      expect(() => read(fileOf("a.json", JSON.stringify(withPassword(text))))).toThrow("is written ${env:NAME}");
      expect(read(fileOf("a.json", exportText(withPassword(text), "json")))).toEqual(withPassword(text));
    },
  );

  it("leaves a header rule its own variables", () => {
    const body = { name: "a", sip_header_manipulation_cfgs: { h: { rules: [{ value: "${From.user}" }] } } };
    expect(read(fileOf("a.json", JSON.stringify(body)))).toEqual(body);
  });
});

describe("a registry's file", () => {
  const tableOf = (rows, hasBlocksOnly = false) => readRegistryFile(`number,spid,Remarks\n${rows}`, hasBlocksOnly);
  const spidOf = (table, number) =>
    entryOf(longestEntry([table], number + END_OF_NUMBER)?.value ?? "").spid || undefined;

  it.each([
    "15550100000-15550100499",
    "+1-555-010-0000 - +1-555-010-0499",
    "15550100000..15550100499",
    "15550100000 to 15550100499",
  ])("reads the range %s, with a number of its own inside", (range) => {
    const table = tableOf(`${range},a,ours\n15550100007,b`);
    const numbers = ["15550099999", "15550100000", "15550100007", "15550100499", "15550100500", "155501000001"];
    expect(numbers.map((number) => spidOf(table, number))).toEqual([undefined, "a", "b", "a", undefined, undefined]);
    expect([table.size, hasStem(table.stems, "155501004"), badRows.get(table)]).toEqual([500, true, undefined]);
  });

  it("reads ranges of blocks, and hyphens within one number", () => {
    expect(spidOf(tableOf("0555010-0555012,a", true), "05550129999")).toBe("a");
    const table = tableOf("1-555-010-0000,a\n493012-545678,b");
    expect([spidOf(table, "15550100000"), spidOf(table, "493012545678"), table.size]).toEqual(["a", "b", 2]);
  });

  it.each([
    ["15550100499-15550100000,a", "ends before it starts"],
    ["15550100000-499,a", "could be one number or a range"],
    ["15550100000-1555010049,a", "could be one number or a range"],
    ["15550000000-15559999999,a", "past 2,000,000 numbers"],
    ["5550100-5550105,a\n5550105-5550109,b", 'row 4, column number: "5550105" has other data in row 3'],
  ])("faults %s, and keeps the other rows", (rows, message) => {
    const table = tableOf(`911,z\n${rows}`);
    expect([badRows.get(table).message, spidOf(table, "911")]).toEqual([expect.stringContaining(message), "z"]);
  });
});

describe("the environment", () => {
  const serve = () =>
    new Command().addOption(new Option("--host <address>").env("TRUNKLINE_HOST").default("127.0.0.1"));

  it("is warned of for what nothing reads, but not for what Kubernetes sets", () => {
    const names = ["HOST", "HOTS", "ROOT_PASSWORD", "COLOUR_SCHEME", "SERVICE_HOST", "PORT_12358_TCP_ADDR"];
    const environment = { HOME: "/", ...Object.fromEntries(names.map((name) => [`TRUNKLINE_${name}`, "x"])) };
    expect(unreadVariables(new Command().addCommand(serve().name("serve")), environment)).toEqual([
      'TRUNKLINE_HOTS is not a variable that Trunkline reads (did you mean "TRUNKLINE_HOST"?)',
      "TRUNKLINE_COLOUR_SCHEME is not a variable that Trunkline reads",
    ]);
  });

  it("does not open every interface by an empty address", () => {
    const command = serve().setOptionValueWithSource("host", "", "env");
    expect(defaultEmptyAddresses(command)).toEqual([expect.stringContaining("TRUNKLINE_HOST is empty")]);
    expect(command.opts().host).toBe("127.0.0.1");
  });
});
