import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { Spool } from "../../src/cdr/spool.js";
import { FakeClock } from "../support/clock.js";
import { startLab, withGateway } from "../support/lab.js";
import { fakeRadius, radiusAt, recordFiles, recordLines, textRecords } from "../support/records.js";
import { eventually, temporaryDirectory } from "../support/resources.js";

const withCdr = (cdr) => withGateway({ cdr: { compress: false, ...cdr } });
const PLAIN = withCdr({});

function hangUp({ caller, callee }) {
  caller.request("BYE");
  caller.take(200);
  callee.accept("BYE");
}

const ends = (lab) => textRecords(lab.data, "END").map((end) => end.Called);
const openFile = (lab) => join(lab.data, "cdr", recordFiles(lab.data).at(-1));
const journalFile = (lab) => join(lab.data, "calls", readdirSync(join(lab.data, "calls")).at(-1));
const warnings = (lab) => lab.logged.filter(({ level }) => level === "warn").map(({ message }) => message);
const ENDINGS = ["stop", "crash"];

/** Puts a file in a folder's place, which stops root too. Returns what undoes it. */
function block(lab, name) {
  const path = join(lab.data, name);
  lab.allowsErrors = true;
  renameSync(path, `${path}.aside`);
  writeFileSync(path, "");
  return () => {
    rmSync(path);
    renameSync(`${path}.aside`, path);
  };
}

async function restart(lab, ending, ...bodies) {
  await lab[ending]();
  await lab.start(...bodies);
}

describe("records that their folder does not take", () => {
  it.each(ENDINGS)("outlast a %s, and are then written once", async (ending) => {
    const lab = await startLab(PLAIN);
    const repair = block(lab, "cdr");
    for (const called of ["1", "2", "3"]) hangUp(lab.connect({ called }));
    await lab[ending]();
    repair();
    await lab.start(PLAIN);
    expect(ends(lab)).toEqual(["1", "1", "2", "2", "3", "3"]);
    for (const name of recordFiles(lab.data)) rmSync(join(lab.data, "cdr", name));
    await restart(lab, "crash", PLAIN);
    expect(ends(lab)).toEqual([]);
  });

  it("include those of the calls that a stop hangs up", async () => {
    const lab = await startLab(PLAIN);
    lab.connect({ called: "1" });
    const repair = block(lab, "cdr");
    await lab.stop();
    repair();
    await lab.start(PLAIN);
    expect([ends(lab), textRecords(lab.data, "BEG").length]).toEqual([["1", "1"], 2]);
  });

  it("are not written again once they have been written and collected", async () => {
    const lab = await startLab(PLAIN);
    const repair = block(lab, "cdr");
    hangUp(lab.connect());
    repair();
    lab.advance(1000);
    expect(ends(lab)).toHaveLength(2);
    rmSync(openFile(lab));
    await restart(lab, "crash", PLAIN);
    expect(ends(lab)).toEqual([]);
  });

  it.each(ENDINGS)("reach the RADIUS server after a %s", async (ending) => {
    const server = await fakeRadius();
    const radius_servers = { billing: radiusAt(server, { server_type: "Accounting" }) };
    const bodies = [withCdr({ mode: "radius" }), { radius_servers }];
    const lab = await startLab(...bodies);
    const repair = block(lab, "spool");
    hangUp(lab.connect());
    await lab[ending]();
    repair();
    await lab.start(...bodies);
    await eventually(() => {
      lab.advance(0);
      expect(lab.status().details.records).toMatchObject({ radius_cnt: 4, spooled_cnt: 0, lost_cnt: 0 });
    });
  });
});

