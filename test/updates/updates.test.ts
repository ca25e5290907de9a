import { gzipSync } from "node:zlib";
import { describe, expect, it, jest } from "@jest/globals";
import { Client } from "../../src/client/index.js";
import { addRevision, deploymentOf, revisionsOf } from "../../src/deploy/revisions.js";
import { Draft, emptyState, hashOf } from "../../src/tree/draft.js";
import { updatesIn } from "../../src/updates/records.js";
import { Run } from "../../src/updates/run.js";
import { nextDaily, nextRun } from "../../src/updates/schedule.js";
import { findShrinkage } from "../../src/updates/shrinkage.js";
import { Updater } from "../../src/updates/updater.js";
import { Failure } from "../../src/util/failure.js";
import { CONFIG, PASSWORD, startProvisioned } from "../support/api.js";
import { FakeClock } from "../support/clock.js";
import { eventually } from "../support/resources.js";
import { configurationOf, napAt, THREE_NAPS } from "../support/tree.js";
import { LIST, listOf, UPDATE, updateFrom, webServer, WITH_LIST } from "../support/updates.js";
import { workbookOf } from "../support/workbooks.js";

const SOURCE = { name: "config_1", ...THREE_NAPS, routes: { out: { nap: "pbx", remapped_nap: "carrier" } } };

async function start(answer, settings = {}, more = {}) {
  const clock = new FakeClock();
  const api = await startProvisioned({ clock });
  await api.ok("put", CONFIG, WITH_LIST);
  await api.ok("put", CONFIG, more);
  await api.activate();
  const web = await webServer(answer);
  await api.ok("post", "/automatic_updates", updateFrom(web.url, settings));
  const run = async (next = web.answer, query = "") => {
    web.answer = next;
    const { status, body } = await api.post(`${UPDATE}/run${query}`);
    return { status, ...body };
  };
  const revisions = async () => (await api.read("/systems/system_1/revisions")).revisions;
  const unactivated = async () => (await api.read(`${CONFIG}/diff`)).changes.map(({ path }) => path);
  /** Lets seconds pass until `check` holds. */
  const until = (check) =>
    eventually(() => {
      clock.advance(1000);
      return check();
    });
  return { api, clock, web, run, revisions, unactivated, until, status: () => api.read(`${UPDATE}/status`) };
}

const refusal = (status, message) => ({ status, message: expect.stringMatching(message) });

