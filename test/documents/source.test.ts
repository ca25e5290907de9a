import { join, relative } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { readSource } from "../../src/documents/source.js";
import { directoryOf, fileOf } from "./files.js";

const read = (location, environment = {}) => readSource(location, { environment });

/** What keeps a directory of these files from being read, as "file:line: message". */
function faultsIn(files, main = "") {
  const directory = directoryOf(files);
  try {
    return read(join(directory, main));
  } catch (error) {
    return error.findings.map(({ file, line, message }) => `${relative(directory, file)}:${line ?? ""}: ${message}`);
  }
}

describe("a file", () => {
  it("keeps unquoted numbers as they were typed", () => {
    const { body } = read(fileOf("a.yaml", "name: a\nroutes:\n  r: {called: 0114455, calling: +15550100, nap: 1.10}"));
    expect(body.routes.r).toEqual({ called: "0114455", calling: "+15550100", nap: "1.10" });
  });

  it.each([
    ["a.yaml", Buffer.from("\uFEFFname: é\r\n", "utf16le")],
    ["a.json", '\uFEFF{"$schema": "s.json", "name": "é"}'],
    ["a", '{"name": "é"}'],
    ["a", "name: é"],
  ])("is read as editors save it: %s", (name, content) => {
    expect(read(fileOf(name, content)).body).toEqual({ name: "é" });
  });

  it.each([
    ["a.yaml", "name: a\nnaps:\n  x: 1\n  x: 2", 'a.yaml:4: the key "x" is there twice'],
    [
      "a.yaml",
      "naps: {}\nnaps:\n  x: {}",
      'a.yaml:2: the key "naps" is there twice; move these entries under the first',
    ],
    ["a.json", '{"name": "a",\n"naps": {"x": {},\n"x": {}}}', 'a.json:3: the key "x" is there twice'],
    ["a.json", '{"name": "a",\n}', "a.json:2: a key in double quotes is expected; a comma may not come last"],
    ["a.yaml", Buffer.from("name: a\nnotes: é", "latin1"), "a.yaml:2: the text is not UTF-8; save it as UTF-8"],
    ["a.yaml", `name: a\nx: ${"[".repeat(5000)}`, "a.yaml:2: nesting is deeper than 32"],
    ["a.yaml", "```yaml\nname: a\n```", "a.yaml:1: this line is a Markdown fence; remove it"],
    ["a.yaml", "name:\u00a0a\nnotes: b", "a.yaml:1: this line has a non-breaking space; type an ordinary one"],
    ["a.yaml", "naps: {}", 'a.yaml:1: it needs a "name": that of the configuration to replace or create'],
    ["a.yaml", "", 'a.yaml:1: a configuration is a set of keys, such as "name" and "naps"'],
  ])("is refused at its line: %s %#", (name, content, fault) => {
    expect(faultsIn({ [name]: content }, name)).toEqual([fault]);
  });

  it("is refused if it is not there", () => {
    expect(faultsIn({}, "a.yaml")).toEqual(["a.yaml:: there is no such file or directory"]);
  });

  it.each([
    ["a.yaml", "name: a\nnaps:\n  pbx:\n    enabled: 1\n    port_ranges:\n      - x\n      - y"],
    ["a.json", '{"name": "a",\n"naps": {\n"pbx": {\n"enabled": 1,\n"port_ranges": [\n"x",\n"y"]}}}'],
  ])("places a fault at its attribute, or at the nearest thing written: %s", (name, content) => {
    const source = read(fileOf(name, content));
    const lineOf = (path) => source.locate({ path: `/configurations/a/naps/pbx/${path}`, message: "" }).line;
    expect(["enabled", "port_ranges/1", "sip_cfg/proxy_port"].map(lineOf)).toEqual([4, 7, 3]);
  });
});