describe("the open record file", () => {
  const moveAway = (path) => renameSync(path, join(path, "../../moved"));
  const HABITS = [
    ["deleted", (path) => rmSync(path)],
    ["moved", moveAway],
    ["truncated", (path) => truncateSync(path)],
    ["replaced", (path) => [moveAway(path), writeFileSync(path, "")]],
  ];

  it.each(HABITS)("is followed by a new one when it is %s", async (habit, tamper) => {
    const lab = await startLab(PLAIN);
    hangUp(lab.connect({ called: "1" }));
    const path = openFile(lab);
    tamper(path);
    hangUp(lab.connect({ called: "2" }));
    expect(warnings(lab)).toEqual([expect.stringContaining(habit)]);
    expect(recordFiles(lab.data).filter((name) => name.includes("_open"))).toHaveLength(1);
    expect(openFile(lab)).not.toBe(path);
    expect(ends(lab)).toEqual(["2", "2"]);
    await restart(lab, "crash", PLAIN);
    expect(ends(lab)).toEqual(["2", "2"]);
  });

  it.each(HABITS)("is not filled again when it is %s after a stop", async (_habit, tamper) => {
    const lab = await startLab(PLAIN);
    hangUp(lab.connect());
    await lab.stop();
    tamper(openFile(lab));
    await lab.start(PLAIN);
    expect(recordLines(lab.data)).toEqual([]);
  });

  it("is not filled again when it was synced, and truncated just before a crash", async () => {
    const lab = await startLab(PLAIN);
    hangUp(lab.connect());
    await eventually(() => {
      lab.advance(1000);
      expect(readFileSync(journalFile(lab)).includes("synced")).toBe(true);
    });
    truncateSync(openFile(lab));
    await restart(lab, "crash", PLAIN);
    expect(recordLines(lab.data)).toEqual([]);
  });

  it("is let go by the operation reopen, and stays if nobody has touched it", async () => {
    const lab = await startLab(PLAIN);
    hangUp(lab.connect());
    const path = openFile(lab);
    lab.gateway.operations.reopen({});
    expect(openFile(lab)).toBe(path);
    truncateSync(path);
    lab.gateway.operations.reopen({});
    await restart(lab, "crash", PLAIN);
    expect([recordLines(lab.data), existsSync(path)]).toEqual([[], false]);
  });

  it("has a successor with a header, which is rotated in its turn", async () => {
    const lab = await startLab(withCdr({ format: "csv", rotate_every: "1 minute" }));
    const call = lab.connect();
    lab.advance(30_000);
    rmSync(openFile(lab));
    hangUp(call);
    expect(recordLines(lab.data).map((line) => line.split(",")[1])).toEqual(["StatusType", "Stop", "Stop"]);
    lab.advance(60_000);
    expect(recordFiles(lab.data)).toEqual(["20260105T120030.000Z_20260105T120130.000Z.csv"]);
  });
});

