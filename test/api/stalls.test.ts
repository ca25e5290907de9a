import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { configurationType } from "../../schemas/tree.js";
import { auditEntries } from "../../src/access/audit.js";
import { OWNER } from "../../src/access/rights.js";
import { readCsv, readDocument } from "../../src/api/body-reader.js";
import { send } from "../../src/api/replies.js";
import { replyBytes } from "../../src/api/reply-text.js";
import { readRoutesCsv } from "../../src/api/routes-csv.js";
import { writeRouteTableInSteps } from "../../src/csv/routes.js";
import { Deployer } from "../../src/deploy/deployer.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { Validator } from "../../src/deploy/validator.js";
import { NotJson } from "../../src/documents/json-outline.js";
import { readLongJson } from "../../src/documents/long-json.js";
import { textInSteps } from "../../src/monitor/exposition.js";
import { packStatus, unpackStatus } from "../../src/runtime/status-transfer.js";
import { BlobFolder } from "../../src/store/blob-folder.js";
import { toLine, toLinesInSteps } from "../../src/store/lines.js";
import { readSnapshotInSteps, snapshotRecords } from "../../src/store/snapshot.js";
import { endsSoon } from "../../src/store/store.js";
import { countChanges } from "../../src/tree/counts.js";
import { diffInSteps } from "../../src/tree/diff.js";
import { Draft, emptyState, hashOf } from "../../src/tree/draft.js";
import { longFilesIn } from "../../src/tree/files.js";
import { graftInSteps } from "../../src/tree/graft.js";
import { renderElementInSteps } from "../../src/tree/render.js";
import { jsonPieces } from "../../src/util/json-pieces.js";
import { PIECE } from "../../src/util/long-text.js";
import { atOnce, eachInSteps, inTurns, sortInSteps } from "../../src/util/steps.js";
import { isWide, MOST_NARROW_MEMBERS } from "../../src/util/wide-objects.js";
import { CONFIG, startProvisioned } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { MemoryStore } from "../support/memory-store.js";
import { temporaryDirectory } from "../support/resources.js";
import { THREE_NAPS } from "../support/tree.js";
import { notesOf, setNotes } from "../store/contract.js";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const routesOf = (count, route = {}) => Object.fromEntries(times(count, (at) => [`r${at}`, route]));
const parse = (text) => atOnce(readLongJson(Buffer.from(text)));
const JSON_TYPE = { isYaml: false };
const YAML_TYPE = { isYaml: true };

/** The result of some steps, and how often they could have paused. */
function counting(steps) {
  for (let pauses = 0; ; pauses++) {
    const { done, value } = steps.next();
    if (done) return { value, pauses };
  }
}

/** The result of a task, and the turns of the event loop that went by meanwhile. */
async function withTurns(task) {
  let turns = 0;
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  try {
    const value = await task();
    return { value, turns };
  } finally {
    clearImmediate(next);
  }
}

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

describe("steps", () => {
  it("give the event loop a turn every few thousand items, and take none for short work", async () => {
    const turnsFor = async (count) =>
      (await withTurns(() => inTurns(eachInSteps(Array(count).keys(), () => undefined)))).turns;
    expect(await turnsFor(100)).toBe(0);
    expect(await turnsFor(50_000)).toBeGreaterThanOrEqual(12);
  });

  it("sort as a stable sort does", () => {
    const rows = times(9000, (at) => ({ at, key: (at * 7919) % 100 }));
    const compare = (a, b) => a.key - b.key;
    const { value, pauses } = counting(sortInSteps(rows, compare));
    expect(value.map(({ at }) => at).join()).toBe(
      rows
        .toSorted(compare)
        .map(({ at }) => at)
        .join(),
    );
    expect(pauses).toBeGreaterThan(8);
  });
});

