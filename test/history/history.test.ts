import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text as readText } from "node:stream/consumers";
import { describe, expect, it, jest } from "@jest/globals";
import { callRecordActions } from "../../src/api/actions/call-records.js";
import { Query } from "../../src/api/request.js";
import { recordOf } from "../../src/history/call-record.js";
import { recordsCsv, summaryCsv } from "../../src/history/csv.js";
import { DuckDb } from "../../src/history/duckdb.js";
import { readFilter } from "../../src/history/filter.js";
import { History } from "../../src/history/history.js";
import { CallAssembler } from "../../src/history/import/assembler.js";
import { linesOf, textIn } from "../../src/history/import/file-lines.js";
import { RecordReader } from "../../src/history/import/record-reader.js";
import { Keeper } from "../../src/history/keeper.js";
import { HistoryProcess } from "../../src/history/process.js";
import { readCursor } from "../../src/history/search.js";
import { TimeZone } from "../../src/util/time-zone.js";
import { FakeClock } from "../support/clock.js";
import { callLine, spool } from "../support/history.js";
import { Lab, startLab, WITH_BACKUP, withGateway, withProfile } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { recordLines, textRecords } from "../support/records.js";
import { defer, temporaryDirectory } from "../support/resources.js";

const NOW = Date.parse("2026-03-30T10:00:00Z");

/** What the history's process does, in this one. */
function historyOf(data = temporaryDirectory(), timeZone = "UTC") {
  const logged = [];
  const keeper = new Keeper({ data, system: "system_1" }, (_level, message) => logged.push(message));
  const filterOf = (given) => readFilter(given, NOW, TimeZone.named(timeZone));
  const page = (given = {}, limit = 100, cursor = undefined) =>
    keeper.search({ filter: filterOf(given), limit, cursor, now: NOW });
  return {
    data,
    keeper,
    logged,
    page,
    find: async (given = {}) => (await page(given)).records,
    summary: (by, given = {}) => keeper.summarize({ filter: filterOf(given), by, timeZone }),
    import: (text, keepSince = 0, times = {}) => keeper.import({ content: Buffer.from(text), keepSince, times }),
  };
}

const RATED = {
  file_dbs: {
    File_DB: {
      rate_decks: {
        cost: { content: "name,prefix,rate,increment\nTown,555,0.06,30/6\nVillage,777,0.6,60/60" },
        price: { content: "prefix,rate,increment\n5,0.10,60/60" },
      },
    },
  },
  naps: {
    carrier: { rates: { cost: "cost" } },
    backup: { rates: { cost: "cost" } },
    pbx: { rates: { price: "price" } },
  },
};
const withHistory = (history) => withGateway({ history });
const spooled = (lab, folder = "spool") =>
  readdirSync(join(lab.data, "history", folder))
    .map((name) => readFileSync(join(lab.data, "history", folder, name), "utf8"))
    .join("");

function talk(lab, milliseconds, options = {}) {
  const { caller, callee } = lab.connect(options);
  lab.advance(milliseconds);
  caller.request("BYE");
  callee.accept("BYE");
  caller.take(200);
}

function failOver(lab) {
  const caller = lab.pbx.dial("5550100");
  const refusing = lab.carrier.pickUp();
  refusing.respond(503);
  refusing.take("ACK");
  const callee = lab.backup.pickUp();
  callee.respond(100);
  lab.advance(1500);
  callee.respond(200, { body: ANSWER });
  callee.take("ACK");
  caller.take(200);
  caller.ack();
  return { caller, callee };
}