describe("the journal of calls", () => {
  it.each([
    ["deleted", (path) => rmSync(path)],
    ["truncated", (path) => truncateSync(path)],
    ["deleted with its folder", (path) => rmSync(join(path, ".."), { recursive: true })],
  ])("is written anew when it is %s", async (_habit, tamper) => {
    const lab = await startLab(PLAIN);
    lab.connect();
    tamper(journalFile(lab));
    lab.connect();
    await restart(lab, "crash", PLAIN);
    expect(lab.status().activeCalls).toBe(2);
  });

  it("is looked at only once a second by turns that have nothing to save", async () => {
    const lab = await startLab(PLAIN);
    lab.connect();
    rmSync(journalFile(lab));
    lab.pbx.dial("1");
    expect(warnings(lab)).toEqual([]);
    lab.advance(1000);
    lab.pbx.dial("2");
    await restart(lab, "crash", PLAIN);
    expect(lab.status().activeCalls).toBe(1);
  });

  it("learns by itself of a call that ended while it could not be written", async () => {
    const lab = await startLab(PLAIN);
    const [ended] = [lab.connect({ called: "1" }), lab.connect({ called: "2" })];
    const repair = block(lab, "calls");
    hangUp(ended);
    expect(lab.status().conditions).toMatchObject([{ type: "disk", subject: "calls" }]);
    // With its file kept, the journal has to say that the call is over.
    repair();
    cpSync(join(lab.data, "calls"), join(lab.data, "before"), { recursive: true });
    lab.advance(1000);
    expect(lab.status().conditions).toEqual([]);
    lab.crash();
    cpSync(join(lab.data, "before"), join(lab.data, "calls"), { recursive: true });
    await lab.start(PLAIN);
    await lab.stop();
    expect(ends(lab)).toEqual(["1", "1", "2", "2"]);
  });

  it("has the records that it missed once it can be written again", async () => {
    const lab = await startLab(PLAIN);
    const repairs = [block(lab, "calls"), block(lab, "cdr")];
    hangUp(lab.connect({ called: "1" }));
    repairs[0]();
    lab.advance(1000);
    lab.crash();
    repairs[1]();
    await lab.start(PLAIN);
    expect(ends(lab)).toEqual(["1", "1"]);
  });

  it("says so when a stop has nowhere to keep records", async () => {
    const lab = await startLab(PLAIN);
    block(lab, "calls");
    block(lab, "cdr");
    hangUp(lab.connect());
    await lab.stop();
    expect(lab.logged.at(-1).message).toMatch(/^Call records are lost/);
  });

  it("has room set aside, which a restart goes on using", async () => {
    const lab = await startLab(PLAIN);
    const call = lab.connect();
    await restart(lab, "crash", PLAIN);
    hangUp(call);
    expect(readdirSync(join(lab.data, "calls"))).toEqual(["1.v1.jsonl"]);
    const content = readFileSync(journalFile(lab));
    expect(content.length - content.lastIndexOf("\n")).toBeGreaterThan(2 ** 20);
  });

  it("takes calls and waiting records along to its next file", async () => {
    const lab = await startLab(PLAIN);
    lab.crash();
    writeFileSync(journalFile(lab), "x".repeat(16 * 2 ** 20 - 10_000));
    await lab.start(PLAIN);
    const repair = block(lab, "cdr");
    lab.connect();
    for (let count = 0; count < 10; count++) hangUp(lab.connect());
    expect(readdirSync(join(lab.data, "calls"))).toEqual(["2.v1.jsonl"]);
    lab.crash();
    repair();
    await lab.start(PLAIN);
    expect([recordLines(lab.data).length, lab.status().activeCalls]).toEqual([2 + 4 * 10, 1]);
  });

  it("keeps nothing of a call after a stop", async () => {
    const lab = await startLab(PLAIN);
    hangUp(lab.connect());
    await lab.stop();
    expect(readdirSync(join(lab.data, "calls"))).toHaveLength(1);
    expect(readFileSync(journalFile(lab), "utf8").includes("5550100")).toBe(false);
  });
});

it("counts spooled records that someone deleted as lost, and goes on", async () => {
  const server = await fakeRadius();
  const radius_servers = { billing: radiusAt(server, { server_type: "Accounting" }) };
  const lab = await startLab(withCdr({ mode: "radius" }), { radius_servers });
  server.answer = () => undefined;
  for (let count = 0; count < 100; count++) hangUp(lab.connect());
  rmSync(join(lab.data, "spool"), { recursive: true });
  mkdirSync(join(lab.data, "spool"));
  hangUp(lab.connect({ called: "1" }));
  server.answer = server.usual;
  await eventually(() => {
    lab.advance(1000);
    expect(lab.status().details.records.spooled_cnt).toBe(0);
  });
  const { radius_cnt: sent, lost_cnt: lost } = lab.status().details.records;
  expect([sent + lost, lost > 0]).toEqual([404, true]);
  expect(server.requests.some((request) => String(request[30]) === "1")).toBe(true);
});

describe("a start that cannot take up what the last process left", () => {
  it("carries no call, since none would get its records", async () => {
    const lab = await startLab(PLAIN);
    await lab.stop();
    mkdirSync(join(lab.data, "calls", "99.v1.jsonl"));
    await expect(lab.start(PLAIN)).rejects.toThrow("EISDIR");
    lab.pbx.dial();
    expect(lab.carrier.drain()).toEqual([]);
    lab.crash();
  });

  it("is not caused by a spool segment that could not be made", () => {
    const folder = temporaryDirectory();
    const spool = new Spool(folder, new FakeClock());
    // A link into a missing folder can be neither read nor created, even by root.
    symlinkSync(join(folder, "missing", "file"), join(folder, "1.v1.jsonl"));
    spool.resume([
      ["1.v1.jsonl", 0, "record\n"],
      ["1.v1.jsonl", 0, "", "waiting"],
    ]);
    expect(spool.count).toBe(1);
  });
});
