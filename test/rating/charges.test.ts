import { describe, expect, it } from "@jest/globals";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { assemble } from "../../src/documents/read-directory.js";
import { Client } from "../../src/client/index.js";
import { describeChanges } from "../../src/cli/show/changes.js";
import { describeReplay } from "../../src/cli/show/replay.js";
import { CONFIG, PASSWORD, startProvisioned } from "../support/api.js";
import { startLab, WITH_BACKUP, withGateway } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { recordFiles, recordLines, textRecords } from "../support/records.js";
import { temporaryDirectory } from "../support/resources.js";

const decksAt = (cost) => ({
  file_dbs: {
    File_DB: {
      rate_decks: {
        cost: { content: `name,prefix,rate,increment,setup fee\nTown,555,${cost},30/6,0.01` },
        price: { content: "prefix,rate,increment\n5,0.10,60/60" },
      },
    },
  },
  naps: { carrier: { rates: { cost: "cost" } }, pbx: { rates: { price: "price" } } },
});

describe("records", () => {
  const charges = (lab) =>
    textRecords(lab.data, "END")
      .map(({ NAP, BilledSeconds, Cost, Price }) => [NAP, BilledSeconds, Cost, Price].join(" "))
      .sort();

  it("charge at the rates that the call began with, through a crash and a new deck", async () => {
    const lab = await startLab(decksAt("0.06"));
    const { caller } = lab.connect();
    lab.advance(20_000);
    lab.crash();
    await lab.start(decksAt("9"));
    lab.advance(11_500);
    caller.request("BYE");
    expect(charges(lab)).toEqual(["carrier 36 0.046 0.10", "pbx 60 0.046 0.10"]);
  });

  it("charge nothing for a failed attempt, and do not give its cost to the caller's leg", async () => {
    const lab = await startLab(WITH_BACKUP, decksAt("0.06"));
    const caller = lab.pbx.dial("5550100");
    lab.carrier.pickUp().respond(503);
    lab.backup.pickUp().respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    lab.advance(61_000);
    caller.request("BYE");
    expect(charges(lab)).toEqual(["backup 120  0.20", "carrier 0 0 0", "pbx 120  0.20"]);
  });

  it("take a future rate at its time, with no activation", async () => {
    const lab = await startLab();
    const soon = new Date(lab.clock.now() + 120_000).toISOString();
    const content = `prefix,rate,increment,effective\n5,1,60,\n5,2,60,${soon}`;
    await lab.activate(decksAt("1"), { file_dbs: { File_DB: { rate_decks: { cost: { content } } } } });
    for (let calls = 0; calls < 2; calls++) {
      const { caller, callee } = lab.connect();
      lab.advance(1000);
      caller.request("BYE");
      callee.respond(200, { to: callee.take("BYE") });
      caller.take(200);
      lab.advance(120_000);
    }
    expect(charges(lab).slice(0, 2)).toEqual(["carrier 60 1 0.10", "carrier 60 2 0.10"]);
  });

  it("get their further columns in a new CSV file", async () => {
    const csv = withGateway({ cdr: { format: "csv", compress: false } });
    const lab = await startLab(csv);
    const { caller } = lab.connect();
    await lab.activate(csv, decksAt("0.06"));
    caller.request("BYE");
    expect(recordFiles(lab.data)).toHaveLength(2);
    expect(recordLines(lab.data).map((line) => line.split(",").length)).toEqual([24, 24, 24, 29, 29, 29]);
  });

  it("keep the charges of a call that outlasts the last deck, also through a crash", async () => {
    const lab = await startLab(decksAt("0.06"));
    const { caller } = lab.connect();
    await lab.activate();
    lab.crash();
    await lab.start();
    lab.advance(31_500);
    caller.request("BYE");
    expect(charges(lab)).toEqual(["carrier 36 0.046 0.10", "pbx 60 0.046 0.10"]);
  });

  it("lose their further columns only once the last deck's calls are over", async () => {
    const csv = withGateway({ cdr: { format: "csv", compress: false } });
    const lab = await startLab(csv, decksAt("0.06"));
    const { caller, callee } = lab.connect();
    await lab.activate(csv);
    await lab.activate(csv);
    caller.request("BYE");
    caller.take(200);
    callee.accept("BYE");
    lab.connect();
    expect(recordLines(lab.data).map((line) => line.split(",").length)).toEqual([29, 29, 29, 29, 29, 24, 24, 24]);
  });
});

it("takes a deck in Windows-1252 from a source directory", () => {
  const directory = temporaryDirectory();
  const folder = join(directory, "file_dbs/File_DB/rate_decks");
  const content = "Land;Vorwahl;Preis\nÖsterreich;43;0,02";
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "a.csv"), content, "latin1");
  expect(assemble(directory, "configuration.yaml", {}).body.file_dbs.File_DB.rate_decks).toEqual({
    "a.csv": { content },
  });
});

it("shows what a new deck and a changed file would do, in a plan, a diff and a replay", async () => {
  const api = await startProvisioned();
  const withNote = (content) => ({ file_dbs: { File_DB: { custom_files: { note: { content } } } } });
  await api.ok("put", CONFIG, decksAt("0.06"));
  await api.ok("put", CONFIG, withNote("one\ntwo\n"));
  await api.activate();
  const decks = new Client({ url: api.url, user: "root", password: PASSWORD }).rateDecks("config_1");
  await decks.update("cost", {
    content: "name,prefix,rate,increment,setup fee\nTown,555,0.09,30/6,0.01\nCity,556,1,1/1,",
  });
  await api.ok("put", CONFIG, withNote("one\n\x1b2\n"));

  const plan = await api.ok("post", `${CONFIG}/plan`, await api.read(`${CONFIG}?recursive=yes`));
  expect(describeChanges(plan.active_changes, false).map((line) => [line].flat().at(-1).trim())).toEqual([
    "~ file_dbs/File_DB/custom_files/note",
    "2 - two",
    "2 + \uFFFD2",
    "~ file_dbs/File_DB/rate_decks/cost",
    "prefixes: 1 new, 0 removed, 1 dearer, 0 cheaper",
    "largest rises:",
    "555 Town: 0.06 -> 0.09",
  ]);
  expect((await api.read(`${CONFIG}/diff?lines=yes`)).changes).toEqual(plan.active_changes);

  const replay = await api.ok("post", `${CONFIG}/replay`, { calls: Array(3).fill({ nap: "pbx", called: "5550100" }) });
  expect(replay).toMatchObject({ cost: { before: "0.21", after: "0.30" }, price: { before: "0.30", after: "0.30" } });
  expect(describeReplay(replay, false)).toContain(
    "At average_call_duration each, their cost would go from 0.21 to 0.30.",
  );

  await decks.update("cost", { currency: "EUR" });
  await api.activate();
  await decks.update("cost", { currency: "USD" });
  expect((await api.ok("post", `${CONFIG}/replay`, { calls: [{ nap: "pbx", called: "555" }] })).cost).toBeUndefined();
  expect((await api.read(`${CONFIG}/diff`)).changes).toEqual([
    expect.not.objectContaining({ rates: expect.anything() }),
  ]);
});
