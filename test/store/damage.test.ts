import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { readContents, writeContents } from "../../src/store/backup.js";
import { toLine } from "../../src/store/lines.js";
import { LocalStore } from "../../src/store/local-store.js";
import { newHash, writeManifest } from "../../src/store/manifest.js";
import { Replica } from "../../src/store/postgres/replica.js";
import { defer, temporaryDirectory } from "../support/resources.js";
import { notesOf, setNotes } from "./contract.js";

async function open(data, logged = []) {
  const store = await LocalStore.open(data, (level, message) => logged.push(`${level}: ${message}`));
  defer(() => store.close());
  return store;
}

const attach = (store, content) =>
  store.update((draft) => {
    draft.patch(["configurations", "c"], {});
    draft.patch(["configurations", "c", "routing_scripts", "s"], { content: draft.attach(Buffer.from(content)) });
  });
const compact = (store) => attach(store, "x".repeat(4 * 2 ** 20));

/** Stores of different epochs have files of the same lengths. */
async function written(epoch = "own", prepare = async () => undefined) {
  const data = temporaryDirectory();
  const store = await open(data);
  await store.update((draft) => draft.patch([], { epoch }));
  await prepare(store, data);
  await attach(store, epoch);
  for (const notes of ["one", "two"]) await setNotes(store, notes);
  const path = (name) => join(data, "store", name);
  return { data, store, path };
}

async function stopped(...given) {
  const made = await written(...given);
  await made.store.close();
  return made;
}

const rewrite = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));
const withoutLastLine = (text) => text.replace(/.*\n$/, "");
const filesOf = (data) =>
  readdirSync(join(data, "store"), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => [entry.name, readFileSync(join(entry.path, entry.name), "utf8")]);
const blobOf = (path) => path(`files/${readdirSync(path("files"))[0]}`);

it.each([
  ["an emptied journal", (path) => rewrite(path("journal"), () => ""), /journal: it has 0 of the \d+ bytes.*entry 4/],
  ["a journal cut at a line", (path) => rewrite(path("journal"), withoutLastLine), /journal: it has \d+ of/],
  ["a journal cut in a line", (path) => rewrite(path("journal"), (text) => text.slice(0, -1)), /journal: it has/],
  [
    "another store's journal",
    async (path) => cpSync((await stopped("its")).path("journal"), path("journal")),
    /journal: it is not the one/,
  ],
  ["an emptied snapshot", (path) => rewrite(path("snapshot"), () => ""), /snapshot: it is cut short/],
  [
    "only a manifest",
    (path) => ["snapshot", "journal", "files"].map((name) => rmSync(path(name), { recursive: true })),
    /snapshot: it is missing/,
  ],
  [
    "only files",
    (path) => ["snapshot", "journal", "manifest"].map((name) => rmSync(path(name))),
    /snapshot: it is missing/,
  ],
  ["an emptied manifest", (path) => rewrite(path("manifest"), () => ""), /manifest: it is cut short/],
  [
    "a later manifest",
    (path) => rewrite(path("manifest"), () => toLine('{"version":2}')),
    /manifest: it has version 2/,
  ],
  ["a missing file", (path) => rmSync(blobOf(path)), /files\/\w+ is missing/],
  ["a swapped file", (path) => rewrite(blobOf(path), () => "its"), /files\/\w+ is corrupt/],
])("refuses %s, says what to do, and changes nothing", async (_name, damage, complaint) => {
  const { data, path } = await stopped();
  await damage(path);
  const before = filesOf(data);
  const { message } = await open(data).catch((error) => error);
  expect(message).toMatch(complaint);
  expect(message).toContain("trunkline restore --force");
  expect(() => readContents(path(""))).toThrow(complaint);
  expect(filesOf(data)).toEqual(before);
});

it("refuses an older snapshot, and a later one of another store", async () => {
  const older = join(temporaryDirectory(), "snapshot");
  const { data, path } = await stopped("own", async (store, directory) => {
    cpSync(join(directory, "store/snapshot"), older);
    await compact(store);
  });
  const other = await written("its");
  await setNotes(other.store, "three");
  await compact(other.store);
  await other.store.close();
  for (const snapshot of [older, other.path("snapshot")]) {
    cpSync(snapshot, path("snapshot"));
    await expect(open(data)).rejects.toThrow("snapshot: it is not the one");
  }
});

