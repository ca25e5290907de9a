import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { LedgerFile } from "../../src/cdr/ledger-file.js";
import { temporaryDirectory } from "../support/resources.js";

it("hands a torn line on whole, and takes its first part out of the file that was moved", () => {
  const path = join(temporaryDirectory(), "open");
  writeFileSync(path, "one\ntw");
  const file = new LedgerFile("open", path);
  file.resume({ texts: [["open", 0, "one\ntwo\n"]], synced: 0, waitingFrom: 6 });
  file.fresh = "three\n";
  file.take();
  renameSync(path, `${path}.1`);
  expect([file.giveUp(), readFileSync(`${path}.1`, "utf8")]).toEqual(["two\nthree\n", "one\n"]);
});
