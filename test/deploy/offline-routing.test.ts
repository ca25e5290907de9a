/** Routing without calls: replay, simulation and route tests. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { Validator } from "../../src/deploy/validator.js";
import { replay } from "../../src/deploy/replay.js";
import { assumedStatus } from "../../src/deploy/simulate.js";
import { withGateway, withNap } from "../support/lab.js";
import { configurationOf, faultsOf, planOf, simulatorOf, THREE_NAPS } from "../support/tree.js";

const to = (remapped_nap, more = {}) => ({ nap: "pbx", remapped_nap, ...more });
const DISABLED = withNap("pbx", {}, { enabled: false });

describe("a replay", () => {
  function replayed(before, after, numbers, validator = new Validator([])) {
    const [active, candidate] = [before, after].map((body) => {
      const { element, blobs } = configurationOf(THREE_NAPS, body);
      return validator.build(element, blobs);
    });
    const calls = numbers.map((called) => [1, { nap: "pbx", called, calling: "9" }, {}]);
    return replay(validator, active, candidate, calls);
  }
  const OUT = { routes: { out: to("carrier") } };
  const FALLBACK = to("backup", { custom_attributes: { priority: "2" } });
  const FIRST = to("carrier", { custom_attributes: { priority: "1" } });

  it.each([
    [["moved"], OUT, { routes: { out: to("backup") } }],
    [["moved"], OUT, { routes: { out: to("carrier"), tied: to("backup") } }],
    [["redialled"], OUT, { routes: { out: to("carrier", { remapped_called: "2" }) } }],
    [["lost"], OUT, {}],
    [["gained"], {}, OUT],
    [["refused"], {}, DISABLED],
    [[], OUT, { routes: { renamed: to("carrier"), twin: to("carrier") } }],
    [[], OUT, { routes: { out: FIRST, fallback: FALLBACK } }],
  ])("reports %j between %j and %j", async (kinds, before, after) => {
    const { replayed: count, changed, changes } = await replayed(before, after, ["1"]);
    expect([count, changed, changes.map(({ kind }) => kind)]).toEqual([1, kinds.length, kinds]);
  });

  it.each([0, 1])("waits for every decision when router %i answers later, as a script's does", async (slow) => {
    const validator = new Validator([]);
    const withRouter = validator.withRouter.bind(validator);
    let opened = 0;
    const delayed = (router) => ({ decide: async (request) => nextTurn().then(() => router.decide(request)) });
    validator.withRouter = (compiled, use) =>
      withRouter(compiled, (router) => use(opened++ === slow ? delayed(router) : router));
    const report = await replayed(OUT, {}, Array(201).fill("1"), validator);
    expect(report).toMatchObject({ replayed: 201, changes: [{ kind: "lost", count: 201 }] });
  });

  it("puts the largest group first, with three different examples", async () => {
    const after = { routes: { out: to("backup", { called: "/^2/" }) } };
    const { changes } = await replayed(OUT, after, ["1", "21", "21", "22", "23", "24"]);
    expect(changes.map(({ count, after, examples }) => [count, after, examples.map(({ called }) => called)])).toEqual([
      [5, { reason: "ok", naps: ["backup"], routes: ["out"] }, ["21", "22", "23"]],
      [1, { reason: "no_route", naps: [], routes: [] }, ["1"]],
    ]);
  });

  it("names a thousand groups, and counts the calls of all others together", async () => {
    const numbers = Array.from({ length: 1002 }, (_, index) => String(index));
    const routes = Object.fromEntries(numbers.map((called) => [called, to("backup", { called })]));
    const { changed, changes } = await replayed(OUT, { routes }, [...numbers, "1001", "0"]);
    expect([changed, changes.length]).toEqual([1004, 1001]);
    expect(changes.slice(0, 2).map(({ count, after }) => [count, after.routes])).toEqual([
      [3, []],
      [2, ["0"]],
    ]);
  });
});

describe("a simulation", () => {
  it("tells which attempts are tied, and how many are past maximum_attempts", async () => {
    const ranked = (nap, priority) => to(nap, { custom_attributes: { priority } });
    const routes = { a: ranked("carrier", "1"), b: ranked("carrier", "2"), c: ranked("backup", "2") };
    const ending = async (maximum_attempts) => {
      const { explanation } = await simulatorOf({ routes, ...withGateway({ maximum_attempts }) })("1");
      return explanation
        .filter((line) => /^Attempt|maximum_attempts/.test(line))
        .map((line) => line.replace(/ is the .*"/, ""));
    };
    const drawn = (number) => `Attempt ${number}, drawn by weight among its equals`;
    expect(await ending(2)).toEqual(["Attempt 1", drawn(2), "1 more routes are past maximum_attempts"]);
    expect(await ending(3)).toEqual(["Attempt 1", drawn(2), drawn(3)]);
  });

  it("refuses a disabled NAP's call, objects to an unknown NAP, and routes a call without one", async () => {
    const simulate = simulatorOf({ naps: { pbx: { enabled: false } }, routes: { any: { remapped_nap: "carrier" } } });
    expect(await simulate("1")).toMatchObject({
      reason: "403_forbidden",
      explanation: [expect.stringContaining("is disabled")],
    });
    await expect(simulate({ nap: "pbz" })).rejects.toThrow('did you mean "pbx"');
    expect((await simulate({ nap: "" })).reason).toBe("ok");
  });

  it("says which look-up it had no answer for, and gives back only the parameters that changed", async () => {
    const simulate = simulatorOf({
      routes: { out: to("carrier") },
      ...withGateway({ filters: ["radius_authorization"] }),
    });
    const { explanation, params } = await simulate("1", { params: { mine: 1 } });
    expect([explanation[0], Object.keys(params)]).toEqual([
      "The authorization look-up counts as timed out; give its answer in params.authorization",
      ["authorization"],
    ]);
  });

  it("routes nothing by a configuration with a broken file", async () => {
    const simulate = simulatorOf({
      file_dbs: { File_DB: { routesets_digitmaps: { "m.csv": { content: "no,such\ntitles,here\n" } } } },
      nap_columns_values: { pbx: { routesets_digitmap: "m.csv" } },
    });
    await expect(simulate("1")).rejects.toThrow("Routing failed: routesets_digitmaps/m.csv");
  });

  it("draws tied routes alike for one seed", async () => {
    const simulate = simulatorOf({
      routes: Object.fromEntries([..."abcdefghij"].map((name) => [name, to("carrier")])),
    });
    expect(await simulate("1", { seed: 7 })).toEqual(await simulate("1", { seed: 7 }));
  });

  it("assumes a NAP available unless it is disabled, or given as down", () => {
    const given = [
      { name: "carrier", available: false },
      { name: "backup", availability_percent: 1 },
    ];
    const naps = assumedStatus(planOf([THREE_NAPS, DISABLED]), given);
    const hasRoom = (name) => Number(naps.fields(name).available_cnt) > 0;
    expect(["pbx", "carrier", "backup", "none"].map(hasRoom)).toEqual([false, false, true, false]);
  });
});

it.each([
  [{ reason: "no_route", nap: "carrier" }, "carrier", 'expected nap "carrier", but the call is refused'],
  [{ nap: "pbx" }, "pbx", 'the route "a" could come first and gives "carrier"'],
  [{ nap: "carrier" }, "pbx", 'the route "b" could come first and gives "backup"'],
])("fails a route test that expects %j", async (expected, nap, message) => {
  const { errors } = await faultsOf({
    routes: { a: to("carrier"), b: to("backup") },
    route_tests: { t: { call_params: { nap }, expect: expected } },
  });
  expect(errors).toEqual([expect.stringContaining(message)]);
});
