import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { FakeClock } from "../support/clock.js";
import { defer, eventually } from "../support/resources.js";
import { volatileDisk } from "./volatile-disk.js";

const { Ledger } = await import("../../src/cdr/ledger.js");
const { Syncer } = await import("../../src/cdr/syncer.js");
const { readContents, writeContents } = await import("../../src/store/backup.js");
const { JournalAdapter } = await import("../../src/store/journal-adapter.js");
const { Draft, emptyState } = await import("../../src/tree/draft.js");
const { makeDirectory } = await import("../../src/util/files.js");

/** What the system may have flushed by itself. */
const FLUSHES = [
  () => false,
  (_path, isDirectory) => isDirectory,
  (path) => path.endsWith("manifest"),
  (path) => path.endsWith("journal"),
];

/** The next write of a history, which `epoch` names. It has a file of its own. */
function batchAfter({ state, sequence }, epoch) {
  const draft = new Draft(state);
  draft.patch([], { epoch });
  draft.patch(["configurations", "c"], {});
  draft.patch(["configurations", "c", "routing_scripts", "s"], { content: draft.attach(Buffer.from(epoch)) });
  const entries = [{ sequence: sequence + 1, changes: draft.changes }];
  return { state: draft.state, sequence: sequence + 1, entries, blobs: draft.blobs };
}

function contentsAt(sequence, epoch) {
  const batch = batchAfter({ state: emptyState, sequence: sequence - 1 }, epoch);
  return { position: batch, blobs: (hash) => batch.blobs.get(hash) };
}

async function storeOn(disk) {
  const adapter = new JournalAdapter(join(disk.root, "data/store"));
  defer(() => adapter.close());
  return adapter;
}

it("starts with every acknowledged write, wherever the power fails", async () => {
  const disk = await volatileDisk();
  const failures = [];
  let allowed = [""];
  const fail = () => failures.push(...FLUSHES.map((flush) => ({ left: disk.afterPowerFailure(flush), allowed })));
  const step = async (epoch, work) => {
    allowed = [...allowed, epoch];
    await work();
    allowed = [epoch];
    fail();
  };
  disk.beforeSync = fail;

  const adapter = await storeOn(disk);
  let position = await adapter.read();
  const write = (epoch) => step(epoch, () => adapter.write((position = batchAfter(position, epoch))));
  await write("first");
  await write("second");
  await step("second", () => adapter.compact(position));
  await write("after a compaction");
  const restored = contentsAt(position.sequence + 1, "restored live");
  await step("restored live", () => adapter.overwrite(restored));
  position = restored.position;
  await write("after a restore");
  await adapter.close();
  await step("restored", () => writeContents(join(disk.root, "data/store"), contentsAt(1, "restored")));

  expect(failures.length).toBeGreaterThan(100);
  for (const failure of failures) {
    const found = readContents(join(failure.left, "data/store"));
    expect(failure.allowed).toContain(found?.position.state.root.values.epoch ?? "");
  }
});

it("knows what must be there when the power fails after a clean stop", async () => {
  const disk = await volatileDisk();
  const adapter = await storeOn(disk);
  await adapter.write(batchAfter(await adapter.read(), "first"));
  await adapter.close();
  const folder = join(disk.afterPowerFailure(), "data/store");
  writeFileSync(join(folder, "journal"), "");
  expect(() => readContents(folder)).toThrow("up to entry 1");
});

it("keeps the call records of all but the last second, and all of them after a stop", async () => {
  const disk = await volatileDisk();
  const clock = new FakeClock();
  const ledger = new Ledger(makeDirectory(join(disk.root, "cdr")), (name) => name);
  defer(() => ledger.close());
  const syncer = new Syncer(ledger, clock);
  const record = (line) => {
    ledger.add(line);
    ledger.take();
    ledger.write();
    syncer.notice();
  };
  const left = () => {
    const folder = join(disk.afterPowerFailure(), "cdr");
    return readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  };

  ledger.begin("records");
  record("one\n");
  expect(left()).toEqual([]);
  clock.advance(1000);
  await eventually(() => expect(left()).toEqual(["one\n"]), 10_000);
  record("two\n");
  await syncer.stop();
  expect(left()).toEqual(["one\ntwo\n"]);
});
