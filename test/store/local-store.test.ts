import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { toLine } from "../../src/store/lines.js";
import { LocalStore } from "../../src/store/local-store.js";
import { silent } from "../../src/util/log.js";
import { builtFile } from "../../src/util/package.js";
import { seededRandom } from "../../src/util/random.js";
import { clientOf, CONFIG, PASSWORD, startApi } from "../support/api.js";
import { CLI, launch } from "../support/processes.js";
import { defer, SEED, temporaryDirectory } from "../support/resources.js";
import { notesOf, setNotes, storeContract } from "./contract.js";

async function open(data) {
  const store = await LocalStore.open(data, silent);
  defer(() => store.close());
  return store;
}

describe("the local store", () => storeContract(temporaryDirectory, open));

async function written() {
  const data = temporaryDirectory();
  const store = await open(data);
  await setNotes(store, "one");
  const manifestAfterOne = readFileSync(join(data, "store/manifest"));
  await setNotes(store, "two");
  await store.close();
  return { data, manifestAfterOne, journal: join(data, "store/journal"), snapshot: join(data, "store/snapshot") };
}

it("drops a last record that is torn at any byte, and goes on", async () => {
  const { data, journal, manifestAfterOne } = await written();
  const whole = readFileSync(journal);
  for (let length = whole.indexOf("\n") + 1; length < whole.length; length += 7) {
    writeFileSync(journal, whole.subarray(0, length));
    writeFileSync(join(data, "store/manifest"), manifestAfterOne);
    const store = await open(data);
    expect(notesOf(store)).toBe("one");
    await setNotes(store, "three");
    await store.close();
    const again = await open(data);
    expect(notesOf(again)).toBe("three");
    await again.close();
  }
});

it.each([
  ["journal", (text) => text.replace("one", "uno"), "line 1 is corrupt"],
  ["journal", (text) => text.replace("two", "dos"), "line 2 is corrupt"],
  ["journal", (text) => `${text.slice(0, -1)}x`, "last line is corrupt"],
  ["journal", (text) => text.slice(text.indexOf("\n") + 1), "entry 1 is missing"],
  ["snapshot", (text) => text.slice(0, -5), "cut short"],
  ["snapshot", () => toLine('{"format":99}'), "format 99"],
])("will not start on a damaged %s, and leaves it as it is", async (file, damage, complaint) => {
  const { data, [file]: path } = await written();
  const damaged = damage(readFileSync(path, "utf8"));
  writeFileSync(path, damaged);
  await expect(open(data)).rejects.toThrow(new RegExp(`${file}: .*${complaint}`));
  expect(readFileSync(path, "utf8")).toBe(damaged);
});

it.each(["journal", "snapshot"])("will not start without its %s", async (file) => {
  const { data, [file]: path } = await written();
  rmSync(path);
  await expect(open(data)).rejects.toThrow("is missing");
});

it("refuses a second opener, keeps its files private, and forgets file contents that nothing names", async () => {
  const data = join(temporaryDirectory(), "deep".repeat(30));
  const store = await open(data);
  await expect(open(data)).rejects.toThrow("Another Trunkline is using");
  await setNotes(store, "");
  for (const fill of [1, 2])
    await store.update((draft) =>
      draft.patch(["configurations", "c", "routing_scripts", "a"], {
        content: draft.attach(Buffer.alloc(3 * 2 ** 20, fill)),
      }),
    );
  await store.close();
  const files = readdirSync(data, { recursive: true })
    .map((name) => statSync(join(data, name)))
    .filter((entry) => entry.isFile());
  expect(files.map((file) => file.mode & 0o777)).toEqual([0o600, 0o600, 0o600, 0o600]);
});

it("loses no acknowledged write when killed at random moments, compactions included", async () => {
  const data = temporaryDirectory();
  const random = seededRandom(SEED);
  // Each update changes two elements, and is large enough that snapshots are frequent.
  const writer = `
    import { writeSync } from "node:fs";
    const { LocalStore } = await import(${JSON.stringify(builtFile("store/local-store.js"))});
    const store = await LocalStore.open(${JSON.stringify(data)}, () => {});
    for (let count = parseInt(store.state.root.children.configurations?.get("a").values.notes ?? 0) + 1; ; count++) {
      await store.update((draft) => ["a", "b"].forEach((name) => draft.patch(["configurations", name], { notes: count + " ".repeat(150000) })));
      writeSync(1, count + "\\n");
    }`;
  for (let round = 0; round < 12; round++) {
    const child = launch(process.execPath, ["--input-type=module", "-e", writer]);
    await child.waitFor(/\n/);
    await sleep(random() * 120);
    await child.stop("SIGKILL");
    const store = await open(data);
    const [a, b] = ["a", "b"].map((name) => parseInt(notesOf(store, name)));
    expect([0, 1]).toContain(a - parseInt(child.stdout.trim().split("\n").at(-1)));
    expect(b).toBe(a);
    await store.close();
  }
});

it("gives 507 when it can write no more, and loses nothing", async () => {
  const data = temporaryDirectory();
  const command = `ulimit -f 128; exec "$0" "$1" serve --runtime dry-run --port 0 --data "$2"`;
  const server = launch("bash", ["-c", command, process.execPath, CLI, data], {
    env: { TRUNKLINE_ROOT_PASSWORD: PASSWORD },
  });
  const api = clientOf((await server.waitFor(/listening on ([^"\s]+)/))[1]);
  const replies = [];
  for (const letter of "abc") replies.push((await api.put(CONFIG, { notes: letter.repeat(50_000) })).status);
  expect([replies, (await api.read(CONFIG)).notes[0]]).toEqual([[200, 200, 507], "b"]);
  await api.ok("post", `${CONFIG}/routes`, { name: "small" });
  await server.stop("SIGKILL");
  const restarted = await startApi({ data });
  expect([(await restarted.read(CONFIG)).notes[0], await restarted.read(`${CONFIG}/routes`)]).toEqual([
    "b",
    { small: {} },
  ]);
});