describe("long JSON", () => {
  const pad = " ".repeat(PIECE + 1);
  const long = "x".repeat(PIECE + 1);

  it("is read as JSON.parse reads it, wherever it is cut", () => {
    const text = (value, isPadded) => {
      const around = (inner) => (isPadded() ? pad + inner : inner);
      if (Array.isArray(value)) return `[${around(value.map((item) => around(text(item, isPadded))).join())}]`;
      if (typeof value !== "object" || value === null) return JSON.stringify(value);
      const members = Object.entries(value).map(([key, inner]) =>
        around(`${JSON.stringify(key)}:${text(inner, isPadded)}`),
      );
      return `{${around(members.join())}}`;
    };
    const property = fc.property(fc.jsonValue({ maxDepth: 3 }), fc.infiniteStream(fc.boolean()), (value, padding) => {
      expect(JSON.stringify(parse(text(value, () => padding.next().value)))).toBe(JSON.stringify(value));
    });
    fc.assert(property, { numRuns: 40, seed: 1 });
    expect(Object.keys(parse(`{"__proto__": [${pad}], "${long}": "${long}"}`))).toEqual(["__proto__", long]);
  });

  it("keeps each character and escape of a long text whole, in reading and in writing", () => {
    const tail = '\\ud83d\\ude00é😀\\\\\\"\\n';
    for (let shift = 0; shift < 24; shift++) {
      const text = `{"a":"${"x".repeat(PIECE - shift)}${tail}"}`;
      const { a } = JSON.parse(text);
      const body = parse(text + pad);
      const schema = { properties: { a: { "x-blob": "text" } } };
      const file = atOnce(longFilesIn(schema, body)).get("a") ?? Buffer.from(body.a);
      expect([file.equals(Buffer.from(a)), JSON.parse([...jsonPieces(body)].join("")).a === a]).toEqual([true, true]);
    }
  });

  it.each([
    ["a comma that comes last", `[${pad}1,]`],
    ["the same in an object", `{${pad}"a":1,}`],
    ["a comma that comes first", `[${pad},1]`],
    ["brackets that do not match", `[${pad}1}`],
    ["a missing end", `[${pad}1`],
    ["two documents", `{${pad}},{}`],
    ["a missing comma", `[[${pad}] [${pad}]]`],
    ["a missing colon", `{"a" [${pad}]}`],
    ["an open quote", `"${long}`],
    ["a key in two parts", `{"a":1${pad},"a":2}`],
    ["a key twice in one part", `[${pad}{"a":1,"a":2}]`],
    ["deep nesting", `${"[".repeat(33)}${"]".repeat(33)}`],
  ])("is refused with %s", (_what, text) => {
    expect(() => parse(text)).toThrow(NotJson);
  });

  it("is refused past the limits", () => {
    expect(() => parse(`[${"1,".repeat(2_000_000)}1]`)).toThrow("at most 2,000,000 members");
    expect(() => parse(`[${",".repeat(1_900_000)}]`.repeat(9))).toThrow("at most 16,000,000 values");
  });

  it("never makes one object of very many members, though it reads as one", () => {
    const text = JSON.stringify({ ...routesOf(MOST_NARROW_MEMBERS, { nap: "pbx" }), last: null });
    const wide = parse(text);
    expect([isWide(wide), wide.r7, wide.last, "r8" in wide, Object.hasOwn(wide, "toString")]).toEqual([
      true,
      { nap: "pbx" },
      null,
      true,
      false,
    ]);
    expect([JSON.stringify(wide) === text, [...jsonPieces(wide)].join("") === text]).toEqual([true, true]);
  });

  it("is written as JSON.stringify writes it, in a reply and in the journal", () => {
    const value = { none: undefined, list: [long, [long], null, 1], inner: { long, é: "\n" } };
    expect(String(atOnce(replyBytes(value))) === `${JSON.stringify(value)}\n`).toBe(true);
    const { value: lines, pauses } = counting(toLinesInSteps([1, value, {}]));
    expect(String(lines) === [1, value, {}].map((each) => toLine(JSON.stringify(each))).join("")).toBe(true);
    expect(pauses).toBeGreaterThan(3);
  });
});

describe("a body that no parser can read in steps", () => {
  const lines = "\n".repeat(3 * PIECE);
  const inThread = async (task) => {
    const { value, turns } = await withTurns(task);
    expect(turns).toBeGreaterThan(0);
    return value;
  };

  it("is read in a thread, with the same results and the same complaints", async () => {
    const read = (text, type, encoding) => inThread(() => readDocument(Buffer.from(text, encoding), type));
    expect(await read(`a: 007${"\n".repeat(20_000)}`, YAML_TYPE)).toEqual({ a: "007" });
    expect((await read(`a: &a ${"x".repeat(1000)}\nb: [${"*a,".repeat(1000)}]`, YAML_TYPE)).b).toHaveLength(1000);
    expect(await read(`{"a": "é"}${lines}`, JSON_TYPE, "utf16le")).toEqual({ a: "é" });
    expect(await read(lines, JSON_TYPE)).toBeUndefined();
    await expect(read(`{"a": 1,${lines}"a": 2}`, JSON_TYPE)).rejects.toThrow(
      `line ${3 * PIECE + 1}, column 1: the key "a"`,
    );
    const table = await inThread(() => readCsv(Buffer.from(`café${lines}`, "latin1")));
    expect(table.join("").trim()).toBe("café");
  });
});