describe("${env:NAME}", () => {
  it("is replaced in attributes, once, and not in scripts", () => {
    const text = "name: ${env:A}\nnotes: ${env:B} $${env:A} $$${env:A}\nrouting_scripts:\n  s:\n    content: ${env:A}";
    expect(read(fileOf("a.yaml", text), { A: "a", B: "${env:A}$&" }).body).toEqual({
      name: "a",
      notes: "${env:A}$& ${env:A} $a",
      routing_scripts: { s: { content: "${env:A}" } },
    });
  });

  it("is a fault when it is unset, empty or malformed", () => {
    expect(() => read(fileOf("a.yaml", "name: a\nnotes: ${env:A}"), { A: "" })).toThrow("A is not set, or is empty");
    expect(
      faultsIn({ "configuration.yaml": "name: a\nnotes: ${env:a-b}", "routes.csv": "name,nap\nr,${env:N}" }),
    ).toEqual([
      "configuration.yaml:2: notes: a variable is written ${env:NAME}, with letters, digits and _",
      "routes.csv:2: routes/r/nap: the environment variable N is not set, or is empty",
    ]);
  });
});

describe("a directory", () => {
  const MAIN = { "configuration.yaml": "name: a\nroutes:\n  here: {}\nrouting_scripts:\n  s.rb: {content: x}" };

  it("joins its files, and places faults in them", () => {
    const directory = directoryOf({
      ...MAIN,
      "routes.csv": "Name;Called;Priority\r\n\r\nthere;0114;1\r\n",
      "routing_scripts/t.rb": "y",
      "routing_scripts/t.rb~": "an editor's copy",
      "file_dbs/Other/custom_files/f.csv": Buffer.from("\uFEFFcafé", "utf16le"),
    });
    const source = read(directory);
    expect(source.body).toEqual({
      name: "a",
      routes: { here: {}, there: { name: "there", called: "0114", custom_attributes: { priority: "1" } } },
      routing_scripts: { "s.rb": { content: "x" }, "t.rb": { content: "y" } },
      file_dbs: { File_DB: {}, Other: { custom_files: { "f.csv": { content: "café" } } } },
    });
    const place = (path, message = "") => {
      const { file, line } = source.locate({ path: `/configurations/a/${path}`, message });
      return `${relative(directory, file)}:${line}`;
    };
    expect(place("routes/there/custom_attributes/priority")).toBe("routes.csv:3");
    expect(place("routes/here/called")).toBe("configuration.yaml:3");
    expect(place("routing_scripts/t.rb/content", "routing_scripts/t.rb: t.rb:7: syntax")).toBe(
      "routing_scripts/t.rb:7",
    );
    expect(place("file_dbs/Other/custom_files/f.csv/content", "custom_files/f.csv: row 9: bad")).toMatch(/f\.csv:9$/);
  });

  it("lists everything that is given twice or has no place", () => {
    const files = { "routes.csv": "name\nhere", "routing_scripts/s.rb": "y", "file_dbs/File_DB/custom_file/f": "" };
    expect(faultsIn({ ...MAIN, ...files })).toEqual([
      'routes.csv:2: the route "here" is also in configuration.yaml',
      "routing_scripts/s.rb:: its content is also in configuration.yaml",
      'file_dbs/File_DB/custom_file:: it is no part of a configuration (did you mean "custom_files"?)',
    ]);
  });

  it("refuses a misspelt route table, which would delete every route, and warns of other strays", () => {
    expect(faultsIn({ ...MAIN, "Route.csv": "name" })).toEqual([expect.stringContaining('did you mean "routes.csv"')]);
    const repository = { "README.md": "", "package.json": "", "package-lock.json": "", "node_modules/a/index.js": "" };
    const { warnings } = read(directoryOf({ ...MAIN, "naps.yaml": "", ...repository }));
    expect(warnings).toMatchObject([{ file: expect.stringMatching(/naps\.yaml$/) }]);
  });

  it("names the row of a route table that a spreadsheet has ruined", () => {
    expect(faultsIn({ ...MAIN, "routes.csv": "name,called\nr,1.51455E+10" })).toEqual([
      expect.stringMatching(/^routes\.csv:2: row 2, column called: .* reformatted/),
    ]);
  });

  it("does not guess a code page", () => {
    expect(faultsIn({ ...MAIN, "routes.csv": Buffer.from("name\ncafé", "latin1") })).toEqual([
      "routes.csv:2: the text is not UTF-8; save it as UTF-8",
    ]);
  });

  it("needs exactly one main file", () => {
    expect(faultsIn({})).toEqual([":: it has no configuration.yaml or configuration.json"]);
    expect(faultsIn({ ...MAIN, "configuration.json": "{}" })).toEqual([expect.stringContaining("it has both")]);
  });
});