describe("the gateway's calls", () => {
  it("have one record each, with the attempts and the charges from before a crash", async () => {
    const config = [WITH_BACKUP, RATED, { routes: { second: { remapped_called: "/^555/5559/" } } }];
    const lab = await startLab(...config);
    const { callee } = failOver(lab);
    lab.advance(20_000);
    lab.crash();
    await lab.start(...config);
    lab.advance(11_400);
    callee.request("BYE");
    const history = historyOf(lab.data);
    const records = await history.find();
    expect(records).toMatchObject([
      {
        nap: "pbx",
        outgoing_nap: "backup",
        route: "second",
        called: "5550100",
        sent_called: "55590100",
        answered: true,
        seconds: 31,
        billed_seconds: 60,
        pdd: 1.5,
        cause: "normal",
        ended_by: "callee",
        destination: "Town",
        cost: "0.036",
        price: "0.10",
        attempts: [
          { nap: "carrier", cause: "503_service_unavailable", answered: false },
          { nap: "backup", seconds: 31 },
        ],
      },
    ]);
    const { SessionId } = textRecords(lab.data, "END")[0];
    const finds = [{ session_id: SessionId.toUpperCase() }, { called: "5590" }, { called: "(555) 01-00" }];
    for (const filter of [...finds, { tried_nap: "carrier" }, { cause: "200" }, { calling: "0199" }])
      expect(await history.find(filter)).toEqual(records);
    const misses = [{ outgoing_nap: "carrier" }, { tried_nap: "carr" }, { called: "%" }, { nap: "' OR true --" }];
    for (const filter of [...misses, { answered: false }]) expect(await history.find(filter)).toEqual([]);
    expect((await history.summary("outgoing_nap")).rows).toMatchObject([
      { key: "backup", calls: 1, seconds: 31, asr: 100, acd: 31, pdd: 1.5, margin: "0.064", failed_over: 0 },
      { key: "carrier", calls: 0, asr: null, failed_over: 1 },
    ]);
  });

  it("include those that were refused or cancelled", async () => {
    const lab = await startLab();
    lab.backup.dial("911");
    lab.advance(10);
    const caller = lab.pbx.dial("5550100");
    lab.carrier.pickUp().respond(180);
    caller.cancel();
    expect(await historyOf(lab.data).find()).toMatchObject([
      { nap: "pbx", answered: false, ended_by: "caller", attempts: [{ nap: "carrier", answered: false }] },
      { nap: "backup", called: "911", cause: "no_route", ended_by: "gateway", outgoing_nap: "", attempts: [] },
    ]);
  });

  it("cost what all their legs cost, when the caller has transferred and left before a crash", async () => {
    const config = [
      RATED,
      withProfile({ transfer_mode: "local" }),
      { routes: { out: { called: "5550100" }, onward: { called: "777", remapped_nap: "backup" } } },
      { naps: { pbx: { rates: { price: "" } } } },
    ];
    const lab = await startLab(...config);
    const { caller, callee } = lab.connect();
    caller.request("REFER", { headers: { "Refer-To": "<sip:777@inside.example>" } });
    lab.backup.pickUp().respond(200, { body: ANSWER });
    callee.accept("INVITE", { body: ANSWER });
    caller.request("BYE");
    expect(existsSync(join(lab.data, "history"))).toBe(false);
    lab.crash();
    await lab.start(...config);
    lab.advance(30_000);
    callee.request("BYE");
    expect(await historyOf(lab.data).find()).toMatchObject([
      { nap: "pbx", cost: "0.63", attempts: [{ cost: "0.03" }, { cost: "0.6" }] },
    ]);
  });

  it("are completed from the journal, and loaded once, when a crash tears the spool", async () => {
    const lab = await startLab();
    const history = historyOf(lab.data);
    talk(lab, 100);
    expect(await history.find()).toHaveLength(1);
    talk(lab, 100);
    lab.crash();
    const [name] = readdirSync(join(lab.data, "history/spool"));
    truncateSync(join(lab.data, "history/spool", name), spooled(lab).length - 40);
    expect(await history.find()).toHaveLength(1);
    await lab.start();
    talk(lab, 100);
    expect(await history.find()).toHaveLength(3);
    expect(readdirSync(join(lab.data, "history/spool"))).not.toContain(name);
    expect(history.logged).toEqual([]);
  });

  it("go on with an alarm while the spool cannot be written, and reach it afterwards", async () => {
    const lab = new Lab();
    writeFileSync(join(lab.data, "history"), "");
    await lab.start();
    talk(lab, 1000);
    expect(lab.status().conditions).toMatchObject([{ type: "history_failing", subject: "spool" }]);
    lab.crash();
    await lab.start();
    await lab.stop();
    await lab.start();
    talk(lab, 1000);
    rmSync(join(lab.data, "history"));
    lab.advance(2000);
    expect(lab.status().conditions).toEqual([]);
    expect(await historyOf(lab.data).find()).toHaveLength(2);
  });

  it("are left out, with an alarm and a count, only while the spool is full", async () => {
    const lab = await startLab(withHistory({ spool_megabytes: 8 }));
    const backlog = spool(lab.data, []);
    truncateSync(backlog, 8 * 2 ** 20);
    talk(lab, 100);
    expect(lab.status()).toMatchObject({ details: { history: { lost_cnt: 1 } }, conditions: [{ subject: "spool" }] });
    rmSync(backlog);
    talk(lab, 1000);
    expect(lab.status()).toMatchObject({ details: { history: { lost_cnt: 1 } }, conditions: [] });
    expect(spooled(lab).split("\n")).toHaveLength(2);
  });

  it("have their collected digits masked before they reach a disk, and go where the settings say", async () => {
    const lab = new Lab();
    const keyIn = (event, call) => void (event.type === "answered" && (call.bridge = { collected_digits: "4321#" }));
    lab.behaviours = [{ name: "pin", on: keyIn }];
    await lab.start();
    talk(lab, 100);
    await lab.activate(withHistory({ enabled: false }));
    talk(lab, 100);
    await lab.activate(withHistory({ enabled: false, mask_collected_digits: false, push_url: "http://127.0.0.1/" }));
    talk(lab, 100);
    const digits = (folder) => spooled(lab, folder).match(/"[*\d#]{5}"/g);
    expect([digits("spool"), digits("push")]).toEqual([['"*****"'], ['"4321#"']]);
  });
});