describe("a fetched file", () => {
  it("is activated and stored under the update's name, without anyone's stored edits", async () => {
    const { api, run, revisions, unactivated } = await start(listOf(11));
    await api.ok("put", `${CONFIG}/routes/out`, { remapped_nap: "backup" });
    await api.ok("put", "/systems/system_1", { listeners: [{ transport_server: "voip0_ts_5060", port: 5999 }] });
    expect(await run()).toMatchObject({ changed: true, revision: 3 });
    expect(await unactivated()).toEqual(["/routes/out/remapped_nap"]);
    expect((await api.read(LIST)).content).toBe(listOf(11));
    expect((await revisions())[0]).toMatchObject({ user: "update:barred", reason: "fetch", listeners: [] });
    expect(JSON.stringify(await api.read("/audit_log"))).toMatch(/"user":"update:barred".*"action":"run"/);
    const { automaticUpdates } = new Client({ url: api.url, password: PASSWORD });
    expect(await automaticUpdates.run("barred")).toEqual({ changed: false, message: "The file has not changed" });
    expect(await automaticUpdates.status("barred")).toMatchObject({ state: "ok", next_run: null });

    await api.ok("put", LIST, { content: listOf(12) });
    expect(await run(listOf(13))).toMatchObject(refusal(422, /edit that nobody has activated/));
    await api.activate("config_1", { confirm_within: "1 hour" });
    expect(await run()).toMatchObject(refusal(409, /waiting to be confirmed/));
    await api.ok("post", "/systems/system_1/confirm");
    expect(await run(listOf(11))).toMatchObject({ changed: false });
    expect(await automaticUpdates.status("barred")).toMatchObject({ state: "overridden" });
  });

  it("changes nothing when it is wrong", async () => {
    const route_tests = { free: { call_params: { nap: "pbx", called: "1950" }, expect: { nap: "carrier" } } };
    const { api, run, revisions, unactivated, until } = await start(listOf(11), { maximum_size: 1 }, { route_tests });
    await run();
    const raw = (text) => (response) => response.socket.end(`HTTP/1.1 200 OK\r\n${text}`);
    const cases = [
      ["\n<!DOCTYPE html><title>Log in</title>", 502, /a web page/],
      [" \n", 502, /empty/],
      ["called,action\n", 422, /would have no rows/],
      [listOf(8), 422, /from 11 to 8/],
      [listOf(12).trim(), 422, /last line has no end/],
      [listOf(60), 422, /route_tests\/free/],
      ['{"error": "expired"}', 422, /not valid/],
      [raw(`Content-Length: 9999\r\n\r\n${listOf(12)}`), 502, /connection broke/],
      [raw(`\r\n${listOf(12).trim()}`), 502, /gave no length/],
      [gzipSync(listOf(12)).subarray(0, -9), 502, /gzip/],
      [gzipSync(Buffer.alloc(2 ** 21)), 422, /maximum_size/],
      [(response) => response.write(Buffer.alloc(2 ** 21)), 422, /maximum_size/],
      [(response) => response.writeHead(304).end(), 502, /answered 304/],
      [(response) => response.writeHead(206).end(listOf(12)), 502, /answered 206/],
      [(response) => response.writeHead(302, { Location: "/file" }).end(), 502, /more than 5 times/],
    ];
    for (const [answer, status, message] of cases) expect(await run(answer)).toMatchObject(refusal(status, message));
    expect([(await revisions()).length, await unactivated()]).toEqual([3, []]);
    const alarms = async () => (await api.read("/alarms")).active.filter(({ type }) => type === "update_failing");
    await until(async () => expect(await alarms()).toMatchObject([{ subject: "automatic_updates/barred" }]));
    expect(await run(listOf(60), "?force=yes")).toMatchObject({ status: 422 });
    expect(await run(listOf(0), "?force=yes")).toMatchObject(refusal(422, /would have no rows/));
    expect(await run(listOf(3), "?force=yes")).toMatchObject({ changed: true });
    await until(async () => expect(await alarms()).toEqual([]));
  });

  it("may be gzipped, in another encoding, or a workbook", async () => {
    const file_dbs = { File_DB: { rate_decks: { alpha: { content: "prefix,rate\n44,0.01\n", currency: "EUR" } } } };
    const { api, run } = await start("", { kind: "rate_deck", file: "alpha" }, { file_dbs });
    const stored = async (answer) => {
      expect(await run(answer)).toMatchObject({ changed: true });
      return api.read(`${CONFIG}/file_dbs/File_DB/rate_decks/alpha`);
    };
    const deck = (name) => `prefix,rate,destination\n44,0.02,${name}\n`;
    expect(await stored(gzipSync(deck("A")))).toMatchObject({ content: deck("A"), currency: "EUR" });
    expect((await stored(Buffer.from(`\uFEFF${deck("é")}`, "utf16le"))).content).toBe(deck("é"));
    const cyrillic = (response) =>
      response.setHeader("Content-Type", "text/csv; charset=windows-1251").end(Buffer.from(deck("\xc4"), "latin1"));
    expect((await stored(cyrillic)).content).toBe(deck("Д"));
    const rows = [["prefix", "rate"]].concat([["44", "0.03"]]);
    expect((await stored(workbookOf({ Rates: rows }))).content).toMatch(/44,0.03/);
    expect(await run("prefix,rate\n44,cheap\n")).toMatchObject(refusal(422, /not valid: row 2/));
    await api.ok("put", UPDATE, { file: "alhpa" });
    expect(await run(deck("A"))).toMatchObject(refusal(422, /did you mean "alpha"/));
  });

  it("may be a digit map, which is read, counted and routed by", async () => {
    const mapOf = (...rows) => `called,routeset_name\n${rows.join("\n")}\n`;
    const more = {
      file_dbs: { File_DB: { routesets_digitmaps: { map: { content: mapOf("1,us", "2,us", "3,us") } } } },
      nap_columns_values: { carrier: { routesets_digitmap: "map" } },
      gateways: { gateway: { filters: ["label_routing"], black_white_list: "" } },
      routes: { out: { routeset_name: "us" } },
      route_tests: { home: { call_params: { nap: "pbx", called: "1202" }, expect: { nap: "carrier" } } },
    };
    const { run } = await start("", { kind: "digit_map", file: "map" }, more);
    expect(await run(mapOf("1,us", "2,"))).toMatchObject(refusal(422, /not valid: row 3/));
    expect(await run(mapOf("1,us"))).toMatchObject(refusal(422, /from 3 to 1/));
    expect(await run(mapOf("2,us", "3,us", "4,us"))).toMatchObject(refusal(422, /route_tests\/home/));
    expect(await run(mapOf("12,us", "2,us", "3,us"))).toMatchObject({ changed: true });
  });

  it("is counted in steps, so that other requests go on", () => {
    const { element: running, blobs: old } = configurationOf(WITH_LIST);
    const file_dbs = { File_DB: { custom_files: { "barred.csv": { content: listOf(20_000) } } } };
    const { element: content, blobs: fetched } = configurationOf({ file_dbs });
    const hash = hashOf(Buffer.from(listOf(10)));
    const blobs = (wanted) => (wanted === hash ? old : fetched)(wanted);
    const update = { ...updateFrom(""), kind: "list", maximum_shrink_percent: 20 };
    expect([...findShrinkage(Object(update), { revision: 1, running, content, blobs })].length).toBeGreaterThan(10);
  });

  it("stays out once it was rolled back", async () => {
    const { api, run, until, status, unactivated } = await start(listOf(11));
    await run();
    await api.ok("post", "/systems/system_1/rollback");
    expect(await run()).toMatchObject({ changed: false, message: expect.stringMatching(/rolled back/) });
    expect(await status()).toMatchObject({ state: "rolled_back" });
    await until(async () => expect(await unactivated()).toEqual([]));

    expect(await run(listOf(12))).toMatchObject({ changed: true });
    await api.ok("put", UPDATE, { name: "renamed" });
    await api.ok("put", "/automatic_updates/renamed", { name: "barred" });
    expect(await run(listOf(11))).toMatchObject(refusal(422, /rolled back before/));
    expect(await run(listOf(11), "?force=yes")).toMatchObject({ changed: true });
  });

  it("leaves the alarm of someone's reverted activation standing", async () => {
    const { api, clock, run } = await start(listOf(11));
    await api.activate("config_1", { confirm_within: "1 second" });
    clock.advance(1000);
    await eventually(async () => expect(await run()).toMatchObject({ changed: true }));
    expect((await api.read("/status")).system.reverted).toMatchObject({ revision: 3 });
  });

  it("does not push the last change that someone made out of the revisions", () => {
    const { element: content, blobs } = configurationOf();
    const draft = new Draft(emptyState);
    const about = { configuration: "lab", content, user: "", time: "", listeners: [], confirmBy: 0 };
    for (const reason of ["apply", "activate", "activate", ...Array(60).fill("fetch")])
      addRevision(draft, "system_1", { ...about, reason }, blobs);
    const oldest = revisionsOf(draft.root, "system_1").slice(-3);
    expect(oldest.map(({ revision }) => revision)).toEqual([14, 3, 1]);
  });

  it("outlasts an apply with a stale copy or none, and is no drift", async () => {
    const { api, run } = await start(listOf(11));
    const source = { ...SOURCE, ...WITH_LIST };
    await api.ok("post", `${CONFIG}/apply`, source);
    await run();
    const plan = await api.ok("post", `${CONFIG}/plan`, source);
    expect([plan.active_changes, plan.drift]).toEqual([[], undefined]);
    expect(plan.warnings).toContainEqual(expect.objectContaining({ message: expect.stringMatching(/keeps the file/) }));
    await api.ok("post", `${CONFIG}/apply?refuse_drift=yes`, { ...source, file_dbs: undefined });
    expect((await api.read(LIST)).content).toBe(listOf(11));
    await api.ok("put", UPDATE, { enabled: false });
    await api.ok("post", `${CONFIG}/apply`, source);
    expect((await api.read(LIST)).content).toBe(listOf(10));
  });

  it("is fetched with credentials that follow no redirect to another server", async () => {
    const other = await webServer(listOf(11));
    const redirect = (response) => response.writeHead(302, { Location: other.url }).end();
    const { web, run } = await start(redirect, { authorization: "s3cret", authorization_header: "X-Key" });
    expect(await run()).toMatchObject({ changed: true });
    expect([web.requests[0]["x-key"], other.requests[0]["x-key"]]).toEqual(["s3cret", undefined]);
  });
});