it("refuses a shortfall even while the manifest names no snapshot", async () => {
  const { data, path } = await stopped();
  await writeManifest(path(""), { sequence: 5, epoch: "own", journalSize: 0, journalHash: newHash().digest("hex") });
  await expect(open(data)).rejects.toThrow("it ends at entry 4, and 5 were written");
});

it("misses an acknowledged write after a kill too", async () => {
  const killed = temporaryDirectory();
  cpSync((await written()).path(""), join(killed, "store"), { recursive: true });
  rewrite(join(killed, "store/journal"), withoutLastLine);
  await expect(open(killed)).rejects.toThrow("up to entry 4");
});

it("starts with what is left once the manifest is deleted, and guards that", async () => {
  const { data, path } = await stopped();
  rewrite(path("journal"), withoutLastLine);
  await expect(open(data)).rejects.toThrow(`delete ${path("manifest")}`);
  rmSync(path("manifest"));
  const logged = [];
  const store = await open(data, logged);
  expect([notesOf(store), logged]).toEqual(["one", [expect.stringMatching(/no manifest.*entry 3/)]]);
  await store.close();
  rewrite(path("journal"), withoutLastLine);
  await expect(open(data)).rejects.toThrow("up to entry 3");
});

it.each([
  ["written", () => undefined],
  ["compacted", compact],
])("opens what a release that keeps no manifest has %s since", async (_name, also) => {
  const { data, store, path } = await written();
  const manifest = readFileSync(path("manifest"));
  await also(store);
  await setNotes(store, "three");
  await store.close();
  writeFileSync(path("manifest"), manifest);
  expect(notesOf(await open(data))).toBe("three");
});

it.each(["journal", "manifest"])("restores a shorter history over an emptied %s", async (name) => {
  const saved = readContents((await stopped("its")).path(""));
  const { data, path } = await stopped("own", (store) => setNotes(store, "more"));
  rewrite(path(name), () => "");
  await writeContents(path(""), saved);
  expect((await open(data)).state.root.values.epoch).toBe("its");
});

it.each([
  ["journal is deleted", (path) => rmSync(path("journal"))],
  ["journal is emptied", (path) => rewrite(path("journal"), () => "")],
  ["snapshot is deleted", (path) => rmSync(path("snapshot"))],
])("loses nothing when the %s while in use, whether a write or the stop comes next", async (_name, damage) => {
  const { data, store, path } = await written();
  damage(path);
  await setNotes(store, "three");
  expect(notesOf(readContents(path("")).position)).toBe("three");
  damage(path);
  await store.close();
  expect(notesOf(await open(data))).toBe("three");
});

it("keeps and logs the last ten unfinished writes that it dropped", async () => {
  const { data, path } = await stopped();
  const logged = [];
  for (let crash = 1; crash <= 11; crash++) {
    appendFileSync(path("journal"), `torn ${crash}`);
    await (await open(data, logged)).close();
  }
  await (await open(data, logged)).close();
  expect(logged).toHaveLength(11);
  expect(logged[10]).toMatch(/^warn: Dropped 7 bytes .* after entry 4 .*kept in .*dropped\/journal-11$/);
  expect(readFileSync(path("dropped/journal-11"), "utf8")).toBe("torn 11");
  expect(readdirSync(path("dropped"))).toHaveLength(10);
});

it("sets a damaged copy of the database aside, and never starts from it", async () => {
  const { data, path } = await stopped();
  rewrite(path("journal"), withoutLastLine);
  cpSync(path(""), join(data, "replica"), { recursive: true });
  const replica = new Replica(data, () => undefined);
  defer(() => replica.close());
  expect((await replica.open()).sequence).toBe(0);
  expect(readFileSync(join(data, "replica.damaged/journal"))).toEqual(readFileSync(path("journal")));
});