describe("a call's record", () => {
  /** Of a call whose caller's leg is the first one's, and that has an attempt of each. */
  function recordWith(...calls) {
    const lines = calls.map((more) => JSON.parse(callLine(NOW, more)));
    const legs = [lines[0][5][0], ...lines.map((line) => line[5][1])];
    return recordOf(lines[0].with(5, legs), "system_1");
  }

  it("has no cost if a free attempt failed and the one that answered has no rate", () => {
    expect(recordWith({ cost: "0" }, { seconds: 60 }).cost).toBeNull();
    expect(recordWith({ cost: "0" }, { seconds: 60, cost: "0" }).cost).toBe("0");
  });

  it("names no one currency if its answered legs have several", () => {
    const euros = { seconds: 60, cost: "1", currency: "EUR" };
    expect(recordWith(euros, { ...euros, currency: "USD" }).currency).toBe("mixed");
    expect(recordWith(euros, { cost: "0", currency: "USD" }).currency).toBe("EUR");
  });
});

describe("questions", () => {
  it.each(["/call_records", "/call_records/summary"])("to %s get no CSV while calls are lacking", async (path) => {
    const { data, keeper } = historyOf();
    mkdirSync(join(data, "history"));
    writeFileSync(join(data, "history/spool"), "");
    const deployer = { active: { plan: { routing: { settings: { time_zone: "UTC" } } } } };
    const { run } = callRecordActions.find((action) => action.path === path);
    const ask = (query) => run({ query: new Query(query) }, { deployer, clock: new FakeClock(), history: keeper });
    expect((await ask("")).body.complete).toBe(false);
    await expect(ask("format=csv")).rejects.toMatchObject({ status: 503 });
  });

  it("get 429 while 32 others are under way", async () => {
    const ask = jest.spyOn(HistoryProcess.prototype, "ask").mockResolvedValue("found");
    defer(() => ask.mockRestore());
    const history = new History({ clock: new FakeClock() });
    const replies = await Promise.all(
      Array.from({ length: 33 }, () => history.search({}).catch(({ status }) => status)),
    );
    expect(replies).toEqual([...Array(32).fill("found"), 429]);
    expect(await history.search({})).toBe("found");
  });
});