describe("a fetched source", () => {
  const source = (more = {}) => JSON.stringify({ ...SOURCE, ...WITH_LIST, ...more });
  const via = (remapped_nap) => ({ routes: { out: { nap: "pbx", remapped_nap } } });

  it("is an apply that overwrites neither drift nor stored edits", async () => {
    const { api, run, revisions } = await start(source(via("backup")), { kind: "source", file: "" });
    expect(await run()).toMatchObject({ changed: true });
    expect((await revisions())[0]).toMatchObject({ user: "update:barred", reason: "apply" });
    await api.ok("post", "/systems/system_1/rollback");
    expect(await run()).toMatchObject({ changed: false, message: expect.stringMatching(/rolled back/) });
    expect(await run(source({ routes: { out: { nap: "carrier", remapped_nap: "pbx" } } }))).toMatchObject({
      changed: true,
    });
    await api.ok("put", `${CONFIG}/routes/out`, { called: "5" });
    expect(await run(source())).toMatchObject(refusal(422, /edit that nobody has activated/));
    await api.activate();
    expect(await run()).toMatchObject(refusal(422, /would overwrite what has changed/));
    expect(await run(source({ routes: {} }))).toMatchObject(refusal(422, /routes would fall from 1 to 0/));
    const emptied = source({ file_dbs: { File_DB: { custom_files: { "barred.csv": { content: listOf(0) } } } } });
    expect(await run(emptied, "?force=yes")).toMatchObject(refusal(422, /would have no rows/));
    expect(await run("{}", "?force=yes")).toMatchObject(refusal(422, /needs the "name"/));
  });

  it("has no more rights than its group, and no access to secrets or the environment", async () => {
    const carrierAt = (port, password) => ({
      naps: { ...THREE_NAPS.naps, carrier: napAt(port, { authentication_parameters: { user: "us", password } }) },
    });
    const { api, run } = await start("", { kind: "source", file: "" }, carrierAt(6002, "s3cret"));
    expect(await run(source(carrierAt(6009, "${env:PASSWORD}")))).toMatchObject(refusal(403, /must be given again/));
    expect(await run(source(via("${env:HOME}")))).toMatchObject(refusal(422, /variable only in a secret/));
    expect(await run(source({ automatic_updates: {} }))).toMatchObject(refusal(422, /not an attribute/));
    const kept = source({ ...carrierAt(6002, "${env:PASSWORD}"), ...via("backup") });
    await api.ok("put", UPDATE, { user_group: "Monitor" });
    expect(await run(kept)).toMatchObject(refusal(403, /Read\/Write in the section routes/));
    await api.ok("put", UPDATE, { user_group: "Admin", user: "us", password: "s3cret" });
    expect(await run(kept)).toMatchObject({ changed: true });

    const operator = await api.userWith("operator", { system: "Read/Write", file_db: "Read/Write" });
    const url = "http://127.0.0.1:1/other";
    expect((await operator.put(UPDATE, { url, password: "" })).body.message).toMatch(/more rights than yours/);
    expect((await operator.post(`${UPDATE}/run?force=yes`)).body.message).toMatch(/This needs Read\/Write in/);
    await operator.ok("post", `${UPDATE}/run`);
    await api.ok("put", UPDATE, { user_group: "operator" });
    expect((await operator.put(UPDATE, { url })).body.message).toMatch(/password must be given again/);
    const copy = await operator.post("/automatic_updates?copy_from=barred", { name: "copy", url, enabled: false });
    expect(copy.body.message).toMatch(/password must be given again/);
    // A server may echo or log another header.
    await api.ok("put", UPDATE, { authorization: "s3cret", authorization_header: "X-Key" });
    expect((await operator.put(UPDATE, { authorization_header: "Referer" })).body.message).toMatch(/given again/);
    await operator.ok("put", UPDATE, { maximum_size: 2 });
    expect(await api.read(`${UPDATE}/status`)).toMatchObject({ url_set_by: "root" });
    await operator.ok("put", UPDATE, { url, password: "", authorization: "" });
    expect(await api.read(`${UPDATE}/status`)).toMatchObject({ url_set_by: "operator" });
  });
});