describe("work on a large configuration", () => {
  const COUNT = 2000;
  const PATH = ["configurations", "c"];

  it("can pause at least once in 200 routes", () => {
    const pauses = {};
    const run = (name, steps) => {
      const { value, pauses: count } = counting(steps);
      pauses[name] = count;
      return value;
    };
    const draft = new Draft(emptyState);
    const editor = editorOf(draft, DEFAULT_SITE);
    const body = { ...THREE_NAPS, routes: routesOf(COUNT, { nap: "pbx" }) };
    run("create", editor.createInSteps(["configurations"], body, "c"));
    run("finish", editor.finishInSteps("Creation"));
    const made = draft.get(PATH);
    run("count", countChanges(emptyState.root, draft.root, PATH));
    run("diff", diffInSteps(undefined, made, configurationType));
    run(
      "graft",
      graftInSteps(new Draft(emptyState), PATH, made, () => Buffer.alloc(0)),
    );
    const view = { recursive: true, canRead: () => true, blobs: () => Buffer.alloc(0) };
    const { routes } = run("render", renderElementInSteps(made, configurationType, view));
    const columns = times(20, (at) => `c${at}`);
    const table = run("write CSV", writeRouteTableInSteps(Object.values(routes), columns)).join("");
    run("read CSV", readRoutesCsv(table, draft.root, [...PATH, "routes"]));
    run("read a snapshot", readSnapshotInSteps(snapshotRecords({ state: draft.state, sequence: 1 })));
    const later = () => editorOf(new Draft(draft.state), DEFAULT_SITE, { replace: true });
    run("rename", later().updateInSteps([...PATH, "naps", "backup"], { name: "spare" }));
    run("empty", later().updateInSteps([...PATH, "routes"], {}));
    run("delete", later().removeInSteps(PATH));
    expect(Object.entries(pauses).filter(([, count]) => count < COUNT / 200)).toEqual([]);
  });

  it("is all or nothing to readers, and comes in order with other writes", async () => {
    const api = await startProvisioned();
    const routes = `${CONFIG}/routes`;
    const many = routesOf(MOST_NARROW_MEMBERS + 1, { nap: "pbx", remapped_nap: "carrier" });
    let isOver = false;
    const writing = api.ok("put", routes, many).finally(() => (isOver = true));
    const totals = new Set();
    while (!isOver) totals.add(Number((await api.get(`${routes}?limit=0`)).headers["x-total-count"]));
    expect((await writing).added).toBe(MOST_NARROW_MEMBERS + 1);
    expect([...totals].filter((total) => total !== 1 && total !== MOST_NARROW_MEMBERS + 2)).toEqual([]);

    const listed = await api.get(routes);
    expect(Object.keys(listed.body)).toEqual(["out", ...Object.keys(many).sort()]);
    expect(Number(listed.headers["content-length"])).toBe(listed.text.length);
    const diff = await api.get(`${CONFIG}/diff`);
    expect((await api.get(`${CONFIG}/diff`, { "If-None-Match": diff.headers.etag })).status).toBe(304);
    expect((await api.put(CONFIG, many)).body.message).toContain("more than 10,000 keys");

    const file = `${CONFIG}/file_dbs/File_DB/custom_files/long.csv`;
    const content = "1555,é😀\n".repeat(PIECE / 4);
    await api.ok("post", file, `\uFEFF${content}`, { "Content-Type": "text/csv" });
    expect((await api.read(file)).content === content).toBe(true);
  });
});

describe("a long file", () => {
  const content = Buffer.from(times(PIECE + 2, (at) => at % 251));

  it("is decoded from base64 in steps, unless it is faulty", () => {
    const decode = (a) => atOnce(longFilesIn({ properties: { a: { "x-blob": "base64" } } }, { a })).get("a");
    const text = content.toString("base64").replace(/.{76}/g, "$&\r\n");
    expect([decode(text).equals(content), decode(`${text}!`), decode(`QQ==${text}`)]).toEqual([
      true,
      undefined,
      undefined,
    ]);
  });

  it("is sent over several turns, however fast its reader is", async () => {
    const response = Object.assign(new Writable({ write: (_chunk, _encoding, done) => done() }), { writeHead() {} });
    const body = Buffer.alloc(10 * PIECE);
    const sending = () => Promise.all([send({ method: "POST", headers: {} }, response, { body }), finished(response)]);
    expect((await withTurns(sending)).turns).toBeGreaterThanOrEqual(9);
  });

  it("is checked against its hash when it is read in steps", () => {
    const folder = join(temporaryDirectory(), "files");
    mkdirSync(folder);
    for (const name of [hashOf(content), "other"]) writeFileSync(join(folder, name), content);
    const read = (hash) => atOnce(new BlobFolder(folder).readInSteps(hash));
    expect(read(hashOf(content)).equals(content)).toBe(true);
    expect(() => read("other")).toThrow("corrupt");
  });
});