describe("the database", () => {
  it("pages newest first through calls of one millisecond, of long ago and of a clock that was ahead", async () => {
    const history = historyOf();
    const times = [NOW + 9e9, NOW - 1, NOW - 1, NOW - 1, NOW - 60_000, NOW - 60_001, NOW - 9e11];
    spool(
      history.data,
      times.map((time) => callLine(time)),
    );
    const found = [];
    for (let page = await history.page({}, 2); ; page = await history.page({}, 2, readCursor(page.next))) {
      found.push(...page.records);
      if (page.next === null) break;
    }
    expect(found.map((record) => Date.parse(record.start_time))).toEqual(times);
    expect(new Set(found.map((record) => record.session_id)).size).toBe(times.length);
  });

  it("takes a restored call once, and lets no damaged line or odd number hold up the rest", async () => {
    const history = historyOf();
    const session = "ab".repeat(16);
    const odd = '=1\0\ud800\n"日本';
    spool(history.data, [callLine(NOW, { session }), "\0\0\0\n", "[1]\n", callLine(NOW - 1, { called: odd })]);
    spool(history.data, [callLine(NOW, { session, isRestored: 1 }), callLine(NOW - 2, { isRestored: 1 })]);
    const records = await history.find();
    expect(records.map(({ called }) => called)).toEqual(["5550100", odd, "5550100"]);
    expect(history.logged).toEqual([expect.stringContaining("2 damaged lines")]);
    expect(recordsCsv([records[1]])).toContain(`,"'=1%00\ud800%0A""日本",`);
  });

  it("counts hours and days in the gateway's zone, also when the clocks go back", async () => {
    const history = historyOf(undefined, "America/St_Johns");
    const times = ["02T02:29:59", "02T02:30:00", "02T04:00:00", "02T05:00:00", "03T03:29:59", "03T03:30:00"];
    spool(
      history.data,
      times.map((time) => callLine(`2025-11-${time}Z`)),
    );
    const rows = async (...request) => (await history.summary(...request)).rows.map((row) => `${row.key} ${row.calls}`);
    expect(await rows("day")).toEqual(["2025-11-01 1", "2025-11-02 4", "2025-11-03 1"]);
    expect(await rows("hour", { period: "2025-11-02" })).toEqual([
      "2025-11-02T00:00:00-02:30 1",
      "2025-11-02T01:00:00-02:30 1",
      "2025-11-02T01:00:00-03:30 1",
      "2025-11-02T23:00:00-03:30 1",
    ]);
    expect((await history.summary("day")).rows[1].time).toBe("2025-11-02T02:30:00.000Z");
  });

  it("adds amounts exactly, and never those of two currencies", async () => {
    const history = historyOf();
    const rated = (nap, cost, price, currency) => callLine(NOW, { seconds: 60, nap, cost, price, currency });
    spool(history.data, [
      rated("a", "0.1", "0.05", "EUR"),
      rated("a", "90000000.000000002", undefined, "EUR"),
      callLine(NOW, { nap: "a" }),
      rated("b", "1", "2", "USD"),
    ]);
    const summary = await history.summary("nap");
    expect(summary.rows[0]).toMatchObject({ key: "a", asr: 66.7, cost: "90000000.100000002", margin: "-0.05" });
    expect(summary.total).toMatchObject({ calls: 4, seconds: 180, cost: null, currency: "mixed" });
    expect(summaryCsv({ by: "nap", ...summary })).toContain(",0.05,-0.05,EUR\n");
    expect((await history.summary("cause")).rows.map(({ key }) => key)).toEqual(["normal", "486_busy_here"]);
  });

  it("deletes calls by age, and then the oldest that do not fit", async () => {
    const history = historyOf();
    spool(
      history.data,
      [1, 2, 3, 4].map((days) => callLine(NOW - days * 864e5)),
    );
    await history.keeper.load();
    await history.keeper.applyBounds({ keepSince: NOW - 3 * 864e5, mostBytes: 1e9 });
    expect([(await history.find()).length, history.logged]).toEqual([3, []]);
    await history.keeper.applyBounds({ keepSince: 0, mostBytes: 1 });
    expect((await history.find()).map((record) => record.start_time)).toEqual(["2026-03-29T10:00:00.000Z"]);
    expect(history.logged).toEqual([expect.stringContaining("oldest 2 calls")]);
  });

  it("gives up a query that takes too long, and goes on writing", async () => {
    const database = await DuckDb.open(join(temporaryDirectory(), "calls.duckdb"), 0.02);
    const endless = database.read("SELECT max(hash(range)) FROM range($1::bigint)", "1000000000000000");
    const refused = expect(endless).rejects.toMatchObject({
      status: 504,
      message: expect.stringContaining("shorter period"),
    });
    expect(await database.write(({ sql }) => sql("SELECT 1 AS one"))).toEqual([{ one: 1 }]);
    await refused;
  });

  it("answers, and says that it is incomplete, while the spool cannot be read", async () => {
    const history = historyOf();
    mkdirSync(join(history.data, "history"));
    writeFileSync(join(history.data, "history/spool"), "");
    expect(await history.page()).toEqual({ records: [], next: null, complete: false });
  });
});