describe("the settings", () => {
  it("are refused where they could not work", async () => {
    const { api, web } = await start("");
    const cases = [
      [{ url: "http://me:pw@127.0.0.1/" }, /without credentials/],
      [{ url: "http://127.0.0.1/<MAC>.csv" }, /<MAC>/],
      [{ file: "" }, /file is needed/],
      [{ kind: "source" }, /not for a source/],
      [{ user_group: "" }, /user_group is needed/],
      [{ user_group: "Monitor" }, /file_db/],
      [{ daily_at: "3 am" }, /24-hour clock/],
      [{ daily_at: "03:00", interval: "1 hour" }, /one of them/],
      [{ interval: "60" }, /not a duration/],
      [{ authorization: "token" }, /scheme/],
      [{ password: "x" }, /needs a user/],
      [{ trusted_certificates: "/etc/ca.pem" }, /PEM text/],
    ];
    for (const [given, message] of cases) expect((await api.put(UPDATE, given)).body.message).toMatch(message);
    const twin = await api.post("/automatic_updates", updateFrom(web.url, { name: "twin" }));
    expect(twin.body.message).toMatch(/updated by "barred" already/);
  });
});

describe("the schedule", () => {
  it("runs at the gateway's time of day, and not before", async () => {
    const gateways = { gateway: { time_zone: "Asia/Kolkata" } };
    const { clock, web, until, status } = await start(listOf(11), { daily_at: "3:30" }, { gateways });
    expect(await status()).toMatchObject({ state: "new", next_run: "2026-01-05T22:00:00.000Z" });
    clock.step(10 * 3_600_000);
    await until(() => expect(web.requests).toHaveLength(1));
    await eventually(async () =>
      expect(await status()).toMatchObject({ state: "ok", next_run: "2026-01-06T22:00:00.000Z" }),
    );
    expect(web.requests).toHaveLength(1);
  });

  it("waits for a minute after a canary, and leaves a run to the node that has claimed it", async () => {
    const clock = new FakeClock();
    const store = { state: emptyState, update: jest.fn(() => Promise.reject(new Failure(409, "Another came first"))) };
    const patch = (path, values) => {
      const draft = new Draft(store.state);
      draft.patch(path, values);
      store.state = draft.state;
    };
    const deployer = { active: { plan: { routing: { settings: { time_zone: "UTC" } } } } };
    const updater = new Updater(Object({ system: "a", store, deployer, clock }));
    const claimsAfter = async (milliseconds) => {
      clock.advance(milliseconds);
      updater.check();
      await new Promise(setImmediate);
      return store.update.mock.calls.length;
    };
    const canary = (state) => ({ canary: { ...deploymentOf(emptyState.root, "a").canary, state } });
    patch(["systems", "a"], { active_configuration: "config_1" });
    patch(["automatic_updates", "barred"], updateFrom("http://127.0.0.1:1/", { interval: "1 hour" }));
    patch(["deployments", "a"], canary("running"));
    expect(await claimsAfter(0)).toBe(0);
    patch(["deployments", "a"], canary("promoted"));
    expect([await claimsAfter(59_000), await claimsAfter(1000)]).toEqual([0, 1]);
    patch(["update_records", "barred"], { running_on: "b", started_at: clock.now() });
    expect([await claimsAfter(14 * 60_000), await claimsAfter(60_000)]).toEqual([1, 2]);
  });

  it("lets only one of two nodes claim the same run", async () => {
    const draft = new Draft(emptyState);
    for (const system of ["a", "b"]) draft.patch(["systems", system], { active_configuration: "config_1" });
    draft.patch(["automatic_updates", "barred"], updateFrom("http://127.0.0.1:1/"));
    const store = { state: draft.state, update: async (edit) => edit(draft) };
    const [update] = updatesIn(draft.root);
    const [a, b] = ["a", "b"].map((system) => new Run(Object({ system, store, clock: new FakeClock() }), update));
    await a.claim();
    await expect(b.claim()).rejects.toThrow(/running already/);
    draft.patch(["update_records", "barred"], { running_on: "" });
    await expect(b.claim()).rejects.toThrow(/running already/);
  });

  it("runs once on the days when the clocks change", () => {
    for (const first of ["2026-03-27T12:00Z", "2026-10-23T12:00Z"]) {
      let time = Date.parse(first);
      for (let day = 1; day <= 4; day++) {
        time = nextDaily("02:30", "Europe/Paris", time);
        expect(new Date(time).getUTCDate()).toBe(new Date(first).getUTCDate() + day);
      }
    }
  });

  it("retries a server's fault three times, and no more", () => {
    const update = { enabled: true, interval: "1 day", daily_at: "" };
    const after = (retries) => nextRun(update, { running_on: "", started_at: 0, scheduled_at: 0, retries }, "UTC", 0);
    expect([0, 1, 3, 4].map(after)).toEqual([86_400_000, 300_000, 300_000, 86_400_000]);
  });
});