describe("while an edit pauses", () => {
  /** Resolves once the store is busy with an edit that ends when the result is called. */
  async function occupy(store, edit = () => undefined) {
    const { open, opened } = gate();
    const update = store.update(async (draft) => {
      edit(draft);
      await opened;
    });
    while (!store.isBusy) await new Promise(setImmediate);
    return () => {
      open();
      return update;
    };
  }

  it("nobody sees its changes, later updates wait, and a login does not", async () => {
    const store = new MemoryStore();
    await setNotes(store, "old");
    const finish = await occupy(store, (draft) => draft.patch(["configurations", "c"], { notes: "long" }));
    const later = store.update((draft) => draft.get(["configurations", "c"]).values.notes);
    expect([await endsSoon(store, later), notesOf(store)]).toEqual([false, "old"]);
    await finish();
    expect(await later).toBe("long");
    await new Promise(setImmediate);
    expect(await endsSoon(store, setNotes(store, "last"))).toBe(true);
  });

  it("its failure leaves no trace", async () => {
    const store = new MemoryStore();
    const failing = store.update(async (draft) => {
      draft.patch(["configurations", "gone"], { notes: "half" });
      await new Promise(setImmediate);
      throw new Error("no");
    });
    const results = await Promise.allSettled([failing, setNotes(store, "kept")]);
    expect([results[0].status, notesOf(store, "gone"), notesOf(store)]).toEqual(["rejected", undefined, "kept"]);
  });

  /** Revision 2 is to be confirmed within a second. `wentBack` resolves to the revision that calls are given next. */
  async function unconfirmed() {
    const store = new MemoryStore();
    const clock = new FakeClock();
    const back = gate();
    const host = { swap: (_plan, record) => record(), resume: async (plan) => back.open(plan.revision), setLock() {} };
    const deployer = new Deployer({ system: "s", store, host, clock, log() {}, validator: new Validator([]) });
    await store.update((draft) => {
      const editor = editorOf(draft, DEFAULT_SITE, { isMaker: true });
      editor.create(["configurations"], { name: "c" });
      editor.create(["systems"], { name: "s" });
    });
    const activate = (more) => deployer.activate({ configuration: "c", actor: OWNER, ...more });
    await activate();
    await activate({ confirmWithin: 1000 });
    return { store, clock, deployer, activate, wentBack: back.opened };
  }

  it("an unconfirmed activation reverts on time, and is recorded afterwards", async () => {
    const { store, clock, deployer, wentBack } = await unconfirmed();
    const finish = await occupy(store);
    clock.advance(1000);
    expect(await wentBack).toBe(1);
    await finish();
    await deployer.stop();
    expect(auditEntries(store.state.root, OWNER)[0].action).toBe("unconfirmed");
  });

  it("it also does so if the edit is that of another apply", async () => {
    const { clock, deployer, activate, wentBack } = await unconfirmed();
    const started = gate();
    const edited = gate();
    const edit = () => {
      started.open();
      return edited.opened;
    };
    const applying = activate({ edit });
    await started.opened;
    clock.advance(1000);
    expect(await wentBack).toBe(1);
    edited.open();
    await applying;
    await deployer.stop();
    expect(deployer.deployment).toMatchObject({ revision: 3, confirm_by: 0 });
  });
});

describe("many NAPs", () => {
  it("have their status cross between threads in steps", () => {
    const naps = new Map(times(1000, (at) => [`n${at}`, { isAvailable: at % 2 === 0, details: { calls: at } }]));
    const packing = counting(packStatus({ activeCalls: 3, naps }));
    const unpacking = counting(unpackStatus(packing.value));
    expect([unpacking.value.activeCalls, [...unpacking.value.naps]]).toEqual([3, [...naps]]);
    expect(Math.min(packing.pauses, unpacking.pauses)).toBeGreaterThan(10);
    expect([...atOnce(unpackStatus(atOnce(packStatus({ naps }, ["n7"])))).naps.keys()]).toEqual(["n7"]);
  });

  it("have metrics in which a name stays a label", () => {
    const families = [
      { type: "gauge", name: "none", help: "Unmeasured.", rows: [[undefined]] },
      { type: "gauge", name: "up", help: "Up.", rows: [[true, { nap: 'a"\\\n', side: "in" }], [-Infinity]] },
    ];
    expect(atOnce(textInSteps(families))).toBe(
      '# HELP up Up.\n# TYPE up gauge\nup{nap="a\\"\\\\\\n",side="in"} 1\nup -Inf\n',
    );
  });
});