describe("times", () => {
  const read = (given) => {
    const { start, end } = readFilter(given, NOW, TimeZone.named("Europe/Paris"));
    return [start, end].flatMap((time) => (time === undefined ? [] : new Date(time).toISOString().slice(5, 19))).join();
  };

  it.each([
    [{ period: "yesterday" }, "03-28T23:00:00,03-29T22:00:00"],
    [{ period: "Last_Week" }, "03-22T23:00:00,03-29T22:00:00"],
    [{ period: "last month" }, "01-31T23:00:00,02-28T23:00:00"],
    [{ period: "2026-03" }, "02-28T23:00:00,03-31T22:00:00"],
    [{ period: "last 2 hours" }, "03-30T08:00:00,03-30T10:00:00"],
    [{ start: "yesterday 2:30", end: "9:15" }, "03-29T01:30:00,03-30T07:15:00"],
    [{ start: "2026-01-05T12:00:00", end: "2026-01-05T12:00:00Z" }, "01-05T11:00:00,01-05T12:00:00"],
    [{ start: "2026-01-05T12:00:00 05:30", end: "2026-01-05 12:00:10.200-0500" }, "01-05T06:30:00,01-05T17:00:10"],
    [{ start: "1767614400", end: "90 minutes ago" }, "01-05T12:00:00,03-30T08:30:00"],
  ])("reads %j", (given, expected) => expect(read(given)).toBe(expected));

  it.each([
    [{ start: "01/02/2026" }, /must be a time such as/],
    [{ start: "2026-02-30" }, /must be a time such as/],
    [{ end: "today 25:00" }, /must be a time such as/],
    [{ start: "yesterday", end: "yesterday" }, /give period/],
    [{ period: "today", start: "today" }, /not both/],
    [{ period: "soon" }, /such as yesterday/],
    [{ cause: "no_rout" }, /did you mean "no_route"/],
    [{ session_id: "5f0c9e1a" }, /32 hexadecimal digits/],
    [{ nap: "a\0" }, /one line/],
  ])("refuses %j", (given, complaint) => expect(() => read(given)).toThrow(complaint));
});

