import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { decodeBackup, holdsStore } from "../../src/store/backup.js";
import { BlobFolder } from "../../src/store/blob-folder.js";
import { lockDirectory } from "../../src/store/directory-lock.js";
import { fromLines, inParts, toLine } from "../../src/store/lines.js";
import { advance, emptyPosition, writeFailure } from "../../src/store/queued-store.js";
import { blobsOf, readSnapshot, snapshotRecords } from "../../src/store/snapshot.js";
import { MemoryStore } from "../support/memory-store.js";
import { defer, temporaryDirectory } from "../support/resources.js";
import { notesOf, setNotes } from "./contract.js";

describe("the queue of updates", () => {
  it("holds ten thousand, and refuses the next", async () => {
    const store = new MemoryStore();
    const updates = Array.from({ length: 10_001 }, () => store.update(() => 200).catch((error) => error.status));
    expect((await Promise.all(updates)).slice(-2)).toEqual([200, 503]);
  });

  it("gives no entry to an update that changes nothing", async () => {
    const store = new MemoryStore();
    await Promise.all([store.update(() => undefined), setNotes(store, "a")]);
    expect(store.position.sequence).toBe(1);
  });

  it("rejects every update of a batch that cannot be written", async () => {
    const store = Object.assign(new MemoryStore(), { isFull: true });
    const results = await Promise.allSettled([setNotes(store, "a"), setNotes(store, "b")]);
    expect(results.map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  });

  it("is finished before the store closes, and takes no replacement afterwards", async () => {
    const store = new MemoryStore();
    let notesAtRelease;
    store.tidy = () => new Promise(setImmediate);
    store.release = async () => void (notesAtRelease = notesOf(store));
    await setNotes(store, "first");
    await Promise.all([setNotes(store, "last"), store.close()]);
    expect(notesAtRelease).toBe("last");
    await expect(store.replace(new MemoryStore())).rejects.toMatchObject({ status: 503 });
  });
});

it("calls only a full disk a full disk", () => {
  const [full, broken] = ["ENOSPC", "EIO"].map((code) => Object.assign(new Error(code), { code }));
  expect([writeFailure(full), writeFailure(broken)]).toEqual([expect.objectContaining({ status: 507 }), broken]);
});

it("replays no entry across a gap", () => {
  expect(() => advance(emptyPosition, { sequence: 2, changes: [] })).toThrow("entry 1 is missing");
});

it("takes an empty first line for damage, not for the end", () => {
  expect(() => [...fromLines(Buffer.from(`\n${toLine("a")}`))]).toThrow("line 1 is corrupt");
});

it("refuses a snapshot that lacks any one of its records", async () => {
  const store = new MemoryStore();
  await setNotes(store, "a");
  const records = [...snapshotRecords(store.position)];
  expect(notesOf(readSnapshot(records))).toBe("a");
  for (const index of records.keys())
    expect(() => readSnapshot(records.toSpliced(index, 1))).toThrow(/a record is missing|it is cut short/);
});

it("writes what two configurations share once", async () => {
  const store = new MemoryStore();
  await setNotes(store, "a");
  await store.update((draft) => draft.patch(["configurations", "c", "routes", "shared-route"], {}));
  await store.update((draft) => draft.copy(["configurations", "twin"], ["configurations", "c"]));
  await setNotes(store, "b", "twin");
  expect([...snapshotRecords(store.position)].filter((record) => record.includes("shared-route"))).toHaveLength(1);
});

it("joins lines into parts of a given size", () => {
  const line = toLine("a");
  expect([...inParts(["a", "a", "a"], 2 * line.length)]).toEqual([line + line, line]);
});

it.each([
  ["PK", "not a Trunkline backup"],
  ["\x1f\x9d", "not a Trunkline backup"],
  ["\x1f\x8b", "damaged or cut short"],
])("says of a backup that begins with %j that it is %s", (start, message) => {
  expect(() => decodeBackup(Buffer.from(start, "latin1"))).toThrow(message);
});

it("needs no stored content for an empty file", async () => {
  const store = new MemoryStore();
  await setNotes(store, "a");
  await store.update((draft) => draft.patch(["configurations", "c", "routing_scripts", "a.rb"], { content: "" }));
  expect([blobsOf(store.state.root).size, new BlobFolder(temporaryDirectory()).read("").length]).toEqual([0, 0]);
});

it("takes a journal alone for a store, unless it is empty", () => {
  const folder = temporaryDirectory();
  const holdsWith = (journal) => {
    writeFileSync(join(folder, "journal"), journal);
    return holdsStore(folder);
  };
  expect([holdsWith(""), holdsWith(toLine("{}"))]).toEqual([false, true]);
});

describe("the lock of a data directory", () => {
  it("is held by a process of another container, of which only the socket file shows", async () => {
    const data = temporaryDirectory();
    const other = createServer((socket) => socket.destroy()).listen(join(data, "lock"));
    await once(other, "listening");
    await expect(lockDirectory(data)).rejects.toThrow("Another Trunkline is using");
    await once(other.close(), "close");
    defer(await lockDirectory(data));
  });

  it("works under a path that is too long for a socket", async () => {
    const parent = temporaryDirectory();
    const name = "d".repeat(120);
    defer(await lockDirectory(join(parent, name)));
    await expect(lockDirectory(join(parent, name))).rejects.toThrow("Another Trunkline is using");
    expect(readdirSync(parent)).toEqual([name]);
  });

  it("blames no other Trunkline for a fault of its own", async () => {
    const data = temporaryDirectory();
    mkdirSync(join(data, "lock"));
    await expect(lockDirectory(data)).rejects.toThrow(/directory/i);
    await expect(lockDirectory(data)).rejects.not.toThrow("Another Trunkline");
  });
});
