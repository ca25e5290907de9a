import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { cdrSettings } from "../../schemas/gateway-cdr.js";
import { tidy } from "../../src/cdr/archive.js";
import { recordFormat } from "../../src/cdr/formats.js";
import { Ledger } from "../../src/cdr/ledger.js";
import { RecordFiles } from "../../src/cdr/record-files.js";
import { Spool } from "../../src/cdr/spool.js";
import { defaultsOf } from "../../src/tree/values.js";
import { FakeClock } from "../support/clock.js";
import { defer, temporaryDirectory } from "../support/resources.js";

/** The fake clock starts at noon. */
const stamp = (time) => `20260105T${time}.000Z`;
const CLOSED = `${stamp("100000")}_${stamp("110000")}.log`;
const CLOSED_AT = Date.UTC(2026, 0, 5, 11);

function folderWith(files) {
  const folder = temporaryDirectory();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

describe("record files", () => {
  function open(folder, initial = {}) {
    const clock = new FakeClock();
    const files = new RecordFiles(folder, clock, () => undefined);
    defer(() => files.close());
    const configure = (more) => {
      const settings = { ...defaultsOf(cdrSettings), compress: false, ...initial, ...more };
      files.configure(settings, recordFormat(settings));
    };
    const write = (line) => {
      files.add(line);
      files.ledger.take();
      files.write();
    };
    configure({});
    files.resume([]);
    return { files, clock, configure, write };
  }

  it.each([
    [{ start_template: "@{NAP}" }, ["a\n", "b\n"]],
    [{ end_template: "@{NAP}" }, ["a\n", "b\n"]],
    [{ keep_for: "30 days" }, ["a\nb\n"]],
  ])("hold, after a change of %j, %j", (change, contents) => {
    const folder = temporaryDirectory();
    const { configure, write } = open(folder);
    write("a\n");
    configure(change);
    write("b\n");
    expect(Object.values(contentsOf(folder))).toEqual(contents);
  });

  it("go on in the open file after a restart, and in no other", () => {
    const [current, packed] = [`${stamp("090000")}_open.log`, `${stamp("113000")}_open.log.gz`];
    const others = { [CLOSED]: "old\n", [packed]: "packed", "my_open.log": "mine" };
    const folder = folderWith({ [current]: "a\n", ...others });
    open(folder).write("b\n");
    expect(contentsOf(folder)).toEqual({ [current]: "a\nb\n", ...others });
  });

  it("do not go on in one whose time ran out while the gateway was down", () => {
    const folder = folderWith({ [`${stamp("110000")}_open.log`]: "a\n" });
    open(folder, { rotate_every: "1 hour" }).write("b\n");
    expect(contentsOf(folder)).toEqual({
      [`${stamp("110000")}_${stamp("120000")}.log`]: "a\n",
      [`${stamp("120000")}_open.log`]: "b\n",
    });
  });

  it("put no row in a CSV file that a crash left without its header", () => {
    const folder = folderWith({ [`${stamp("110000")}_open.csv`]: "" });
    open(folder, { format: "csv" }).write("row\n");
    expect(Object.values(contentsOf(folder)).join("")).toMatch(/^Timestamp,.*\nrow\n$/);
  });

  it("sort in the order that they were opened, even if the clock was set back", () => {
    const folder = folderWith({ [`${stamp("130000")}_${stamp("140000")}.log`]: "a\n" });
    open(folder).write("b\n");
    expect(readdirSync(folder).sort().at(-1)).toBe("20260105T130000.001Z_open.log");
  });

  it("keep a line that was added just before its file's time ran out", () => {
    const folder = temporaryDirectory();
    const { files, clock, write } = open(folder, { rotate_every: "1 minute" });
    files.add("a\n");
    clock.advance(60_000);
    files.write();
    write("b\n");
    expect(Object.values(contentsOf(folder))).toEqual(["a\n", "b\n"]);
  });

  it("leave no timer once closed", async () => {
    const { files, clock, configure, write } = open(temporaryDirectory());
    write("a\n");
    configure({});
    await files.close();
    expect(clock.timers.size).toBe(0);
  });
});

describe("closed files", () => {
  const { signal } = new AbortController();

  it("are kept to their last millisecond, and compressed once", async () => {
    const folder = folderWith({ [CLOSED]: "a\n" });
    for (let turn = 0; turn < 2; turn++) await tidy(folder, CLOSED_AT, true, signal);
    expect(readdirSync(folder)).toEqual([`${CLOSED}.gz`]);
    await tidy(folder, CLOSED_AT + 1, true, signal);
    expect(readdirSync(folder)).toEqual([]);
  });

  it.each([
    ["compression is off", false, signal],
    ["the gateway is stopping", true, AbortSignal.abort()],
  ])("stay plain while %s", async (_when, compresses, stopping) => {
    const folder = folderWith({ [CLOSED]: "a\n" });
    await tidy(folder, 0, compresses, stopping);
    expect(contentsOf(folder)).toEqual({ [CLOSED]: "a\n" });
  });

  it("stay as they are, with nothing partial beside them, if they cannot be compressed", async () => {
    const folder = folderWith({ [CLOSED]: "a\n" });
    mkdirSync(join(folder, `${CLOSED}.gz`));
    await expect(tidy(folder, 0, true, signal)).rejects.toMatchObject({ code: "EISDIR" });
    expect(readdirSync(folder).sort()).toEqual([CLOSED, `${CLOSED}.gz`]);
  });
});

describe("a spool", () => {
  function open(folder) {
    const spool = new Spool(folder, new FakeClock());
    defer(() => spool.ledger.close());
    spool.resume([]);
    return spool;
  }

  it("reads its segments by number, and a long line whole", () => {
    const long = "b".repeat(5000);
    const spool = open(folderWith({ "10.v1.jsonl": `${long}\n`, "9.v1.jsonl": "a\n", "100.v1.jsonl": "c\n" }));
    expect([1, 2, 3, 4].map(() => spool.read(1)[0]?.line)).toEqual(["a", long, "c", undefined]);
  });

  it("counts a line out once, and keeps an earlier one that is still held", () => {
    const folder = folderWith({ "1.v1.jsonl": "a\nb\n" });
    const spool = open(folder);
    const [, second] = spool.read(2);
    spool.release(second);
    spool.release(second);
    spool.write();
    expect([spool.count, spool.bytes, open(folder).read(1)[0].line]).toEqual([1, 2, "a"]);
  });

  it("marks each line once, and knows the marked ones after a restart", () => {
    const folder = folderWith({ "1.v1.jsonl": "a\nb\nc\n" });
    const spool = open(folder);
    expect([spool.mark(1), spool.mark(1), spool.mark(0)]).toEqual([["a"], ["b"], []]);
    spool.write();
    const lines = open(folder).read(3);
    expect(lines.map(({ isMarked }) => isMarked)).toEqual([true, true, false]);
  });
});

it("completes each file after a crash from its own entries alone", () => {
  const folder = folderWith({ a: "", b: "" });
  const ledger = new Ledger(folder, (name) => name);
  defer(() => ledger.close());
  ledger.adopt(
    ["a", "b"],
    [
      ["a", 0, "1\n"],
      ["b", 0, "two\n"],
    ],
  );
  expect(contentsOf(folder)).toEqual({ a: "1\n", b: "two\n" });
});