describe("an import", () => {
  async function recordsIn(cdr) {
    const lab = await startLab(WITH_BACKUP, RATED, withGateway({ cdr }));
    talk(lab, 61_000, { invite: { from: "<sip:O'Neil,1@pbx.example>" } });
    const { caller, callee } = failOver(lab);
    lab.advance(5000);
    caller.request("BYE");
    callee.accept("BYE");
    caller.take(200);
    lab.connect();
    return { lab, lines: recordLines(lab.data) };
  }

  it.each(["template", "csv", "jsonl"])("of the layout %s gives the totals of the live calls, once", async (format) => {
    const { lab, lines } = await recordsIn({ format });
    const [live, empty] = [historyOf(lab.data), historyOf()];
    const text = `\uFEFF${lines.join("\r\n")}`;
    expect(await live.import(text)).toEqual({ imported: 0, known: 2, expired: 0, incomplete: 1 });
    expect(await empty.import(text, NOW)).toMatchObject({ imported: 0, expired: 2 });
    expect(await empty.import(text + "\n" + text)).toMatchObject({ imported: 2, known: 0 });
    const totals = async ({ summary }) => (await summary("outgoing_nap")).rows.map((row) => ({ ...row, pdd: 0 }));
    expect(await totals(empty)).toEqual(await totals(live));
    expect(await empty.find({ calling: "O'Neil,1" })).toMatchObject([{ seconds: 61, revision: null }]);

    const other = historyOf();
    await expect(other.import(`${text}\n${lines.at(-1).slice(0, -9)}`)).rejects.toThrow(
      `Nothing was imported. Line ${lines.length + 1} is no record`,
    );
    expect(await other.find()).toEqual([]);
  });

  it("is refused while the spool has a backlog, whose calls would come twice", async () => {
    const history = historyOf();
    jest.spyOn(history.keeper, "load").mockResolvedValue(false);
    await expect(history.import("")).rejects.toThrow("still loading recent calls");
  });

  it("is refused while calls wait in the gateway's journal, since they would come twice", async () => {
    const lab = new Lab();
    writeFileSync(join(lab.data, "history"), "");
    await lab.start();
    talk(lab, 1000);
    const { run } = callRecordActions.find(({ path }) => path === "/call_records/import");
    const request = { bytes: () => Buffer.from(recordLines(lab.data).join("\n")), query: new Query("") };
    await expect(run(request, { host: lab })).rejects.toThrow("Nothing can be imported until");
  });

  it.each([
    ["template", "%a, %e %b %y %I:%M:%S %p %Z", "give the files' time format"],
    ["csv", "%d/%m/%Y, %T.@m", "give the files' time format"],
    ["jsonl", "%F %T", "give the files' time zone"],
  ])("of the layout %s reads times such as %j, and guesses none", async (format, time_format, complaint) => {
    const { lab, lines } = await recordsIn({ format, time_format, time_zone: "America/New_York" });
    const text = lines.join("\n");
    const history = historyOf();
    await expect(history.import(text)).rejects.toThrow(complaint);
    await history.import(text, 0, { format: time_format, zone: "America/New_York" });
    expect((await history.find()).at(-1)).toMatchObject({ start_time: "2026-01-05T12:00:00.000Z", seconds: 61 });
    if (format !== "jsonl") return;
    expect(await historyOf(lab.data).import(text, 0, { zone: "Asia/Tokyo" })).toMatchObject({ imported: 0, known: 2 });
  });

  describe("of local times", () => {
    function read(start, end, duration = "", times = {}) {
      const reader = new RecordReader([], { format: "%d.%m.%Y %T", zone: "Europe/Paris", ...times });
      reader.read("session id;LEG_ID;OriginatorName;StartTime;EndTime;CallDurationMs");
      const { StartTime, EndTime } = reader.read(`;;; ${start};${end};${duration}`);
      return [StartTime, EndTime].map((time) => new Date(Number(time)).toISOString().slice(11, 16)).join();
    }

    it("gives a call its true length when the clocks go back", () => {
      expect(read("25.10.2026 02:50:00", "25.10.2026 02:10:00")).toBe("00:50,01:10");
      expect(read("25.10.2026 02:50:00", "25.10.2026 03:10:00")).toBe("01:50,02:10");
      expect(read("25.10.2026 02:50:00", "25.10.2026 03:10:00", "4800000")).toBe("00:50,02:10");
      const abbreviated = ["2026-10-25 02:10:00 CEST", "2026-10-25 02:20:00 CET"];
      expect(read(...abbreviated, "", { format: "%F %T %Z" })).toBe("00:10,01:20");
    });

    it.each([
      ["29.03.2026 02:30:00", {}, "never showed"],
      ["30.02.2026 12:00:00", {}, "not a time of the format"],
      ["01.13.2026 12:00:00", {}, "not a time of the format"],
      ["260105120000", { format: "" }, "give the files' time format"],
      ["2026-01-05 12:00Z", { format: "" }, "to the second"],
      ["", { format: "%F %H:%M" }, "has no second"],
      ["", { format: "%F %I:%M:%S" }, "has no AM or PM"],
      ["", { format: "dd/MM/yyyy" }, "no field of strftime"],
      ["", { zone: "Paris" }, "is not a time zone"],
    ])("refuses %j with %j", (time, times, complaint) => expect(() => read(time, time, "", times)).toThrow(complaint));
  });

  it("names the column that a header lacks, and takes no caller's number for a header", () => {
    const reader = new RecordReader();
    expect(() => reader.read("SessionId,LegId,EndTime")).toThrow("without the column OriginatorName");
    reader.read("SessionId,LegId,OriginatorName,EndTime,CallingNumber");
    const CallingNumber = "|SessionId|LegId|OriginatorName|EndTime";
    expect(reader.read(`,0x00000001,answer,,${CallingNumber}`)).toMatchObject({ CallingNumber });
  });

  it("refuses a line of a file that is not UTF-8, and no other", async () => {
    const file = join(temporaryDirectory(), "calls.csv");
    writeFileSync(file, Buffer.concat([Buffer.from("Åland\r\n"), Buffer.from("Réunion", "latin1")]));
    const lines = [];
    for await (const line of linesOf(file)) lines.push(line);
    expect(textIn(lines[0])).toBe("Åland");
    expect(() => textIn(lines[1])).toThrow("not UTF-8");
  });

  it("reads an operator's own templates", async () => {
    const start_template = "@{SessionId}|@{LegId}";
    const end_template = `${start_template}|@{OriginatorName} @{StartTime:%B %d %Y %T} @{ConnectedTime}|@{EndTime}|@{CallingNumber}`;
    const { lines } = await recordsIn({ start_template, end_template });
    const [reader, calls] = [new RecordReader([start_template, end_template], { zone: "UTC" }), new CallAssembler()];
    for (const line of lines) calls.add(reader.read(line));
    expect(calls.take(1000)).toEqual([]);
    const [first, ...others] = calls.take();
    expect([others.length, calls.size]).toEqual([1, 1]);
    expect(first.line[5][0].slice(1, 3)).toEqual([
      ["", "O'Neil,1"],
      [1767614400000, 0, 1767614400000, 1767614461000],
    ]);
    expect(() => new RecordReader().read(lines[0])).toThrow("no template given");
  });
});

describe("the push", () => {
  it("sends batches, and after a refusal goes on from the batch that was refused", async () => {
    const batches = [];
    const statuses = [200, 302, 204, 200];
    const server = createServer(async (request, response) => {
      const { records } = JSON.parse(await readText(request));
      batches.push([request.headers.authorization, ...records.map(({ called }) => called)].join());
      response.writeHead(statuses.shift(), { Location: "/elsewhere", Connection: "close" }).end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    defer(() => once(server.close(), "close"));
    const { data, keeper } = historyOf();
    const lines = ["1", "2", "3", "4", "5"].map((called) => callLine(NOW, { called }));
    spool(data, lines, { folder: "push" });
    const push_url = `http://127.0.0.1:${server.address().port}/`;
    const settings = { push_url, push_authorization: "key", push_batch_size: 2 };
    await expect(keeper.push(settings)).rejects.toThrow("it answered 302");
    expect(await historyOf(data).keeper.push(settings)).toBe(true);
    expect(batches).toEqual(["key,1,2", "key,3,4", "key,3,4", "key,5"]);
    expect(readdirSync(join(data, "history"), { recursive: true })).toEqual(["push"]);
  });
});
